import random

import pytest

from geomgen import InvoluteGear
from geomgen.specs.overrides import overridden
from tests.support.involute import random_body, random_gear
from tests.support.specs import mended, refusal

GEAR = {"module": 2.5, "teeth": 18, "face_width": 20}


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"shift": 1.3}, "shift", "pointed"),
        ({"tip_diameter": 54}, "tip_diameter", "pointed"),
        ({"backlash": 2}, "backlash", "pointed"),
        ({"tip_diameter": 41}, "tip_diameter", "no involute"),
        ({"teeth": 5, "shift": -0.6}, "shift", "cut the teeth off"),
        ({"teeth": 5, "shift": -1.5}, "shift", "axis"),
        ({"rack": {"tip_radius": 0.5}}, "rack.tip_radius", "0.4719"),
        ({"pressure_angle": 33}, "rack.dedendum", "come to a point"),
        ({"herringbone": True}, "helix_angle", "herringbone"),
        ({"helix_angle": 0.001}, "helix_angle", "0 for a spur"),
        ({"helix_angle": 45, "face_width": 500}, "face_width", "twice"),
        ({"bore": 39}, "bore", "breaks through"),
        ({"hub": {"diameter": 40, "length": 5}}, "hub.diameter", "inside the root"),
        ({"bore": 20, "keyway": True, "hub": {"diameter": 25, "length": 5}}, "hub.diameter", "no wall"),
        ({"span_teeth": 7}, "span_teeth", "anvils"),
        ({"ball_diameter": 2}, "ball_diameter", "would not rest"),
        ({"mate": {"teeth": 10, "shift": 1}}, "mate.shift", "pointed"),
        ({"mate": {"teeth": 10, "center_distance": 37.2}}, "mate.center_distance", "pointed"),
        ({"mate": {"teeth": 30, "center_distance": 80}}, "mate.center_distance", "60.000"),
        ({"shift": -0.5, "mate": {"teeth": 18, "shift": -0.5}}, "mate.shift", "cannot close up"),
        ({"mate": {"teeth": 30, "bore": 80}}, "mate.bore", "breaks through"),
        ({"tip_diameter": 45, "mate": {"teeth": 30, "tip_diameter": 75}}, "tip_diameter", "not reach"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    problem = refusal(InvoluteGear, GEAR | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert InvoluteGear(**overridden(InvoluteGear, GEAR | keys, problem.fix)).module == 2.5


def test_keys_that_exclude_each_other_or_have_the_wrong_type():
    assert "not both" in refusal(InvoluteGear, GEAR | {"mate": {"teeth": 30, "shift": 0, "center_distance": 60}}).reason
    assert "true or false" in refusal(InvoluteGear, GEAR | {"herringbone": "maybe"}).reason


def random_keys(seed, most_teeth):
    chance = random.Random(seed)
    keys = random_gear(chance, most_teeth)
    if chance.random() < 0.5:
        keys["mate"] = mate = random_body(chance, keys["module"], most_teeth)
        if "shift" not in mate and chance.random() < 0.5:
            mate["center_distance"] = keys["module"] * (keys["teeth"] + mate["teeth"]) * chance.uniform(0.49, 0.56)
    return keys | {"mesh_tolerance": 0.01 * keys["module"]}


def test_any_keys_in_range_give_a_design_or_advice_that_leads_to_one():
    for seed in range(60):
        report = mended(InvoluteGear, random_keys(seed, 500)).report()
        assert all(result["value"] is not None for result in report["results"].values())


def unsound(checks):
    """The checks that failed although the formulas gave no reason."""
    of_design = ("undercut", "pointed", "rim", "interference", "root_clearance", "contact_ratio")
    excused = (
        ("outlines", "teeth", "conjugate", "backlash")
        if any(c.status == "fail" and c.name.endswith(of_design) for c in checks)
        else ()
    )
    faulty = [check for check in checks if check.status in ("fail", "warn")]
    return [c for c in faulty if not any(word in c.name for word in of_design) and not c.name.startswith(excused)]


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(100, 105))
def test_any_design_builds_true_files_and_legible_sheets(seed):
    assert unsound(mended(InvoluteGear, random_keys(seed, 16)).build().check()) == []
