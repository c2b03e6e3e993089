"""The sheets of the shaft and the sleeve are held against their solids."""

from math import cos, pi, sin

import pytest

from geomgen import HelicalGuide
from tests.support.features import assert_body_faults_are_found, assert_sheet_faults_are_found, stated, with_solid_of

SMALL = {"teeth": 12, "pitch_diameter": 40, "lead_angle": 45, "sleeve_length": 10, "stroke": 4}


@pytest.fixture(scope="module")
def model():
    return HelicalGuide(**SMALL, shaft={"bore": 20, "keyway": True}, sleeve={"outer_diameter": 60}).build()


def test_the_sheets_state_the_sizes_of_the_spec_and_of_the_standards(model):
    shaft = stated(model, "shaft")
    sleeve = stated(model, "sleeve")
    assert shaft["teeth.angle"] == sleeve["teeth.angle"] == "90°"
    assert shaft["teeth.lead"] == sleeve["teeth.lead"] == "(125.664)"  # π d at 45°
    assert (shaft["teeth.chord"], sleeve["teeth.chord"]) == ("(5.122)", "(5.32)")  # d sin(90°/z ∓ j/2d)
    assert (shaft["teeth.face_width"], sleeve["teeth.face_width"]) == ("14 h12 0 -0.18", "10 h12 0 -0.15")
    assert shaft["keyway.depth"] == "22.8 +0.1 0"
    assert sleeve["outside.diameter"] == "Ø60 h9 0 -0.074"


@pytest.mark.parametrize("teeth", [12, 11])
def test_the_sleeves_size_between_pins_is_the_one_that_plane_geometry_gives(teeth):
    guide = HelicalGuide(**SMALL | {"teeth": teeth, "lead_angle": 90}, sleeve={"ball_diameter": 5})
    apex = 20 * sin(pi / 4 + pi / (2 * teeth) + 0.2 / 80) / sin(pi / 4)
    centers = 2 * (apex - 2.5 / sin(pi / 4)) * (cos(pi / (2 * teeth)) if teeth % 2 else 1)
    assert float(stated(guide.build(), "sleeve")["teeth.balls"].split()[0]) == pytest.approx(centers - 5, abs=5e-4)


def test_the_size_between_balls_is_read_from_the_flanks_of_the_solid(model):
    wider = model.design.replace(backlash=0.3)
    gaugings = with_solid_of(model.parts["sleeve"], wider.build().parts["sleeve"])._gaugings
    (balls,) = (own for own in gaugings if own.size.name == "teeth.balls")
    expected = wider.replace(**{"sleeve.ball_diameter": model.design.results.sleeve_ball_diameter}).results
    assert balls.size.reading(balls.points)[0] == pytest.approx(expected.between_balls, abs=1e-3)


@pytest.mark.parametrize(
    ("part", "changes"),
    [
        ("shaft", {"teeth": {"backlash": 0.21}, "bore": {"shaft.bore": 20.01}, "keyway": {"shaft.keyway": False}}),
        ("sleeve", {"teeth": {"backlash": 0.21}, "outside": {"sleeve.outer_diameter": 60.01}}),
    ],
)
def test_each_feature_that_is_dropped_or_resized_in_the_body_alone_is_found(model, part, changes):
    assert_body_faults_are_found(model, part, changes)


@pytest.mark.parametrize("part", ["shaft", "sleeve"])
def test_each_feature_that_is_dropped_or_resized_in_the_sheet_alone_is_found(model, part):
    assert_sheet_faults_are_found(model, part)
