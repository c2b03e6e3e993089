"""Flat patterns against the solids, both read back without geomgen."""

from math import log10, pi

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
from OCP.BRepAdaptor import BRepAdaptor_Surface

import geomgen
from geomgen import DryerDrum, catalog
from geomgen.families.dryer_drum.checks import seating_check
from geomgen.kernel.transforms import rotation_z, translation
from geomgen.model.plan import Built
from tests.support.cad import read_solid, text_faults
from tests.support.specs import statuses, with_instance_moved

SAND = geomgen.load(catalog.templates()["dryer-sand"]).replace(
    length=2500, lifter_rows=2, lifter_count=5, stagger=0.3, stock_sheet=[1800, 1500], rings=False, foot={"holes": 2}
)


@pytest.fixture(scope="module", params=["anticlockwise", "clockwise"])
def built(request, tmp_path_factory):
    model = SAND.replace(direction=request.param).build()
    assert statuses(model.check(), "fail") | statuses(model.check(), "warn") == set()
    return model, model.export(tmp_path_factory.mktemp("drum"), "step,dxf,csv,plot").folder


def cylinders(solid, radius):
    """The faces of a radius, each with a point on its axis and the axis's direction."""
    for face in solid.Faces():
        if face.geomType() == "CYLINDER":
            cylinder = BRepAdaptor_Surface(face.wrapped).Cylinder()
            if abs(cylinder.Radius() - radius) < 1e-6:
                yield face, np.array(cylinder.Axis().Direction().Coord())


def hole_places(solid):
    """(n, 3): for each bolt hole of an assembled solid, its radial direction in X and Y, and its z."""
    places = []
    for face, axis in cylinders(solid, 7):
        origin = np.array(BRepAdaptor_Surface(face.wrapped).Cylinder().Location().Coord())
        assert np.abs(np.cross(origin * (1, 1, 0), axis)).max() < 1e-6  # the hole is radial
        places.append([*(axis * np.sign(axis @ face.Center().toTuple()))[:2], origin[2]])
    return np.unique(np.round(places, 7) + 0.0, axis=0)


def contours(path):
    found = [
        shapely.Polygon(list(ezdxf.path.make_path(e).flattening(0.001)))
        for e in ezdxf.readfile(path).modelspace().query("LWPOLYLINE")
    ]
    return [c for c in found if c.area > 1000], np.array([c.centroid.coords[0] for c in found if c.area < 1000])


def test_the_lifters_blank_is_the_bent_solids_flats_plus_the_bend_allowances(built):
    solid, length = read_solid(built[1] / "lifter.step"), (2500 - 60) / 2
    turns = [face.Area() / length / 9 for face, _ in cylinders(solid, 9)]
    assert np.degrees(sorted(turns)) == pytest.approx([45, 45, 90 + np.degrees((70 + 12.6) / 1600)], abs=0.01)
    section = next(face for face in solid.Faces() if face.geomType() == "PLANE" and abs(face.normalAt().z) > 0.9)
    flats = (sum(edge.Length() for edge in section.Edges() if edge.geomType() == "LINE") - 2 * 6) / 2
    allowances = np.array(turns) * (9 + (0.65 + 0.5 * log10(1.5)) * 3)

    (blank,), holes = contours(built[1] / "lifter.cut.dxf")
    assert blank.bounds == pytest.approx((0, 0, length, flats + allowances.sum()), abs=1e-6)
    bends = ezdxf.readfile(built[1] / "lifter.cut.dxf").modelspace().query('LINE[layer=="BEND"]')
    assert bends[-1].dxf.start.y == pytest.approx(blank.bounds[3] - (50 - 12 * np.tan(pi / 8)) - allowances.min() / 2)
    assert holes[:, 0] == pytest.approx([length / 4, 3 * length / 4])
    assert holes[:, 1] == pytest.approx((bends[0].dxf.start.y - allowances.max() / 2) / 2)


def test_the_holes_of_lifters_shell_and_rolled_plates_all_match(built):
    model, folder = built
    shell, *lifters = cq.importers.importStep(str(folder / "assembly.step")).solids().vals()
    in_shell = hole_places(shell)
    assert len(in_shell) == 20
    assert np.unique(np.concatenate([hole_places(lifter) for lifter in lifters]), axis=0) == pytest.approx(in_shell)

    plates, holes = contours(folder / "shell.cut.dxf")
    assert sum(plate.area for plate in plates) == pytest.approx(pi * 1610 * 2500)
    rolled = []
    for plate, place in zip(plates, model.design._solution.plates, strict=True):
        left, bottom, right, top = plate.bounds
        assert right - left <= 1800 and top - bottom <= 1500
        for x, y in holes[shapely.contains_xy(plate, *holes.T)]:
            assert plate.exterior.distance(shapely.Point(x, y)) >= 21
            angle = place.seam - (x - left) / 805  # seen from inside, to the right is clockwise
            rolled.append([np.cos(angle), np.sin(angle), place.course * 1250 + y - bottom])
    assert np.unique(np.round(rolled, 7), axis=0) == pytest.approx(in_shell, abs=1e-6)


def test_the_lip_leads_and_the_foot_trails_in_either_direction(built):
    model, _ = built
    part, pose = model.placements()["lifter-1"]
    points, way = trimesh.transform_points(part.mesh.vertices, pose), 1 if model.design.direction[0] == "a" else -1
    assert way * points[points[:, 0].argmin(), 1] > 50
    assert way * points[points[:, 0] > 785, 1].mean() < -10


def test_the_bill_of_materials_and_the_sheets(built):
    model, folder = built
    assert model.design.results.mass == pytest.approx(
        sum(part.mass for part, _ in model.placements().values()), rel=1e-6
    )
    for name in ("shell", "lifter", "assembly"):
        assert text_faults(ezdxf.readfile(folder / f"{name}.dxf")) == []
    assert {"holdup.csv", "holdup.plot.png", "section.plot.png"} <= {path.name for path in folder.iterdir()}


def test_the_cotton_drum_is_instanced_and_its_meshes_are_small_and_true(tmp_path):
    model = geomgen.load(catalog.templates()["dryer-drum"]).build()
    assert statuses(model.check(), "fail") | statuses(model.check(), "warn") == set()
    folder = model.export(tmp_path, "step,stl").folder
    assert (folder / "assembly.step").read_bytes().count(b"MANIFOLD_SOLID_BREP") == 8
    assert len(model.placements()) == 1 + 24 + 12 + 66 + 6 + 3
    assert model.design.results.mass == pytest.approx(sum(part.mass for part, _ in model.placements().values()))
    assert (folder / "shell.stl").stat().st_size < 100_000
    mesh = trimesh.load_mesh(folder / "shell.stl")
    walls = mesh.triangles[np.abs(mesh.face_normals[:, 2]) < 0.5]
    radii = np.hypot(*((walls + np.roll(walls, 1, axis=1)) / 2).reshape(-1, 3).T[:2])
    assert 0.15 < np.minimum(np.abs(radii - 1600), np.abs(radii - 1605)).max() <= 0.25


def built_parts(parts):
    return {name: Built(part._shape, part.mesh, None) for name, part in parts.items()}


def test_a_lifter_out_of_its_seat_fails():
    drum = DryerDrum(diameter=600, length=600, lifter_height=100, rings=False, stringers=False, trunnions=False)
    parts = drum.build().parts
    for step, status in ((-0.002, "fail"), (0, "pass"), (0.002, "fail")):
        check = seating_check(drum, drum.solved_geometry, [translation(), translation(step)], built_parts(parts))
        assert (check.status, check.measured) == (status, pytest.approx(-step, abs=1e-5))
    # The lifter's solid is that of a drum 0.01 mm larger.
    larger = built_parts({**parts, "lifter": drum.replace(diameter=600.01).build().parts["lifter"]})
    check = seating_check(drum, drum.solved_geometry, [translation()], larger)
    assert (check.status, check.measured) == ("fail", pytest.approx(-0.005, abs=1e-5))
    for move, failing in ((translation(2), {"lifter_shell_no_overlap"}), (rotation_z(pi / 6), {"lifters_clear"})):
        assert statuses(with_instance_moved(drum, "lifter-1", move).check(), "fail") == failing


@pytest.mark.parametrize("template", ["dryer-drum", "dryer-sand"])
def test_no_seam_lies_under_a_lifter_or_a_ring(template):
    drum = geomgen.load(catalog.templates()[template])
    placed, plates = drum.build().placements(), drum._solution.plates
    rings = np.array([pose[2, 3] for part, pose in placed.values() if part.name == "ring"])
    roots = np.array([complex(*pose[:2, 0]) for part, pose in placed.values() if part.name == "lifter"])
    assert all(np.abs(rings - plate.bottom).min() > 20 for plate in plates if plate.course)
    assert all(np.abs(roots - np.exp(1j * plate.seam)).min() * plate.radius > 19.9 for plate in plates)
