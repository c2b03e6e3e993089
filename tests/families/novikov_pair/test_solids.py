"""The STEP files, read with CadQuery, against a brute-force simulation of the cutter."""

from collections import Counter
from math import cos, pi, radians, sin, tan

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

from geomgen import NovikovPair
from tests.support import novikov
from tests.support.cad import read_solid, spline_face_points, volume
from tests.support.rolling import cutter_clearance, unscrewed


def exported(pair, name, tmp_path):
    (tmp_path / "part.step").write_bytes(pair.build().parts[name]._step)
    return read_solid(tmp_path / "part.step")


def flank_error(solid, flank, teeth, module, helix_angle, hand):
    transverse = module / cos(radians(helix_angle))
    twist = tan(radians(helix_angle)) / (teeth * transverse / 2) * (1 if hand == "right" else -1)
    points = np.random.default_rng(1).permutation(spline_face_points(solid, 4))[:120]
    return np.abs(cutter_clearance(unscrewed(points, twist), flank, pi * transverse, teeth * transverse / 2)).max()


@pytest.mark.parametrize(
    ("teeth", "module", "helix_angle", "hand"),
    [
        (8, 1, 10, "right"),
        (8, 1, 35, "left"),
        (8, 20, 10, "left"),
        (8, 20, 35, "right"),
        (37, 6, 22, "left"),
        (150, 1, 35, "right"),
        (150, 20, 10, "left"),
    ],
)
def test_flanks_are_within_a_micron_after_reimport(tmp_path, teeth, module, helix_angle, hand):
    keys = {"pinion_teeth": teeth, "wheel_teeth": 40, "module": module, "helix_angle": helix_angle}
    width = 1.1 * pi * module / sin(radians(helix_angle))
    solid = exported(NovikovPair(**keys, hand=hand, face_width=width), "pinion", tmp_path)
    expected = novikov.elementary(**keys)
    assert flank_error(solid, expected.flanks[0], teeth, module, helix_angle, hand) < 0.0002
    assert max(np.hypot(v.X, v.Y) for v in solid.Vertices()) == pytest.approx(expected.tips[0], abs=1e-6)


@pytest.mark.parametrize(("teeth", "module", "helix_angle"), [(8, 20, 10), (30, 4, 35)])
def test_double_arc_flanks_are_within_a_micron_after_reimport(tmp_path, teeth, module, helix_angle):
    keys = {"pinion_teeth": 20, "wheel_teeth": teeth, "module": module, "helix_angle": helix_angle}
    solid = exported(NovikovPair(**keys, face_width=8 * module, rack={"kind": "double-arc"}), "wheel", tmp_path)
    assert flank_error(solid, novikov.double_arc(module, helix_angle), teeth, module, helix_angle, "left") < 0.0002
    assert Counter(face.geomType() for face in solid.Faces())["BSPLINE"] == 7 * teeth  # the fillet is one face


def test_cam_finds_lands_bore_and_keyway_as_analytic_faces(tmp_path):
    pair = NovikovPair(**novikov.EXAMPLE, backlash=0, pinion_bore=20, pinion_keyway=True)
    solid = exported(pair, "pinion", tmp_path)
    assert Counter(face.geomType() for face in solid.Faces()) == {"BSPLINE": 60, "CYLINDER": 21, "PLANE": 5}
    radii = Counter(round(edge.radius(), 4) for edge in solid.Edges() if edge.geomType() == "CIRCLE")
    assert radii == {10: 2, 24.3867: 20, 19.0502: 20, 2.8173: 40}
    keyway = 6 * 12.8 - 3 * 91**0.5 - 100 * np.arcsin(0.3)
    assert volume(solid) / 35 == pytest.approx(1500.7 - 100 * pi - keyway, abs=0.05)


@pytest.mark.parametrize(("teeth", "kind"), [(10, "elementary"), (11, "double-arc")])
def test_balls_at_the_stated_size_just_touch_the_solid(teeth, kind):
    pair = NovikovPair(**novikov.EXAMPLE | {"pinion_teeth": teeth}, rack={"kind": kind})
    ball, size = pair.results.pinion_ball_diameter, pair.results.pinion_over_balls
    middle = 2 * pi * 17.5 / pair.results.pinion_lead + pi / teeth
    opposite = 2 * pi * (teeth // 2) / teeth
    radius = (size - ball) / (2 * sin(opposite / 2))
    center = cq.Vertex.makeVertex(radius * cos(middle), radius * sin(middle), 17.5)
    distance = BRepExtrema_DistShapeShape(center.wrapped, pair.build().parts["pinion"].solid.Shells()[0].wrapped)
    assert distance.Value() == pytest.approx(ball / 2, abs=1e-4)


@pytest.mark.parametrize("extra", [0, 1e-6, 0.0009, 0.002])
def test_a_root_land_too_narrow_for_a_face_leaves_no_sliver(extra):
    pair = NovikovPair(**novikov.SMALL, rack={"kind": "double-arc"})
    part = pair.replace(backlash=pair.results.backlash + extra).build().parts["pinion"]
    assert min(edge.Length() for edge in part.solid.Edges()) > 0.0004
    assert all(check.status == "pass" for check in [*part._measured.checks, *part._mesh_files().checks])
