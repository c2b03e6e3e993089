"""Signed distances from a part, and the rigid motion that lays measured points on it."""

from collections.abc import Callable
from itertools import product

import numpy as np
from scipy.spatial.transform import Rotation

from geomgen._arrays import Array
from geomgen.kernel.transforms import dot, length, moved, rotation_z, translation, unit
from geomgen.model.part import Part

_FITTED = 3000  # points in the fit
_TRIED = 120  # points in each trial of a start for it

_Field = Callable[[Array], tuple[Array, Array]]


class Gauge:
    """Signed distances from a part, positive outside, with the directions in which they grow."""

    def __init__(self, part: Part) -> None:
        self.exact, self.index = part._exact, part._indexed(1)

    def from_mesh(self, points: Array) -> tuple[Array, Array]:
        feet, triangles = self.index.feet(points)
        signs = np.where(self.index.solid.winding_number(np.ascontiguousarray(points)), -1.0, 1.0)
        distances, normals = length(points - feet), self.index.mesh.face_normals[triangles]
        return signs * distances, np.where(distances[:, None] > 1e-9, signs[:, None] * unit(points - feet), normals)

    def from_surface(self, points: Array) -> tuple[Array, Array]:
        rough, ways = self.from_mesh(points)
        distances = self.exact.distance(points)
        # Far from the surface the search may settle on a face that is not the nearest; the mesh shows that.
        distances = np.where(distances > np.abs(rough) + self.index.tolerance, np.abs(rough), distances)
        signs, near = np.sign(rough), np.abs(rough) <= 1.5 * self.index.tolerance
        if near.any():  # the mesh cannot tell their side, but it can tell which way is out
            step = ways[near] * np.maximum(distances[near], 1e-6)[:, None] / 2
            signs[near] = np.sign(self.exact.distance(points[near] + step) - self.exact.distance(points[near] - step))
        return signs * distances, ways


def best_fit(gauge: Gauge, measured: Array, radius: float) -> Array:
    """The rigid motion with the least squares. The points' own frame is kept as the start if it fits about as well."""
    sample = np.random.default_rng(0).permutation(measured)[:_FITTED]
    pose, rms = _settled(gauge.from_mesh, sample[: 4 * _TRIED], radius, np.eye(4), 40)
    if rms > 2 * gauge.index.tolerance:
        trials = [_settled(gauge.from_mesh, sample[:_TRIED], radius, own, 10) for own in _starts(gauge, sample)]
        for start, _ in sorted(trials, key=lambda trial: trial[1])[:8]:
            other, other_rms = _settled(gauge.from_mesh, sample[: 4 * _TRIED], radius, start, 40)
            if other_rms < 0.8 * rms:
                pose, rms = other, other_rms
    return _settled(gauge.from_surface, sample, radius, pose, 8)[0]


def _starts(gauge: Gauge, points: Array) -> list[Array]:
    """Poses that lay the points' principal axes on the part's, turned in steps about the axis that is most distinct."""

    def principal(cloud: Array, weights: Array | None) -> Array:
        spreads, axes = np.linalg.eigh(np.cov(cloud.T, aweights=weights))
        distinct = 0 if spreads[1] ** 2 > spreads[0] * spreads[2] else 2
        own = translation(*np.average(cloud, axis=0, weights=weights))
        own[:3, :3] = np.column_stack([axes[:, 1], np.cross(axes[:, distinct], axes[:, 1]), axes[:, distinct]])
        return own

    mesh = gauge.index.mesh
    part, back = principal(mesh.triangles_center, mesh.area_faces), np.linalg.inv(principal(points, None))
    turns = product(np.arange(24) * np.pi / 12, (np.eye(4), np.diag([1.0, -1, -1, 1])))
    return [part @ rotation_z(angle) @ flip @ back for angle, flip in turns]


def _settled(field: _Field, points: Array, radius: float, pose: Array, most_steps: int) -> tuple[Array, float]:
    """Gauss-Newton steps. Motions that the points do not constrain, as a shaft's about its axis, are not made."""
    best = (pose, np.inf)
    for _ in range(most_steps):
        at = moved(pose, points)
        distances, ways = field(at)
        rms, center = root_mean_square(distances - radius), at.mean(axis=0)
        gain, best = best[1] - rms, min(best, (pose, rms), key=lambda own: own[1])
        if abs(gain) < 1e-5 * rms + 1e-8:
            break
        size = max(root_mean_square(length(at - center)), 1e-9)
        slopes = np.column_stack([np.cross(at - center, ways) / size, ways])
        step = np.linalg.lstsq(slopes, radius - distances, rcond=0.02)[0]
        turn = np.eye(4)
        turn[:3, :3] = Rotation.from_rotvec(step[:3] / size).as_matrix()
        pose = translation(*(center + step[3:])) @ turn @ translation(*-center) @ pose
    return best


def root_mean_square(values: Array) -> float:
    return float(np.sqrt(dot(values, values) / len(values)))
