import numpy as np
import pytest

from geomgen.kernel.boundary import Boundary
from geomgen.kernel.curves import polygon
from geomgen.kernel.occt.solid import built
from geomgen.kernel.shapes import prism
from geomgen.kernel.topology import Topology
from geomgen.verify.ball_seats import resting_centers


def rest(bottom, guess):
    """Of a ball of radius 1 in a right-angled V on +X whose point, at x = 10, is cut off by a floor."""
    notch = [(14, -4), (10 + bottom, -bottom), (10 + bottom, bottom), (14, 4)]
    shape = built(Boundary(Topology(prism([polygon([(0, -5), (14, -5), *notch, (14, 5), (0, 5)])], 10)), 0.001))
    return resting_centers(shape, np.array([(*guess, 5.0)]), 1, 0.001)


def test_a_ball_finds_its_place_in_a_vee_from_a_guess_that_is_off():
    assert rest(0.1, (11.5, 0.002))[0] == pytest.approx([10 + 2**0.5, 0, 5], abs=1e-6)


def test_a_ball_on_one_flank_or_on_the_floor_is_not_at_rest():
    assert rest(0.1, (11.5, 0.3)) is None
    assert rest(0.5, (11.8, 0)) is None
