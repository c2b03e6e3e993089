"""Finding points on one patch: spread evenly over it, or nearest to others."""

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.body import Patch
from geomgen.kernel.transforms import dot, length


def even_parameters(patch: Patch, count: int) -> Array:
    """(about count, 2) float: parameters of points spread evenly over a patch, none on its sides."""
    t = np.linspace(0, 1, 257)
    steps = [
        length(np.diff(patch.grid(t, t[::64]), axis=0)).max(axis=1),
        length(np.diff(patch.grid(t[::64], t), axis=1)).max(axis=0),
    ]
    spacing = np.sqrt(steps[0].sum() * steps[1].sum() / count)
    axes = []
    for step in steps:
        n = int(np.clip(step.sum() / spacing, 2, count // 2))
        axes.append(np.interp((np.arange(n) + 0.5) / n, np.append(0, np.cumsum(step)) / step.sum(), t))
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)


def nearest_on(patch: Patch, targets: Array, u: Array, v: Array) -> tuple[Array, Array]:
    """The least distance from each of (n, 3) targets to the patch, and the (n, 2) parameters at which it is found.

    It takes Gauss-Newton steps from (u, v) that stay on the patch.
    """
    best, rows = np.full(len(targets), np.inf), np.arange(len(targets))
    found = np.column_stack([u, v])
    for _ in range(30):
        step_u, step_v = np.where(u < 0.5, 1e-7, -1e-7), np.where(v < 0.5, 1e-7, -1e-7)
        points, *beside = patch.surface(np.array([u, u + step_u, u]), np.array([v, v, v + step_v]))
        offset = targets[rows] - points
        distance = length(offset)
        going = np.abs(distance - best[rows]) > 1e-9 + 1e-4 * distance
        nearer = distance < best[rows]
        best[rows[nearer]] = distance[nearer]
        found[rows[nearer]] = np.column_stack([u, v])[nearer]
        going &= distance > 1e-9
        if not going.any():
            break
        du, dv = (((near - points) / step[:, None])[going] for near, step in zip(beside, (step_u, step_v), strict=True))
        rows, u, v, offset = rows[going], u[going], v[going], offset[going]
        uu, uv, vv, pu, pv = dot(du, du) + 1e-14, dot(du, dv), dot(dv, dv) + 1e-14, dot(du, offset), dot(dv, offset)
        free_u = u + (vv * pu - uv * pv) / np.maximum(uu * vv - uv**2, 1e-30)
        # Where one parameter is held at a side, the other slides along that side.
        free_v = v + (pv - uv * (np.clip(free_u, 0, 1) - u)) / vv
        new_v = np.clip(free_v, 0, 1)
        u, v = np.clip(u + (pu - uv * (new_v - v)) / uu, 0, 1), new_v
        u, v = np.where(uu < 1e-10 * vv, 0.5, (u, v))  # at an apex u has no effect, so start again from the middle
    return best, found
