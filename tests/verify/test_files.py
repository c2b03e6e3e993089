"""Each check of a written file, on a file that is right and on files that are wrong."""

from math import pi

import cadquery as cq
import numpy as np
import pytest
import trimesh

from geomgen.export.dxf import cut_file
from geomgen.export.stl import stl_bytes
from geomgen.features.axial import axial
from geomgen.features.feature import body_of
from geomgen.features.walls import Step, hole_circle
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc, polygon
from geomgen.kernel.exact import ExactSurface
from geomgen.kernel.occt.nearest import SolidSurface
from geomgen.kernel.occt.step import assembly_step, part_step
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.shapes import turned
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import translation
from geomgen.verify.cut_files import check_cut_file
from geomgen.verify.mesh_files import check_stl
from geomgen.verify.step_files import check_assembly, measure_part
from tests.support.specs import statuses

EXACT = ExactSurface(Topology(turned(polygon([(0, 0), (10, 0), (10, 5), (0, 5)]))), 1e-4)


def disc(radius=10, height=5):
    return cq.Solid.makeCylinder(radius, height)


def step_checks(shape):
    return measure_part("disc", part_step("disc", shape.wrapped), EXACT, 0.001)


def test_a_true_step_passes():
    measured = step_checks(disc())
    assert len(statuses(measured.checks, "pass")) == 3
    assert measured.volume == pytest.approx(500 * pi)


@pytest.mark.parametrize("shape", [disc(radius=10.002), disc(height=4.998)])
def test_a_face_two_microns_off_is_measured_as_such(shape):
    measured = step_checks(shape)
    assert "disc_step_deviation" in statuses(measured.checks, "fail")
    assert measured.deviation == pytest.approx(0.002, abs=1e-6)


def test_a_small_hole_that_a_large_disc_lacks_is_found_and_named():
    """All that the files have lies on the exact surface, and the hole is less than the volume's error bound."""
    holed = axial(Step("disc", 400, (0, 10)), hole_circle("hole", 1, 5, 250, (0, 10)))
    exact = ExactSurface(Topology(body_of(holed)), 1e-4)
    whole = disc(200, 10)
    mesh = trimesh.creation.cylinder(200, segment=[(0, 0, 0), (0, 0, 10)], sections=720)
    checks = measure_part("disc", part_step("disc", whole.wrapped), exact, 0.001).checks
    checks = [*checks, *check_stl("disc", stl_bytes(mesh), exact, 0.01)]
    assert statuses(checks, "fail") >= {"disc_step_deviation", "disc_stl_deviation"}
    for check in (check for check in checks if check.name.endswith("deviation")):
        assert check.measured == pytest.approx(5, abs=0.1)
        assert check.location == pytest.approx((125, 0, 5), abs=2.51)
        assert "lacks the face hole.wall" in check.message


def test_a_wrong_volume_fails():
    assert "disc_step_volume" in statuses(step_checks(disc(height=4.9)).checks, "fail")


@pytest.mark.parametrize(
    "shape", [cq.Shell.makeShell(disc().Faces()[:2]), cq.Compound.makeCompound([disc(), disc().translate((50, 0, 0))])]
)
def test_what_is_not_one_solid_fails(shape):
    assert statuses(step_checks(shape).checks, "fail") == {"disc_step_valid"}


@pytest.mark.parametrize(
    ("radius", "x", "count", "failing"),
    [(10, 30, 1, set()), (10, 30.001, 1, {"valid"}), (10, 30, 2, {"valid"}), (10.002, 30, 1, {"deviation"})],
)
def test_assemblies(radius, x, count, failing):
    data = assembly_step("stack", {"disc": disc(radius).wrapped}, [("a", "disc", translation(x))] * count)
    checks = check_assembly(data, [("disc", translation(30))], {"disc": EXACT}, 0.001)
    assert statuses(checks, "fail") == {f"assembly_step_{name}" for name in failing}


@pytest.mark.parametrize(
    ("radii", "unit", "failing", "remeasured"),
    [
        ((10, 9), b".MILLI.", [], False),
        ((9, 10), b".MILLI.", ["deviation"], True),
        ((10, 9.002), b".MILLI.", ["deviation"], True),
        ((10, 9), b".CENTI.", ["deviation"], True),
    ],
)
def test_only_the_very_solids_of_the_parts_files_are_not_measured_again(monkeypatch, radii, unit, failing, remeasured):
    exact = {name: ExactSurface(Topology(turned(rectangle(0, 0, r, 5))), 1e-4) for name, r in (("a", 10), ("b", 9))}
    files = {name: part_step(name, disc(r).wrapped) for name, r in (("a", 10), ("b", 9))}
    known = {name: (data, measure_part(name, data, exact[name], 0.001)) for name, data in files.items()}
    solids = {name: disc(radius).wrapped for name, radius in zip("ab", radii, strict=True)}
    data = assembly_step("stack", solids, [(name, name, translation()) for name in "aba"]).replace(b".MILLI.", unit)
    calls = []
    monkeypatch.setattr("geomgen.verify.step_files.SolidSurface", lambda shape: calls.append(1) or SolidSurface(shape))
    checks = check_assembly(data, [(name, translation()) for name in "aba"], exact, 0.001, known)
    assert (statuses(checks, "fail"), bool(calls)) == ({f"assembly_step_{name}" for name in failing}, remeasured)


def stl_checks(sections, faces=lambda faces: faces):
    mesh = trimesh.creation.cylinder(10, 5, sections=sections, transform=translation(z=2.5))
    return check_stl("disc", stl_bytes(trimesh.Trimesh(mesh.vertices, faces(mesh.faces))), EXACT, 0.01)


@pytest.mark.parametrize(("sections", "status"), [(80, "pass"), (60, "fail")])
def test_the_error_of_an_stl_is_its_sagitta(sections, status):
    watertight, deviation = stl_checks(sections)
    assert (watertight.status, deviation.status) == ("pass", status)
    assert deviation.measured == pytest.approx(10 * (1 - np.cos(pi / sections)), abs=1e-5)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda faces: faces[1:], "not watertight"),
        (lambda faces: faces[:, ::-1], "faces inward"),
        (lambda faces: np.vstack([faces[:1, ::-1], faces[1:]]), "the same way"),
    ],
)
def test_a_damaged_stl_fails(damage, cause):
    (check,) = stl_checks(80, damage)
    assert check.status == "fail"
    assert cause in check.message


@pytest.mark.parametrize("version", ["R2010", "R12"])
@pytest.mark.parametrize(("radii", "status"), [([10], "pass"), ([10.02], "fail"), ([10, 3], "fail")])
def test_cut_files(version, radii, status):
    data = cut_file([Contour([arc(radius, 0, 2 * pi)]) for radius in radii], 0.01, version)
    assert check_cut_file("disc", data, "CUT", [Contour([arc(10, 0, 2 * pi)])], 0.01).status == status
