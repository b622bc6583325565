"""The JSON API: checked parameters in, plain values out. HTTP is the server's business."""

import re
from collections.abc import Generator
from pathlib import Path
from typing import Self

from girsys.errors import StorageError, UsageError
from girsys.formats.records_json import Json, filter_json, period_json, place_json
from girsys.index.store import Store
from girsys.locations import CLUSTER_URL
from girsys.query.constraints import Constraints
from girsys.rank.conditions import Conditions
from girsys.rank.schemes import weights_of
from girsys.records.matching import NARROWINGS
from girsys.records.period import Period
from girsys.records.place import Place
from girsys.records.query import Where
from girsys.search.hits import link_of
from girsys.search.index import Index
from girsys.search.results import Results
from girsys.settings import NAMED_CONFIGS, Settings, load_settings, public_name
from girsys.web import parameters
from girsys.web.examples import demo_examples, examples_from
from girsys.web.live_index import LiveIndex
from girsys.web.map.outlines import outlines
from girsys.web.map.tile_server import TileServer
from girsys.web.map.tiles import Tiles
from girsys.web.marks import describe_evidence, subject_spans
from girsys.web.overview import overview
from girsys.web.understanding import understanding

_NAMESAKES = 20
_NO_MODEL = ("", "none")
_OVERRIDES = ("depth", "strict", *parameters.WEIGHT_NAMES)
_CONSTRAINTS = {"from": "start", "to": "end"} | {
    name: name for name in ("place", "near", "bbox", "now", "drop", "source", "field", "spelling", "operators")
}


class NotFound(UsageError):
    """The request is well formed, but names something that is not here."""


class Api:
    """One index, which it closes, with the settings for requests that name no config. Threads may share it.

    Each route's docstring is its summary in OpenAPI.
    """

    def __init__(self, index: Index, settings: Settings, demo: bool = False, tiles: TileServer | None = None):
        self._live, self._settings, self.tiles = LiveIndex(index), settings, tiles
        self._map = Tiles(index.store.gazetteer)
        # Starts the engines and the model, so that one that cannot start stops the command, not the first question.
        index.search("news", settings, k=1).to_json()
        location = index.store.location
        self._about = {
            "name": "demo" if demo else location if CLUSTER_URL.match(location) else Path(location).resolve().name,
            "examples": demo_examples() if demo else examples_from(index),
            "config": next((name for name in NAMED_CONFIGS if load_settings(name) == settings), None),
            "configs": list(NAMED_CONFIGS),
            "limits": {"q": parameters.QUESTION_CHARACTERS, "k": parameters.HITS, "depth": parameters.DEPTH},
            "tiles": tiles and {"url": tiles.url, "credit": tiles.credit},
        }

    def about(self, _: Json) -> Json:
        """The index, example questions, configs and limits"""
        with self._live.latest() as index:
            period = period_json(index.store.period)
            return {**self._about, "documents": len(index), "first_date": period["first"], "last_date": period["last"]}

    def health(self, _: Json) -> Json:
        """Whether the index can be read; this needs no token"""
        with self._live.latest():
            if not self._live.is_current:
                raise StorageError("the index cannot be read; the server's terminal has the details")
        return {"status": "ok"}

    def search(self, given: Json) -> Json:
        """Answer a question, and rank and count the documents"""
        with self._live.latest() as index:
            store = index.store
            within = _place(store, "within", given["within"]) if "within" in given else None
            periods = {name: _period(name, given[name]) for name in ("during", "published") if name in given}
            mentions = [_place(store, "mentions", value) for value in given.get("mentions", ())]
            whole, results = self._results(index, given)
            plain = results.to_json(given["explain"], given["counts"])
            query, used = results.query, results.scoring.settings
            is_short = results is not whole and results.total < given["k"] and given.keys().isdisjoint(NARROWINGS)
            closest = [hit for hit in whole.hits if not hit.matches] if is_short else []
            plain["closest"] = [
                hit.to_json() | ({"explanation": whole.explain(hit)} if given["explain"] else {}) for hit in closest
            ]
            terms = frozenset(query.description.what)
            quoted = [item for event in plain["answer"]["events"] for item in event["evidence"]]
            describe_evidence(store, [*quoted, *filter(None, [plain["answer"]["sentence"]])], terms)
            for hit in (*plain["hits"], *plain["closest"]):
                hit["subject"] = subject_spans(hit["snippet"], terms)
            wanted = (Where(within.name, "in", within),) if within else Conditions.of(query, used).places
            return {
                **plain,
                "ranked": len(results.scoring.order),
                "understood": understanding(query),
                "narrowed": {
                    "within": within and place_json(within),
                    **{
                        name: period_json(periods[name]) if name in periods else None
                        for name in ("during", "published")
                    },
                    "mentions": list(map(place_json, mentions)),
                },
                "overview": overview(results.scoring, wanted),
                "settings": {
                    "scheme": used.scheme,
                    "strict": used.strict,
                    "depth": used.depth,
                    "weights": {public_name(name): weight for name, weight in weights_of(used).items()},
                },
            }

    def export(self, given: Json) -> Generator[str, None, None]:
        """Every matching document, or the answer's events, as a stream"""
        with self._live.latest() as index:
            _, results = self._results(index, given)
            yield from results.export(given["what"], given["format"])

    def document(self, given: Json) -> Json:
        """A whole document with its filter"""
        with self._live.latest() as index:
            if index.store.numbers([given["id"]])[0] < 0:
                raise NotFound(f"the index has no document {given['id']!r}")
            document, record = index.document(given["id"])
        return {
            **{name: getattr(document, name) for name in ("id", "date", "title", "text", "url", "source")},
            "link": link_of(document.url),
            "metadata": dict(document.metadata),
            "filter": filter_json(record),
            "subject": subject_spans(document.content, frozenset(given["terms"].split())),
        }

    def places(self, given: Json) -> Json:
        """The places of a name, likeliest first"""
        with self._live.latest() as index:
            return {"places": list(map(place_json, index.store.gazetteer.lookup(given["name"])[:_NAMESAKES]))}

    def map(self, given: Json) -> Json:
        """Land, water, borders and names in one square of the map"""
        if max(given["x"], given["y"]) >= 2 ** given["z"]:
            raise UsageError(f"at zoom {given['z']}, x and y must be below {2 ** given['z']}")
        return self._map.tile(given["z"], given["x"], given["y"])

    def outlines(self, _: Json) -> Json:
        """The countries' coarse outlines"""
        return {"countries": outlines()}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._live.close()

    def _results(self, index: Index, given: Json) -> tuple[Results, Results]:
        """The search, and the page of it that was asked for. With no paging, order or narrowing they are one."""
        settings = _named(given["config"], self._settings) if "config" in given else self._settings
        overrides = {name: given[name] for name in _OVERRIDES if name in given}
        constraints = Constraints(**{field: given[name] for name, field in _CONSTRAINTS.items() if name in given})
        results = index.search(given.get("q", ""), settings, given.get("k", 0), constraints, **overrides)
        narrow = {name: given[name] for name in NARROWINGS if name in given}
        if narrow or "offset" in given or "sort" in given:
            _check_box(given.get("box"))
            return results, results.browse(given.get("offset", 0), given.get("sort", "relevance"), narrow)
        return results, results


def without_flags(error: UsageError) -> str:
    """A message written for the command line, in the API's terms. A request cannot choose a geocoder."""
    message = str(error).replace(", give --near LAT,LON, or add --geocoder nominatim", ", or give --near LAT,LON")
    return re.sub(rf"(?<![\w'-])--(?=(?:{'|'.join(_CONSTRAINTS)}) )", "", message)


def _named(config: str, own: Settings) -> Settings:
    """Where both use a model, the server's choice of it holds: the stock one may be out of this machine's reach."""
    named = load_settings(config)
    models = [
        name for name in ("reader", "checker") if {getattr(named, name), getattr(own, name)}.isdisjoint(_NO_MODEL)
    ]
    return load_settings(named, require_models=own.require_models, **{name: getattr(own, name) for name in models})


def _place(store: Store, name: str, place_id: int | str) -> Place:
    """Imported filters may hold places that the gazetteer lacks."""
    for source in (store.gazetteer, store):
        try:
            return source.place(int(place_id))
        except (KeyError, ValueError, OverflowError):
            continue
    raise UsageError(f"{name} is {place_id}, which is no place's id: /api/places gives ids")


def _check_box(text: str | None) -> None:
    try:
        Constraints(bbox=text)
    except UsageError as error:
        raise UsageError(str(error).replace("--bbox", "box", 1)) from None


def _period(name: str, text: str) -> Period:
    try:
        return Period.parse(text)
    except ValueError:
        raise UsageError(
            f"{name} must be a date such as 2004-12-26, 2004-12 or 2004, or two in order joined by /, not {text!r}"
        ) from None
