"""The retriever and the reranker as PyTerrier transformers."""

from typing import Any

import numpy as np
import pandas as pd
import pyterrier as pt

from girsys.engines.java import start_java
from girsys.errors import UsageError
from girsys.records.document import Topic
from girsys.records.ranking import Ranking
from girsys.search.index import Index, Location
from girsys.settings import Config, field_name, load_settings


class _Stage(pt.Transformer):
    def __init__(self, index: Index | Location, config: Config = "default", **overrides: Any):
        self.config = load_settings(config, **overrides)
        self.index = index if isinstance(index, Index) else Index.open(index)
        # Whoever starts Java fixes its jars, so it must be us, before another stage of the pipeline does.
        start_java()

    def get_parameter(self, name: str) -> Any:
        return getattr(self.config, field_name(name))

    def set_parameter(self, name: str, value: Any) -> None:
        """Any setting, so that pt.GridSearch and pt.KFoldGridSearch can tune it."""
        self.config = load_settings(self.config, **{name: value})

    def __repr__(self) -> str:
        return f"girsys.{type(self).__name__}(scheme={self.config.scheme})"


class Retriever(_Stage):
    """Queries to results, as `Index.run` ranks them. A `narrative` column is read where `fields` has narr."""

    def transform(self, inp: pd.DataFrame) -> pd.DataFrame:
        pt.validate.columns(inp, includes=["qid", "query"])
        queries = inp[pt.model.query_columns(inp)] if "docno" in inp.columns else inp
        queries = queries.drop_duplicates("qid")
        rankings = [self.index.score(_topic(row), self.config).ranking for _, row in queries.iterrows()]
        return _ranked(queries.iloc[np.repeat(np.arange(len(queries)), list(map(len, rankings)))], rankings)


class Reranker(_Stage):
    """Results of any first stage, reordered by place and time. Their other columns are kept."""

    def transform(self, inp: pd.DataFrame) -> pd.DataFrame:
        pt.validate.result_frame(inp, extra_columns=["query", "score"])
        inp, rows, rankings = inp.reset_index(drop=True), [], []
        for qid, results in inp.groupby("qid", sort=False):
            row_of = dict(zip(map(str, results["docno"]), results.index, strict=True))
            if len(row_of) < len(results) or not np.isfinite(results["score"].to_numpy(float)).all():
                raise UsageError(f"topic {qid}: the first stage must give each document once, with a finite score")
            candidates = Ranking.of(list(row_of), results["score"].to_numpy())
            rankings.append(self.index.score(_topic(results.iloc[0]), self.config, candidates).ranking)
            rows += [row_of[document] for document in rankings[-1].ids]
        return _ranked(inp.iloc[rows], rankings)


def _topic(row: pd.Series) -> Topic:
    """A stage that rewrites a query moves the earlier ones to query_0, query_1, ...; the last is the user's own."""
    column, earlier = "query", 0
    while f"query_{earlier}" in row:
        column, earlier = f"query_{earlier}", earlier + 1
    description, narrative = (text if isinstance(text, str) else "" for text in (row[column], row.get("narrative")))
    return Topic(str(row["qid"]), description, narrative)


def _ranked(rows: pd.DataFrame, rankings: list[Ranking]) -> pd.DataFrame:
    """PyTerrier counts ranks from 0."""
    return rows.reset_index(drop=True).assign(
        docno=pd.Series([document for ranking in rankings for document in ranking.ids], dtype=str),
        score=np.concatenate([np.zeros(0), *(ranking.scores for ranking in rankings)]),
        rank=np.array([rank for ranking in rankings for rank in range(len(ranking))], dtype=np.int64),
    )
