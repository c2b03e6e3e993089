from math import acos, cos, pi, radians, sin, tan

import numpy as np
import pytest

from geomgen.mechanics.envelope import generated_flank
from geomgen.mechanics.rack import Rack, RackArc, RackLine
from tests.support.rolling import cutter_clearance

ALPHA = radians(20)


def straight_rack(rounding):
    """A 20° rack of module 1 and dedendum 1.25, and the same flank as a polyline."""
    height = -1.25 + rounding * (1 - sin(ALPHA))
    foot, top = (pi / 4 - height * tan(ALPHA), height), (pi / 4 - 1.5 * tan(ALPHA), 1.5)
    center = (foot[0] + rounding * cos(ALPHA), -1.25 + rounding)
    angles = np.linspace(pi / 2, ALPHA, 600 if rounding else 1)
    fillet = np.array(center) - rounding * np.column_stack([np.cos(angles), np.sin(angles)])
    pieces = (RackArc("fillet", center, -rounding, pi / 2, ALPHA), RackLine("flank", foot, top))
    return Rack(pieces, 1.0), np.array([(pi / 2, -1.25), *fillet, top, (0, 1.5)])


def test_a_straight_flank_cuts_an_involute():
    flank = generated_flank(straight_rack(0.38)[0], 30, 16)[-1]
    radius, angle = flank.polar(np.linspace(0, 1, 20))
    pressure = np.arccos(15 * cos(ALPHA) / radius)
    assert radius[-1] == pytest.approx(16)
    assert angle == pytest.approx(pi / 60 + tan(ALPHA) - ALPHA - (np.tan(pressure) - pressure), abs=1e-12)
    x, y = flank.point(1.0)
    nx, ny = flank.normal(1.0)
    assert acos((x * ny - y * nx) / 16) == pytest.approx(pressure[-1])


@pytest.mark.parametrize(("teeth", "rounding"), [(6, 0.38), (8, 0.38), (8, 0), (17, 0.38), (18, 0.38), (150, 0.2)])
def test_the_flank_is_what_rolling_the_rack_leaves_with_or_without_undercut(teeth, rounding):
    rack, polyline = straight_rack(rounding)
    pieces = generated_flank(rack, teeth, teeth / 2 + 1)
    points = np.array([piece.point(np.linspace(0, 1, 15)) for piece in pieces])
    assert points[1:, 0] == pytest.approx(points[:-1, -1], abs=1e-7)
    assert np.abs(cutter_clearance(points.reshape(-1, 2), polyline, pi, teeth / 2)).max() < 2e-5


def test_the_simulation_sees_a_flank_that_is_a_micron_off():
    rack, polyline = straight_rack(0.38)
    flank, t = generated_flank(rack, 20, 11)[-1], np.linspace(0.1, 0.9, 5)
    for offset in (0.001, -0.001):
        moved = flank.point(t) + offset * flank.normal(t)
        assert cutter_clearance(moved, polyline, pi, 10) == pytest.approx(-offset, abs=2e-5)
