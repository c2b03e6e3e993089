"""Which stretches of a view's lines can be seen."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from geomgen._arrays import Array, Indices, Mask
from geomgen.drafting.projected.segments import CUT_HEIGHT, Segments, greatest, least
from geomgen.kernel.boxes import points_in_boxes
from geomgen.kernel.transforms import length

_HALVINGS = 6  # of the step in which a line goes out of sight
_ON_SIDE = 1e-9  # share of a triangle; a point this near to the side that two share is in both

Test = Callable[[Array], Mask]
"""Whether each of (n, 3) points is hidden."""


@dataclass(frozen=True, eq=False)
class Screen:
    """What hides: (m, 3, 3) triangles that face the viewer, and the `cut` faces. All above `ceiling` is cut away."""

    triangles: Array
    cut: shapely.Geometry
    ceiling: float

    @cached_property
    def _boxes(self) -> tuple[Array, Array]:
        return least(self.triangles), greatest(self.triangles)

    def hides(self, points: Array) -> Mask:
        hidden = shapely.contains_xy(self.cut, points[:, :2]) & (points[:, 2] < CUT_HEIGHT)
        open_rows = np.flatnonzero(~hidden)
        open_points = points[open_rows]
        lows, highs = self._boxes
        ahead = np.flatnonzero(highs[:, 2] > open_points[:, 2].min(initial=np.inf))
        lows, highs = lows[ahead], highs[ahead]
        for rows, numbers in points_in_boxes(open_points[:, :2], lows[:, :2], highs[:, :2]):
            may_cover = highs[numbers, 2] > open_points[rows, 2]
            rows, numbers = rows[may_cover], numbers[may_cover]
            hidden[open_rows[rows[self._covers(self.triangles[ahead[numbers]], open_points[rows])]]] = True
        return hidden

    def _covers(self, triangles: Array, points: Array) -> Mask:
        """Whether each of (n, 3, 3) triangles lies in front of its own of (n, 3) points."""
        x, y, z = (triangles - points[:, None]).T
        # A corner's weight is the area between the point and the opposite side.
        weights = np.roll(x, -1, axis=0) * np.roll(y, 1, axis=0) - np.roll(y, -1, axis=0) * np.roll(x, 1, axis=0)
        area = weights.sum(axis=0)
        is_inside = (area > 0) & (weights.min(axis=0) >= -_ON_SIDE * area)
        ahead = (weights * z).sum(axis=0) / np.where(is_inside, area, 1)
        return np.asarray(is_inside & (ahead > 0) & (points[:, 2] + ahead < self.ceiling))


def split_by_sight(segments: Segments, hides: Test, lift: float, step: float) -> tuple[Segments, Segments]:
    """The stretches that are seen, and those that are hidden.

    Each segment is tried at least every `step`, at points that are lifted off the surface by `lift`, so that the
    surface's own triangles do not hide them.
    """

    def is_hidden(rows: Indices, shares: Array) -> Mask:
        tried = segments[rows]
        return hides(tried.at(shares) + lift * tried.outward)

    lengths = length(np.diff(segments.ends[..., :2], axis=1))[:, 0]
    counts = 1 + np.maximum(np.ceil(lengths / step), 1).astype(np.int64)
    rows = np.repeat(np.arange(len(segments)), counts)
    places = np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
    # Keep off the very ends: at a corner the lift may lead into a neighbouring face.
    margins = np.minimum(2 * lift / np.maximum(lengths, lift), 0.25)[rows]
    shares = margins + (1 - 2 * margins) * places / (counts[rows] - 1)
    hidden = is_hidden(rows, shares)

    # A stretch starts with each segment, and wherever sight changes within one.
    starts = np.flatnonzero((places == 0) | (hidden != np.roll(hidden, 1)))
    is_change = places[starts] > 0
    changes = starts[is_change]
    low, high = shares[changes - 1], shares[changes]
    for _ in range(_HALVINGS if len(changes) else 0):
        middle = (low + high) / 2
        has_changed = is_hidden(rows[changes], middle) == hidden[changes]
        low = np.where(has_changed, low, middle)
        high = np.where(has_changed, middle, high)

    firsts = np.zeros(len(starts))
    firsts[is_change] = (low + high) / 2
    lasts = np.where(np.roll(is_change, -1), np.roll(firsts, -1), 1.0)
    stretches = segments[rows[starts]].trimmed(firsts, lasts)
    return stretches[~hidden[starts]], stretches[hidden[starts]]
