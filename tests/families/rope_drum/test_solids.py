"""The written files, read without geomgen; the checks on built parts; and the sweep."""

from collections import Counter
from math import acos, pi, sqrt

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import trimesh

import geomgen
from geomgen import RopeDrum, catalog
from geomgen.kernel.transforms import translation
from tests.support.cad import read_solid, spline_face_points, text_faults, texts
from tests.support.helices import crossings, dimensions, unsound, with_part_of
from tests.support.specs import Chance, mended, statuses, with_instance_moved

SMALL = RopeDrum(rope_diameter=10, diameter=200, turns=3, mesh_tolerance=0.1)


@pytest.fixture(scope="module")
def long_drum(tmp_path_factory):
    """The published hoist's 120 turns, on one drum."""
    crane = geomgen.load(catalog.templates()["rope-drum"])
    model = crane.replace(grooves="pair", turns=60, tolerance=0.001, mesh_tolerance=1, **{"hoist.lift": "42 m"}).build()
    assert statuses(model.check(), "fail") == set()
    return model.export(tmp_path_factory.mktemp("drum"), "step,stl,dxf").folder


def test_each_of_120_turns_has_its_lead_and_its_hand(long_drum):
    solid, length = read_solid(long_drum / "drum.step"), 2 * 61 * 41.25 + 165
    for degrees in (45, 200):
        middles = crossings(solid, 485, degrees)[1:-1].reshape(120, 2).mean(axis=1)
        right = 41.25 * (1 + degrees / 360 + np.arange(60))
        assert middles == pytest.approx([*right, *(length - right[::-1])], abs=0.001)


def test_the_groove_lies_one_radius_from_its_helix_and_the_rest_is_analytic(long_drum):
    solid = read_solid(long_drum / "drum.step")
    kinds = Counter(face.geomType() for face in solid.Faces())
    assert (set(kinds), kinds["SPHERE"], kinds["PLANE"]) == ({"BSPLINE", "CYLINDER", "SPHERE", "PLANE"}, 4, 2)
    assert kinds["BSPLINE"] < 128
    x, y, z = spline_face_points(solid, 20).T
    z, angle = np.minimum(z, 5197.5 - z) - 41.25, np.arctan2(y, x) / (2 * pi)
    t = (angle + np.round(z / 41.25 - angle))[:, None] + np.linspace(-2e-4, 2e-4, 401)
    away = [
        x[:, None] - 499.875 * np.cos(2 * pi * t),
        y[:, None] - 499.875 * np.sin(2 * pi * t),
        z[:, None] - 41.25 * t,
    ]
    assert np.linalg.norm(away, axis=0).min(axis=1) == pytest.approx(19.875, abs=0.0002)
    assert trimesh.load(long_drum / "drum.stl").is_volume


def test_the_ropes_of_the_assembly_lie_in_their_grooves(long_drum):
    _, *ropes = cq.importers.importStep(str(long_drum / "assembly.step")).solids().vals()
    ends = [face.Center().toTuple() for rope in ropes for face in rope.Faces() if face.geomType() == "PLANE"]
    halves = [(498.75 * (-1) ** i, 0, 41.25 * (1 + i / 2)) for i in range(5)]
    expected = {*halves, *((x, y, 5197.5 - z) for x, y, z in halves)}
    assert {tuple(np.round(end, 3) + 0) for end in ends} == expected
    assert [np.sign(rope.Center().y) for rope in ropes] == [1, -1] * 4


def test_the_drawing_and_the_turned_contour(long_drum):
    drawing = ezdxf.readfile(long_drum / "drum.dxf")
    assert dimensions(drawing) == {906, 960, 982.5, 41.25, 2475, 165, 5197.5, 11.25, 27, 19.875}
    places = {text.plain_text(): text.dxf.insert.x for text in texts(drawing)}
    assert places["RIGHT HAND, 60 turns"] < places["LEFT HAND, 60 turns"]
    assert text_faults(drawing) == []
    (contour,) = ezdxf.readfile(long_drum / "drum.cut.dxf").modelspace()
    assert set(map(tuple, contour.get_points("xy"))) == {(z, r) for z in (0, 5197.5) for r in (453, 491.25)}


def test_a_left_hand_groove_between_flanges_against_pappus():
    drum = (
        SMALL.replace(grooves="left", turns=5.25, flanges={"diameter": 260, "width": 12}, wall=9).build().parts["drum"]
    )
    # On so flat a helix the cut is a circular segment, turned about the axis; the two ends make up one small cap.
    radius, rise, length = 5.3, 2.3, 2 * 23 + 5.25 * 11
    segment = radius**2 * acos(rise / radius) - rise * sqrt(radius**2 - rise**2)
    centroid = 105.3 - 2 / 3 * (radius**2 - rise**2) ** 1.5 / segment
    blank = pi * ((103**2 - 91**2) * length + (130**2 - 103**2) * 24)
    assert blank - drum.volume == pytest.approx(5.25 * 2 * pi * centroid * segment + pi * 9 * (radius - 1), rel=3e-4)
    middles = crossings(drum.solid, 102, -45)[1:-1].reshape(-1, 2).mean(axis=1)
    assert middles == pytest.approx(23 + 11 * (np.arange(6) + 1 / 8), abs=0.001)


def test_a_pair_with_two_layers_has_a_flange_in_the_middle():
    drum = SMALL.replace(grooves="pair", layers=2, flanges=True).build().parts["drum"]
    assert crossings(drum.solid, 120, 10) == pytest.approx([0, 10, 65, 75, 130, 140])


@pytest.mark.parametrize(
    ("changes", "failing"),
    [
        ({"pitch": 11.002, "end_length": 11}, {"right_groove_lead"}),
        ({"diameter": 199.99}, {"right_groove_seating"}),
        ({"grooves": "left"}, {"right_groove_lead", "right_groove_seating", "right_rope_groove_no_overlap"}),
    ],
)
def test_another_drum_fails_on_the_solid(changes, failing):
    assert statuses(with_part_of(SMALL, SMALL.replace(**changes), "drum").check(), "fail") == failing


def test_a_groove_that_pinches_the_rope_fails_on_the_solid():
    tight = SMALL.replace(rope_diameter=9, groove_radius=4.9, groove_depth=3, pitch=11)
    assert "right_groove_seating" in statuses(with_part_of(SMALL, tight, "drum").check(), "fail")


@pytest.mark.parametrize(
    ("rope", "move", "name"),
    [(1, {"y": 40}, "right_rope_groove_contact"), (3, {"z": -1.5}, "right_rope_turns_clear")],
)
def test_a_rope_out_of_place_fails_on_the_meshes(rope, move, name):
    assert statuses(with_instance_moved(SMALL, f"rope-right-{rope}", translation(**move)).check(), "fail") == {name}


def random_keys(chance):
    d = chance.between(1, 150)
    keys = {"rope_diameter": d, "diameter": min(max(d * chance.between(6, 60), 10), 6000)}
    keys |= {"grooves": chance.choice(["right", "left", "pair"]), "turns": chance.randint(8, 24) / 4}
    optional = {
        "pitch": min(d * chance.between(1, 3.3), 450),
        "groove_radius": min(d * chance.between(0.5, 1.1), 150),
        "groove_depth": d * chance.uniform(0.1, 0.5),
        "wall": min(d * chance.between(0.5, 10), 1000),
        "end_length": min(d * chance.between(0.5, 30), 3000),
        "middle_length": min(d * chance.between(1, 60), 6000),
        "layers": 2,
        "flanges": True,
        "hoist": {"load": chance.between(1, 1e7), "ratio": 4, "lift": chance.between(100, 5e6), "allowed_stress": 150},
    }
    return keys | {"mesh_tolerance": d / 40} | {k: v for k, v in optional.items() if chance.random() < 0.5}


@pytest.mark.sweep
def test_random_designs_are_sound_or_refused_with_advice_that_works():
    chance = Chance(1)
    designs = [mended(RopeDrum, random_keys(chance)) for _ in range(300)]
    assert all(design.results.bore > 0 and design.results.land_width > 0 for design in designs)
    for design in designs[:3]:
        assert unsound(design) == [], design
