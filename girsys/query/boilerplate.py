"""The words of a question that only ask, and the precision that they ask for."""

from girsys.query.phrases import phrases
from girsys.query.wording import Wording
from girsys.records.period import PRECISIONS
from girsys.records.place import PLACE_KINDS
from girsys.records.query import Wanted

_LIST_WORDS = frozenset(("and", "or", "the", "exact", "precise"))


def find_boilerplate(wording: Wording, clauses: list[range]) -> set[int]:
    """An opening counts only before a clause's subject: "leaked documents about Iraq" keeps every word."""
    table, dropped = phrases("boilerplate.tsv"), set[int]()
    for clause in clauses:
        opening, i = True, clause.start
        while i < clause.stop:
            label, end = table.starting(wording, i)
            if label == "anywhere" or (label == "opening" and opening) or (label == "alone" and _ends(wording, end)):
                dropped.update(range(i, end))
                i = end
            else:
                opening = opening and not wording.terms[i]
                i += 1
    return dropped


def find_wanted(wording: Wording, boilerplate: set[int]) -> tuple[list[str], set[int]]:
    """The precisions and kinds of place that are asked for ("in what city and country"), and the words that ask."""
    cues, units = phrases("precision_cues.tsv"), phrases("precision_units.tsv")
    wanted: list[str] = []
    asking: set[int] = set()
    for start in cues.openings(wording):
        label, i = ("", start) if start in asking else cues.starting(wording, start)
        if label not in ("", "cue"):
            wanted.append(label)
            asking.update(range(start, i))
        while label == "cue":
            unit, end = units.starting(wording, i)
            # "Which city council" and "what state funeral" ask for neither a city nor a state.
            if not unit or not (_ends(wording, end) or end in boilerplate or _may_be_verb(wording, start, end)):
                break
            wanted.append(unit)
            asking.update(range(start, end))
            start = i = end
            while i < len(wording) and wording.lower[i] in _LIST_WORDS:
                i += 1
            if i == end and wording.text.gaps[i].strip() not in (",", "/"):
                break
    return wanted, asking


def finest(wanted: list[str]) -> Wanted:
    date = next((precision for precision in PRECISIONS if precision in wanted), None)
    place = next((kind for kind in PLACE_KINDS if kind in wanted), None)
    return Wanted(date, place)


def _ends(wording: Wording, end: int) -> bool:
    """Whether a noun phrase ends here, so that its last word modifies nothing."""
    return not (wording.joined[end] and wording.terms[end])


def _may_be_verb(wording: Wording, start: int, end: int) -> bool:
    word = wording.lower[end]
    plural = wording.lower[end - 1].endswith("s")
    past = word.endswith("ed") or word in phrases("precision_cues.tsv").sets["$past"]
    return plural or past or wording.before(start) in ("in", "on", "from", "and")
