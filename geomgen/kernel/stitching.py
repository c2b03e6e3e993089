"""Two open meshes, from different meshers, made one along the edges that they share.

Both have their own vertices on each shared edge. Each takes the other's in, by splitting its triangles there:

    first    a───────b───────c          a───x───b─y─────c
                                  →
    second   a───x─────y─────c          a───x───b─y─────c
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import dist

import numpy as np
from scipy.spatial import cKDTree

from geomgen._arrays import Array, Indices
from geomgen.kernel.facets import Facets
from geomgen.kernel.transforms import length, unit

_SAME = 0.05  # of the tolerance; vertices that are nearer become one, or STL's rounding might make them so

_Run = list[int]  # the vertices along a mesh's open border, between two that both meshes have
_Insertions = dict[tuple[int, int], list[int]]  # the vertices that come between the two ends of a triangle's side
_Corner = tuple[int, Array]  # a vertex, and the (3,) normal there


def stitched(first: Facets, second: Facets) -> Facets | None:
    """The closed mesh, or None if they do not make one. Its faces are those of `first`, and then those of `second`."""
    vertices = np.concatenate([first.vertices, second.vertices])
    tolerance = max(first.tolerance, second.tolerance)
    first_border = _border(first.triangles)
    welded = _welded(vertices, first_border, second.triangles + len(first.vertices), _SAME * tolerance)
    is_whole = (welded != np.roll(welded, 1, axis=1)).all(axis=1)
    welded = welded[is_whole]

    for_first, for_second = _insertions(vertices, first_border, _border(welded))
    first_triangles, first_normals, first_rows = _split_all(vertices, first.triangles, first.normals, for_first)
    second_triangles, second_normals, second_rows = _split_all(vertices, welded, second.normals[is_whole], for_second)
    used, triangles = np.unique(np.concatenate([first_triangles, second_triangles]), return_inverse=True)
    triangles = triangles.reshape(-1, 3)
    # Each side must be run along once each way. Both meshes may have cut the same corner of their border off.
    if len(_border(triangles)) or len(np.unique(_keys(_sides(triangles)))) < triangles.size:
        return None

    normals = np.concatenate([first_normals, second_normals])
    faces = np.concatenate([first.faces[first_rows], len(first.names) + second.faces[is_whole][second_rows]])
    return Facets(vertices[used], triangles, normals, faces, [*first.names, *second.names], tolerance)


def _sides(triangles: Indices) -> Indices:
    """(3 m, 2) int: the start and the end of each side of (m, 3) triangles."""
    return np.column_stack([triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()])


def _keys(sides: Indices) -> Indices:
    """One number for each of (n, 2) sides."""
    return (sides[:, 0] << 32) + sides[:, 1]


def _border(triangles: Indices) -> Indices:
    """(n, 2) int: the sides along which no other triangle runs back."""
    sides = _sides(triangles)
    return sides[~np.isin(_keys(sides), _keys(sides[:, ::-1]))]


def _welded(vertices: Array, border: Indices, triangles: Indices, near: float) -> Indices:
    """The triangles, with each open vertex that is `near` one of the other mesh's `border` replaced by that one."""
    targets = np.unique(border)
    own = np.unique(_border(triangles))
    distances, nearest = cKDTree(vertices[targets]).query(vertices[own])
    renumbered = np.arange(len(vertices))
    renumbered[own[distances < near]] = targets[nearest[distances < near]]
    return renumbered[triangles]


def _runs(border: Indices, shared: set[int]) -> Iterator[_Run]:
    following = dict(border.tolist())  # only a shared vertex can have more than one side leaving it
    for run in border.tolist():
        if run[0] in shared:
            while run[-1] not in shared:
                run.append(following[run[-1]])
            yield run


def _insertions(vertices: Array, first_border: Indices, second_border: Indices) -> tuple[_Insertions, _Insertions]:
    """Those for the first mesh, and those for the second."""
    shared = set(np.intersect1d(first_border, second_border).tolist())
    by_ends = defaultdict(list)
    for run in _runs(second_border[:, ::-1], shared):
        by_ends[run[0], run[-1]].append(run)

    for_first: _Insertions = {}
    for_second: _Insertions = {}
    for run in _runs(first_border, shared):
        if partners := by_ends[run[0], run[-1]]:
            # Two edges can join the same two vertices. The partner is the run that goes the same way round.
            middle = vertices[run].mean(axis=0)
            partner = partners.pop(int(np.argmin([length(vertices[own].mean(axis=0) - middle) for own in partners])))
            both = _in_order(vertices, run, partner)
            for_first.update(_between(run, both))
            for_second.update(_between(partner[::-1], both[::-1]))
    return for_first, for_second


def _in_order(vertices: Array, first: _Run, second: _Run) -> _Run:
    """The vertices of two runs along one curve. Of the two that could come next, the nearer does."""
    both = [first[0]]
    waiting = [first[-2:0:-1], second[-2:0:-1]]  # reversed, so that the next is the last
    while any(waiting):
        nearer = min(filter(None, waiting), key=lambda own: dist(vertices[own[-1]], vertices[both[-1]]))
        both.append(nearer.pop())
    return [*both, first[-1]]


def _between(run: _Run, both: _Run) -> _Insertions:
    places = [0, *(both.index(vertex) for vertex in run[1:-1]), len(both) - 1]
    return {(both[start], both[end]): both[start + 1 : end] for start, end in pairwise(places)}


def _split_all(
    vertices: Array, triangles: Indices, normals: Array, insertions: _Insertions
) -> tuple[Indices, Array, Indices]:
    """The (m, 3) triangles and their (m, 3, 3) normals after the splits, and the (m,) triangle that each came from."""
    sides = np.array([side for side, between in insertions.items() if between], dtype=np.int64).reshape(-1, 2)
    is_split = np.isin(_keys(_sides(triangles)), _keys(sides)).reshape(-1, 3).any(axis=1)
    corners: list[_Corner] = []
    sources = np.flatnonzero(~is_split).tolist()
    for row in np.flatnonzero(is_split).tolist():
        for piece in _split(vertices, list(zip(triangles[row].tolist(), normals[row], strict=True)), insertions):
            corners += piece
            sources.append(row)
    new_triangles = np.array([vertex for vertex, _ in corners], dtype=np.int64).reshape(-1, 3)
    new_normals = unit(np.array([normal for _, normal in corners]).reshape(-1, 3, 3))
    return (
        np.concatenate([triangles[~is_split], new_triangles]),
        np.concatenate([normals[~is_split], new_normals]),
        np.array(sources, dtype=np.int64),
    )


def _split(vertices: Array, corners: Sequence[_Corner], insertions: _Insertions) -> Iterator[Sequence[_Corner]]:
    """A triangle as a fan over the pieces of a side, and each of those again if it has another such side."""
    for turn in range(3):
        (start, start_normal), (end, end_normal), apex = (corners[(turn + step) % 3] for step in range(3))
        if between := insertions.get((start, end)):
            along = [start, *between, end]
            reach = np.array([[dist(vertices[vertex], vertices[start])] for vertex in along])
            normals = start_normal + reach / reach[-1] * (end_normal - start_normal)
            for piece in pairwise(zip(along, normals, strict=True)):
                yield from _split(vertices, [*piece, apex], insertions)
            return
    yield corners
