"""The STEP files, read with CadQuery, against balls that are pushed into them and against the helicoid itself."""

from collections import Counter
from math import cos, pi, radians, sin, tan

import cadquery as cq
import ezdxf
import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from scipy.optimize import brentq

from geomgen import HelicalGuide, Model
from geomgen.families.helical_guide.checks import balls_check
from geomgen.families.helical_guide.geometry import Guide
from geomgen.families.helical_guide.parts import guide_plan
from geomgen.kernel.transforms import rotation_z
from tests.support.cad import read_solid, spline_face_points, text_faults, texts
from tests.support.features import stated
from tests.support.specs import statuses

SMALL = {"teeth": 12, "pitch_diameter": 40, "lead_angle": 45, "sleeve_length": 10, "stroke": 4}
CASES = {
    "even": {},
    "odd and left": {"teeth": 11, "hand": "left", "lead_angle": 35, "friction": {"thrust": 0.2}},
    "narrow and flat": {"teeth": 9, "tooth_angle": 50, "lead_angle": 20, "friction": {"pulsating": True}},
}


@pytest.fixture(scope="module", params=CASES.values(), ids=CASES)
def written(request, tmp_path_factory):
    model = HelicalGuide(**SMALL | request.param).build()
    return model.design, model.check(), model.export(tmp_path_factory.mktemp("guide"), "step,dxf").folder


def twist_of(guide):
    return (1 if guide.hand == "right" else -1) / (20 * tan(radians(guide.lead_angle)))


@pytest.mark.parametrize("part", ["shaft", "sleeve"])
def test_a_ball_pushed_into_the_solid_stops_at_the_stated_size(written, part):
    guide, checks, folder = written
    shell, results = read_solid(folder / f"{part}.step").Shells()[0], guide.results
    ball, way = getattr(results, f"{part}_ball_diameter"), 1 if part == "shaft" else -1

    def stopped(space):
        angle = twist_of(guide) * 5 + (space + (part == "shaft") / 2) * 2 * pi / guide.teeth

        def gap(radius):
            center = cq.Vertex.makeVertex(radius * cos(angle), radius * sin(angle), 5)
            return BRepExtrema_DistShapeShape(center.wrapped, shell.wrapped).Value() - ball / 2

        return brentq(gap, 20, 20 + way * ball, xtol=1e-6) * np.exp(1j * angle)

    size = abs(stopped(0) - stopped(guide.teeth // 2)) + way * ball
    assert size == pytest.approx(results.over_balls if way > 0 else results.between_balls, abs=2e-4)
    assert checks["shaft_over_balls" if way > 0 else "sleeve_between_balls"].measured == pytest.approx(size, abs=2e-4)


@pytest.mark.parametrize(("part", "play"), [("shaft", -0.1), ("sleeve", 0.1)])
def test_every_flank_is_one_face_that_is_straight_when_screwed_back(written, part, play):
    guide, _, folder = written
    solid, pitch, half = read_solid(folder / f"{part}.step"), 2 * pi / guide.teeth, radians(guide.tooth_angle) / 2
    assert Counter(face.geomType() for face in solid.Faces())["BSPLINE"] == 2 * guide.teeth
    x, y, z = spline_face_points(solid, 5).T
    angles = np.abs((np.arctan2(y, x) - twist_of(guide) * z + pitch / 2) % pitch - pitch / 2)
    assert np.hypot(x, y) * np.sin(angles + half) == pytest.approx(20 * sin(pitch / 4 + play / 40 + half), abs=2e-4)


def test_the_gap_along_the_stroke_is_the_flanks_clearance(written):
    guide, checks, _ = written
    assert checks.passed
    stroke = checks["stroke_clear"]
    assert stroke.measured == pytest.approx(guide.results.flank_clearance, abs=stroke.error_bound)


def test_the_sheets_give_the_sizes_with_tolerances_that_add_play(written):
    guide, _, folder = written
    for part, size, limits in (("shaft", "over_balls", " +0/-"), ("sleeve", "between_balls", " +")):
        document, value = ezdxf.readfile(folder / f"{part}.dxf"), f"{round(getattr(guide.results, size), 3):g}"
        assert any(text.plain_text().startswith(value + limits) for text in texts(document))
        assert text_faults(document) == []


@pytest.mark.parametrize("part", ["shaft", "sleeve"])
def test_the_balls_see_thin_teeth_the_wrong_hand_and_the_wrong_lead(part):
    guide = HelicalGuide(**SMALL)

    def checked(**changes):
        return balls_check(guide._solution.members[part], guide.replace(**changes).build().parts[part]._shape, 0.001)

    wrong = [checked(backlash=0.21), checked(hand="left"), checked(lead_angle=45.5), checked(tooth_angle=88)]
    assert [check.status for check in (checked(), *wrong)] == ["pass"] + ["fail"] * 4
    assert abs(wrong[0].measured - wrong[0].limit) == pytest.approx(0.004, abs=0.002)


def test_a_sleeve_that_strays_from_the_helix_jams_at_the_end_of_its_stroke():
    class Straying(Guide):
        def sleeve_pose(self, travel):
            return rotation_z(travel / 500) @ super().sleeve_pose(travel)

    guide = HelicalGuide(**SMALL)
    checks = Model(guide, guide_plan(guide, Straying(**vars(guide._solution)))).check()
    assert statuses(checks, "fail") == {"stroke_clear"}
    assert (checks["stroke_clear"].position, checks["stroke_clear"].measured < 0) == (4, True)


def test_without_a_ball_the_sheet_gives_a_chord():
    guide = HelicalGuide(**SMALL | {"sleeve_length": 1, "stroke": 0})
    assert stated(guide.build(), "shaft")["teeth.chord"] == f"{40 * sin(pi / 24 - 0.1 / 40):.3f} +0/-0.018"
    assert balls_check(guide._solution.shaft, None, 0.001).status == "skipped"
