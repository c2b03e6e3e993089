"""The sheets are held against the solids."""

import pytest

import geomgen
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

CHANGES = {
    "drum": {
        "barrel": {"groove_radius": 5.52},
        "first-flange": {"flanges": False},
        "last-flange": {"flanges.diameter": 260.1},
        "bore": {"wall": 10.05},
    }
}


@pytest.fixture(scope="module")
def model():
    keys = {"turns": 3, "pitch": 12, "groove_radius": 5.5, "groove_depth": 3, "wall": 10, "end_length": 15}
    return geomgen.RopeDrum(rope_diameter=10, diameter=200, flanges={"diameter": 260, "width": 8}, **keys).build()


def test_the_sheet_states_the_sizes_of_the_spec(model):
    sizes = stated(model, "drum")
    assert sizes["barrel.groove_diameter"] == "Ø200 js11 ±0.145"
    assert sizes["barrel.diameter"] == "Ø206 h11 0 -0.29"
    assert [sizes[f"barrel.{name}"] for name in ("groove_start", "groove_length", "wall")] == ["23", "(36)", "(10)"]


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name):
    assert_body_faults_are_found(model, name, CHANGES[name])


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)
