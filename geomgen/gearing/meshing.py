"""Two gears in mesh: their poses, and the gaps between their exact outlines as they roll.

Every transverse section of a helical pair passes through the same positions, only earlier or later, so rolling
the section z = 0 covers the whole face width.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import acos, degrees, pi

import numpy as np

from geomgen._arrays import Array, Indices
from geomgen.gearing.gear import MIRROR, Gear
from geomgen.kernel.curves import Curve, flattened, mapped
from geomgen.kernel.transforms import dot, length, rotation_z, translation
from geomgen.verify.checks import Check, Comparison, compare

_ZOOM = np.linspace(-1, 1, 9)
_FEW_CORNERS = 600  # up to so many, trying them all is as quick as a tree, and scipy need not be loaded


@dataclass(frozen=True)
class Approach:
    """The least gap that a curve has to the other gear: where, in the assembly, and at what turn of the driver."""

    gap: float
    location: tuple[float, float, float]
    position: float  # degrees

    def check(
        self, name: str, measured: float, comparison: Comparison, limit: float, message: str, bound: float
    ) -> Check:
        """A length that was found here, held against its limit."""
        where, when = self.location, self.position
        return compare(
            name, measured, comparison, limit, "mm", message, error_bound=bound, location=where, position=when
        )


def resolution_for(tolerance: float) -> float:
    """How finely outlines are followed when they are rolled."""
    return min(tolerance, 0.001) / 20


@dataclass(frozen=True, eq=False)
class Mesh:
    """The driver on the Z axis, turning anticlockwise, and the driven gear on +X.

    `backlash` is the whole play on the driven gear's reference circle. It is taken up: the driving flanks touch.
    """

    driver: Gear
    driven: Gear
    center_distance: float
    backlash: float

    def _driven_angle(self, turn: Array | float) -> Array | float:
        centered = pi + self.driven.pitch_angle / 2  # a space faces the driver's tooth
        return (
            centered + self.backlash / (2 * self.driven.reference_radius) - turn * self.driver.teeth / self.driven.teeth
        )

    def driver_pose(self, position: float) -> Array:
        """(4, 4) float, with the driver turned by `position` degrees."""
        return rotation_z(np.radians(position))

    def driven_pose(self, position: float) -> Array:
        return translation(x=self.center_distance) @ rotation_z(float(self._driven_angle(np.radians(position))))

    def approach(self, gear: Gear, curve: Curve, other: "Outline") -> Approach:
        """How near a curve on one gear's tooth comes to the other gear; negative is inside it."""
        mate = self.driven if gear is self.driver else self.driver
        a, own, far = self.center_distance, gear.tip_radius, mate.tip_radius
        reach = acos(min((own**2 + a**2 - far**2) / (2 * a * own), 1)) + 1.5 * gear.pitch_angle
        reach *= gear.teeth / self.driver.teeth

        def placed(points: Array, turn: Array) -> tuple[Array, Array]:
            """Complex points of `gear` in the assembly, and in the mate's frame."""
            driver, driven = np.exp(1j * turn), np.exp(1j * self._driven_angle(turn))
            if gear is self.driver:
                return points * driver, (points * driver - a) / driven
            return a + points * driven, (a + points * driven) / driver

        t, rows = np.linspace(0, 1, 17), np.arange(17)
        for _ in range(4):  # for each of some points the nearest moment; then closer in around the nearest point
            points = (curve(t) @ np.array([1, 1j]))[:, None]
            turns, step = np.tile(np.linspace(-reach, reach, 97), (len(t), 1)), reach / 48
            for _ in range(7):
                gaps = other.distance(placed(points, turns)[1])
                best = turns[rows, gaps.argmin(axis=1)]
                turns, step = best[:, None] + step * _ZOOM, step / 4
            i = int(gaps.min(axis=1).argmin())
            t = np.linspace(t[max(i - 1, 0)], t[min(i + 1, len(t) - 1)], len(t))
        where = placed(points[i, 0], best[i])[0]
        return Approach(
            float(gaps.min()), (float(where.real), float(where.imag), 0.0), degrees(best[i] % self.driver.pitch_angle)
        )

    def nearest(self, resolution: float) -> Approach:
        """The least gap between the two whole outlines."""
        outlines = {self.driver: Outline(self.driven, resolution), self.driven: Outline(self.driver, resolution)}
        approaches = (
            self.approach(gear, curve, other) for gear, other in outlines.items() for curve in gear.pitch_outline
        )
        return min(approaches, key=lambda approach: approach.gap)

    def overlap_check(self, tolerance: float) -> Check:
        nearest = self.nearest(bound := resolution_for(tolerance))
        message = "Least gap between the exact outlines, rolled through the cycle; it is zero where they touch."
        return nearest.check("outlines_no_overlap", nearest.gap, ">=", -tolerance, message, bound)


def both_flanks(curves: Sequence[Curve]) -> list[Curve]:
    return [*curves, *(mapped(curve, MIRROR) for curve in curves)]


class Outline:
    """Signed distance from a gear's transverse outline, to within `resolution`.

    Given some `pieces` of the flank, a point outside the gear has its distance from those alone.
    """

    def __init__(self, gear: Gear, resolution: float, pieces: Sequence[Curve] | None = None) -> None:
        self.pitch = gear.pitch_angle
        self.whole = _Polyline(gear.half_pitch(), resolution)
        self.pieces = _Polyline(pieces, resolution) if pieces else self.whole
        flank = np.concatenate([flattened(curve, resolution / 4) for curve in gear.flank])
        self.radii, self.half_angles = np.maximum.accumulate(length(flank)), np.arctan2(flank[:, 1], flank[:, 0])

    def distance(self, points: Array) -> Array:
        """For complex points in the gear's frame; negative inside the gear."""
        radius, angle = np.abs(points), np.abs((np.angle(points) + self.pitch / 2) % self.pitch - self.pitch / 2)
        folded = np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=-1)
        inside = angle < np.interp(radius, self.radii, self.half_angles, left=np.inf, right=-np.inf)
        distance = np.empty(points.shape)
        distance[inside], distance[~inside] = (
            -self.whole.distance(folded[inside]),
            self.pieces.distance(folded[~inside]),
        )
        return distance


class _Polyline:
    def __init__(self, chain: Sequence[Curve], resolution: float) -> None:
        points = np.concatenate([flattened(curve, resolution) for curve in chain])
        self.points = points[np.append(True, length(np.diff(points, axis=0)) > 1e-9)]
        self.tree = None
        if len(self.points) > _FEW_CORNERS:
            from scipy.spatial import cKDTree

            self.tree = cKDTree(self.points, leafsize=32, compact_nodes=False)

    def _nearest_corners(self, points: Array) -> Indices:
        if self.tree is not None:
            return self.tree.query(points)[1]
        # |p − c|² less |p|², as one product. Measured from a corner, so that no digits are lost on a large gear.
        corners, offsets = self.points - self.points[0], points - self.points[0]
        terms = np.vstack([-2 * corners.T, dot(corners, corners)])
        return (np.column_stack([offsets, np.ones(len(points))]) @ terms).argmin(axis=1)

    def distance(self, points: Array) -> Array:
        """(n,) float: from (n, 2) points to the two sides that meet at the nearest corner."""
        corner = self._nearest_corners(points)
        first = np.stack([np.maximum(corner - 1, 0), np.minimum(corner, len(self.points) - 2)])
        side, offset = self.points[first + 1] - self.points[first], points - self.points[first]
        share = np.clip(dot(offset, side) / dot(side, side), 0, 1)
        return length(offset - share[..., None] * side).min(axis=0)
