"""Queries from XML that a user may have edited, made ready to run."""

from dataclasses import replace

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.terms import terms_of
from girsys.formats.filters.query_xml import read_queries
from girsys.formats.filters.record_xml import Source
from girsys.query.analyzer import Analyzer
from girsys.query.constraints import Constraints
from girsys.query.where import constrain
from girsys.records.document import Topic
from girsys.records.query import Query, Statement

_READ = ("description", "rewritten", "sought", "form", "order", "anchors", "verbatim")


def load_queries(source: Source, gazetteer: Gazetteer) -> list[Query]:
    """Words get their lemmas, names their places, "near" its radius and "bordering" its neighbours.

    A description or narrative that has only its text is analysed.
    """
    analyzer = Analyzer(gazetteer)
    return [_completed(query, analyzer, gazetteer) for query in read_queries(source, gazetteer, terms_of)]


def _completed(query: Query, analyzer: Analyzer, gazetteer: Gazetteer) -> Query:
    def is_bare(statement: Statement) -> bool:
        return bool(statement.text.strip()) and statement == Statement(statement.text)

    def placed(statement: Statement) -> Statement:
        return replace(statement, where=tuple(constrain(where, gazetteer) for where in statement.where))

    stated = Constraints(now=query.now, operators=False)
    if is_bare(query.narrative):
        read = analyzer.analyze(Topic(query.id, query.narrative.text), stated, verbatim=True)
        query = replace(query, narrative=read.description)
    if is_bare(query.description):
        read = analyzer.analyze(Topic(query.id, query.description.text), stated)
        unset = Query(query.id, query.description)
        found = {name: getattr(read, name) for name in _READ if getattr(query, name) == getattr(unset, name)}
        query = replace(query, **found)
    return replace(query.with_description(placed(query.description)), narrative=placed(query.narrative))
