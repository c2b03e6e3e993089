"""The rolls' sheets are held against their solids."""

import pytest

from geomgen import SuperfinishingRolls
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

JOURNALS = {"left-journal": {"journal_diameter": 60.01}, "right-journal": {"journal_chamfer": 0}}
CHANGES = {"roll-a": {"face": {"skew_angle": 1.501}, **JOURNALS}, "roll-b": {"face": {"length": 800.01}, **JOURNALS}}


@pytest.fixture(scope="module")
def model():
    rolls = {"roll_diameter": 150, "length": 800, "journal_diameter": 60, "drawing": {"stations": 5}}
    return SuperfinishingRolls(workpiece_diameter=16, skew_angle=1.5, contact_angle=15, **rolls).build()


def test_the_sheets_state_the_sizes_of_the_spec_and_of_the_standards(model):
    sizes = stated(model, "roll-a")
    assert sizes["left-journal.diameter"] == "Ø60 js5 ±0.0065"
    assert (sizes["face.length"], sizes["face.middle"], sizes["right-journal.overall_length"]) == ("800", "400", "950")
    assert sizes["face.diameter_3"] == "Ø150 ±0.014"
    assert sizes["face.diameter_1"] == stated(model, "roll-b")["face.diameter_5"] == "Ø145.8465 ±0.014"


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, part):
    assert_body_faults_are_found(model, part, CHANGES[part])


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, part):
    assert_sheet_faults_are_found(model, part)
