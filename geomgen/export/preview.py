"""A shaded picture of meshes, drawn with numpy: it needs no display and no GPU."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import numpy as np
import trimesh
from PIL import Image

from geomgen._arrays import Array, Indices
from geomgen.kernel.transforms import Vector, dot, frame, local, moved, unit

Placed = Sequence[tuple[trimesh.Trimesh, Array]]

EYE = (-0.3, -1, 0.85)
COLORS = np.array([
    (0.86, 0.66, 0.30), (0.56, 0.66, 0.76), (0.55, 0.72, 0.56), (0.80, 0.52, 0.48), (0.70, 0.70, 0.70),
    (0.68, 0.56, 0.76), (0.42, 0.70, 0.70), (0.80, 0.78, 0.46), (0.62, 0.50, 0.40), (0.86, 0.64, 0.74),
])  # fmt: skip
_LIGHT = unit(np.array([-0.35, 0.55, 0.75]))
_CREASE = np.cos(np.radians(22))
_OVERSAMPLE = 2


@dataclass(frozen=True)
class Rendering:
    """(rows, columns, 3) float colours with the top row first, and where (n, 3) points fall as (column, row)."""

    image: Array
    pixels: Callable[[Array], Array]

    def png(self) -> bytes:
        stream = BytesIO()
        Image.fromarray((255 * self.image).round().astype(np.uint8)).save(stream, "png")
        return stream.getvalue()


def preview_png(placed: Placed, width: int = 1000, eye: Vector = EYE) -> bytes:
    return rendered(placed, width, eye).png()


def rendered(
    placed: Placed, width: int = 1000, eye: Vector = EYE, paint: Callable[[Array, Array], Array] | None = None
) -> Rendering:
    """Meshes at their (4, 4) poses, seen from the direction `eye` with Z up.

    Instances of one mesh share a colour, unless `paint` gives the (n, 3) colours of points with their normals.
    """
    camera = frame((0, 0, 0), eye, np.cross((0, 1e-6, 1), eye))
    distinct, blocks = list(dict.fromkeys(id(mesh) for mesh, _ in placed)), []
    for mesh, pose in placed:
        corners = local(camera, moved(pose, mesh.vertices))[mesh.faces]
        normals = unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
        facing = (np.abs(normals[:, 2]) if paint else normals[:, 2]) > 1e-6  # a painted mesh may be open
        blocks.append((corners[facing], normals[facing], np.full(facing.sum(), distinct.index(id(mesh)))))
    corners, normals, part = map(np.concatenate, zip(*blocks, strict=True))
    sides = np.sign(normals[:, 2])
    normals = sides[:, None] * normals

    low, size = corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))
    zoom = 0.94 * width * _OVERSAMPLE / max(size[:2])
    margin = 0.03 * width * _OVERSAMPLE
    shape = [_OVERSAMPLE * int((zoom * side + 2 * margin) / _OVERSAMPLE) for side in size[1::-1]]
    seen, depth = _rasterised((corners - low) * zoom + margin, normals, shape[0], shape[1])

    shade = (
        0.38
        + 0.62 * np.clip(normals @ _LIGHT, 0, 1)
        + 0.18 * np.clip(normals @ unit(_LIGHT + np.eye(3)[2]), 0, 1) ** 30
    )
    image: Any = np.vstack([COLORS[part % len(COLORS)] * shade[:, None], np.ones(3)]).astype(np.float32)[seen]
    if paint:
        y, x = np.nonzero(seen >= 0)
        points = moved(camera, (np.column_stack([x, y, depth[y, x]]) - margin) / zoom + low)
        image[y, x] = paint(points, (sides[:, None] * normals @ camera[:3, :3].T)[seen[y, x]]) * (
            0.45 + 0.55 * shade[seen[y, x], None]
        )
    normal: Any = np.vstack([normals, (0, 0, -1)]).astype(np.float32)[seen]
    for axis in (0, 1):  # darken creases, and steps too deep for either surface's slope
        beside, step = np.roll(normal, 1, axis), np.abs(depth - np.roll(depth, 1, axis))
        flatness = np.minimum(np.abs(normal[..., 2]), np.abs(beside[..., 2]))
        image[(dot(normal, beside) < _CREASE) | (step * flatness > 3)] *= 0.45
    image = sum(image[i::_OVERSAMPLE, j::_OVERSAMPLE] for i, j in np.ndindex(_OVERSAMPLE, _OVERSAMPLE)) / _OVERSAMPLE**2

    def pixels(points: Array) -> Array:
        x, y, _ = (((local(camera, points) - low) * zoom + margin) / _OVERSAMPLE).T
        return np.column_stack([x, shape[0] // _OVERSAMPLE - 1 - y])

    return Rendering(np.clip(image[::-1], 0, 1), pixels)


def _rasterised(corners: Array, normals: Array, rows: int, columns: int) -> tuple[Indices, Array]:
    """For each pixel the nearest of (n, 3, 3) triangles, or -1; and its depth."""
    seen, depth = np.full(rows * columns, -1), np.zeros(rows * columns)
    for batch in np.array_split(np.arange(len(corners)), 1 + len(corners) // 5000):
        triangle, y = _integers_between(corners[batch, :, 1].min(axis=1), corners[batch, :, 1].max(axis=1))
        triangle = batch[triangle]
        a, b = corners[triangle], np.roll(corners[triangle], 1, axis=1)
        with np.errstate(all="ignore"):
            share = (y[:, None] - a[..., 1]) / (b[..., 1] - a[..., 1])
            crossings, crosses = a[..., 0] + share * (b[..., 0] - a[..., 0]), (share >= 0) & (share <= 1)
        span, x = _integers_between(
            np.where(crosses, crossings, columns).min(axis=1), np.where(crosses, crossings, 0).max(axis=1)
        )
        triangle, y = triangle[span], y[span]
        origin, normal = corners[triangle, 0], normals[triangle]
        z = origin[:, 2] - (normal[:, 0] * (x - origin[:, 0]) + normal[:, 1] * (y - origin[:, 1])) / normal[:, 2]
        pixel = y * columns + x
        np.maximum.at(depth, pixel, z)
        nearest = z == depth[pixel]
        seen[pixel[nearest]] = triangle[nearest]
    return seen.reshape(rows, columns), depth.reshape(rows, columns)


def _integers_between(low: Array, high: Array) -> tuple[Indices, Indices]:
    """All whole numbers in each range, with the number of the range that each came from."""
    first = np.ceil(low).astype(np.int64)
    counts = np.maximum(np.ceil(high).astype(np.int64) - first, 0)
    owner = np.repeat(np.arange(len(low)), counts)
    return owner, first[owner] + np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
