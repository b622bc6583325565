"""Web Mercator, in which the world is the square from 0 to 1 with north-west at the origin."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# A tile at this zoom is 20 km wide at the equator, and the coasts are true to about 1 km.
DEEPEST_ZOOM = 11
PIXELS = 512
# Whole numbers make short JSON, and four to a pixel keep lines smooth.
UNITS = 4 * PIXELS
_POLE = 85.0511

Points = NDArray[np.float64]


def projected(lon: NDArray, lat: NDArray) -> Points:
    sine = np.sin(np.radians(np.clip(lat, -_POLE, _POLE), dtype=np.float64))
    return np.column_stack((lon.astype(np.float64) / 360 + 0.5, 0.5 - np.arctanh(sine) / (2 * np.pi)))


@dataclass(frozen=True, slots=True)
class Square:
    """One tile's part of the world."""

    zoom: int
    x: int
    y: int

    def units(self, points: Points) -> Points:
        """From 0 to UNITS inside the tile."""
        return (points * 2**self.zoom - (self.x, self.y)) * UNITS

    def touches(self, lows: Points, highs: Points) -> NDArray[np.bool_]:
        """For boxes given by their two corners."""
        across, down = ((self.units(highs) >= 0) & (self.units(lows) < UNITS)).T
        return across & down
