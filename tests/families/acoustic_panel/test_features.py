"""The sheets are held against the solids."""

import pytest

import geomgen
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

WIDER = {"size": [150.1, 80]}
CHANGES = {
    "skin": {"plate": WIDER, "passages": {"hole": 5.1}, "pyramids": {"skin_thickness": 4.1}},
    "front-frame": {"plate": {"front_gap": 6.1}, "openings": {"frame_width": 9.9}},
    "membrane": {"plate": {"membrane_thickness": 0.2}},
    "rear-frame": {"plate": {"back_gap": 10.1}, "openings": {"sections": [1, 1]}},
    "back-plate": {"plate": WIDER},
    "mould-core": {"plate": {"mould.plate": 15.1}, "cores": {"height": 20.1}, "guide-holes": {"mould.border": 25.1}},
    "mould-cavity": {
        "plate": {"mould.plate": 15.1},
        "recess": WIDER,
        "pockets": {"base": 19.9},
        "guide-holes": {"mould.border": 25.1},
    },
}


@pytest.fixture(scope="module")
def model():
    return geomgen.AcousticPanel(size=[150, 80], sections=[2, 1], cells=[2, 2], pitch=24, back_gap=10).build()


def test_the_sheets_state_the_sizes_of_the_spec(model):
    sizes = stated(model, "skin")
    names = ("count", "x_first", "x_pitch", "x_sections", "mouth", "hole")
    assert [sizes[f"passages.{name}"] for name in names] == ["8", "28", "24", "70", "20", "5"]
    assert sizes["pyramids.thickness"] == "4"
    assert stated(model, "rear-frame")["openings.width"] == "60"


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name):
    assert_body_faults_are_found(model, name, CHANGES[name])


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)
