"""Nearest points on and between triangles, many at a time."""

from itertools import product

import numpy as np
import trimesh

from geomgen._arrays import Array
from geomgen.kernel.transforms import dot, length


def closest_on(triangles: Array, points: Array) -> Array:
    """(n, 3) float: the point of each of (n, 3, 3) triangles that is nearest to its own of (n, 3) points."""
    if not len(points):
        return points
    with np.errstate(all="ignore"):
        feet = trimesh.triangles.closest_point(triangles, points)
    return np.where(np.isfinite(feet), feet, triangles[:, 0])  # a triangle with no area


def closest_pairs(first: Array, second: Array) -> Array:
    """(n, 2, 3) float: the nearest two points of each pair of (n, 3, 3) triangles that do not cross."""
    pairs = [(first[:, i], closest_on(second, first[:, i])) for i in range(3)]
    pairs += [(closest_on(first, second[:, i]), second[:, i]) for i in range(3)]
    for i, j in product(range(3), repeat=2):
        p, a, q, b = first[:, i], first[:, i - 1] - first[:, i], second[:, j], second[:, j - 1] - second[:, j]
        skew = np.maximum(dot(a, a) * dot(b, b) - dot(a, b) ** 2, 1e-100)
        s = np.clip((dot(b, b) * dot(a, q - p) - dot(a, b) * dot(b, q - p)) / skew, 0, 1)[:, None]
        t = np.clip(dot(b, p + s * a - q) / np.maximum(dot(b, b), 1e-100), 0, 1)[:, None]
        pairs.append((p + s * a, q + t * b))
    ends = np.array(pairs)
    return ends[length(ends[:, 0] - ends[:, 1]).argmin(axis=0), :, np.arange(len(first))]
