from math import pi

import cadquery as cq
import numpy as np
import pytest
import trimesh

import geomgen
from tests.support.files import assembly, ball, block, box_mesh, rod, ruled, rules_file, step
from tests.support.specs import statuses

ZERO = (0, 0, 0)
CROSS_BORE = rod(8, 200).rotate(ZERO, (1, 0, 0), 90).translate((21, 0, -4.1))


def within_bound(check, expected, at_most=0.0201):
    return abs(check.measured - expected) <= check.error_bound <= at_most


@pytest.mark.parametrize(
    ("limits", "failing"),
    [({"least": 0.25}, set()), ({"least": 0.31}, {"rule"}), ({"least": 0.1, "greatest": "290 µm"}, {"rule_greatest"})],
)
def test_a_gap_is_found_within_its_bound(tmp_path, limits, failing):
    way = np.array([2, 3, 6]) / 7
    checks = ruled(tmp_path, {"a": ball(5), "b": (ball(3), {"position": list(8.3 * way)})}, "clearance", **limits)
    assert statuses(checks, "fail") == failing
    *_, check = checks
    assert within_bound(check, 0.3)
    assert check.location == pytest.approx(5.15 * way, abs=0.3)


def test_a_gap_between_planes_that_equals_its_limit_meets_it(tmp_path):
    parts = {"a": block(10, 10, 10), "b": box_mesh(10, 10, 10, (10.1, 0, 0))}
    assert ruled(tmp_path, parts, "clearance", least=0.1, greatest=0.1).passed
    assert not ruled(tmp_path, parts, "clearance", least=0.1001).passed


@pytest.mark.parametrize("cube", [block(10, 10, 10), box_mesh(10, 10, 10)], ids=["step", "stl"])
def test_touching_faces_give_the_same_verdict_however_they_stand(tmp_path, cube):
    random = np.random.default_rng(0)
    for gap, failing in [(0, set())] * 8 + [(0.001, {"rule_contact"}), (-0.001, {"rule_no_overlap"})]:
        angles, start = random.uniform(-180, 180, 3), random.uniform(-500, 500, 3)
        turn = trimesh.transformations.euler_matrix(*np.radians(angles))[:3, :3]
        places = {"a": start, "b": start + turn @ (10 + gap, *random.choice([0, 3.3], 2))}
        parts = {name: (cube, {"rotation": list(angles), "position": list(at)}) for name, at in places.items()}
        assert statuses(ruled(tmp_path, parts, "touch"), "fail") == failing
        assert ruled(tmp_path, parts, "no-overlap").passed == (gap >= 0)


def test_an_overlap_is_reported_with_its_depth_and_volume(tmp_path):
    check = ruled(tmp_path, {"a": block(10, 10, 10), "b": block(10, 4, 5, (9.5, 0, 0))}, "no-overlap")["rule"]
    assert (check.status, check.measured) == ("fail", pytest.approx(-0.5))
    assert "a and b share 10 mm³" in check.message


@pytest.mark.parametrize("kind", ["no-overlap", "clearance"])
def test_a_part_buried_in_a_ring_is_caught_and_one_in_its_hole_is_clear(tmp_path, kind):
    ring, keys = rod(100, 30).cut(rod(40, 30)), {"least": 1} if kind == "clearance" else {}
    check = ruled(tmp_path, {"ring": ring, "cube": box_mesh(2, 2, 2, (35, 0, 0))}, kind, **keys)["rule"]
    assert (check.status, check.measured < -10) == ("fail", True)
    assert within_bound(ruled(tmp_path, {"ring": ring, "cube": box_mesh(2, 2, 2)}, kind, **keys)["rule"], 20 - 2**0.5)


@pytest.mark.parametrize(("kind", "keys"), [("no-overlap", {}), ("clearance", {"least": 0.1})])
def test_a_collision_between_two_coarse_samples_is_caught(tmp_path, kind, keys):
    parts = {"arm": (block(50, 1, 1, (25, 0, 0)), {"spin": 1}), "post": rod(1, 9, (45 * 0.6, 45 * 0.8, 0))}
    check = ruled(tmp_path, parts, kind, {"start": -20, "end": 340, "steps": 4}, **keys)["rule"]
    assert (check.status, check.position) == ("fail", pytest.approx(53.13, abs=1.3))


def test_a_spin_of_whole_turns_a_step_is_not_taken_for_rest(tmp_path):
    parts = {"arm": (block(50, 1, 1, (25, 0, 0)), {"spin": 8 * 360}), "post": block(1, 1, 9, (0, 45, 0))}
    assert not ruled(tmp_path, parts, "no-overlap", {"end": 1, "steps": 1}).passed


def test_coupled_turns_strokes_and_carriers(tmp_path):
    paddle = block(20, 2, 2)
    for spin, passes in ((-1, True), (0.5, False)):  # crossed paddles, 15 apart, that pass each other only in step
        parts = {
            "a": (paddle, {"spin": 1}),
            "b": (paddle, {"spin": spin, "position": [15, 0, 0], "rotation": [0, 0, 90]}),
        }
        assert ruled(tmp_path, parts, "no-overlap", {"end": 360}).passed == passes
    parts = {"ram": (block(2, 2, 2), {"stroke": "0.5 mm", "axis": [1, 0, 0]}), "stop": block(2, 2, 2, (13, 0, 0))}
    checks = ruled(tmp_path, parts, "clearance", {"end": 20}, least=0.5, greatest=10)
    assert [(c.measured, c.position, c.status) for c in list(checks)[-2:]] == [(1, 20, "pass"), (11, 0, "fail")]
    parts["stop"] = (parts["stop"], {"carrier": "ram"})
    assert ruled(tmp_path, parts, "clearance", {"end": 20}, least=10.9, greatest=11.1).passed


def test_a_shaft_that_turns_in_its_bore_is_decided_and_an_eccentric_one_caught(tmp_path):
    bush = rod(60, 10).cut(rod(40.2, 10))
    check = ruled(tmp_path, {"bush": bush, "shaft": (rod(40, 20), {"spin": 1})}, "clearance", {"end": 360}, least=0.05)
    assert check.passed
    assert within_bound(check["rule"], 0.1)
    parts = {"bush": (bush, {"position": [0, 0.06, 0]}), "shaft": (rod(40, 20, (0.06, 0, 0)), {"spin": 1})}
    check = ruled(tmp_path, parts, "no-overlap", {"end": 360, "steps": 3})["rule"]
    assert (check.status, check.position) == ("fail", pytest.approx(270, abs=15))


def test_parts_that_slide_in_contact_are_reported_as_undecided_between_positions(tmp_path):
    parts = {"bed": block(100, 10, 10), "slide": (block(5, 5, 5, (0, 0, 7.5)), {"stroke": 1, "axis": [1, 0, 0]})}
    check = ruled(tmp_path, parts, "no-overlap", {"end": 40})["rule"]
    assert (check.status, "Undecided" in check.message) == ("warn", True)
    assert statuses(ruled(tmp_path, parts, "touch", {"end": 40}), "warn") == {"rule_no_overlap"}
    assert statuses(ruled(tmp_path, parts, "touch", {"end": 60}), "fail") == {"rule_contact"}
    parts["bed"] = block(9000, 10, 10).fuse(block(0.2, 2, 4, (1237.3, 0, 6)))
    parts["slide"] = (block(0.5, 5, 5, (0, 0, 7.5)), parts["slide"][1])
    check = ruled(tmp_path, parts, "no-overlap", {"end": 4000})["rule"]
    assert (check.status, check.position) == ("fail", pytest.approx(1237.3, abs=0.35))


@pytest.mark.parametrize(
    ("kind", "keys"), [("clearance", {"least": 1}), ("no-overlap", {}), ("touch", {}), ("inside", {})]
)
def test_an_open_mesh_is_reported_as_open_and_not_as_clear(tmp_path, kind, keys):
    cube = box_mesh(2, 2, 2, (50, 0, 0))
    checks = ruled(tmp_path, {"a": block(2, 2, 2), "lid": trimesh.Trimesh(cube.vertices, cube.faces[2:])}, kind, **keys)
    assert statuses(checks, "fail") == {"lid_watertight", "rule"}
    assert "lid: it is not watertight: it is open" in checks["rule"].message


@pytest.mark.parametrize(
    ("at", "least", "depth", "status"),
    [(0, 2, 3, "pass"), (2, 2, 1, "fail"), (3, 0, 0, "pass"), (3.5, 0, -0.5, "fail"), (40, 0, None, "fail")],
)
def test_lying_inside(tmp_path, at, least, depth, status):
    check = ruled(tmp_path, {"in": rod(4, 4, (at, 0, 0)), "out": block(10, 10, 10)}, "inside", least=least)["rule"]
    assert check.status == status
    assert depth is None or within_bound(check, depth)


def test_a_part_in_the_hosts_hole_does_not_lie_inside_it(tmp_path):
    assert not ruled(tmp_path, {"in": block(2, 2, 2), "out": rod(50, 9).cut(rod(20, 9))}, "inside").passed


@pytest.mark.parametrize(
    ("shape", "wall"),
    [
        (rod(20, 30).cut(rod(16, 30, (0.7, 0.4, 0))), 2 - np.hypot(0.7, 0.4)),
        (block(100, 100, 10).cut(rod(2, 10, (31, 17, 0.8))), 0.8),
        (block(60, 60, 20).cut(block(10, 10, 20, (-5.3, -5.4, 0))).cut(block(10, 10, 20, (5.3, 5.4, 0))), 1),
        (cq.Workplane().box(30, 20, 8).edges().chamfer(1).val(), 8),
        (ball(6), 12),
        (block(100, 90, 40).cut(rod(8, 200).rotate(ZERO, (0, 1, 0), 90).translate((0, 13, 4.1)), CROSS_BORE), 0.2),
        (
            block(60, 60, 20).cut(cq.Solid.makeCone(0, 30, 30, cq.Vector(7, 3, -9.8)).intersect(rod(9, 30, (7, 3, 0)))),
            0.2,
        ),
        (block(30, 30, 30).cut(block(20, 20, 20, (10.05,) * 3), block(20, 20, 20, (-10.05,) * 3)), 0.03**0.5),
    ],
    ids=[
        "eccentric tube",
        "floor of a small hole",
        "between corners",
        "chamfered",
        "ball",
        "bores",
        "drill",
        "corners",
    ],
)
def test_the_least_wall(tmp_path, shape, wall):
    check = ruled(tmp_path, {"a": shape}, "wall", least=wall + 0.1)["rule"]
    assert check.status == "fail"
    assert within_bound(check, wall, 0.0401), check
    assert ruled(tmp_path, {"a": shape}, "wall", least=wall - 0.1).passed


def test_fitting_a_box(tmp_path):
    part = {"a": rod(20, 50)}
    assert ruled(tmp_path, part, "fits", box=[20, 20, 50]).passed
    assert ruled(tmp_path, part, "fits", box=[50, 20, 20])["rule"].measured == pytest.approx(30)
    assert ruled(tmp_path, part, "fits", box=[50, 20, 20], any_way=True).passed
    assert not ruled(tmp_path, part, "fits", box=[50, 19.99, 20], any_way=True).passed
    assert ruled(tmp_path, {"a": (rod(20, 50), {"rotation": [0, 90, 0]})}, "fits", box=["2 in", 20, 20]).passed


def test_mass_and_volume(tmp_path):
    checks = ruled(tmp_path, {"a": (rod(20, 50), {"density": "2.7 g/cm3"})}, "mass", least="40 g", greatest=0.042)
    assert statuses(checks, "fail") == {"rule_greatest"}
    assert checks["rule_least"].measured == pytest.approx(5000 * pi * 2.7e-6)
    inch = {"a": (box_mesh(1, 1, 1), {"unit": "in"})}
    assert ruled(tmp_path, inch, "volume", least="1 in³", greatest="16.4 cm3").passed
    assert not ruled(tmp_path, inch, "volume", least=16400).passed


def test_members_of_an_assembly_stand_as_assembled_or_in_their_own_frame(tmp_path):
    cube, inner = block(2, 2, 2), cq.Assembly(name="unit")
    inner.add(cube, name="left", loc=cq.Location(10, 0, 0)).add(cube, name="right", loc=cq.Location(20, 0, 0))
    assembly(tmp_path / "all.step", [("base", block(2, 2, 2), None), ("unit", inner, cq.Location(1, 0, 0))])
    base = ("all.step", {"member": "base"})
    for keys, gap in [
        ({"member": "right"}, 19),
        ({"member": "unit/left"}, 9),
        ({"member": "unit"}, 9),
        ({"member": "unit", "own_frame": True}, 8),
        ({"member": "right", "own_frame": True, "position": [5, 0, 0]}, 3),
    ]:
        checks = ruled(tmp_path, {"base": base, "other": ("all.step", keys)}, "clearance", least=1)
        assert checks["rule"].measured == pytest.approx(gap)
    assert ruled(tmp_path, {"a": ("all.step", {"member": "unit", "own_frame": True})}, "volume", least=16).passed
    assert "3 parts" in ruled(tmp_path, {"all": "all.step"}, "no-overlap")["rule"].message
    assert ruled(tmp_path, {"all": "all.step"}, "fits", box=[23, 2, 2]).passed


def test_parts_of_a_spec_move_as_designed(tmp_path, small_spec):
    design = geomgen.load(small_spec)
    gears = {name: (small_spec.name, {"member": name}) for name in ("pinion", "wheel")}
    rules = [{"kind": "clearance", "name": "mesh", "parts": [*gears], "greatest": 0.5}]
    rules.append({"kind": "mass", "parts": "wheel", "greatest": 1e-4})
    checks = geomgen.check(rules_file(tmp_path, gears, rules, motion={"end": 30, "steps": 3})).checks
    assert within_bound(checks["mesh"], 0, 2 * design.mesh_tolerance)
    assert checks["wheel_mass"].measured == pytest.approx(design.build().parts["wheel"].mass)
    gears["wheel"][1]["spin"] = 0.01
    assert not ruled(tmp_path, gears, "no-overlap", {"end": 10, "steps": 2}).passed


def test_all_faults_of_a_rules_file_are_reported_together_with_their_lines(tmp_path):
    (tmp_path / "r.toml").write_text(
        '[[parts]]\nname = "shaft"\nfile = "a.step"\nspin = 1\n'
        '[[rules]]\nkind = "clearance"\nparts = ["shaft", "shafts"]\nleast = "1 kg"\n'
        '[[rules]]\nkind = "wall"\nparts = "shaft"\nbox = [1, 2, 3]\n'
    )
    with pytest.raises(geomgen.SpecError) as caught:
        geomgen.check(tmp_path / "r.toml")
    assert [(problem.key, problem.line) for problem in caught.value.problems] == [
        ("parts[1].spin", 4),
        ("rules[1].parts", 7),
        ("rules[1].least", 8),
        ("rules[2].box", 12),
        ("rules[2]", 10),
    ]


def test_faults_that_only_the_files_show(tmp_path):
    step(tmp_path / "a.step", rod(2, 2))
    (tmp_path / "empty.stl").touch()
    parts = {"a": ("a.step", {"member": "b"}), "b": "empty.stl", "c": "gone.step"}
    with pytest.raises(geomgen.SpecError, match=r"(?s)no such member.*empty.stl: the file is empty.*gone.step: .*read"):
        ruled(tmp_path, parts, "no-overlap")
    with pytest.raises(geomgen.SpecError, match="needs a density"):
        ruled(tmp_path, {"a": "a.step"}, "mass", least=1)
    with pytest.raises(geomgen.SpecError, match="two parts or more"):
        ruled(tmp_path, {"a": "a.step"}, "no-overlap")
