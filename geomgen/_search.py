"""Searches along one variable. Importing scipy's would take longer than solving most designs does."""

from collections.abc import Callable
from math import ceil, copysign, isfinite, isnan, log, ulp

import numpy as np

from geomgen._arrays import Array

_SPANS = 32  # into which `least_between` divides an interval; it keeps two of them


def root_between(function: Callable[[float], float], low: float, high: float, tolerance: float = 2e-12) -> float:
    """Where a function changes sign, to within `tolerance` and a few units of the last place, by Brent's method.

    Raises ValueError if it has one sign at both ends, or is not a number at a place that is tried.
    """

    def value(x: float) -> float:
        if isnan(y := float(function(x))):
            raise ValueError(f"the function is not a number at {x:g}")
        return y

    if not isfinite(high - low):
        raise ValueError(f"the ends {low:g} and {high:g} must be finite")
    # The root lies between `best` and `far`; `last` was the best before.
    last, best = float(low), float(high)
    at_last, at_best = value(last), value(best)
    if min(at_last, at_best) > 0 or max(at_last, at_best) < 0:
        raise ValueError(f"the function has the same sign at {low:g} and at {high:g}")
    far, at_far = last, at_last
    step = earlier_step = best - last
    while True:
        if abs(at_far) < abs(at_best):
            (last, at_last), (best, at_best), (far, at_far) = (best, at_best), (far, at_far), (best, at_best)
        shortest, half = tolerance / 2 + 2 * ulp(best), (far - best) / 2
        if at_best == 0 or abs(half) <= shortest:
            return best
        guess = 0.0
        if abs(earlier_step) > shortest and abs(at_best) < abs(at_last):
            # x as a polynomial in y, taken at y = 0: a line through two points, or a parabola through three.
            slope = (last - best) / (at_last - at_best)
            bend = 0 if at_last == at_far else ((far - best) / (at_far - at_best) - slope) / (at_far - at_last)
            guess = at_best * (bend * at_last - slope)
        # A guess must stay well inside the bracket, and the steps must keep shrinking. Otherwise bisect.
        trusted = 0 < guess / half < 1.5 - shortest / abs(2 * half) and abs(guess) < abs(earlier_step) / 2
        earlier_step, step = (step, guess) if trusted else (half, half)
        last, at_last = best, at_best
        best += copysign(max(abs(step), shortest), half)
        at_best = value(best)
        if (at_best > 0) == (at_far > 0):
            far, at_far = last, at_last
            step = earlier_step = best - last


def least_between(
    function: Callable[[Array], Array], low: Array | float, high: Array | float, tolerance: float
) -> tuple[Array, Array]:
    """Where a function with one dip is least, ends included, and its value there; by ever finer grids.

    `low` and `high` may be (...) float, for many searches at once. The function maps (..., n) places to as many
    values. The place is within `tolerance`, or among those whose values rounding does not tell apart.
    Raises ValueError if the function is not a number at a place that is tried.
    """
    low, high = np.asarray(low, dtype=float)[..., None], np.asarray(high, dtype=float)[..., None]
    shares, widest = np.linspace(0, 1, _SPANS + 1), max(np.abs(high - low).max(), tolerance)
    for _ in range(max(ceil(log(widest / tolerance / 2, _SPANS / 2)), 1)):
        places = low * (1 - shares) + high * shares
        values = function(places)
        if np.isnan(values).any():
            raise ValueError(f"the function is not a number at {places[np.isnan(values)][0]:g}")
        best = values.argmin(axis=-1, keepdims=True)
        low, high = (np.take_along_axis(places, i, -1) for i in (np.maximum(best - 1, 0), np.minimum(best + 1, _SPANS)))
    return np.take_along_axis(places, best, -1)[..., 0], values.min(axis=-1)
