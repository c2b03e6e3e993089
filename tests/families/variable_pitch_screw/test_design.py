"""The helix, the channel volumes, the formula checks and the refusals."""

from math import pi, radians, tan

import numpy as np
import pytest

import geomgen
from geomgen import VariablePitchScrew, catalog
from tests.support.specs import refusal

SCREW = geomgen.load(catalog.templates()["variable-pitch-screw"]).replace(first_lead=45, last_lead=30, turns=30)
PLAIN = {"diameter": 40, "first_lead": 40, "turns": 5, "first_depth": 6}


def test_the_lead_changes_by_equal_steps_from_the_first_to_the_last():
    _, rises, z, diameters, roots, _ = np.array(SCREW.results.channels.rows).T
    assert rises == pytest.approx(np.linspace(45, 30, 30))
    assert z == pytest.approx(np.cumsum(rises))
    assert (diameters, roots) == (pytest.approx(45), pytest.approx(31 + 8 * z / 1125))


def test_a_length_gives_the_turns_even_if_they_are_not_whole():
    assert SCREW.replace(length=1125).results.turns == 30
    results = SCREW.replace(length=400).results
    assert (results.turns, results.length) == pytest.approx((400 / 37.5, 400))
    last_turn = results.starting_lead + results.lead_step * (results.turns - 0.5)
    assert (results.channels.rows[0][1], last_turn) == pytest.approx((45, 30))


@pytest.mark.parametrize("starts", [1, 3])
def test_square_flights_leave_a_ring_less_their_width(starts):
    results = VariablePitchScrew(**PLAIN, last_lead=20, starts=starts, flight_width=3, fillet_radius=0).results
    volumes = pi * (20**2 - 14**2) * (np.array([40, 35, 30, 25, 20]) - 3 * starts)
    assert [row[-1] for row in results.channels.rows] == pytest.approx(volumes)
    assert results.compression_ratio == pytest.approx(volumes[0] / volumes[-1])


def test_sloping_flanks_and_fillets_by_pappus():
    def channel(**keys):
        return VariablePitchScrew(**PLAIN, flight_width=3, **keys).results.first_channel_volume

    square = channel(fillet_radius=0)
    assert square - channel(fillet_radius=0, flank_angle=20) == pytest.approx(36 * tan(radians(20)) * 2 * pi * 16)
    spandrel, height = (1 - pi / 4) * 4, 2 * (10 - 3 * pi) / (12 - 3 * pi)
    assert square - channel(fillet_radius=2) == pytest.approx(2 * spandrel * 2 * pi * (14 + height))


def test_the_clearance_of_a_cone_is_taken_square_to_it():
    results = VariablePitchScrew(**PLAIN, last_diameter=140, clearance=1).results
    assert results.barrel_clearance == pytest.approx(200 / np.hypot(200, 50))


@pytest.mark.parametrize(
    ("changes", "name", "status"),
    [
        ({"turns": 2, "diameter": 100, "last_diameter": 45, "clearance": 0.1}, "barrel_fit", "fail"),
        ({"clearance": 0.02}, "barrel_fit", "fail"),
        ({"first_lead": 9, "last_lead": 9, "first_depth": 12}, "channel_shape", "warn"),
        ({"first_lead": 20, "last_lead": 45}, "steady_compression", "warn"),
    ],
)
def test_each_formula_check_can_fail(changes, name, status):
    assert SCREW.check()[name].status == "pass"
    found = SCREW.replace(**changes, fillet_radius=0).check()
    assert {check.name: check.status for check in found if check.status != "pass"} == {name: status}


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"first_lead": 300}, "first_lead", "6 diameters"),
        ({"turns": None}, "turns", "or its length"),
        ({"length": 200}, "length", "not both"),
        ({"turns": None, "length": 60}, "length", "not 1.5"),
        ({"turns": 200, "starts": 4}, "turns", "2 to 75"),
        ({"turns": 2, "last_lead": 10}, "last_lead", "30 mm a turn"),
        ({"first_depth": 19}, "first_depth", "no core"),
        ({"last_depth": 19}, "last_depth", "no core"),
        ({"last_diameter": 300}, "last_diameter", "more than its length"),
        ({"last_depth": 6.0001}, "last_depth", "too slight"),
        ({"last_depth": 0.2, "flight_width": 20}, "last_depth", "within the flight"),
        ({"fillet_radius": 6}, "fillet_radius", "reach the crest"),
        ({"fillet_radius": 0.001}, "fillet_radius", "0 for none"),
        ({"flight_width": 35}, "flight_width", "root between"),
        ({"starts": 4, "flank_angle": 45, "fillet_radius": 0}, "flank_angle", "root between"),
        ({"end_length": 3}, "end_length", "whole foot"),
        ({"last_depth": 15, "end_length": 150}, "end_length", "almost nothing"),
        ({"last_depth": 1, "end_length": 100}, "end_length", "beyond the crest"),
        ({"shank_diameter": 28}, "shank_diameter", "thinner"),
        ({"tip_length": 0.01}, "tip_length", "0 for none"),
    ],
)
def test_refusals_name_the_key_and_a_value_that_works(changes, key, words):
    problem = refusal(VariablePitchScrew, PLAIN | changes)
    assert (problem.key, words in problem.reason, bool(problem.fix), problem.fix_is_enough) == (key, True, True, True)
