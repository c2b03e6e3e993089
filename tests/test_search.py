"""The root finder and the minimiser, against closed forms and scipy."""

from math import copysign, cos, exp, inf, log, nan, pi, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from geomgen._search import least_between, root_between


@pytest.mark.parametrize(
    ("function", "ends", "root"),
    [
        (lambda x: x * x - 2, (0, 2), sqrt(2)),
        (cos, (3, 0), pi / 2),
        (lambda x: exp(x) - 1e-9, (-100, 100), log(1e-9)),
        (lambda x: (x - 0.3) ** 9, (0, 1), 0.3),
        (lambda x: copysign(1, x - 0.7), (0, 1), 0.7),
        (lambda x: -inf if x < 0.1 else x - 0.2, (0, 1), 0.2),
        (lambda x: 1e-300 * (x - 1e6), (0, 1e7), 1e6),
        (lambda x: x, (0, 1), 0),
        (lambda x: x - 1, (0, 1), 1),
    ],
    ids=["square", "ends reversed", "steep", "flat", "jump", "infinite", "tiny", "first end", "last end"],
)
def test_a_root_is_found_to_the_last_digits(function, ends, root):
    assert root_between(function, *ends, tolerance=1e-15) == pytest.approx(root, rel=1e-15, abs=1e-15)


def test_roots_are_those_of_scipy_and_take_no_more_calls():
    chance, calls = np.random.default_rng(0), {"ours": 0, "theirs": 0}
    for _ in range(300):
        root, steep, wavy = chance.uniform(-5, 5), chance.uniform(0.1, 8), chance.uniform(0, 0.9)
        tolerance = 10 ** chance.uniform(-14, -3)

        def counted(whose, root=root, steep=steep, wavy=wavy):
            def function(x):
                calls[whose] += 1
                return np.expm1(steep * (x - root + wavy * np.sin(x - root)))

            return function

        ours = root_between(counted("ours"), -6, 6, tolerance)
        assert ours == pytest.approx(root, abs=tolerance + 4e-15)
        assert ours == pytest.approx(brentq(counted("theirs"), -6, 6, xtol=tolerance), abs=2 * tolerance + 8e-15)
    assert calls["ours"] < 1.05 * calls["theirs"]


@pytest.mark.parametrize(
    ("function", "high", "words"),
    [
        (lambda x: x + 1, 1, "same sign at 0 and at 1"),
        (lambda x: -1e-200, 1, "same sign"),
        (lambda x: nan if 0 < x < 1 else x - 0.5, 1, "not a number at 0.5"),
        (lambda x: x - 1, inf, "must be finite"),
    ],
)
def test_a_search_that_cannot_find_a_root_says_why(function, high, words):
    with pytest.raises(ValueError, match=words):
        root_between(function, 0, high)


@pytest.mark.parametrize("tolerance", [10, 1e-2, 1e-7, 1e-12])
def test_many_least_values_are_found_at_once_to_the_tolerance_and_at_the_ends(tolerance):
    dips = np.random.default_rng(0).uniform(-1, 4, 200)
    places, values = least_between(lambda x: np.abs(x - dips[:, None]), np.zeros(200), np.full(200, 3), tolerance)
    assert places == pytest.approx(np.clip(dips, 0, 3), abs=tolerance)
    assert (values == np.abs(places - dips)).all()
    assert (places[dips > 3] == 3).all()


def test_a_smooth_dip_is_as_deep_as_scipy_finds_it():
    place, value = least_between(lambda x: x * np.log(x), 0.01, 5, 1e-12)
    assert (place, value) == (pytest.approx(exp(-1), abs=2e-8), pytest.approx(-exp(-1), abs=2e-16))
    assert value <= minimize_scalar(lambda x: x * log(x), bounds=(0.01, 5), options={"xatol": 1e-12}).fun + 1e-16


def test_a_least_value_among_some_that_are_not_numbers_is_an_error():
    with pytest.raises(ValueError, match="not a number at 1"):
        least_between(lambda x: np.where(x < 1, x, nan), 0, 1, 1e-6)
