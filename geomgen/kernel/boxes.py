"""Which of many plane points lie in which of very many boxes, without making an object of each."""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from geomgen._arrays import Array, Indices

_BATCH = 500_000  # pairs at a time, which bounds the memory


def points_in_boxes(points: Array, lows: Array, highs: Array) -> Iterator[tuple[Indices, Indices]]:
    """Batches of (point numbers, box numbers), for (n, 2) points and boxes between (m, 2) corners.

    The points are sorted into level bands, and along each band. The points of one band that lie in a box are then one
    run of that order.
    """
    if not len(points) or not len(lows):
        return
    origin = points.min(axis=0)
    size = np.maximum(np.ptp(points, axis=0), 1e-9)
    bands = isqrt(len(points))

    def band(y: Array) -> Indices:
        return np.clip((y - origin[1]) / size[1] * bands, 0, bands - 1).astype(np.int64)

    def rank(bands: Indices, x: Array) -> Array:
        """A number that rises along a band, and from band to band."""
        return 4 * bands + np.clip((x - origin[0]) / size[0], -1, 2)

    ranks = rank(band(points[:, 1]), points[:, 0])
    order = np.argsort(ranks, kind="stable")
    ranks = ranks[order]
    boxes, crossed = _runs(band(lows[:, 1]), band(highs[:, 1]) + 1)
    firsts = np.searchsorted(ranks, rank(crossed, lows[boxes, 0]), "left")
    stops = np.searchsorted(ranks, rank(crossed, highs[boxes, 0]), "right")
    pairs_so_far = np.cumsum(stops - firsts)
    cuts = np.searchsorted(pairs_so_far, np.arange(_BATCH, pairs_so_far[-1], _BATCH))
    for batch in np.split(np.arange(len(boxes)), cuts):
        runs, places = _runs(firsts[batch], stops[batch])
        point, box = order[places], boxes[batch][runs]
        y = points[point, 1]
        inside = (lows[box, 1] <= y) & (y <= highs[box, 1])
        yield point[inside], box[inside]


def _runs(firsts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """For every whole number in each range(first, stop): the range's position, and the number."""
    counts = stops - firsts
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (stops - np.cumsum(counts))[owners]
