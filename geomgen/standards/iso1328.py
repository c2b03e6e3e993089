"""Flank tolerances of cylindrical gears, after ISO 1328-1:1995."""

from bisect import bisect_left
from dataclasses import dataclass
from math import floor, sqrt

_DIAMETERS = (5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000)
_MODULES = (0.5, 2, 3.5, 6, 10, 16, 25, 40, 70)
_WIDTHS = (4, 10, 20, 40, 80, 160, 250, 400, 650, 1000)


@dataclass(frozen=True)
class FlankTolerances:
    """In mm."""

    single_pitch: float  # ±fpt
    cumulative_pitch: float  # Fp
    runout: float  # Fr
    profile: float  # Fα
    helix: float  # Fβ


def flank_tolerances(grade: int, module: float, diameter: float, face_width: float) -> FlankTolerances:
    m, d, b = _range_mean(module, _MODULES), _range_mean(diameter, _DIAMETERS), _range_mean(face_width, _WIDTHS)
    cumulative = 0.3 * m + 1.25 * sqrt(d) + 7
    grade_5 = (
        0.3 * (m + 0.4 * sqrt(d)) + 4,
        cumulative,
        0.8 * cumulative,
        3.2 * sqrt(m) + 0.22 * sqrt(d) + 0.7,
        0.1 * sqrt(d) + 0.63 * sqrt(b) + 4.2,
    )
    return FlankTolerances(*(_tabulated(microns * sqrt(2) ** (grade - 5)) / 1000 for microns in grade_5))


def _range_mean(size: float, limits: tuple[float, ...]) -> float:
    """The geometric mean of the range that holds a size; the size itself outside all ranges."""
    if not limits[0] <= size <= limits[-1]:
        return size
    upper = max(bisect_left(limits, size), 1)
    return sqrt(limits[upper - 1] * limits[upper])


def _tabulated(microns: float) -> float:
    step = 1 if microns > 10 else 0.5 if microns > 5 else 0.1
    return floor(microns / step + 0.5) * step
