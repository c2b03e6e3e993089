"""The patches round radial holes cover their surface once, and face the right way."""

from math import asin, cos, pi, sqrt

import numpy as np
import pytest
from scipy.integrate import quad

from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.quadrature import gauss
from geomgen.kernel.tiles import Band, PiercedWall, on_surface, places_of


def areas(sectors, surface):
    """The area that faces away from the axis, and that which faces it. A patch that folds has some of each."""
    t, weights = gauss(16)
    signed = []
    for sector in sectors:
        for patch in sector.faces:
            away = patch.grid(t, t) * ((1, 1, 1) if isinstance(surface, Sphere) else (1, 1, 0)) / surface.radius
            normals = np.cross(*patch.tangents(t[:, None], t[None, :]))
            signed.append(len(sector.placements) * np.outer(weights, weights) * (normals * away).sum(axis=-1))
    return np.maximum(signed, 0).sum(), np.maximum(np.negative(signed), 0).sum()


def hole_area(surface, radius):
    if isinstance(surface, Sphere):
        return 2 * pi * surface.radius * (surface.radius - sqrt(surface.radius**2 - radius**2))
    return quad(lambda y: 2 * sqrt(radius**2 - y**2) / cos(asin(y / surface.radius)), -radius, radius)[0]


@pytest.mark.parametrize("slit", [0, 0.003])
@pytest.mark.parametrize(
    ("kind", "span", "count", "levels"),
    [
        (Cylinder, (0, 500), 2, [4.1, 300]),
        (Cylinder, (0, 16.4), 20, [4.1, 12.2]),
        (Sphere, (-4.1, 4.1), 20, [0]),
        (Sphere, (2, 25), 14, [0.7]),
    ],
)
def test_the_tiles_cover_all_but_the_holes_without_folding(kind, span, count, levels, slit):
    outer, inner = (Band(kind(np.eye(4), radius), *span) for radius in (30, 27))
    places = np.array([(1 + 2 * pi * number / count, level) for level in levels for number in range(count)])
    wall = PiercedWall(outer, inner, places, 4, slit)
    for band, way in ((outer, 1), (inner, -1)):
        # By Archimedes, a zone of a sphere has the area of the cylinder round it.
        whole = (2 * pi - slit) * band.surface.radius * (span[1] - span[0])
        expected = whole - len(places) * hole_area(band.surface, 4)
        assert areas(wall.tiles(band), band.surface)[::way] == pytest.approx((expected, 0), rel=1e-6, abs=1e-9)


def test_many_holes_take_few_different_tiles():
    outer, inner = (Band(Cylinder(np.eye(4), radius), 0, 1000) for radius in (300, 290))
    places = np.array([(2 * pi * number / 30, z) for z in range(50, 1000, 100) for number in range(30)])
    wall = PiercedWall(outer, inner, places, 4)
    assert len(wall.tiles(outer)) <= 6
    assert [len(sector.placements) for sector in wall.holes()] == [300]


def test_a_place_is_an_azimuth_and_a_latitude_or_a_height():
    place = np.array([pi / 2, pi / 6])
    for surface, point in ((Sphere(np.eye(4), 2), (0, sqrt(3), 1)), (Cylinder(np.eye(4), 2), (0, 2, pi / 6))):
        assert on_surface(surface, place) == pytest.approx(point)
        assert places_of(surface, np.array(point)) == pytest.approx(place)
