"""The sheets are held against the solids."""

import pytest

import geomgen
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

CHANGES = {
    "spring": {"coil": {"wire_diameter": 4.02}},
    "tube": {"outside": {"tube_wall": 2.01}, "bore": {"tube_diameter": 44.02, "tube_wall": 1.99}},
    "core": {"rod": {"core_diameter": 20.02}},
}


@pytest.fixture(scope="module")
def model():
    keys = {"hand": "left", "tube_diameter": 44, "core_diameter": 20}
    return geomgen.SpringAuger(diameter=40, wire_diameter=4, pitch=30, turns=3.3, **keys).build()


def test_the_sheet_states_the_sizes_of_the_spec(model):
    sizes = stated(model, "spring")
    names = ("diameter", "inside_diameter", "wire_diameter", "pitch", "length")
    assert [sizes[f"coil.{name}"] for name in names] == ["Ø40 ±0.4", "(Ø32)", "Ø4", "30 ±0.6", "99 ±1.98"]


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name):
    assert_body_faults_are_found(model, name, CHANGES[name])


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)
