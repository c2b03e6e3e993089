from dataclasses import replace
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.ndimage import binary_dilation

import geomgen
from geomgen.drafting.document import sheet_document
from geomgen.drafting.marks import Hatching
from geomgen.export.pages import sheet_png
from geomgen.export.svg import sheet_svg
from tests.support.browser import launched
from tests.support.novikov import SMALL


@pytest.fixture(scope="module")
def model():
    return geomgen.NovikovPair(**SMALL, name="<Вал & Co>").build()


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    return model.export(tmp_path_factory.mktemp("formats"), "3mf,glb,svg,png").folder


@pytest.mark.parametrize(("suffix", "to_ours"), [("3mf", np.eye(3)), ("glb", [(1e3, 0, 0), (0, 0, -1e3), (0, 1e3, 0)])])
def test_meshes_keep_their_size_and_place(model, folder, suffix, to_ours):
    scene = trimesh.load_scene(folder / f"assembly.{suffix}")
    for name, (part, pose) in model.placements().items():
        matrix, geometry = scene.graph[name]
        points = trimesh.transform_points(scene.geometry[geometry].vertices, matrix) @ np.transpose(to_ours)
        expected = trimesh.transform_points(part.mesh.vertices, pose)
        assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx(
            [*expected.min(0), *expected.max(0)], abs=1e-4
        )
    (wheel,) = trimesh.load_scene(folder / f"wheel.{suffix}").geometry.values()
    assert wheel.is_watertight
    assert wheel.volume * np.linalg.det(to_ours) == pytest.approx(model.parts["wheel"].volume, rel=0.01)


def test_our_3mf_states_its_error_so_that_touching_teeth_do_not_overlap(folder):
    assert geomgen.check(folder / "assembly.3mf").passed
    assert not geomgen.check(folder / "assembly.3mf", mesh_error=0).passed


def test_the_bytes_repeat_and_the_new_formats_are_asked_for(model, folder, tmp_path):
    again = model.export(tmp_path / "a", "png,svg,glb,3mf").files
    assert all(path.read_bytes() == (folder / path.name).read_bytes() for path in again)
    assert {path.suffix for path in model.export(tmp_path / "b").files}.isdisjoint({".3mf", ".glb", ".svg", ".png"})
    assert {path.suffix for path in model.export(tmp_path / "c", "all").files} >= {".3mf", ".step", ".pdf"}
    assert Image.open(folder / "assembly.png").width >= 990


def ink(picture):
    return np.asarray(Image.open(BytesIO(picture)).convert("L")) < 200


def test_the_svg_shows_the_same_sheet_as_the_dxf(model, folder, tmp_path):
    layout = model._layout("wheel")
    assert "<Вал & Co>" in [text.text for text in ElementTree.parse(folder / "wheel.svg").findall(".//{*}text")]
    blocks = [replace(own, marks=[m for m in own.marks if not isinstance(m, Hatching)]) for own in layout.blocks]
    unhatched = replace(layout, blocks=blocks)
    (tmp_path / "unhatched.svg").write_bytes(sheet_svg(unhatched, "wheel"))
    # Hatching starts at another place, so it agrees only within its pitch. Fonts may differ.
    cases = [(layout, folder / "wheel.svg", 6), (unhatched, tmp_path / "unhatched.svg", 2)]
    with launched() as browser:
        for sheet, path, pixels in cases:
            printed = ink(sheet_png(sheet_document(sheet), sheet, 96))
            page = browser.new_page(viewport={"width": printed.shape[1], "height": printed.shape[0]})
            page.goto(path.as_uri())
            shown = ink(page.screenshot())
            for own, other in ((shown, printed), (printed, shown)):
                assert binary_dilation(other, iterations=pixels)[own].mean() > 0.95
