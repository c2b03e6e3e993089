import pytest

from geomgen import NovikovPair
from geomgen.families.novikov_pair.keys import DoubleArcRack, ElementaryRack
from geomgen.specs.overrides import overridden
from tests.support.novikov import EXAMPLE
from tests.support.specs import Chance, mended, refusal


def double_arc(**keys):
    return {"rack": {"kind": "double-arc", **keys}}


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"pinion_bore": 39}, "pinion_bore", "breaks through the root"),
        ({"pinion_bore": 33, "pinion_keyway": True}, "pinion_bore", "keyway's corners"),
        ({"pinion_bore": 20, "pinion_keyway": {"depth": 9}}, "pinion_keyway.depth", "keyway's corners"),
        ({"pinion_bore": 20, "pinion_keyway": {"width": 20}}, "pinion_keyway.width", "no wider"),
        ({"pinion_bore": 4, "pinion_keyway": True}, "pinion_keyway", "state its width and depth"),
        ({"wheel_keyway": True}, "wheel_keyway", "needs a bore"),
        ({"wheel_ball_diameter": 3}, "wheel_ball_diameter", "would not rest"),
        ({"helix_angle": None}, "helix_angle", "or center_distance"),
        ({"helix_angle": None, "center_distance": 80}, "center_distance", "give centre distances of"),
        ({"face_width": 1000}, "face_width", "wind more than twice"),
        ({"backlash": 9}, "backlash", "to a point"),
        ({"rack": {"head_radius": 0.8}}, "rack.head_radius", "larger radius"),
        ({"rack": {"root_radius": 1.0}}, "rack.root_radius", "cannot mesh"),
        ({"rack": {"head_radius": 0.74, "root_radius": 0.83}}, "rack.root_radius", "negative"),
        ({"rack": {"line_offset": -0.2}}, "rack.line_offset", "straight piece"),
        ({"rack": {"transition_gap": 0.01}}, "rack.transition_gap", "transition gap"),
        ({"rack": {"root_clearance": 0.6}}, "rack.root_clearance", "tip circle misses"),
        (double_arc(addendum=1.11), "rack.addendum", "dig into the roots"),
        (double_arc(fillet_radius=0.6), "rack.fillet_radius", "largest fillet"),
        (double_arc(transition_radius=0.1), "rack.transition_radius", "too small"),
        ({**double_arc(), "backlash": 0.1}, "backlash", "by itself"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    problem = refusal(NovikovPair, EXAMPLE | keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert NovikovPair(**overridden(NovikovPair, EXAMPLE | keys, problem.fix)).results.ratio == 3.6


def test_keys_that_exclude_or_need_each_other():
    assert refusal(NovikovPair, EXAMPLE | {"center_distance": 100}).key == "center_distance"
    assert "load.torque" in refusal(NovikovPair, EXAMPLE | {"sizing": {"specific_capacity": 1}}).reason


def random_keys(seed, most_teeth):
    chance = Chance(seed)
    between = chance.between
    module, kind = between(0.2, 100), chance.choice([ElementaryRack, DoubleArcRack])
    keys = {
        "module": module,
        "helix_angle": chance.uniform(5, 45),
        "hand": chance.choice(["left", "right"]),
        "face_width": module * between(2.5, 25),
        "mesh_tolerance": 0.01 * module,
        "backlash": chance.choice([None, 0, module * between(0.01, 0.5)]),
        "load": {"torque": 5 * module**3},
        "rack": {"kind": kind().kind},
    }
    for gear in ("pinion", "wheel"):
        keys[f"{gear}_teeth"] = teeth = round(between(5, most_teeth))
        keys[f"{gear}_bore"] = chance.choice([0, module * teeth * chance.uniform(0.1, 1)])
        keys[f"{gear}_keyway"] = chance.random() < 0.4
    for name, field in list(kind.model_fields.items())[1:]:
        least, most, usual = field.metadata[0].least, field.metadata[0].most, field.default or 0.45
        if chance.random() < 0.25:
            keys["rack"][name] = chance.choice([chance.uniform(least, most), usual * chance.uniform(0.9, 1.1)])
    return keys


def test_any_keys_in_range_give_a_design_or_advice_that_leads_to_one():
    for seed in range(60):
        report = mended(NovikovPair, random_keys(seed, 500)).report()
        assert all(result["value"] is not None for result in report["results"].values())


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(100, 106))
def test_any_design_builds_true_files_and_legible_sheets(seed):
    checks = mended(NovikovPair, random_keys(seed, 16)).build().check()
    of_files = [check for check in checks if any(kind in check.name for kind in ("step", "stl", "cut", "drawing"))]
    assert [check.status for check in of_files] == ["pass"] * 18, of_files
    if checks["outlines_no_overlap"].status == "pass":
        assert checks["conjugate_contact"].status == checks["teeth_no_overlap"].status == "pass"
