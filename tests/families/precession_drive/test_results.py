"""Figures against published values, closed forms and brute force."""

from itertools import product
from math import asin, cos, degrees, pi, radians, sin

import numpy as np
import pytest
from scipy.optimize import brentq

from geomgen import PrecessionDrive
from geomgen.mechanics.hertz import contact_modulus, point_contact
from tests.support.precession import PAPER, REFERENCE, Path, stage, turned
from tests.support.specs import statuses

EXACT = {"cutter_path_tolerance": 0, "ball_tolerance": 0, "cutter_wear": 0}


def test_the_published_example():
    results = PrecessionDrive(**PAPER).results
    found = (
        results.rotor_sphere_diameter,
        results.ring_sphere_diameter,
        results.edge_contact_angle,
        results.rotor_cutter_path_diameter,
        results.ring_cutter_path_diameter,
    )
    assert found == pytest.approx((996.191982, 1004.191982, 11.539204, 1000.136879, 999.863263), abs=1e-6)


def test_ten_microns_on_the_cutters_path_move_the_contact_angle_by_a_degree_and_a_half():
    plan = PrecessionDrive(**PAPER)._plan()
    (study,) = (d.content().decode() for d in plan.documents if d.name == "tolerance-study.csv")
    rows = {tuple(row[:3]): row[3:] for row in (line.split(",") for line in study.splitlines())}
    assert float(rows["cutter_path", "rotor", "0.01"][0]) == pytest.approx(21.532, abs=5e-4)
    # To first order sin α = (Dpod − Db) / (Dpc − Dre), and sin αu grows by a sphere's loss over Dre.
    expected = {("ball", "ring", "0.009"): 0.391, ("cutter_wear", "rotor", "0.005"): 0.395}
    for key, oversize in expected.items():
        assert float(rows[key][0]) == pytest.approx(degrees(asin(sin(radians(20)) * 0.4 / oversize)), abs=0.002)
    for key, loss in ((("sphere", "rotor", "-0.09"), 0.09), (("sphere", "ring", "0.105"), 0.105)):
        assert float(rows[key][1]) == pytest.approx(degrees(asin(sin(radians(11.5392)) + loss / 20)), abs=0.002)


def test_the_100_mm_reference():
    drive = PrecessionDrive(**REFERENCE)
    results = drive.results
    found = (results.rotor_sphere_diameter, results.rotor_cutter_path_diameter, results.ring_cutter_path_diameter)
    assert (*found, results.edge_contact_angle) == pytest.approx(
        (98.478853, 100.068581, 99.931773, 11.592969), abs=1e-6
    )
    assert results.rotor_bottom_play == pytest.approx(0.06571, abs=5e-6)
    assert results.ball_count == 11
    assert [row[5] for row in results.tracks.rows] == pytest.approx([10.148, 14.268], abs=5e-4)
    ridged = drive.replace(stages=[stage(22, 20)])
    assert [row[5] for row in ridged.results.tracks.rows] == pytest.approx([3.041, 3.497], abs=5e-4)
    assert statuses(ridged.check(), "warn") - statuses(drive.check(), "warn") == {"rotor_ridge", "ring-1_ridge"}


@pytest.mark.parametrize(
    ("stages", "held", "ratio"),
    [
        ([(12, 10)], "ring", 6),
        ([(12, 14)], "ring", -6),
        ([(12, 10)], "rotor", -5),
        ([(12, 14)], "rotor", 7),
        ([(12, 10), (13, 11)], "ring", 66),
        ([(13, 11), (12, 10)], "ring", -65),
        ([(12, 10), (10, 12)], "ring", 36 / 11),
    ],
)
def test_through_an_input_turn_the_balls_stay_on_both_paths_and_the_output_turns_by_the_ratio(stages, held, ratio):
    latitudes = [12] if len(stages) == 1 else [14, -14]
    keys = REFERENCE | {"stages": [stage(*s, at) for s, at in zip(stages, latitudes, strict=True)], "held": held}
    drive = PrecessionDrive(**keys, planetary_ratio=-3)
    assert (drive.results.ratio, drive.results.overall_ratio) == pytest.approx((ratio, -3 * ratio))
    model = drive.build()
    frames = [{name: pose for name, (_, pose) in model.placements(at).items()} for at in np.linspace(0, 360, 20)]
    for number in range(1, len(stages) + 1):
        for wheel, name in (("rotor", "rotor"), ("ring", f"ring-{number}")):
            balls = [p[:3, 3] @ f[name][:3, :3] for f in frames for n, p in f.items() if n.startswith(f"ball-{number}")]
            assert len(balls) == 20 * sum(stages[number - 1]) / 2
            assert Path(keys, wheel, number, cutter=False).distance(np.array(balls)).max() < 1e-5
    output = f"ring-{len(stages)}" if len(stages) == 2 or held == "rotor" else "rotor"
    for name, turn in ((output, 360 / ratio), ("rotor" if held == "rotor" else "ring-1", 0), ("shaft", 0)):
        step = frames[0][name].T @ frames[-1][name]
        assert degrees(np.arctan2(step[1, 0], step[0, 0])) == pytest.approx(turn, abs=1e-9)


def test_backlash_is_how_far_each_wheel_turns_before_a_ball_meets_a_flank():
    total = 0
    for wheel in ("rotor", "ring"):
        groove, balls = Path(REFERENCE, wheel), Path(REFERENCE, wheel, cutter=False)(np.linspace(0, pi, 61))
        total += 2 * brentq(lambda turn: groove.distance(turned("z", turn, balls)).max() - 0.1, 0, 0.02)  # noqa: B023
    assert PrecessionDrive(**REFERENCE).results.backlash == pytest.approx(degrees(total), rel=0.002)


def test_under_a_light_load_the_play_leaves_the_torque_to_the_ball_on_the_steepest_slope():
    results = PrecessionDrive(**REFERENCE, held="rotor", load={"torque": 0.001}).results
    path = Path(REFERENCE, "ring", cutter=False)
    # The worst moment is when the best placed of 11 balls, on either flank, is just short of handing over.
    levers = [
        50 * abs(s[2]) / np.linalg.norm(s)
        for s in (np.diff(path(t + np.array([0, 1e-6])), axis=0)[0] for t in (0, pi / 22))
    ]
    assert results.loaded_balls == 1
    assert 1 / levers[0] <= results.ball_force * cos(radians(20)) * (1 + 1e-6) <= 1.0001 / levers[1]
    # There the track is nearly a great circle, so the rotor is a bearing's inner race.
    along = 1 / 5 + sin(radians(20)) / (50 - 5 * sin(radians(20)))
    hertz = point_contact(results.ball_force, (along, 1 / 5 - 1 / 5.1), contact_modulus((210e3, 0.3), (210e3, 0.3)))
    assert (results.peak_pressure, results.contact_long_semi_axis) == pytest.approx(
        (hertz.peak_pressure, hertz.long_semi_axis), rel=0.03
    )


def test_with_next_to_no_play_all_balls_share_the_load_by_their_slopes():
    keys = REFERENCE | {"cutter_diameter": 10.011, "accuracy": EXACT, "held": "rotor", "nutation_angle": 1}
    results = PrecessionDrive(**keys, load={"torque": 20_000}).results
    lever, mean = 50 * 10 * radians(0.5), np.mean(np.abs(np.cos(np.linspace(0, pi, 1000, endpoint=False))) ** 2.5)
    assert results.ball_force == pytest.approx(2e7 / (11 * mean * lever * cos(radians(20))), rel=0.02)
    assert results.loaded_balls >= 10


def test_auto_finds_the_least_angle_that_keeps_the_contact_off_the_edge():
    drive = PrecessionDrive(**PAPER | {"contact_angle": "Auto"})
    # Worst case, to first order: a small ball, a new cutter, a path 0.01 off, and the ring 0.105 over size.
    edge = (1004.191982 + 0.105) ** 2 - 1000**2 - 19.991**2
    expected = degrees(asin((edge / (2000 * 19.991) * 0.409 + 0.01) / 0.4))
    assert drive.results.contact_angle == pytest.approx(expected, abs=0.012)
    loaded = drive.replace(load={"torque": 500})
    ellipse = degrees(asin(loaded.results.contact_long_semi_axis / 10))
    assert loaded.results.contact_angle == pytest.approx(expected + ellipse, abs=0.6)
    for design in (drive, loaded):
        assert design.check().passed
        lower = design.replace(contact_angle=design.results.contact_angle - 0.02)
        assert statuses(lower.check(), "fail") == {"edge_margin"}


def test_the_range_of_the_contact_angle_takes_all_errors_together():
    results, lift = PrecessionDrive(**PAPER).results, 0.4 * sin(radians(20))
    expected = degrees(asin((lift - 0.01) / 0.409)), degrees(asin((lift + 0.01) / 0.386))
    assert (results.least_contact_angle, results.greatest_contact_angle) == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize(("target", "held"), [(6, "ring"), (-6, "ring"), (7.3, "rotor"), (50, "ring"), (-100, "ring")])
def test_a_target_ratio_gets_the_nearest_counts(target, held):
    drive = PrecessionDrive(base_diameter=100, ball_diameter=10, target_ratio=target, held=held)
    stages = [(balls + sign, balls - sign) for balls in range(5, 26) for sign in (1, -1)]
    ratios = [zp / (zp - zi) if held == "ring" else zi / (zi - zp) for zp, zi in stages]
    if held == "ring":
        ratios += [a * d / (a * d - c * b) for (a, b), (c, d) in product(stages, stages) if a * d != c * b]
    assert abs(drive.results.ratio - target) == pytest.approx(min(abs(ratio - target) for ratio in ratios))
    assert drive.results.period_counts.rows[0][0] == drive.results.ratio
    assert len(drive.parameters["stages"]) == (1 if abs(target) < 10 else 2)


def test_the_reported_parameters_give_the_same_design():
    drive = PrecessionDrive(base_diameter=90, ball_diameter=8, target_ratio=66, split_ring=True, ring_bolts=True)
    assert PrecessionDrive(**drive.parameters).report() == drive.report()


@pytest.mark.parametrize(
    ("changes", "name", "status"),
    [
        ({"contact_angle": 13}, "edge_margin", "fail"),
        ({"contact_angle": 65}, "ball_play", "fail"),
        ({"target_ratio": 8}, "target_ratio", "warn"),
        ({"rotor_width": 14.5}, "rotor_land", "warn"),
        ({"ring_width": 14.5}, "ring-1_land", "warn"),
        ({"rotor_bore": 87}, "rotor_wall", "warn"),
        ({"ring_outer_diameter": 113}, "ring-1_wall", "warn"),
        ({"cage_width": 11}, "cage-1_web", "warn"),
        ({"milling": {"rotor_tool_tilt": 14, "shank_diameter": 10.2}}, "rotor_shank_clearance", "fail"),
        ({"milling": {"ring_tool_tilt": 0}}, "ring-1_shank_clearance", "fail"),
        ({"split_ring": False, "split_cage": True}, "ring-1_assembly", "warn"),
        (
            {"stages": [stage(20, 18)], "nutation_angle": 4, "cage_gap": 0.6},
            "ring-1_assembly",
            "warn",
        ),
    ],
)
def test_each_formula_check_can_fail(changes, name, status):
    sound = PrecessionDrive(**REFERENCE, split_ring=True, target_ratio=6)
    assert sound.check()[name].status == "pass"
    assert sound.replace(**changes).check()[name].status == status


def test_a_cage_with_no_slit_passes_over_the_rotor_only_if_it_lies_beside_the_equator():
    drive = PrecessionDrive(**REFERENCE, split_ring=True, split_cage=False)
    assert drive.check()["cage-1_assembly"].status == "warn"
    assert drive.replace(stages=[stage(12, 10, 12)]).check()["cage-1_assembly"].status == "pass"
