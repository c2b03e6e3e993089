"""The STEP files of gear, blank and die, read with CadQuery and measured against each other."""

from collections import Counter
from dataclasses import replace
from itertools import islice
from math import cos, radians, tan

import cadquery as cq
import ezdxf
import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

import geomgen
from geomgen import GearBlank, catalog
from geomgen.families.gear_blank.measuring import built_checks
from geomgen.families.gear_blank.parts import blank_plan
from geomgen.kernel.transforms import rotation_x, rotation_z, translation
from geomgen.model.plan import Built
from tests.support.cad import spline_face_points, texts, volume
from tests.support.involute import exported, flank_point, manifold, off_the_cutter, radius_and_twist
from tests.support.specs import statuses

SPUR = {"module": 2.5, "teeth": 18, "face_width": 10}
HELICAL = {"module": 2.5, "teeth": 13, "face_width": 10, "helix_angle": 30, "hand": "left", "shift": 0.1}
HUBBED = SPUR | {"hub": {"diameter": 22, "length": 8}}
UNDERCUT = {"module": 2.5, "teeth": 8, "face_width": 10}
STOCK = 0.445 * cos(radians(20))
FORMS = ("all", "flank-and-fillet", "flank")


def distance(point, shape):
    return BRepExtrema_DistShapeShape(cq.Vertex.makeVertex(*point).wrapped, shape.wrapped).Value()


def faces_near(solid, point):
    """Those within 4 mm, which keeps the distance search short."""
    near = cq.Solid.makeBox(8, 8, 8, tuple(point - 4)).BoundingBox()
    return cq.Compound.makeCompound([f for f in solid.Faces() if not f.BoundingBox().wrapped.IsOut(near.wrapped)])


def built(design):
    parts = design.build().parts
    return {name: Built(parts[name]._shape, parts[name]._mesh, parts[name]._exact) for name in parts}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("gear", [SPUR, HELICAL, UNDERCUT], ids=["spur", "helical", "undercut"])
def test_with_no_draft_the_whole_involute_has_the_stock(tmp_path, gear, form):
    design = GearBlank(gear=gear, allowance=0.89, draft=0, gap_form=form)
    model, finished = design.build(), geomgen.InvoluteGear(**gear).results
    inner, outer = (exported(model, name, tmp_path) for name in ("gear", "blank"))
    middle = flank_point(gear, finished.reference_diameter / 2, 5, 0, 3)
    near_inner, near_outer = faces_near(inner, middle), faces_near(outer, middle)
    for i, radius in enumerate(np.linspace(finished.form_diameter, finished.tip_diameter, 8) / 2):
        point = flank_point(gear, radius, 3.5 + 0.4 * i, (-1) ** i, 3)
        assert (distance(point, near_inner), distance(point, near_outer)) == pytest.approx((0, STOCK), abs=0.0002)

    # By the brute-force cutter, no point of the forged teeth lies in the finished gear.
    points = np.random.default_rng(0).permutation(spline_face_points(outer, 3))
    points = points[np.hypot(*points.T[:2]) < finished.tip_diameter / 2][:60]
    assert off_the_cutter(points, gear).max() < 0.0002
    root = min(np.hypot(v.X, v.Y) for v in outer.Vertices())
    assert root - finished.root_diameter / 2 == pytest.approx(STOCK if form == "all" else 0, abs=1e-5)


@pytest.mark.parametrize(("form", "least", "most"), [("all", 1, 1), ("flank-and-fillet", 0.1, 0.9), ("flank", 0, 0)])
def test_the_gap_form_says_what_the_lower_fillet_has(form, least, most):
    design = GearBlank(gear=HELICAL, allowance=0.89, draft=0, gap_form=form)
    point = rotation_z(5 * radius_and_twist(**HELICAL)[1])[:3, :3] @ (*design._solution.cut.pieces[0].point(0.33), 5)
    stock = distance(point, faces_near(design.build().parts["blank"].solid, point))
    assert least * STOCK - 0.0002 < stock < most * STOCK + 0.0002


def test_draft_adds_stock_away_from_the_narrow_face():
    blank = GearBlank(gear=SPUR, allowance=0.89, draft=1, face_allowance=1).build().parts["blank"].solid
    for z in (0.5, 9.5):
        point = flank_point(SPUR, 23, z, 1, 0)
        expected = (STOCK + (11 - z) * tan(radians(1))) * cos(radians(1))
        assert distance(point, faces_near(blank, point)) == pytest.approx(expected, abs=0.0005)


def test_the_die_holds_the_hot_blank_and_lets_it_screw_out(tmp_path):
    gear = HELICAL | {"hub": {"diameter": 22, "length": 5}}
    design = GearBlank(gear=gear, allowance=0.6, draft=1, face_allowance=1, shrinkage=0.02, die={"wall": 9, "floor": 7})
    model, found = design.build(), design.results
    die, blank = (exported(model, name, tmp_path) for name in ("die", "blank"))
    assert found.die_height == pytest.approx(17 * 1.02 + 7)
    block = np.pi * found.die_diameter**2 / 4 * found.die_height
    assert block - volume(die) == pytest.approx(1.02**3 * volume(blank), rel=2e-5)
    assert Counter(face.geomType() for face in die.Faces()) == {
        "BSPLINE": 6 * 13, "CONE": 2 * 13 + 1, "TORUS": 2, "CYLINDER": 1, "PLANE": 4
    }  # fmt: skip

    cavity, twist = manifold(model.parts["die"].mesh), radius_and_twist(**HELICAL)[1]
    seated = translation(z=found.die_height - 1.02) @ rotation_x(np.pi) @ np.diag([1.02, 1.02, 1.02, 1])

    def overlap(lift, turn):
        return (cavity ^ manifold(model.parts["blank"].mesh, seated @ translation(z=-lift) @ rotation_z(turn))).volume()

    assert overlap(0, 0) < 2  # mm³; the two meshes differ within their tolerance
    assert [overlap(lift, -twist * lift) for lift in (2, 6, 11)] == pytest.approx([0, 0, 0], abs=1e-9)
    assert overlap(2, 0) > 100


def release(design, parts):
    return geomgen.Checks(built_checks(design, design._solution, parts))["blank_leaves_die"]


@pytest.mark.parametrize(
    ("keys", "draft", "unasked"),
    [({}, 1, "pass"), ({"draft": 0}, 0, "warn"), ({"hub_draft": 0}, 0, "warn"), ({"gap_form": "flank"}, 0, "warn")],
)
def test_the_draft_is_measured_on_the_solids_and_none_at_all_does_not_pass(keys, draft, unasked):
    design = GearBlank(**{"gear": HUBBED, "allowance": 0.6, "draft": 1} | keys)
    check = release(design, built(design))
    assert (check.status, check.measured) == (unasked, pytest.approx(draft, abs=0.03))


def test_solids_with_no_draft_fail_against_the_least_that_is_asked_for():
    design = GearBlank(gear=SPUR, allowance=0.6, draft=1, least_draft=0.5)
    drafted = built(design)
    assert release(design, drafted).status == "pass"
    assert release(design.replace(least_draft=1.5), drafted).status == "fail"
    upright = design.replace(draft=0)
    parts = built(upright)
    for spec in (design, upright, upright.replace(least_draft=0)):  # the first says 1°, and only its solids have none
        check = release(spec, parts)
        assert (check.status, check.measured) == ("fail", pytest.approx(0, abs=0.03))


def test_the_template_with_no_draft_fails_its_build_and_calc_still_names_the_check():
    design = geomgen.load(catalog.templates()["gear-blank"], {"draft": 0})
    assert design.check()["blank_leaves_die"].status == "skipped"
    assert [check.status for check in design.build().check() if check.name == "blank_leaves_die"] == ["fail"]


def test_a_blank_that_is_wider_inside_the_die_does_not_leave_it():
    design = GearBlank(gear=HELICAL, allowance=0.6, draft=1)
    forging = design._solution
    assert release(design, built(design)).measured == pytest.approx(1, abs=0.2)
    locked = replace(forging, teeth=replace(forging.teeth, wide=forging.teeth.narrow, narrow=forging.teeth.wide))
    checks = geomgen.Checks(geomgen.Model(design, blank_plan(design, locked))._built_checks)
    assert checks["blank_leaves_die"].status == "fail"
    assert checks["blank_leaves_die"].measured == pytest.approx(-1, abs=0.2)


def test_a_die_with_another_lead_locks_the_blank_in():
    design = GearBlank(gear=HELICAL, allowance=0.6, draft=0.25)
    die = built(design.replace(**{"gear.helix_angle": 29}))["die"]
    assert release(design, built(design) | {"die": die}).status == "fail"


def test_the_checks_on_the_solids_see_a_wrong_blank():
    design = GearBlank(gear=UNDERCUT, allowance=0.89, draft=0, gap_form="flank")
    gear = built(design)["gear"]

    def verdicts(**changes):
        checks = built_checks(design, design._solution, built(design.replace(**changes)) | {"gear": gear})
        checks = geomgen.Checks(islice(checks, 4))  # those between the gear and the blank
        return {check.name: check.status for check in checks if check.status != "pass"}, checks

    faults, checks = verdicts()
    assert faults == {}
    assert [checks[name].measured for name in ("flank_stock", "flank_stock_excess")] == pytest.approx(
        [STOCK] * 2, abs=1e-4
    )
    assert verdicts(allowance=0.885)[0] == {"flank_stock": "fail"}
    assert verdicts(allowance=0.895)[0] == {"flank_stock_excess": "warn"}
    faults, checks = verdicts(**{"gear.rack.dedendum": 1.2512})  # 3 µm too deep: less than a mesh can show
    assert faults["gear_inside_blank"] == "fail"
    assert checks["gear_inside_blank"].measured == pytest.approx(-0.003, abs=2e-4)


def test_a_point_just_under_the_run_out_counts_as_inside():
    design = GearBlank(gear=SPUR, allowance=0.89, draft=0, gap_form="flank")
    assert statuses(built_checks(design, design._solution, built(design)), "pass") == {
        "gear_span", "gear_inside_blank", "flank_stock", "flank_stock_excess"
    }  # fmt: skip


def test_an_offset_that_would_fold_the_fillet_gets_a_radius_and_more_stock():
    gear = {"module": 2, "teeth": 24, "face_width": 6, "shift": 0.6, "rack": {"tip_radius": 0.1}}
    design = GearBlank(gear=gear, allowance=0.89, draft=0, fillet_radius=0.4)
    checks = list(built_checks(design, design._solution, built(design)))
    assert design.results.least_gap_radius > 0.4
    assert (statuses(checks, "fail"), statuses(checks, "warn")) == (set(), {"flank_stock_excess", "blank_leaves_die"})


def test_the_template_writes_a_forging_drawing_with_the_gear_inside(tmp_path):
    model = geomgen.load(geomgen.catalog.templates()["gear-blank"]).build()
    folder = model.export(tmp_path, "dxf,csv").folder
    assert {check.status for check in model.check()} == {"pass"}
    drawing = ezdxf.readfile(folder / "blank.dxf")
    outlines = drawing.modelspace().query('LWPOLYLINE[layer=="PHANTOM"]')
    assert max(len(outline) for outline in outlines if outline.closed) > 18 * 6
    assert any("phantom" in text.plain_text() for text in texts(drawing))
    assert (folder / "allowance.csv").read_text(encoding="utf-8").splitlines()[1].startswith("thickness,E,0.25,")
    outside = manifold(model.parts["gear"].mesh) - manifold(model.parts["blank"].mesh)
    assert outside.is_empty() and model.parts["blank"].mass == pytest.approx(model.design.results.blank_mass)


@pytest.mark.parametrize("gear", [SPUR | {"bore": 14, "keyway": True}, HELICAL, UNDERCUT])
def test_the_calculated_masses_are_those_of_the_closed_bodies(gear):
    design = GearBlank(gear=gear, allowance=0.89, draft=1)
    parts = design.build().parts
    assert design.results.gear_mass == pytest.approx(parts["gear"].mass, rel=1e-8)
    assert design.results.blank_mass == pytest.approx(parts["blank"].mass, rel=1e-8)
