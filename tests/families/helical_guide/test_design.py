from math import cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from scipy.optimize import brentq

from geomgen import HelicalGuide
from geomgen.specs.overrides import overridden
from tests.support.specs import Chance, mended, refusal, statuses

GUIDE = {"teeth": 24, "pitch_diameter": 70, "lead_angle": 50, "sleeve_length": 20, "stroke": 10}


@pytest.mark.parametrize(("teeth", "angle"), [(24, 90), (12, 60), (48, 75), (25, 90)])
def test_straight_teeth_give_the_published_sizes_over_and_between_pins(teeth, angle):
    guide = HelicalGuide(**GUIDE | {"teeth": teeth, "tooth_angle": angle, "lead_angle": 90})
    alpha, beta = radians(angle) / 2, radians(angle + 360 / teeth) / 2
    outer, inner = guide.results.sleeve_apex_diameter, guide.results.shaft_apex_diameter
    a = (outer * cos(alpha) - sqrt(70**2 - (outer * sin(alpha)) ** 2)) / 2
    b = (sqrt(70**2 - (inner * sin(beta)) ** 2) - inner * cos(beta)) / 2
    # On d, the sleeve's space and the shaft's are each half the pitch and half the backlash wide.
    assert (a * sin(alpha), b * sin(beta)) == pytest.approx([35 * sin(pi / 2 / teeth + 0.1 / 70)] * 2)
    small, large = 2 * a * tan(alpha), 2 * b * tan(beta)
    results = guide.replace(sleeve={"ball_diameter": small}, shaft={"ball_diameter": large}).results
    assert (results.sleeve_pitch_ball_diameter, results.shaft_pitch_ball_diameter) == pytest.approx((small, large))
    odd = cos(pi / 2 / teeth) if teeth % 2 else 1
    assert results.between_balls == pytest.approx(odd * (outer - 2 * a / cos(alpha)) - small, abs=1e-9)
    assert results.over_balls == pytest.approx(odd * (inner + 2 * b / cos(beta)) + large, abs=1e-9)


def test_lead_and_lead_angle_agree():
    results = HelicalGuide(**GUIDE).replace(lead=70 * pi).results
    assert (results.lead_angle, results.helix_angle, results.space_angle) == pytest.approx((45, 45, 105))
    assert results.stroke_turn == pytest.approx(360 * 10 / (70 * pi))


def test_the_least_lead_angle_is_where_the_forces_on_the_sleeve_balance():
    """The flank's normal force and its friction carry the axial force; what is left must turn the seal's face."""
    guide = HelicalGuide(**GUIDE, friction={"flank": 0.16, "thrust": 0.3, "thrust_diameter": 84})
    reduced = 0.16 * sqrt(2)

    def spare_torque(angle):
        normal = 1 / (cos(angle) + reduced * sin(angle))
        return normal * (sin(angle) - reduced * cos(angle)) * 35 - 0.3 * 42

    least = np.degrees(brentq(spare_torque, 0, 1.5))
    assert guide.results.least_lead_angle == pytest.approx(least)
    assert tan(radians(guide.results.approximate_least_lead_angle)) == pytest.approx(reduced + 0.36)
    assert least - guide.results.approximate_least_lead_angle > 2
    assert [guide.replace(lead_angle=least + more).check().passed for more in (0.1, -0.1)] == [True, False]
    assert guide.replace(**{"lead_angle": 15, "friction.pulsating": True}).check().passed


def test_with_few_teeth_the_friction_follows_the_true_normal():
    guide = HelicalGuide(**GUIDE | {"teeth": 4, "tooth_angle": 60, "lead_angle": 70})
    lean = radians(30 + 22.5)  # of the transverse normal, out of the pitch circle
    normal = np.cross((cos(lean), -sin(lean), 0), (0, cos(radians(70)), sin(radians(70))))  # radial, round, axial
    assert guide.results.reduced_friction == pytest.approx(0.18 * np.linalg.norm(normal) / np.hypot(*normal[1:]))


@pytest.mark.parametrize(
    ("keys", "warned"),
    [
        ({}, set()),
        ({"shaft": {"bore": 64}}, {"shaft_rim"}),
        ({"sleeve": {"outer_diameter": 76}}, {"sleeve_rim"}),
        ({"sleeve_length": 1, "stroke": 0}, {"shaft_ball_fits", "sleeve_ball_fits"}),
    ],
)
def test_warnings(keys, warned):
    assert statuses(HelicalGuide(**GUIDE | keys).check(), "warn") == warned


def test_teeth_that_barely_reach_each_other_fail():
    shallow = HelicalGuide(**GUIDE, shaft={"tip_diameter": 70.5}, sleeve={"tip_diameter": 69.5}).check()
    assert statuses(shallow, "fail") == {"teeth_engage"}
    assert shallow["teeth_engage"].measured == pytest.approx(0.5 - 0.074)  # IT9 at 70 mm


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"lead_angle": None}, "lead_angle", "or lead"),
        ({"lead": 200}, "lead", "not both"),
        ({"lead_angle": None, "lead": 20}, "lead", "from 10°"),
        ({"lead_angle": 89.99}, "lead_angle", "straight"),
        ({"teeth": 4}, "teeth", "180°"),
        ({"backlash": 2}, "backlash", "fifth"),
        ({"shaft": {"length": 25}}, "shaft.length", "run off"),
        ({"stroke": 600}, "lead_angle", "times round"),
        ({"shaft": {"tip_diameter": 75}}, "shaft.tip_diameter", "between"),
        ({"sleeve": {"tip_diameter": 71}}, "sleeve.tip_diameter", "between"),
        ({"shaft": {"tip_diameter": 73.5}}, "shaft.tip_diameter", "run into"),
        ({"shaft": {"root_diameter": 69}}, "shaft.root_diameter", "run into"),
        ({"shaft": {"bore": 67}}, "shaft.bore", "breaks through"),
        ({"sleeve": {"outer_diameter": 73}}, "sleeve.outer_diameter", "no wall"),
        ({"shaft": {"ball_diameter": 1}}, "shaft.ball_diameter", "would not rest"),
        ({"sleeve": {"ball_diameter": 12}}, "sleeve.ball_diameter", "would not rest"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    problem = refusal(HelicalGuide, GUIDE | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert HelicalGuide(**overridden(HelicalGuide, GUIDE | keys, problem.fix)).results.root_clearance > 0


def random_keys(seed, most_teeth):
    chance = Chance(seed)
    diameter, teeth = chance.between(5, 1000), round(chance.between(3, most_teeth))
    pitch = pi * diameter / teeth
    keys = {
        "teeth": teeth,
        "pitch_diameter": diameter,
        "lead_angle": chance.choice([90, *(chance.uniform(10, 89) for _ in range(4))]),
        "hand": chance.choice(["right", "left"]),
        "tooth_angle": chance.uniform(30, 120),
        "backlash": min(max(pitch * chance.between(0.005, 0.25), 0.01), 10),
        "sleeve_length": min(max(diameter * chance.between(0.05, 1), 1), 1000),
        "stroke": chance.choice([0, diameter * chance.between(0.01, 0.5), diameter * chance.between(0.01, 0.5)]),
        "shaft": {"bore": chance.choice([0, diameter * chance.uniform(0.2, 0.9)]), "keyway": chance.random() < 0.3},
        "sleeve": {},
        "mesh_tolerance": max(diameter / 5000, 0.002),
    }
    for part, way in (("shaft", 1), ("sleeve", -1)):
        for key, side in (("tip_diameter", way), ("root_diameter", -way)):
            if chance.random() < 0.15:
                keys[part][key] = min(max(diameter + side * pitch * chance.uniform(0.02, 0.6), 1), 2000)
    return keys


def test_any_keys_in_range_give_a_design_or_advice_that_leads_to_one():
    for seed in range(200):
        results = mended(HelicalGuide, random_keys(seed, 240)).results
        assert min(results.root_clearance, results.flank_clearance) > 0


def unsound(checks):
    of_design = ("self_locking", "_rim", "ball_fits")
    return [check for check in checks if check.status in ("fail", "warn") and not check.name.endswith(of_design)]


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(5))
def test_any_design_builds_true_files_and_legible_sheets(seed):
    assert unsound(mended(HelicalGuide, random_keys(seed, 16)).build().check()) == []
