"""Standard tolerances and the fits that need no fundamental deviation, after ISO 286-1."""

from bisect import bisect_left
from dataclasses import dataclass

_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)

_MICRONS = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27, 32, 36, 40, 47, 55, 65, 78, 96),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56, 66, 78, 92, 110, 135),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90, 105, 125, 150, 175, 210),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140, 165, 195, 230, 280, 330),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230, 260, 310, 370, 440, 540),
    10: (40, 48, 58, 70, 84, 100, 120, 140, 160, 185, 210, 230, 250, 280, 320, 360, 420, 500, 600, 700, 860),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400, 440, 500, 560, 660, 780, 920, 1100, 1350),
    12: (100, 120, 150, 180, 210, 250, 300, 350, 400, 460, 520, 570, 630, 700, 800, 900, 1050, 1250, 1500, 1750, 2100),
    13: (140, 180, 220, 270, 330, 390, 460, 540, 630, 720, 810, 890, 970, 1100, 1250,
         1400, 1650, 1950, 2300, 2800, 3300),
    14: (250, 300, 360, 430, 520, 620, 740, 870, 1000, 1150, 1300, 1400, 1550, 1750, 2000,
         2300, 2600, 3100, 3700, 4400, 5400),
}  # fmt: skip


@dataclass(frozen=True)
class Limits:
    """Upper and lower deviation from a nominal size, in mm, and the name of the fit if it has one."""

    upper: float
    lower: float
    fit: str = ""


def standard_tolerance(size: float, grade: int) -> float:
    """The width of grade IT`grade` at a size, in mm. Sizes beyond the table's 3150 mm get its last column."""
    return _MICRONS[grade][min(bisect_left(_UP_TO, size), len(_UP_TO) - 1)] / 1000


def fit_limits(size: float, position: str, grade: int, width: float | None = None) -> Limits:
    """Limits of an H, h, JS or js fit. A stated `width` replaces the table's, and the fit's name is dropped."""
    name = f"{position}{grade}" if width is None and size <= _UP_TO[-1] else ""
    width = standard_tolerance(size, grade) if width is None else width
    upper = {"H": width, "h": 0.0, "JS": width / 2, "js": width / 2}[position]
    return Limits(upper, upper - width, name)


def plus_minus(deviation: float) -> Limits:
    return Limits(deviation, -deviation)


def centered(size: float, grade: int) -> Limits:
    """Equal limits on both sides of a size that is no fit, such as a pitch."""
    return plus_minus(standard_tolerance(size, grade) / 2)
