from itertools import pairwise
from math import pi

import numpy as np
import pytest
from ezdxf.math import bulge_to_arc

from geomgen.kernel.arcs import Contour, as_arcs, polyline_points
from geomgen.kernel.curves import arc, line


def ellipse(t):
    return np.stack([30 * np.cos(2 * pi * t), 10 * np.sin(2 * pi * t)], axis=-1)


@pytest.mark.parametrize("tolerance", [0.1, 0.001])
def test_an_ellipse_becomes_tangent_arcs_within_tolerance(tolerance):
    polyline = as_arcs([ellipse], tolerance)
    points = []
    for (*start, bulge), (*end, _) in pairwise(polyline):
        center, first, last, radius = bulge_to_arc(start, end, bulge)
        points += [complex(*center) + radius * np.exp(1j * np.linspace(first, first + (last - first) % (2 * pi), 20))]
    x, y = np.real(points), np.imag(points)
    assert np.abs((x**2 / 900 + y**2 / 100 - 1) / np.hypot(x / 450, y / 50)).max() <= tolerance

    chords, halves = np.angle(np.diff(polyline[:, 0] + 1j * polyline[:, 1])), 2 * np.arctan(polyline[:-1, 2])
    assert np.abs(np.angle(np.exp(1j * ((chords + halves)[:-1] - (chords - halves)[1:])))).max() < 1e-4


def test_lines_and_arcs_stay_as_they_are():
    polyline = Contour([line((0, -2), (0, 2)), arc(2, pi / 2, -pi / 2)]).polyline(0.01)
    assert polyline == pytest.approx(np.array([(0, -2, 0), (0, 2, -1)]))
    points = polyline_points(polyline, 0.001, closed=True)[1:]
    assert np.hypot(*points.T) == pytest.approx(2)
    assert np.hypot(*(points[1:] + points[:-1]).T).min() / 2 >= 2 - 0.001
    assert points[:, 0].min() > -1e-12
