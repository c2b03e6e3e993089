from functools import cache
from math import pi, radians

import numpy as np
import pytest
import trimesh

from geomgen import BuildError
from geomgen.kernel.curves import arc, polygon
from geomgen.kernel.meshing import meshed
from geomgen.kernel.shapes import turned
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import rotation_x, rotation_z, translation
from geomgen.verify.checks import compare
from geomgen.verify.clearance import Mover, apart, touching
from geomgen.verify.gap import IndexedMesh, signed_gap

HOME = np.eye(4)


@cache
def box(*extents):
    return IndexedMesh(trimesh.creation.box(extents), 1e-6)


@cache
def ball(finer=1):
    mesh = trimesh.Trimesh(*meshed(Topology(turned([arc(2, -pi / 2, pi / 2)])), 0.04 / finer))
    return IndexedMesh(mesh, 0.04 / finer)


def teardown_module():
    box.cache_clear()
    ball.cache_clear()
    socket.cache_clear()


def still(mesh, pose=HOME):
    return Mover(mesh, lambda position: pose)


@pytest.mark.parametrize("gap", [3, 0.001, 0, -0.001, -1, -10])
def test_the_gap_between_cubes_is_signed(gap):
    found = signed_gap(box(10, 10, 10), HOME, box(10, 10, 10), translation(10 + gap))
    assert found.value == pytest.approx(gap, abs=1e-6 if gap > -10 else 0.05)
    assert abs(found.location[0] - (5 + gap / 2)) <= abs(gap) / 2 + 1e-6


def test_the_gap_and_its_place_follow_both_poses():
    frame = translation(5, 6, 7) @ rotation_x(0.7)
    found = signed_gap(box(2, 2, 2), frame @ translation(5) @ rotation_z(pi / 4), box(4, 4, 0.001), frame)
    assert found.value == pytest.approx(3 - 2**0.5)
    assert found.location == pytest.approx((frame @ ((7 - 2**0.5) / 2, 0, 0, 1))[:3], abs=0.001)


def test_edges_that_cross_with_no_vertex_inside_overlap():
    first, second = rotation_x(pi / 4), translation(3, 7, 2 * 2**0.5 - 0.1) @ rotation_z(pi / 2) @ rotation_x(pi / 4)
    assert -0.1001 <= signed_gap(box(50, 2, 2), first, box(40, 2, 2), second).value <= -0.07


def test_an_open_mesh_is_not_measured():
    mesh = trimesh.creation.box()
    with pytest.raises(BuildError, match="open"):
        IndexedMesh(trimesh.Trimesh(mesh.vertices, mesh.faces[1:]), 0.01)


@pytest.mark.parametrize(
    ("gap", "expected"), [(0, ["pass", "pass"]), (0.2, ["pass", "fail"]), (-0.2, ["fail", "pass"])]
)
def test_a_ball_rolling_on_a_plate(gap, expected):
    rolling = Mover(ball, lambda angle: translation(0, -2 * radians(angle), 3 + gap) @ rotation_x(radians(angle)))
    checks = touching("roll", rolling, still(lambda finer: box(30, 30, 2)), 90, 6)
    assert [check.status for check in checks] == expected
    assert all(abs(check.measured - gap) <= check.error_bound < 0.041 for check in checks)


def test_the_least_gap_is_found_between_the_steps():
    passing = Mover(ball, lambda x: translation(x - 13.3, 5))
    check = apart("pass", passing, still(ball), 40, 4, least=0.5)
    assert check.status == "pass"
    assert abs(check.measured - 1) <= check.error_bound
    assert check.position == pytest.approx(13.3, abs=0.7)


def test_a_collision_that_only_exists_between_two_steps_is_caught():
    """The sampled gaps are least beside a far post, so closing in on them alone would miss the wall."""
    parts = [trimesh.creation.box((0.2, 9, 9), translation(35)), trimesh.creation.box((1, 1, 1), translation(80, 2))]
    obstacles = IndexedMesh(trimesh.util.concatenate(parts), 1e-6)
    check = apart("wall", Mover(lambda finer: box(1, 1, 1), translation), still(lambda finer: obstacles), 80, 4)
    assert check.status == "fail"
    assert check.position == pytest.approx(35, abs=0.7)


def test_a_gap_within_the_bound_is_refined_until_it_is_decided():
    for gap, status in ((0.03, "pass"), (-0.03, "fail")):
        check = apart("near", still(ball), still(ball, translation(4 + gap)), 0, 1)
        assert check.status == status
        assert abs(check.measured - gap) <= check.error_bound < 0.03


def test_a_gap_that_stays_undecided_does_not_pass():
    check = apart("near", still(ball), still(ball, translation(4.0001)), 0, 1)
    assert check.status == "fail"
    assert "Undecided" in check.message


@pytest.mark.parametrize("comparison", [">=", "<=", "=="])
def test_a_measurement_that_is_not_a_number_fails(comparison):
    assert compare("x", float("nan"), comparison, 1, "mm", "").status == "fail"


@cache
def socket(finer=1):
    """A band around a sphere of radius 2.5."""
    hollow = arc(2.5, 0.5, -0.5)
    top, bottom = hollow(np.array([0.0, 1.0]))
    rest = polygon([bottom, (4, bottom[1]), (4, top[1]), top])[:3]
    mesh = trimesh.Trimesh(*meshed(Topology(turned([hollow, *rest])), 0.04 / finer))
    return IndexedMesh(mesh, 0.04 / finer)


def tumbling(mesh, off_center=0.0, place=HOME):
    return Mover(
        mesh, lambda a: place @ rotation_z(radians(a)) @ rotation_x(radians(3 * a)) @ translation(z=off_center)
    )


@pytest.mark.parametrize("order", [1, -1])
def test_a_ball_in_its_socket_is_proved_clear_from_one_position(order):
    place = translation(7, -3, 2) @ rotation_x(0.4)
    check = apart("joint", *[tumbling(ball, place=place), still(socket, place)][::order], 360, 4, least=0.3)
    assert (check.status, "common centre" in check.message) == ("pass", True)
    assert abs(check.measured - 0.5) <= check.error_bound < 0.16


@pytest.mark.parametrize(("off_center", "least"), [(0, 0.6), (0.3, 0.35), (0.7, 0)])
def test_a_common_centre_hides_no_gap_that_is_too_small(off_center, least):
    check = apart("joint", tumbling(ball, off_center), still(socket), 360, 4, least)
    assert check.status == "fail"


def test_an_eccentric_ball_is_measured_where_it_comes_nearest():
    check = apart("joint", tumbling(ball, 0.3), still(socket), 60, 4)
    assert check.status == "pass"
    assert abs(check.measured - 0.2) <= check.error_bound < 0.16
    assert check.position == pytest.approx(30, abs=15)


def test_a_ball_that_leaves_the_centre_or_is_buried_is_not_taken_as_nested():
    wandering = Mover(ball, lambda angle: translation(np.sin(radians(angle)) ** 2))
    assert apart("joint", wandering, still(socket), 360, 2).status == "fail"
    assert apart("buried", tumbling(ball), still(lambda finer: box(9, 9, 9)), 360, 2).status == "fail"
