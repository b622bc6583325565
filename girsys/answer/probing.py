"""Second readings of the chosen event's best sentence.

A cross-encoder scores a passage highly for having the question's names, whatever it says of them. So it is asked
again about what happened alone, and about the one sentence alone.
"""

from girsys.answer.events import Candidate
from girsys.answer.options import Named
from girsys.rank.availability import reader_for
from girsys.rank.lexicon import names_in
from girsys.rank.reader_cache import read
from girsys.rank.scoring import Scoring


def probes(scoring: Scoring, event: Candidate) -> Named:
    reader = reader_for(scoring.settings)
    if reader is None or event.lead.logit is None:
        return {}
    statement, question = scoring.query.description, scoring.query.asked
    predicate = set(statement.what).difference(*names_in(statement).values())
    words = [word for word, term in zip(statement.words, statement.terms, strict=False) if term in predicate]
    sentence = " ".join(event.lead.best.text.split())
    alone, itself = read(reader, question, [sentence, question]).tolist()
    features = {"probe_sentence": alone / 10, "probe_itself": (event.lead.logit - itself) / 10}
    if words:
        features |= {"probed": 1.0, "probe_predicate": read(reader, " ".join(words), [sentence])[0] / 10}
        rest = " ".join(
            word for word, term in zip(statement.words, statement.terms, strict=False) if term not in predicate
        )
        if rest:
            features |= {
                "probed2": 1.0,
                "probe_gain": (alone - read(reader, f"When did {rest} happen?", [sentence])[0]) / 10,
            }
    return features
