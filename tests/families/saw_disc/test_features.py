"""The sheets of the saw and of the stack's parts are held against their solids."""

import pytest

from geomgen import SawDisc
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

SMALL = {"diameter": 100, "teeth": 20, "root_radius": 1, "bore": 25}
CHANGES = {
    "saw": {"teeth": {"wedge_angle": 20.1}, "bore": {"bore": 25.01}},
    "spacer": {"ring": {"stack.spacer_thickness": 10.01}, "bore": {"bore": 25.01}},
    "washer": {"ring": {"stack.spacer_diameter": 50.01}, "bore": {"bore": 25.01}},
    "shaft": {"seat": {"stack.shaft_clearance": 0.11}},
}


@pytest.fixture(scope="module")
def model():
    return SawDisc(**SMALL, stack={"saws": 3, "spacer_thickness": 10, "spacer_diameter": 50}).build()


def test_the_sheets_state_the_sizes_of_the_spec_and_of_the_standards(model):
    saw = stated(model, "saw")
    assert saw["teeth.tip_diameter"] == "Ø100 js12 ±0.175"
    assert saw["teeth.pitch"] == "(15.708)"
    assert (saw["teeth.rake"], saw["teeth.wedge"], saw["teeth.root_radius"]) == ("38° ±1°", "20° ±1°", "R1")
    assert saw["bore.diameter"] == "Ø25 H9 +0.052 0"
    assert stated(model, "spacer")["ring.thickness"] == "10 ±0.02"
    assert stated(model, "shaft")["seat.overall_length"] == "162.85 js12 ±0.2"  # 3 × 0.95 + 2 × (10 + 20 + 50)


def test_a_curved_back_has_its_wedge_angle_at_the_tip():
    saw = stated(SawDisc(**SMALL, rake_angle=20, wedge_angle=60, back_radius=18).build(), "saw")
    assert (saw["teeth.wedge"], saw["teeth.back_radius"]) == ("60° ±1°", "R18")


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, part):
    assert_body_faults_are_found(model, part, CHANGES[part])


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, part):
    assert_sheet_faults_are_found(model, part)
