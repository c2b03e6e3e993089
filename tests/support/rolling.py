"""Brute-force gear cutting: a rack is rolled past points of the gear, with no envelope theory."""

import numpy as np
import shapely


def cutter_clearance(points, flank, pitch, radius):
    """How near each (n, 2) point of a gear comes to the cutter as it rolls past; negative if it is cut away.

    `flank` is a dense (m, 2) polyline of (u, v) from the middle of a rack tooth's tip, u = pitch / 2, up to the middle
    of the space, u = 0. The gear rolls on `radius` and has a tooth centred on +X.
    """
    sides = shapely.STRtree(shapely.linestrings(np.stack([flank[:-1], flank[1:]], axis=1)))
    floor = flank[:, 1].min() - 10 * pitch
    spared = shapely.Polygon([(pitch, flank[0, 1]), *flank, (-pitch, flank[-1, 1]), (-pitch, floor), (pitch, floor)])
    shapely.prepare(spared)
    distance, angle = np.hypot(*points.T)[:, None], np.arctan2(points[:, 1], points[:, 0])[:, None]

    def clearance(lean):
        u = distance * np.sin(lean) - radius * (lean - angle)
        u, v = np.abs((u + pitch / 2) % pitch - pitch / 2), distance * np.cos(lean) - radius
        near = sides.query_nearest(shapely.points(u, v).ravel(), return_distance=True, all_matches=False)[1]
        return np.where(shapely.contains_xy(spared, u, v), 1, -1) * near.reshape(u.shape)

    reach = np.arccos(np.minimum((radius + flank[:, 1].min()) / distance, 1)) + 0.01
    leans, step = reach * np.linspace(-1, 1, 121), reach / 60
    gaps = clearance(leans)
    hollows = np.where((gaps <= np.roll(gaps, 1, 1)) & (gaps <= np.roll(gaps, -1, 1)), gaps, np.inf)
    least = gaps.min(axis=1)
    for start in np.argsort(hollows, axis=1)[:, :3].T:  # the cutter may pass close more than once
        best, width = np.take_along_axis(leans, start[:, None], 1), step
        for _ in range(5):
            tries = best + width * np.linspace(-1, 1, 7)
            near = clearance(tries)
            best, width = np.take_along_axis(tries, near.argmin(axis=1)[:, None], 1), width / 3
            least = np.minimum(least, near.min(axis=1))
    return least


def unscrewed(points, twist):
    """(n, 3) points of a helical gear turned back into its section z = 0."""
    turned = (points[:, 0] + 1j * points[:, 1]) * np.exp(-1j * twist * points[:, 2])
    return np.column_stack([turned.real, turned.imag])
