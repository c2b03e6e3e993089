"""Views drawn from a part's faces, against Open CASCADE's own sections and hidden lines."""

import cadquery as cq
import numpy as np
import pytest
import shapely
from OCP.BRepLib import BRepLib
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape

import geomgen
from geomgen import authoring as g
from geomgen.drafting.projected.outlines import outlines
from tests.support.plans import flange, one_part


@pytest.fixture(scope="module")
def parts():
    gear = geomgen.InvoluteGear(teeth=9, module=4, face_width=20, helix_angle=25, shift=0.4, bore=12, keyway=True)
    return {"flange": one_part(flange()).parts["part"], "gear": gear.build().parts["gear"]}


def drawn(part, view):
    return outlines(view, {"part": part._facets(np.inf)})


def as_lines(paths):
    return shapely.MultiLineString([path.points(0.001) for path in paths])


def edges_as_lines(edges, place):
    return shapely.MultiLineString(
        [[place(p.toTuple()) for p in edge.positions(np.linspace(0, 1, 200))] for edge in edges]
    )


def farthest(lines, others):
    points = shapely.points(shapely.get_coordinates(lines.segmentize(0.5)))
    return shapely.distance(points, others).max()


@pytest.mark.parametrize(
    ("name", "right", "up", "point"),
    [
        ("flange", (0, 0, 1), (1, 0, 0), (0, 0, 0)),
        ("flange", (1, 0, 0), (0, 1, 0.4), (0, 0, 14)),
        ("gear", (0, 0, 1), (1, 0, 0), (0, 0, 0)),
        ("gear", (1, 0, 0), (0, 1, 0), (0, 0, 7)),
    ],
)
def test_a_section_is_that_of_the_kernel(parts, name, right, up, point):
    view = g.view_along("", right, up, cut_at=point, behind=False)
    found = drawn(parts[name], view)
    section = parts[name].solid.intersect(cq.Face.makePlane(400, 400, point, tuple(view.frame[:3, 2])))
    expected = edges_as_lines(section.Edges(), view.place)
    assert sum(area.area for area in found.hatched["part"]) == pytest.approx(section.Area(), rel=1e-3)
    # The mesh is within 0.015 mm. Where the plane all but grazes a flank, that moves the outline farther.
    assert max(farthest(as_lines(found.seen), expected), farthest(expected, as_lines(found.seen))) < 0.04


@pytest.mark.parametrize(
    ("right", "up"), [((1, 0, 0), (0, 1, 0)), ((1, 0.3, 0), (-0.3, 1, 0.9)), ((0, 0, 1), (1, 0, 0))]
)
def test_the_lines_that_are_seen_are_those_of_the_kernel(parts, right, up):
    view = g.view_along("", right, up)
    hider = HLRBRep_Algo()
    hider.Add(parts["flange"].solid.wrapped)
    hider.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(*view.frame[:3, 2]), gp_Dir(*view.frame[:3, 0]))))
    hider.Update()
    hider.Hide()
    shapes = HLRBRep_HLRToShape(hider)

    def lines(*compounds):
        edges = [edge for own in compounds if not own.IsNull() for edge in cq.Shape.cast(own).Edges()]
        for edge in edges:
            BRepLib.BuildCurves3d_s(edge.wrapped, 1e-6)
        return edges_as_lines(edges, lambda point: point[:2])

    sharp = lines(shapes.VCompound(), shapes.OutLineVCompound())
    with_tangent_edges = lines(shapes.VCompound(), shapes.OutLineVCompound(), shapes.Rg1LineVCompound())
    seen = as_lines(drawn(parts["flange"], view).seen)
    assert farthest(seen, with_tangent_edges) < 0.15
    # The kernel draws the seams of round faces too, and the fillet's edges: nobody has told it that those are tangent.
    solid = parts["flange"].solid
    (fillet,) = solid.faces("%TORUS").Faces()
    seams = [edge for edge in solid.Edges() if len(edge.ancestors(solid, "Face").Faces()) == 1]
    unseen = edges_as_lines([*seams, *fillet.Edges()], view.place)
    assert farthest(sharp, shapely.union_all([seen, unseen])) < 0.15


def test_circles_are_drawn_as_true_circles(parts):
    found = drawn(parts["flange"], g.end_view())
    assert all(path.closed and np.abs(path.rows[:, 2]).tolist() == [1, 1] for path in found.seen)
    diameters = sorted(np.linalg.norm(path.rows[0, :2] - path.rows[1, :2]) for path in found.seen)
    assert diameters == pytest.approx([*[8] * 6, 30, 48, 50, 100], abs=1e-6)


def test_a_window_breaks_the_part_off_with_thin_lines(parts):
    found = drawn(parts["flange"], g.axial_section(behind=False, window=(-5, 20, 25, 35)))
    (area,) = found.hatched["part"]
    assert area.area == pytest.approx(12 * 15 + 13 * 5 + 9 * (1 - np.pi / 4), rel=1e-3)
    assert as_lines(found.breaks).length == pytest.approx(12 + 25 + 5, abs=0.05)


def test_hidden_lines_are_drawn_only_for_the_features_that_are_named(parts):
    assert drawn(parts["flange"], g.side_view()).hidden == []
    hidden = as_lines(drawn(parts["flange"], g.side_view(hidden=["bore"])).hidden)
    assert hidden.bounds == pytest.approx((0, -15, 32, 15), abs=1e-3)


def test_teeth_are_left_uncut_in_an_axial_section(parts):
    found = drawn(parts["gear"], g.axial_section(uncut=["teeth.flank", "teeth.tip", "teeth.root"]))
    reference = 9 * 4 / np.cos(np.radians(25)) / 2
    root, tip = reference + 4 * (0.4 - 1.25), reference + 4 * 1.4
    assert shapely.total_bounds(found.hatched["part"]) == pytest.approx((0, -root, 20, root), abs=0.01)
    assert as_lines(found.seen).bounds == pytest.approx((0, -tip, 20, tip), abs=0.01)


def test_a_cone_is_drawn_to_its_tip():
    cone = one_part(g.axial(g.Step("cone", 20, (0, 15), front_diameter=0))).parts["part"]
    assert as_lines(drawn(cone, g.side_view()).seen).length == pytest.approx(20 + 2 * np.hypot(10, 15), abs=0.01)
