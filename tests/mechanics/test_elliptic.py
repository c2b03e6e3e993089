from math import gamma, pi, sqrt

import numpy as np
import pytest
from scipy.special import elliprd, elliprf

from geomgen.mechanics.elliptic import complete_integrals


def test_the_circle_and_the_lemniscate():
    assert complete_integrals(1, 1) == pytest.approx((pi / 2, 3 * pi / 4), rel=1e-15)
    assert complete_integrals(0.5, 1)[0] == pytest.approx(gamma(0.25) ** 2 / (4 * sqrt(pi)), rel=1e-15)


def test_any_ellipse_either_way_round_is_as_scipy_has_it():
    squares = np.geomspace(1e-27, 2, 300)
    for y, z in ((squares, 1), (1, squares)):
        first_kind, second_kind = complete_integrals(y, z)
        assert first_kind == pytest.approx(elliprf(0, y, z), rel=2e-15)
        assert second_kind == pytest.approx(elliprd(0, y, z), rel=3e-14)
