"""The written files, read with ezdxf, shapely and CadQuery alone."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from math import pi, radians

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely

from geomgen import SawDisc
from geomgen.export.dxf import cut_file
from geomgen.families.saw_disc.checks import angle_checks
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import polygon
from geomgen.kernel.outlines import circle
from geomgen.kernel.transforms import translation
from geomgen.verify.cut_corners import corners_of
from tests.support.cad import read_solid, text_faults, texts, volume
from tests.support.specs import statuses, with_instance_moved

SMALL = {"diameter": 100, "teeth": 30, "root_radius": 1, "bore": 25}
STACK = {"saws": 3, "spacer_thickness": 10, "spacer_diameter": 50}


def pieces(path):
    """The lines and arcs of each polyline in a cut file."""
    polylines = list(ezdxf.readfile(path).modelspace())
    assert all(polyline.is_closed for polyline in polylines)
    return [list(polyline.virtual_entities()) for polyline in polylines]


def area_of(path):
    outline, bore = (ezdxf.path.make_path(polyline) for polyline in ezdxf.readfile(path).modelspace())
    return shapely.Polygon([p.vec2 for p in outline.flattening(1e-4)], [[p.vec2 for p in bore.flattening(1e-4)]])


def leaving(entity, tip):
    """The direction in which a line or an arc leaves a tip at one of its ends."""
    if entity.dxftype() == "LINE":
        ends = [entity.dxf.start.vec2, entity.dxf.end.vec2]
        return max((complex(*end) - tip for end in ends), key=abs)
    turn = 1j if abs(complex(*entity.start_point.vec2) - tip) < 1e-6 else -1j
    return turn * (tip - complex(*entity.dxf.center.vec2))


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    saw = SawDisc(teeth=280, root_radius=0.4, bore=100, recut_diameters=[313], mesh_tolerance=0.02)
    return saw, saw.build().export(tmp_path_factory.mktemp("saw")).folder


def assert_teeth(path, teeth, diameter, rake, wedge, radii):
    outline, bore = pieces(path)
    assert {entity.dxftype() for entity in bore} == {"ARC"}
    assert len(outline) == 3 * teeth
    assert Counter(round(e.dxf.radius, 5) for e in outline if e.dxftype() == "ARC") == dict.fromkeys(radii, teeth)
    for face, back in zip(outline[::3], [outline[-1], *outline[2::3]], strict=False):
        tip = complex(*face.dxf.start.vec2)
        assert abs(tip) == pytest.approx(diameter / 2, abs=1e-8)
        angles = np.angle([leaving(face, tip) / -tip, leaving(back, tip) / leaving(face, tip)], deg=True)
        assert angles == pytest.approx([rake, wedge], abs=1e-5)


def test_the_cut_files_have_the_published_angles_and_true_arcs(published):
    assert_teeth(published[1] / "saw.cut.dxf", 280, 320, 38, 20, [0.4])
    assert_teeth(published[1] / "recut-1.cut.dxf", 280, 313, 38, 20, [0.4])


@pytest.mark.parametrize("version", ["R2010", "R12"])
def test_a_curved_back_is_one_arc_that_keeps_the_wedge(tmp_path, version):
    saw = SawDisc(**SMALL, rake_angle=20, wedge_angle=60, back_radius=12, drawing={"cut_version": version})
    model = saw.build()
    path = model.export(tmp_path, "dxf").folder / "saw.cut.dxf"
    assert model.check().passed
    assert_teeth(path, 30, 100, 20, 60, [1, 12])
    assert area_of(path).is_valid
    assert area_of(path).exterior.distance(shapely.Point(0, 0)) == pytest.approx(
        saw.results.root_diameter / 2, abs=1e-3
    )


def test_the_solid_is_analytic_and_has_the_cut_files_area(published):
    saw, folder = published
    solid, area = read_solid(folder / "saw.step"), area_of(folder / "saw.cut.dxf").area
    assert Counter(face.geomType() for face in solid.Faces()) == {"PLANE": 562, "CYLINDER": 281}
    assert volume(solid) == pytest.approx(0.95 * area, rel=1e-4)
    assert volume(solid) / 0.95 == pytest.approx(pi * (160**2 - 50**2) - 280 * saw.results.gullet_area, rel=1e-6)


def test_a_recut_that_passes_has_whole_teeth_at_any_phase_and_one_that_fails_has_not(published):
    saw, folder = published
    old = area_of(folder / "saw.cut.dxf").exterior
    deep = area_of(folder / "recut-1.cut.dxf").exterior
    shallow = shapely.LinearRing(saw.replace(diameter=316)._solution["saw"].outline().points(1e-3))
    for new, whole in ((deep, True), (shallow, False)):
        turned = (shapely.affinity.rotate(new, turn, (0, 0)) for turn in np.linspace(0, 360 / 280, 8))
        assert all(shapely.Polygon(old).contains(ring) for ring in turned) == whole
    stock = old.distance(shapely.Point(0, 0)) - 313 / 2
    assert saw.check()["recut-1_removes_teeth"].measured == pytest.approx(stock, abs=1e-3)


def test_the_drawing_gives_the_angles_and_the_published_tolerance(published):
    document = ezdxf.readfile(published[1] / "saw.dxf")
    assert {"38° ±1°", "20° ±1°", "R0.4", "0.95 ±0.05"} <= {text.plain_text() for text in texts(document)}
    assert text_faults(document) == []


def test_the_checks_of_the_cut_file_see_wrong_angles_and_facets():
    teeth = SawDisc(**SMALL)._solution["saw"]

    def failed(contour):
        return statuses(angle_checks("saw", teeth, corners_of(cut_file([contour], 0.01, "R2010"), "CUT")), "fail")

    assert failed(teeth.outline()) == set()
    assert failed(replace(teeth, rake=radians(38.01)).outline()) == {"saw_rake_angle"}
    assert failed(replace(teeth, wedge=radians(19.99)).outline()) == {"saw_wedge_angle"}
    assert "saw_cut_teeth" in failed(Contour(polygon(list(teeth.outline().points(0.01)))))
    assert failed(Contour(circle(50))) == {"saw_cut_teeth"}


def test_the_stack_stands_on_its_shaft_without_gaps(tmp_path):
    model = SawDisc(**SMALL, stack=STACK).build()
    solids = cq.importers.importStep(str(model.export(tmp_path, "step").folder / "assembly.step")).solids().vals()
    assert model.check().passed
    spans = sorted((box.zmin, box.zmax) for box in (solid.BoundingBox() for solid in solids))
    joints = np.cumsum([-20, 20, 0.95, 10, 0.95, 10, 0.95, 20])
    assert np.array(spans) == pytest.approx(np.array([(-70, joints[-1] + 50), *pairwise(joints)]))


@pytest.mark.parametrize(
    ("moved", "by", "failed"),
    [
        ("saw-1", translation(z=0.1), {"first_washer_contact", "first_spacer_no_overlap"}),
        ("saw-3", translation(z=0.1), {"last_spacer_contact", "last_washer_no_overlap"}),
        ("shaft", translation(x=0.1), {"saw_on_shaft", "spacer_on_shaft", "washer_on_shaft"}),
    ],
)
def test_a_part_out_of_place_is_found(moved, by, failed):
    assert statuses(with_instance_moved(SawDisc(**SMALL, stack=STACK), moved, by).check(), "fail") == failed
