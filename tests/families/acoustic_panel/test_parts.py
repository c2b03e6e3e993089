from itertools import product
from math import atan, cos, tan

import ezdxf
import numpy as np
import pytest
from manifold3d import Manifold, Mesh64
from scipy.integrate import quad

from geomgen import AcousticPanel
from geomgen.families.acoustic_panel import cells
from geomgen.families.acoustic_panel.checks import layer_checks, mould_checks
from geomgen.kernel.occt import measure
from geomgen.kernel.transforms import translation
from geomgen.verify.checks import Checks
from tests.support.cad import read_solid, text_faults, texts, volume
from tests.support.specs import statuses, with_instance_moved

SMALL = AcousticPanel(cells=[2, 3], sections=[2, 1])


def skin_volume(panel):
    """The area of each level section, integrated: the union of the cells' squares, less the passages."""
    lean = atan((panel.base - panel.hole) / (2 * panel.height))
    (nx, ny), pitch, web = panel.cells, panel.pitch, panel.height - panel.skin_thickness

    def area(z):
        passage = panel.hole + 2 * z * tan(lean)
        outside = passage + 2 * panel.skin_thickness / cos(lean)
        covered = np.prod([(n - 1) * min(outside, pitch) + outside for n in (nx, ny)]) * np.prod(panel.sections)
        whole = panel.results.width * panel.results.length
        return (covered if z < web else whole) - panel.results.cell_count * passage**2

    meet = np.clip((pitch - panel.hole - 2 * panel.skin_thickness / cos(lean)) / (2 * tan(lean)), 0, web)
    return quad(area, 0, panel.height, points=[meet, web])[0]


def assert_sound_skin(panel):
    part = panel.build().parts["skin"]
    assert measure.fault(part._shape) is None
    assert measure.volume(part._shape) == pytest.approx(skin_volume(panel), rel=1e-9)
    assert part.mesh.is_volume
    assert part.mesh.body_count == 1
    assert 1 - part.mesh.euler_number // 2 == panel.results.cell_count  # one through hole a cell
    assert panel.results.bill_of_materials.rows[0][5] == pytest.approx(skin_volume(panel) * 30e-9)


@pytest.mark.parametrize(("base", "height", "hole", "thickness"), list(product((15, 25), (15, 25), (3, 8), (3, 5))))
def test_the_skin_at_every_corner_of_the_published_ranges(base, height, hole, thickness):
    for pitch in (base + 0.5, base + 15):
        sizes = {"base": base, "height": height, "hole": hole, "skin_thickness": thickness, "pitch": pitch}
        assert_sound_skin(SMALL.replace(**sizes))


# With a 3-4-5 wall, the rim is 5 + 2.5 t wide and the foot 20 + t.
BORDERLINE = {
    "knife-edge mouths": {"pitch": 20},
    "valley": {"pitch": 22},
    "feet just touch": {"pitch": 24},
    "feet all but touch": {"pitch": 24.0002},
    "web": {"pitch": 30},
    "rims just touch": {"pitch": 22.5, "skin_thickness": 7},
    "merged rims": {"pitch": 21, "skin_thickness": 7},
}


@pytest.mark.parametrize("tiled", [False, True], ids=["whole faces", "tiled faces"])
@pytest.mark.parametrize("case", BORDERLINE)
def test_skin_and_mould_where_faces_vanish(case, tiled, monkeypatch):
    monkeypatch.setattr(cells, "_MOST_HOLES", 0 if tiled else 100)
    panel = SMALL.replace(height=10, **BORDERLINE[case])
    parts = panel.build().parts
    assert parts["skin"].volume == pytest.approx(skin_volume(panel), rel=1e-5)
    for name in ("skin", "mould-core", "mould-cavity"):
        assert measure.fault(parts[name]._shape) is None
        assert parts[name].mesh.is_volume
    section = panel._solution.layout.one_section(1)
    assert Checks(mould_checks(panel, section, parts["mould-core"].mesh, parts["mould-cavity"].mesh)).passed


def test_a_tiled_skin_has_faces_in_step_with_its_cells():
    counts = [AcousticPanel(cells=[n, n], pitch=30).build().parts["skin"]._topology.face_count for n in (20, 100)]
    assert counts == [11 * n**2 + 6 for n in (20, 100)]
    assert_sound_skin(AcousticPanel(cells=[13, 12], sections=1, pitch=22))


@pytest.fixture(scope="module")
def model():
    return SMALL.replace(pitch=24, target_frequency=600, mould={"shrinkage": 2}).build()


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    return model.export(tmp_path_factory.mktemp("panel"), "step,dxf,csv,plot").folder


def test_the_built_layers_have_both_gaps_and_the_wall(model, folder):
    checks = model.check()
    assert statuses(checks, "fail") == set()
    assert statuses(checks, "warn") <= {"back_gap_range"}
    measured = [checks[name].measured for name in ("front_gap", "back_gap", "wall_thickness")]
    assert measured == pytest.approx([6, model.design.results.back_gap, 4], abs=1e-6)
    assert volume(read_solid(folder / "skin.step")) == pytest.approx(skin_volume(model.design))


@pytest.mark.parametrize(
    ("part", "scale", "failing"),
    [
        ("membrane", (1, 1, 1.1), "front_gap"),
        ("back-plate", (1, 1, 0.99), "back_gap"),
        ("skin", (1, 1, 1.002), "wall_thickness"),
    ],
)
def test_a_layer_of_the_wrong_size_fails(model, part, scale, failing):
    meshes = {name: built.mesh.copy() for name, built in model.parts.items()}
    meshes[part].apply_scale(scale)
    assert statuses(layer_checks(model.design, model.design._solution, meshes), "fail") == {failing}


def test_a_layer_out_of_place_fails():
    checks = with_instance_moved(AcousticPanel(cells=1), "membrane", translation(z=0.05)).check()
    assert statuses(checks, "fail") == {"front-frame_membrane_no_overlap", "membrane_rear-frame_contact"}


def solid(mesh):
    return Manifold(Mesh64(np.array(mesh.vertices), np.array(mesh.faces, dtype=np.uint64)))


def test_the_skin_fills_the_mould_and_lifts_out_of_both_halves():
    parts = SMALL.replace(sections=1).build().parts
    skin, core, cavity = (solid(parts[name].mesh) for name in ("skin", "mould-core", "mould-cavity"))
    assert (Manifold.cube(tuple(parts["skin"].mesh.extents)) - core - cavity).volume() == pytest.approx(skin.volume())
    for lift in (0, 0.1, 2, 10, 19):
        assert (skin.translate((0, 0, lift)) ^ cavity).volume() < 1e-6
        assert (skin ^ core.translate((0, 0, lift))).volume() < 1e-6


def test_the_moulds_checks_fail_on_an_undercut_and_on_a_wrong_size(model):
    section = model.design._solution.layout.one_section(1.02)
    core, cavity = model.parts["mould-core"].mesh, model.parts["mould-cavity"].mesh
    leaning = cavity.copy().apply_transform([[1, 0, 0.1, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    assert statuses(mould_checks(model.design, section, core, leaning), "fail") == {"mould_release"}
    assert statuses(mould_checks(model.design, section.one_section(1.001), core, cavity), "fail") == {"mould_volume"}


def test_cut_files_tables_and_sheets(model, folder):
    results = model.design.results
    outline, *openings = (
        ezdxf.math.area(e.get_points("xy")) for e in ezdxf.readfile(folder / "rear-frame.cut.dxf").modelspace()
    )
    assert abs(outline) == pytest.approx(results.width * results.length)
    assert np.abs(openings) == pytest.approx([results.section_width * results.section_length] * 2)

    header, *rows = (row.split(",") for row in (folder / "bill-of-materials.csv").read_text().splitlines())
    assert (header[-1], len(rows)) == ("mass_per_area (kg/m²)", 5)
    assert [float(row[5]) for row in rows] == pytest.approx([model.parts[row[0]].mass for row in rows], abs=1e-7)
    assert float(rows[4][6]) == pytest.approx(0.7 * 7.85)
    assert len((folder / "absorption.csv").read_text().splitlines()) == 19

    for name in (*model.parts, "assembly"):
        assert text_faults(ezdxf.readfile(folder / f"{name}.dxf")) == []
    assert "BILL OF MATERIALS" in {t.plain_text() for t in texts(ezdxf.readfile(folder / "assembly.dxf"))}
