"""Designs that cannot exist are refused with a value that works; all others build."""

import subprocess
import sys

import numpy as np
import pytest

from geomgen import PrecessionDrive, catalog
from geomgen.specs.overrides import overridden
from tests.support.precession import REFERENCE, SMALL, random_keys, stage
from tests.support.specs import mended, refusal


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"stages": [stage(12, 9)]}, "stages[1].ring_periods", "use 10 (ratio 6) or 14 (ratio -6)"),
        ({"stages": [stage(12, 10), stage(12, 12)]}, "stages[2].ring_periods", "differ by 2"),
        ({"stages": [stage(12, 10), stage(12, 10)]}, "stages[2].rotor_periods", "same quotient"),
        ({"stages": [stage(32, 30)], "nutation_angle": 1}, "ball_diameter", "needs 31 balls"),
        ({"stages": [stage(20, 22, 35)], "nutation_angle": 9}, "nutation_angle", "loops back on itself"),
        ({"contact_angle": 11.5}, "contact_angle", "11.593°"),
        ({"contact_angle": "auto", "load": {"torque": 5000}}, "contact_angle", "no angle"),
        ({"stages": [stage(22, 20)], "tolerance": 0.00001}, "tolerance", "ridge"),
        ({"stages": None}, "stages", "target_ratio"),
        ({"target_ratio": 0}, "target_ratio", "at least 1"),
        ({"stages": [stage(12, 10), stage(13, 11)], "held": "rotor"}, "held", "ring 1 is held"),
        ({"stages": [stage(12, 10, 3), stage(13, 11)]}, "stages[2].latitude", "run into each other"),
        ({"stages": [stage(12, 10, 9), stage(13, 11)]}, "stages[2].latitude", "rings would overlap"),
        ({"ball_diameter": 40}, "ball_diameter", "no larger"),
        ({"cutter_diameter": 10}, "cutter_diameter", "still larger"),
        ({"cage_gap": 9}, "cage_gap", "0.8"),
        (SMALL | {"cage_gap": 0.4, "cutter_diameter": 10, "contact_angle": 3}, "cage_gap", "close over"),
        ({"cage_clearance": 1}, "cage_clearance", "too little"),
        ({"pocket_clearance": 4}, "pocket_clearance", "at most 2.5"),
        ({"cage_width": 10}, "cage_width", "break through"),
        ({"rotor_width": 12}, "rotor_width", "break through"),
        ({"rotor_width": 99}, "rotor_width", "pole"),
        ({"ring_width": 12}, "ring_width", "break through"),
        ({"rotor_bore": 90}, "rotor_bore", "meets a groove"),
        ({"ring_outer_diameter": 110}, "ring_outer_diameter", "no wall"),
        ({"ring_bolts": {"circle_diameter": 111}}, "ring_bolts", "between the diameters"),
        ({"rotor_bolts": {"count": 300}}, "rotor_bolts", "run into each other"),
        ({"ring_bolts": {"count": 40, "diameter": 3}, "split_ring": True}, "ring_bolts", "on a joint"),
        ({"ring_bolts": {"count": 1}, "split_ring": True}, "ring_bolts", "no hole"),
        ({"journal_diameter": 60}, "journal_diameter", "under the rotor's bore"),
        ({"shaft_diameter": 31}, "shaft_diameter", "within the journal"),
        ({"shaft_length": 19}, "shaft_length", "beyond its journal"),
        ({"milling": {"shank_diameter": 12}}, "milling.shank_diameter", "at most 10.2"),
    ],
)
def test_a_design_that_cannot_exist_is_refused_with_a_value_that_works(changes, key, cause):
    keys = REFERENCE | changes
    problem = refusal(PrecessionDrive, keys)
    assert problem.key == key
    assert cause in problem.reason
    assert PrecessionDrive(**overridden(PrecessionDrive, keys, problem.fix)).results.ratio


def test_the_message_counts_stages_from_one():
    problem = refusal(PrecessionDrive, REFERENCE | {"stages": [stage(12, 9)]})
    assert str(problem).startswith("stages[1].ring_periods = 9: a rigid cage")
    assert str(problem).endswith("It would work with stages[1].ring_periods = 10.")


@pytest.mark.parametrize("seed", range(16))
def test_any_keys_lead_to_a_design_by_following_the_refusals(seed):
    drive = mended(PrecessionDrive, random_keys(np.random.default_rng(seed), wild=True))
    assert all(check["measured"] is None or np.isfinite(check["measured"]) for check in drive.report()["checks"])
    assert drive.results.contact_angle > drive.results.edge_contact_angle


@pytest.mark.parametrize("seed", [301, 304, 319, 320])
@pytest.mark.sweep
def test_random_designs_build_valid_solids(seed):
    drive = mended(PrecessionDrive, random_keys(np.random.default_rng(seed)))
    for part in drive.replace(mesh_tolerance=drive.ball_diameter / 100).build().parts.values():
        assert [check.status for check in part._measured.checks] == ["pass"] * 3
        assert part.mesh.is_watertight


def test_calc_loads_no_slow_library():
    code = (
        "import sys, geomgen; geomgen.load(sys.argv[1]).report();"
        "assert not {'OCP', 'cadquery', 'trimesh', 'ezdxf', 'matplotlib'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, catalog.templates()["precession-two-stage"]]).returncode == 0
