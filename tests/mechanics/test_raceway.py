from math import cos, radians

import numpy as np
import pytest
from scipy.special import elliprd, elliprf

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


@pytest.mark.parametrize("k", [1, 0.9987, 0.613, 0.1234, 0.0077, 1.3e-4])
def test_the_table_of_ellipses_loses_no_digit_that_a_report_shows(k):
    """A ball of radius 1 in a straight groove, under a unit force."""
    across = min(elliprd(0, k * k, 1) / elliprd(0, 1, k * k), 1 - 1e-15)
    contact = raceway_contact(np.ones(1), 1, 1 / (1 - across), np.zeros(1), 1)
    long = np.cbrt(elliprd(0, k * k, 1) / (np.pi * across))
    expected = [long, k * long, 1.5 * elliprf(0, k * k, 1) / (np.pi * long)]
    rounding = 1e-15 / across  # of the groove's radius
    assert [*contact.across, *contact.along, *contact.approach] == pytest.approx(expected, rel=5e-12 + rounding)
