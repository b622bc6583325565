"""Another system's ranking as candidates."""

import logging
from collections.abc import Mapping, Sequence

from girsys.errors import UsageError
from girsys.index.store import Store
from girsys.records.query import Query
from girsys.records.ranking import Ranking
from girsys.records.request import Scored

logger = logging.getLogger(__name__)


def candidates_in(store: Store, ranking: Ranking, topic: str) -> Scored:
    numbers = store.numbers(ranking.ids)
    known = numbers >= 0
    if not known.all():
        example = ranking.ids[int(known.argmin())]
        if not known.any():
            raise UsageError(
                f"topic {topic}: none of the documents to rerank, such as {example}, is in {store.location}; "
                "use the index of the corpus that the run was made on"
            )
        missing = (~known).sum()
        logger.warning("Topic %s: left out %d documents that the index lacks, such as %s.", topic, missing, example)
    return Scored(numbers[known], ranking.scores[known])


def rankings_for(queries: Sequence[Query], run: Mapping[str, Ranking]) -> dict[str, Ranking]:
    """Each query's ranking in the run; an empty one where the run has none."""
    if queries and not any(query.id in run for query in queries):
        raise UsageError(
            f"the run to rerank has none of these topics: it has {next(iter(run), 'no topic')}, "
            f"and the topics have {queries[0].id}; give both the same ids"
        )
    return {query.id: run.get(query.id, Ranking.of([], [])) for query in queries}
