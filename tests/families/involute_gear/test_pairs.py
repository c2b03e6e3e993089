from dataclasses import replace
from math import cos, pi, radians

import numpy as np
import pytest
import shapely
from shapely.affinity import rotate

from geomgen import InvoluteGear
from geomgen.families.involute_gear.checks import mesh_checks
from geomgen.kernel.transforms import translation
from tests.support.involute import manifold
from tests.support.specs import statuses, with_instance_moved

SHIFTED = {
    "module": 3,
    "teeth": 12,
    "face_width": 14,
    "helix_angle": 30,
    "shift": 0.3,
    "backlash": 0.08,
    "mate": {"teeth": 20, "shift": 0.2, "backlash": 0.04, "face_width": 10},
}


def pair(teeth, mate, **keys):
    return InvoluteGear(module=2, teeth=teeth, face_width=10, mate=mate, **keys)


def test_an_unshifted_pair_has_the_textbook_figures():
    found = pair(20, {"teeth": 40}).results
    path = (22**2 - (20 * cos(pi / 9)) ** 2) ** 0.5 + (42**2 - (40 * cos(pi / 9)) ** 2) ** 0.5 - 60 * np.sin(pi / 9)
    assert (found.center_distance, found.root_clearance, found.working_pressure_angle) == pytest.approx((60, 0.5, 20))
    assert found.transverse_contact_ratio == pytest.approx(path / (2 * pi * cos(pi / 9)))


def test_the_mates_shift_is_solved_from_the_centre_distance():
    distance = InvoluteGear(**SHIFTED).results.center_distance
    solved = InvoluteGear(**SHIFTED | {"mate": {"teeth": 20, "center_distance": distance}})
    assert solved.results.mate_shift == pytest.approx(0.2)


def test_a_shifted_helical_pair_passes_with_the_stated_backlash():
    checks = InvoluteGear(**SHIFTED).build().check()
    assert {check.status for check in checks} == {"pass", "skipped"}
    assert checks["backlash"].measured == pytest.approx(0.12, abs=1e-4)


def test_the_mate_turns_through_the_stated_backlash_between_its_two_contacts():
    """Sections of the assembled meshes, turned with shapely until they collide."""
    design = InvoluteGear(**SHIFTED, mesh_tolerance=0.0005)
    model, distance = design.build(), design.results.center_distance
    for position, z in ((0, 3), (7, 7), (19, 11.5)):
        placed = model.placements(position).values()
        gear, mate = (shapely.Polygon(manifold(part.mesh, pose).slice(z).to_polygons()[0]) for part, pose in placed)
        limits = []
        for free, blocked in ((-0.06, 0.2), (-0.06, -0.4)):  # mm on the mate's reference circle
            for _ in range(14):
                middle = (free + blocked) / 2
                turned = rotate(mate, middle / (30 / cos(radians(30))), (distance, 0), use_radians=True)
                free, blocked = (free, middle) if gear.intersects(turned) else (middle, blocked)
            limits.append(free)
        assert limits == pytest.approx([0, -0.12], abs=0.0015)


@pytest.mark.parametrize(
    ("push", "failed"),
    [(-0.01, {"outlines_no_overlap", "conjugate_contact", "backlash"}), (0.01, {"conjugate_contact", "backlash"})],
)
def test_the_exact_checks_see_a_wrong_centre_distance(push, failed):
    right = InvoluteGear(**SHIFTED)._solution.pair
    wrong = replace(right, mesh=replace(right.mesh, center_distance=right.mesh.center_distance + push))
    assert statuses(mesh_checks(wrong, 0.001), "fail") == failed


def test_a_backlash_wider_than_the_tip_is_still_measured():
    thin = pair(15, {"teeth": 20}, shift=0.55, backlash=0.45)
    assert thin.results.tip_thickness < 0.45
    assert statuses(mesh_checks(thin._solution.pair, 0.001), "fail") == set()


@pytest.mark.parametrize(("push", "failed"), [(-0.2, "teeth_no_overlap"), (0.2, "teeth_contact")])
def test_the_mesh_checks_see_a_mate_out_of_place(push, failed):
    model = with_instance_moved(pair(18, {"teeth": 18}), "mate", translation(x=push))
    assert statuses(model._clearance_checks(lambda stage: None), "fail") == {failed}


@pytest.mark.parametrize(
    ("teeth", "mate", "keys", "failed", "warned"),
    [
        (20, {"teeth": 40}, {}, set(), set()),
        (12, {"teeth": 60}, {}, set(), {"gear_undercut"}),  # the tip runs clear in the undercut
        (30, {"teeth": 90, "tip_diameter": 184.8}, {}, {"mate_tip_interference"}, {"root_clearance"}),
        (12, {"teeth": 60, "tip_diameter": 124.9}, {}, {"mate_tip_interference"}, {"gear_undercut", "root_clearance"}),
        (40, {"teeth": 40}, {"tip_diameter": 85.2}, {"gear_tip_interference", "root_clearance"}, set()),
        (20, {"teeth": 40}, {"rack": {"addendum": 0.5}}, {"contact_ratio"}, set()),
    ],
)
def test_formula_checks_agree_with_the_rolled_outlines(teeth, mate, keys, failed, warned):
    design = pair(teeth, mate, **keys)
    assert (statuses(design.check(), "fail"), statuses(design.check(), "warn")) == (failed, warned)
    collides = design._solution.pair.mesh.overlap_check(0.001).status == "fail"
    assert collides == any("interference" in name for name in failed)
