"""How far a moving mesh's surface can advance, which bounds how fast a gap to it can change."""

from itertools import product

import numpy as np
import trimesh
from scipy.spatial.transform import Rotation

from geomgen._arrays import Array
from geomgen.kernel.transforms import dot, length, moved, unit

_MARGIN = 1.05  # paths are longer than their chords


class Travel:
    def __init__(self, mesh: trimesh.Trimesh) -> None:
        self._mesh, self._corners = mesh, np.array(list(product(*mesh.bounds.T)))
        self._rates: dict[tuple[float, ...], float] = {}

    def through(self, poses: Array) -> float:
        """The most that the surface advances through (n, 4, 4) poses at equal, small steps.

        No point outruns the bounding box. In a steady turn or screw motion only the speed across the surface counts,
        which for a shaft in its bearing is almost none.
        """
        longest = _MARGIN * float(length(np.diff(moved(poses, self._corners), axis=0)).max(axis=1).sum())
        steps = np.linalg.inv(poses[:-1]) @ poses[1:]
        turn = Rotation.from_matrix(steps[0, :3, :3]).as_rotvec()
        angle = float(length(turn))
        if not 1e-7 < angle < 1 or not np.allclose(steps, steps[0], rtol=0, atol=1e-10):
            return longest
        # The motion's velocity at the origin, from the logarithm of one step.
        shift, axis = steps[0, :3, 3], turn / angle
        across = np.cross(axis, shift)
        drift = (shift - angle / 2 * across + (1 - angle / 2 / np.tan(angle / 2)) * np.cross(axis, across)) / angle
        key = tuple(np.round([*axis, *drift], 5).tolist())
        if key not in self._rates:
            self._rates[key] = self._rate(axis, drift)
        return min(longest, _MARGIN * self._rates[key] * angle * len(steps))

    def _rate(self, axis: Array, drift: Array) -> float:
        """The greatest speed across the surface, in mm a radian. A sharp corner outruns the faces around it."""
        faces, normals = self._mesh.faces, np.repeat(self._mesh.face_normals, 3, axis=0)
        velocities, corners = np.cross(axis, self._mesh.vertices) + drift, faces.ravel()
        middles = np.zeros_like(velocities)
        np.add.at(middles, corners, normals * self._mesh.face_angles.reshape(-1, 1))
        fastest, bluntness = np.zeros(len(velocities)), np.ones(len(velocities))
        np.maximum.at(fastest, corners, np.abs(dot(velocities[corners], normals)))
        np.minimum.at(bluntness, corners, dot(unit(middles)[corners], normals))
        speeds = length(velocities)
        return float(
            np.where(bluntness > 0.01, np.minimum(fastest / np.maximum(bluntness, 0.01), speeds), speeds).max()
        )
