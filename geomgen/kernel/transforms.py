"""Rigid motions and mirrors as (4, 4) float matrices. Angles are in radians."""

import numpy as np

from geomgen._arrays import Array

Vector = Array | tuple[float, float, float]


def translation(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Array:
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def _rotation(angle: float, i: int, j: int) -> Array:
    matrix = np.eye(4)
    matrix[i, i] = matrix[j, j] = np.cos(angle)
    matrix[j, i], matrix[i, j] = np.sin(angle), -np.sin(angle)
    return matrix


def rotation_x(angle: float) -> Array:
    return _rotation(angle, 1, 2)


def rotation_z(angle: float) -> Array:
    return _rotation(angle, 0, 1)


def around_z(count: int) -> Array:
    """(count, 4, 4) float: equal turns about Z, the first of them none."""
    return np.array([rotation_z(2 * np.pi * i / count) for i in range(count)])


def frame(origin: Vector, z_axis: Vector, x_axis: Vector | None = None) -> Array:
    """The right-handed frame at `origin` with the given Z, and its X as near to `x_axis` as can be."""
    z = unit(np.asarray(z_axis, dtype=float))
    x = np.eye(3)[np.argmin(np.abs(z).round(9))] if x_axis is None else np.asarray(x_axis, dtype=float)
    x = unit(x - (x @ z) * z)
    matrix = np.eye(4)
    matrix.T[:, :3] = x, cross(z, x), z, origin
    return matrix


def moved(matrix: Array, points: Array) -> Array:
    """(..., 3) points under one (4, 4) matrix; or (n, 3) points under each of (m, 4, 4), giving (m, n, 3)."""
    if matrix.ndim == 2:
        return points @ matrix[:3, :3].T + matrix[:3, 3]
    return points @ matrix[:, :3, :3].transpose(0, 2, 1) + matrix[:, None, :3, 3]


def local(matrix: Array, points: Array) -> Array:
    """(..., 3) points in the coordinates of a frame."""
    return (points - matrix[:3, 3]) @ matrix[:3, :3]


def xy(point: complex) -> Array:
    """(2,) float: a point of the plane that is given as a complex number."""
    return np.array([point.real, point.imag])


def length(vectors: Array) -> Array:
    """The length of each vector along the last axis."""
    return np.sqrt(dot(vectors, vectors))


def dot(a: Array, b: Array) -> Array:
    """The dot product of each pair of vectors along the last axis."""
    return np.einsum("...i,...i->...", a, b)


def cross(a: Array, b: Array) -> Array:
    """The cross product of each pair of vectors along the last axis. np.cross is slow to set up."""
    if a.ndim == b.ndim == 1:
        (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
        return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
    product = np.empty(np.broadcast(a, b).shape)
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        product[..., i] = a[..., j] * b[..., k] - a[..., k] * b[..., j]
    return product


def unit(vectors: Array) -> Array:
    """Each vector scaled to length 1; a zero vector stays zero."""
    return vectors / np.maximum(length(vectors), 1e-300)[..., None]
