"""Hertz contact of a ball in a groove of round section, at many places at once."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from geomgen._arrays import Array
from geomgen.mechanics.elliptic import complete_integrals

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
    k, second_kind, first_kind = np.exp(_ellipse(np.log(along / across)))
    size = np.cbrt(second_kind / (np.pi * modulus * across))  # the long semi-axis under a unit force
    root = np.cbrt(force)
    long = size * root
    return RacewayContact(
        across=long,
        along=k * long,
        peak_pressure=1.5 * root / (np.pi * k * size**2),
        approach=1.5 * root**2 * first_kind / (np.pi * modulus * size),
    )


def _ellipse(log_ratio: Array) -> Array:
    """From the ratio of the curvatures: short over long semi-axis, and Carlson's RD and RF. All as logarithms.

    They are read from the cubic through the four nearest rows of a table, in Newton's form.
    """
    ratios, differences = _table()
    row = np.clip(np.searchsorted(ratios, log_ratio) - 2, 0, len(ratios) - 4)
    found = differences[3].take(row, axis=1)
    for order in (2, 1, 0):
        found = differences[order].take(row, axis=1) + (log_ratio - ratios[row + order]) * found
    return found


@cache
def _table() -> tuple[Array, list[Array]]:
    """The ratios, and the divided differences of orders 0 to 3 of what `_ellipse` returns."""
    log_k = np.linspace(0, -24, 4801)
    squared = np.exp(2 * log_k)
    first_kind, second_kind = complete_integrals(squared, 1)
    ratios = np.log(complete_integrals(1, squared)[1] / second_kind)
    differences = [np.array([log_k, np.log(second_kind), np.log(first_kind)])]
    for order in (1, 2, 3):
        differences.append(np.diff(differences[-1]) / (ratios[order:] - ratios[:-order]))
    return ratios, differences
