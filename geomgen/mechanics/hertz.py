"""Elastic point contact after Hertz, solved with elliptic integrals."""

from dataclasses import dataclass
from math import cbrt, exp, pi, sqrt

from geomgen._search import root_between
from geomgen.mechanics.elliptic import complete_integrals


@dataclass(frozen=True)
class Contact:
    """The semi-axes of the contact ellipse, and the pressure at its centre."""

    long_semi_axis: float
    short_semi_axis: float
    peak_pressure: float


def contact_modulus(first: tuple[float, float], second: tuple[float, float]) -> float:
    """E* of two bodies, each given as (elastic modulus, Poisson's ratio)."""
    return 1 / sum((1 - poisson**2) / modulus for modulus, poisson in (first, second))


def point_contact(force: float, curvatures: tuple[float, float], modulus: float) -> Contact:
    """The contact under a normal force.

    `curvatures` are the principal relative curvatures: the sum of both bodies' curvatures in each principal
    direction, convex counted positive. `modulus` is E*. Any consistent units will do.
    """
    flatter, sharper = sorted(curvatures)
    if flatter <= 0:
        raise ValueError("the surfaces do not touch at a single point")

    # With k = b / a, Carlson's RD(0, k², 1) = 3 (K − E) / e² and RD(0, 1, k²) = 3 (E / k² − K) / e².
    # Unlike the forms in K and E, these stay well-conditioned when the ellipse is a circle.
    def curvature_ratio(log_k: float) -> float:
        k2 = exp(2 * log_k)
        return float(complete_integrals(1, k2)[1] / complete_integrals(k2, 1)[1])

    k = exp(root_between(lambda log_k: curvature_ratio(log_k) - sharper / flatter, -30, 1e-6, tolerance=1e-14))
    long_semi_axis = cbrt(force * complete_integrals(k * k, 1)[1] / (pi * modulus * flatter))
    short_semi_axis = k * long_semi_axis
    return Contact(long_semi_axis, short_semi_axis, 1.5 * force / (pi * long_semi_axis * short_semi_axis))


def principal_values(xx: float, xy: float, yy: float) -> tuple[float, float]:
    """The lesser and the greater principal value of a symmetric 2 × 2 curvature tensor."""
    mean, spread = (xx + yy) / 2, sqrt(((xx - yy) / 2) ** 2 + xy**2)
    return mean - spread, mean + spread
