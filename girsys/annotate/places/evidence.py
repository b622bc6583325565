"""Whether a name is a place here, judged by the words beside it.

Each match earns points, and is a place if it ends with none below zero. A name starts with its fame: a city of
100,000 is even. Geography adds more later, so a village near the other places of a text needs little else.
"""

import re

from girsys.annotate.gazetteer.names import Form
from girsys.annotate.places.lexicon import Lexicon, Match
from girsys.annotate.places.words import NO_ROLES
from girsys.annotate.text import Text

REJECTED = -99.0
FAMOUS = 6.4
_EVEN_FAME = 5.0
_SPACE = re.compile(r"[ \t\xa0]{0,2}\r?\n?[ \t]?")
_COMMA = re.compile(r"\.? ?,\s{0,3}|\.? ?\(")
_AREA_KINDS = ("province", "district", "region", "feature", "country")
_NOT_A_NAME = frozenset(("stop", "locative", "preposition", "direction", "arrival", "settlement", "area"))


class Evidence:
    """Scores the matches of one text. `people` gathers the names that it shows to be somebody's."""

    def __init__(self, text: Text, lexicon: Lexicon, any_case: bool):
        self._words, self._gaps, self._roles = text.words, text.gaps, lexicon.roles
        self._openings = set(text.openings)
        self._any_case = any_case
        self.people: set[str] = set()

    def weigh(self, match: Match) -> None:
        name, word = match.name, self._words[match.first]
        if name.marked and self._is_marked(match):
            return
        if not match.senses:
            match.points = REJECTED
            return
        # Case says nothing in capitals or in a typed question, and little at the start of a sentence.
        cased = not (word.isupper() or word.islower())
        points = min(max(name.fame - _EVEN_FAME, -2.0), 3.0) + (0.5 if cased else -0.5)
        if match.last > match.first:
            points += 1.0
        if name.ordinary:
            points -= 2.5 if cased and match.first not in self._openings else 4.0
        elif name.personal:
            points -= 1.0 if cased else 2.0
        if name.short and name.fame < FAMOUS:
            points -= 2.0 if cased else 4.0
        if not cased and not self._any_case and name.fame < FAMOUS and self._is_acronym(match):
            points -= 3.0
        match.points = points + self._before(match, cased) + self._after(match, cased)

    def _is_marked(self, match: Match) -> bool:
        """Settle U.S., UK and Calif., which are places only when written so."""
        word, name = self._words[match.first], match.name
        for sense in name.marked:
            if sense.form == Form.ACRONYM:
                fits = "." in word or self._is_initials(match, word)
            else:
                stop = self._gaps[match.last + 1].startswith(".")
                fits = sense.form == Form.ABBREVIATION and stop and not word.islower() and self._abbreviates(match)
            if fits:
                match.senses, match.points = (sense,), 3.0
                match.adjectival = False
                return True
        return False

    def _is_initials(self, match: Match, word: str) -> bool:
        if self._gaps[match.last + 1].startswith("$"):
            return False
        if match.name.key != "us":
            return word.isupper() or self._any_case
        if word == "US" and self._is_acronym(match):
            return True
        before = self._words[match.first - 1].lower() if match.first else ""
        return (word == "US" or self._any_case) and before in ("the", "a", "in", "")

    def _abbreviates(self, match: Match) -> bool:
        """Calif. can be nothing else; Miss. and Wash. count after a comma or a party's initial (R-Miss.)."""
        name, gap = match.name, self._gaps[match.first]
        party = gap == "-" and self._words[match.first - 1] in ("R", "D")
        return party or (not (name.ordinary or name.short or name.personal) and not self._words[match.first].isupper())

    def _is_acronym(self, match: Match) -> bool:
        """A word in capitals among words that are not."""
        around = self._words[max(match.first - 1, 0) : match.last + 2]
        return sum(word.isupper() for word in around) <= match.last - match.first + 1 < len(around)

    def _before(self, match: Match, cased: bool) -> float:
        i = match.first - 1
        if i < 0:
            return 0.0
        word, gap, name = self._words[i], self._gaps[i + 1], match.name
        roles = self._roles[word]
        if gap != " " and not _SPACE.fullmatch(gap):
            if gap in (". ", " . ") and not name.adjectival:
                initial = len(word) == 1 and word.isupper() and self._gaps[i] not in ("'", "’")
                if (initial and word not in "NSEW") or ("title" in roles and i + 1 not in self._openings):
                    return self._person(match)
            return -3.0 if gap in ("'", "’", ".", "@", "_") else 0.0
        if name.adjectival:
            return 0.0
        if "locative" in roles:
            return 2.0
        key = word.lower()
        if key == "of" and i:
            return self._after_of(match, self._roles[self._words[i - 1]])
        if "direction" in roles or "arrival" in roles:
            return 1.5
        if "preposition" in roles:
            return 1.0 if key in ("at", "from", "to", "into", "between") else 0.3
        titled = word[0].isupper() or (self._any_case and not cased)
        if "given" in roles and titled and (cased or roles.isdisjoint(("common", "stop"))):
            return self._person(match) if cased or name.fame < 7 or name.personal else 0.0
        if "title" in roles and (name.fame < FAMOUS or name.personal):
            return self._person(match) if cased and titled else -2.5
        if cased and titled and not word.isupper() and roles.isdisjoint(_NOT_A_NAME):
            if name.personal and not roles:
                return self._person(match) if i not in self._openings else -2.0
            return -0.5 if i in self._openings else -2.5
        return -1.0 if key in ("the", "a") and name.ordinary else 0.0

    def _after_of(self, match: Match, head: frozenset[str]) -> float:
        if "settlement" in head:
            self._prefer(match, ("town",))
        elif "area" in head or "landform" in head:
            self._prefer(match, _AREA_KINDS)
        elif "direction" not in head:
            return 0.7
        return 3.5

    def _after(self, match: Match, cased: bool) -> float:
        i = match.last + 1
        if i == len(self._words):
            return 0.0
        word, gap, name = self._words[i], self._gaps[i], match.name
        roles = self._roles[word]
        if gap != " " and not _SPACE.fullmatch(gap):
            if gap == "-":
                return 2.0 if "facility" in roles else 0.0 if name.fame >= FAMOUS else -1.0
            return -3.0 if gap == "." and word.islower() else 0.0
        if "thing" in roles:
            return REJECTED
        if name.adjectival:
            return 0.0
        if "area" in roles and not (name.ordinary and not cased) and self._takes_designator(match, word):
            return 3.5
        if "street" in roles and not (cased and word.islower() and word[-1] != "s") and name.fame < 7:
            return REJECTED
        if "company" in roles and (len(word) < 5 or (cased and not word.islower())) and name.fame < 7:
            return REJECTED
        if "facility" in roles or "landform" in roles or "area" in roles:
            return 1.0
        if "speech" in roles:
            return 0.0 if name.fame >= FAMOUS else -2.0
        if cased and word[0].isupper():
            return self._in_longer_name(match, roles)
        return -2.0 if name.given and not cased and ("surname" in roles or "given" in roles) else 0.0

    def _in_longer_name(self, match: Match, roles: frozenset[str]) -> float:
        """Boston Globe is called after Boston; Paris Hilton and Virginia Woolf are not called after anything."""
        name, following = match.name, match.last + 2
        if "institution" in roles or "title" in roles:
            match.adjectival = True
            return 0.0
        if not roles.isdisjoint(("stop", "locative", "preposition", "arrival")):
            return 0.0
        speaks = following < len(self._words) and "speech" in self._roles[self._words[following]]
        if "common" not in roles and (name.given or (speaks and match.senses[0].place.kind == "town")):
            return self._person(match)
        match.adjectival = True
        return -2.0 if roles is NO_ROLES or "common" in roles else -3.0

    def _takes_designator(self, match: Match, word: str) -> bool:
        """Aceh province and USULUTAN DEPARTMENT mean the area, and the second word belongs to the name."""
        if not self._prefer(match, ("province", "district")):
            return False
        if word.istitle() and word not in ("State", "Department", "Division", "District"):
            match.last += 1
        return True

    def _prefer(self, match: Match, kinds: tuple[str, ...]) -> bool:
        senses = tuple(sense for sense in match.senses if sense.place.kind in kinds)
        if senses and senses[0].weight > match.name.fame - 2.5:
            match.senses = senses
            return True
        return False

    def _person(self, match: Match) -> float:
        self.people.add(match.name.key)
        return REJECTED

    def qualify(self, match: Match, area: Match) -> None:
        """Settle both names of "Athens, Georgia", if the second holds a place of the first."""
        gap, word = self._gaps[area.first], self._words[area.first]
        comma = _COMMA.fullmatch(gap) is not None
        bare = gap == " " and (self._any_case or not match.name.ordinary) and match.points > REJECTED / 2
        if not (comma or bare) or match.name.adjectival or area.name.adjectival:
            return
        stop = self._gaps[area.last + 1].lstrip(" ").startswith(".")
        plain = not (area.name.ordinary or area.name.short)
        fitting = {
            id
            for id, sense in area.name.areas.items()
            if sense.form <= Form.SHORT and (plain or (comma and (stop or sense.form != Form.ABBREVIATION)))
            if plain or sense.form != Form.SHORT
            if sense.form != Form.POSTAL
        }
        if comma and (self._any_case or self._is_acronym(area) or stop) and (word.isupper() or self._any_case):
            fitting |= {id for id, sense in area.name.areas.items() if sense.form == Form.POSTAL and self._ends(area)}
        if not fitting or (match.points < REJECTED / 2 and area.name.fame >= 7):
            return
        for sense in match.senses:
            holder = next((outer for outer in sense.place.within if outer.id in fitting), None)
            # In a list of countries or states, the first is not a village in the second.
            if holder is None or (match.name.fame >= 6 and self._is_listed(match, area, sense.weight)):
                continue
            if match.name.ordinary and not self._words[match.first].istitle() and not (comma and sense.weight > 3.5):
                return
            match.senses, match.settled, match.adjectival = (sense,), True, False
            match.points = 3.0 if match.points > REJECTED / 2 else match.points
            area.senses, area.settled, area.adjectival = (area.name.areas[holder.id],), True, False
            area.points = 3.0
            return

    def _ends(self, match: Match) -> bool:
        """IN and OR are states only where no phrase goes on from them."""
        i = match.last + 1
        stop_word = "stop" in self._roles[self._words[match.first]]
        return not stop_word or i == len(self._words) or self._gaps[i].strip() != "" or self._is_acronym(match)

    def _is_listed(self, match: Match, area: Match, weight: float) -> bool:
        best, second = match.name.senses[0], area.name.senses
        alike = bool(second) and best.place.kind != "town" and second[0].place.kind in (best.place.kind, "country")
        return alike and weight < min(best.weight - 2, 5.0)
