"""The length of a bend in sheet metal, after DIN 6935."""

from math import log10


def bend_allowance(angle: float, inner_radius: float, thickness: float) -> float:
    """The flat length of a bend through `angle` radians. The K-factor of CAD programs is half of k."""
    k = min(0.65 + 0.5 * log10(inner_radius / thickness), 1.0)
    return abs(angle) * (inner_radius + k * thickness / 2)
