from math import cos, pi, radians, sin, tan

import pytest

from geomgen import SawDisc
from geomgen.specs.overrides import overridden
from tests.support.specs import Chance, mended, refusal, statuses

SAW = {"teeth": 280, "root_radius": 0.4, "bore": 100}
STACK = {"saws": 80, "spacer_thickness": 18.5}


def test_the_defaults_are_the_published_saw():
    saw = SawDisc(**SAW, stack=STACK)
    assert (saw.diameter, saw.thickness, saw.rake_angle, saw.wedge_angle) == (320, 0.95, 38, 20)
    assert (saw.stack.spacer_diameter, saw.results.clearance_angle) == (162, 32)
    assert (saw.results.pitch, saw.results.tip_speed) == pytest.approx((3.5904, 12.231), abs=1e-3)


def test_the_face_follows_from_the_sine_rule():
    step, rake, wedge = 2 * pi / 280, radians(38), radians(20)
    sharp = 320 * sin(step / 2) * sin(pi / 2 - step / 2 - rake - wedge) / sin(wedge + step)
    face = sharp - 0.4 / tan((wedge + step) / 2)
    root = abs(complex(160 * cos(rake) - face, 160 * sin(rake) - 0.4)) - 0.4
    results = SawDisc(**SAW).results
    assert (results.face_length, results.root_diameter) == pytest.approx((face, 2 * root), abs=1e-9)


def test_the_stack_and_its_tolerances_add_up():
    results = SawDisc(**SAW, stack=STACK).results
    assert (results.saw_pitch, results.stack_length) == pytest.approx((19.45, 80 * 0.95 + 79 * 18.5))
    assert (results.stack_worst_error, results.stack_likely_error) == pytest.approx((5.58, 0.2316**0.5))


@pytest.mark.parametrize(
    ("keys", "failed"),
    [
        ({"recut_diameters": [300, 313, 306]}, set()),
        ({"recut_diameters": [316]}, {"recut-1_removes_teeth"}),
        ({"recut_diameters": [313, 310]}, {"recut-2_removes_teeth"}),
        ({"stack": STACK | {"spacer_diameter": 310}}, set()),
        ({"stack": STACK | {"spacer_diameter": 310}, "recut_diameters": [313]}, {"teeth_clear_spacers"}),
    ],
)
def test_formula_checks(keys, failed):
    assert statuses(SawDisc(**SAW | keys).check(), "fail") == failed


def test_a_recut_just_under_the_roots_warns():
    assert statuses(SawDisc(**SAW, recut_diameters=[313.9]).check(), "warn") == {"recut-1_margin"}


def test_a_recut_keeps_the_count_or_the_pitch():
    saw = SawDisc(**SAW, recut_diameters=[300])
    assert saw.results.recuts.rows[0][:2] == [300, 280]
    assert saw.replace(recut_keeps="pitch").results.recuts.rows[0][1:3] == pytest.approx([262, 3.59], abs=0.01)


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"wedge_angle": 52}, "wedge_angle", "add up"),
        ({"root_radius": 2}, "root_radius", "fills the gullet"),
        ({"back_radius": 5}, "back_radius", "curves away"),
        ({"teeth": 12, "rake_angle": 55, "wedge_angle": 5}, "teeth", "curl up"),
        ({"bore": 313}, "bore", "root circle"),
        ({"bore": 161, "stack": STACK}, "stack.spacer_diameter", "wall"),
        ({"recut_diameters": [320]}, "recut_diameters", "smaller"),
        ({"recut_diameters": [313, 313]}, "recut_diameters", "once"),
        ({"recut_diameters": [101]}, "recut_diameters", "no room"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    problem = refusal(SawDisc, SAW | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert SawDisc(**overridden(SawDisc, SAW | keys, problem.fix)).results.tooth_depth > 0


def random_keys(seed, most_teeth):
    chance = Chance(seed)
    diameter, teeth = chance.between(20, 2000), round(chance.between(12, most_teeth))
    pitch = pi * diameter / teeth
    keys = {
        "diameter": diameter,
        "teeth": teeth,
        "thickness": chance.between(0.1, 20),
        "root_radius": min(max(pitch * chance.between(0.005, 0.5), 0.02), 50),
        "bore": min(max(diameter * chance.uniform(0.02, 0.9), 3), 1500),
        "rake_angle": chance.choice([0, chance.uniform(0, 60), chance.uniform(0, 60)]),
        "wedge_angle": chance.between(5, 85),
    }
    if chance.random() < 0.5:
        keys["back_radius"] = min(max(pitch * chance.between(0.3, 100), 0.1), 5000)
    if chance.random() < 0.5:
        keys["recut_diameters"] = [max(diameter * chance.uniform(0.7, 1), 20) for _ in range(chance.randint(1, 2))]
        keys["recut_keeps"] = chance.choice(["teeth", "pitch"])
    if chance.random() < 0.5:
        keys["stack"] = {
            "saws": round(chance.between(2, 20)),
            "spacer_thickness": chance.between(0.5, 200),
            "spacer_diameter": max(diameter * chance.uniform(0.2, 0.9), 5),
            "washer_thickness": chance.between(0.5, 200),
            "shaft_clearance": chance.between(0.01, 2),
            "shaft_overhang": chance.choice([0, chance.between(1, 1000)]),
        }
    return keys


def test_any_keys_in_range_give_a_design_or_advice_that_leads_to_one():
    for seed in range(300):
        saw = mended(SawDisc, random_keys(seed, 600))
        assert saw.bore < saw.results.root_diameter < saw.diameter


def unsound(checks):
    of_design = ("removes_teeth", "teeth_clear_spacers")
    return [check for check in checks if check.status in ("fail", "warn") and not check.name.endswith(of_design)]


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(4))
def test_any_design_builds_true_files_and_legible_sheets(seed):
    assert unsound(mended(SawDisc, random_keys(seed, 40)).build().check()) == []
