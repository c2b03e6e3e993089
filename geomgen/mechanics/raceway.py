"""Hertz contact of a ball in a groove of round section, at many places at once."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import elliprd, elliprf

from geomgen._arrays import Array

_SHARPEST = 0.05  # of the groove's radius; a flank that is curved more tightly along the track is all but an edge


@dataclass(frozen=True)
class RacewayContact:
    """The ellipse's semi-axes, the longer across the groove; its peak pressure, and how far the bodies approach."""

    across: Array
    along: Array
    peak_pressure: Array
    approach: Array


def raceway_contact(force: Array, ball: float, groove: float, bend: Array, modulus: float) -> RacewayContact:
    """The contact of a ball in the groove that a larger ball sweeps; `ball` and `groove` are their radii.

    `bend` is the curvature of the larger ball's path towards the point of contact: positive on a bearing's inner
    race. `modulus` is E*. Any consistent units will do.
    """
    across = 1 / ball - 1 / groove
    along = 1 / ball + bend / np.maximum(1 - groove * bend, _SHARPEST)
    k, second_kind, first_kind = np.exp(_ellipses()(np.log(along / across)))
    size = np.cbrt(second_kind / (np.pi * modulus * across))  # the long semi-axis under a unit force
    root = np.cbrt(force)
    long = size * root
    return RacewayContact(
        across=long,
        along=k * long,
        peak_pressure=1.5 * root / (np.pi * k * size**2),
        approach=1.5 * root**2 * first_kind / (np.pi * modulus * size),
    )


@cache
def _ellipses() -> CubicSpline:
    """From the ratio of the curvatures: short over long semi-axis, and Carlson's RD and RF. All as logarithms."""
    log_k = np.linspace(0, -12, 241)
    squared = np.exp(2 * log_k)
    second_kind, first_kind = elliprd(0, squared, 1), elliprf(0, squared, 1)
    values = [log_k, np.log(second_kind), np.log(first_kind)]
    return CubicSpline(np.log(elliprd(0, 1, squared) / second_kind), values, axis=1)
