from math import cos, pi, radians

import pytest

from geomgen.mechanics.hertz import contact_modulus, point_contact


@pytest.mark.parametrize(
    ("side", "angle", "load", "published"),
    [(1, 14.475, 571.07, (0.096824, 0.012801, 219_990)), (-1, 29.762, 287.76, (0.078504, 0.0089653, 195_220))],
    ids=["outer race", "inner race"],
)
def test_the_ball_bearing_of_harris_and_mindel(side, angle, load, published):
    """Wear 23 (1973), in inches and pounds. The modulus is not printed there."""
    ball, pitch, steel = 0.8125, 6.2008, (2.9e7, 0.25)
    across = 2 / ball - 1 / (0.52 * ball)
    along = 2 / ball - side * 2 * cos(radians(angle)) / (pitch + side * ball * cos(radians(angle)))
    contact = point_contact(load, (along, across), contact_modulus(steel, steel))
    assert (contact.long_semi_axis, contact.short_semi_axis, contact.peak_pressure) == pytest.approx(
        published, rel=1e-4
    )


def test_a_ball_on_a_plane():
    radius = (3 * 100 * 5 / (4 * 115_000)) ** (1 / 3)
    contact = point_contact(100, (1 / 5, 1 / 5), 115_000)
    assert (contact.long_semi_axis, contact.short_semi_axis) == pytest.approx((radius, radius))
    assert contact.peak_pressure == pytest.approx(150 / (pi * radius**2))


def test_surfaces_that_cut_into_each_other_have_no_ellipse():
    with pytest.raises(ValueError, match="single point"):
        point_contact(100, (-0.01, 0.2), 115_000)
