"""The written files, read without geomgen; the checks on built parts; and the sweep."""

from math import hypot, pi

import ezdxf
import numpy as np
import pytest
import trimesh

from geomgen import SpringAuger
from geomgen.kernel.transforms import translation
from tests.support.cad import read_solid, spline_face_points, text_faults, texts, volume
from tests.support.helices import crossings, dimensions, unsound, with_part_of
from tests.support.specs import Chance, mended, statuses, with_instance_moved

SMALL = SpringAuger(diameter=80, wire_diameter=8, pitch=70, turns=2, core_diameter=50, mesh_tolerance=0.2)
HANDS = {"right": 1, "left": -1}


@pytest.fixture(scope="module", params=HANDS)
def built(request, tmp_path_factory):
    model = SMALL.replace(length=371, hand=request.param, mesh_tolerance=0.05).build()
    assert statuses(model.check(), "fail") | statuses(model.check(), "warn") == set()
    return model, model.export(tmp_path_factory.mktemp("auger"), "step,stl,dxf").folder, HANDS[request.param]


def test_the_wire_is_round_about_a_helix_of_the_right_hand(built):
    model, folder, hand = built
    solid, results = read_solid(folder / "spring.step"), model.design.results
    x, y, z = spline_face_points(solid, 50).T
    angle = np.arctan2(hand * y, x) / (2 * pi)
    t = (angle + np.round(z / 70 - angle))[:, None] + np.linspace(-0.01, 0.01, 1001)
    away = [x[:, None] - 36 * np.cos(2 * pi * t), hand * y[:, None] - 36 * np.sin(2 * pi * t), z[:, None] - 70 * t]
    assert np.linalg.norm(away, axis=0).min(axis=1) == pytest.approx(4, abs=0.0002)
    middles = crossings(solid, 36, hand * 45).reshape(-1, 2).mean(axis=1)
    assert middles == pytest.approx(70 * (np.arange(6) + 1 / 8), abs=0.001)
    assert results.wire_length == pytest.approx(5.3 * hypot(72 * pi, 70))
    assert volume(solid) == pytest.approx(16 * pi * results.wire_length, rel=1e-5)
    assert trimesh.load(folder / "spring.stl").extents[2] == pytest.approx(results.overall_length, abs=0.1)


def test_the_measured_clearances(built):
    checks = built[0].check()
    assert (checks["tube_clear"].measured, checks["core_clear"].measured) == pytest.approx((4, 7), abs=0.1)


def test_the_drawings(built):
    folder = built[1]
    sizes = {"spring": {371, 70, 80, 64, 8}, "tube": {387, 88, 92}, "core": {387, 50}}
    for name, expected in sizes.items():
        drawing = ezdxf.readfile(folder / f"{name}.dxf")
        assert (dimensions(drawing), text_faults(drawing)) == (expected, [])


def test_the_drawing_says_which_way_to_turn(built):
    folder = built[1]
    solid = read_solid(folder / "spring.step")
    # Seen from z = 0, clockwise is a positive turn about Z: it brings the wire from a lesser angle to a fixed line.
    before, after = (crossings(solid, 36, 180 - turned)[2] for turned in (0, 10))
    words = " ".join(text.plain_text() for text in texts(ezdxf.readfile(folder / "spring.dxf")))
    assert f"to the right when it turns {'clockwise' if after > before else 'anticlockwise'}" in words


@pytest.mark.parametrize("changes", [{"pitch": 70.002}, {"hand": "left"}])
def test_another_spring_fails_on_the_solid(changes):
    assert statuses(with_part_of(SMALL, SMALL.replace(**changes), "spring").check(), "fail") == {"spring_lead"}


def test_a_spring_that_lacks_a_turn_fails_on_the_solid():
    check = with_part_of(SMALL.replace(turns=3), SMALL, "spring").check()["spring_lead"]
    assert (check.status, "lacks a turn" in check.message) == ("fail", True)


@pytest.mark.parametrize(("name", "x"), [("tube", 5), ("core", 8)])
def test_a_part_out_of_place_fails_on_the_meshes(name, x):
    assert statuses(with_instance_moved(SMALL, name, translation(x=x)).check(), "fail") == {f"{name}_clear"}


def random_keys(chance):
    size = chance.between(5, 500)
    keys = {"diameter": size, "wire_diameter": min(max(size * chance.between(0.02, 0.4), 0.3), 50)}
    keys |= {"pitch": min(size * chance.between(0.1, 3), 1000), "turns": chance.uniform(2, 5)}
    duty = {"speed": chance.between(1, 20_000), "tilt": chance.choice([0, 90, chance.uniform(0, 90)])}
    optional = {
        "hand": "left",
        "tube_diameter": max(size * chance.uniform(0.95, 1.5), 5),
        "core_diameter": size * chance.uniform(0.1, 1),
        "conveying": duty | {"wire_friction": chance.uniform(0, 3), "tube_friction": chance.between(0.01, 3)},
    }
    return keys | {"mesh_tolerance": size / 400} | {k: v for k, v in optional.items() if chance.random() < 0.5}


@pytest.mark.sweep
def test_random_designs_are_sound_or_refused_with_advice_that_works():
    chance = Chance(1)
    designs = [mended(SpringAuger, random_keys(chance)) for _ in range(300)]
    for design in (design for design in designs if design.conveying):
        assert 0 <= design.results.axial_speed <= design.pitch * design.conveying.speed / 60_000
        assert (design.results.axial_speed > 0) == (design.check()["goods_rise"].status == "pass")
    for design in designs[:6]:
        assert unsound(design) == [], design
