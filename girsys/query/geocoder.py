"""The opt-in fallback for a place that the gazetteer lacks: a geocoding service, asked through geopy."""

import hashlib
import inspect
import json
import logging
import os
import time
from collections.abc import Iterable
from functools import lru_cache, partial
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from girsys.annotate.stems import fold
from girsys.errors import ServiceError, UsageError
from girsys.formats.points import point_place
from girsys.formats.writing import replacing
from girsys.locations import cache_folder
from girsys.records.place import Place
from girsys.version import __version__

_log = logging.getLogger(__name__)
_KEY_VARIABLE = "GIRSYS_GEOCODER_KEY"
_TIMEOUT_S = 10
# Asked in no language, a service answers in the local one, and 東京 would not be taken for Tokyo.
_LANGUAGE = "en"
_LANGUAGE_OPTIONS = ("language", "lang", "culture")
_OPENSTREETMAP = ("nominatim", "photon", "pickpoint", "openmapquest", "opencage", "pelias", "geocodeearth", "maptiler")
_CREDIT = "Data © OpenStreetMap contributors, under the Open Database Licence: https://www.openstreetmap.org/copyright"
# Nominatim's usage policy allows one request a second.
_PUBLIC_DELAY_S = 1.0
# Services learn new places, so "no such place" is asked again after a month.
_MISS_LIFETIME_S = 30 * 86_400


class Geocoder:
    """`service` is a geopy service's name, or the address of a Nominatim server."""

    def __init__(self, service: str):
        from geopy.exc import GeopyError
        from geopy.extra.rate_limiter import RateLimiter
        from geopy.geocoders import SERVICE_TO_GEOCODER

        options: dict[str, Any] = {"user_agent": f"girsys/{__version__}", "timeout": _TIMEOUT_S}
        own = service.startswith(("http://", "https://"))
        name = "nominatim" if own else service.lower()
        if name not in SERVICE_TO_GEOCODER:
            raise UsageError(
                f"--geocoder {service!r} is unknown: give nominatim, photon, another of geopy's services, "
                "or the http(s) address of a Nominatim server"
            )
        if key := os.environ.get(_KEY_VARIABLE) if name not in ("nominatim", "photon") else None:
            options["username" if name == "geonames" else "api_key"] = key
        try:
            if own:
                address = urlsplit(service)
                if not address.hostname or address.username or address.port == 0:
                    raise ValueError("give a host, and no user name or password")
                options.update(scheme=address.scheme, domain=address.netloc + address.path.rstrip("/"))
            client = SERVICE_TO_GEOCODER[name](**options)
        except (TypeError, ValueError, GeopyError) as error:
            remedy = error if own else f"if it needs a key, set {_KEY_VARIABLE}"
            raise UsageError(f"--geocoder {'address' if own else name} cannot be used: {remedy}") from error
        self._service = service if own else name
        # By default the rate limiter turns an outage into None, which would be cached as "no such place".
        delay = 0.0 if own else _PUBLIC_DELAY_S
        accepted = inspect.signature(client.geocode).parameters
        geocode = partial(client.geocode, **{option: _LANGUAGE for option in _LANGUAGE_OPTIONS if option in accepted})
        self._credit = _CREDIT if name in _OPENSTREETMAP else ""
        self._found: set[Place] = set()
        self._geocode = RateLimiter(geocode, min_delay_seconds=delay, max_retries=0, swallow_exceptions=False)

    def find(self, name: str) -> Place | None:
        """The service's best match, or None if it knows none. Raises ServiceError if it cannot say."""
        if place := self._find(name):
            self._found.add(place)
        return place

    def credit(self, places: Iterable[Place | None]) -> None:
        """Say which of these places the service gave, and whose data it is."""
        if names := ", ".join({place.name: None for place in places if place and place in self._found}):
            _log.warning("%s", f"The geocoder {self._service} found {names}. {self._credit}".strip())

    def _find(self, name: str) -> Place | None:
        digest = hashlib.sha256(ascii((self._service, _LANGUAGE, fold(name))).encode()).hexdigest()
        path = cache_folder() / "geocoder" / f"{digest}.json"
        try:
            saved = json.loads(path.read_bytes())
            if saved is not None:
                return point_place(saved["lat"], saved["lon"], saved["name"])
            if time.time() - path.stat().st_mtime < _MISS_LIFETIME_S:
                return None
        except (OSError, ValueError, KeyError, TypeError):
            _log.debug("The geocoder's cache has no usable answer for %r.", name)
        place = self._ask(name)
        _save(path, place)
        return place

    def _ask(self, name: str) -> Place | None:
        from geopy.exc import GeopyError

        try:
            match = self._geocode(name)
            if match is None:
                return None
            if isinstance(match.raw, dict) and "error" in match.raw:
                raise ValueError("an error in place of a result")
            return point_place(match.latitude, match.longitude, match.address.partition(",")[0].strip() or name)
        except (GeopyError, ValueError, KeyError, TypeError, AttributeError) as error:
            # geopy's own message may hold the address of the request, and with it the key.
            raise ServiceError(
                f"the geocoder {self._service} failed when asked for {name!r} ({type(error).__name__}): "
                "try again later, or leave --geocoder out"
            ) from error


def _save(path: Path, place: Place | None) -> None:
    try:
        with replacing(path) as stream:
            json.dump(place and {"name": place.name, "lat": place.lat, "lon": place.lon}, stream)
    except OSError as error:
        _log.warning("The geocoder's answer could not be cached: %s", error)


@lru_cache(maxsize=8)
def open_geocoder(service: str) -> Geocoder:
    """One client for each service, so that all questions share its rate limit."""
    return Geocoder(service)
