"""Reference values, derived from the formulas by a separate program."""

from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
from scipy.optimize import least_squares, minimize

import geomgen
from geomgen import SuperfinishingRolls
from geomgen.families.superfinishing_rolls.envelope import Envelope, best_envelopes
from geomgen.specs.overrides import overridden
from tests.support.specs import Chance, mended, refusal, statuses, write_spec

EXAMPLE = {"workpiece_diameter": 16, "roll_diameter": 150, "length": 800, "skew_angle": 1.5, "contact_angle": 15}
ROLLS = SuperfinishingRolls(**EXAMPLE, roll_speed=100, other_workpiece_diameters=[16, 30])
Z = np.linspace(-400, 400, 41)


def ground(distance, angle, offset, wheel_radius, z):
    """By brute force: at each z, the largest circle about the roll's axis that a straight wheel leaves whole."""
    around = np.linspace(-1, 1, 4001)
    inside, outside = np.zeros(len(z)), np.full(len(z), distance)
    for _ in range(40):
        radius = ((inside + outside) / 2)[:, None]
        level = distance - radius * np.cos(around)
        height = offset + z[:, None] * sin(radians(angle)) + radius * np.sin(around) * cos(radians(angle))
        clear = np.hypot(level, height).min(axis=1) > wheel_radius
        inside, outside = np.where(clear, radius[:, 0], inside), np.where(clear, outside, radius[:, 0])
    return inside


EXACT = ground(80.170180, 1.5, 82.998278 * sin(radians(15)), 8, Z)


@pytest.mark.parametrize(
    ("name", "digits"),
    [
        ("center_distance", "82.998278"),
        ("axis_distance", "80.170180"),
        ("waist_position", "-820.6279"),
        ("cone_error", "0.41"),
        ("grinding_distance", "322.074"),
        ("grinding_angle", "2.8917"),
        ("grinding_offset", "43.50"),
        ("grinding_residual", "0.00594"),
    ],
)
def test_reference_values(name, digits):
    assert f"{getattr(ROLLS.results, name):.{len(digits.partition('.')[2])}f}" == digits


def test_reference_diameters():
    diameters = [round(row[1], 6) for row in ROLLS.results.diameters.rows[::4]]
    assert diameters == [145.846463, 147.601446, 150, 153.014732, 156.613363]


@pytest.mark.parametrize("fit", ["grinding", "minimax"])
def test_a_wheel_at_the_settings_leaves_the_stated_residual(fit):
    *settings, residual = (
        getattr(ROLLS.results, f"{fit}_{name}") for name in ("distance", "angle", "offset", "residual")
    )
    assert np.abs(ground(*settings, 250, Z) - EXACT).max() == pytest.approx(residual, abs=5e-5)


def test_minimax_is_below_least_squares_and_equioscillates():
    results = ROLLS.results
    assert results.minimax_residual < 0.65 * results.grinding_residual
    errors = ground(results.minimax_distance, results.minimax_angle, results.minimax_offset, 250, Z) - EXACT
    peaks = np.sign(errors[np.abs(errors) > 0.97 * results.minimax_residual])
    assert np.count_nonzero(np.diff(peaks)) == 3  # four alternating peaks prove three settings optimal


@pytest.mark.parametrize(("index", "name", "step"), [(0, "distance", 0.1), (1, "angle", 0.05), (2, "offset", 0.3)])
def test_sensitivities(index, name, step):
    results = ROLLS.results
    settings = np.array([results.minimax_distance, results.minimax_angle, results.minimax_offset])
    change = np.abs(ground(*settings + step * np.eye(3)[index], 250, Z[::20]) - ground(*settings, 250, Z[::20])).max()
    assert getattr(results, f"grinding_{name}_sensitivity") == pytest.approx(change / step, rel=0.01)


def test_speeds_and_gaps_near_their_closed_forms():
    results, surface = ROLLS.results, pi * 150 * 100
    assert results.feed_speed == pytest.approx(surface * sin(radians(1.5)) * cos(radians(15)) / 1000, rel=1e-3)
    assert results.workpiece_speed == pytest.approx(surface / (pi * 16), rel=1e-3)
    assert results.narrowest_gap == pytest.approx(2 * 80.170180 - 150, abs=0.001)
    assert tan(radians(results.greatest_contact_angle)) == pytest.approx(
        (21.48 + 400 * tan(radians(1.5))) / 80.17, rel=2e-3
    )


def test_another_workpiece_after_resetting():
    same, (_, distance, skew, contact, error, *_) = ROLLS.results.other_workpieces.rows
    assert same[1:5] == pytest.approx([80.170180, 1.5, 15, 0], abs=1e-5)
    off = np.abs(ground(distance, skew, distance * tan(radians(contact)), 15, Z) - EXACT).max()
    assert off == pytest.approx(error, abs=3e-5)


def test_zero_skew_gives_cylinders():
    results = ROLLS.replace(skew_angle=0).results
    assert [row[1] for row in results.diameters.rows] == pytest.approx([150] * 17)
    assert (results.feed_speed, results.waist_position, results.minimax_angle, results.minimax_offset) == (
        0,
        None,
        0,
        0,
    )
    assert (results.grinding_distance, results.grinding_residual) == pytest.approx((325, 0), abs=1e-9)
    assert results.other_workpieces.rows[1][1:4] == pytest.approx([90 * cos(radians(15)), 0, 15])


@pytest.mark.parametrize(
    "form",
    [
        lambda z, r: "z,diameter\n" + "".join(f"{a},{2 * b}\n" for a, b in zip(z, r, strict=True)),
        lambda z, r: (
            "\ufeffRoll 7\r\n\r\nRadius (in);Z, m\r\n"
            + "".join(f"{b / 25.4};{a / 1000}\r\n".replace(".", ",") for a, b in zip(z[::-1], r[::-1], strict=True))
        ),
    ],
    ids=["plain", "as a spreadsheet saves it"],
)
def test_a_tabulated_target_gives_back_the_settings_that_made_it(tmp_path, form):
    (tmp_path / "profile.csv").write_bytes(form(Z, ground(322, 3, 44, 250, Z)).encode())
    rolls = geomgen.load(
        write_spec(tmp_path / "r.toml", "superfinishing-rolls", **EXAMPLE, grinding={"target": "profile.csv"})
    )
    results = rolls.results
    assert (results.grinding_distance, results.grinding_angle, results.grinding_offset) == pytest.approx(
        (322, 3, 44), abs=0.005
    )
    assert results.minimax_residual < 2e-5
    assert results.target_deviation > 0.05
    assert SuperfinishingRolls(**rolls.parameters).results == results


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "cannot be read"),
        ("0,150\n1,150\n", "needs a header"),
        ("z,diameter\n0,150\n1,abc\n", "line 3"),
        ("z,diameter\n0,150,5\n", "line 2 has 3 cells"),
        ("z,diameter,z\n0,150,5\n", "twice"),
        ("z,diameter\n0,150\n", "needs 4"),
        ("z,diameter\n0,146\n200,148\n600,153\n800,156\n", "from mid-length"),
        ("z,diameter\n-400,73\n-200,74\n200,76\n400,78\n", "where this roll has"),
        ("z,diameter\n-400,156.6\n-200,153\n200,147.6\n400,145.8\n", "as roll-b does"),
        ("z,diameter\n-100,148.7\n-30,149.6\n30,150.4\n100,151.4\n", "nine tenths"),
        ("z,diameter\n-0.4,146\n-0.2,148\n0.2,153\n0.4,156\n", "in mm"),
    ],
)
def test_a_faulty_target_is_refused(tmp_path, text, cause):
    if text:
        (tmp_path / "profile.csv").write_text(text)
    problem = refusal(SuperfinishingRolls, EXAMPLE | {"grinding": {"target": str(tmp_path / "profile.csv")}})
    assert (problem.key, cause in problem.reason) == ("grinding.target", True), problem


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"contact_angle": 26}, "contact_angle", "collide"),
        ({"workpiece_diameter": 3}, "contact_angle", "collide"),
        ({"contact_angle": 0}, "contact_angle", "drop"),
        ({"contact_angle": 3}, "contact_angle", "drop"),
        ({"journal_diameter": 146}, "journal_diameter", "thinner"),
        ({"journal_chamfer": 30}, "journal_chamfer", "chamfer"),
    ],
)
def test_what_cannot_work_is_refused_with_a_value_that_does(keys, key, cause):
    problem = refusal(SuperfinishingRolls, EXAMPLE | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert SuperfinishingRolls(**overridden(SuperfinishingRolls, EXAMPLE | keys, problem.fix)).check().passed


@pytest.mark.parametrize(
    ("keys", "name", "status"),
    [
        ({"contact_angle": 25.3}, "roll_gap", "fail"),
        ({"contact_angle": 5.5, "skew_angle": 0.5}, "workpiece_held", "fail"),
        ({"contact_angle": 7}, "contact_below_center", "warn"),
        ({"grinding": {"profile_tolerance": 0.003}}, "grinding_residual", "fail"),
        (
            {"grinding": {"target": [[z, 2 * r + 0.03] for z, r in zip(Z, EXACT, strict=True)]}},
            "target_profile",
            "warn",
        ),
        ({"other_workpiece_diameters": [4]}, "other_workpieces", "fail"),
        (
            {"other_workpiece_diameters": [60], "grinding": {"profile_tolerance": 0.0005, "wheel_diameter": 16}},
            "other_workpieces",
            "fail",
        ),
    ],
)
def test_each_condition_can_be_missed(keys, name, status):
    checks = SuperfinishingRolls(**EXAMPLE | keys).check()
    assert statuses(checks, "fail") | statuses(checks, "warn") == {name}
    assert checks[name].status == status


def random_keys(seed):
    chance = Chance(seed)
    between = chance.between
    diameter = between(10, 1000)
    return {
        "roll_diameter": diameter,
        "workpiece_diameter": min(max(diameter * between(0.02, 1), 0.5), 500),
        "length": min(diameter * between(1, 12), 3000),
        "skew_angle": chance.choice([0, between(1e-4, 0.1), chance.uniform(0, 10), chance.uniform(0, 3)]),
        "contact_angle": chance.uniform(0, 60),
        "mesh_tolerance": max(diameter / 3000, 0.01),
        "grinding": {"wheel_diameter": between(20, 2000)},
        "turning": {"nose_radius": between(0.05, 25), "allowance": chance.choice([0, 0.4])},
    }


def test_any_keys_in_range_give_rolls_or_advice_that_leads_to_them():
    for seed in range(30):
        rolls = mended(SuperfinishingRolls, random_keys(seed))
        assert rolls.check()["line_contact"].status == "pass"
        assert rolls.results.minimax_residual <= rolls.results.grinding_residual + 1e-9


@pytest.mark.parametrize("seed", [*range(8), 17, 67, 80])
def test_the_searches_do_as_well_as_scipys(seed):
    rolls = mended(SuperfinishingRolls, random_keys(seed))
    machine, wheel = rolls._solution.machine, rolls.grinding.wheel_diameter / 2
    z = machine.along(81)
    radii = machine.profile.radius(z)

    def errors(parameters):
        return Envelope(*parameters, wheel).radius(z) - radii

    fit = best_envelopes(z, radii, wheel, (z, radii))[0]
    start = [radii[40] + wheel, machine.profile.slope, machine.profile.bow + 1e-9]
    theirs = least_squares(errors, start, "3-point", ([0, -np.inf, 0], np.inf), x_scale="jac", ftol=1e-14, gtol=1e-14)
    assert np.linalg.norm(fit.radius(z) - radii) <= np.linalg.norm(theirs.fun) + 1e-10

    def gap(stations):
        return float(machine._gaps(machine._balls(stations[0]), stations[1]))

    ends = machine.profile.station(z[[0, -1]])
    searches = (minimize(gap, (s, s), method="Powell", bounds=[ends] * 2).fun for s in (ends[0], ends.mean()))
    assert rolls.results.narrowest_gap <= min(searches) + 1e-10


@pytest.mark.parametrize("seed", [100, 101, 102, 232])
def test_any_rolls_build_true(seed):
    rolls = mended(SuperfinishingRolls, random_keys(seed))
    formulas = {check.name for check in rolls.check()}
    assert [check for check in rolls.build().check() if check.status != "pass" and check.name not in formulas] == []
