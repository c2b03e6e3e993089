"""Radial holes through cylinders and spheres, against Open CASCADE's booleans and closed formulas."""

from collections import Counter
from math import atan2, cos, pi, radians, sin

import cadquery as cq
import pytest

import geomgen
from geomgen import authoring as g
from tests.support.cad import volume
from tests.support.plans import one_part, two_views

TUBE = g.Step("outside", 60, (0, 40)), g.Bore("bore", 50, (0, 40))


def shell(span):
    return g.Zone("outside", 60, span), g.Zone("inside", 54, span, internal=True)


def pierced(walls, rows, count=4, diameter=8, **options):
    holes = g.RadialHoles("holes", count, diameter, rows)
    return one_part(g.axial(*g.pierced(*walls, holes, **options)), two_views())


def sizes(model):
    return {size.name: size.written(3) for size in model.parts["part"]._sizes}


@pytest.mark.parametrize(("count", "rows"), [(1, [g.Row(20)]), (3, [g.Row(10), g.Row(28, first=60)])])
def test_a_pierced_tube_is_what_a_boolean_cut_leaves(count, rows):
    model = pierced(TUBE, rows, count)
    expected = cq.Solid.makeCylinder(30, 40).cut(cq.Solid.makeCylinder(25, 40))
    for row in rows:
        for number in range(count):
            azimuth = radians(row.first) + 2 * pi * number / count
            expected = expected.cut(cq.Solid.makeCylinder(4, 40, (0, 0, row.at), (cos(azimuth), sin(azimuth), 0)))
    solid = model.parts["part"].solid
    assert volume(solid) == pytest.approx(volume(expected), rel=1e-6)
    assert solid.Area() == pytest.approx(expected.Area(), rel=1e-4)
    assert solid.Center().toTuple() == pytest.approx(expected.Center().toTuple(), abs=0.01)
    # Each round face is two halves.
    assert Counter(face.geomType() for face in solid.Faces()) == {"CYLINDER": 4 + 2 * count * len(rows), "PLANE": 2}
    assert model.check().failures == ()


def test_each_row_has_its_sizes():
    found = sizes(pierced(TUBE, [g.Row(10), g.Row(28, first=60)], count=3))
    assert {name: text for name, text in found.items() if name.startswith("holes")} == {
        "holes.diameter": "6× Ø8",
        "holes.spacing": "120°",
        "holes.row_1": "10",
        "holes.row_2": "28",
        "holes.row_2_turn": "60°",
    }


@pytest.mark.parametrize(
    ("span", "rows"), [((-6, 6), [g.Row(0)]), ((-22, -2), [g.Row(-25)]), ((-18, 18), [g.Row(-15), g.Row(20, first=45)])]
)
def test_a_pierced_shell_has_the_volume_of_its_zone_less_its_holes(span, rows):
    model = pierced(shell(span), rows)
    hole = 2 * pi / 3 * (30**3 - 27**3 - (30**2 - 4**2) ** 1.5 + (27**2 - 4**2) ** 1.5)
    expected = pi * (30**2 - 27**2) * (span[1] - span[0]) - 4 * len(rows) * hole
    assert volume(model.parts["part"].solid) == pytest.approx(expected, rel=1e-6)
    assert sizes(model)["holes.row_1"] == f"{abs(rows[0].at)}°"
    assert sizes(model)["outside.center"] == str(max(map(abs, span)))
    assert model.check().failures == ()


@pytest.mark.parametrize(
    ("walls", "rows", "radius", "area"),
    [
        (TUBE, [g.Row(10), g.Row(28)], 25, pi * (30**2 - 25**2)),
        (shell((-5, 5)), [g.Row(0)], 27, pi * (30**2 - 27**2)),
        (shell((-18, 18)), [g.Row(-15), g.Row(20)], 27 * cos(radians(15)), pi * (30**2 - 27**2)),
    ],
)
def test_a_slit_takes_a_wedge_out_between_two_holes(walls, rows, radius, area):
    whole, slit = (pierced(walls, rows, slit=width) for width in (0, 0.5))
    solid = slit.parts["part"].solid
    wedge = area * (walls[0].span[1] - walls[0].span[0]) * 0.5 / (2 * pi * radius)
    assert whole.parts["part"].volume - volume(solid) == pytest.approx(wedge, rel=1e-3)
    sides = [face for face in solid.Faces() if face.geomType() == "PLANE" and abs(face.normalAt().z) < 0.5]
    assert [len(face.Edges()) for face in sides] == [4, 4]
    middle = sides[0].Center() + sides[1].Center()
    assert atan2(middle.y, middle.x) == pytest.approx(-pi / 4)
    assert (sizes(slit)["slit.width"], sizes(slit)["slit.place"]) == ("0.5", "45°")
    assert slit.check().failures == ()


@pytest.mark.parametrize(
    ("walls", "options", "words"),
    [
        (TUBE, {"rows": [g.Row(3)]}, "along the axis"),
        (TUBE, {"rows": [g.Row(10), g.Row(16)]}, "along the axis"),
        (TUBE, {"rows": [g.Row(10), g.Row(10, first=45)]}, "same place"),
        (TUBE, {"rows": [g.Row(10), g.Row(28, first=5)]}, "round the axis"),
        (TUBE, {"count": 20}, "round the axis"),
        (TUBE, {"slit": 35}, "its slit"),
        (TUBE, {"slit": -1}, "positive width"),
        (TUBE, {"count": 0}, "at least one hole"),
        (TUBE, {"diameter": 50}, "narrower than bore"),
        (TUBE[::-1], {}, "a Step round a Bore"),
        ((TUBE[0], shell((0, 20))[1]), {}, "a Step round a Bore"),
        ((g.Step("outside", 60, (0, 40), front=g.Chamfer(1)), TUBE[1]), {}, "no chamfer"),
        (shell((0, 28)), {}, "between the sphere's poles"),
    ],
)
def test_holes_that_cannot_be_made_are_refused(walls, options, words):
    with pytest.raises(geomgen.BuildError, match=words):
        pierced(walls, **{"rows": [g.Row(20)]} | options)
