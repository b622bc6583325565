"""For a table: the probability that each event is of the kind asked for, on its date, and not another row again."""

import math
from collections.abc import Sequence
from statistics import fmean

from girsys.answer.logit import Features, Models, log_odds
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, ScoredEvent
from girsys.answer.score.features import own_features, timing, typicality

# A row raises a table's expected F1 if it is more than half as probable as that F1, which is about 0.6.
LEAST_CONFIDENCE = 0.3
# A request's standard is the mean of its best few matches, but no lower than even, since none may be of its kind.
_BEST, _EVEN = 3, 0.5
# The numbers of matching events between which a table's size is weighed. The fit has seen few beyond them.
_FEW, _MANY = 2, 20


def score_rows(question: Question, events: Sequence[EventCluster], models: Models) -> list[ScoredEvent]:
    found = [models.judge("row", features) for features in row_options(question, events)]
    return [ScoredEvent(it, row, row * bool(it.lead.match)) for it, row in zip(events, found, strict=True)]


def row_options(question: Question, events: Sequence[EventCluster]) -> list[Features]:
    """Some wordings and some archives match less well throughout, so a row is also measured against the best ones."""
    matches = [max(mention.match for mention in event.mentions) for event in events]
    standard = max(fmean(sorted(matches)[-_BEST:] or [0.0]), _EVEN)
    ordered, options = float(question.query.order is not None), []
    shared = {"ordered": ordered, "many": math.log1p(min(max(sum(matches), _FEW), _MANY)) / 3}
    for event, match, timed, typical in zip(events, matches, timing(events, matches), typicality(events), strict=True):
        features = own_features(question, event) | timed | shared
        features |= {
            "typical": typical,
            "rank*ordered": features.get("rank", 0.0) * ordered,
            "relative_match": min(match / standard, 1.0),
            "relative_odds": min(log_odds(match) - log_odds(standard), 0.0),
            "relative_dated_match": min(features["dated_match"] / standard, 1.0),
        }
        options.append(features)
    return options
