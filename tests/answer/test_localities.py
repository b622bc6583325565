import json

import pytest

from girsys import annotate_documents, score_answers
from girsys.answer.extract.localities import with_localities
from girsys.answer.extract.sentences import split_sentences


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("A fire broke out in the village of Zorblen, Switzerland.", ["Zorblen, Switzerland"]),
        ("A fire broke out near Upper Zorblen in northern Peru.", ["Upper Zorblen, Peru"]),
        ("Police in Kenya say that a fire broke out in Zorblen village.", ["Zorblen, Kenya"]),
        ("A FIRE BROKE OUT IN THE TOWNSHIP OF ZORBLEN, PERU.", ["Zorblen, Peru"]),
        ("A fire broke out in the Zorblen District of Luxor, Egypt.", ["Zorblen, Luxor Governorate, Egypt"]),
        ("A fire broke out in the French Alps.", ["Alps, France"]),
        ("A fire broke out in Binzhou in Hunan.", ["Binzhou, Hunan Province, China"]),
        ("A fire broke out in Goma, Congo.", []),
        ("A fire broke out in the village of Zorblen.", []),
        ("A fire broke out in January, Peru says.", []),
        ("A fire broke out in Zorblen's shop in Peru.", []),
        ("He invested in Zorblen, and left Peru.", []),
        ("A FIRE BROKE OUT IN PRISON, PERU SAYS.", []),
    ],
)
def test_a_village_is_known_by_its_wording_and_needs_an_area(text, labels):
    (found,) = annotate_documents([{"id": "1", "text": text}])
    sentence = with_localities(*split_sentences(text, {0: 0}, found, {}), found.scope)
    assert [mention.place.label for mention in sentence.places if mention.place.locality] == labels


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize("question", ["When and where did a barn burn down?", "barn burns down in Europe"])
def test_the_answer_names_it_and_keeps_the_coordinates_of_its_area(index_of, config, question):
    news = index_of(fire=("2013-01-02", "A barn burns down in the village of Zorblen, Switzerland."))
    answer = json.loads(json.dumps(news.search(question, config).to_json()))["answer"]
    where = answer["events"][0]["where"]
    assert (where["label"], where["locality"]) == ("Zorblen, Switzerland", "Zorblen")
    assert (where["name"], where["kind"], where["geonames_id"]) == ("Switzerland", "country", 2658434)
    assert score_answers([{"topic": "1", "city": "Zorblen"}], {"1": answer}).means["city"] == 1
