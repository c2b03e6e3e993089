"""Which faces of a body share which edges and vertices, found by position for all placements at once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import cKDTree

from geomgen._arrays import Array, Indices, Mask
from geomgen.errors import BuildError
from geomgen.kernel.body import Body, Face, Patch
from geomgen.kernel.carriers import Plane
from geomgen.kernel.curves import SAMPLES, Curve
from geomgen.kernel.transforms import length, moved

WELD = 1e-6  # mm; points this near are one point
_PROBES = np.array([0, 0.2, 0.5, 0.8, 1])  # symmetric, so that they are the same points run either way


@dataclass(frozen=True, eq=False)
class Side:
    """One side of a sector's face. The arrays have a row for each placement of the sector.

    Sides that must be divided alike for the faces to fit together form a *strip*: neighbours across an edge, and
    opposite sides of a patch. `flipped` says that this side runs against its strip.
    """

    curve: Curve
    samples: Array  # the curve at SAMPLES
    placements: Array
    strip: int
    flipped: bool
    starts: Indices  # vertex numbers
    edges: Indices  # edge numbers; -1 on a side that has shrunk to a point
    forward: Mask  # whether the side runs the way of its edge

    @property
    def collapsed(self) -> bool:
        return bool(self.edges[0] < 0)

    def parameters(self, strips: Sequence[Array]) -> Array:
        """This side's rising parameters, given those of every strip."""
        return 1 - strips[self.strip][::-1] if self.flipped else strips[self.strip]


@dataclass(frozen=True, eq=False)
class Placed:
    """A sector's face with its placements and its loops of sides."""

    face: Face
    placements: Array
    loops: Sequence[Sequence[Side]]
    name: str = ""


@dataclass(frozen=True, eq=False)
class Cap:
    """A plane face that closes open edges. Each loop lists (edge, forward); the outer loop comes first."""

    plane: Plane
    loops: Sequence[Sequence[tuple[int, bool]]]
    name: str = ""


class Topology:
    """A body's faces joined up. Raises BuildError if they do not close one solid.

    Edge e is the side `sides[edge_side[e]]` at its placement `edge_placement[e]`, from vertex `edge_ends[e, 0]`
    to `edge_ends[e, 1]`. A strip is `symmetric` if it meets itself reversed, as it does across a mirror.
    """

    def __init__(self, body: Body) -> None:
        self.merged = body.merged
        faces = [(face, sector.placements) for sector in body.sectors for face in sector.faces]
        curves = [(curve, placements) for face, placements in faces for loop in face.loops for curve in loop]
        counts = [len(placements) for _, placements in curves]
        side_of = np.repeat(np.arange(len(curves)), counts)
        first_row = np.cumsum([0, *counts])
        points = np.concatenate([face.on_sides(np.concatenate([_PROBES, SAMPLES])) for face, _ in faces])
        probes = np.concatenate([moved(at, own[: len(_PROBES)]) for own, (_, at) in zip(points, curves, strict=True)])
        if not np.isfinite(probes).all():
            raise BuildError("a face of the part has points that are not finite.")

        ends, first_use = _welded(probes[:, [0, -1]].reshape(-1, 3))
        self.vertices: Array = probes[:, [0, -1]].reshape(-1, 3)[first_use]
        ends = ends.reshape(-1, 2)
        edges, forward, owners = _shared_edges(probes)
        self.edge_side: Indices = side_of[owners]
        self.edge_placement: Indices = owners - first_row[self.edge_side]
        self.edge_ends: Indices = ends[owners]

        real = edges >= 0
        links = np.unique(np.column_stack([side_of[real], self.edge_side[edges[real]], ~forward[real]]), axis=0)
        strip, flipped, self.symmetric = _strips(len(curves), [*links.tolist(), *_opposite_sides(faces)])
        rows = [slice(first_row[i], first_row[i + 1]) for i in range(len(curves))]
        self.sides = [
            Side(curve, points[i, len(_PROBES) :], at, strip[i], flipped[i], ends[own, 0], edges[own], forward[own])
            for i, ((curve, at), own) in enumerate(zip(curves, rows, strict=True))
        ]
        sides = iter(self.sides)
        names = [sector.name for sector in body.sectors for _ in sector.faces]
        self.faces = [
            Placed(face, placements, [[next(sides) for _ in loop] for loop in face.loops], name)
            for (face, placements), name in zip(faces, names, strict=True)
        ]
        open_edges = np.flatnonzero(np.bincount(edges[real]) == 1)
        self.caps = _caps(body, open_edges, self.edge_ends[open_edges], probes[owners[open_edges]])

    @property
    def face_count(self) -> int:
        return sum(len(placed.placements) for placed in self.faces) + len(self.caps)

    def on_edges(self, edges: Indices, side: int, points: Array) -> Array:
        """(len(edges), n, 3) float: the (n, 3) points of a side, at each of some edges that the side owns."""
        return moved(self.sides[side].placements[self.edge_placement[edges]], points)


def _welded(points: Array) -> tuple[Indices, Indices]:
    """A number for each point, shared by those that coincide; and for each number its first point."""
    pairs, least = cKDTree(points).query_pairs(WELD, output_type="ndarray").T, np.arange(len(points))
    while (least[pairs[0]] != least[pairs[1]]).any():  # once, unless near points form a chain
        np.minimum.at(least, pairs, least[pairs[::-1]])
    first, labels = np.unique(least, return_inverse=True)
    return labels, first


def _shared_edges(probes: Array) -> tuple[Indices, Mask, Indices]:
    """For each placed side its edge and whether it runs the edge's way; for each edge the first side on it."""
    real = np.flatnonzero(length(probes - probes[:, :1]).max(axis=1) > WELD)
    labels, first = _welded(probes[real, len(_PROBES) // 2])
    owners = real[first]
    second = real[owners[labels] != real]
    edges = np.full(len(probes), -1)
    edges[real] = labels
    mismatch = length(probes[second] - probes[owners[edges[second]], ::-1]).max(axis=1) > 2 * WELD
    faulty = [*second[mismatch], *owners[np.bincount(labels) > 2]]
    if faulty:
        raise BuildError(f"the part's faces do not meet properly at {_place(probes[faulty[0]])}.")
    forward = np.ones(len(probes), dtype=bool)
    forward[second] = False
    return edges, forward, owners


def _opposite_sides(faces: Sequence[tuple[Face, Array]]) -> list[list[int]]:
    links, first = [], 0
    for face, _ in faces:
        if isinstance(face, Patch):
            links += [[first, first + 2, True], [first + 1, first + 3, True]]
        first += sum(map(len, face.loops))
    return links


def _strips(count: int, links: list[list[int]]) -> tuple[list[int], list[bool], list[bool]]:
    """Each side's strip and whether it is flipped in it, and whether each strip is symmetric."""
    neighbours = defaultdict(list)
    for a, b, opposed in links:
        neighbours[a].append((b, bool(opposed)))
        neighbours[b].append((a, bool(opposed)))
    strip, flipped, symmetric = [-1] * count, [False] * count, list[bool]()
    for seed in range(count):
        if strip[seed] >= 0:
            continue
        strip[seed], waiting, clash = len(symmetric), [seed], False
        while waiting:
            side = waiting.pop()
            for other, against in neighbours[side]:
                if strip[other] < 0:
                    strip[other], flipped[other] = strip[seed], flipped[side] != against
                    waiting.append(other)
                clash |= flipped[other] != (flipped[side] != against)
        symmetric.append(clash)
    return strip, flipped, symmetric


def _caps(body: Body, edges: Indices, ends: Indices, probes: Array) -> list[Cap]:
    """Plane faces over the open edges. A cap runs along each edge against the face that owns it."""
    caps: list[Cap] = []
    waiting = np.ones(len(edges), dtype=bool)
    for plane, name in zip(body.caps, body.cap_names or [""] * len(body.caps), strict=True):
        rows = np.flatnonzero(waiting & (np.abs(plane.height(probes)).max(axis=1) < WELD))
        waiting[rows] = False
        loops = _chained(rows, ends, probes)
        rings = [shapely.LinearRing(plane.coordinates(probes[loop, :0:-1].reshape(-1, 3))) for loop in loops]
        outer = sorted((i for i, ring in enumerate(rings) if ring.is_ccw), key=lambda i: shapely.Polygon(rings[i]).area)
        if loops and not outer:
            raise BuildError("a cap faces into the part.")
        members = {i: [i] for i in outer}
        for hole in (i for i in range(len(rings)) if i not in members):
            x, y = rings[hole].coords[0]
            host = next((i for i in outer[:-1] if shapely.contains_xy(shapely.Polygon(rings[i]), x, y)), outer[-1])
            members[host].append(hole)
        for group in members.values():
            caps.append(Cap(plane, [[(int(edges[row]), False) for row in loops[i]] for i in group], name))
    if waiting.any():
        raise BuildError(f"the part's faces leave an open edge at {_place(probes[waiting][0])}.")
    return caps


def _chained(rows: Indices, ends: Indices, probes: Array) -> list[list[int]]:
    """The rows, each run backwards, joined into closed loops."""
    leaving = dict(zip(ends[rows, 1].tolist(), rows.tolist(), strict=True))
    if len(leaving) != len(rows) or set(leaving) != set(ends[rows, 0].tolist()):
        raise BuildError(f"the open edges around {_place(probes[rows[0]])} do not close into loops.")
    loops = []
    for vertex in list(leaving):
        loop = []
        while vertex in leaving:
            loop.append(leaving.pop(vertex))
            vertex = int(ends[loop[-1], 0])
        if loop:
            loops.append(loop)
    return loops


def _place(probes: Array) -> str:
    return "({:.4f}, {:.4f}, {:.4f})".format(*probes[len(_PROBES) // 2])
