from tests.answer.steps import extraction_for


def places(index_of, text, question):
    news = index_of(story=("2016-04-19", text))
    return {option.place.label for option in extraction_for(news, question, "story").places}


def test_a_town_is_the_namesake_in_the_province_asked_for_if_the_report_names_no_other(index_of):
    text = "A barn burned down in Marion on Monday."
    assert places(index_of, text, "When did a barn burn down in Kansas?") == {"Marion, Kansas, United States"}
    assert places(index_of, text, "When did a barn burn down in Iowa?") == {"Marion, Iowa, United States"}


def test_a_town_keeps_the_province_that_the_report_gives_it(index_of):
    found = places(index_of, "A barn burned down in Marion, Ohio, on Monday.", "When did a barn burn down in Kansas?")
    assert found == {"Marion, Ohio, United States", "Ohio, United States"}


def test_a_name_that_is_once_put_in_an_area_stays_there(index_of):
    text = "A dam burst in Binzhou in Hunan on Monday. Rescuers reached Binzhou on Tuesday."
    assert places(index_of, text, "dam burst") == {"Binzhou, Hunan Province, China", "Hunan Province, China"}


def test_the_answer_may_be_a_namesake_that_the_index_does_not_have(index_of):
    news = index_of(story=("2016-04-19", "A barn burned down in Marion on Monday."))
    assert news.document("story")[1].places[0].place.label != "Marion, Kansas, United States"
    (event,) = news.search("When did a barn burn down in Kansas?", "fast").answer.events
    assert event.place.label == "Marion, Kansas, United States"
