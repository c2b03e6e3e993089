"""The hoist's figures, the formula checks and the refusals."""

from math import pi

import numpy as np
import pytest

import geomgen
from geomgen import RopeDrum, catalog
from tests.support.specs import refusal, statuses

CRANE = geomgen.load(catalog.templates()["rope-drum"])
PLAIN = {"rope_diameter": 10, "diameter": 200, "turns": 4}
HOIST = {"load": 2000, "ratio": 2, "lift": 6000, "allowed_stress": 100}


def test_the_published_140_t_hoist():
    results = CRANE.results
    assert results.rope_force == pytest.approx(193.8, abs=0.05)
    assert results.drum_torque == pytest.approx(100, abs=0.5)
    assert results.working_turns == pytest.approx(111, abs=0.5)
    # The source takes π as 3.14, and finds its power from the rounded torque.
    assert results.drum_speed * pi / 3.14 == pytest.approx(9.48, abs=0.005)
    assert results.motor_power * (100 / results.drum_torque) * (9.48 / results.drum_speed) == pytest.approx(
        105.6, abs=0.05
    )


def test_the_published_wall_is_that_of_the_bare_load_and_too_thin_for_the_rope_force():
    assert CRANE.replace(**{"hoist.rope_force": "175 kN"}).results.needed_wall == pytest.approx(23.6, abs=0.05)
    assert CRANE.results.needed_wall == pytest.approx(193_760 / 41.25 / 180, abs=0.001)
    assert (CRANE.results.wall, statuses(CRANE.replace(wall=24).check(), "fail")) == (27, {"wall_stress"})


def test_one_layer_winds_on_the_ropes_centre_and_a_larger_stated_diameter_does_not_shorten_the_groove():
    true = CRANE.replace(**{"hoist.winding_diameter": None}).results
    assert (true.winding_diameter, true.working_turns) == pytest.approx((997.5, 360_000 / (pi * 997.5)))
    assert true.turns == CRANE.results.turns == 62.5
    assert true.rope_length > 45 * 4 + 5 * pi * 0.9975


def test_a_pair_of_grooves_takes_both_ropes_torque():
    one, pair = CRANE.results, CRANE.replace(grooves="pair").results
    assert (pair.drum_torque, pair.motor_power) == pytest.approx((2 * one.drum_torque, 2 * one.motor_power))
    assert (pair.rope_force, pair.turns) == (one.rope_force, one.turns)
    assert pair.motor_power == pytest.approx(1.05 * 140 * 9.80665 * 7.7 / 60 / 0.93 / 0.94)  # force times speed


def test_a_single_reeving_doubles_the_rope_force():
    single = CRANE.replace(**{"hoist.reeving": "single"}).results
    assert (single.rope_force, single.working_turns) == pytest.approx((2 * 193.76, 110.72 / 2), abs=0.01)


def test_two_layers():
    two = RopeDrum(**PLAIN | {"turns": None}, layers=2, flanges=True, hoist=HOIST | {"rope_force": 11_000}).results
    assert (two.winding_diameter, two.needed_wall) == pytest.approx((220, 1.4 * 11_000 / (11 * 100)))
    assert (two.needed_turns - 5) * pi * (210 + 230) == pytest.approx(12_000)
    assert two.drum_torque == pytest.approx(11 * 0.230 / 2)


@pytest.mark.parametrize(("stated", "top"), [(240, 250), (212, 230)])
def test_the_torque_of_two_layers_is_a_rope_above_a_stated_diameter_but_never_below_the_true_top(stated, top):
    """The two layers' centres lie on 210 and 230 mm."""
    hoist = HOIST | {"rope_force": 11_000, "winding_diameter": stated}
    two = RopeDrum(**PLAIN | {"turns": None}, layers=2, flanges=True, hoist=hoist).results
    assert (two.winding_diameter, two.drum_torque) == pytest.approx((stated, 11 * top / 2000))


def test_the_gap_between_turns_against_brute_force():
    t = np.linspace(0.9, 1.1, 200_001)
    apart = np.hypot(2 * 45 * np.sin(pi * t), 28 * t).min()
    steep = RopeDrum(rope_diameter=10, diameter=80, pitch=28, turns=3)
    assert steep.results.rope_gap == pytest.approx(apart - 10, abs=1e-7)


@pytest.mark.parametrize(
    ("changes", "name", "status"),
    [
        ({"groove_radius": 19.5}, "groove_fit", "fail"),
        ({"groove_radius": 23}, "groove_support", "warn"),
        ({"groove_depth": 9}, "groove_depth", "warn"),
        ({"groove_depth": 15.5}, "groove_depth", "warn"),
        ({"layers": 2, "flanges": True, "pitch": 60}, "second_layer", "fail"),
        ({"layers": 2, "flanges": True, "end_length": 100}, "second_layer", "fail"),
        ({"pitch": 39}, "rope_gap", "fail"),
        ({"least_bend_ratio": 28}, "bend_ratio", "warn"),
        ({"grooves": "pair"}, "drum_slenderness", "warn"),
        ({"flanges": {"diameter": 1100}}, "flange_height", "fail"),
        ({"turns": 60.5}, "groove_turns", "fail"),
        ({"wall": 26}, "wall_stress", "fail"),
        ({"hoist.safety_factor": 5}, "rope_strength", "fail"),
    ],
)
def test_each_formula_check_can_fail(changes, name, status):
    assert CRANE.check()[name].status in ("pass", "skipped")
    assert {c.name: c.status for c in CRANE.replace(**changes).check() if c.status in ("warn", "fail")} == {
        name: status
    }


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"diameter": 70}, "diameter", "bends"),
        ({"pitch": 9}, "pitch", "from 10 to 30"),
        ({"pitch": 10}, "pitch", "press"),
        ({"pitch": 10.4, "groove_depth": 4.5}, "pitch", "no land"),
        ({"groove_radius": 4.9}, "groove_radius", "ride"),
        ({"groove_depth": 5}, "groove_depth", "from 1 to 4.7"),
        ({"turns": 4.1}, "turns", "quarter"),
        ({"turns": None}, "turns", "[hoist]"),
        ({"wall": 95}, "wall", "no bore"),
        ({"layers": 2}, "layers", "flanges"),
        ({"flanges": {"diameter": 205}}, "flanges.diameter", "206"),
        ({"end_length": 5}, "end_length", "round end"),
        ({"grooves": "pair", "middle_length": 10}, "middle_length", "round end"),
        ({"middle_length": 50}, "middle_length", "only a pair"),
        ({"grooves": "pair", "hoist": HOIST | {"reeving": "single"}}, "hoist.reeving", "two rope ends"),
        ({"hoist": HOIST | {"winding_diameter": 200}}, "hoist.winding_diameter", "210 to 240"),
        ({"turns": None, "hoist": HOIST | {"lift": "500 m"}}, "hoist.lift", "limit is 400"),
        ({"hoist": HOIST | {"load": "200 t"}}, "hoist.load", "too small"),
    ],
)
def test_refusals_name_the_key_and_a_value_that_works(changes, key, words):
    problem = refusal(RopeDrum, PLAIN | changes)
    assert (problem.key, words in problem.reason, bool(problem.fix), problem.fix_is_enough) == (key, True, True, True)


def test_the_parameters_of_the_thickest_wall_load_again():
    drum = RopeDrum(rope_diameter=100, diameter=6000, hoist=HOIST | {"rope_force": 110 * 100 * 2700})
    assert RopeDrum(**drum.parameters).wall == 2700
