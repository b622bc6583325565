import threading

import pytest

pytestmark = pytest.mark.browser

VOLCANO = "When and where did a volcano erupt in Africa during 2002?"
# WebDriver's codes for keys.
BACKSPACE, TAB, ENTER, SHIFT, ESCAPE, END, HOME, LEFT, RIGHT = "\ue003\ue004\ue007\ue008\ue00c\ue010\ue011\ue012\ue014"
HITS, CHIPS = ".hit h3", ".chip:not(.add) .words"


def drag(page, element, start, distance):
    from selenium.webdriver import ActionChains

    chain = ActionChains(page.driver, duration=0).move_to_element_with_offset(element, start, 0).click_and_hold()
    chain.move_by_offset(distance // 2, 0).move_by_offset(distance // 2, 0).release().perform()
    page.settle()


def marker_x(page, name):
    return float(page.find(".marker", name).find_element("css selector", "circle").get_attribute("cx"))


def test_an_example_gives_the_answer_the_map_and_the_hits(page, site):
    page.open(site)
    assert "GeoNames" in page.texts("footer")[0]
    page.click("#examples a", "volcano")
    assert page.parameters == {"q": VOLCANO}
    assert page.texts(CHIPS) == ["volcano erupt", "in Africa", "2002"]
    assert page.texts(".headline .date") == ["Thursday 17 January 2002"]
    assert "Thursday" in page.texts("#answer mark.date") and "Goma" in page.texts(".hit mark.place")
    assert page.texts(".marker.answered text") == ["Goma"] and page.texts("#timeline .answered")
    page.find(".countries text", "Tanzania")
    loaded = page.script("return performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert loaded and all(url.startswith(site.server.url) for url in loaded)
    page.click("#more")
    assert len(page.texts(HITS)) == 20
    page.back()
    assert page.texts("#examples a") and not page.texts(HITS)


def test_which_athens_and_back_again(page, odd_site):
    page.open(odd_site, q="storm in Athens")
    assert page.texts(HITS)[0] == "greece"
    page.click(".chip.place .edit")
    page.click(".options button", "Athens, Georgia")
    assert (page.texts(HITS)[0], page.texts(CHIPS)) == ("georgia", ["storm", "in Athens, Georgia, United States"])
    page.driver.refresh()
    page.settle()
    assert page.texts(HITS)[0] == "georgia"
    page.click(".chip.place .remove")
    assert page.parameters == {"q": "storm in Athens", "drop": "Athens"} and not page.texts(".chip.place")
    page.click(".chip.dropped .remove")
    assert page.texts(HITS)[0] == "greece"
    page.back()
    page.back()
    assert page.texts(HITS)[0] == "georgia"


def test_one_of_two_places_is_replaced_by_another(page, site):
    page.open(site, q="earthquake in Turkey or Iran")
    page.click(".chip.place .edit", "Iran")
    page.type("Japan", ENTER)
    page.find(".chip.place .words", "Japan")
    assert page.texts(".chip.place .words") == ["in Turkey", "in Japan"]


def test_a_corrected_place_keeps_its_distance(page, site):
    page.open(site, q="crash within 80 km of Athens")
    for typed, label in (("", "Athens, Ohio"), ("Prague", "Prague")):
        page.click(".chip.place .edit")
        page.type(typed)
        page.click(".options button", label)
        assert [text.startswith(f"within 80 km of {label}") for text in page.texts(".chip.place .words")] == [True]


def test_a_period_is_corrected_and_removed(page, odd_site):
    page.open(odd_site, q="storm in 2001")
    page.click(".chip.date .edit")
    page.type("2003-06", TAB, "2002", ENTER)
    assert "From 2003-06 is after to 2002" in page.find(".editor .refused").text and page.texts(HITS)
    page.type(BACKSPACE, "3-08", ENTER)
    page.find(".chip.date .words", "2003")
    assert (page.texts(HITS)[0], page.texts(".chip.date .words")) == ("georgia", ["Jun 2003 – Aug 2003"])
    page.click(".chip.date .remove")
    assert page.texts(".chip.date .words") == ["2001"]
    page.click(".chip.date .remove")
    assert page.texts(".chip.date") == []


def test_the_map_zooms_moves_and_narrows(page, site):
    page.open(site, q=VOLCANO)
    everything, fitted = page.texts(HITS), marker_x(page, "Goma")
    drag(page, page.find("#map"), -200, 60)
    assert marker_x(page, "Goma") == pytest.approx(fitted + 60, abs=1)
    page.click("#zoom-in")
    assert marker_x(page, "Goma") > fitted + 90
    page.click("#zoom-fit")
    page.find("#map").send_keys(LEFT)
    assert marker_x(page, "Goma") == pytest.approx(fitted + 50, abs=1)
    page.click(".marker.answered circle")
    assert page.texts(".narrowing .words")[0].startswith("Goma") and 0 < len(page.texts(HITS)) < len(everything)
    page.click(".narrowing .remove")
    assert page.texts(HITS) == everything


def test_the_map_crosses_the_180th_meridian(page, odd_site):
    page.open(odd_site, q="cyclone")
    assert 0 < marker_x(page, "Apia") - marker_x(page, "Suva") < 300


def test_dragging_over_the_timeline_narrows(page, odd_site):
    page.open(odd_site, q="storm", config="lucene")
    timeline = page.find("#timeline")
    drag(page, timeline, 60, timeline.size["width"] // 2 - 64)
    assert (page.texts(HITS), page.parameters["during"][-7:]) == (["georgia"], "2003-07")


def test_the_keyboard_is_enough(page, odd_site):
    def tab_to(selector):
        for _ in range(40):
            focused = page.script("const e = document.activeElement; return e.matches(arguments[0]) || e", selector)
            if focused is True:
                return
            focused.send_keys(TAB)
        pytest.fail(f"Tab does not reach {selector}")

    page.open(odd_site, config="lucene")
    page.type("storm", ENTER)
    tab_to("#timeline")
    page.type(HOME, SHIFT, RIGHT)
    page.type(ENTER)
    assert (page.texts(HITS), page.parameters["during"]) == (["greece"], "2001-03/2001-04")
    page.type("/")
    tab_to("#places button")
    page.type(ENTER)
    assert "within" in page.parameters
    tab_to(".hit a")
    page.type(ENTER)
    page.find("dialog[open] h2", "greece")
    page.type(ESCAPE)
    page.until(lambda: "doc" not in page.parameters)
    assert page.driver.switch_to.active_element.text == "greece"


def test_a_hit_opens_with_its_filter_and_the_parts_of_its_score(page, site):
    hit = site.get("search", q=VOLCANO)["hits"][0]
    page.open(site, q=VOLCANO)
    page.click(".hit a")
    assert page.find("dialog[open] .text").text.split() == site.get("document", id=hit["id"])["text"].split()
    assert page.texts(".parts th") == list(hit["parts"]) and "17 Jan 2002" in page.texts(".filter .date")
    assert page.parameters["doc"] == hit["id"]
    page.back()
    assert not page.texts("dialog[open]")


@pytest.mark.parametrize("config", ["paper-a", "paper-b"])
def test_the_sliders_rescore(page, site, config):
    page.open(site, q=VOLCANO)
    page.click("#tune")
    page.click(f"option[value={config}]")
    assert page.texts(".slider b") == ["λ", "α", "β"]
    before, weights = page.texts(".score"), {"lambda": "0", "alpha": "1", "beta": "0"}
    for name, value in weights.items():
        page.find(f"#{name}").send_keys(END if value == "1" else HOME)
    page.until(lambda: page.parameters == {"q": VOLCANO, "config": config, **weights})
    page.settle()
    expected = [hit["score"] for hit in site.get("search", **page.parameters)["hits"]]
    assert list(map(float, page.texts(".score"))) == pytest.approx(expected, abs=0.001)
    assert page.texts(".score") != before
    page.back()
    assert page.texts(".slider output").count("0.00") + page.texts(".slider output").count("1.00") == 2


def test_markup_stays_text_and_marks_survive_emoji(page, odd_site):
    question = '"><img src=x onerror=alert(3)> volcano erupted'
    page.open(odd_site, q=question, drop="<b>bold</b>")
    assert page.find("#question").get_attribute("value") == question and "<b>bold</b>" in page.texts(CHIPS)
    assert page.texts(".hit:first-child mark") == ["Quito", "May 3, 2002"]
    page.click(".hit a")
    assert "<script>alert(2)</script>" in page.find("dialog[open] .text").text
    assert page.texts("dialog mark.place") == ["Quito", "Quito"]
    assert page.script("return document.querySelectorAll(':is(main, dialog) :is(img, script, i)').length") == 0


def test_empty_results_and_refusals_say_what_to_do(page, odd_site):
    page.open(odd_site, q="xqzzy")
    assert page.texts("#answer h2") == ["Nothing found"] and not page.texts("#map")
    page.open(odd_site, q="knitting", doc="gone")
    assert page.texts("#timeline text") == ["These documents have no dates."]
    assert page.texts("dialog h2") == ["The index has no document 'gone'."]
    page.open(odd_site, q="storm", depth=99999)
    assert "10,000" in page.texts("#problem")[0]
    page.click("#problem a")
    assert page.texts(HITS) and not page.texts("#problem")


def test_a_slow_search_shows_and_a_newer_one_wins(page, odd_site, odd_index, monkeypatch):
    search, release = odd_index.search, threading.Event()

    def slowly(question, *rest, **settings):
        if question == "storm":
            release.wait(30)
        return search(question, *rest, **settings)

    monkeypatch.setattr(odd_index, "search", slowly)
    page.open(odd_site)
    page.find("#question").send_keys("storm", ENTER)
    assert (page.texts("#status"), page.script("return document.body.ariaBusy")) == (["Searching"], "true")
    page.back()
    assert page.texts("#examples a")
    page.find("#question").send_keys("storm", ENTER)
    page.find("#question").clear()
    page.find("#question").send_keys("cyclone", ENTER)
    page.settle()
    release.set()
    odd_site.get("search", q="storm")
    assert page.texts(HITS)[0] == "fiji"


def test_nothing_overflows_a_phone(page, site):
    def overflow(selector):
        return page.script(
            "const e = document.querySelector(arguments[0]); return e.scrollWidth - e.clientWidth", selector
        )

    page.resize(360, 740)
    page.open(site, q="Which plane crash took place near Athens in the summer of 2005?", config="paper-b")
    page.click(".chip.date .edit")
    assert page.texts(".editor") and overflow("html") == 0
    page.click(".hit a")
    page.find("dialog[open]")
    assert overflow("dialog") == 0
