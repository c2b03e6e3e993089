"""A user's CadQuery cuts and additions, in every file and check."""

import json
from math import pi

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import trimesh

import geomgen
from geomgen import authoring as g
from tests.support.features import stated
from tests.support.plans import flange, model_of, one_part, part_plan, two_views


def radial_hole(diameter=5, z=22, turn=90):
    return cq.Solid.makeCylinder(diameter / 2, 40, (0, 0, z), (1, 0, 0)).rotate((0, 0, 0), (0, 0, 1), turn)


@pytest.fixture(scope="module")
def plain():
    return one_part(flange(), two_views())


@pytest.fixture(scope="module")
def finished(plain):
    lug = cq.Workplane("XY").workplane(offset=-4).center(-25, 10).circle(3).extrude(6)
    return plain.cut("part", radial_hole(), name="set-screw").add("part", lug, name="lug")


def test_a_cut_and_an_addition_are_in_the_step_and_the_stl(plain, finished, tmp_path):
    assert {check.status for check in finished.check()} == {"pass"}
    folder = finished.export(tmp_path).folder
    # The hole is a little longer than the wall is thick, by r² (1/15 − 1/25) / 8 to first order.
    change = pi * 9 * 4 - pi * 2.5**2 * (10 + 2.5**2 * (1 / 15 - 1 / 25) / 8)
    volume = plain.parts["part"].volume + change
    assert finished.parts["part"].volume == pytest.approx(volume, abs=0.01)
    solid = cq.importers.importStep(str(folder / "part.step")).val()
    assert solid.Volume() == pytest.approx(volume, abs=1)
    assert (solid.isInside((0, 20, 22)), solid.isInside((0, -20, 22)), solid.isInside((-25, 10, -2))) == (
        False,
        True,
        True,
    )
    mesh = trimesh.load_mesh(folder / "part.stl")
    assert mesh.is_watertight
    assert (mesh.bounds[0, 2], mesh.euler_number) == (-4, 2 - 2 * 8)
    assert json.loads((folder / "report.json").read_text())["parts"]["part"]["finish"] == ["set-screw", "lug"]
    assert "set-screw.diameter" in (folder / "part.inspection.csv").read_text(encoding="utf-8")
    assert ezdxf.readfile(folder / "part.dxf").modelspace().query('*[layer=="HIDDEN"]')


def test_they_are_dimensioned_on_the_sheet(finished):
    sizes = {name: text for name, text in stated(finished, "part").items() if name.startswith(("set-screw", "lug"))}
    assert sizes == {
        **{"set-screw.diameter": "Ø5", "set-screw.axis_height": "22", "set-screw.axis_angle": "90°"},
        **{"lug.diameter": "Ø6", "lug.axis_in_minus_x": "25", "lug.axis_in_y": "10", "lug.face_height": "4"},
        **{"set-screw.form": "set-screw", "lug.form": "lug"},
    }


def test_the_model_that_was_cut_stays_as_it_was_and_its_files_do_not_linger(plain, finished, tmp_path):
    assert plain.parts["part"].solid.isInside((0, 20, 22))
    plain.export(tmp_path, "stl")
    assert not (finished.export(tmp_path, "step").folder / "part.stl").exists()


def test_a_file_that_lacks_the_cut_or_has_it_elsewhere_fails(plain):
    for other in (plain, plain.cut("part", radial_hole(z=22.01), name="set-screw")):
        model = plain.cut("part", radial_hole(), name="set-screw")
        vars(model.parts["part"])["_step"] = other.parts["part"]._step
        assert {"part_step_deviation", "part_drawing_true"} <= {check.name for check in model.check().failures}


def test_a_size_whose_face_is_cut_away_leaves_the_sheet(plain):
    model = plain.cut("part", cq.Solid.makeCylinder(16, 50, (0, 0, -5)), name="rebored")
    sizes = stated(model, "part")
    assert ("bore.diameter" in sizes, sizes["rebored.diameter"]) == (False, "Ø32")
    assert model.check().passed


def test_a_gear_that_is_faced_off_gets_its_new_width_on_the_sheet():
    model = geomgen.InvoluteGear(teeth=12, module=2, face_width=5).build()
    model = model.cut("gear", cq.Solid.makeCylinder(20, 5, (0, 0, 4.5)), name="faced")
    sizes = stated(model, "gear")
    assert ("teeth.face_width" in sizes, sizes["faced.face_height"]) == (False, "4.5")
    assert model.check().passed


def test_a_mark_of_free_form_is_named_on_the_sheet(plain):
    mark = cq.Workplane("XY").workplane(offset=11.7).center(0, 38).ellipse(5, 2).extrude(1)
    model = plain.cut("part", mark)
    assert stated(model, "part")["cut-1.form"] == "cut-1, as in the STEP file"
    assert model.check().passed
    assert plain.parts["part"].volume - model.parts["part"].volume == pytest.approx(pi * 10 * 0.3, abs=0.01)


def test_an_addition_is_seen_by_the_clearances_and_stands_in_the_assembly(tmp_path):
    shaft = part_plan(g.axial(g.Step("rod", 20, (0, 30))), name="shaft")
    tube = part_plan(g.axial(g.Step("outside", 30, (0, 30)), g.Bore("bore", 24, (0, 30))), name="tube")
    plan = g.Plan(
        [shaft, tube], [g.standing("shaft"), g.standing("tube")], clearances=[g.Clear("gap", "shaft", "tube", 1)]
    )
    model = model_of(plan)
    assert model.check()["gap"].measured == pytest.approx(2, abs=0.02)
    model = model.add("shaft", cq.Solid.makeSphere(2.5, (9, 0, 15), angleDegrees1=-90))
    assert [check.name for check in model.check().failures] == ["gap"]
    assert model.check()["gap"].measured == pytest.approx(0.5, abs=0.02)
    solids = cq.importers.importStep(str(model.export(tmp_path, "step").folder / "assembly.step")).solids().vals()
    assert solids[0].BoundingBox().xmax == pytest.approx(11.5, abs=0.01)


def test_only_the_changed_faces_are_meshed_anew():
    plain = geomgen.InvoluteGear(teeth=12, module=2, face_width=8, helix_angle=25).build()
    part = plain.cut("gear", cq.Solid.makeCylinder(2, 20, (5, 0, -1))).parts["gear"]
    assert (part.mesh.is_watertight, part.mesh.is_winding_consistent, part.mesh.euler_number) == (True, True, 0)
    assert part.mesh.volume == pytest.approx(plain.parts["gear"].volume - pi * 4 * 8, abs=0.01 * part.mesh.area)
    # The CAD kernel's own mesh of these teeth has over ten times as many.
    assert len(part.mesh.faces) < 3 * len(plain.parts["gear"].mesh.faces)
    facets = part._faceted(0.01)
    corners = facets.vertices[facets.triangles[facets.called(["teeth.front"])]]
    assert (np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2] > 0).all()


def test_a_hole_in_a_turned_spline_is_meshed_true():
    def waist(t):
        return np.stack([np.hypot(20, 12 * (t - 0.5)), 200 * t], axis=-1)

    roll = one_part(g.axial(g.contoured("body", [waist], [])))
    part = roll.cut("part", radial_hole(z=90, turn=200)).parts["part"]
    assert [check.status for check in part._mesh_files().checks] == ["pass", "pass"]
    x, y, z = part.mesh.triangles_center[np.abs(np.abs(part.mesh.triangles_center[:, 2] - 90) - 45) < 40].T
    assert np.hypot(x, y) == pytest.approx(np.hypot(20, 12 * (z / 200 - 0.5)), abs=0.01)


def test_meshes_that_cannot_be_stitched_give_way_to_the_kernels_own(plain, monkeypatch):
    monkeypatch.setattr("geomgen.model.finished.stitched", lambda first, second: None)
    model = plain.cut("part", radial_hole(), name="set-screw")
    assert {check.status for check in model.check()} == {"pass"}


def test_a_family_may_finish_a_part_and_give_limits():
    finish = g.Finish("pin-hole", lambda: radial_hole(4), limits={"diameter": g.fit_limits(4, "H", 7)})
    assert stated(one_part(flange(), two_views(), finish=[finish]), "part")["pin-hole.diameter"] == "Ø4 H7 +0.012 0"


def test_a_cut_file_that_lacks_the_cut_is_warned_of():
    model = geomgen.InvoluteGear(teeth=12, module=2, face_width=5).build()
    checks = model.cut("gear", cq.Solid.makeCylinder(1, 9, (5, 0, -1))).check()
    assert [check.name for check in checks if check.status == "warn" and "cut_" in check.name] == ["gear_cut_complete"]
    assert checks["gear_drawing_true"].status == "pass"


@pytest.mark.parametrize(
    ("method", "tool", "name", "words"),
    [
        ("cut", radial_hole(z=90), "a", "leaves no face on the part"),
        ("add", radial_hole(z=90), "a", "2 separate solids; its tool must reach into the part"),
        ("cut", cq.Solid.makeBox(200, 200, 1, (-100, -100, 20)), "a", "2 separate solids; a cut must leave it whole"),
        ("cut", cq.Solid.makeBox(200, 200, 200, (-100, -100, -100)), "a", "leaves nothing"),
        ("cut", cq.Workplane("XY").circle(3), "a", "holds no solid"),
        ("cut", "hole", "a", "a str, holds no solid"),
        ("cut", radial_hole(), "bore", "which no other feature"),
    ],
)
def test_a_tool_that_does_not_work_is_refused_at_once(plain, method, tool, name, words):
    with pytest.raises(geomgen.BuildError, match=words):
        getattr(plain, method)("part", tool, name=name)


def test_an_unknown_part_is_refused(plain):
    with pytest.raises(geomgen.SpecError, match="Did you mean"):
        plain.cut("prat", radial_hole())


def test_a_solid_that_is_assigned_warns_that_it_is_not_exported():
    part = one_part(flange()).parts["part"]
    changed = part.solid.cut(radial_hole())
    with pytest.warns(UserWarning, match="use Model.cut"):
        part.solid = changed
    assert part.solid is changed
