from math import pi, sin, sqrt

import pytest

from geomgen import RollerCoupling
from geomgen.specs.overrides import overridden
from tests.support.specs import Chance, mended, refusal, statuses

COUPLING = {"rollers": 24, "roller_diameter": 10, "inner_diameter": 120, "outer_diameter": 170}


def test_the_figures_of_a_three_four_five_seat():
    results = RollerCoupling(**COUPLING, protrusion=2, groove_depth=1, positions=8).results
    assert (results.index_angle, results.gap, results.least_lift, results.height) == (45, 1, 1, 41)
    assert (results.seat_mouth_width, results.groove_mouth_width, results.seat_depth) == pytest.approx((8, 6, 8))
    assert (results.seat_wrap_angle, results.groove_wrap_angle) == pytest.approx((253.74, 73.74), abs=0.001)
    for web, half in ((results.seat_web, 5), (results.groove_web, 3)):
        edge = complex(sqrt(60**2 - half**2), half)
        assert web == pytest.approx(abs(edge - edge.conjugate() * 1j ** (1 / 6)))


@pytest.mark.parametrize(
    ("keys", "faults"),
    [
        ({}, set()),
        ({"groove_depth": 3}, set()),
        ({"groove_depth": 2}, set()),
        ({"groove_depth": 3.1}, {"gap"}),
        ({"groove_depth": 1.9}, {"gap"}),
        ({"protrusion": 5}, {"rollers_held"}),
        ({"drawing": {"seat_tolerance": 0.3}}, {"seat_mouth"}),
        ({"protrusion": 6}, {"rollers_held"}),
        ({"inner_diameter": 88}, {"seat_web"}),
        ({"grooves": 48, "inner_diameter": 145}, {"groove_web"}),
        ({"thickness": 10}, {"floor"}),
        ({"lift": 2.5}, {"lift"}),
    ],
)
def test_formula_checks(keys, faults):
    checks = RollerCoupling(**COUPLING | keys).check()
    assert statuses(checks, "fail") | statuses(checks, "warn") == faults


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"grooves": 30}, "grooves", "multiple"),
        ({"positions": 10}, "positions", "every 15°"),
        ({"holes": {"count": 5, "diameter": 4}}, "holes.count", "divide"),
        ({"protrusion": 9.5}, "protrusion", "stand out"),
        ({"protrusion": 7}, "protrusion", "cannot enter"),
        ({"groove_depth": 4}, "groove_depth", "meet first"),
        ({"outer_diameter": 110}, "outer_diameter", "wide enough"),
        ({"inner_diameter": 70}, "inner_diameter", "24 seats"),
        ({"grooves": 72}, "inner_diameter", "72 grooves"),
        ({"thickness": 6}, "thickness", "apart"),
        ({"roller_length": 25}, "roller_length", "between the diameters"),
        ({"holes": {"count": 6, "diameter": 9}}, "holes.diameter", "break into"),
        ({"holes": {"count": 6, "diameter": 4, "circle_diameter": 200}}, "holes.circle_diameter", "break into"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    problem = refusal(RollerCoupling, COUPLING | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert RollerCoupling(**overridden(RollerCoupling, COUPLING | keys, problem.fix)).results.gap > 0


def random_keys(seed, most_rollers):
    chance = Chance(seed)
    size, rollers = chance.between(1, 100), round(chance.between(3, most_rollers))
    inner = min(max(size / sin(pi / rollers) * chance.between(0.9, 4), 5), 1900)
    keys = {
        "rollers": rollers,
        "roller_diameter": size,
        "inner_diameter": inner,
        "outer_diameter": min(max(inner + size * chance.between(1.5, 15), 10), 2000),
        "mesh_tolerance": size / 500,
    }
    optional = {
        "grooves": rollers * chance.choice([1, 2]),
        "positions": chance.randint(2, rollers),
        "protrusion": size * chance.choice([0.5, chance.uniform(0.05, 0.95), chance.uniform(0.05, 0.5)]),
        "groove_depth": size * chance.choice([0.5, chance.uniform(0.01, 0.5), chance.uniform(0.01, 0.3)]),
        "roller_length": max(size * chance.between(0.4, 5), 1),
        "thickness": max(size * chance.between(0.5, 5), 1),
        "holes": {"count": chance.randint(2, rollers), "diameter": max(size * chance.between(0.1, 1), 0.5)},
    }
    return keys | {key: value for key, value in optional.items() if chance.random() < 0.5}


def test_any_keys_in_range_give_a_design_or_advice_that_leads_to_one():
    for seed in range(300):
        results = mended(RollerCoupling, random_keys(seed, 180)).results
        assert min(results.gap, results.seat_web, results.groove_web) > 0


def unsound(checks):
    of_design = ("gap", "rollers_held", "seat_mouth", "seat_web", "groove_web", "floor")
    return [check for check in checks if check.status in ("fail", "warn") and check.name not in of_design]


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(5))
def test_any_design_builds_true_files_and_legible_sheets(seed):
    assert unsound(mended(RollerCoupling, random_keys(seed, 10)).build().check()) == []


@pytest.mark.parametrize(
    "keys",
    [
        {"roller_diameter": 1, "inner_diameter": 20, "outer_diameter": 22.15},
        {"roller_diameter": 2, "inner_diameter": 5, "outer_diameter": 10, "holes": {"count": 3, "diameter": 1}},
    ],
    ids=["a roller under 1 mm long", "a hole circle under 10 mm"],
)
def test_the_parameters_of_the_smallest_couplings_load_again(keys):
    parameters = RollerCoupling(rollers=3, **keys).parameters
    assert RollerCoupling(**parameters).parameters == parameters
