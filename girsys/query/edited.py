"""Queries from XML that a user may have edited, made ready to run."""

from dataclasses import replace

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.terms import terms_of
from girsys.formats.filters.query_xml import read_queries
from girsys.formats.filters.record_xml import Source
from girsys.query.analyzer import Analyzer
from girsys.query.where import constrain
from girsys.records.document import Topic
from girsys.records.query import Query, Statement


def load_queries(source: Source, gazetteer: Gazetteer) -> list[Query]:
    """Words get their lemmas, names their places, "near" its radius and "bordering" its neighbours.

    A description or narrative that has only its text is analysed.
    """
    analyzer = Analyzer(gazetteer)

    def completed(id: str, statement: Statement) -> Statement:
        if statement.text.strip() and statement == Statement(statement.text):
            return analyzer.analyze(Topic(id, statement.text)).description
        return replace(statement, where=tuple(constrain(where, gazetteer) for where in statement.where))

    return [
        replace(
            query, description=completed(query.id, query.description), narrative=completed(query.id, query.narrative)
        )
        for query in read_queries(source, gazetteer, terms_of)
    ]
