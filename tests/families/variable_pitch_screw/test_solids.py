"""The written files, read without geomgen; the checks on built parts; and the sweep."""

import re
from collections import Counter
from math import pi, radians, tan

import ezdxf
import numpy as np
import pytest
import trimesh

import geomgen
from geomgen import VariablePitchScrew, catalog
from geomgen.kernel.transforms import translation
from geomgen.verify.rays import as_manifold
from tests.support.cad import read_solid, text_faults, texts
from tests.support.helices import crossings, dimensions, unsound, with_part_of
from tests.support.specs import Chance, mended, statuses, with_instance_moved

SMALL = VariablePitchScrew(
    diameter=40, first_lead=40, last_lead=30, turns=3, first_depth=6, fillet_radius=0, clearance=1, mesh_tolerance=0.1
)
LEADS = np.linspace(45, 30, 30)


def exported(name, factory, **changes):
    model = geomgen.load(catalog.templates()[name]).replace(**changes).build()
    assert {check.status for check in model.check()} == {"pass"}
    return model, model.export(factory.mktemp("screw"), "step,stl,dxf,csv").folder


@pytest.fixture(scope="module")
def extruder(tmp_path_factory):
    return exported("variable-pitch-screw", tmp_path_factory, first_lead=45, last_lead=30, turns=30)


@pytest.fixture(scope="module")
def press(tmp_path_factory):
    return exported("variable-pitch-screw-conical", tmp_path_factory)


def test_each_of_30_turns_has_its_lead_and_its_width(extruder):
    solid = read_solid(extruder[1] / "screw.step")
    just_after, just_before = (crossings(solid, 22, degrees).reshape(30, 2) for degrees in (0.001, -0.001))
    middles = [*just_after.mean(axis=1), just_before[-1].mean()]
    assert np.diff(middles) == pytest.approx(LEADS, abs=0.0005)
    assert np.diff(just_after) == pytest.approx(4.5 + tan(radians(5)), abs=0.0005)
    assert Counter(face.geomType() for face in solid.Faces())["BSPLINE"] == 4 * 30


def test_the_root_is_a_true_cone_and_the_crest_a_true_cylinder(extruder):
    faces = [f for f in read_solid(extruder[1] / "screw.step").Faces() if 50 < f.Center().z < 1080]
    for kind, radius in (("CONE", lambda z: 15.5 + 4 * z / 1125), ("CYLINDER", lambda z: 22.5)):
        x, y, z = np.array([v.toTuple() for face in faces if face.geomType() == kind for v in face.Vertices()]).T
        assert len(z) > 100 and np.hypot(x, y) == pytest.approx(radius(z), abs=1e-4)


def test_the_channel_volumes_are_what_the_mesh_leaves_free_in_each_turn(extruder):
    model, folder = extruder
    solid, z = as_manifold(trimesh.load(folder / "screw.stl")), np.cumsum([0, *LEADS])
    volumes = np.loadtxt(folder / "screw.channels.csv", delimiter=",", skiprows=1)[:, -1]
    for turn in (1, 15, 28):
        metal = solid.trim_by_plane((0, 0, 1), z[turn]).trim_by_plane((0, 0, -1), -z[turn + 1]).volume()
        assert volumes[turn] == pytest.approx(pi * 22.5**2 * LEADS[turn] - metal, rel=0.006)
    assert model.design.results.compression_ratio == pytest.approx(volumes[0] / volumes[-1])


def test_the_channels_and_the_metal_fill_the_conical_screws_envelope(press):
    def frustum(a, b, height):
        return pi * height * (a * a + a * b + b * b) / 3

    channels = sum(row[-1] for row in press[0].design.results.channels.rows)
    core_ends = frustum(40 + 1 / 6, 40, 20) + frustum(35, 35 - 1 / 6, 20)
    shank = frustum(30, 30, 148) + frustum(28, 30, 2)
    assert press[0].parts["screw"].volume + channels == pytest.approx(
        frustum(80, 55, 600) + core_ends + shank, rel=1e-8
    )


def test_the_helix_table_lies_on_the_crest_of_a_left_hand_screw_with_two_starts(press):
    solid, table = read_solid(press[1] / "screw.step"), press[1] / "screw.helix.csv"
    assert table.read_text().startswith("angle (deg),z (mm),radius (mm),root_radius (mm)\n0,0,80,40\n-10,")
    rows = np.loadtxt(table, delimiter=",", skiprows=1)
    assert rows[-1] == pytest.approx([-4.8 * 360, 600, 55, 35])
    for angle, z, radius, _ in rows[3::19]:
        assert radius == pytest.approx(80 - z / 24)
        for start in (0, 180):
            middles = crossings(solid, 79.99, angle + start, slope=-1 / 24).reshape(-1, 2).mean(axis=1)
            assert np.abs(middles - z).min() < 0.0005


def test_the_measured_clearances(extruder, press):
    for (model, _), clearance in ((extruder, 0.1), (press, 24 / np.hypot(24, 1))):
        check = model.check()["barrel_clear"]
        assert check.measured == pytest.approx(clearance, abs=check.error_bound / 2)


def test_the_drawings_and_the_turned_contour(extruder, press):
    # The root rises 4 mm in 1125. The tip stands on it 6 mm beyond the flight, and the depth is shown after one turn.
    on_the_cone = {round(39 + 2 * 4 * 6 / 1125, 3), round(7 - 4 * (45 - 4.5 / 2 - 2.5) / 1125, 3)}
    # The press screw's is from the crest at z = 156 to the foot at z = 144.8.
    depth = round((80 - 25 * 156 / 600) - (40 - 5 * 144.8 / 600), 3)
    for (_, folder), name, sizes in (
        (extruder, "screw", {1125, 1219.5, 67.5, 6, 15, 45, 31, 39, 27, 4.5, 0.9, 2, *on_the_cone}),
        (extruder, "barrel", {1137, 45.2, 69.2}),
        (press, "screw", {600, 790, 150, 20, 160, 110, 80, 70, 60, 8, depth, 6, 2}),
        (press, "barrel", {640, 163.667, 110.333, 243.667}),
    ):
        drawing = ezdxf.readfile(folder / f"{name}.dxf")
        assert (dimensions(drawing), text_faults(drawing)) == (sizes, [])
    words = " ".join(text.plain_text() for text in texts(ezdxf.readfile(extruder[1] / "screw.dxf")))
    linear, square = map(float, re.search(r"Z = (\S+) t − (\S+) t²", words).groups())
    assert linear * np.arange(1, 31) - square * np.arange(1, 31) ** 2 == pytest.approx(np.cumsum(LEADS), abs=1e-4)
    (contour,) = ezdxf.readfile(extruder[1] / "screw.cut.dxf").modelspace()
    corners = [
        (-73.5, 0),
        (-73.5, 12.6),
        (-72.6, 13.5),
        (-6, 13.5),
        (-6, 22.5),
        (1131, 22.5),
        (1131, 19.5213),
        (1146, 0),
    ]
    assert np.array(contour.get_points("xy"))[::-1] == pytest.approx(np.array(corners), abs=1e-4)


def test_a_plain_screw_with_three_starts_and_a_tip_against_the_closed_form():
    screw = SMALL.replace(last_lead=None, turns=2.4, starts=3, flight_width=2, end_length=5, tip_length=9)
    part = screw.replace(shank_diameter=24, shank_length=30).build().parts["screw"]
    shank = 144 * 29.2 + 0.8 * (144 + 12 * 11.2 + 11.2**2) / 3
    assert part.volume == pytest.approx(pi * (196 * (106 + 3) + 3 * 2.4 * 2 * (400 - 196) + shank))
    assert part.solid.isValid() and part.mesh.is_volume


@pytest.mark.parametrize("changes", [{"last_lead": 30.002}, {"last_lead": 40, "turns": 3}, {"hand": "left"}])
def test_another_screw_fails_on_the_solid(changes):
    assert statuses(with_part_of(SMALL, SMALL.replace(**changes), "screw").check(), "fail") == {"screw_lead"}


def test_a_screw_that_lacks_a_start_fails_on_the_solid():
    assert statuses(with_part_of(SMALL.replace(starts=2), SMALL, "screw").check(), "fail") == {"screw_lead"}


def test_a_barrel_out_of_place_fails_on_the_meshes():
    assert statuses(with_instance_moved(SMALL, "barrel", translation(x=1.5)).check(), "fail") == {"barrel_clear"}


def random_keys(chance):
    size = chance.between(5, 800)
    lead, depth = min(max(size * chance.between(0.1, 7), 1), 3000), min(max(size * chance.between(0.02, 0.5), 0.2), 350)
    keys = {"diameter": size, "first_lead": lead, "first_depth": depth, "clearance": size / 40}
    keys |= {"turns": chance.choice([2, 3, chance.uniform(2, 4)]), "mesh_tolerance": size / 250}
    optional = {
        "last_diameter": min(max(size * chance.between(0.4, 2.5), 5), 800),
        "last_lead": min(max(lead * chance.between(0.3, 3), 1), 3000),
        "last_depth": min(max(depth * chance.between(0.1, 3), 0.2), 350),
        "starts": chance.choice([2, 2, 3, 3, 4, 8]),
        "hand": "left",
        "flight_width": min(max(lead * chance.between(0.01, 1), 0.1), 500),
        "flank_angle": chance.uniform(0, 45),
        "fillet_radius": chance.choice([0, min(depth * chance.between(0.02, 1.5), 200)]),
        "end_length": min(lead * chance.between(0.1, 3), 2000),
        "shank_diameter": size * chance.uniform(0.1, 1),
        "tip_length": min(size * chance.between(0.01, 2), 1000),
    }
    return keys | {key: value for key, value in optional.items() if chance.random() < 0.5}


@pytest.mark.sweep
def test_random_designs_are_sound_or_refused_with_advice_that_works():
    chance = Chance(1)
    designs = [mended(VariablePitchScrew, random_keys(chance)) for _ in range(200)]
    assert all(row[-1] > 0 for design in designs for row in design.results.channels.rows)
    for design in designs[:4]:
        assert unsound(design) == [], design
