"""Wavy grooves round a sphere, against a volume that has a closed form."""

from collections import Counter
from math import cos, pi, sin

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import j0

from geomgen import authoring as g
from geomgen.features.grooves import WavyGroove, grooved, grooved_segment
from geomgen.kernel.waves import Wave
from tests.support.cad import volume
from tests.support.plans import one_part

RADIUS = 30
SWING = 0.05  # radians of latitude, to either side
HALF_WIDTH = 0.1  # the same
DEPTH = 2


def groove(periods, latitude, side):
    """It follows a sine and has half a sine as its section. `side` is 1 on an outside and −1 on an inside."""

    def point(azimuth, across):
        level = latitude + SWING * np.sin(periods * azimuth) + side * HALF_WIDTH * (2 * across - 1)
        direction = np.stack([np.cos(level) * np.cos(azimuth), np.cos(level) * np.sin(azimuth), np.sin(level)], axis=-1)
        return (RADIUS - side * DEPTH * np.sin(pi * across))[..., None] * direction

    reach = side * (SWING + HALF_WIDTH)
    return WavyGroove(f"track-{periods}", Wave(periods, point, (latitude - reach, latitude + reach)), [])


def groove_volume(latitude, side):
    """The mean of cos(a + b sin x) over a period is cos(a) J0(b)."""

    def slice_at(across):
        floor = RADIUS - side * DEPTH * sin(pi * across)
        return abs(RADIUS**3 - floor**3) / 3 * cos(latitude + HALF_WIDTH * (2 * across - 1))

    return 2 * pi * j0(SWING) * 2 * HALF_WIDTH * quad(slice_at, 0, 1)[0]


ZONE = pi * (RADIUS**2 * 30 - 2 * 15**3 / 3)  # between z = −15 and z = 15


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("tracks", [[(3, 0.1)], [(5, 0.3), (3, -0.2)]])
def test_a_grooved_wheel_has_one_face_for_each_half_period(tracks, side):
    sphere = g.Zone("sphere", 2 * RADIUS, (-15, 15), internal=side < 0)
    outside = [g.Step("outside", 80, (-15, 15))] if side < 0 else []
    part = one_part(g.axial(*grooved(sphere, [groove(*track, side) for track in tracks]), *outside)).parts["part"]
    blank = ZONE if side > 0 else pi * 40**2 * 30 - ZONE
    expected = blank - sum(groove_volume(latitude, side) for _, latitude in tracks)
    assert volume(part.solid) == pytest.approx(expected, rel=1e-6)
    kinds = Counter(face.geomType() for face in part.solid.Faces())
    assert (kinds["BSPLINE"], kinds["SPHERE"]) == (2 * sum(periods for periods, _ in tracks), 2 * (len(tracks) + 1))
    assert part.mesh.is_watertight


@pytest.mark.parametrize("halves", [range(1), range(-1, 2), range(1, 5)])
def test_a_segment_is_its_share_of_the_ring(halves):
    sphere = g.Zone("sphere", 2 * RADIUS, (-15, 15), internal=True)
    walls = grooved_segment(sphere, groove(3, 0.1, -1), g.Step("outside", 80, (-15, 15)), halves)
    part = one_part(g.axial(*walls)).parts["part"]
    ring = pi * 40**2 * 30 - ZONE - groove_volume(0.1, -1)
    assert volume(part.solid) == pytest.approx(ring * len(halves) / 6, rel=1e-6)
    (angle,) = (size for size in part._sizes if size.name == "joints.angle")
    assert angle.nominal == pytest.approx(min(60 * len(halves), 360 - 60 * len(halves)))
