"""Distances over the Earth's surface."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from girsys.records.place import Place

EARTH_RADIUS_KM = 6371.009


def distance_km(a: Place, b: Place) -> float:
    """The geodesic between two centres."""
    from geopy.distance import geodesic

    return float(geodesic((a.lat, a.lon), (b.lat, b.lon)).km)


def distances_km(lat: ArrayLike, lon: ArrayLike, lats: ArrayLike, lons: ArrayLike) -> NDArray[np.float64]:
    """Great circles by the haversine formula, within 0.6% of the geodesic. The arguments broadcast."""
    φ1, λ1, φ2, λ2 = (np.radians(np.asarray(degrees, dtype=np.float64)) for degrees in (lat, lon, lats, lons))
    haversine = np.sin((φ2 - φ1) / 2) ** 2 + np.cos(φ1) * np.cos(φ2) * np.sin((λ2 - λ1) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))
