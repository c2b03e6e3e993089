"""The sheets of the pair are held against their solids."""

from pathlib import Path

import pytest

import geomgen
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found


@pytest.fixture(scope="module")
def model():
    return geomgen.load(Path(__file__).parents[3] / "templates" / "novikov-pair.toml").build()


@pytest.mark.parametrize(("name", "bore"), [("pinion", 20), ("wheel", 50)])
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name, bore):
    changes = {
        "teeth": {"face_width": 35.02},
        "bore": {f"{name}_bore": bore - 0.02},
        "keyway": {f"{name}_keyway": False},
    }
    assert_body_faults_are_found(model, name, changes)


@pytest.mark.parametrize("name", ["pinion", "wheel"])
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)
