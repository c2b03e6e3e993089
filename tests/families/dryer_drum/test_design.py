from math import asin, atan2, pi, radians, sqrt, tan

import numpy as np
import pytest

from geomgen import DryerDrum
from geomgen.specs.overrides import overridden
from tests.support.specs import Chance, mended, refusal, statuses

COTTON = {"diameter": 3200, "length": 10_000, "lifter_height": 500}
BENT = {"lifter_shape": "bent", "lifter_height": None, "lifter_legs": [300, 180, 100], "lifter_angles": [45, 60]}
HEAT = {"exposure": 0.4, "convection": "36 kJ/(m²·h·K)", "falling_surface": 8, "temperature_difference": 100}


def test_reference_values():
    results = DryerDrum(**COTTON, lifter_shape="convex", lifter_radius=600).results
    assert round(results.pocket_area) == 353_429
    assert round(results.lifter_developed_width, 2) == 515.73
    assert results.shell_developed_length == pytest.approx(pi * 3205)
    assert results.critical_speed == pytest.approx(sqrt(9.80665 / 1.6) * 30 / pi)


def test_the_reference_holdup_of_a_thin_flat_lifter():
    results = DryerDrum(**COTTON, lifter_thickness=0.5, material={"repose_angle": 35, "bulk_density": 1500}).results
    areas = {angle: round(area) for angle, area, _ in results.holdup.rows}
    assert (areas[0], areas[30]) == (83_480, 10_927)
    assert {area for angle, area in areas.items() if angle >= 35} == {0}
    assert results.emptying_angle == 35
    assert results.holdup_mass == pytest.approx(0.08348 * results.lifter_length * 1.5, rel=1e-4)
    assert 5 * sum(row[2] for row in results.holdup.rows) == pytest.approx(83_480, abs=1)


def blade(shape):
    """Complex points of the mid-surface from root to tip, straight from the definition of each shape."""
    if shape == "bent":
        return 1600 + np.cumsum([0, -300, -180 * np.exp(-1j * radians(45)), -100 * np.exp(-1j * radians(105))])
    if shape == "flat":
        return np.array([1600, 1100], dtype=complex)
    angles = np.linspace(-1, 1, 60) * asin(250 / 600)
    points = 1350 - 600 * np.sin(angles) + 1j * (600 * np.cos(angles) - sqrt(600**2 - 250**2))
    return points if shape == "convex" else points.conj()


def counted(shape, tip_angle, rpm):
    """Points of a 2 mm grid that lie in the drum, under the surface, and on the lifter's leading side."""
    points = blade(shape)
    points = points * np.exp(1j * (tip_angle - np.angle(points[-1])))
    tip, friction = points[-1], tan(radians(35))
    pull = -1j + (rpm * pi / 30) ** 2 * tip / 9806.65  # gravity and the centrifugal force
    slope = np.exp(1j * (np.angle(pull) + pi / 2 + atan2(friction, 1)))
    grid = np.add.outer(np.arange(-400.3, 1100, 2), 1j * np.arange(-699, 0, 2)).ravel()  # along and under the surface
    grid = grid[np.abs(tip + grid * slope) < 1600]
    own = (np.append(2 * points[0], points) - tip) / slope  # carried on through the shell
    turns = sum(np.angle((b - grid) / (a - grid)) for a, b in zip(own, [*own[1:], 1e5, own[0]], strict=False))
    turns += np.angle((own[0] - grid) / (1e5 - grid))
    return 4 * (turns < -pi).sum()


@pytest.mark.parametrize("rpm", [0, 12])
@pytest.mark.parametrize("shape", ["flat", "convex", "concave", "bent"])
def test_holdup_agrees_with_a_count_of_points(shape, rpm):
    keys = BENT | {"bend_radius": 0.2} if shape == "bent" else {"lifter_shape": shape, "lifter_radius": 600}
    drum = DryerDrum(**COTTON | keys, lifter_count=6, lifter_thickness=0.5, speed=rpm, material={"repose_angle": 35})
    for angle, area, _ in drum.results.holdup.rows[:32:3]:
        assert area == pytest.approx(counted(shape, radians(angle), rpm), rel=0.005, abs=150), angle


def test_the_papers_load_and_heat():
    material = {"flow": "fibrous", "repose_angle": 35, "empty_share": 0.25, "spread": 3, "spilling_lifters": 4}
    drum = DryerDrum(**COTTON, material=material, heat=HEAT)
    results = drum.results
    assert (results.lifter_load_area, results.falling_area) == pytest.approx((265_072, 3_180_863), abs=1)
    assert results.heat_transfer_coefficient == pytest.approx(2 * 0.4 * 10 * 8)
    assert results.heat_flow == pytest.approx(64 * 100 * 80.4248 * 1.2 / 1000)
    assert results.holdup is None
    assert "does not flow" in drum.check()["holdup_estimate"].message


@pytest.mark.parametrize("factor", HEAT)
def test_without_a_measured_factor_the_heat_is_absent_with_the_reason(factor):
    drum = DryerDrum(**COTTON, heat={key: value for key, value in HEAT.items() if key != factor})
    assert "heat_flow" not in drum.report()["results"]
    assert drum.check()["heat_estimate"].status == "skipped"
    assert drum.check()["heat_estimate"].message.startswith(f"It needs heat.{factor}.")


def test_what_is_switched_off_stays_off():
    drum = DryerDrum(**COTTON, rings=False)
    assert drum.replace(length=8000).rings is None
    assert DryerDrum(**drum.parameters).results == drum.results


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"lifter_height": 1600}, "lifter_height", "reach the drum's axis"),
        ({"lifter_height": 2500}, "lifter_height", "reach the drum's axis"),
        (BENT | {"lifter_legs": [1700, 100, 100]}, "lifter_legs", "reach the drum's axis"),
        (BENT | {"lifter_count": 72}, "lifter_count", "overlap each other"),
        ({"lifter_height": 1590, "lifter_count": 24}, "lifter_count", "overlap each other"),
        (BENT | {"lifter_legs": [100, 100, 300], "lifter_angles": [90, 90]}, "lifter_angles", "into the shell"),
        (BENT | {"lifter_angles": [45]}, "lifter_angles", "need 2 angles"),
        (BENT | {"lifter_legs": [300, 5, 100]}, "lifter_legs", "too short"),
        ({"lifter_shape": "convex", "lifter_radius": 200}, "lifter_radius", "at least"),
        ({"lifter_height": None}, "lifter_height", "required"),
        ({"foot": {"width": 20}}, "foot.width", "no room"),
        ({"foot": True, "stagger": 0.01}, "stagger", "in line"),
        ({"foot": {"holes": 20}, "lifter_rows": 20}, "foot.holes", "2,000"),
        ({"row_gap": 5000}, "row_gap", "no length"),
        ({"stock_sheet": 300}, "stock_sheet", "limit is 400"),
        ({"trunnions": {"front_diameter": 3200}}, "trunnions.front_diameter", "too large"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    problem = refusal(DryerDrum, COTTON | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert DryerDrum(**overridden(DryerDrum, COTTON | keys, problem.fix)).results.mass > 0


@pytest.mark.parametrize(
    ("keys", "name", "status"),
    [
        ({"lifter_count": 72, "lifter_height": 1190, "lifter_thickness": 20}, "lifter_gap", "warn"),
        ({"lifter_height": 1300}, "free_core", "warn"),
        ({"lifter_rows": 1}, "lifter_fits_stock", "fail"),
        (BENT | {"bend_radius": 3}, "bend_radius", "fail"),
        ({"foot": {"width": 30, "holes": 2}, "rings": False}, "hole_to_bend", "fail"),
        ({"foot": {"holes": 1}, "lifter_rows": 5, "stock_sheet": [12_000, 4000]}, "hole_to_frame", "fail"),
        ({"speed": 24}, "speed", "fail"),
        (BENT | {"lifter_height": 500}, "lifter_keys", "warn"),
    ],
)
def test_each_condition_can_be_missed(keys, name, status):
    checks = DryerDrum(**COTTON | keys).check()
    assert statuses(checks, "fail") | statuses(checks, "warn") == {name}
    assert checks[name].status == status


def random_keys(seed):
    chance = Chance(seed)
    between = chance.between
    diameter, shape = between(200, 8000), chance.choice(["flat", "convex", "concave", "bent"])
    legs = chance.randint(2, 4)
    bent = {
        "lifter_legs": [diameter * between(0.02, 0.2) for _ in range(legs)],
        "lifter_angles": [chance.uniform(-60, 120) for _ in range(legs - 1)],
    }
    height = diameter * between(0.05, 0.55)
    return {
        "diameter": diameter,
        "length": diameter * between(1, 3),
        "shell_thickness": max(diameter * between(0.001, 0.01), 0.5),
        "lifter_thickness": max(diameter * between(0.001, 0.005), 0.5),
        "lifter_count": round(between(2, 14)),
        "lifter_shape": shape,
        **(bent if shape == "bent" else {"lifter_height": height, "lifter_radius": height * between(0.5, 5)}),
        "lifter_rows": chance.randint(1, 3),
        "stagger": chance.choice([0, 0.5, chance.uniform(0, 0.5)]),
        "direction": chance.choice(["clockwise", "anticlockwise"]),
        "foot": chance.choice([False, {"width": diameter / 18, "hole_diameter": max(diameter / 140, 2), "holes": 2}]),
        "trunnions": chance.random() < 0.5,
        "speed": chance.uniform(0, 15),
        "material": {"repose_angle": chance.uniform(5, 70)},
    }


def test_any_keys_in_range_give_a_drum_or_advice_that_leads_to_one():
    for seed in range(25):
        drum = mended(DryerDrum, random_keys(seed))
        assert all(0 <= row[1] < pi * drum.diameter**2 / 4 for row in drum.results.holdup.rows)


@pytest.mark.parametrize("seed", [100, 101])
@pytest.mark.sweep
def test_any_drum_builds_true(seed):
    drum = mended(DryerDrum, random_keys(seed))
    formulas = {check.name for check in drum.check()}
    assert [check for check in drum.build().check() if check.status != "pass" and check.name not in formulas] == []
