"""Fitting the ranking on one set of topics and judgments, starting from the weights in use."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from girsys.errors import UsageError
from girsys.fit.folds import story_folds
from girsys.fit.ranking import Fitted, Judged, fit_ranking
from girsys.lab.inputs.judged_topics import TopicSource, judged_topics
from girsys.rank.reader_cache import reading_once
from girsys.rank.weights import Weights, load_weights
from girsys.records.document import Qrels
from girsys.records.ranking import Ranking
from girsys.settings import Settings

if TYPE_CHECKING:
    from girsys.search.index import Index


@dataclass(frozen=True, slots=True)
class TopicFit:
    """The rankings are by topic: under the weights that it started from, and under those fitted without its fold."""

    tables: Weights
    before: dict[str, Ranking]
    held_out: dict[str, Ranking]


def fit_topics(index: "Index", topics: TopicSource, qrels: Qrels, settings: Settings, folds: int) -> TopicFit:
    if settings.scheme != "joint":
        raise UsageError(f"only scheme joint has weights to fit; tune scheme {settings.scheme} with gir sweep")
    if folds < 2:
        raise UsageError(f"cross-validation needs at least 2 folds, not {folds}")
    queries, start = judged_topics(index, topics, qrels), load_weights(settings.weights)
    chosen = story_folds(
        [[document for document, grade in qrels[topic].items() if grade > 0] for topic in queries], folds
    )
    before, judged = {}, []
    with reading_once():
        for (topic, query), fold in zip(queries.items(), chosen, strict=True):
            scoring = index.score(query, settings)
            before[topic] = scoring.ranking
            # Scoring has dated the query's anchors.
            judged.append(Judged(index.store, replace(scoring.query, expansion=query.expansion), qrels[topic], fold))
        fitted, scorings = fit_ranking(judged, settings, Fitted(start, [start] * folds))
    last = [*scorings.values()][-1]
    tables = {name: table for name, table in fitted.tables.items() if table is not start.get(name)}
    return TopicFit(tables, before, {topic: each.ranking for topic, each in zip(queries, last, strict=True)})
