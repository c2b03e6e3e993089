"""The conveying model, the formula checks and the refusals."""

from math import atan, cos, pi, radians, sin, tan

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import geomgen
from geomgen import SpringAuger, catalog
from tests.support.specs import refusal

AUGER = geomgen.load(catalog.templates()["spring-auger"])
PLAIN = {"diameter": 80, "wire_diameter": 8, "pitch": 70, "turns": 4}


@pytest.mark.parametrize(("tilt", "speed"), [(0, 0.70567), (45, 0.73665), (90, 0.86585)])
def test_the_reference_speeds(tilt, speed):
    auger = AUGER.replace(**{"conveying.tilt": tilt})
    assert (auger.results.axial_speed, auger.check().passed) == (pytest.approx(speed, abs=5e-6), True)


def test_the_solution_meets_both_published_equations():
    results = AUGER.replace(
        **{"conveying.tilt": 30, "conveying.wire_friction": 0.25, "conveying.tube_friction": 0.6}
    ).results
    alpha, beta, omega = atan(70 / (80 * pi)), radians(results.particle_direction), results.particle_speed * pi / 30
    slope = tan(alpha + atan(0.25))
    assert omega == pytest.approx(30 * pi * sin(alpha) * cos(beta) / sin(alpha + beta))
    assert omega**2 == pytest.approx(9.80665 * cos(pi / 6) * slope / (0.04 * 0.6 * (cos(beta) - sin(beta) * slope)))


def test_a_particle_followed_by_newtons_law_settles_at_the_same_speed():
    alpha, rim = atan(70 / (80 * pi)), 30 * pi * 0.04

    def acceleration(time, sliding):
        """Of the particle up the wire, in an upright tube."""
        up_wire, off_wire = np.array([-cos(alpha), sin(alpha)]), np.array([sin(alpha), cos(alpha)])
        velocity = (rim, 0) + sliding[0] * up_wire
        force = (0, -9.80665) - 0.4 * velocity[0] ** 2 / 0.04 * velocity / np.linalg.norm(velocity)
        return [force @ up_wire + 0.4 * force @ off_wire]

    sliding = solve_ivp(acceleration, (0, 10), [0.0], rtol=1e-9).y[0, -1]
    assert AUGER.results.axial_speed == pytest.approx(sliding * sin(alpha), rel=1e-5)


def test_the_goods_start_to_rise_at_the_least_speed():
    least = AUGER.results.least_speed
    below, above = (AUGER.replace(**{"conveying.speed": share * least}).results for share in (0.999, 1.001))
    assert (below.axial_speed, below.throughput) == (0, 0)
    assert 0 < above.axial_speed < 0.001


def test_the_throughput_through_the_annulus():
    cored = AUGER.replace(core_diameter=30, **{"conveying.fill": 0.4, "conveying.loss_factor": 0.8}).results
    assert cored.throughput == pytest.approx(pi * (0.043**2 - 0.032**2) * 0.70567 * 750 * 0.4 * 0.8, rel=1e-5)
    assert cored.volume_flow == pytest.approx(3600 * cored.throughput / 750)
    assert AUGER.results.annulus_area == pytest.approx(pi * (43**2 - 32**2))


def test_a_length_replaces_the_turns():
    assert SpringAuger(**PLAIN).replace(length=350).results.turns == 5


@pytest.mark.parametrize(
    ("changes", "name", "status"),
    [
        ({"wire_diameter": 17}, "spring_index", "warn"),
        ({"tube_diameter": 80.5}, "tube_fit", "fail"),
        ({"tube_diameter": 110}, "tube_close", "warn"),
        ({"core_diameter": 63.5}, "core_fit", "fail"),
        ({"pitch": 200, "conveying.wire_friction": 1.5}, "slides_on_wire", "fail"),
        ({"conveying.speed": 200}, "goods_rise", "fail"),
        ({"conveying.speed": 800, "conveying.tilt": 90}, "pressed_to_tube", "fail"),
    ],
)
def test_each_formula_check_can_fail(changes, name, status):
    assert AUGER.check()[name].status in ("pass", "skipped")
    assert {c.name: c.status for c in AUGER.replace(**changes).check() if c.status in ("warn", "fail")} == {
        name: status
    }


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"wire_diameter": 30}, "wire_diameter", "coiled"),
        ({"pitch": 8}, "pitch", "touch"),
        ({"pitch": 300}, "pitch", "216"),
        ({"tube_diameter": 80}, "tube_diameter", "cannot turn"),
        ({"core_diameter": 64}, "core_diameter", "64"),
        ({"turns": None}, "turns", "or its length"),
        ({"length": 500}, "length", "not both"),
        ({"turns": None, "length": 100}, "length", "1.429 turns"),
        ({"turns": None, "length": 29_000}, "length", "2 to 400"),
    ],
)
def test_refusals_name_the_key_and_a_value_that_works(changes, key, words):
    problem = refusal(SpringAuger, PLAIN | changes)
    assert (problem.key, words in problem.reason, bool(problem.fix), problem.fix_is_enough) == (key, True, True, True)
