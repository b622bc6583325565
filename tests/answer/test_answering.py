import pytest

from girsys import Topic
from tests.answer.steps import extraction_for


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        goma=("2002-01-18", "KIGALI, Jan. 18 - A volcano in Africa erupted on Thursday, and lava ran into Goma."),
        eschede=("1998-06-04", "A train crashed in Eschede on Wednesday."),
        inquiry=("1998-06-20", "The train that crashed in Eschede had a broken wheel."),
        hatfield=("2000-10-18", "A train crashed near Dodoma on Tuesday."),
        search=("2000-01-05", "OSLO, Jan. 5 - Divers searched today after a ferry capsized off Bergen on Monday."),
        said=("2001-03-09", "LIMA, March 9 - Police said on Friday that a bank was robbed here on 2 March."),
        bulletin=("2003-06-29", "Katharine Hepburn, who won her first Oscar in 1934, dies in Hartford."),
        vague=("2004-09-01", "Locusts swarmed over Mali in July."),
        astrid=("2021-01-13", "Princess Astrid is vaccinated in Oslo."),
    )


def first(index, question):
    answer = index.search(question).answer
    return answer.when[0].period.value, answer.where[0].place.name


def test_the_answer_is_neither_the_constraint_nor_the_dateline(news):
    answer = news.search("When and where did a volcano erupt in Africa during 2002?").answer
    (event,) = answer.events
    assert (event.period.value, event.place.name, event.reported) == ("2002-01-17", "Goma", False)
    assert event.evidence[0].document == "goma"
    assert "erupted on Thursday" in event.evidence[0].sentence
    assert "Africa" not in [each.place.name for each in answer.where]
    assert "2002" not in [each.period.value for each in answer.when]


def test_the_precision_is_the_one_that_the_narrative_asks_for(news):
    topic = Topic("1", "When and where did a volcano erupt?", "The user wants the month and year, and the country.")
    assert first(news, topic) == ("2002-01", "Democratic Republic of the Congo")


def test_several_events_are_listed_each_with_its_own_date_and_place(news):
    events = news.search("train crashes from 1998 to 2005").answer.events
    assert {(event.period.value, event.place.name) for event in events} == {
        ("1998-06-03", "Eschede"),
        ("2000-10-17", "Dodoma"),
    }


def test_the_date_of_the_aftermath_is_not_the_events(news):
    assert first(news, "When and where did a ferry capsize?") == ("2000-01-03", "Bergen")


def test_the_dateline_answers_when_the_text_points_at_it(news):
    assert first(news, "When and where was a bank robbed?") == ("2001-03-02", "Lima")


def test_a_publication_date_that_stands_in_is_marked(news):
    (event,) = news.search("When did Katharine Hepburn die?").answer.events
    assert (event.period.value, event.reported) == ("2003-06-29", True)


def test_the_level_is_no_finer_than_the_evidence(news):
    assert first(news, "When and where did locusts swarm?") == ("2004-07", "Mali")


@pytest.mark.parametrize(
    "question",
    [
        "When did Astrid Lindgren die?",
        "a volcano in Japan",
        "a volcano in 1950",
        "xylophone",
        "ferry timetable dispute",
    ],
)
def test_with_weak_evidence_it_says_so_and_does_not_guess(news, question):
    answer = news.search(question).answer
    assert (answer.events, answer.when, answer.where) == ((), (), ())
    assert answer.remark


def test_a_name_may_be_spelled_a_little_otherwise(news):
    assert first(news, "Where did Katharine Hepburne die?")[1] == "Hartford"


def test_scores_fall_down_the_lists(demo):
    for question in ("earthquakes in Asia", "When and where did the Concorde crash?"):
        answer = demo.search(question).answer
        for values in (answer.when, answer.where):
            scores = [value.score for value in values]
            assert scores == sorted(scores, reverse=True)
            assert 0 < scores[-1] <= scores[0] <= 1


@pytest.fixture(scope="module")
def story(index_of):
    return index_of(
        plan=("2010-01-05", "Marta Kowalczyk plans to resign as mayor, an aide says."),
        deed=("2010-03-02", "Marta Kowalczyk resigns as mayor of Gdansk."),
        later=("2011-03-20", "A court opens an inquiry into the resignation of Marta Kowalczyk."),
        threat=("2012-05-05", "Rebels threaten to kidnap Pedro Valdano if talks fail."),
        critic=("2013-02-16", "Omar Haddad, a jailed critic of Pedro Valdano, dies in prison."),
        crash=("2014-06-03", "A plane bound for Madrid crashes near Cusco, killing 40 people."),
        toll=("2014-06-09", "The toll from last Tuesday's plane crash in Peru rises to 44."),
        fire=("2015-04-04", "A hotel fire kills 20 people in Kenya."),
        town=("2015-04-04", "Twenty guests die in a hotel fire in Mombasa."),
    )


@pytest.mark.parametrize("config", ["fast", "default"])
def test_the_event_is_preferred_to_the_plan_and_the_inquiry(story, config):
    answer = story.search("When did Marta Kowalczyk resign?", config).answer
    assert (answer.verdict, answer.events[0].period.value, answer.remark) == ("sure", "2010-03-02", "")


def test_a_threat_is_no_sure_answer(story):
    assert story.search("When was Pedro Valdano kidnapped?").answer.verdict != "sure"


def test_the_death_of_a_mans_critic_is_not_his_own(story):
    critic, other = (story.search(f"When did {name} die?").answer for name in ("Omar Haddad", "Pedro Valdano"))
    assert (critic.verdict, critic.events[0].period.value) == ("sure", "2013-02-16")
    assert other.verdict != "sure"
    assert all(event.confidence == 0 for event in other.events if "critic" in event.reports)


@pytest.mark.parametrize(
    ("text", "question", "someone_elses"),
    [
        ("Valdano critic Omar Haddad dies in prison.", "When did Pedro Valdano die?", True),
        ("Pedro Valdano's elder brother dies in Lima.", "When did Pedro Valdano die?", True),
        ("An aide to former President Pedro Valdano is arrested.", "When was Pedro Valdano arrested?", True),
        ("Two bodyguards of ousted leader Pedro Valdano are killed.", "When did Pedro Valdano die?", True),
        ("Pedro Valdano mourns his father, who died on Monday.", "When did Pedro Valdano die?", True),
        ("Pedro Valdano and his father die in a crash.", "When did Pedro Valdano die?", False),
        ("Pedro Valdano's elder brother dies in Lima.", "When did a brother of Pedro Valdano die?", False),
        ("Pedro Valdano's son says that he has died.", "When did Pedro Valdano die?", False),
        ("Pedro Valdano, a critic of the army, dies in Lima.", "When did Pedro Valdano die?", False),
        ("Pedro Valdano's lawyer sues the paper.", "When did Pedro Valdano sue the paper?", False),
        ("The death of Pedro Valdano is announced.", "When did Pedro Valdano die?", False),
    ],
)
def test_the_wordings_of_someone_elses_event(index_of, text, question, someone_elses):
    answer = index_of(story=("2013-02-16", text)).search(question, "fast").answer
    assert (answer.events[0].confidence == 0) == someone_elses


def test_another_person_of_the_same_first_name_is_no_sure_answer(story):
    assert '"Omar Zorblax"' in story.search("When did Omar Zorblax die in prison?", min_confidence=0.01).answer.remark


def test_a_year_outside_the_archive_is_declined_with_its_years(story):
    answer = story.search("When did a plane crash in 1970?").answer
    assert (answer.verdict, answer.when) == ("none", ())
    assert "2010-01-05 to 2015-04-04" in answer.remark


def test_a_word_that_no_document_has_gets_no_nearest_event(story):
    assert story.search("zzqxv in 2014").answer.events == ()


def test_an_events_reports_are_grouped_and_its_place_is_its_own(story):
    event = story.search("When and where did a plane crash in 2014?").answer.events[0]
    assert (event.period.value, event.place.name, set(event.reports)) == ("2014-06-03", "Cusco", {"crash", "toll"})


def test_the_town_comes_from_any_report_of_the_event(story):
    assert first(story, "When and where did a hotel fire kill 20 people?") == ("2015-04-04", "Mombasa")


def test_the_threshold_is_a_setting(story):
    answers = [story.search("hotel fire", min_confidence=least).answer for least in (0, 1)]
    assert [answer.verdict for answer in answers] == ["sure", "unsure"]
    assert answers[0].events[0] == answers[1].events[0]


@pytest.fixture(scope="module")
def several_dates(index_of):
    return index_of(
        burial=(
            "2006-04-15",
            "Tomas Riedl was buried in Graz on Friday, two days after he died in a hospital in Zurich. "
            "Thousands lined the streets of Graz. The former chancellor died on Wednesday after a stroke.",
        ),
        flight=("2009-08-20", "A flight from Oslo to Nairobi crashed near Khartoum on Wednesday, killing 61 people."),
        cholera=(
            "2016-05-20",
            "On 12 May 2016, the health ministry of Zambia notified the agency of an outbreak of cholera. "
            "The first patient fell ill on 28 April. She was admitted to hospital on 1 May. "
            "Cholera was confirmed by a laboratory on 9 May. As of 18 May, 40 cases had been counted.",
        ),
    )


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize(
    ("question", "day", "place"),
    [
        ("When and where did Tomas Riedl die?", "2006-04-12", "Zürich"),
        ("When and where was Tomas Riedl buried?", "2006-04-14", "Graz"),
        ("When and where did a flight crash?", "2009-08-19", "Khartoum"),
        ("When did the first cholera patient in Zambia fall ill?", "2016-04-28", "Zambia"),
        ("When was cholera confirmed in Zambia?", "2016-05-09", "Zambia"),
        ("When did Zambia notify the agency of cholera?", "2016-05-12", "Zambia"),
    ],
)
def test_the_date_and_place_are_those_of_the_verb_asked_for(several_dates, config, question, day, place):
    event = several_dates.search(question, config).answer.events[0]
    assert (event.period.value, event.place.name) == (day, place)


def test_each_quotation_is_at_its_offsets(several_dates):
    event = several_dates.search("When and where did Tomas Riedl die?").answer.events[0]
    content = several_dates.document("burial")[0].content
    assert event.evidence and all(content[it.start : it.end] == it.sentence for it in event.evidence)


def test_confidence_falls_when_another_date_fits_as_well(index_of):
    told = "The Lindqvist bridge collapsed on {}."
    one = index_of(a=("2010-03-05", told.format("Tuesday")))
    two = index_of(a=("2010-03-05", told.format("Tuesday")), b=("2012-07-06", told.format("Wednesday")))
    alone, rivalled = (it.search("When did the Lindqvist bridge collapse?").answer for it in (one, two))
    assert alone.verdict == "sure"
    assert rivalled.events[0].confidence < alone.events[0].confidence - 0.1


def test_an_answer_from_a_report_in_another_language_is_unsure(index_of):
    text = (
        "Le volcan Nyiragongo est entré en éruption le 17 janvier 2002, et la lave a traversé la ville de Goma, "
        "où des milliers de personnes ont dû quitter leurs maisons pour se réfugier dans les collines."
    )
    answer = index_of(a=("2002-01-18", text)).search("Nyiragongo", min_confidence=0).answer
    assert answer.verdict == "unsure" and "not to be English" in answer.remark


@pytest.mark.manual
def test_the_checker_parts_an_event_from_a_threat(story):
    def confidence(question, config):
        return story.search(question, config, require_models=True).answer.events[0].confidence

    true, false = "When did Marta Kowalczyk resign?", "When was Pedro Valdano kidnapped?"
    assert confidence(true, "careful") > 0.6 > confidence(false, "careful") != confidence(false, "default")


@pytest.mark.parametrize("config", ["fast", "default"])
def test_an_event_that_no_report_puts_in_the_place_asked_for_is_no_sure_answer(index_of, config):
    text = "Ash from a volcano that erupts in Iceland closes the airports of Belgium, Norway and Denmark."
    news = index_of(ash=("2010-04-15", text))
    assert news.search("When did a volcano erupt in Belgium?", config).answer.verdict != "sure"


def test_a_town_that_names_the_event_must_be_in_a_report(index_of):
    news = index_of(mall=("2022-07-18", "Three people were killed in a shooting at a shopping mall on Sunday."))
    answer = news.search("When was the Copenhagen shopping mall shooting?", min_confidence=0.01).answer
    assert '"Copenhagen"' in answer.remark


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize(
    ("question", "country"),
    [
        ("Which country expelled three diplomats?", "Peru"),
        ("Peru expelled diplomats to which country?", "Chile"),
    ],
)
def test_the_place_asked_for_has_the_role_that_the_question_gives_it(index_of, config, question, country):
    news = index_of(row=("2012-03-06", "Peru expels three diplomats to Chile after a dispute with Bolivia."))
    assert news.search(question, config).answer.events[0].place.name == country


@pytest.mark.parametrize(
    ("text", "question", "remark"),
    [
        ("Omar Haddad is shot in the leg in Lima.", "When was Omar Haddad shot dead?", "says that this happened"),
        ("Omar Haddad is kidnapped in Lima.", "When was Omar Haddad released?", "says that this happened"),
        ("Zorblax buys Quindle for $4 million.", "When did Quindle buy Zorblax?", "the other way round"),
    ],
)
def test_a_premise_that_the_reports_do_not_bear_out_is_doubted_at_any_confidence(index_of, text, question, remark):
    news = index_of(story=("2012-03-06", text), other=("2010-01-01", "A hostage is released, and a guard is dead."))
    assert remark in news.search(question, "fast", min_confidence=0.001).answer.remark


def test_a_month_or_a_name_is_not_the_stop_word_that_it_looks_like(index_of):
    text = "GENEVA, May 27 - The WHO declared an emergency on Monday."
    features = extraction_for(index_of(who=("2003-05-27", text)), "emergency declared", "who").features
    assert (features["hedged"], features["subordinate"]) == (0, 0)


def test_in_a_round_up_no_date_comes_from_another_story(index_of):
    others = [f"A council in the north approved its budget for road number {n}." for n in range(20)]
    stories = [
        "News from everywhere.",
        *others,
        "A pilot was arrested in Omaha.",
        *others,
        "A thief was arrested on Monday.",
    ]
    news = index_of(roundup=("2022-07-15", " ".join(stories)))
    dates = extraction_for(news, "When was a drunk pilot arrested?", "roundup").dates
    assert {option.period.value for option in dates if option.period} == {"2022-07-15"}
