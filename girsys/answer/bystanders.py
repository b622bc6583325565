"""Events that befell someone's critic or brother, and not the person whom the question names.

Too few questions are of this kind for a weight to be fitted, and the wording leaves no doubt.
"""

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.events import Candidate
from girsys.answer.sentences import Sentence
from girsys.rank.lexicon import names_in
from girsys.records.query import Query

# The most words between a name and the noun: "a critic of Russian President Putin", "Putin's former chef".
_BEFORE, _AFTER = 6, 2
_HANDING_BACK = frozenset(("he", "she", "him", "his", "her", "that", "said", "says"))


def is_bystander(query: Query, event: Candidate) -> bool:
    """Whether the question's one name stands in the event's best sentences, and always only as someone's relation."""
    names, relations = list(names_in(query.description).values()), word_list("relation_words.txt", DATA)
    asked = Sentence(0, query.asked, 0, {}).words
    if len(names) != 1 or "s" in asked or not relations.isdisjoint(asked):
        return False
    sentences = [report.best for report in event.reports]
    found = [(sentence, i) for sentence in sentences for i, term in enumerate(sentence.terms) if term == names[0][-1]]
    return bool(found) and all(_is_relation(sentence, i, relations) for sentence, i in found)


def _is_relation(sentence: Sentence, name: int, relations: frozenset[str]) -> bool:
    """It must come before the deed, which then is the other person's."""
    words, first = sentence.words, name
    deed = min((hit[0] for hit in sentence.hits if hit[3]), default=-1)
    if name > deed:
        return False
    # "X mourns his father, who died"
    owned = any(words[i - 1] in ("his", "her") and words[i] in relations for i in range(name + 1, deed))
    if owned and "who" in words[deed - 2 : deed]:
        return True
    # In "X's son says that he died", the deed is still his.
    if not _HANDING_BACK.isdisjoint(words[name:deed]):
        return False
    while first > max(name - _BEFORE, 0) and (sentence.typed[first - 1].istitle() or words[first - 1] == "former"):
        first -= 1
    if first > 1 and words[first - 1] in ("of", "to", "for") and words[first - 2] in relations:
        return True
    possessive = words[name + 1 : name + 2] == ["s"]
    return not relations.isdisjoint(words[name + 1 : name + 2 + _AFTER * possessive])
