"""Telling a place from what shares its name: a ship, a storm, a company, a language or a surname."""

from girsys.annotate.places.matches import COUNTRY_PRIOR, Match
from girsys.annotate.places.words import NO_ROLES
from girsys.annotate.text import Text


def is_arabic(text: Text, match: Match) -> bool:
    """Whether it begins with the article, as al-Bab does and Al Gore does not."""
    hyphenated = match.last > match.first and text.gaps[match.first + 1] == "-"
    return hyphenated and "article" in text.spellings[match.first].roles


def is_landform(text: Text, match: Match) -> bool:
    """The Amazon is the forest, and so is Brazil's. With no article, or as "the Amazon warehouse", it is not."""
    i, j, spellings = match.first - 1, match.last + 1, text.spellings
    after = spellings[j].roles if j < len(spellings) and text.gaps[j].isspace() else NO_ROLES
    if not after.isdisjoint(("wilderness", "landform", "happening")):
        return True
    if i < 0 or text.gaps[j] == "-":
        return False
    owned = spellings[i].key == "s" or (spellings[i].capital and spellings[i].key.endswith("an"))
    if not (spellings[i].key == "the" or owned or "direction" in spellings[i].roles):
        return False
    if ends_phrase(text, match):
        return True
    if spellings[j].capital or "business" in after:
        return False
    located = i > 0 and "locative" in spellings[i - 1].roles
    return located or "contest" in after or text.words[j].endswith(("ed", "s"))


def is_ship_or_storm(text: Text, match: Match, cased: bool) -> bool:
    """Whether the word before makes this a ship or a storm: USS Houston, the ferry Sewol, Hurricane Florence."""
    spelling = text.spellings[match.first - 1]
    if "ship_prefix" in spelling.roles:
        return (spelling.word.isupper() and cased) or (len(spelling.key) > 2 and spelling.key not in ("ins", "ara"))
    if "storm" in spelling.roles:
        # A headline may begin "Storms Texas feared".
        sure = spelling.key[-1] != "s" or text.sentence_around(match.first)[0] < match.first - 1
        return sure and spelling.word.istitle() and not match.name.adjectival
    # In "the tanker Iran seized" a clause begins.
    return cased and match.name.prior < COUNTRY_PRIOR and not match.name.adjectival and spelling.word.islower()


def is_state_code(text: Text, i: int) -> bool:
    """Whether word i may be the state of "Madison WI" or "Jackson Miss.", and so no surname."""
    spelling = text.spellings[i]
    if spelling.word.isupper():
        return len(spelling.word) == 2
    return spelling.capital and "company" not in spelling.roles and text.gaps[i + 1].startswith(".")


def is_language(text: Text, match: Match) -> bool:
    """In English, but not in English towns."""
    after = match.last + 1
    if text.spellings[match.first - 1].key not in ("in", "into", "speak", "speaks", "spoke"):
        return False
    return after == len(text.words) or text.gaps[after].strip() in (".", ",")


def ends_phrase(text: Text, match: Match) -> bool:
    i = match.last + 1
    if i == len(text.words) or not text.gaps[i].isspace():
        return True
    return text.words[i].isdigit() or "stop" in text.spellings[i].roles
