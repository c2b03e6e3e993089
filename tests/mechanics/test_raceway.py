from math import cos, radians

import numpy as np
import pytest

from geomgen.mechanics.hertz import contact_modulus
from geomgen.mechanics.raceway import raceway_contact


@pytest.mark.parametrize(
    ("side", "angle", "load", "published"),
    [(-1, 14.475, 571.07, (0.096824, 0.012801, 219_990)), (1, 29.762, 287.76, (0.078504, 0.0089653, 195_220))],
    ids=["outer race", "inner race"],
)
def test_the_ball_bearing_of_harris_and_mindel(side, angle, load, published):
    """Wear 23 (1973), in inches and pounds. A race is the groove that a ball of 0.52 diameters' radius sweeps."""
    ball, steel, cosine = 0.8125, (2.9e7, 0.25), cos(radians(angle))
    path_radius = 6.2008 / 2 + side * 0.02 * ball * cosine
    bend = np.array(side * cosine / path_radius)
    contact = raceway_contact(np.array(load), ball / 2, 0.52 * ball, bend, contact_modulus(steel, steel))
    assert (contact.across, contact.along, contact.peak_pressure) == pytest.approx(published, rel=1e-4)


def test_a_ball_on_a_plane_sinks_by_the_contact_radius_squared_over_its_own():
    contact = raceway_contact(np.array([100.0, 0]), 5, 1e12, np.zeros(2), 115_000)
    radius = (3 * 100 * 5 / (4 * 115_000)) ** (1 / 3)
    assert contact.across == pytest.approx([radius, 0])
    assert contact.approach == pytest.approx([radius**2 / 5, 0])
