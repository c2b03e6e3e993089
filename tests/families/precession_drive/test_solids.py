"""The STEP files, read with CadQuery, and the cutter paths, against a brute-force sweep of the cutter."""

from collections import Counter
from io import BytesIO
from math import asin, cos, degrees, pi, radians

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from scipy.optimize import least_squares

from geomgen import PrecessionDrive
from tests.support.cad import read_solid, spline_face_points, volume
from tests.support.precession import PAPER, REFERENCE, SMALL, Path, stage, to_polyline

TWO = REFERENCE | {"stages": [stage(7, 9, 16), stage(8, 6, -12)]}


def exported(drive, name, tmp_path):
    (tmp_path / "part.step").write_bytes(drive.build().parts[name]._step)
    return read_solid(tmp_path / "part.step")


def groove_points(solid, count=1500):
    """Random points on the groove's faces, and points along their edges, where the ridges are."""
    faces = [face for face in solid.Faces() if face.geomType() == "BSPLINE"]
    edges = [edge for face in faces[:: len(faces) // 2 - 1] for edge in face.Edges()]
    along = [p.toTuple() for edge in edges for p in edge.positions(np.linspace(0, 1, 41))]
    return np.vstack([spline_face_points(solid, count // len(faces)), along])


@pytest.mark.parametrize(
    ("changes", "name", "ridged"),
    [
        ({"stages": [stage(6, 8)], "nutation_angle": 10}, "rotor", False),
        ({"stages": [stage(22, 20)]}, "rotor", True),
        ({"stages": [stage(22, 20)]}, "ring-1", True),
        ({"stages": [stage(12, 14, -25)]}, "ring-1", True),
        ({"stages": [stage(9, 7, 40)], "nutation_angle": 3}, "rotor", False),
        (PAPER | {"stages": [stage(58, 60, 10)], "nutation_angle": 0.6}, "ring-1", False),
        ({"stages": [stage(60, 58, 8)], "ball_diameter": 4, "cage_gap": 1, "nutation_angle": 1.5}, "rotor", True),
    ],
)
def test_grooves_are_within_a_micron_of_the_cutters_envelope_after_reimport(tmp_path, changes, name, ridged):
    keys = REFERENCE | changes
    drive, path = PrecessionDrive(**keys), Path(keys, name.removesuffix("-1"))
    assert (drive.check()[f"{name}_ridge"].status == "warn") == ridged
    solid = exported(drive, name, tmp_path)
    assert Counter(face.geomType() for face in solid.Faces())["BSPLINE"] == 2 * path.periods
    # Too near the path is material that the cutter takes away; too far is a place that it never reached.
    assert np.abs(path.distance(groove_points(solid)) - path.cutter / 2).max() < 0.0002


@pytest.mark.parametrize(("periods", "expected"), [((12, 10), 154_875), ((22, 20), 154_008)])
def test_the_rotors_volume(periods, expected):
    drive = PrecessionDrive(**REFERENCE | {"stages": [stage(*periods)]}, rotor_width=22, rotor_bore=0)
    parts = drive.build().parts
    assert parts["rotor"].volume == pytest.approx(expected, abs=10)
    assert "shaft" not in parts


@pytest.mark.parametrize(("name", "angle", "latitude"), [("rotor", 20, 0), ("ring-1", 35, 15)])
def test_the_contact_angle_is_measured_back_from_a_section_of_the_step_file(tmp_path, name, angle, latitude):
    keys = REFERENCE | {"contact_angle": angle, "stages": [stage(8, 10, latitude)]}
    solid, path = exported(PrecessionDrive(**keys), name, tmp_path), Path(keys, name.removesuffix("-1"), cutter=False)
    before, ball, after = path(np.array([0.299, 0.3, 0.301]))
    plane = cq.Plane(origin=tuple(ball), xDir=tuple(ball), normal=tuple(after - before))
    near = [f for f in solid.Faces() if f.geomType() == "BSPLINE" and (f.Center() - plane.origin).Length < 12]
    knife = cq.Face.makePlane(20, 20, plane.origin, plane.zDir)
    edges = cq.Shape.cast(BRepAlgoAPI_Section(cq.Compound.makeCompound(near).wrapped, knife.wrapped).Shape()).Edges()
    cut = np.array([plane.toLocalCoords(p).toTuple()[:2] for e in edges for p in e.positions(np.linspace(0, 1, 30))])
    out, across, radius = least_squares(lambda c: np.hypot(*(cut - c[:2]).T) - c[2], [0, 0, 5], xtol=1e-14).x
    # The ball's centre stays on the base sphere and moves sideways until it touches, on the line through both centres.
    assert degrees(asin(abs(out) / (radius - 5))) == pytest.approx(angle, abs=0.15)
    assert abs(across) < 0.001


def test_cam_finds_spheres_holes_and_faces_as_analytic_surfaces(tmp_path):
    drive = PrecessionDrive(**TWO, rotor_bolts={"count": 5}, cage_width=15)
    kinds = {
        "rotor": {"BSPLINE": 30, "SPHERE": 6, "CYLINDER": 6, "PLANE": 2},
        "cage-1": {"SPHERE": 4, "CYLINDER": 16, "PLANE": 2},
        "shaft": {"CYLINDER": 3, "PLANE": 4},
    }
    solids = {name: exported(drive, name, tmp_path) for name in kinds}
    assert {name: Counter(face.geomType() for face in solid.Faces()) for name, solid in solids.items()} == kinds
    for number in (1, 2):
        points = spline_face_points(solids["rotor"], 10)
        own = points[(points[:, 2] > 0) == (number == 1)]
        assert np.abs(Path(TWO, "rotor", number).distance(own) - 5.1).max() < 0.0002
    cage, (inner, outer) = solids["cage-1"], (98.478853 / 2 + 0.2, 102.478853 / 2 - 0.2)
    hole = 2 * pi / 3 * (outer**3 - inner**3 - (outer**2 - 5.1**2) ** 1.5 + (inner**2 - 5.1**2) ** 1.5)
    assert volume(cage) == pytest.approx(pi * (outer**2 - inner**2) * 15 - 8 * hole, rel=1e-6)
    assert Counter(edge.geomType() for edge in cage.Edges()).keys() == {"CIRCLE", "LINE"}
    sizes = drive.parameters
    journal = sizes["journal_diameter"] ** 2 * sizes["rotor_width"]
    ends = sizes["shaft_diameter"] ** 2 * (sizes["shaft_length"] - sizes["rotor_width"] / cos(radians(4)))
    assert volume(solids["shaft"]) == pytest.approx(pi / 4 * (journal + ends), rel=1e-5)


@pytest.mark.parametrize(
    ("latitude", "pieces"), [(0, ["ring-1", "ring-1-back", "ring-1-gate"]), (20, ["ring-1", "ring-1-gate"])]
)
def test_the_pieces_of_a_split_ring_make_up_the_ring_and_a_ball_passes_the_gate(latitude, pieces):
    whole = PrecessionDrive(**SMALL | {"stages": [stage(7, 5, latitude)]}, ring_bolts={"count": 6, "diameter": 3})
    parts = whole.replace(split_ring=True).build().parts
    assert [name for name in parts if name.startswith("ring")] == pieces
    assert sum(volume(parts[name].solid) for name in pieces) == pytest.approx(
        whole.build().parts["ring-1"].volume, rel=1e-5
    )
    way = cq.Edge.makeLine(
        (20 * cos(radians(latitude)), 0, 20 * np.sin(radians(latitude))), (60, 0, 60 * np.tan(radians(latitude)))
    )
    assert min(way.distance(parts[name].solid.Shells()[0]) for name in pieces[:-1]) > 4
    slit = len(pieces) == 3  # only a cage that spans the equator has to be sprung over the rotor
    assert Counter(face.geomType() for face in parts["cage-1"].solid.Faces())["PLANE"] == 2 + 2 * slit


def read_apt(text):
    lines = text.decode("ascii").splitlines()
    diameter = float(next(line for line in lines if line.startswith("CUTTER/"))[7:].split(",")[0])
    rows = np.array([line[5:].split(",") for line in lines if line.startswith(("GOTO/", "FROM/"))], dtype=float)
    assert lines[-1] == "FINI"
    return diameter, rows[:, :3] + diameter / 2 * rows[:, 3:], rows[:, 3:]


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"stages": [stage(22, 20)]}, "rotor"),
        ({}, "ring-1"),
        (
            {"stages": [stage(9, 11, 20)], "ring_width": 36, "milling": {"ring_tool_tilt": -30, "shank_diameter": 5}},
            "ring-1",
        ),
    ],
)
def test_the_exported_paths_reproduce_the_groove_and_gouge_nowhere(tmp_path, changes, name):
    drive = PrecessionDrive(**REFERENCE | changes)
    assert drive.check().passed
    model, solid = drive.build(), exported(drive, name, tmp_path)
    files = {d.name: d.content() for d in model._plan.documents if d.name.startswith(name)}
    groove, everywhere = groove_points(solid), model.parts[name].mesh.vertices
    shank = next(row[6] for row in drive.results.tracks.rows if row[0] == name)
    for operation, size, left in (("finishing", 10.2, 0), ("roughing", 9.8, 0.2)):
        diameter, centers, axes = read_apt(files[f"{name}.track-1.{operation}.apt"])
        table = np.loadtxt(BytesIO(files[f"{name}.track-1.{operation}.csv"]), delimiter=",", skiprows=1)
        assert diameter == size
        assert np.abs(table[:, 1:4] - centers).max() < 2e-6
        assert np.abs(table[:, 7:10] - axes).max() < 2e-8
        # Long moves, in and out and between passes, are divided so that the search for the nearest finds them.
        marks = np.append(0, np.cumsum(np.ceil(np.linalg.norm(np.diff(centers, axis=0), axis=1) / 0.3)))
        swept = np.column_stack([np.interp(np.arange(marks[-1] + 1), marks, x) for x in centers.T])
        slack = 0.0005 + 0.1 * left
        assert np.abs(to_polyline(groove, swept) - diameter / 2 - left).max() < slack
        assert to_polyline(everywhere[::3], swept).min() > diameter / 2 + left - slack
        for center, axis in zip(centers[:: len(centers) // 60], axes[:: len(centers) // 60], strict=True):
            offset = everywhere - center
            aside = np.linalg.norm(np.cross(offset, axis), axis=1)[offset @ axis > 0]
            assert aside.min(initial=np.inf) > min(shank, diameter) / 2
        side, sphere = (1, 98.478853) if name == "rotor" else (-1, 102.478853)
        assert (side * (np.linalg.norm(centers[[0, -1]], axis=1) - sphere / 2) > diameter / 2).all()
        depths = side * np.linalg.norm(centers[1:-1], axis=1)
        assert np.diff(depths).min() > -1.001
        assert not left or side * sphere / 2 + diameter / 2 - depths[0] < 1.1
