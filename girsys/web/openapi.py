"""The API's OpenAPI description. A test holds the real responses to it."""

from functools import cache
from typing import get_args

from girsys.formats.records_json import Json
from girsys.rank.schemes import WEIGHTS
from girsys.records.filter import PLACE_USES, EntityKind
from girsys.records.place import PLACE_KINDS
from girsys.records.query import Relation
from girsys.version import __version__
from girsys.web.api import ENDPOINTS, Endpoint

_TEXT, _WHOLE, _NUMBER, _TRUTH = ({"type": name} for name in ("string", "integer", "number", "boolean"))
_REFUSALS = {
    "400": "A parameter is unknown, malformed or over its limit.",
    "403": "The Host header names another machine.",
    "404": "There is no such document or path.",
    "414": "The URL is too long.",
    "503": "The index or an engine cannot be used.",
}
_ABOUT = "Search dated text for when and where things happened. Offsets count Unicode code points, not UTF-16 units."


@cache
def openapi() -> Json:
    return {
        "openapi": "3.1.0",
        "info": {"title": "girsys", "version": __version__, "description": _ABOUT},
        "paths": {path: {"get": _operation(path, endpoint)} for path, endpoint in ENDPOINTS.items()},
        "components": {"schemas": {**_responses(), **_records(), **_query(), **_findings()}},
    }


def _operation(path: str, endpoint: Endpoint) -> Json:
    def response(description: str, shape: str) -> Json:
        return {"description": description, "content": {"application/json": {"schema": _ref(shape)}}}

    return {
        "operationId": path.rpartition("/")[2],
        "summary": endpoint.summary,
        "parameters": [
            {"name": name, "in": "query", "description": p.meaning, "required": p.required, "schema": p.schema()}
            for name, p in endpoint.accepted.items()
        ],
        "responses": {
            "200": response(endpoint.summary, endpoint.shape),
            **{status: response(meaning, "Refusal") for status, meaning in _REFUSALS.items()},
        },
    }


def _object(about: str = "", optional: tuple[str, ...] = (), /, **properties: Json) -> Json:
    required = [name for name in properties if name not in optional]
    return {"type": "object", "properties": properties, "required": required} | (
        {"description": about} if about else {}
    )


def _list(items: Json) -> Json:
    return {"type": "array", "items": items}


def _ref(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def _maybe(schema: Json) -> Json:
    return {"anyOf": [schema, {"type": "null"}]}


def _one_of(*values: str) -> Json:
    return {"type": "string", "enum": list(values)}


_TEXTS, _MAYBE_TEXT = _list(_TEXT), _maybe(_TEXT)
_NUMBERS_BY_NAME = {"type": "object", "additionalProperties": _NUMBER}
_SPAN = {"start": _WHOLE, "end": _WHOLE, "text": _TEXT}
_TALLY = {"documents": _WHOLE, "weight": _NUMBER}
_PERIOD = dict.fromkeys(("value", "precision", "first", "last"), _MAYBE_TEXT)
_PLACE = {
    "id": _WHOLE,
    "geonames_id": _maybe(_WHOLE),
    "name": _TEXT,
    "label": _TEXT,
    "kind": _one_of(*PLACE_KINDS),
    "country": _MAYBE_TEXT,
    "lat": _NUMBER,
    "lon": _NUMBER,
}
_WHERE = {
    "text": _TEXT,
    "relation": _one_of(*get_args(Relation)),
    "place": _maybe(_ref("Place")),
    "radius_km": _maybe(_NUMBER),
}
_WHEN = {"text": _TEXT, **_PERIOD, "excluded": _TRUTH}


def _responses() -> Json:
    country = _object(name=_TEXT, lat=_NUMBER, lon=_NUMBER, size=_NUMBER, rings=_list(_list(_list(_NUMBER))))
    return {
        "Results": _object(
            "`total` counts the ranked documents, up to the depth.",
            query=_ref("Query"),
            understood=_ref("Understood"),
            answer=_ref("Answer"),
            hits=_list(_ref("Hit")),
            total=_WHOLE,
            narrowed=_object(within=_maybe(_ref("Place")), during=_maybe(_ref("Period"))),
            overview=_ref("Overview"),
            settings=_object(scheme=_one_of(*WEIGHTS), strict=_TRUTH, depth=_WHOLE, weights=_NUMBERS_BY_NAME),
        ),
        "Document": _object(id=_TEXT, date=_MAYBE_TEXT, title=_TEXT, text=_TEXT, filter=_ref("Filter")),
        "Places": _object(places=_list(_ref("Place"))),
        "Index": _object(
            "`config` names the server's settings, and is null if they are none of `configs`.",
            name=_TEXT,
            documents=_WHOLE,
            first_date=_MAYBE_TEXT,
            last_date=_MAYBE_TEXT,
            examples=_TEXTS,
            config=_MAYBE_TEXT,
            configs=_TEXTS,
            limits=_object(q=_WHOLE, k=_WHOLE, depth=_WHOLE),
        ),
        "Outlines": _object("In drawing order. A point is longitude, latitude.", countries=_list(country)),
        "Refusal": _object("The cause and the remedy.", error=_TEXT),
    }


def _records() -> Json:
    return {
        "Place": _object("A positive id is GeoNames'.", **_PLACE),
        "Period": _object("The days from `first` to `last`. An open end is null.", **_PERIOD),
        "Filter": _object(
            "Offsets count in the text followed by two line feeds and the title, and are -1 where unknown.",
            id=_TEXT,
            published=_MAYBE_TEXT,
            scope=_list(_ref("Place")),
            places=_list(_object(**_SPAN, **_PLACE, adjectival=_TRUTH, use=_one_of(*PLACE_USES))),
            dates=_list(_object(**_SPAN, **_PERIOD, dateline=_TRUTH)),
            entities=_list(_object(**_SPAN, name=_TEXT, kind=_one_of(*get_args(EntityKind)))),
        ),
    }


def _query() -> Json:
    where = _object(
        **_WHERE,
        direction=_MAYBE_TEXT,
        neighbours=_list(_ref("Place")),
        box=_maybe(_object(west=_NUMBER, south=_NUMBER, east=_NUMBER, north=_NUMBER)),
        locative=_TRUTH,
    )
    dates = _list(_object(value=_TEXT, weight=_NUMBER))
    return {
        "Query": _object(
            "The question taken apart. Only topics have a narrative.",
            id=_TEXT,
            text=_TEXT,
            **dict.fromkeys(("words", "terms", "what", "entities", "ruled_out"), _TEXTS),
            where=_list(where),
            when=_list(_object(**_WHEN)),
            narrative={"type": "null"},
            wanted=_object(date=_MAYBE_TEXT, place=_MAYBE_TEXT),
            expansion=_maybe(_list(_object(term=_TEXT, weight=_NUMBER))),
            qa=_maybe(_object(days=dates, months=dates, years=dates, places=_list(_object(**_PLACE, weight=_NUMBER)))),
        ),
        "Understood": _object(
            "The query in words. Pass a constraint's `text` as `drop` to remove it.",
            **dict.fromkeys(("what", "not", "wanted"), _TEXT),
            where=_list(_object(**_WHERE, summary=_TEXT)),
            when=_list(_object(**_WHEN, summary=_TEXT)),
        ),
    }


def _findings() -> Json:
    marks = _list(_object(start=_WHOLE, end=_WHOLE, kind=_one_of("place", "date"), value=_TEXT))
    event = _object(
        "`reported` marks a date that is only the publication date.",
        summary=_TEXT,
        when=_MAYBE_TEXT,
        reported=_TRUTH,
        where=_maybe(_ref("Place")),
        score=_NUMBER,
        evidence=_list(_object(document=_TEXT, published=_MAYBE_TEXT, sentence=_TEXT, marks=marks)),
    )
    return {
        "Answer": _object(
            "Each list has its best first. Where the evidence is too weak they are empty, and `remark` says why.",
            events=_list(event),
            when=_list(_object(value=_TEXT, score=_NUMBER, documents=_TEXTS)),
            where=_list(_object(**_PLACE, score=_NUMBER, documents=_TEXTS)),
            remark=_TEXT,
        ),
        "Hit": _object(
            "`marks` count in the snippet. The names in `parts` depend on the scheme.",
            ("explanation",),
            rank=_WHOLE,
            id=_TEXT,
            score=_NUMBER,
            date=_MAYBE_TEXT,
            title=_TEXT,
            snippet=_TEXT,
            places=_list(_ref("Place")),
            marks=marks,
            parts=_NUMBERS_BY_NAME,
            explanation=_TEXTS,
        ),
        "Overview": _object(
            "The places and dates in the best `documents`, weighted by those documents' scores.",
            documents=_WHOLE,
            places=_list(_object(**_PLACE, **_TALLY)),
            dates=_list(_object(first=_TEXT, last=_TEXT, kind=_one_of("published", "named"), **_TALLY)),
        ),
    }
