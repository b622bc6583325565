import numpy as np
import pytest
from matplotlib.path import Path

from girsys.errors import UsageError
from girsys.web.map.projection import Square, projected
from girsys.web.map.settlements import lines_between
from girsys.web.map.tile_server import TileServer


def tile_at(site, zoom, lon, lat):
    """The tile that holds a point, and the point in its units."""
    point = projected(np.array([lon]), np.array([lat]))
    x, y = (point[0] * 2**zoom).astype(int).tolist()
    return site.get("map", z=zoom, x=x, y=y), Square(zoom, x, y).units(point)[0]


def test_web_mercator():
    corners = projected(np.array([-180, 0, 90]), np.array([90, 0, -66.51326]))
    assert corners.ravel() == pytest.approx([0, 0, 0.5, 0.5, 0.75, 0.75], abs=1e-5)


@pytest.mark.parametrize(
    "lon, lat, layers",
    [(29.25, -1.55, ["land"]), (29.15, -1.85, ["land", "lakes"]), (28.8, 40.8, []), (100, 50, ["land"])],
    ids=["Goma", "Lake Kivu", "Sea of Marmara", "far from any coast"],
)
def test_land_and_water_at_a_towns_scale(site, lon, lat, layers):
    tile, point = tile_at(site, 9, lon, lat)
    rings = {name: [Path(np.reshape(ring, (-1, 2))) for ring in tile[name]] for name in ("land", "lakes")}
    assert [name for name in rings if any(ring.contains_point(point) for ring in rings[name])] == layers
    assert sum(map(len, tile["land"])) < 2000


def test_borders_provinces_and_towns(site):
    alsace, texas = tile_at(site, 6, 7.75, 48.58)[0], tile_at(site, 6, -97.7, 33.9)[0]
    assert alsace["borders"] and alsace["estimated_provinces"] and "Strasbourg" in [n["name"] for n in alsace["names"]]
    assert texas["provinces"] and not texas["estimated_provinces"]


def test_an_estimated_line_runs_midway_between_provinces_of_one_country():
    towns, provinces = np.array([(0, 0), (0, 1), (2, 0), (2.0, 1.5)]) / 1000, np.array([1, 1, 2, 2])
    lines = lines_between(towns, provinces, np.array([7, 7, 7, 7]))
    assert len(lines) == 4 and lines[..., 0] == pytest.approx(0.001)
    assert not len(lines_between(towns, provinces, np.array([7, 7, 8, 8])))


def test_a_tile_servers_origin_and_credit():
    tiles = TileServer.of("https://{s}.tiles.example:8443/{z}/{x}/{-y}{r}.png?key=1", None)
    assert (tiles.origin, tiles.credit) == ("https://*.tiles.example:8443", "Tiles from tiles.example")
    for url in ("file:///{z}/{x}/{y}", "http://a;script-src/{z}/{x}/{y}", "http://a/{z}/{x}/{y}/{key}"):
        with pytest.raises(UsageError, match="--tiles needs"):
            TileServer.of(url, None)
