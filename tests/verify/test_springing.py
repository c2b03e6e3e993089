"""A ring that is sprung open, against the formulas of a thin beam. The solids are CadQuery's own."""

from math import hypot, pi

import cadquery as cq
import pytest
import trimesh

from geomgen.verify.springing import mouth_radius, springing_strain


def turned(*corners):
    """From (radius, z) corners."""
    return cq.Workplane("XZ").polyline(corners).close().revolve(360, (0, 0), (0, 1)).val()


def mesh_of(solid):
    vertices, triangles = solid.tessellate(0.01)
    return trimesh.Trimesh([vertex.toTuple() for vertex in vertices], triangles)


def strain(solid, opening, azimuths=(0.1, 1)):
    return springing_strain(solid.wrapped, mesh_of(solid), opening, azimuths)


@pytest.mark.parametrize(
    ("back", "front", "expected"),
    [
        ((20, -5), (22, 5), hypot(20, 5)),  # in through the wider end, until it meets the narrower
        ((20, -15), (22, 5), 22),
        ((22, -5), (20, 15), 22),
        ((22, 3), (20, 8), hypot(20, 8)),  # it only has to reach the origin, short of the ring
    ],
)
def test_the_mouth_is_the_largest_sphere_that_reaches_the_origin(back, front, expected):
    # The bore bulges between its two rims.
    ring = turned(back, (30, back[1]), (30, front[1]), front, (27, (back[1] + front[1]) / 2))
    assert mouth_radius(mesh_of(ring)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("opening", [0, 0.5, 10])
def test_a_plain_ring_strains_by_half_its_wall_times_the_change_of_curvature(opening):
    ring = turned((49, 0), (51, 0), (51, 10), (49, 10))
    assert strain(ring, opening) == pytest.approx(1 / 50 - 1 / (50 + opening))


def test_a_triangular_section_strains_most_at_its_tip():
    # The neutral axis lies a third of the way from the base to the tip.
    ring = turned((49, 0), (52, 0), (49, 10))
    assert strain(ring, 2) == pytest.approx(2 * (1 / 50 - 1 / 52), rel=0.005)


def test_a_weak_stretch_takes_more_than_its_share():
    ring = turned((49, 0), (51, 0), (51, 10), (49, 10))
    notched = ring.cut(cq.Solid.makeBox(60, 60, 10, (0, 0, 5)))
    # Half of the stretch has half the stiffness. It bends twice as much as the rest, which is 4/3 of the mean.
    assert strain(notched, 2, (0, pi)) == pytest.approx(4 / 3 * (1 / 50 - 1 / 52), rel=1e-6)
