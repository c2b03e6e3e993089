"""Plans that include plans, and bought parts."""

import csv
from math import pi, radians

import cadquery as cq
import numpy as np
import pytest

import geomgen
from geomgen import authoring as g
from tests.support.plans import model_of, part_plan

PAIR = {"teeth": 12, "module": 2, "face_width": 6, "shift": 0.3, "backlash": 0.05, "mate": {"teeth": 18}}


def bearing_unit(shaft_diameter=9.9):
    """A shaft in two bought bearings."""
    envelope = g.axial(g.Step("outside", 26, (0, 8)), g.Bore("bore", 10, (0, 8)))
    return g.Plan(
        [
            part_plan(g.axial(g.Step("journal", shaft_diameter, (0, 40))), g.Sheet([g.side_view()]), "shaft"),
            part_plan(envelope, name="bearing", designation="6000-2RS", mass=0.019),
        ],
        [
            g.turning("shaft"),
            g.Instance("bearing-1", "bearing", lambda position: g.translation()),
            g.Instance("bearing-2", "bearing", lambda position: g.translation(z=32)),
        ],
        clearances=[g.Clear("fit", "shaft", "bearing-1")],
        assembly_sheet=g.Sheet([g.axial_section(unhatched=["shaft"])]),
    )


@pytest.fixture(scope="module")
def model():
    unit = g.Included("unit", bearing_unit(), g.translation(z=-50) @ g.rotation_x(pi / 2))
    gears = g.Included("gears", geomgen.InvoluteGear(**PAIR).plan_parts(), ratio=0.5)
    stage = g.Plan([], included=[unit, gears])
    base = part_plan(g.axial(g.Step("disc", 60, (-90, -80))), name="base")
    return model_of(
        g.Plan(
            [base],
            [g.standing("base")],
            clearances=[g.Clear("above_base", "stage-unit-shaft", "base", 10)],
            included=[g.Included("stage", stage, g.translation(x=5))],
        )
    )


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    return model.export(tmp_path_factory.mktemp("composed")).folder


def test_included_parts_and_checks_come_under_their_prefix_and_pass(model):
    assert list(model.parts) == [
        "base",
        "stage-unit-shaft",
        "stage-unit-bearing",
        "stage-gears-gear",
        "stage-gears-mate",
    ]
    checks = model.check()
    assert checks.passed
    names = [
        "stage-gears-teeth_contact",
        "stage-gears-backlash",
        "stage-gears-mate_span",
        "stage-gears-mate_drawing_true",
    ]
    assert {checks[name].status for name in names} == {"pass"}
    assert checks["stage-unit-fit"].measured == pytest.approx(0.05, abs=0.02)
    assert checks["above_base"].measured == pytest.approx(30 - 4.95, abs=0.02)


def test_an_included_input_moves_by_its_ratio(model):
    _, pose = model.placements(60)["stage-gears-gear"]
    assert pose == pytest.approx(g.translation(x=5) @ g.rotation_z(radians(30)))


def test_the_assemblies_nest_in_step_as_cadquery_reads_it(folder):
    def tree(node):
        return {child.name: tree(child) for child in node.children}

    assembly = cq.Assembly.load(str(folder / "assembly.step"))
    unit = {f"stage-unit-{name}": {} for name in ("shaft", "bearing-1", "bearing-2")}
    gears = {f"stage-gears-{name}": {} for name in ("gear", "mate")}
    assert tree(assembly) == {"base": {}, "stage": {"stage-unit": unit, "stage-gears": gears}}
    solids = cq.importers.importStep(str(folder / "assembly.step")).solids().vals()
    assert np.array(solids[3].Center().toTuple()) == pytest.approx([5, -36, -50], abs=1e-6)


def test_a_bought_part_has_an_envelope_a_line_in_the_parts_list_and_no_sheet(model, folder):
    rows = list(csv.DictReader((folder / "parts-list.csv").read_text().splitlines()))
    assert [row["source"] for row in rows] == ["made", "made", "bought", "made", "made"]
    assert [rows[2][key] for key in ("quantity", "designation", "mass each (kg)")] == ["2", "6000-2RS", "0.019"]
    assert sorted(path.name for path in folder.glob("stage-unit-bearing.*")) == [
        "stage-unit-bearing.step",
        "stage-unit-bearing.stl",
    ]
    assert model.report()["parts"]["stage-unit-bearing"]["designation"] == "6000-2RS"
    assert (folder / "stage-unit-assembly.pdf").exists()


def test_a_fault_within_an_included_plan_fails_the_whole():
    checks = model_of(g.Plan([], included=[g.Included("unit", bearing_unit(10.2))])).check()
    assert [check.name for check in checks.failures] == ["unit-fit"]


def test_twin_names_and_a_sheet_for_a_bought_part_are_refused():
    with pytest.raises(geomgen.BuildError, match="more than one part called unit-shaft"):
        model_of(g.Plan([], included=[g.Included("unit", bearing_unit())] * 2))
    with pytest.raises(geomgen.BuildError, match="takes no sheet"):
        part_plan([], g.Sheet([g.side_view()]), designation="M6")
