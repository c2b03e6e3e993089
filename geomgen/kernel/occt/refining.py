"""The kernel's mesh of one face, halved where it strays. On turned splines its mesher can stray a hundredfold."""

from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface

from geomgen._arrays import Array, Indices
from geomgen.kernel.transforms import dot, unit

_MOST_ROUNDS = 30
_OF_SIDES = 0.75  # of the deflection; the inside of a triangle can stray a third more than its sides


def refined(face: Any, nodes: Array, triangles: Indices, deflection: float) -> tuple[Array, Indices]:
    """`nodes` is (n, 8) float: each one's point, normal and (u, v). New ones come after them; the border stays."""
    surface = BRepAdaptor_Surface(face, False)
    settled = np.empty(0, dtype=np.int64)
    for _ in range(_MOST_ROUNDS):
        ends = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1), axis=-1)
        keys, of_sides, uses = np.unique((ends[..., 0] << 32) + ends[..., 1], return_inverse=True, return_counts=True)
        tried = np.flatnonzero((uses == 2) & ~np.isin(keys, settled))

        middles = (nodes[keys[tried] >> 32] + nodes[keys[tried] & 0xFFFFFFFF]) / 2
        middles[:, 3:6] = unit(middles[:, 3:6])
        points = np.array([surface.Value(u, v).Coord() for u, v in middles[:, 6:].tolist()]).reshape(-1, 3)
        sags = np.abs(dot(points - middles[:, :3], middles[:, 3:6]))
        middles[:, :3] = points
        strays = sags > _OF_SIDES * deflection
        if not strays.any():
            break
        settled = np.append(settled, keys[tried[~strays]])

        new_nodes = np.full(len(keys), -1)
        new_nodes[tried[strays]] = len(nodes) + np.arange(strays.sum())
        nodes = np.concatenate([nodes, middles[strays]])
        triangles = _halved(triangles, new_nodes[of_sides.reshape(-1, 3)])
    return nodes, triangles


def _halved(triangles: Indices, middles: Indices) -> Indices:
    """Both are (m, 3) int. `middles` has the new node on each side from corner k to the next, or else −1."""
    done = []
    while len(triangles):
        is_cut = (middles >= 0).any(axis=1)
        done.append(triangles[~is_cut])
        # Turn each triangle so that its first side is cut. Its other sides wait for the next round.
        turned = ((middles[is_cut] >= 0).argmax(axis=1)[:, None] + np.arange(3)) % 3
        start, end, apex = np.take_along_axis(triangles[is_cut], turned, axis=1).T
        middle, after, before = np.take_along_axis(middles[is_cut], turned, axis=1).T
        none = np.full_like(middle, -1)
        triangles = np.concatenate([np.column_stack([start, middle, apex]), np.column_stack([middle, end, apex])])
        middles = np.concatenate([np.column_stack([none, none, before]), np.column_stack([none, after, none])])
    return np.concatenate(done)
