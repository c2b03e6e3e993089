"""What the viewer shows: meshes, where each instance stands through the motion, and the checks' places."""

import zlib
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np
import trimesh
from scipy.spatial.transform import Rotation

from geomgen._arrays import Array
from geomgen.export.preview import COLORS
from geomgen.kernel.transforms import dot, frame, moved

_GREATEST_TURN = np.radians(3)  # of any part between two frames
_FEWEST_FRAMES, _MOST_FRAMES = 180, 720
_CREASE = np.cos(np.radians(28))


@dataclass(frozen=True)
class Scene:
    """Instances are (name, part, pose at a position). The input moves from 0 to `span`, in `unit`."""

    meshes: Mapping[str, trimesh.Trimesh]
    instances: Sequence[tuple[str, str, Callable[[float], Array]]] = ()
    span: float = 0.0
    unit: str = "deg"
    covers: frozenset[str] = frozenset()

    def placed(self) -> list[tuple[trimesh.Trimesh, Array]]:
        """The assembly at rest without its covers, or else the first part, as it is best looked at."""
        placed = [(self.meshes[part], pose(0)) for _, part, pose in self.instances if part not in self.covers]
        return laid(placed or [(next(iter(self.meshes.values())), np.eye(4))])

    def data(self, marked: Sequence[float] = ()) -> dict[str, Any]:
        """For JSON. The `marked` positions are frames of their own, so that a check is shown where it was measured."""
        positions = np.unique([*self._frames(), *(at for at in marked if 0 <= at <= self.span)])
        placed_parts = list(dict.fromkeys([*(part for _, part, _ in self.instances), *self.meshes]))
        parts = [
            {
                "name": name,
                "shown": name not in self.covers,
                "color": COLORS[number % len(COLORS)].round(3).tolist(),
                **_packed_mesh(self.meshes[name]),
                "tracks": [_track(pose, positions) for _, part, pose in self.instances if part == name],
            }
            for number, name in enumerate(placed_parts)
        ]
        return {"parts": parts, "positions": positions.round(10).tolist(), "unit": self.unit}

    def _frames(self) -> Array:
        if not self.span:
            return np.zeros(1)
        step = self.span / _MOST_FRAMES
        turns = [
            Rotation.from_matrix(pose(0)[:3, :3].T @ pose(step)[:3, :3]).magnitude() for _, _, pose in self.instances
        ]
        count = ceil(max(turns, default=0) * _MOST_FRAMES / _GREATEST_TURN / _FEWEST_FRAMES) * _FEWEST_FRAMES
        return np.linspace(0, self.span, min(max(count, _FEWEST_FRAMES), _MOST_FRAMES) + 1)


def laid(placed: Sequence[tuple[trimesh.Trimesh, Array]]) -> list[tuple[trimesh.Trimesh, Array]]:
    """For a picture: what is long and upright lies down."""
    width, depth, height = np.ptp(np.concatenate([moved(pose, mesh.bounds) for mesh, pose in placed]), axis=0)
    lying = frame((0, 0, 0), (0.9, -0.75, 0.2), (1, 0, 0)) if height > 2 * max(width, depth) else np.eye(4)
    return [(mesh, lying @ pose) for mesh, pose in placed]


def _track(pose: Callable[[float], Array], positions: Array) -> str:
    """For each frame x, y, z and a quaternion; only one frame if the instance stands still."""
    poses = np.array([pose(position) for position in positions.tolist()])
    poses = poses[:1] if np.allclose(poses, poses[0], rtol=0, atol=1e-9) else poses
    rows = np.column_stack([poses[:, :3, 3], Rotation.from_matrix(poses[:, :3, :3]).as_quat()])
    return _packed((rows.round(7) + 0.0).astype("<f4"))


def _packed_mesh(mesh: trimesh.Trimesh) -> dict[str, str]:
    """Numbers of vertices are stored as steps from the one before, which compress far better."""
    pairs = mesh.face_adjacency
    creases = mesh.face_adjacency_edges[dot(mesh.face_normals[pairs[:, 0]], mesh.face_normals[pairs[:, 1]]) < _CREASE]
    return {
        "vertices": _packed((mesh.vertices.round(5) + 0.0).astype("<f4")),
        "triangles": _packed(np.diff(mesh.faces.ravel(), prepend=0).astype("<i4")),
        "creases": _packed(np.diff(creases.ravel(), prepend=0).astype("<i4")),
    }


def _packed(array: Any) -> str:
    return b64encode(zlib.compress(array.tobytes(), 4)).decode()
