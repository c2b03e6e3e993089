"""Ways in which the libraries go wrong without saying so, and that geomgen does not."""

import subprocess
import sys
from io import BytesIO
from math import pi

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import trimesh
from OCP.BRep import BRep_Builder
from OCP.TopoDS import TopoDS_Shell, TopoDS_Solid

from geomgen import NovikovPair
from geomgen.export.stl import stl_bytes
from geomgen.kernel.curves import arc, polygon
from geomgen.kernel.exact import ExactSurface
from geomgen.kernel.meshing import meshed
from geomgen.kernel.occt import measure
from geomgen.kernel.occt.step import part_step
from geomgen.kernel.shapes import turned
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import translation
from geomgen.verify.gap import IndexedMesh, signed_gap
from geomgen.verify.step_files import measure_part
from tests.support.novikov import SMALL
from tests.support.specs import statuses


@pytest.fixture(scope="module")
def model():
    return NovikovPair(**SMALL, pinion_bore=5).build()


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    return model.export(tmp_path_factory.mktemp("traps"), "step,dxf").folder


def through_stl(body):
    mesh = trimesh.Trimesh(*meshed(Topology(body), 0.01), process=False)
    return trimesh.load_mesh(BytesIO(stl_bytes(mesh)), file_type="stl")


def test_the_mesh_tolerance_is_absolute_on_a_large_radius():
    mesh = through_stl(turned(polygon([(0, 0), (1000, 0), (1000, 10), (0, 10)])))
    wall = mesh.triangles[np.abs(mesh.face_normals[:, 2]) < 0.5]
    assert np.hypot(*((wall + np.roll(wall, 1, axis=1)) / 2).T[:2]).min() >= 1000 - 0.01


def test_a_spheres_poles_leave_no_degenerate_triangles():
    mesh = through_stl(turned([arc(5, -pi / 2, pi / 2)]))
    assert mesh.is_watertight
    assert mesh.nondegenerate_faces().all()


def test_meshing_a_solid_changes_neither_its_size_nor_what_is_exported(folder, tmp_path):
    model = NovikovPair(**SMALL, pinion_bore=5).build()
    part = model.parts["pinion"]
    before = part.solid.BoundingBox().zlen
    part.mesh.apply_scale(2)
    assert part.solid.BoundingBox().zlen == before
    part.solid.mesh(0.5)
    part.solid.move(cq.Location((5, 0, 0)))
    again = model.export(tmp_path, "step").folder
    assert (again / "pinion.step").read_bytes() == (folder / "pinion.step").read_bytes()


def test_a_gears_volume_is_integrated_to_a_tolerance(model, folder):
    outline, bore = (ezdxf.path.make_path(e) for e in ezdxf.readfile(folder / "pinion.cut.dxf").modelspace())
    assert abs(ezdxf.math.area(bore.flattening(1e-4))) == pytest.approx(pi * 2.5**2, rel=1e-3)
    part = model.parts["pinion"]
    assert part.volume == pytest.approx(13 * (abs(ezdxf.math.area(outline.flattening(1e-4))) - pi * 2.5**2), rel=1e-3)
    assert measure.volume(part.solid.wrapped) == pytest.approx(part.volume, rel=2e-6)


def test_a_valid_solid_on_the_wrong_side_of_a_spherical_wire_is_caught():
    """A reversed wire selects the rest of the sphere: the same surfaces and edge, and a valid solid."""
    exact = ExactSurface(Topology(turned([*polygon([(0, 4), (3, 4)])[:1], arc(5, np.arcsin(0.8), pi / 2)])), 1e-4)
    rest = cq.Solid.makeSphere(5, angleDegrees1=-90, angleDegrees2=np.degrees(np.arcsin(0.8)))
    checks = measure_part("cap", part_step("cap", rest.wrapped), exact, 0.001).checks
    assert statuses(checks, "pass") == {"cap_step_valid"}
    assert statuses(checks, "fail") == {"cap_step_deviation", "cap_step_volume"}


def test_a_solid_made_of_an_open_shell_is_not_valid():
    builder, shell, solid = BRep_Builder(), TopoDS_Shell(), TopoDS_Solid()
    builder.MakeShell(shell)
    for face in cq.Solid.makeBox(1, 1, 1).Faces()[1:]:
        builder.Add(shell, face.wrapped)
    builder.MakeSolid(solid)
    builder.Add(solid, shell)
    assert measure.fault(solid) == "its shell is open"


def test_a_cube_buried_in_a_ring_overlaps_although_the_surfaces_are_apart():
    ring = IndexedMesh(trimesh.creation.annulus(30, 50, 20, sections=256), 0.01)
    cube = IndexedMesh(trimesh.creation.box((2, 2, 2)), 0)
    assert ring.distances(cube.mesh.vertices + np.array([40, 0, 0])).min() > 8.9
    for gap in (signed_gap(cube, translation(40), ring, np.eye(4)), signed_gap(ring, np.eye(4), cube, translation(40))):
        assert gap.value == pytest.approx(-11, abs=0.03)
    assert signed_gap(cube, np.eye(4), ring, np.eye(4)).value == pytest.approx(30 - 2**0.5, abs=0.01)


def test_one_buried_body_among_several_is_found():
    bodies = [trimesh.creation.box((2, 2, 2), translation(x)) for x in (100, 0, -100)]
    several, host = IndexedMesh(trimesh.util.concatenate(bodies), 0), IndexedMesh(trimesh.creation.box((9, 9, 9)), 0)
    assert signed_gap(several, np.eye(4), host, np.eye(4)).value < -3


@pytest.mark.parametrize("file", ["pinion.dxf", "pinion.cut.dxf"])
def test_dxf_units_are_millimetres(folder, file):
    assert ezdxf.readfile(folder / file).units == ezdxf.units.MM


def test_a_length_of_13_prints_as_13_also_when_the_dimension_is_drawn_afresh(folder):
    dimensions = ezdxf.readfile(folder / "pinion.dxf").modelspace().query("DIMENSION")
    (width,) = [d for d in dimensions if d.dimtype == 0 and d.get_measurement() == pytest.approx(13)]
    for _ in range(2):
        text = next(entity for entity in width.virtual_entities() if entity.dxftype() in ("TEXT", "MTEXT"))
        assert text.plain_text().startswith("13 h12")
        width.render()


def test_a_cut_file_has_closed_polylines_and_no_splines(folder):
    entities = list(ezdxf.readfile(folder / "pinion.cut.dxf").modelspace())
    assert [(entity.dxftype(), entity.closed, entity.has_arc) for entity in entities] == [
        ("LWPOLYLINE", True, True)
    ] * 2


@pytest.mark.parametrize(
    ("words", "absent"), [(["calc", "small.toml"], "OCP cadquery trimesh ezdxf"), (["list"], "numpy")]
)
def test_the_slow_libraries_load_only_when_needed(small_spec, words, absent):
    command = [sys.executable, "-X", "importtime", "-m", "geomgen", *words]
    done = subprocess.run(command, cwd=small_spec.parent, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & set(absent.split())
