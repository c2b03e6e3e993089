"""Whole builds, and the checks that fail when a part is out of place or wrongly made."""

import json
from dataclasses import replace
from math import pi

import ezdxf
import pytest

import geomgen
from geomgen import PrecessionDrive
from geomgen.families.precession_drive.measured import balls_on_tracks, contact_angles
from geomgen.kernel.transforms import rotation_x, rotation_z, translation
from geomgen.model.plan import Built
from tests.support.cad import text_faults
from tests.support.precession import SMALL, stage
from tests.support.specs import statuses, with_instance_moved

TWO = SMALL | {"base_diameter": 50, "nutation_angle": 4, "stages": [stage(6, 4), stage(7, 5)]}


def clearances(model, *words):
    """The clearance checks whose names hold all the words."""
    rules = [rule for rule in model._plan.clearances if all(word in rule.name for word in words)]
    return list(
        geomgen.Model(model.design, replace(model._plan, clearances=rules))._clearance_checks(lambda stage: None)
    )


def test_a_whole_build_of_two_stages(tmp_path):
    model = PrecessionDrive(**TWO, name="two", split_ring=True, ring_bolts=True, load={"torque": 0.5}).build()
    folder = model.export(tmp_path, "step,dxf,nc,plot").folder
    report = json.loads((folder / "report.json").read_text())
    assert [check["name"] for check in report["checks"] if check["status"] != "pass"] == []
    rings = ["ring-1", "ring-1-gate", "ring-2", "ring-2-gate"]
    assert list(report["parts"]) == ["rotor", *rings, "cage-1", "cage-2", "ball", "shaft"]
    assert len(model.placements()) == 8 + 5 + 6
    assert len(list(folder.glob("*.apt"))) == 8
    assert (folder / "tolerance-study.plot.png").read_bytes().startswith(b"\x89PNG")
    checks = model.check()
    assert checks["rotor_contact_angle"].measured == pytest.approx(25, abs=0.05)
    assert checks["cage-2_rotor_clearance"].measured == pytest.approx(0.16, abs=0.06)
    for name, sizes in (("rotor", {25, 4.2}), ("cage-2", {60}), ("shaft", {4}), ("assembly", {4})):
        sheet = ezdxf.readfile(folder / f"{name}.dxf")
        shown = {
            t.plain_text().strip("(R°)")
            for d in sheet.modelspace().query("DIMENSION")
            for t in d.virtual_entities()
            if t.dxftype() in ("TEXT", "MTEXT")
        }
        assert {f"{size:g}" for size in sizes} <= shown
        assert text_faults(sheet) == []


@pytest.mark.parametrize("held", ["ring", "rotor"])
def test_balls_run_in_both_grooves_but_not_with_the_ring_a_quarter_period_out_of_phase(held):
    drive = PrecessionDrive(**SMALL, held=held)
    checks = clearances(drive.build(), "balls")
    assert [check.status for check in checks] == ["pass"] * 6
    assert checks[0].measured == pytest.approx(drive.results.rotor_bottom_play, abs=0.03)
    checks = clearances(with_instance_moved(drive, "ring-1", rotation_z(2 * pi / 4 / 4)), "balls")
    assert statuses(checks, "fail") == {"balls-1_ring-1_no_overlap"}
    assert min(check.measured for check in checks) < -1


def test_a_ball_that_has_left_its_place_is_found():
    model = with_instance_moved(PrecessionDrive(**SMALL), "ball-1-3", translation(z=40))
    assert statuses(clearances(model, "balls"), "fail") == {
        f"balls-1_{host}_seated" for host in ("rotor", "ring-1", "cage-1")
    }
    model = with_instance_moved(PrecessionDrive(**SMALL), "ball-1-3", rotation_z(0.02))
    assert "balls-1_cage-1_no_overlap" in statuses(clearances(model, "balls", "cage"), "fail")


@pytest.mark.parametrize(
    ("name", "matrix", "failing"),
    [
        ("cage-1", translation(x=0.3), "cage-1_rotor_clearance"),
        ("cage-1", translation(x=0.3), "cage-1_ring-1_clearance"),
        ("ring-1", translation(x=2), "rotor_ring-1_clearance"),
        ("shaft", translation(x=6), "rotor_shaft_clearance"),
        ("ring-2", translation(z=4), "ring-1_ring-2_clearance"),
        ("cage-2", rotation_x(0.3), "cage-1_cage-2_clearance"),
    ],
)
def test_each_clearance_fails_for_a_part_out_of_place(name, matrix, failing):
    model = with_instance_moved(PrecessionDrive(**TWO | {"mesh_tolerance": 0.05}), name, matrix)
    (check,) = clearances(model, failing)
    assert check.status == "fail"
    assert check.measured < 0


def test_an_output_that_turns_by_another_ratio_takes_the_balls_off_its_track():
    for keys in (SMALL, SMALL | {"held": "rotor"}, TWO):
        drive = PrecessionDrive(**keys)._solution.drive
        wrong = replace(drive, motion=replace(drive.motion, ratio=1.01 * drive.motion.ratio))
        assert [check.status for d in (drive, wrong) for check in balls_on_tracks(d, 0.001)] == ["pass", "fail"]


def test_a_groove_cut_for_another_contact_angle_is_found():
    drive = PrecessionDrive(**SMALL)
    parts = {"rotor": drive.replace(contact_angle=25.7).build().parts["rotor"], "ring-1": drive.build().parts["ring-1"]}
    checks = contact_angles(drive._solution.drive, {n: Built(p._shape, None, None) for n, p in parts.items()})
    assert [(c.status, c.measured) for c in checks] == [
        ("fail", pytest.approx(25.7, abs=0.05)),
        ("pass", pytest.approx(25, abs=0.05)),
    ]


def test_a_build_fails_if_its_slit_cage_must_spring_open_too_far():
    drive = PrecessionDrive(**SMALL, split_cage=True, cage_width=20, cage_yield_strength=900, rotor_bore=0)
    assert statuses(drive.build().check(), "fail") == {"cage-1_assembly"}
