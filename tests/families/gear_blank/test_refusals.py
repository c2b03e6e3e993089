import random

import pytest

from geomgen import GearBlank
from geomgen.specs.overrides import overridden
from tests.support.involute import between, random_gear, sometimes
from tests.support.specs import mended, refusal

BLANK = {"gear": {"module": 2.5, "teeth": 18, "face_width": 20}, "allowance": 0.89}
ERRORS = {
    "grade": 10,
    **dict.fromkeys(("thickness", "roughness", "defect_depth", "warp", "centering", "face_runout", "indexing"), 0.05),
}


def changed(changes):
    return overridden(GearBlank, BLANK, changes)


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"allowance": None}, "allowance", "or [errors]"),
        ({"allowance": 3.3}, "allowance", "closes the gap"),
        ({"allowance": None, "errors": ERRORS | {"defect_depth": 1.5}}, "allowance", "closes the gap"),
        ({"draft": 4}, "draft", "closes the gap"),
        ({"draft": 0.001}, "draft", "0 for none"),
        ({"allowance": 2, "draft": 0, "gear.shift": 0.6, "gap_form": "flank"}, "gap_form", 'the form "flank"'),
        ({"fillet_radius": 5}, "fillet_radius", "closes the gap"),
        ({"tip_allowance": 3}, "tip_allowance", "pointed"),
        ({"corner_radius": 0.9}, "corner_radius", "take the stock"),
        ({"gear.shift": 1.3}, "gear.shift", "pointed"),
        ({"gear.helix_angle": 30, "gear.herringbone": True}, "gear.herringbone", "cannot leave"),
        ({"gear.hub": {"diameter": 38, "length": 10}}, "gear.hub.diameter", "runs into"),
        ({"gear.bore": 20, "edge_radius": 3}, "edge_radius", "cut into"),
        ({"errors": ERRORS, "errors.roughness": None}, "errors.roughness", "Rz"),
        ({"errors": ERRORS, "errors.grade": None}, "errors.eccentricity", "Also missing: pitch, helix"),
        ({"errors": ERRORS | {"largest_bore": 20, "smallest_arbor": 21}}, "errors.smallest_arbor", "larger than"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(changes, key, cause):
    problem = refusal(GearBlank, changed(changes))
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert GearBlank(**overridden(GearBlank, changed(changes), problem.fix)).gear.teeth == 18


def test_sources_of_a_term_that_are_half_given_or_given_twice():
    def problem(**errors):
        return refusal(GearBlank, changed({"errors": ERRORS | errors}))

    assert problem(seat_runout=0.02).key == "errors.seat_diameter"
    assert "not both" in problem(shift_deviation=0, shift_tolerance=0.1, span_deviation=0, span_tolerance=0.1).reason
    assert problem(roughness=80).key == "errors.roughness"  # µm taken for mm


def random_keys(seed, most_teeth):
    chance = random.Random(seed)
    gear = random_gear(chance, most_teeth)
    module = gear["module"]
    allowances = {
        f"{place}_allowance": chance.choice([0, module * chance.random()]) for place in ("tip", "face", "bore")
    }
    radii = {
        f"{place}_radius": max(module * between(chance, 0.02, 0.5), 0.01) for place in ("corner", "fillet", "edge")
    }
    return {
        "gear": gear,
        "mesh_tolerance": 0.01 * module,
        "allowance": module * between(chance, 0.05, 0.9),
        "gap_form": chance.choice(["all", "flank-and-fillet", "flank"]),
        "draft": chance.choice([0, between(chance, 0.02, 5)]),
        "hub_draft": chance.choice([0, chance.uniform(0.5, 15)]),
        "shrinkage": chance.uniform(0, 0.05),
        **sometimes(chance, 0.25, **allowances, **radii),
    }


def test_any_keys_in_range_give_a_design_or_advice_that_leads_to_one():
    for seed in range(16):
        report = mended(GearBlank, random_keys(seed, 500)).report()
        assert report["passed"] and all(result["value"] is not None for result in report["results"].values())


def unsound(checks):
    advice = ("gear_undercut", "gear_pointed_tip", "gear_rim", "gap_radius", "flank_stock_excess")
    faults = [check for check in checks if check.status in ("fail", "warn") and check.name not in advice]
    return [check for check in faults if (check.name, check.status) != ("blank_leaves_die", "warn")]  # of no draft


@pytest.mark.parametrize(("seed", "most_teeth"), [(100, 12), (101, 12), (2008, 20)])  # the last has very narrow faces
def test_any_design_builds_true_files_and_legible_sheets(seed, most_teeth):
    assert unsound(mended(GearBlank, random_keys(seed, most_teeth)).build().check()) == []
