"""The sheets are held against the solids."""

import pytest

from geomgen import DryerDrum
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated

KEYS = {
    "diameter": 600,
    "length": 800,
    "shell_thickness": 4,
    "lifter_count": 3,
    "lifter_thickness": 2,
    "lifter_shape": "bent",
    "lifter_legs": [80, 40],
    "lifter_angles": [90],
    "bend_radius": 3,
    "foot": {"width": 40, "hole_diameter": 9, "holes": 2},
    "rings": {"height": 20, "thickness": 8},
    "stringers": {"count": 2, "height": 15, "thickness": 6},
    "trunnions": {
        "front_diameter": 240,
        "front_length": 90,
        "rear_diameter": 30,
        "rear_length": 70,
        "thickness": 12,
        "spoke_width": 25,
    },
}
CHANGES = {
    "shell": {"outside": {"shell_thickness": 4.1}, "bore": {"diameter": 600.1}, "holes": {"foot": False}},
    "lifter": {"strip": {"lifter_angles": [89]}, "holes": {"foot.hole_diameter": 9.1}},
    "ring": {"outside": {"rings.thickness": 8.1}, "bore": {"shell_thickness": 4.1}},
    "stringer": {"bar": {"stringers.height": 15.1}},
    "front-wall": {"outside": {"shell_thickness": 4.1}, "bore": {"trunnions.front_diameter": 240.1}},
    "front-trunnion": {
        "tube": {"trunnions.front_diameter": 240.1},
        "flange": {"diameter": 700},
        "bore": {"trunnions.thickness": 12.1},
    },
    "spoke": {"bar": {"trunnions.spoke_width": 25.1}},
    "rear-trunnion": {"disc": {"diameter": 700}, "shaft": {"trunnions.rear_length": 70.1}},
}


@pytest.fixture(scope="module")
def model():
    return DryerDrum(**KEYS).build()


def test_the_sheets_state_the_sizes_of_the_spec(model):
    assert list(model.parts) == list(CHANGES)
    shell, lifter = stated(model, "shell"), stated(model, "lifter")
    assert [shell[name] for name in ("bore.diameter", "outside.diameter", "holes.diameter")] == [
        "Ø600",
        "Ø608",
        "6× Ø9",
    ]
    # The lifter leaves 20 at each end of the drum, and its two holes lie a quarter of its length from its own ends.
    assert (shell["holes.row_1"], lifter["holes.from_end"], lifter["holes.pitch"]) == ("210", "190", "380")
    # The last leg is 40 to the sharp corner, of which a square bend of the mid-surface's radius takes 4.
    assert [lifter[f"strip.{name}"] for name in ("angle_4", "radius_4", "flat_5")] == ["90°", "R3", "36"]
    assert sorted(stated(model, "stringer").values()) == ["15", "6", "784"]
    assert sorted(stated(model, "front-trunnion").values()) == ["102", "12", "Ø216", "Ø240", "Ø270"]


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, name):
    assert_body_faults_are_found(model, name, CHANGES[name])


@pytest.mark.parametrize("name", CHANGES)
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, name):
    assert_sheet_faults_are_found(model, name)


@pytest.mark.parametrize("shape", ["flat", "convex"])
@pytest.mark.parametrize("change", [{"lifter_height": 100.1}, {"lifter_thickness": 4.1}])
def test_a_welded_lifter_that_is_too_high_or_too_thick_is_found(shape, change):
    model = DryerDrum(diameter=600, length=800, lifter_height=100, lifter_shape=shape).build()
    assert_body_faults_are_found(model, "lifter", {"strip": change})
