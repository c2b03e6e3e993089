"""Finding points on one patch: spread evenly over it, or nearest to others."""

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.body import Patch
from geomgen.kernel.transforms import dot, length

_MOST_STEPS = 30
_ON_PATCH = 1e-9  # mm; a target this near is on the patch
_SETTLED = 1e-4  # of a distance; a search ends when it would gain less
_DIFFERENCE = 1e-7  # of a parameter, for a tangent
_NEVER_ZERO = 1e-14  # added to a tangent's square, which is zero at an apex
_APEX = 1e-10  # ratio of the tangents' squares below which a side has shrunk to a point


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
    best = np.full(len(targets), np.inf)
    found = np.column_stack([u, v])
    rows = np.arange(len(targets))  # of the targets that are still sought
    for _ in range(_MOST_STEPS):
        points, along_u, along_v = _with_tangents(patch, u, v)
        offset = targets[rows] - points
        distance = length(offset)
        has_changed = np.abs(distance - best[rows]) > _ON_PATCH + _SETTLED * distance
        is_nearer = distance < best[rows]
        best[rows[is_nearer]] = distance[is_nearer]
        found[rows[is_nearer]] = np.column_stack([u, v])[is_nearer]

        next_u, next_v = _stepped(u, v, along_u, along_v, offset)
        step = length(along_u * (next_u - u)[:, None] + along_v * (next_v - v)[:, None])
        # A step along the patch shortens the distance by about step² / (2 distance).
        is_worth_it = step**2 > _SETTLED * distance**2
        going = has_changed & is_worth_it & (distance > _ON_PATCH)
        if not going.any():
            break
        rows = rows[going]
        u, v = next_u[going], next_v[going]
    return best, found


def _with_tangents(patch: Patch, u: Array, v: Array) -> tuple[Array, Array, Array]:
    """Points, ∂/∂u and ∂/∂v, each (n, 3) float. The differences are taken towards the middle of the patch."""
    step_u = np.where(u < 0.5, _DIFFERENCE, -_DIFFERENCE)
    step_v = np.where(v < 0.5, _DIFFERENCE, -_DIFFERENCE)
    points, beside_u, beside_v = patch.surface(np.array([u, u + step_u, u]), np.array([v, v, v + step_v]))
    return points, (beside_u - points) / step_u[:, None], (beside_v - points) / step_v[:, None]


def _stepped(u: Array, v: Array, along_u: Array, along_v: Array, offset: Array) -> tuple[Array, Array]:
    """The parameters within the patch at which its tangent planes come nearest to the (n, 3) offsets."""
    # The normal equations are [[uu, uv], [uv, vv]] · step = [pull_u, pull_v].
    uu = dot(along_u, along_u) + _NEVER_ZERO
    vv = dot(along_v, along_v) + _NEVER_ZERO
    uv = dot(along_u, along_v)
    pull_u = dot(along_u, offset)
    pull_v = dot(along_v, offset)
    free_u = u + (vv * pull_u - uv * pull_v) / np.maximum(uu * vv - uv**2, _NEVER_ZERO**2)

    # Where one parameter is held at a side, the other slides along that side.
    next_v = np.clip(v + (pull_v - uv * (np.clip(free_u, 0, 1) - u)) / vv, 0, 1)
    next_u = np.clip(u + (pull_u - uv * (next_v - v)) / uu, 0, 1)

    # At an apex u has no effect, so start again from the middle.
    is_apex = uu < _APEX * vv
    return np.where(is_apex, 0.5, next_u), np.where(is_apex, 0.5, next_v)
