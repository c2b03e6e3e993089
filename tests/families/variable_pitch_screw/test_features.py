"""The sheets are held against the solids."""

import pytest

import geomgen
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

CHANGES = {
    "screw": {"shank": {"shank_diameter": 15.02}, "flight": {"flight_width": 3.02}, "tip": {"tip_length": 0}},
    "barrel": {"outside": {"barrel_wall": 5.02}, "bore": {"clearance": 0.21, "barrel_wall": 4.99}},
}


@pytest.fixture(scope="module")
def model():
    flight = {"first_lead": 30, "last_lead": 24, "turns": 3, "flight_width": 3, "flank_angle": 8, "fillet_radius": 1}
    ends = {"shank_diameter": 15, "tip_length": 10, "clearance": 0.2, "barrel_wall": 5}
    return geomgen.VariablePitchScrew(diameter=30, first_depth=5, last_depth=3, hand="left", **flight, **ends).build()


def test_the_sheet_states_the_sizes_of_the_spec(model):
    sizes = stated(model, "screw")
    assert sizes["flight.length"] == "81 ±0.11"  # 30 + 27 + 24
    assert [sizes[f"flight.{end}_core_diameter"] for end in ("first", "last")] == [
        "Ø20 h10 0 -0.084",
        "Ø24 h10 0 -0.084",
    ]
    assert [sizes[name] for name in ("flight.flank_angle", "flight.fillet", "tip.length")] == ["8°", "R1", "10"]


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name):
    assert_body_faults_are_found(model, name, CHANGES[name])


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)
