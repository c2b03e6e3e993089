import re
from itertools import product
from math import pi

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import trimesh

import geomgen
from geomgen.verify import clearance
from tests.support.files import assembly, ball, block, box_mesh, rod, step, stl
from tests.support.specs import statuses


def failed(path, **options):
    return statuses(geomgen.check(path, **options).checks, "fail")


def with_model(data, old, new):
    members = trimesh.util.decompress(trimesh.util.wrap_as_stream(data), "zip")
    return trimesh.util.compress({name: member.read().replace(old, new) for name, member in members.items()})


def test_names_in_a_code_page_are_read_and_a_lost_body_is_not_passed_over(tmp_path):
    data = assembly(tmp_path / "a.step", [("AAA", block(2, 2, 2), None), ("b", rod(1, 9), None)]).read_bytes()
    (tmp_path / "a.step").write_bytes(data.replace(b"AAA", "Корпус".encode("cp1251")))
    assert set(geomgen.check(tmp_path / "a.step").report()["parts"]) == {"Корпус", "b"}
    (tmp_path / "a.step").write_bytes(data.replace(b"CLOSED_SHELL", b"CLOSED_SHILL", 1))
    with pytest.raises(geomgen.SpecError, match="1 of its bodies"):
        geomgen.check(tmp_path / "a.step")


def test_a_sound_solid_passes_and_an_open_one_does_not(tmp_path):
    found = geomgen.check(step(tmp_path / "rod.STP", rod(10, 20)))
    assert statuses(found.checks, "pass") == {"watertight", "valid"}
    assert found.report()["parts"] == {"rod": {"count": 1, "volume": pytest.approx(500 * pi)}}
    assert failed(step(tmp_path / "open.step", cq.Shell.makeShell(block(5, 5, 5).Faces()[1:]))) == {"watertight"}


def test_a_solid_whose_face_crosses_itself_is_not_valid(tmp_path):
    bow_tie = cq.Workplane().polyline([(0, 0), (10, 10), (10, 0), (0, 6)]).close().extrude(3, clean=False).val()
    assert failed(step(tmp_path / "tie.step", bow_tie)) == {"valid"}


@pytest.mark.parametrize(("unit", "size"), [("INCH", 25.4), ("M", 1000)])
def test_step_files_in_other_units_are_converted(tmp_path, unit, size):
    text = step(tmp_path / "a.step", block(size, size, 2 * size), outputUnit=unit).read_text()
    assert ("INCH" if unit == "INCH" else "SI_UNIT($,.METRE.)") in text
    assert geomgen.check(tmp_path / "a.step").report()["parts"]["a"]["volume"] == pytest.approx(2 * size**3)


@pytest.mark.parametrize("kind", ["stl", "stl_ascii"])
def test_an_stls_unit_can_be_stated(tmp_path, kind):
    found = geomgen.check(stl(tmp_path / "a.stl", box_mesh(1, 1, 2), kind=kind), unit="in")
    assert found.passed
    assert found.report()["parts"]["a"]["volume"] == pytest.approx(2 * 25.4**3)


def test_faulty_meshes(tmp_path):
    cube = box_mesh(10, 10, 10)
    found = geomgen.check(stl(tmp_path / "a.stl", trimesh.Trimesh(cube.vertices, cube.faces[1:]))).checks
    assert (found["watertight"].status, found["valid"].status) == ("fail", "skipped")
    assert "open along 3 edges" in found["watertight"].message
    assert max(map(abs, found["watertight"].location)) == 5

    one_turned = np.vstack([cube.faces[:1, ::-1], cube.faces[1:]])
    pierced = trimesh.creation.icosphere(2, 10)
    pierced.vertices[0] *= -1.5
    for mesh, cause in [
        (trimesh.Trimesh(cube.vertices, cube.faces[:, ::-1]), "faces inward"),
        (trimesh.Trimesh(cube.vertices, one_turned), "same way"),
        (pierced, "through itself"),
    ]:
        (check,) = geomgen.check(stl(tmp_path / "a.stl", mesh)).checks.failures
        assert (check.name, cause in check.message) == ("valid", True)


def test_a_cavity_belongs_to_its_body_and_a_second_body_in_the_material_overlaps(tmp_path):
    cavity = box_mesh(8, 8, 8)
    cavity.invert()
    hollow = geomgen.check(stl(tmp_path / "a.stl", box_mesh(10, 10, 10), cavity, box_mesh(2, 2, 2)))
    assert hollow.passed
    assert sorted(part["volume"] for part in hollow.report()["parts"].values()) == pytest.approx([8, 488])
    assert failed(stl(tmp_path / "a.stl", box_mesh(10, 10, 10), box_mesh(2, 2, 2))) == {"no_overlap"}


def test_a_3mf_assembly_with_its_unit_and_placements(tmp_path):
    scene = trimesh.Scene()
    scene.add_geometry(box_mesh(1, 1, 1), geom_name="left")
    scene.add_geometry(
        box_mesh(1, 1, 1), geom_name="right", transform=trimesh.transformations.translation_matrix((0.9, 0, 0))
    )
    (tmp_path / "a.3mf").write_bytes(with_model(scene.export(file_type="3mf"), b"millimeter", b"centimeter"))
    check = geomgen.check(tmp_path / "a.3mf").checks["no_overlap"]
    assert (check.status, check.measured) == ("fail", pytest.approx(-1, abs=1e-4))
    assert "share 100 mm³" in check.message


def test_an_assembly_whose_parts_touch_passes_and_one_that_overlaps_names_the_pair(tmp_path):
    plate = block(40, 40, 10).cut(rod(10, 10))
    members = [("plate", plate, None), ("pin", rod(10, 30), None), ("cap", block(8, 8, 8), cq.Location(15, 0, 9))]
    assert geomgen.check(assembly(tmp_path / "a.step", members)).passed
    members[1] = ("pin", rod(10.1, 30), None)
    found = geomgen.check(assembly(tmp_path / "a.step", members))
    assert statuses(found.checks, "fail") == {"no_overlap", "plate and pin: no overlap"}
    check = found.checks["no_overlap"]
    assert abs(check.measured + 0.05) <= check.error_bound <= 0.02
    assert np.hypot(*check.location[:2]) == pytest.approx(5.025, abs=0.04)
    assert [data[:4] for data in found.pictures().values()] == [b"\x89PNG"]


def test_500_parts_are_checked_without_testing_every_pair(tmp_path, monkeypatch):
    measured, signed_gap = [], clearance.signed_gap
    monkeypatch.setattr(clearance, "signed_gap", lambda *pair: measured.append(1) or signed_gap(*pair))
    random, cube, sphere = np.random.default_rng(1), block(9, 9, 9), ball(4)
    places = [10 * np.array(at) + random.uniform(-0.4, 0.4, 3) for at in product(range(10), range(10), range(5))]
    places[321] = places[320] + (0, 0, 8.2)
    members = [
        (f"p{n}", sphere if n % 2 else cube, cq.Location(*at, 0, 0, 7 * n * (n % 2))) for n, at in enumerate(places)
    ]
    found = geomgen.check(assembly(tmp_path / "a.step", members)).checks
    assert statuses(found, "fail") == {"no_overlap", "p320 and p321: no overlap"}
    assert found["no_overlap"].measured == pytest.approx(-0.3, abs=0.01)
    assert "of 124,750 pairs" in found["no_overlap"].message
    assert len(measured) < 1500


def dxf(path, draw, version="R2010", units=4):
    document = ezdxf.new(version, units=units)
    draw(document.modelspace())
    document.saveas(path)
    return path


FINE_CIRCLE = [(0.2 * np.cos(a), 0.2 * np.sin(a)) for a in np.arange(2000) * pi / 1000]  # in steps of 0.6 µm
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]


def square(space):
    space.add_lwpolyline(SQUARE, close=True)


def slot_of_loose_curves(space):
    space.add_line((0, -5), (20, -5))
    space.add_line((0, 5), (20, 5.0004))
    space.add_arc((20, 0), 5, -90, 90)
    space.add_arc((0, 0), 5, 90, 270)
    space.add_circle((0, 0), 2)
    space.add_ellipse((10, 0), (3, 0), 0.5)
    space.add_spline([(18, 0), (20, 2), (22, 0), (20, -2), (18, 0)])
    space.add_text("not cut")


def cusps(space):
    space.add_lwpolyline([(0, 0, -0.41421356), (50, 50, -0.41421356), (100, 0, 0)], "xyb", close=True)
    space.add_lwpolyline([(0, -90, 0.41421356), (50, -40, 0.41421356), (100, -90, 0)], "xyb", close=True)


def in_a_block(space):
    square(space.doc.blocks.new("B"))
    space.add_blockref("B", (0, 0))
    space.add_blockref("B", (5, 5))


@pytest.mark.parametrize(
    ("draw", "faults", "place"),
    [
        (square, [], None),
        (slot_of_loose_curves, [], None),
        (cusps, [], None),
        (lambda s: s.add_lwpolyline([*SQUARE, (0, 0)]), [], None),
        (lambda s: s.add_lwpolyline([*SQUARE, (0, 0.01)]), ["closed"], (0, 0)),
        (lambda s: [square(s), square(s)], ["not_doubled"], None),
        (lambda s: [square(s), s.add_line((10, 0), (0, 0))], ["not_doubled"], (5, 0)),
        (lambda s: [s.add_circle((0, 0), 30), s.add_circle((0, 0), 30)], ["not_doubled"], None),
        (lambda s: [s.add_circle((0, 0), 30), s.add_arc((0, 0), 30, 10, 50)], ["not_doubled", "closed"], None),
        (lambda s: s.add_lwpolyline([(0, 0), (10, 10), (10, 0), (0, 10)], close=True), ["not_crossing"], (5, 5)),
        (
            lambda s: s.add_lwpolyline([(0, 0), (5, 5), (9, 9), (9, 0), (5, 5), (0, 9)], close=True),
            ["not_crossing"],
            (5, 5),
        ),
        (lambda s: [square(s), s.add_circle((10, 5), 2)], ["not_crossing"], None),
        (lambda s: s.add_spline([(0, 0), (10, 10), (10, 0), (0, 10), (0, 0)]), ["not_crossing"], None),
        (in_a_block, ["not_crossing"], None),
        (lambda s: s.add_lwpolyline(FINE_CIRCLE, close=True), [], None),
        (lambda s: s.add_lwpolyline(FINE_CIRCLE[:1001]), ["closed"], None),
        (lambda s: s.add_lwpolyline([(x, x * y) for x, y in FINE_CIRCLE], close=True), ["not_crossing"], (0, 0)),
        (lambda s: s.add_lwpolyline([*((x / 2000, 0) for x in range(99)), *SQUARE[1:]], close=True), [], None),
    ],
)
def test_contours(tmp_path, draw, faults, place):
    found = geomgen.check(dxf(tmp_path / "a.dxf", draw))
    assert statuses(found.checks, "fail") == {f"contours_{fault}" for fault in faults}
    assert not place or found.checks.failures[0].location[:2] == pytest.approx(place, abs=0.02)
    if place:
        assert len(found.pictures()) == 1


def test_a_dxf_needs_a_unit(tmp_path):
    assert failed(dxf(tmp_path / "a.dxf", square, units=0)) == {"units_stated"}
    assert failed(tmp_path / "a.dxf", unit="in") == set()
    text = dxf(tmp_path / "a.dxf", square).read_text()
    (tmp_path / "a.dxf").write_text(re.sub(r" +9\n\$INSUNITS\n +70\n4\n", "", text))
    assert failed(tmp_path / "a.dxf") == {"units_stated"}
    old = geomgen.check(dxf(tmp_path / "a.dxf", lambda s: s.add_circle((0, 0), 3), "R12", 0))
    assert statuses(old.checks, "warn") == {"units_stated"}


def test_only_the_cut_layer_or_the_named_one_is_checked(tmp_path):
    def draw(space):
        space.add_lwpolyline(SQUARE, close=True, dxfattribs={"layer": "Cut"})
        space.add_line((5, 0), (5, 10), dxfattribs={"layer": "BEND"})

    assert failed(dxf(tmp_path / "a.dxf", draw)) == set()
    assert failed(tmp_path / "a.dxf", layers=["bend"]) == {"contours_closed"}
    with pytest.raises(geomgen.SpecError, match="Curves are on BEND, CUT"):
        failed(tmp_path / "a.dxf", layers=["cuts"])


def test_layers_named_like_those_of_our_drawings_are_checked(tmp_path):
    def draw(space):
        for y, name in enumerate(("FRAME", "TITLE", "OUTLINE", "DIMENSIONS")):
            space.add_line((0, y), (5, y), dxfattribs={"layer": space.doc.layers.add(name).dxf.name})

    assert failed(dxf(tmp_path / "a.dxf", draw)) == {"contours_closed"}


def test_our_own_files_pass(tmp_path, small_spec):
    files = geomgen.load(small_spec).build().export(tmp_path, "step,stl,dxf").files
    checked = {path.name: geomgen.check(path).checks for path in files if path.name.startswith("pinion")}
    assert len(checked) >= 4
    assert [name for name, checks in checked.items() if not checks.passed] == []
    assert checked["pinion.dxf"]["contours"].status == "skipped"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder, mesh = tmp_path_factory.mktemp("whole"), box_mesh(1, 2, 3)
    return {
        "a.step": step(folder / "a.step", rod(3, 4)).read_bytes(),
        "a.stl": mesh.export(file_type="stl"),
        "text.stl": mesh.export(file_type="stl_ascii").encode(),
        "a.3mf": mesh.export(file_type="3mf"),
        "a.dxf": dxf(folder / "a.dxf", square).read_bytes(),
    }


@pytest.mark.parametrize("name", ["a.step", "a.stl", "text.stl", "a.3mf", "a.dxf"])
def test_a_file_that_is_not_whole_or_not_of_its_kind_is_refused_by_name(tmp_path, whole, name):
    others = [data for other, data in whole.items() if other[-3:] != name[-3:]]
    cases = [(b"", "empty"), (whole[name][: len(whole[name]) * 2 // 3], "cut short"), (b"hello\n" * 50, "not an? ")]
    for data, cause in [*cases, *((other, "not an? ") for other in others), (b"version https://git-lfs.x", "LFS")]:
        (tmp_path / name).write_bytes(data)
        with pytest.raises(geomgen.SpecError, match=rf"{name}: .*{cause}"):
            geomgen.check(tmp_path / name)


def test_damage_inside_a_file_is_refused(tmp_path, whole):
    lines = whole["a.step"].split(b"\n")
    not_a_number = whole["a.stl"][:100] + np.float32("nan").tobytes() + whole["a.stl"][104:]
    for name, data, cause in [
        ("a.step", b"\n".join(lines[:60] + lines[70:]), "damaged"),
        ("a.step", whole["a.step"].replace(b"SI_UNIT(.MILLI.,.METRE.)", b""), "no unit"),
        ("a.step", whole["a.step"].replace(b"DATA;", b"DATA;\n#9999=DOCUMENT_FILE('b.stp','',$,#1,'',$);"), "b.stp"),
        ("a.3mf", with_model(whole["a.3mf"], b"</build>", b'<item objectid="77"/></build>'), "object 77"),
        ("a.dxf", dxf(tmp_path / "b.dxf", lambda s: [square(s), s.add_blockref("B", (0, 0))]).read_bytes(), "block"),
        ("a.stl", not_a_number, "not numbers"),
        ("a.stl", whole["text.stl"].replace(b"vertex", b"vortex", 1), "damaged"),
        ("a.stl", bytes(84), "no solid"),
        ("a.iges", b"x", "not read"),
    ]:
        (tmp_path / name).write_bytes(data)
        with pytest.raises(geomgen.SpecError, match=rf"{name}: .*{cause}"):
            geomgen.check(tmp_path / name)
