"""The STEP files, read with CadQuery, against a brute-force simulation of the cutter."""

from collections import Counter
from math import cos, pi, radians, sin

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

from geomgen import InvoluteGear
from geomgen.gearing.involute.checks import span_check
from tests.support.cad import spline_face_points, volume
from tests.support.involute import exported, off_the_cutter, radius_and_twist

CASES = {
    "spur": {"module": 2.5, "teeth": 18, "face_width": 20},
    "undercut": {"module": 2.5, "teeth": 8, "face_width": 20},
    "barely undercut": {"module": 20, "teeth": 17, "face_width": 100},
    "sharp cutter": {"module": 4, "teeth": 8, "face_width": 20, "rack": {"tip_radius": 0}},
    "helical undercut": {"module": 10, "teeth": 8, "face_width": 60, "helix_angle": 20, "hand": "left"},
    "steep helix": {"module": 1.5, "teeth": 22, "face_width": 12, "pressure_angle": 14, "helix_angle": 40},
    "shifted and thinned": {
        "module": 3,
        "teeth": 15,
        "face_width": 30,
        "helix_angle": 20,
        "shift": 0.5,
        "backlash": 0.1,
    },
    "large": {"module": 2, "teeth": 150, "face_width": 20},
    "root by the base circle": {"module": 2, "teeth": 40, "face_width": 20},
    "herringbone": {"module": 2, "teeth": 14, "face_width": 24, "helix_angle": 30, "herringbone": True},
}


@pytest.mark.parametrize("keys", CASES.values(), ids=CASES)
def test_flank_and_root_are_within_a_micron_after_reimport(tmp_path, keys):
    solid = exported(InvoluteGear(**keys).build(), "gear", tmp_path)
    assert Counter(face.geomType() for face in solid.Faces())["BSPLINE"] == 4 * keys["teeth"] * (
        1 + ("herringbone" in keys)
    )
    points = np.random.default_rng(1).permutation(spline_face_points(solid, 4))[:100]
    assert np.abs(off_the_cutter(points, keys)).max() < 0.0002
    radii, reference = [np.hypot(v.X, v.Y) for v in solid.Vertices()], radius_and_twist(**keys)[0]
    heights = (np.array([min(radii), max(radii)]) - reference) / keys["module"] - keys.get("shift", 0)
    assert heights == pytest.approx([-1.25, 1], abs=1e-6)


def test_root_and_flank_meet_without_a_gap_or_a_spike_at_every_count():
    for teeth in range(6, 301):
        keys = {"module": 2, "teeth": teeth, "face_width": 10}
        fillet, flank = (curve(np.linspace(0, 1, 200)) for curve in InvoluteGear(**keys)._solution.gear.gear.flank)
        assert np.linalg.norm(fillet[-1] - flank[0]) < 1e-7
        points = np.concatenate([fillet, flank[1:]])
        steps = np.diff(points @ [1, 1j])
        assert np.diff(np.hypot(*points.T)).min() > 0
        assert np.degrees(np.abs(np.angle(steps[1:] / steps[:-1]))).max() < (1 if teeth > 16 else 35)
        beside = np.column_stack([points[[100, 197, 199, 202]], np.zeros(4)])
        assert np.abs(off_the_cutter(beside, keys)).max() < 0.0001


@pytest.mark.parametrize("beyond", [0, 7e-5])
def test_at_the_limit_of_undercut_the_files_measure_true(beyond):
    limit = 1.25 - 0.38 * (1 - sin(radians(20))) - 9 * sin(radians(20)) ** 2
    part = InvoluteGear(module=2.5, teeth=18, face_width=5, shift=limit - beyond).build().parts["gear"]
    assert {check.status for check in [*part._measured.checks, *part._mesh_files().checks]} == {"pass"}


def test_the_published_span_is_found_on_the_solid(tmp_path):
    """As anvils find it: the greatest width of four teeth, each way from the plane between them."""
    solid = exported(InvoluteGear(module=3, teeth=24, shift=0.4, face_width=10).build(), "gear", tmp_path)
    turned = solid.rotate((0, 0, 0), (0, 0, 1), -1.5 * 15)
    centers = {face: complex(face.Center().x, face.Center().y) for face in turned.Faces()}
    faces = [face for face, center in centers.items() if abs(center) > 36 and abs(np.angle(center)) < radians(30)]
    anvils = [cq.Face.makePlane(200, 200, (0, y, 0), (0, 1, 0)) for y in (30, -30)]
    teeth = cq.Compound.makeCompound(faces)
    gaps = [BRepExtrema_DistShapeShape(anvil.wrapped, teeth.wrapped).Value() for anvil in anvils]
    assert 60 - sum(gaps) == pytest.approx(32.8266, abs=1e-4)


@pytest.mark.parametrize("hand", ["right", "left"])
def test_the_span_check_sees_teeth_that_are_a_little_thin(hand):
    gear = InvoluteGear(module=2, teeth=13, face_width=14, helix_angle=25, hand=hand)

    def checked(**changes):
        return span_check("gear", gear._solution.gear, gear.replace(**changes).build().parts["gear"]._shape, 0.001)

    thin = checked(backlash=0.004)
    assert (checked().status, thin.status, checked(module=1.5).status) == ("pass", "fail", "fail")
    assert thin.limit - thin.measured == pytest.approx(0.004 * cos(radians(20)) * cos(radians(25)), abs=1e-4)


def test_balls_at_the_stated_size_just_touch_a_helical_solid():
    gear = InvoluteGear(module=3, teeth=15, face_width=20, helix_angle=25, shift=0.2)
    ball, size = gear.results.ball_diameter, gear.results.over_balls
    middle, radius = 2 * pi * 10 / gear.results.lead + pi / 15, (size - ball) / (2 * cos(pi / 30))
    center = cq.Vertex.makeVertex(radius * cos(middle), radius * sin(middle), 10)
    distance = BRepExtrema_DistShapeShape(center.wrapped, gear.build().parts["gear"].solid.Shells()[0].wrapped)
    assert distance.Value() == pytest.approx(ball / 2, abs=1e-4)


def test_hub_bore_keyway_and_lands_are_analytic(tmp_path):
    plain = InvoluteGear(module=2.5, teeth=18, face_width=20)
    gear = plain.replace(bore=20, keyway=True, hub={"diameter": 34, "length": 10})
    solid = exported(gear.build(), "gear", tmp_path)
    assert Counter(face.geomType() for face in solid.Faces()) == {"BSPLINE": 72, "CYLINDER": 38, "PLANE": 6}
    seat = 100 * pi + 6 * 12.8 - 3 * 91**0.5 - 100 * np.arcsin(0.3)
    assert volume(solid) - plain.build().parts["gear"].volume == pytest.approx(10 * pi * 17**2 - 30 * seat, abs=0.2)
