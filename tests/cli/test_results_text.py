from dataclasses import replace

import pytest

from girsys.cli.results_text import results_text
from girsys.records.answer import Answer, Event, Evidence
from girsys.records.period import Period

SAID = Evidence("d1", "2002-01-18", "Lava ran.", "https://example.org/1", "AFP")
LINKED = replace(SAID, document=SAID.url)
EVENT = Event(Period.parse("2002"), None, 1.0, (SAID,), confidence=0.42)
SHOWN = [
    "  2002 · place unknown (confidence 42%)",
    "    “Lava ran.” [d1, AFP, 2002-01-18]",
    "     https://example.org/1",
]


@pytest.mark.parametrize(
    ("answer", "lines"),
    [
        (Answer((EVENT,), verdict="sure"), ["Answer", *SHOWN]),
        (Answer((EVENT,), remark="Weak.", verdict="unsure"), ["Unsure", "  Weak.", "Nearest", *SHOWN]),
        (Answer((EVENT,), remark="None.", verdict="none"), ["No report found", "  None.", "Nearest", *SHOWN]),
        (Answer(remark="None.", verdict="none"), ["No report found", "  None."]),
        (Answer((EVENT,) * 7, verdict="sure"), ["Answer: 7 events", *SHOWN * 7]),
        (Answer((EVENT,), verdict="sure", count=1, figure="1 event"), ["Answer", "  1 event", *SHOWN]),
        (
            Answer(verdict="sure", sentence=replace(SAID, url="javascript:x")),
            ["Answer", "  “Lava ran.” [d1, AFP, 2002-01-18]"],
        ),
        (
            Answer((EVENT,), verdict="sure", sentence=SAID),
            ["Answer", "  “Lava ran.” [d1, AFP, 2002-01-18] (confidence 42%)", "   https://example.org/1"],
        ),
        (
            Answer((replace(EVENT, evidence=(SAID, replace(SAID, document="copy"))),), verdict="sure"),
            ["Answer", *SHOWN],
        ),
        (
            Answer((replace(EVENT, evidence=(replace(LINKED, sentence="Ash fell."), LINKED)),), verdict="sure"),
            ["Answer", SHOWN[0], "    “Ash fell.”", "    “Lava ran.” [AFP, 2002-01-18]", SHOWN[2]],
        ),
    ],
)
def test_only_a_sure_answer_is_called_one(demo, answer, lines):
    results = demo.search("lava", "lucene", k=0)
    results.answer = answer
    assert results_text(results, explain=False).partition("\n\n")[0].splitlines() == lines
    assert ("Nearest" in results._repr_html_()) == ("Nearest" in lines)
