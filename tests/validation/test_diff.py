import json
import shutil
from io import BytesIO
from math import pi

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import trimesh
from PIL import Image

import geomgen
from tests.support.files import ball, block, box_mesh, rod, step, stl
from tests.support.specs import run, statuses

BRACKET = cq.Workplane().box(60, 40, 10).edges("|Z").fillet(6).faces(">Z").hole(14).val()


def test_a_reexport_passes_at_a_micron_although_its_faces_and_unit_differ(tmp_path):
    turned = BRACKET.rotate((0, 0, 0), (0, 0, 1), 180).toNURBS()
    found = geomgen.diff(
        step(tmp_path / "a.step", BRACKET), step(tmp_path / "b.step", turned, outputUnit="INCH"), tolerance="1 µm"
    )
    assert found.passed, list(found.checks)
    assert (found.results["volume_gained"], found.results["volume_lost"]) == (0, 0)


def test_a_solid_against_its_mesh_differs_by_the_chords(tmp_path):
    a, b = step(tmp_path / "a.step", rod(40, 10)), stl(tmp_path / "b.stl", trimesh.creation.cylinder(20, 10, 120))
    found = geomgen.diff(a, b)
    assert found.passed
    assert [check.measured for check in found.checks] == pytest.approx([20 * (1 - np.cos(pi / 120))] * 2, abs=1e-4)


@pytest.mark.parametrize("suffix", ["step", "stl"])
def test_a_small_bump_on_one_face_is_found(tmp_path, suffix):
    bumped = BRACKET.fuse(block(1, 2, 0.1, (20, 7, -5)))
    for name, shape in (("a", BRACKET), ("b", bumped)):
        cq.exporters.export(shape, str(tmp_path / f"{name}.{suffix}"))
    found = geomgen.diff(tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}")
    assert statuses(found.checks, "fail") == {"a_to_b", "b_to_a"}
    assert found.checks["b_to_a"].measured == pytest.approx(0.05, abs=1e-4)
    assert found.checks["b_to_a"].location == pytest.approx((20, 7, -5.05), abs=1.001)
    assert (found.results["volume_gained"], found.results["volume_lost"]) == pytest.approx((0.1, 0), abs=1e-3)
    (picture,) = found.pictures().values()
    red, _, blue = np.asarray(Image.open(BytesIO(picture)).convert("RGB"), int)[60:, :900].T
    assert (red > blue + 60).sum() > 20
    assert geomgen.diff(tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}", tolerance=0.06).passed


def test_a_dent_in_a_curved_face_and_a_hole_that_is_microns_larger(tmp_path):
    a = step(tmp_path / "a.step", rod(30, 40))
    found = geomgen.diff(a, step(tmp_path / "b.step", rod(30, 40).cut(ball(3, (0, 17.95, 4)))))
    assert found.results["deviation"] == pytest.approx(0.05, abs=5e-4)
    a, b = (step(tmp_path / f"{d}.step", block(30, 30, 5).cut(rod(d, 5))) for d in (10, 10.006))
    found = geomgen.diff(a, b, tolerance=0.002)
    assert (found.passed, found.results["deviation"]) == (False, pytest.approx(0.003, abs=1e-5))


def test_the_deviation_is_measured_both_ways_and_between_the_vertices(tmp_path):
    found = geomgen.diff(
        step(tmp_path / "a.step", block(40, 40, 30)), step(tmp_path / "b.step", block(40, 40, 30).cut(rod(8, 30)))
    )
    assert [check.measured for check in found.checks] == pytest.approx([4, 15], abs=0.02)
    assert found.results["volume_lost"] == pytest.approx(480 * pi, rel=2e-3)


def test_an_open_mesh_is_compared_without_volumes(tmp_path):
    cube = box_mesh(5, 5, 5)
    found = geomgen.diff(
        stl(tmp_path / "a.stl", cube), stl(tmp_path / "b.stl", trimesh.Trimesh(cube.vertices, cube.faces[1:]))
    )
    assert [check.status for check in found.checks] == ["fail", "pass", "warn"]


def test_a_solid_that_cannot_be_meshed_fails_as_not_compared(tmp_path, monkeypatch):
    files = step(tmp_path / "a.step", block(5, 5, 5)), step(tmp_path / "b.step", block(5, 5, 6))
    monkeypatch.setattr("geomgen.kernel.occt.tessellation.BRepMesh_IncrementalMesh", lambda *_: None)
    checks = geomgen.diff(*files).checks
    assert statuses(checks, "fail") == {"compared"}
    assert "cannot mesh" in checks["compared"].message


def test_cut_files(tmp_path):
    for name, radius, units in (("a", 25.4, 4), ("b", 1, 1), ("c", 25.45, 4)):
        document = ezdxf.new(units=units)
        document.modelspace().add_circle((0, 0), radius)
        document.saveas(tmp_path / f"{name}.dxf")
    assert geomgen.diff(tmp_path / "a.dxf", tmp_path / "b.dxf", tolerance=0.001).passed
    found = geomgen.diff(tmp_path / "a.dxf", tmp_path / "c.dxf")
    assert (found.passed, found.results["deviation"]) == (False, pytest.approx(0.05, abs=3e-4))
    assert found.results["area_gained"] == pytest.approx(pi * (25.45**2 - 25.4**2), rel=0.01)
    assert len(found.pictures()) == 1


def test_a_bend_line_that_has_moved_is_found(tmp_path):
    for x in (0, 2):
        document = ezdxf.new(units=4)
        document.modelspace().add_circle((0, 0), 9, dxfattribs={"layer": "CUT"})
        document.modelspace().add_line((x, -5), (x, 5), dxfattribs={"layer": "BEND"})
        document.saveas(tmp_path / f"{x}.dxf")
    found = geomgen.diff(tmp_path / "0.dxf", tmp_path / "2.dxf")
    assert (statuses(found.checks, "fail"), found.results["deviation"]) == ({"markings_a_to_b", "markings_b_to_a"}, 2)


def test_a_bend_line_that_is_gone_is_found(tmp_path):
    document = ezdxf.new(units=4)
    document.modelspace().add_circle((0, 0), 9, dxfattribs={"layer": "CUT"})
    document.saveas(plain := tmp_path / "plain.dxf")
    document.modelspace().add_line((0, -5), (0, 5), dxfattribs={"layer": "BEND"})
    document.saveas(bent := tmp_path / "bent.dxf")
    for files, which in (((bent, plain), "A"), ((plain, bent), "B")):
        checks = geomgen.diff(*files).checks
        assert statuses(checks, "fail") == {"markings"}
        assert checks["markings"].message == f"Only {which} has lines that are not cut."


def test_folders_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a" / "deep").mkdir(parents=True)
    for name in ("same.stl", "deep/moved.stl", "gone.stl"):
        stl(tmp_path / "a" / name, box_mesh(5, 5, 5))
    shutil.copytree("a", "b")
    assert run("diff", "a", "b").exit_code == 0
    (tmp_path / "b" / "gone.stl").unlink()
    stl(tmp_path / "b" / "deep" / "moved.stl", box_mesh(5, 5, 5, (0.1, 0, 0)))
    done = run("diff", "a", "b", "--json", "--picture", "pictures")
    failed = [check["name"] for check in json.loads(done.stdout)["checks"] if check["status"] == "fail"]
    assert (done.exit_code, failed) == (1, ["deep/moved.stl: a_to_b", "deep/moved.stl: b_to_a", "gone.stl: in_both"])
    assert len(list((tmp_path / "pictures").iterdir())) == 1
    done = run("diff", "a/same.stl", "b/deep/moved.stl", "--tolerance", "0,2", "--picture", "one.png")
    assert (done.exit_code, (tmp_path / "one.png").is_file()) == (0, True)
    for words, cause in [(["a", "b/same.stl"], "two files or two"), (["a", "b", "--tolerance", "x"], "tolerance")]:
        done = run("diff", *words)
        assert (done.exit_code, cause in done.stderr) == (2, True)
