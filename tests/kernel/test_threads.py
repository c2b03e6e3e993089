"""Helices, and the coils, grooves and ridges along them, against closed forms."""

from math import hypot, pi

import numpy as np
import pytest
import trimesh

from geomgen.kernel.body import Body, Sector
from geomgen.kernel.boundary import Boundary
from geomgen.kernel.curves import line
from geomgen.kernel.exact import ExactSurface
from geomgen.kernel.helix import OTHER_HAND, Helix, turn_spacing, wound
from geomgen.kernel.meshing import meshed
from geomgen.kernel.occt import measure
from geomgen.kernel.occt.solid import built
from geomgen.kernel.pipes import Groove, Pipe
from geomgen.kernel.shapes import end_caps, revolved
from geomgen.kernel.threads import Core, Thread, Wall, square_ends
from geomgen.kernel.topology import Topology
from tests.support.helices import folded
from tests.support.step import made


def sectors(faces):
    return [sector for own in faces.values() for sector in own]


def ridge(helix, starts):
    """A triangular ridge, 2 wide and 3 high, on a rod of radius 10 that is 4 longer at each end."""

    def wall(first, last):
        def surface(t, v):
            offset, height = (a + (b - a) * v for a, b in zip(first, last, strict=True))
            return wound(t, 10 + height, helix.z(t) + offset)

        return Wall("wall", surface)

    walls = [wall((-1, 0), (0, 3)), wall((0, 3), (1, 0))]
    edges = [lambda t, side=side: np.stack([t, helix.z(t) + side], axis=-1) for side in (-1, 1)]
    ends, length = square_ends(walls, edges, helix.turns), helix.end + 4
    thread = Thread(helix, Core(10), walls, edges, ends, (0, length), starts, uniform=not helix.step)
    return Body(sectors(thread.faces()), end_caps(length))


BODIES = {
    "coil": (lambda: Body(sectors(Pipe(Helix(30, 2.3), 10, 2).coil())), 4 * pi * 2.3 * hypot(20 * pi, 30)),
    "ridge": (lambda: ridge(Helix(6, 3, start=4), 1), 100 * pi * 26 + 3 * 3 * 22 * pi),
    "three starts": (lambda: ridge(Helix(12, 2.1, start=4), 3), 100 * pi * 33.2 + 3 * 2.1 * 3 * 22 * pi),
    "growing lead": (lambda: ridge(Helix(6, 2.5, 4, start=4), 2), 100 * pi * 30.5 + 2 * 2.5 * 3 * 22 * pi),
}


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize("name", BODIES)
def test_solid_mesh_and_exact_surface_agree_with_the_closed_form(name, hand):
    make, volume = BODIES[name]
    body = make() if hand == "right" else make().mirrored(OTHER_HAND)
    topology = Topology(body)
    exact = ExactSurface(topology, 1e-4)
    area, exact_volume = exact.area_and_volume
    assert (exact_volume, folded(body)) == (pytest.approx(volume, rel=1e-7), 0)
    solid, shape = made(topology)
    assert (measure.fault(solid), measure.fault(shape)) == (None, None)
    assert exact.farthest(measure.surface_points(shape), 1e-5)[0] < 1e-4
    mesh = trimesh.Trimesh(*meshed(topology, 0.01))
    assert mesh.is_volume and mesh.volume == pytest.approx(volume, abs=area * 0.01)


def test_every_point_between_a_grooves_turns_is_found_on_the_surface():
    """The tiles there are slanted, and in their sharp corners the nearest seeds are those of another tile."""
    groove = Groove(Pipe(Helix(8, 6, start=8), 134, 2.9), 133)
    bore = Sector([revolved(line((100, 120), (100, 0)))])
    exact = ExactSurface(Topology(Body([*sectors(groove.thread((0, 120)).faces()), bore], end_caps(120))), 1e-4)
    t, across = np.random.default_rng(0).uniform((-0.9, -0.49), (6.9, 0.49), (20_000, 2)).T
    points = wound(t, 133, 12 + 8 * t + across * (8 - groove.width))
    assert exact.farthest(points, 1e-6)[0] < 1e-5


def test_the_farthest_point_is_that_of_all_the_distances():
    exact = ExactSurface(Topology(BODIES["coil"][0]()), 1e-4)
    points = np.random.default_rng(0).uniform((-15, -15, 0), (15, 15, 69), (300, 3))
    distances = exact.distance(points)
    found, place = exact.farthest(points, 0)
    assert (found, *place) == pytest.approx((distances.max(), *points[distances.argmax()]))


@pytest.mark.parametrize("lead", [1, 10, 25])
def test_the_spacing_of_turns_against_brute_force(lead):
    t = np.linspace(0.75, 1.2, 400_001)
    assert turn_spacing(10, lead) == pytest.approx(np.hypot(20 * np.sin(pi * t), lead * t).min(), abs=1e-7)


@pytest.mark.parametrize("tolerance", [0.001, 0.00001])
def test_the_round_ends_of_a_large_deep_groove_are_valid(tolerance):
    groove = Groove(Pipe(Helix(400, 2, start=400), 675, 75), 670.5)
    solid = built(Boundary(Topology(Body(sectors(groove.thread((0, 1600)).faces()), end_caps(1600))), tolerance))
    assert measure.fault(solid) is None
