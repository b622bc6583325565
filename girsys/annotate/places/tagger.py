"""The place tagger: match names, weigh the words around them, choose among namesakes, and mark each use."""

from itertools import pairwise

from girsys.annotate.dateline import dateline_end
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import Form, Sense
from girsys.annotate.places.evidence import Evidence
from girsys.annotate.places.lexicon import Lexicon, Match
from girsys.annotate.places.resolve import Toponym, resolve
from girsys.annotate.text import Text
from girsys.records.filter import PlaceMention, PlaceUse

# No support from geography makes up for fewer points than this.
_HOPELESS = -3.0


class PlaceTagger:
    """Keep one for many texts, as it remembers the words that it has seen. Threads may share it."""

    def __init__(self, gazetteer: Gazetteer):
        self._lexicon = Lexicon(gazetteer)

    def tag(self, text: Text, question: bool = False) -> tuple[PlaceMention, ...]:
        """The places in order of appearance. In a `question`, a name need not have a capital."""
        any_case = question or text.string.islower()
        matches = self._lexicon.scan(text, any_case)
        if not matches:
            return ()
        evidence = Evidence(text, self._lexicon, any_case)
        for match in matches:
            evidence.weigh(match)
        for match, following in pairwise(matches):
            if following.name.areas and following.first == match.last + 1:
                evidence.qualify(match, following)
        if not question:
            _mark_dateline(text, matches)
        for match in matches:
            if match.name.key in evidence.people and not match.settled:
                match.points -= 4.0
        mentions = [
            self._mention(text, match, toponym.sense)
            for toponym in resolve([match for match in matches if match.points > _HOPELESS])
            for match in _accepted(toponym)
        ]
        return tuple(sorted(mentions, key=lambda mention: mention.start))

    def _mention(self, text: Text, match: Match, sense: Sense) -> PlaceMention:
        start, end = text.starts[match.first], text.ends[match.last]
        if sense.form == Form.ABBREVIATION and text.string.startswith(".", end):
            end += 1
        return PlaceMention(start, end, text.string[start:end], sense.place, self._use(text, match, sense))

    def _use(self, text: Text, match: Match, sense: Sense) -> PlaceUse:
        if match.dateline:
            return "dateline"
        if match.adjectival or sense.form == Form.ADJECTIVE:
            return "adjectival"
        if sense.capital and not match.settled:
            roles, words, after = self._lexicon.roles, text.words, match.last + 1
            before = roles[words[match.first - 1]] if match.first else frozenset()
            acts = after < len(words) and text.gaps[after].isspace() and "policy" in roles[words[after]]
            if "dealing" in before or (acts and before.isdisjoint(("locative", "preposition"))):
                return "government"
        return "literal"


def _mark_dateline(text: Text, matches: list[Match]) -> None:
    end = dateline_end(text)
    for match in matches:
        if text.ends[match.last] > end:
            break
        if match.senses and (match.first == 0 or match.points >= 0):
            match.dateline, match.adjectival, match.points = True, False, max(match.points, 3.0)


def _accepted(toponym: Toponym) -> list[Match]:
    """Geography lifts every match of a name, and one sure match lifts its fellows."""
    lift = max(toponym.support - 0.7, 0.0)
    if toponym.points + lift >= 1.0:
        lift += 1.0
    return [match for match in toponym.matches if match.points + lift >= 0]
