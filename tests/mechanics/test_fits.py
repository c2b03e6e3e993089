"""Least squares and minimax, against closed forms and scipy."""

import numpy as np
import pytest
from scipy import optimize

from geomgen.mechanics.minimax import linear_minimax, minimax
from geomgen.mechanics.squares import least_squares

FREE = np.full(3, -np.inf)


def test_the_parabola_nearest_to_a_cubic_leaves_chebyshevs_polynomial():
    x = np.linspace(-1, 1, 401)
    found = minimax(lambda p: np.polyval(p, x) - x**3, np.zeros(3), np.ones(3), FREE)
    assert found == pytest.approx([0, 0.75, 0], abs=1e-9)


@pytest.mark.parametrize("kind", ["curve", "scattered", "repeated rows"])
def test_the_exchange_reaches_the_level_of_scipys_linear_programme(kind):
    chance = np.random.default_rng(0)
    for _ in range(100):
        count = chance.choice([4, 5, 30, 200])
        x = np.sort(chance.uniform(-1, 1, count))
        x = np.repeat(x, chance.integers(1, 9, count)) if kind == "repeated rows" else x
        slopes = chance.normal(size=(count, 3)) if kind == "scattered" else np.vander(x, 3)
        residuals = np.sin(chance.uniform(1, 6) * x + chance.uniform(0, 6))
        residuals += chance.choice([0, 0.1]) * chance.normal(size=len(x))
        least = chance.choice([-np.inf, -1e9, -0.3, 0], 3)
        ones = np.ones((len(x), 1))
        theirs = optimize.linprog(
            [0, 0, 0, 1],
            np.block([[slopes, -ones], [-slopes, -ones]]),
            np.concatenate([-residuals, residuals]),
            bounds=[(bound, None) for bound in (*least, 0)],
        ).x[:3]
        ours = linear_minimax(slopes, residuals, least)
        assert (ours >= least - 1e-11).all()
        assert np.abs(residuals + slopes @ ours).max() <= np.abs(residuals + slopes @ theirs).max() + 1e-9


@pytest.mark.parametrize("slopes", [np.zeros((9, 3)), np.eye(3), np.full((9, 3), np.nan)])
def test_rows_that_settle_nothing_give_no_step(slopes):
    assert linear_minimax(slopes, np.linspace(0, 1, len(slopes)), FREE) is None


def test_a_line_whose_slope_is_held_at_its_bound_lies_at_the_mean():
    x = np.linspace(0, 1, 11)
    found = least_squares(lambda p: p[0] + p[1] * x - (3 - x), np.ones(2), np.ones(2), np.array([-np.inf, 0]))
    assert found == pytest.approx([2.5, 0], abs=1e-10)


def test_least_squares_are_no_greater_than_scipys():
    chance, x = np.random.default_rng(0), np.linspace(0, 2, 40)
    for _ in range(60):
        true = chance.uniform((1, 0.5, -1), (3, 2, 1))
        wanted = true[0] * np.exp(-true[1] * x) + true[2] + chance.choice([0, 0.05]) * chance.normal(size=40)
        start, least = np.array([2, 1, 0.5]), np.array([0.1, 0.8, chance.choice([-np.inf, 0])])

        def residuals(p, wanted=wanted):
            return p[0] * np.exp(-p[1] * x) + p[2] - wanted

        theirs = optimize.least_squares(residuals, start, "3-point", (least, np.inf), ftol=1e-15, gtol=1e-15)
        ours = least_squares(residuals, start, np.ones(3), least)
        assert (ours >= least).all()
        assert (residuals(ours) ** 2).sum() <= 2 * theirs.cost + 1e-13
        assert ours == pytest.approx(theirs.x, abs=1e-5)
