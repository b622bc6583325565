from dataclasses import replace

import pytest

from girsys import Constraints, load_settings
from girsys.settings import SETTING_NAMES


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        goma=("2002-01-18", "A volcano erupted near Goma on Thursday."),
        etna=("2002-10-28", "A volcano erupted near Catania on Sunday."),
        late=("2006-11-28", "A volcano erupted near Goma on Monday."),
        recalled=("2005-03-01", "A volcano erupted near Bukavu on 25 July 2002."),
        vote=("2002-12-28", "Voters in Nairobi chose a president on Friday."),
        together=("2003-05-01", "Miners went on strike in Lima. Talks failed. Nobody gave way. Prices fell in Oslo."),
        apart=("2003-05-01", "Prices fell in Lima. Talks failed. Nobody gave way. Miners went on strike in Oslo."),
        suburb=("2003-06-01", "A bridge collapsed in Callao."),
        far=("2003-06-01", "A bridge collapsed in Arequipa."),
        north=("2003-06-01", "A bridge collapsed in Trujillo, Peru."),
        quake=("2004-01-01", "A quake shook the town."),
    )


def ranked(index, question, constraints=None, config="fast", **settings):
    return list(index.search(question, config, constraints=constraints, **settings).ranking.ids)


@pytest.mark.parametrize("config", ["fast", "default"])
def test_the_story_that_says_only_goma_and_thursday_is_found(news, config):
    found = ranked(news, "When and where did a volcano erupt in Africa during 2002?", config=config)
    assert found[:2] == ["goma", "recalled"]


def test_the_reader_tells_a_death_from_dead_talks(index_of):
    news = index_of(
        talks=("2022-04-12", "Ivan Petrov says that the peace talks died, and that Ivan Petrov is not to blame."),
        death=(
            "2023-01-05",
            "Ivan Petrov, the former prime minister, passes away in a Sofia hospital at the age of 88.",
        ),
    )
    hits = {hit.id: hit.parts for hit in news.search("When and where did Ivan Petrov die?").hits}
    assert hits["talks"]["text"] > hits["death"]["text"]
    assert hits["talks"]["reader"] < hits["death"]["reader"]


def test_the_events_date_counts_and_not_only_the_publication_date(news):
    def time(**settings):
        return {hit.id: hit.parts["time"] for hit in news.search("volcano in 2002", **settings).hits}

    assert time()["recalled"] > 2 * time(event_dates=False)["recalled"]
    assert time()["late"] < time()["recalled"] < time()["goma"] == 1


def test_a_place_in_the_subjects_sentence_counts_for_more(news):
    def place(**settings):
        return {hit.id: hit.parts["place"] for hit in news.search("miners' strike in Peru", **settings).hits}

    assert place()["together"] > place()["apart"]
    assert place(sentences=False)["together"] <= place(sentences=False)["apart"]


def test_candidates_come_from_the_place_and_time_even_with_none_of_the_words(news):
    assert "vote" in ranked(news, "inauguration in Kenya in 2002", feedback=False)
    assert "vote" not in ranked(news, "inauguration in Kenya in 2002", feedback=False, whole_index=False)


def test_a_wrong_place_does_not_empty_the_results_unless_it_is_strict(news):
    assert set(ranked(news, "volcano in Iceland")[:4]) == {"goma", "etna", "late", "recalled"}
    assert ranked(news, "volcano in Iceland", strict=True) == []


@pytest.mark.parametrize("config", ["default", "bm25", "terrier", "paper-b"])
def test_strict_keeps_only_what_meets_place_and_time(news, config):
    assert set(ranked(news, "volcano in Africa in 2002", config=config, strict=True)) - {"vote"} == {"goma", "recalled"}


@pytest.mark.parametrize(
    ("question", "constraints", "expected"),
    [
        ("bridge within 30 km of Lima", None, {"suburb"}),
        ("bridge in southern Peru", None, {"far", "suburb"}),
        ("bridge", Constraints(bbox="-80,-9,-78,-7"), {"north"}),
        ("bridge", Constraints(near="-16.4,-71.5,20km"), {"far"}),
        ("bridge in countries bordering Chile", None, {"suburb", "far", "north"}),
        ("bridge in Peru outside Arequipa", None, {"suburb", "north"}),
    ],
)
def test_relations(news, question, constraints, expected):
    assert set(ranked(news, question, constraints, strict=True)) & {"suburb", "far", "north"} == expected


def test_a_synonym_counts_but_less_than_the_word(news):
    assert ranked(news, "earthquake") == ["quake"]
    assert ranked(news, "earthquake", synonyms=False) == []


def test_a_name_outweighs_the_other_words(index_of):
    others = {f"other{n}": ("2008-09-01", f"Hurricane {n} makes landfall.") for n in ("Ike", "Rita", "Delta")}
    storms = index_of(named=("2005-08-29", "Hurricane Katrina came ashore with high winds and heavy rain."), **others)
    assert ranked(storms, "Where did Hurricane Katrina make landfall?")[0] == "named"


def test_edited_expansion_terms_are_used_as_they_are(news):
    query = replace(news.analyze("volcano"), expansion=(("bridg", 1.0),))
    assert {"far", "goma"} <= set(news.search(query).ranking.ids)


@pytest.mark.parametrize("question", ["zzzz", "in Peru", "2002", "the", "volcano " * 3000])
def test_odd_questions_give_results_and_not_errors(news, question):
    results = news.search(question)
    assert len(results.to_json(explain=True)["hits"]) == min(len(results.ranking), 10)


TESTED_ELSEWHERE = {"qa_index", "vectors", "weights", "extra_features", "checker", "require_models", "min_confidence"}
CHANGES = {
    "default": {
        **{"k1": 3, "b": 0.1, "depth": 3, "strict": True, "place_weight": 0.3, "time_weight": 0.3},
        **{"whole_index": False, "sentences": False, "event_dates": False, "synonyms": False, "feedback": False},
        **{"reader": "none", "reader_depth": 2},
    },
    "paper-a": {
        **{"engines": "terrier", "fields": "desc", "narrative_weight": 1, "expansion": "none", "scheme": "b"},
        **{"expansion_documents": 8, "expansion_terms": 2, "qa_passages": 2, "qa_expansion": False, "qa_weight": 1},
        **{"lambda_": 0.1, "alpha": 0.1, "beta": 0.1},
    },
}


@pytest.mark.parametrize(("config", "name"), [(config, name) for config in CHANGES for name in CHANGES[config]])
def test_every_setting_moves_a_score(demo, config, name):
    from girsys import Topic

    topic = Topic("1", "An earthquake in Asia in 1999", "Deaths in Turkey are of interest.")
    changed = load_settings(config, **{name: CHANGES[config][name]})
    assert demo.search(topic, changed, k=1).ranking != demo.search(topic, config, k=1).ranking


def test_no_setting_is_left_out_above():
    assert {name for changes in CHANGES.values() for name in changes} | TESTED_ELSEWHERE == set(SETTING_NAMES)


def test_a_word_of_the_same_frame_finds_a_report(index_of):
    news = index_of(quits=("2019-11-10", "The mayor resigns."), other=("2019-11-10", "The mayor opens a school."))
    assert [hit.parts["predicate"] > 0 for hit in news.search("step down", "fast", feedback=False).hits] == [True]


@pytest.fixture(scope="module")
def long_reports(index_of):
    filler = " ".join(f"Item{n} was item{n + 1} here." for n in range(600))
    return index_of(**{f"d{n:03}": ("2003-06-01", "A bridge collapsed. " * (1 + n % 7) + filler) for n in range(120)})


def test_a_search_scores_only_the_best_long_documents_and_still_ranks_all(long_reports):
    results, whole = long_reports.search("bridge", "fast"), long_reports.score("bridge", "fast")
    assert set(results.ranking.ids) == set(whole.ranking.ids) and len(results.ranking) == 120
    assert results.ranking.ids[:10] == whole.ranking.ids[:10]
    last = results.browse(offset=110).hits[-1]
    assert "by its rank in the engine" in results.explain(last)[0] and 0 < last.score < results.hits[-1].score


def test_asking_for_more_hits_has_them_scored(long_reports):
    assert long_reports.search("bridge", "fast", k=120).ranking == long_reports.score("bridge", "fast").ranking
