"""The JSON API: checked parameters in, plain values out. HTTP is the server's business."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from girsys.errors import UsageError
from girsys.formats.records_json import Json, filter_json, period_json, place_json
from girsys.locations import CLUSTER_URL
from girsys.query.constraints import Constraints
from girsys.rank.conditions import Conditions
from girsys.rank.schemes import weights_of
from girsys.records.period import Period
from girsys.records.place import Place
from girsys.records.query import Where
from girsys.search.index import Index
from girsys.search.results import Results
from girsys.settings import NAMED_CONFIGS, Settings, load_settings, public_name
from girsys.web import parameters
from girsys.web.evidence import evidence_marks
from girsys.web.examples import demo_examples, examples_from
from girsys.web.outlines import outlines
from girsys.web.overview import overview
from girsys.web.parameters import Parameter
from girsys.web.understanding import understanding

_NAMESAKES = 20
_OVERRIDES = ("depth", "strict", *parameters.WEIGHT_NAMES)


class NotFound(UsageError):
    """The request is well formed, but names something that is not here."""


class Api:
    """One index, with the settings for requests that name no config. Threads may share it."""

    def __init__(self, index: Index, settings: Settings, demo: bool = False):
        self._index, self._settings = index, settings
        # Starts the engines, so that one that cannot start stops the command and not the first question.
        index.search("news", settings, k=0)
        info, location = index.info(), index.store.location
        top_places = [place["name"] for place in info["top_places"]]
        self._about = {
            "name": "demo" if demo else location if CLUSTER_URL.match(location) else Path(location).resolve().name,
            "documents": len(index),
            "first_date": info["first_date"],
            "last_date": info["last_date"],
            "examples": demo_examples() if demo else examples_from(index, settings, top_places),
            "config": next((name for name in NAMED_CONFIGS if load_settings(name) == settings), None),
            "configs": list(NAMED_CONFIGS),
            "limits": {"q": parameters.QUESTION_CHARACTERS, "k": parameters.HITS, "depth": parameters.DEPTH},
        }

    def about(self, _: dict[str, Any]) -> Json:
        return self._about

    def search(self, given: dict[str, Any]) -> Json:
        settings = load_settings(given.get("config", self._settings))
        overrides = {name: given[name] for name in _OVERRIDES if name in given}
        place = self._place(given["within"]) if "within" in given else None
        period = _period(given["during"]) if "during" in given else None
        k = given.get("k", 10)
        scoring = self._index.search(given.get("q", ""), settings, k, _constraints(given), **overrides).scoring
        narrowing = Conditions((Where(place.name, "in", place),) if place else (), (period,) if period else ())
        if place or period:
            scoring = scoring.only(narrowing.met_by(scoring.pool))
        results, used = Results(scoring, k), scoring.settings
        plain = results.to_json(given.get("explain", False))
        for evidence in (evidence for event in plain["answer"]["events"] for evidence in event["evidence"]):
            evidence["marks"] = evidence_marks(self._index, evidence["document"], evidence["sentence"])
        return {
            **plain,
            "total": len(scoring.order),
            "understood": understanding(results.query),
            "narrowed": {"within": place and place_json(place), "during": period and period_json(period)},
            "overview": overview(scoring, narrowing.places or Conditions.of(results.query, used).places),
            "settings": {
                "scheme": used.scheme,
                "strict": used.strict,
                "depth": used.depth,
                "weights": {public_name(name): weight for name, weight in weights_of(used).items()},
            },
        }

    def document(self, given: dict[str, Any]) -> Json:
        if self._index.store.numbers([given["id"]])[0] < 0:
            raise NotFound(f"the index has no document {given['id']!r}")
        document, record = self._index.document(given["id"])
        plain = {name: getattr(document, name) for name in ("id", "date", "title", "text")}
        return {**plain, "filter": filter_json(record)}

    def places(self, given: dict[str, Any]) -> Json:
        return {"places": list(map(place_json, self._index.store.gazetteer.lookup(given["name"])[:_NAMESAKES]))}

    def outlines(self, _: dict[str, Any]) -> Json:
        return {"countries": outlines()}

    def _place(self, place_id: int) -> Place:
        """Imported filters may hold places that the gazetteer lacks."""
        for source in (self._index.store.gazetteer, self._index.store):
            try:
                return source.place(place_id)
            except KeyError:
                continue
        raise UsageError(f"within is {place_id}, which is no place's id: /api/places gives ids")


@dataclass(frozen=True, slots=True)
class Endpoint:
    """`shape` names the response's schema in the OpenAPI description."""

    summary: str
    answer: Callable[[Api, dict[str, Any]], Json]
    accepted: dict[str, Parameter]
    shape: str


ENDPOINTS = {
    "/api/search": Endpoint("Answer a question and rank the documents", Api.search, parameters.SEARCH, "Results"),
    "/api/document": Endpoint("A whole document with its filter", Api.document, parameters.DOCUMENT, "Document"),
    "/api/places": Endpoint("The places of a name, likeliest first", Api.places, parameters.PLACES, "Places"),
    "/api/index": Endpoint("The index, example questions, configs and limits", Api.about, {}, "Index"),
    "/api/outlines": Endpoint("The countries' outlines, for a map", Api.outlines, {}, "Outlines"),
}


def without_flags(error: UsageError) -> str:
    """A message written for the command line, in the API's terms. A request cannot choose a geocoder."""
    message = str(error).replace(", give --near LAT,LON, or add --geocoder nominatim", ", or give --near LAT,LON")
    return re.sub(r"(?<![\w'-])--(?=(?:place|near|bbox|from|to|now|drop) )", "", message)


def _constraints(given: dict[str, Any]) -> Constraints:
    stated: dict[str, Any] = {name: given.get(name) for name in ("place", "near", "bbox", "now", "drop")}
    return Constraints(start=given.get("from"), end=given.get("to"), **stated)


def _period(text: str) -> Period:
    try:
        return Period.parse(text)
    except ValueError:
        raise UsageError(
            f"during must be a date such as 2004-12-26, 2004-12 or 2004, or two in order joined by /, not {text!r}"
        ) from None
