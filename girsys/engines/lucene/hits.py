"""Lucene's hits as two arrays, fetched in two crossings from Java. Call these under `in_java`."""

from functools import cache
from typing import Any

from girsys.engines.bridge import java_class
from girsys.engines.engine import in_order
from girsys.engines.functions import call, field, function, given
from girsys.records.request import Scored


def hits_by_score(hits: Any) -> Scored:
    return in_order(_numbers().apply(hits), _scores().apply(hits))


def hits_by_sort(hits: Any) -> Scored:
    """Scored by the first key of the sort."""
    return in_order(_numbers().apply(hits), _sort_values().apply(hits))


@cache
def _numbers() -> Any:
    return _column("Int", field("org.apache.lucene.search.ScoreDoc", "doc"))


@cache
def _scores() -> Any:
    return _column("Double", field("org.apache.lucene.search.ScoreDoc", "score"))


@cache
def _sort_values() -> Any:
    element = call("java.lang.reflect.Array", "get", "(Ljava/lang/Object;I)Ljava/lang/Object;", static=True)
    first = given(element, 1, java_class("java.lang.Integer")(0))
    return _column("Double", field("org.apache.lucene.search.FieldDoc", "fields"), first)


def _column(kind: str, *steps: Any) -> Any:
    """hits -> Arrays.stream(hits.scoreDocs).mapTo<kind>(steps).toArray()"""
    signature = f"(Ljava/util/function/To{kind}Function;)Ljava/util/stream/{kind}Stream;"
    return function(
        "Function",
        field("org.apache.lucene.search.TopDocs", "scoreDocs"),
        call("java.util.Arrays", "stream", "([Ljava/lang/Object;)Ljava/util/stream/Stream;", static=True),
        given(call("java.util.stream.Stream", f"mapTo{kind}", signature), 1, function(f"To{kind}Function", *steps)),
        call(f"java.util.stream.{kind}Stream", "toArray", f"()[{kind[0]}"),
    )
