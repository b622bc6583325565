"""Which word of a question names its event: the main verb or, where there is none, the event's noun."""

from collections.abc import Collection
from functools import cache
from typing import Final, NamedTuple

from girsys.annotate.tables import table, word_list
from girsys.answer import DATA
from girsys.answer.tokens import Tokens
from girsys.query.grammar.words import is_a, is_past, is_plural
from girsys.rank.frames import lexicon

_ARTICLES: Final = frozenset(("the", "a", "an", "his", "her", "its", "their"))
_BE: Final = frozenset(("was", "were", "is", "are", "been", "get", "got"))
_PARTICLES: Final = frozenset(("up", "out", "down", "off", "back", "away", "over"))
_RELATIVES: Final = frozenset(("who", "that", "which", "whose"))
_PREPOSITIONS: Final = word_list("prepositions.txt", DATA)
_CLAUSE_WORDS: Final = word_list("clause_words.txt", DATA)


class Predicate(NamedTuple):
    """`word` is its number, or -1 if no word names the event. `start` is where its clause begins."""

    word: int = -1
    start: int = 0
    is_verb: bool = False
    is_passive: bool = False


def predicate_of(tokens: Tokens, entries: list[str], plain: Collection[int]) -> Predicate:
    """`plain` are the numbers of the subject's words that are in no name."""
    words = tokens.words
    openings = [i for i, word in enumerate(words) if is_a(word, "auxiliary") and word != "s" and _is_asking(words, i)]
    # The sentence that asks comes last, and may have no verb of its own: "A dam burst. When was that?"
    for start in (*(i + 1 for i in reversed(openings)), 0):
        if start and is_a(words[start - 1], "do"):
            verb = _bare_verb(tokens, entries, start)
        else:
            verb = _inflected_verb(tokens, entries, plain, start)
        following = "".join(words[verb + 1 : verb + 2])
        if verb >= 0 and (_verbs().get(words[verb]) == "empty" or (words[verb], following) == ("take", "place")):
            verb = -1
        elif verb >= 0 and words[verb] == "get" and is_past(following):
            verb += 1
        if verb >= 0 and (_is_light(words[verb], entries[verb]) or verb not in plain):
            nouns = [i for i in plain if i > verb and entries[i] in lexicon().predicates]
            nouns = [i for i in nouns if _PREPOSITIONS.isdisjoint(words[verb + 2 : i])]
            if nouns or start in (0, openings[0] + 1 if openings else 0):
                return Predicate(nouns[0] if nouns else -1, start)
            continue
        if verb >= 0:
            passive = is_past(words[verb]) and not _BE.isdisjoint(words[max(start - 1, 0) : verb])
            return Predicate(verb, start, True, passive)
        if start and (noun := _noun(words, entries, plain, start)) >= 0 and entries[noun] in lexicon().predicates:
            return Predicate(noun, start)
    return Predicate(_noun(words, entries, plain, 0))


@cache
def _verbs() -> dict[str, str]:
    return {verb: kind for kind, verbs in table("verbs.tsv", DATA) for verb in verbs.split()}


def _is_light(word: str, entry: str) -> bool:
    return _verbs().get(word) == "light" and " " not in entry


def _is_asking(words: list[str], auxiliary: int) -> bool:
    """Whether it opens the question, or follows the words that ask: "in which city was"."""
    before = words[max(auxiliary - 4, 0) : auxiliary]
    asking = [word for word in before if is_a(word, "interrogative")]
    is_relative = asking[-1:] in (["who"], ["which"]) and before[-1] == asking[-1] and auxiliary > 1
    return not before or (bool(asking) and not is_relative)


def _bare_verb(tokens: Tokens, entries: list[str], start: int) -> int:
    """After "did" the verb has no ending, and most such words may be nouns too. So its neighbours decide."""
    words, best, found = tokens.words, 0.5, -1

    def is_listed(i: int) -> bool:
        is_bare = i < len(words) and not (is_plural(words[i]) or words[i].endswith(("ing", "ed")))
        return is_bare and (words[i] in _verbs() or entries[i] in lexicon().verbs) and not _is_joined(tokens, i)

    clauses = 0
    for i in range(start + 1, len(words)):
        word, before, after = words[i], words[i - 1], "".join(words[i + 1 : i + 2])
        clauses += word in _CLAUSE_WORDS or word in ("and", "to")
        is_inflected = is_plural(word) or word.endswith("ing") or (is_past(word) and not is_listed(i))
        if is_inflected or not (tokens.terms[i] or is_listed(i)) or _is_joined(tokens, i):
            continue
        if before in _ARTICLES or before == "s" or before in _PREPOSITIONS:
            continue
        has_object = after in _ARTICLES or is_a(after, "pronoun") or after[:1].isdigit() or after in _PARTICLES
        follows_subject = is_plural(before) or tokens.typed[i - 1][0].isupper() or is_a(before, "pronoun", "adverb")
        score = 2.5 * is_listed(i) + 1.5 * has_object + follows_subject + 0.5 * (after in _PREPOSITIONS or not after)
        score -= 2 * is_listed(i + 1) * (after not in _PARTICLES) + 1.5 * min(clauses, 1) + 0.1 * (i - start)
        score -= 3 * tokens.typed[i].istitle()
        if score > best:
            best, found = score, i
    return found


def _is_joined(tokens: Tokens, i: int) -> bool:
    """As either half of "plant-based" is."""
    typed, starts = tokens.typed, tokens.starts
    return any(tokens.text[starts[n] - 1 : starts[n]] == "-" for n in (i, i + 1) if 0 < n < len(typed))


def _inflected_verb(tokens: Tokens, entries: list[str], plain: Collection[int], start: int) -> int:
    """The first past form, or verb with an object, that neither describes a noun nor stands in a lesser clause."""
    words, owed = tokens.words, 0
    for i in range(start, len(words)):
        word, before, after = words[i], words[i - 1] if i else "", "".join(words[i + 1 : i + 2])
        if word in _CLAUSE_WORDS and i > start + 1 and word not in _RELATIVES and not is_a(word, "interrogative"):
            break
        # A relative clause takes the next verb.
        owed += (
            (word in _RELATIVES or word == "where")
            and i > start
            and before not in _PREPOSITIONS
            and not is_a(before, "interrogative")
            and before != "and"
        )
        has_object = after in _ARTICLES and word.endswith("s") and i > start
        if i not in plain or not (is_past(word) or has_object) or _is_joined(tokens, i):
            continue
        if (
            before in _ARTICLES
            or before == "s"
            or before in _PREPOSITIONS
            or (i + 1 in plain and (i == start or (words[i - 2] == "the" and tokens.typed[i - 1].istitle())))
        ):
            continue
        if not owed:
            return i
        owed -= 1
    return -1


def _noun(words: list[str], entries: list[str], plain: Collection[int], start: int) -> int:
    """The last event's noun of the first phrase that has one, or else the first phrase's last word."""
    phrases: list[list[int]] = [[]]
    for i in range(start, len(words)):
        if words[i] in _PREPOSITIONS or words[i] in _CLAUSE_WORDS or words[i] == ",":
            phrases.append([])
        elif i in plain:
            phrases[-1].append(i)
    phrases = [phrase for phrase in phrases if phrase]
    events = (i for phrase in phrases for i in reversed(phrase) if entries[i] in lexicon().predicates)
    heads = [phrase[-1] for phrase in phrases[:1] if words[phrase[-1]] not in word_list("person_words.txt", DATA)]
    return next(events, heads[0] if heads else -1)
