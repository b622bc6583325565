"""For a table: the probability that each event is of the kind asked for, on its date, and not another row again."""

from collections.abc import Sequence

from girsys.answer.logit import Features, Models
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, ScoredEvent
from girsys.answer.score.features import own_features, timing, typicality

# A row raises a table's expected F1 if it is more than half as probable as that F1, which is about 0.6.
LEAST_CONFIDENCE = 0.3


def score_rows(question: Question, events: Sequence[EventCluster], models: Models) -> list[ScoredEvent]:
    found = [models.judge("row", features) for features in row_options(question, events)]
    return [ScoredEvent(it, row, row * bool(it.lead.match)) for it, row in zip(events, found, strict=True)]


def row_options(question: Question, events: Sequence[EventCluster]) -> list[Features]:
    matches = [max(mention.match for mention in event.mentions) for event in events]
    ordered, options = float(question.query.order is not None), []
    for event, timed, typical in zip(events, timing(events, matches), typicality(events), strict=True):
        features = own_features(question, event) | timed | {"typical": typical, "ordered": ordered}
        options.append(features | {"rank*ordered": features.get("rank", 0.0) * ordered})
    return options
