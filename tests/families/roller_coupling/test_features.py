"""The sheets of the wheels and the roller are held against their solids."""

import pytest

from geomgen import RollerCoupling
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

RING = {"rim": {"outer_diameter": 90.01}, "bore": {"inner_diameter": 50.01}}
CHANGES = {
    "fixed-wheel": {"slots": {"protrusion": 4.005}, "holes": {"holes": None}, **RING},
    "moving-wheel": {"slots": {"groove_depth": 2.505}, "holes": {"holes.diameter": 4.01}, **RING},
    "roller": {"roller": {"roller_length": 18.01}},
}


@pytest.fixture(scope="module")
def model():
    ring = {"inner_diameter": 50, "outer_diameter": 90, "holes": {"count": 4, "diameter": 4}}
    return RollerCoupling(rollers=4, roller_diameter=10, roller_length=18, **ring).build()


def test_the_sheets_state_the_sizes_of_the_spec_and_of_the_standards(model):
    fixed = stated(model, "fixed-wheel")
    assert fixed["slots.diameter"] == "4× Ø10 H6 +0.009 0"
    assert fixed["slots.height"] == "19 ±0.005"
    assert fixed["slots.mouth"] == "(9.798)"  # 2 √(5² − 1²)
    assert fixed["slots.web"] == "(27.57)"  # √2 (√(25² − 5²) − 5)
    assert (fixed["holes.circle"], fixed["slots.to_holes"]) == ("Ø70", "45°")
    assert stated(model, "moving-wheel")["slots.depth"] == "(2.5)"
    roller = stated(model, "roller")
    assert (roller["roller.diameter"], roller["roller.back_chamfer"]) == ("Ø10 h5 0 -0.006", "0.5 × 45°")


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, part):
    assert_body_faults_are_found(model, part, CHANGES[part])


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, part):
    assert_sheet_faults_are_found(model, part)
