"""An index to search and to run topics on: the heart of the Python API."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Self

from girsys.answer.timelines import asks_timeline
from girsys.errors import GirError, UsageError
from girsys.index.locate import is_cluster, open_store
from girsys.index.store import Store
from girsys.query.analyzer import Analyzer
from girsys.query.constraints import Constraints
from girsys.rank import ranker
from girsys.rank.scoring import Scoring
from girsys.records.answer import MAX_REPORTS
from girsys.records.document import Document, Topic
from girsys.records.filter import Filter
from girsys.records.query import Query
from girsys.records.ranking import Ranking
from girsys.search.anchors import resolved, with_period
from girsys.search.browse.view import View
from girsys.search.collection import IndexedCollection
from girsys.search.demo import demo_folder
from girsys.search.events import EventTable, make_table
from girsys.search.questions import Question, read_questions
from girsys.search.recipe import Recipe, Source, dated
from girsys.search.rerank import candidates_in, rankings_for
from girsys.search.results import Results
from girsys.search.run import Run, make_run
from girsys.search.timeline import DAYS, DEPTH, Timeline, make_timeline
from girsys.settings import Config, Settings, load_settings

Location = str | PathLike[str]


class Index:
    """A folder or a cluster's index. Make one with `build`, `open` or `demo`; threads may share it.

    A method that takes `config` also takes any setting by name, as in `search(question, "paper-b", alpha=0.5)`.
    """

    def __init__(self, location: Location):
        # The store's own location has no password, and so may not open again.
        whole = fspath(location) if is_cluster(location) else str(Path(location).absolute())
        self._hold(whole, open_store(fspath(location)))

    def _hold(self, location: str, store: Store) -> None:
        self._location, self.store = location, store
        self._qa_stores = {"": store}
        self._opening = threading.Lock()

    @classmethod
    def open(cls, location: Location) -> Self:
        return cls(location)

    @classmethod
    def build(cls, sources: Any, location: Location, **options: Any) -> Self:
        """Index files, folders, an ir_datasets id, dicts or a DataFrame. The options are `gir index`'s flags."""
        from girsys.formats.corpora.corpus import CorpusOptions
        from girsys.index.build import build_index

        reading = {field.name: options.pop(field.name) for field in fields(CorpusOptions) if field.name in options}
        build_index(sources, fspath(location), corpus=CorpusOptions(**reading), **options)
        return cls.open(location)

    @classmethod
    def demo(cls) -> Self:
        """The demo's articles, indexed in the cache on first use."""
        return cls.open(demo_folder())

    def analyze(self, question: Question, constraints: Constraints | None = None) -> Query:
        """Split a question into what, where and when, and what it asks of them."""
        return self._analyze(question, constraints, verbatim=False)

    def complete(self, query: Query, config: Config = "default") -> Query:
        """The query with its Q&A lists, its anchors' dates, and the expansion terms that these settings would add."""
        settings = load_settings(config)
        qa = ranker.with_qa(self._qa_store(settings), query.word_for_word(), settings).qa
        scored = self.score(replace(query, qa=qa), settings).query
        kept = scored if _is_baseline(settings) else replace(query, anchors=scored.anchors)
        return replace(kept, qa=qa, expansion=scored.expansion or ())

    def score(
        self, question: Question, config: Config = "default", candidates: Ranking | None = None, **overrides: Any
    ) -> Scoring:
        """The candidates and the parts of their scores. Give `candidates` to rerank another system's documents."""
        settings = load_settings(config, **overrides)
        return self._score(self._analyze(question, None, _is_baseline(settings)), settings, candidates)

    def _score(self, query: Query, settings: Settings, candidates: Ranking | None, hits: int | None = None) -> Scoring:
        if _is_baseline(settings):
            query = query.word_for_word()
        elif query.anchors:
            inner = Constraints(now=query.now, spelling=False, operators=False)
            query = with_period(resolved(query, lambda text: self.score(self.analyze(text, inner), settings)))
        given = None if candidates is None else candidates_in(self.store, candidates, query.id)
        try:
            return ranker.score(self.store, self._qa_store(settings), query, settings, given, hits)
        except GirError:
            raise
        except (IndexError, ValueError):
            # Damaged columns can point anywhere. If that is the cause, verifying says so.
            self.store.info(verify=True)
            raise

    def search(
        self,
        question: Question,
        config: Config = "default",
        k: int = 10,
        constraints: Constraints | None = None,
        **overrides: Any,
    ) -> Results:
        """The answer, the `k` best hits and the whole ranking."""
        if k < 0:
            raise UsageError(f"k, the number of hits to show, cannot be {k}")
        settings = load_settings(config, **overrides)
        if k > settings.depth and "depth" not in overrides:
            settings = replace(settings, depth=k)
        query = self._analyze(question, constraints, _is_baseline(settings))
        return Results(self._score(query, settings, None, None if asks_timeline(query) else k), k)

    def events(
        self,
        request: Question,
        config: Config = "default",
        constraints: Constraints | None = None,
        *,
        sort: str = "date",
        narrow: Mapping[str, Any] | None = None,
        max_reports: int = MAX_REPORTS,
        progress: bool = False,
        **overrides: Any,
    ) -> EventTable:
        """Every event that fits, from up to `max_reports` reports. `narrow` is as in `Results.browse`.

        `sort` is date, newest, killed, injured or confidence.
        """
        settings, view = load_settings(config, **overrides), View.of(0, "relevance", narrow)
        if "reader_depth" not in overrides:
            # The reader sees every report of a table anyway, so the ranking need not wait for it.
            settings = replace(settings, reader_depth=1)
        scoring = self.score(self._analyze(request, constraints, _is_baseline(settings)), settings)
        return make_table(scoring, sort, view, max_reports, progress)

    def timeline(
        self,
        request: Question,
        config: Config = "default",
        length: int = DAYS,
        constraints: Constraints | None = None,
        *,
        narrow: Mapping[str, Any] | None = None,
        **overrides: Any,
    ) -> Timeline:
        """The `length` main days of a story."""
        settings, view = load_settings(config, **overrides), View.of(0, "relevance", narrow)
        if "depth" not in overrides:
            settings = replace(settings, depth=max(settings.depth, DEPTH))
        query = self._analyze(request, constraints, _is_baseline(settings))
        return make_timeline(self.score(replace(query, form="one"), settings), length, view)

    def run(
        self,
        topics: Location | Iterable[Question],
        config: Config = "default",
        rerank: Location | Mapping[str, Ranking] | None = None,
        answers: bool = False,
        constraints: Constraints | None = None,
        **overrides: Any,
    ) -> Run:
        """Rank each topic of a file or a list. With `rerank`, a run from any system, reorder its documents instead."""
        from girsys.formats.experiments.runs import read_run

        settings, constraints = load_settings(config, **overrides), dated(constraints)
        questions = read_questions(topics, self.store)
        queries = [self._analyze(question, constraints, _is_baseline(settings)) for question in questions]
        first_stage = read_run(Path(rerank)) if isinstance(rerank, str | PathLike) else rerank
        given = {} if first_stage is None else rankings_for(queries, first_stage)
        listed = tuple(question for question in questions if isinstance(question, Topic))
        repeatable = len(listed) == len(questions)
        recipe = Recipe(
            replace(settings, qa_index=self._qa_store(settings).location) if settings.qa_index else settings,
            constraints,
            Source(self.store.location, self.store.fingerprint),
            Source.of_file(topics) if isinstance(topics, str | PathLike) else listed if repeatable else None,
            None if rerank is None else Source.of_file(rerank if isinstance(rerank, str | PathLike) else ""),
        ).with_models(answers, self.store.vector_model)
        return make_run(queries, lambda query: self.score(query, settings, given.get(query.id)), recipe, answers)

    def document(self, document_id: str) -> tuple[Document, Filter]:
        """A stored document and its filter."""
        numbers = self.store.numbers([document_id])
        if numbers[0] < 0:
            raise UsageError(f"{self.store.location} has no document {document_id!r}")
        return self.store.documents(numbers)[0], self.store.filters(numbers)[0]

    def info(self, verify: bool = False) -> dict[str, Any]:
        return self.store.info(verify)

    def export(self, path: Location, split: bool = False) -> None:
        """Write the filters as XML: one stream, or with `split` a folder that has a file for each document."""
        from girsys.index.export import export_filters

        export_filters(self.store, path, split)

    def delete(self, ids: Sequence[str]) -> Self:
        """Remove documents, and return the index without them. An open folder keeps what it had."""
        from girsys.index.build import delete_documents

        delete_documents(self._location, [ids] if isinstance(ids, str) else ids)
        return self.open(self._location)

    def compact(self) -> Self:
        """Merge the index into one segment of the current format, and return it. An open folder keeps what it had."""
        from girsys.index.build import compact_index

        compact_index(self._location)
        return self.open(self._location)

    def refreshed(self) -> Self:
        """This index, or a newly opened one if there has been a commit since. Each must be closed."""
        store = self.store.refreshed()
        if store is self.store:
            return self
        fresh = object.__new__(type(self))
        fresh._hold(self._location, store)
        return fresh

    def text_loader(self, fields: str | Sequence[str] = "*", *, verbose: bool = False) -> Any:
        """A PyTerrier transformer that adds the documents' fields to results. `pt.text.get_text` calls this."""
        from girsys.search.text_loader import TextLoader

        return TextLoader(self, fields, verbose=verbose)

    def close(self) -> None:
        for store in self._qa_stores.values():
            store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        """A pickle or a copy holds only the location, with any password in it, and opens the index again."""
        return type(self), (self._location,)

    def __len__(self) -> int:
        return self.store.size

    def __repr__(self) -> str:
        return f"<Index of {len(self):,} documents at {self.store.location}>"

    @cached_property
    def _analyzer(self) -> Analyzer:
        return Analyzer(self.store.gazetteer, IndexedCollection(self.store))

    def _analyze(self, question: Question, constraints: Constraints | None, verbatim: bool) -> Query:
        stated = constraints or Constraints()
        if isinstance(question, Query):
            if stated.place or stated.near or stated.bbox or stated.period or stated.drop:
                raise UsageError(f"query {question.id} is already analysed; state its places and dates in the query")
            return replace(question, fields=tuple(dict.fromkeys(question.fields + stated.fields)))
        if isinstance(question, str):
            return self._analyzer.analyze(Topic("question", question), stated, verbatim)
        return self._analyzer.analyze(question, replace(stated, operators=bool(stated.operators)), verbatim)

    def _qa_store(self, settings: Settings) -> Store:
        with self._opening:
            if settings.qa_index not in self._qa_stores:
                self._qa_stores[settings.qa_index] = open_store(settings.qa_index)
            return self._qa_stores[settings.qa_index]


def _is_baseline(settings: Settings) -> bool:
    """The paper's schemes read a question word for word."""
    return settings.scheme in ("none", "a", "b")
