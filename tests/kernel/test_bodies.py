"""Solids, meshes and measurements of bodies whose volume has a closed form."""

from collections import Counter
from math import asin, pi

import cadquery as cq
import numpy as np
import pytest
import trimesh

from geomgen import BuildError, SpecError
from geomgen.kernel.body import Body, Flat, Patch, Sector
from geomgen.kernel.curves import arc, line, polygon
from geomgen.kernel.exact import ExactSurface
from geomgen.kernel.meshing import meshed
from geomgen.kernel.occt import measure
from geomgen.kernel.shapes import end_caps, prism, screwed, turned
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import around_z
from tests.support.step import made


def lobe(turns):
    """`turns` waves of r = 20 + 2 cos 12θ, whose whole outline encloses π (20² + 2²/2)."""

    def point(t):
        angle = turns * t * pi / 6
        return (20 + 2 * np.cos(12 * angle))[..., None] * np.stack([np.cos(angle), np.sin(angle)], axis=-1)

    return point


def twisted():
    bore = Sector([screwed(arc(5, 0, -2 * pi), 30)])
    return Body([Sector([screwed(lobe(1), 30, twist=0.03)], around_z(12)), bore], end_caps(30))


def mirrored():
    half = screwed(lobe(0.5), 30)
    return Body([Sector([half, half.mirrored(np.diag([1.0, -1, 1, 1]))], around_z(12))], end_caps(30))


def wavy_meridian(t):
    return np.stack([5 + np.sin(4 * pi * t), 20 * t], axis=-1)


def pyramid():
    side = Flat([polygon([(1, -1, 0), (1, 1, 0), (0, 0, 3)])])
    return Body([Sector([side], around_z(4))], end_caps(3)[:1])


BODIES = {
    "plate": (
        lambda: prism([polygon([(0, 0), (3, 0), (3, 4), (0, 4)]), [arc(1, 0, -2 * pi, (1.5, 2))]], 5),
        5 * (12 - pi),
        {"PLANE": 6, "CYLINDER": 1},
    ),
    "ball": (lambda: turned([arc(5, -pi / 2, pi / 2)]), 4 / 3 * pi * 125, {"SPHERE": 1}),
    "ring": (lambda: turned([arc(2, 0, 2 * pi, (10, 0))]), 2 * pi**2 * 10 * 4, {"TORUS": 1}),
    "cone": (lambda: turned(polygon([(0, 0), (5, 0), (0, 9)])), pi * 25 * 3, {"CONE": 1, "PLANE": 1}),
    "bush": (
        lambda: turned(polygon([(2, 0), (6, 0), (6, 3), (4, 3)])),
        pi * (36 * 3 - (4 + 8 + 16)),
        {"CONE": 1, "CYLINDER": 1, "PLANE": 2},
    ),
    "vase": (
        lambda: turned([line((0, 0), (5, 0)), wavy_meridian, line((5, 20), (0, 20))]),
        20 * pi * 25.5,
        {"REVOLUTION": 1, "PLANE": 2},
    ),
    "barrel": (
        lambda: turned([line((0, -3), (3, -3)), arc(5, -asin(0.6), asin(0.6), (-1, 0)), line((3, 3), (0, 3))]),
        pi * (138 - 24 - 50 * asin(0.6)),
        {"REVOLUTION": 1, "PLANE": 2},
    ),
    "pyramid": (pyramid, 4, {"PLANE": 5}),
    "twisted": (twisted, 30 * pi * (402 - 25), {"BSPLINE": 12, "CYLINDER": 1, "PLANE": 2}),
    "mirrored": (mirrored, 30 * pi * 402, {"BSPLINE": 24, "PLANE": 2}),
}


@pytest.mark.parametrize("name", BODIES)
def test_solid_mesh_and_exact_surface_agree_with_the_closed_form(name):
    make, volume, kinds = BODIES[name]
    topology = Topology(make())
    exact = ExactSurface(topology, 1e-4)
    area = exact.area_and_volume[0]
    assert exact.area_and_volume[1] == pytest.approx(volume, rel=1e-8)

    for shape in made(topology):
        assert measure.fault(shape) is None
        assert measure.volume(shape) == pytest.approx(volume, abs=area * 1e-5)
        assert Counter(face.geomType() for face in cq.Shape.cast(shape).Faces()) == kinds
        assert exact.distance(measure.surface_points(shape)).max() < 1e-4

    mesh = trimesh.Trimesh(*meshed(topology, 0.01))
    assert mesh.is_volume
    assert mesh.area_faces.min() > 0
    assert mesh.volume == pytest.approx(volume, abs=area * 0.01)


def off_lobes(points, twist=0.03):
    """First-order distance from the twisted body's outer wall."""
    radius, angle = np.hypot(*points[:, :2].T), np.arctan2(points[:, 1], points[:, 0]) - twist * points[:, 2]
    slope = 24 * np.sin(12 * angle)
    wall = (radius > 10) & (points[:, 2] > 1e-6) & (points[:, 2] < 30 - 1e-6)
    return ((radius - 20 - 2 * np.cos(12 * angle)) / np.sqrt(1 + (slope / radius) ** 2 + (slope * twist) ** 2))[wall]


@pytest.mark.parametrize("tolerance", [0.05, 0.01, 0.002])
def test_a_mesh_meets_its_tolerance_without_wasting_triangles(tolerance):
    mesh = trimesh.Trimesh(*meshed(Topology(twisted()), tolerance))
    error = np.abs(off_lobes(trimesh.sample.sample_surface(mesh, 200_000, seed=0)[0])).max()
    assert 0.5 * tolerance < error <= tolerance


@pytest.mark.parametrize("tolerance", [0.1, 0.001, 0.00001])
def test_a_solid_meets_its_tolerance(tolerance):
    shape = made(Topology(twisted()), tolerance)[1]
    assert measure.fault(shape) is None
    assert np.abs(off_lobes(measure.surface_points(shape))).max() <= tolerance


def test_a_ring_narrower_than_the_tolerance_is_meshed_without_crossing_its_hole():
    ring = prism([[arc(15, 0, 2 * pi)], [arc(14.95, 0.1, 0.1 - 2 * pi)]], 1)
    mesh = trimesh.Trimesh(*meshed(Topology(ring), 0.2))
    top = (mesh.triangles[..., 2] == 1).all(axis=1)
    assert mesh.is_volume and mesh.face_normals[top, 2].min() > 0.99


def test_distances_from_a_bush():
    exact = ExactSurface(Topology(turned(polygon([(2, 0), (6, 0), (6, 3), (2, 3)]))), 1e-5)
    points = np.array([(0, 0, 1.5), (0, 7, 1), (3, 3, 3.25), (9, 0, 7), (0, 0, -1.5), (0, -5.9, 1.5)])
    assert exact.distance(points) == pytest.approx([2, 1, 0.25, 5, 2.5, 0.1], abs=2e-5)


def test_faces_that_leave_a_hole_are_refused():
    with pytest.raises(BuildError, match="open edge"):
        Topology(Body(twisted().sectors, end_caps(30)[:1]))
    with pytest.raises(BuildError, match="do not close into loops"):
        Topology(Body([Sector([screwed(lobe(1), 30)], around_z(12)[:11])], end_caps(30)))


def test_a_face_that_is_inside_out_is_refused():
    walls = [screwed(curve, 1) for curve in [*polygon([(0, 0), (1, 0), (0, 1)])[:2], line((0, 0), (0, 1))]]
    with pytest.raises(BuildError, match="do not meet properly"):
        Topology(Body([Sector(walls)], end_caps(1)))


def test_a_face_with_points_that_are_not_finite_is_refused():
    with pytest.raises(BuildError, match="not finite"):
        Topology(Body([Sector([Patch(lambda u, v: np.stack([u, v, u * np.nan], axis=-1))])]))


def test_too_many_triangles_are_refused_before_they_are_made():
    with pytest.raises(SpecError, match=r"mesh_tolerance: .* triangles"):
        meshed(Topology(turned([arc(2000, -pi / 2, pi / 2)])), 0.0005)
