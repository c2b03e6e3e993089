"""The written files, read without geomgen."""

import csv
import re
from collections import Counter
from dataclasses import replace

import cadquery as cq
import ezdxf
import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Surface

import geomgen
from geomgen import catalog
from geomgen.families.superfinishing_rolls.checks import formula_checks
from geomgen.families.superfinishing_rolls.envelope import Envelope
from geomgen.families.superfinishing_rolls.program import finishing_pass
from geomgen.kernel.curves import polygon
from geomgen.kernel.shapes import turned
from geomgen.kernel.transforms import translation
from geomgen.verify.programs import check_turning
from tests.support.cad import read_solid, text_faults, texts
from tests.support.specs import statuses, with_instance_moved

ROLLS = geomgen.load(catalog.templates()["superfinishing-rolls"])
SIDES = [("roll-a", 1), ("roll-b", -1)]


def exact_radius(z):
    """Roll-a, straight from the formulas and the reference value of c."""
    a, skew, w = 82.998278 * np.cos(np.radians(15)), np.tan(np.radians(1.5)), np.linspace(380, 1260, 20_000)
    hyperboloid = np.hypot(a, w * skew)
    k = w * skew**2 / hyperboloid
    return np.interp(z, -820.6279 + w + 8 * k / np.hypot(1, k), hyperboloid - 8 / np.hypot(1, k))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    model = ROLLS.build()
    assert {check.name for check in model.check() if check.status != "pass"} == {"target_profile"}  # which is skipped
    return model.export(tmp_path_factory.mktemp("rolls"), "step,dxf,csv,nc,plot").folder


@pytest.mark.parametrize(("name", "side"), SIDES)
def test_the_working_face_is_one_surface_of_revolution_within_a_micron(folder, name, side):
    faces = read_solid(folder / f"{name}.step").Faces()
    assert Counter(face.geomType() for face in faces) == {"REVOLUTION": 1, "CYLINDER": 2, "CONE": 2, "PLANE": 4}
    surface = BRepAdaptor_Surface(next(face for face in faces if face.geomType() == "REVOLUTION").wrapped)
    x, y, z = np.array([surface.Value(7 * t % 6, t).Coord() for t in np.linspace(0, 1, 500)]).T
    assert (z.min(), z.max()) == pytest.approx((-400, 400))
    assert np.abs(np.hypot(x, y) - exact_radius(side * z)).max() < 0.0001


def test_the_workpiece_touches_each_roll_of_the_assembly_at_every_station(folder):
    *rolls, workpiece = cq.importers.importStep(str(folder / "assembly.step")).solids().vals()
    box = workpiece.BoundingBox()
    assert (box.ymax, box.zmax) == pytest.approx((8, 8))
    for roll in rolls:
        gaps = [cq.Vertex.makeVertex(x, 0, 0).distance(roll.Shells()[0]) - 8 for x in np.linspace(-399, 399, 57)]
        assert np.abs(gaps).max() < 0.0001


def test_the_best_cone_fails_the_same_check():
    plan, z = ROLLS._plan(), np.linspace(-400, 400, 81)
    small, large = np.polyval(np.polyfit(z, exact_radius(z), 1), [-400, 400])
    cone = turned(polygon([(0, -400), (small, -400), (large, 400), (0, 400)]))
    parts = [replace(plan.parts[0], body=cone, sheet=None, contours=()), *plan.parts[1:]]
    checks = geomgen.Model(ROLLS, replace(plan, parts=parts)).check()
    assert statuses(checks, "fail") == {"roll-a_line_contact", "roll-a_workpiece_no_overlap"}
    assert checks["roll-a_line_contact"].measured == pytest.approx(0.41, abs=0.01)


def test_a_profile_for_another_skew_fails_on_the_formulas():
    rolls = ROLLS._solution
    other = Envelope.of(replace(rolls.machine.setting, angle=np.radians(1.501)), 8)
    wrong = replace(rolls, machine=replace(rolls.machine, profile=other))
    assert statuses(formula_checks(ROLLS, wrong, ROLLS.results), "fail") == {"line_contact"}


def test_rolls_out_of_place_fail_on_the_meshes():
    small = ROLLS.replace(length=60, roll_diameter=30, journal_diameter=None, mesh_tolerance=0.05, contact_angle=40)
    assert "rolls_clear" in statuses(with_instance_moved(small, "roll-a", translation(y=-7)).check(), "fail")
    assert statuses(with_instance_moved(small, "roll-b", translation(y=-1)).check(), "fail") == {
        "roll-b_workpiece_contact"
    }


def turned_radius(program, nose, from_tip, z):
    """By brute force: the lowest that any position of the nose reaches over each z."""
    moves = (
        np.array(re.findall(r"^G1 X(\S+) Z(\S+)", program, re.MULTILINE), dtype=float)[::-1] * (0.5, 1)
        + nose * from_tip
    )
    centers = z[:, None] + nose * np.linspace(-0.05, 0.05, 801)
    assert moves[0, 1] < centers.min() and centers.max() < moves[-1, 1]
    return (np.interp(centers, moves[:, 1], moves[:, 0]) - np.sqrt(nose**2 - (centers - z[:, None]) ** 2)).min(axis=1)


@pytest.mark.parametrize(("name", "side"), SIDES)
def test_the_program_swept_with_the_nose_leaves_the_profile(folder, name, side):
    z = np.linspace(-400, 400, 2000)
    assert (
        np.abs(turned_radius((folder / f"{name}.nc").read_text(), 0.8, True, z) - exact_radius(side * z)).max() < 0.001
    )


def test_a_program_for_the_noses_centre_with_an_allowance():
    rolls = ROLLS.replace(turning={"nose_radius": 12, "programmed_point": "center", "allowance": 0.3})
    z = np.linspace(-400, 400, 2000)
    left = turned_radius(finishing_pass(rolls, rolls._solution, 1, "roll-a"), 12, False, z) - exact_radius(z)
    assert left == pytest.approx(0.15, abs=0.001)


@pytest.mark.parametrize(
    ("change", "nose", "from_tip"),
    [
        (lambda text: text, 0.4, True),
        (lambda text: text, 0.8, False),
        (lambda text: re.sub(r"G1 X150\.[^\n]*\n", "", text), 0.8, True),
        (lambda text: re.sub(r"G1 X14[56]\.[^\n]*\n", "", text), 0.8, True),
        (lambda text: text.replace("M5", "G0 X100 Z0"), 0.8, True),
        (lambda text: text.replace("G1 X150", "G2 X150"), 0.8, True),
    ],
    ids=["another nose", "another point", "a chord too long", "stops short", "a rapid through the part", "an arc"],
)
def test_the_programs_check_fails_on_a_wrong_program(folder, change, nose, from_tip):
    z = np.linspace(-400, 400, 1000)
    profile, text = np.column_stack([z, exact_radius(z)]), (folder / "roll-a.nc").read_text()
    assert check_turning("pass", text, 0.8, True, profile, 0.001).status == "pass"
    assert check_turning("pass", change(text), nose, from_tip, profile, 0.001).status == "fail"


def test_the_table_the_drawing_and_the_contour_agree_with_the_profile(folder):
    header, *rows = csv.reader((folder / "roll-b.diameters.csv").read_text().splitlines())
    z, diameters, _ = np.array(rows, dtype=float).T
    assert header[:2] == ["z (mm)", "diameter (mm)"]
    assert diameters == pytest.approx(2 * exact_radius(-z), abs=1e-5)

    drawing = ezdxf.readfile(folder / "roll-b.dxf")
    assert {f"Ø{round(d, 4):.7g} ±0.014" for d in diameters} <= {text.plain_text() for text in texts(drawing)}
    assert text_faults(drawing) == []

    (contour,) = ezdxf.readfile(folder / "roll-b.cut.dxf").modelspace()
    x, y, _ = np.array(list(ezdxf.path.make_path(contour).flattening(1e-4))).T
    assert (contour.closed, x.min(), x.max(), y.min()) == (True, -475, 475, 0)
    assert y[y > 70] == pytest.approx(exact_radius(-x[y > 70]), abs=0.0001)
    assert all((folder / f"{name}.plot.png").read_bytes().startswith(b"\x89PNG") for name in ("profile", "grinding"))


def test_without_skew_the_working_face_is_a_true_cylinder():
    rolls = ROLLS.replace(skew_angle=0, journal_chamfer=0)
    solid = rolls.build().parts["roll-a"].solid
    assert Counter(face.geomType() for face in solid.Faces()) == {"CYLINDER": 3, "PLANE": 4}
    assert solid.Volume() == pytest.approx(np.pi * (75**2 * 800 + 30**2 * 150))
