import pytest

from girsys.annotate.dateline import dateline_end
from girsys.annotate.text import Text


@pytest.mark.parametrize(
    ("dateline", "story"),
    [
        ("QUITO, 9 JAN 90 (ANDES - WIRE) --", " [TEXT] A BRIDGE FELL."),
        ("QUITO (ECUADOR), NO DATE --", " A BRIDGE FELL."),
        ("NEW HAVEN, Conn., March 2 -", " A bridge fell."),
        ("DOVER, Del., Feb 26 -", " A bridge fell."),
        ("\n\nMOMBASA, Kenya (AP) _", "\n\nA bridge fell."),
        ("RIO DE JANEIRO —", " A bridge fell."),
        ("NEW DELHI:", " A bridge fell."),
        ("Lyon, France -", " A bridge fell."),
        ("LHASA, March 20 (Xinhua)", "\nA bridge fell."),
    ],
)
def test_dateline(dateline, story):
    assert dateline_end(Text(dateline + story)) == len(dateline)


@pytest.mark.parametrize(
    "string",
    [
        "",
        "A bridge - the oldest - fell.",
        "THE BRIDGE OVER THE RIVER -- THE OLDEST -- FELL.",
        "Israel–Hamas war: talks resume.",
        "Civil War (2005–2010): a bridge falls.",
        "THE BRIDGE FELL ON 5 MAY -- A SUNDAY.",
        "FLOODS\nA bridge fell.",
        "In March 1990 - a wet month - it fell.",
    ],
)
def test_no_dateline(string):
    assert dateline_end(Text(string)) == 0
