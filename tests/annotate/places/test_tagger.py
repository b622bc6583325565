from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.scope import scope_of
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.text import Text


@pytest.fixture(scope="module")
def tagger():
    return PlaceTagger(Gazetteer.open())


def found(tagger, string, question=False):
    return [f"{m.text}={m.place.country or m.place.name}" for m in tagger.tag(Text(string), question)]


@pytest.mark.parametrize("question", [False, True])
@pytest.mark.parametrize(
    ("string", "places"),
    [
        ("riots in Athens", ["Athens=Greece"]),
        ("storm in Athens, Georgia", ["Athens=United States", "Georgia=United States"]),
        ("snow in London, Ont.", ["London=Canada", "Ont.=Canada"]),
        ("South Sudan", ["South Sudan=South Sudan"]),
        ("Papua New Guinea", ["Papua New Guinea=Papua New Guinea"]),
        ("Indian Ocean tsunami", ["Indian Ocean=Indian Ocean"]),
        ("quake in lima", ["lima=Peru"]),
        ("FLOODS HIT PRAGUE", ["PRAGUE=Czechia"]),
        ("Bogota", ["Bogota=Colombia"]),
        ("U.K. storms", ["U.K.=United Kingdom"]),
        ("nice turkey recipes", []),
        ("Michael Jordan", []),
        ("Paris Hilton said", []),
        ("Reading the report", []),
        ("the U.S. state of Georgia", ["U.S.=United States", "Georgia=United States"]),
        ("talks between North and South Korea", ["North=North Korea", "South Korea=South Korea"]),
        ("rain in St. Louis and São\nPaulo", ["St. Louis=United States", "São\nPaulo=Brazil"]),
        ("cocoa from Côte d'Ivoire", ["Côte d'Ivoire=Ivory Coast"]),
        ("a fire in Herat Province", ["Herat Province=Afghanistan"]),
        ("", []),
    ],
)
def test_documents_and_questions_agree(tagger, string, places, question):
    assert found(tagger, string, question) == places


@pytest.mark.parametrize(
    ("string", "places"),
    [
        ("turkey earthquake", ["turkey=Turkey"]),
        ("how to roast a turkey", []),
        ("truck attack in nice", ["nice=France"]),
        ("walks in nice weather", []),
        ("price of gold in march", []),
        ("tell us about floods in the us", ["us=United States"]),
        ("shooting in paris tx", ["paris=United States", "tx=United States"]),
        ("hurricane katrina new orleans", ["new orleans=United States"]),
        ("michael jordan retires", []),
        ("When did the floods hit lisbon?", ["lisbon=Portugal"]),
    ],
)
def test_typed_questions(tagger, string, places):
    assert found(tagger, string, question=True) == places


@pytest.mark.parametrize(
    "string",
    [
        "Mr. Houston arrived late. Houston did not say why.",
        "She lives on Memphis Street.",
        "Piedmont Aviation Inc said that Piedmont would grow.",
        "The Department of Justice will rule in March.",
        "THE MEETING OF THE 6TH BRIGADE WAS A SUCCESS FOR US",
        "It cost US$5 to feed a Guinea pig.",
        "He wrote the letter in English.",
    ],
)
def test_people_companies_and_common_words_are_not_places(tagger, string):
    assert found(tagger, string) == []


@pytest.mark.parametrize(
    ("string", "name", "label"),
    [
        ("Crews from Dallas and Fort Worth reached Arlington.", "Arlington", "Arlington, Texas, United States"),
        ("Snow closed roads in Portland and across Maine.", "Portland", "Portland, Maine, United States"),
        ("SAN SALVADOR, 3 MAY 90 -- REBELS ATTACKED IN SANTA ANA.", "SANTA ANA", "Santa Ana, El Salvador"),
        ("He was born in Paris, Texas. He never left Paris.", "Paris", "Paris, Texas, United States"),
        ("Fires burned in Oregon, Washington and Idaho.", "Washington", "Washington, United States"),
        ("U.S. officials met in Venice.", "Venice", "Venice, Veneto, Italy"),
        ("Ships left Panama City and Colón, and Panama protested.", "Panama", "Panama"),
    ],
)
def test_namesakes_are_chosen_by_the_rest_of_the_text(tagger, string, name, label):
    assert {m.place.label for m in tagger.tag(Text(string)) if m.text == name} == {label}


def test_small_namesakes_abroad_do_not_vouch_for_each_other(tagger):
    story = "OSLO, 3 MAY 90 -- THEY MET IN SAN RAMON AND IN SAN CARLOS."
    assert found(tagger, story) == ["OSLO=Norway"]


def test_a_namesake_does_not_stand_in_for_a_town_that_is_missing(tagger):
    assert found(tagger, "TOULON, Mass., Oct 19 - Sales rose.") == ["Mass.=United States"]


@pytest.mark.parametrize(
    ("string", "uses"),
    [
        ("French tourists hurt in Bali", ["adjectival", "literal"]),
        ("Moscow denied that a plane had crashed near Moscow.", ["government", "literal"]),
        ("LIMA, Peru, May 3 (AP) -- Floods reached Cusco.", ["dateline", "dateline", "literal"]),
        ("The Bank of England and the Boston Globe met at Kabul Airport.", ["adjectival", "adjectival", "literal"]),
    ],
)
def test_uses(tagger, string, uses):
    assert [mention.use for mention in tagger.tag(Text(string))] == uses


@pytest.mark.parametrize(
    ("string", "scope"),
    [
        ("French tourists hurt in Bali", ["Bali"]),
        ("BOGOTA, 2 MAY 89 -- A BOMB EXPLODED IN MEDELLIN. MEDELLIN IS CALM.", ["Medellín"]),
        ("Storms hit Dallas, Houston and Lubbock.", ["Texas"]),
        ("Storms hit Boston and Hartford.", ["United States"]),
        ("India and Pakistan traded fire.", ["India", "Pakistan"]),
        ("Nothing happened.", []),
    ],
)
def test_scope(tagger, string, scope):
    assert [place.name for place in scope_of(tagger.find(Text(string)))] == scope


WORDS = "in of the and State Province North South Korea Georgia Athens ATHENS Mass US U.S. Mr Jordan Inc St ﾞ İ 7 turkey"
PIECES = st.sampled_from([*WORDS.split(), " ", " ", " ", ", ", ". ", "-", " -- ", "\n\n", "'", "("])


@given(st.lists(st.tuples(PIECES, st.sampled_from([" ", ", ", ""])), max_size=25), st.booleans())
def test_spans_are_ordered_apart_and_true_to_the_text(tagger, pieces, question):
    string = "".join(word + gap for word, gap in pieces)
    mentions = tagger.tag(Text(string), question)
    assert all(string[mention.start : mention.end] == mention.text != "" for mention in mentions)
    assert all(a.end <= b.start for a, b in pairwise(mentions))


def test_threads_share_a_tagger():
    texts = [Text(f"Floods in {name}.") for name in ["Lima", "Oslo", "Quito", "Accra"] * 20]
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(PlaceTagger(Gazetteer.open()).tag, texts)
    assert [mention.place.country for (mention,) in results] == ["Peru", "Norway", "Ecuador", "Ghana"] * 20


def test_a_dateline_after_a_byline_keeps_its_country(tagger):
    story = "By two of our reporters, abroad\n\nAssociated Press\n\nKORTRIJK, Belgium (AP) — A pilot left for Paris."
    uses = [(mention.text, mention.use) for mention in tagger.tag(Text(story))]
    assert uses == [("KORTRIJK", "dateline"), ("Belgium", "dateline"), ("Paris", "literal")]


def test_a_qualifier_is_the_state_and_not_its_county_of_the_same_name(tagger):
    mentions = tagger.tag(Text("A fire burned in Utah. It began in Springville, Utah, on Monday."))
    assert [mention.place.kind for mention in mentions] == ["province", "town", "province"]
