"""The sheets are held against the solids, and a slit cage against the rotor that it must pass."""

import re
from math import sqrt

import pytest

from geomgen import PrecessionDrive
from geomgen.families.precession_drive.measured import slit_cages
from geomgen.model.plan import Built
from geomgen.verify.statements import read_sheet
from tests.support.features import (
    assert_body_faults_are_found,
    assert_sheet_faults_are_found,
    dxf_of,
    stated,
    verdict,
    with_solid_of,
)
from tests.support.precession import SMALL, stage

KEYS = SMALL | {
    "cage_gap": 1.6,
    "split_ring": True,
    "rotor_width": 15,
    "rotor_bore": 14,
    "rotor_bolts": {"count": 3, "diameter": 3, "circle_diameter": 23},
    "ring_outer_diameter": 72,
    "ring_bolts": {"count": 4, "diameter": 3, "circle_diameter": 60},
    "cage_width": 12,
    "journal_diameter": 10,
    "shaft_diameter": 6,
    "shaft_length": 40,
}
SPHERE = sqrt(40**2 + 8**2 - 1.6**2) - 1.6  # the rotor's, by the paper's formula

TRACK = {"sphere": {"cage_gap": 1.62}, "track-1": {"contact_angle": 27}}
PIECE = TRACK | {
    "outside": {"ring_outer_diameter": 72.02},
    "joints": {"stages": [stage(6, 8)], "nutation_angle": 3, "ring_bolts": False},
    "holes": {"ring_bolts.circle_diameter": 60.1},
}
CHANGES = {
    "rotor": TRACK | {"bore": {"rotor_bore": 14.02}, "holes": {"rotor_bolts": False}},
    "ring-1": PIECE,
    "ring-1-back": PIECE,
    "ring-1-gate": PIECE,
    "cage-1": {
        "outside": {"cage_width": 12.1},
        "inside": {"cage_clearance": 0.17},
        "holes": {"pocket_clearance": 0.18},
        "slit": {"split_cage": False},
    },
    "ball": {"ball": {"ball_diameter": 8.01}},
    "shaft": {
        "front-end": {"shaft_length": 40.1},
        "back-end": {"shaft_diameter": 5.99},
        "journal": {"nutation_angle": 6.1},
    },
}


@pytest.fixture(scope="module")
def model():
    return PrecessionDrive(**KEYS).build()


def test_the_sheets_state_the_sizes_of_the_spec(model):
    assert list(model.parts) == list(CHANGES)
    rotor, gate, cage, shaft = (stated(model, name) for name in ("rotor", "ring-1-gate", "cage-1", "shaft"))
    assert rotor["sphere.diameter"] == f"SØ{SPHERE:.3f} h7 0 -0.025"
    assert rotor["track-1.radius"].startswith("R4.2 ")
    assert (rotor["bore.diameter"], rotor["holes.diameter"]) == ("Ø14 H7 +0.018 0", "3× Ø3")
    # The gate is half a period of the ring's four, with a hole in its middle.
    assert (gate["joints.angle"], gate["holes.from_joint"], gate["holes.circle"]) == ("45°", "22.5°", "Ø60")
    assert cage["holes.diameter"].startswith("5× Ø8.16 H9")
    assert (cage["holes.spacing"], cage["slit.width"]) == ("72°", "0.2")
    assert [shaft[f"journal.{name}"] for name in ("inclination", "length", "middle")] == ["6°", "15", "20"]


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name):
    assert_body_faults_are_found(model, name, CHANGES[name])


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)


def test_a_rotors_second_track_has_sizes_of_its_own():
    keys = {"base_diameter": 50, "nutation_angle": 4, "stages": [stage(6, 4, 17), stage(7, 5, -17)], "rotor_bore": 0}
    model = PrecessionDrive(**SMALL | keys).build()
    moved = model.design.replace(**{"stages[2].latitude": -17.1}).build()
    faulty = with_solid_of(model.parts["rotor"], moved.parts["rotor"])
    sheet = read_sheet(dxf_of(model, "rotor"))
    assert [verdict(faulty, sheet, f"track-{number}").status for number in (1, 2)] == ["pass", "fail"]


def springing(model, cage, **changes):
    """`cage-1_assembly` for the model's rotor and keys, with the solid of a cage."""
    design = model.design.replace(**changes)
    parts = {"rotor": Built(None, model.parts["rotor"].mesh, None), "cage-1": Built(cage._shape, cage.mesh, None)}
    (check,) = slit_cages(design, design.solved_geometry.drive, parts)
    assert check.name == "cage-1_assembly"
    return check


def test_a_slit_cage_that_must_spring_open_too_far_is_found_on_its_solid(model):
    narrow, wide = (model.design.replace(cage_width=width).build().parts["cage-1"] for width in (9, 20))
    assert springing(model, narrow, cage_yield_strength=900).status == "pass"
    # The keys are still those of a cage that is 12 mm wide: only the solid differs.
    check = springing(model, wide, cage_yield_strength=900)
    assert check.status == "fail"
    # The rotor is widest at its groove's edge, which swings to about 2.9 mm from the equator.
    opening = 2 * sqrt((SPHERE / 2) ** 2 - 2.9**2) - 2 * sqrt((SPHERE / 2 + 0.16) ** 2 - 10**2)
    assert float(re.search(r"open by (\S+) mm", check.message)[1]) == pytest.approx(opening, abs=0.1)
    # A flat wall of the same 1.28 mm, bent from the radius 20.4, would bear this. The cage's is curved and pierced.
    flat = 210_000 * 0.64 * (1 / 20.4 - 1 / (20.4 + opening / 2))
    assert check.measured > flat
    # A spec that states no strength is only warned.
    assert (springing(model, wide).status, springing(model, wide).limit) == ("warn", 420)
