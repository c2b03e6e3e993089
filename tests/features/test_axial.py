"""The builder for parts with an axis, and the sizes that its walls bring."""

from dataclasses import replace
from math import pi

import pytest

import geomgen
from geomgen import authoring as g
from tests.support.plans import flange, one_part


def sizes(features):
    return {size.name: size.written(3) for size in one_part(features).parts["part"]._sizes}


def test_a_flange_has_the_volume_of_its_pieces_and_only_analytic_faces():
    part = one_part(flange()).parts["part"]
    # By Pappus. A fillet's centroid lies (10 − 3π) / (12 − 3π) radii from its corner.
    fillet = 9 * (1 - pi / 4) * 2 * pi * (25 + 3 * (10 - 3 * pi) / (12 - 3 * pi))
    chamfer = 0.5 * 2 * pi * (25 - 1 / 3)
    expected = pi * (50**2 * 12 + 25**2 * 20 - 15**2 * 32 - 6 * 4**2 * 12) + fillet - chamfer
    assert part.volume == pytest.approx(expected, rel=1e-9)
    assert part.solid.isValid()
    assert part.solid.Volume() == pytest.approx(expected, rel=1e-6)
    kinds = sorted(face.geomType() for face in part.solid.Faces())
    assert kinds == ["CONE", *["CYLINDER"] * 9, *["PLANE"] * 3, "TORUS"]


def test_its_sizes_are_taken_from_its_faces():
    assert sizes(flange()) == {
        "disc.diameter": "Ø100",
        "disc.front_distance": "12",
        "hub.diameter": "Ø50 h7 +0/-0.025",
        "hub.back_fillet": "R3",
        "hub.front_chamfer": "1 × 45°",
        "hub.overall_length": "32",
        "bore.diameter": "Ø30 H7 +0.021/0",
        "holes.diameter": "6× Ø8",
        "holes.circle": "Ø80",
        "holes.spacing": "60°",
    }


def test_a_blind_stepped_bore_and_a_cone():
    features = g.axial(
        g.Step("body", 40, (0, 30), front_diameter=20),
        g.Bore("seat", 16, (0, 5)),
        g.Bore("hole", 10, (5, 18)),
    )
    part = one_part(features).parts["part"]
    assert part.volume == pytest.approx(pi * (10 * (400 + 200 + 100) - 64 * 5 - 25 * 13))
    assert part._lacks == []
    assert sorted(sizes(features).values()) == sorted(["Ø40", "Ø20", "Ø16", "Ø10", "30", "5", "12"])


@pytest.mark.parametrize("dropped", sorted(sizes(flange()).keys() - {"holes.spacing", "holes.circle"}))
def test_a_size_that_is_left_out_is_missed(dropped):
    features = [
        replace(own, characteristics=[size for size in own.characteristics if f"{own.name}.{size.name}" != dropped])
        for own in flange()
    ]
    assert one_part(features).parts["part"]._lacks


def test_holes_with_no_place_are_missed():
    *walls, holes = flange()
    holes = replace(holes, characteristics=holes.characteristics[:1])
    assert one_part([*walls, holes]).parts["part"]._lacks == ["no size places holes.wall"]


@pytest.mark.parametrize(
    ("features", "words"),
    [
        (lambda: g.axial(g.Step("a", 10, (0, 1), front=g.Chamfer(2))), "no length left"),
        (lambda: g.axial(g.Step("a", 10, (0, 5)), g.Step("a", 8, (5, 9))), "more than one feature called a"),
        (lambda: g.axial(g.Step("a", 10, (0, 5), characteristics=[g.Diameter("d", "wal")])), "names the face wal"),
        (lambda: g.axial(g.Step("a", 10, (0, 5), characteristics=[g.Distance("d", "back", g.Level(3))])), "z = 3"),
    ],
)
def test_a_mistaken_description_is_told_in_words(features, words):
    with pytest.raises(geomgen.BuildError, match=words):
        sizes(features())
