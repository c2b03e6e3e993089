"""The sheets of the gear, the blank and the die are held against their solids."""

import pytest

from geomgen import GearBlank
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

GEAR = {
    "module": 2.5,
    "teeth": 12,
    "face_width": 10,
    "helix_angle": 30,
    "bore": 10,
    "hub": {"diameter": 20, "length": 6},
}
CHANGES = {
    "gear": {"teeth": {"gear.backlash": 0.02}, "hub": {"gear.hub": None}, "bore": {"gear.bore": 0}},
    "blank": {"teeth": {"allowance": 0.61}, "hub": {"hub_draft": 3.1}, "bore": {"gear.bore": 0}},
    "die": {"block": {"die.wall": 9.01}, "teeth": {"draft": 0.9}, "hub": {"edge_radius": 0.9}},
}


@pytest.fixture(scope="module")
def model():
    stock = {"allowance": 0.6, "face_allowance": 1, "tip_allowance": 0.4, "bore_allowance": 0.5}
    return GearBlank(gear=GEAR, draft=1, shrinkage=0.02, die={"wall": 9, "floor": 7}, **stock).build()


def test_the_blanks_sheet_states_the_finished_sizes_with_their_stock(model):
    sizes = stated(model, "blank")
    assert sizes["teeth.thickness"] == "4.527 +0/-0.15"  # π m / 2 + Z
    assert sizes["teeth.chord"] == "3.997 +0/-0.132"  # that times cos² α
    assert sizes["teeth.tip_diameter"] == "Ø40.441 ±0.4"  # m (z / cos β + 2) and twice the stock
    assert sizes["teeth.root_diameter"] == "(Ø28.955)"  # m (z / cos β − 2.5) + Z cos α
    assert sizes["teeth.lead"] == "(188.496)"  # π m z / sin β
    assert (sizes["hub.diameter"], sizes["bore.diameter"]) == ("Ø22 ±1", "Ø9 ±0.5")
    assert (sizes["teeth.draft"], sizes["hub.draft"], sizes["hub.end"]) == ("1°", "3°", "R1")


def test_the_dies_sheet_states_them_hot(model):
    sizes = stated(model, "die")
    assert (sizes["teeth.thickness"], sizes["teeth.lead"], sizes["hub.diameter"]) == ("4.618", "(192.265)", "Ø22.44")
    assert (sizes["teeth.depth"], sizes["hub.depth"], sizes["block.overall_length"]) == ("12.24", "18.36", "25.36")
    # At the mouth, draft has added 12 tan 1° to each radius.
    assert (sizes["teeth.root_diameter"], sizes["teeth.tip_diameter"]) == ("Ø41.677", "Ø29.961")


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, part):
    assert_body_faults_are_found(model, part, CHANGES[part])


@pytest.mark.parametrize("part", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, part):
    assert_sheet_faults_are_found(model, part)
