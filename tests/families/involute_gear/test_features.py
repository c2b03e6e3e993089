"""A gear's sheet is held against its solid."""

import pytest

from geomgen import InvoluteGear
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated


@pytest.fixture(scope="module")
def model():
    hub = {"diameter": 30, "length": 8}
    return InvoluteGear(teeth=20, module=2, face_width=12, bore=14, keyway=True, hub=hub).build()


def test_the_sheet_states_the_sizes_of_the_spec_and_of_the_standards(model):
    sizes = stated(model, "gear")
    assert sizes["teeth.tip_diameter"] == "Ø44 h9 0 -0.062"
    assert sizes["teeth.span"].startswith("15.321 ")  # 7.6604 modules over three of 20 teeth, from any span table
    assert sizes["hub.diameter"] == "Ø30 h12 0 -0.21"
    assert sizes["hub.overall_length"] == "20 h12 0 -0.21"
    assert sizes["bore.diameter"] == "Ø14 H7 +0.018 0"
    assert sizes["keyway.width"] == "5 JS9 ±0.015"
    assert sizes["keyway.depth"] == "16.3 +0.1 0"


def test_each_feature_that_is_resized_in_the_body_alone_is_found(model):
    changes = {
        "teeth": {"backlash": 0.02},
        "hub": {"hub.diameter": 30.01},
        "bore": {"bore": 14.01},
        "keyway": {"keyway.width": 5.01},
    }
    assert_body_faults_are_found(model, "gear", changes)


def test_each_feature_that_is_dropped_from_the_body_alone_is_found(model):
    changes = {
        "teeth": {"teeth": 19},
        "hub": {"hub": None},
        "bore": {"bore": 0, "keyway": False},
        "keyway": {"keyway": False},
    }
    assert_body_faults_are_found(model, "gear", changes)


def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model):
    assert_sheet_faults_are_found(model, "gear")
