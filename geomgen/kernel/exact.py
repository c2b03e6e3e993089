"""Measurements on the exact surface of a body: distance, area and volume. No fit and no mesh is involved."""

from functools import cache, cached_property
from typing import Protocol

import numpy as np
from scipy.spatial import cKDTree

from geomgen._arrays import Array, Indices
from geomgen.kernel.body import Flat, Patch
from geomgen.kernel.curves import Curve, flattened, flattened_loop
from geomgen.kernel.flats import PlacedFlat
from geomgen.kernel.named import CurvedPiece, FlatPiece, NamedFaces, Piece
from geomgen.kernel.patch_search import even_parameters, nearest_on
from geomgen.kernel.quadrature import gauss
from geomgen.kernel.topology import Cap, Topology
from geomgen.kernel.transforms import cross, dot, length, moved

_SEEDS = 400  # starting points on a patch, for the search for the nearest point
_MOST_SEEDS = 200_000  # on all placements of one patch
_OWN_SEEDS = 32  # in a sharp corner of a slanted patch, the nearest seeds are those across its side
_LEADERS = 12  # of the farthest points, which are settled first
_RETRIED, _RETRIES = 100, 30  # of the farthest points at a time, and how many times at most
_PROBES_ON_PIECE = 16  # on a face of a sector, shared among its placements
_PROBES_ON_COPY = 1  # at least, at each placement


class Surface(Protocol):
    """What files are measured against: an `ExactSurface`, or one that has been finished. See the former."""

    def distance(self, points: Array, near_enough: float = 0.0) -> Array: ...

    def farthest(self, points: Array, near_enough: float) -> tuple[float, Array]: ...

    @property
    def probes(self) -> tuple[Array, list[str]]: ...

    @property
    def area_and_volume(self) -> tuple[float, float]: ...


class ExactSurface:
    """The surface of a body. Plane faces are outlined to within `resolution`; all else is exact."""

    def __init__(self, topology: Topology, resolution: float) -> None:
        self._topology, self._resolution = topology, resolution
        self._patches = [(p.face, p.placements) for p in topology.faces if isinstance(p.face, Patch)]

    def distance(self, points: Array, near_enough: float = 0.0) -> Array:
        """(n,) float: how far (n, 3) points lie from the surface.

        Each value is the distance to a real point of the surface, so it is never too small. The search for a
        nearer one stops once a value is at most `near_enough`.
        """
        best, tried = self._first_search(points, near_enough := max(near_enough, 1e-9))
        self._wider_search(points, best, np.arange(len(points)), near_enough, tried)
        return best

    def farthest(self, points: Array, near_enough: float) -> tuple[float, Array]:
        """The greatest distance of any of the points from the surface, and that point."""
        best, tried = self._first_search(points, near_enough := max(near_enough, 1e-9))
        # A search only lowers a distance, so once the leaders are settled no point behind them can be the farthest.
        leaders, others = np.split(np.argsort(-best, kind="stable"), [_LEADERS])
        self._wider_search(points, best, leaders, near_enough, tried)
        self._wider_search(points, best, others[best[others] >= best[leaders].max()], near_enough, tried)
        return float(best.max()), points[best.argmax()]

    @cached_property
    def probes(self) -> tuple[Array, list[str]]:
        """(n, 3) points on every face at every placement, which a true file has too, and each one's face."""
        return self.faces.everywhere(_PROBES_ON_PIECE, _PROBES_ON_COPY)

    @cached_property
    def faces(self) -> NamedFaces:
        """The faces by their names."""
        topology = self._topology
        curved = [placed for placed in topology.faces if isinstance(placed.face, Patch)]
        pieces: list[Piece] = [
            CurvedPiece(placed.name, placements, patch)
            for placed, (patch, placements) in zip(curved, self._patches, strict=True)
        ]
        names = [placed.name for placed in topology.faces if isinstance(placed.face, Flat)]
        names += [cap.name for cap in topology.caps]
        for name, region in zip(names, self._regions, strict=True):
            pieces.append(FlatPiece(name, region.placements, region.plane, region.polygon))
        return NamedFaces(pieces)

    def _first_search(self, points: Array, near_enough: float) -> tuple[Array, Indices]:
        """Distances from the faces that are most likely the nearest, and the searches that were made."""
        best, tried = np.full(len(points), np.inf), np.empty((0,), dtype=np.int64)
        self._to_regions(points, best, np.arange(len(points)), near_enough, beside=False)
        for neighbours in (1, 6) if self._patches else ():
            tried = self._to_patches(points, best, np.flatnonzero(best > near_enough), neighbours, tried)
        return best, tried

    def _wider_search(self, points: Array, best: Array, rows: Indices, near_enough: float, tried: Indices) -> None:
        if self._patches:
            self._to_patches(points, best, rows[best[rows] > near_enough], 40, tried)
        self._to_regions(points, best, rows, near_enough, beside=True)
        # The seeds of narrow patches can hide a wide one, so the farthest points are tried against every patch.
        doubtful = rows[np.argsort(-best[rows], kind="stable")[: _RETRIES * _RETRIED]]
        surest = 2 * near_enough
        for batch in np.split(doubtful, range(_RETRIED, len(doubtful), _RETRIED)):
            if len(batch := batch[best[batch] > surest]):
                self._to_every_patch(points, best, batch)
                surest = max(surest, best[batch].max())

    def _to_regions(self, points: Array, best: Array, rows: Indices, near_enough: float, *, beside: bool) -> None:
        """Lower `best` for the points over a plane face or, if `beside`, for those beyond its outline."""
        for region in self._regions:
            region.lower(points, best, rows[best[rows] > near_enough], beside=beside)

    def _to_patches(self, points: Array, best: Array, rows: Indices, neighbours: int, tried: Indices) -> Indices:
        """Lower `best` by a search on each placed patch that owns one of a point's nearest seeds."""
        tree, owner, placement, parameters = self._seeds
        seeds = tree.query(points[rows], k=[*range(1, min(neighbours, tree.n) + 1)])[1]
        rows, seeds = np.repeat(rows, seeds.shape[1]), seeds.ravel()
        searches, first = np.unique(
            (rows * (owner.max() + 1) + owner[seeds]) * (placement.max() + 1) + placement[seeds], return_index=True
        )
        first = first[new := ~np.isin(searches, tried, assume_unique=True)]
        rows, seeds = rows[first], seeds[first]
        for number in np.flatnonzero(np.bincount(owner[seeds])).tolist():
            mine = owner[seeds] == number
            self._search(number, points, best, rows[mine], placement[seeds[mine]], parameters[seeds[mine]])
        return np.concatenate([tried, searches[new]])

    def _to_every_patch(self, points: Array, best: Array, rows: Indices) -> None:
        """Lower `best` by a search on each patch that may be nearer, from its own nearest seeds and from its middle."""
        _, _, placement, parameters = self._seeds
        for number, (tree, own, spacing) in enumerate(self._own_seeds):
            distances, seeds = tree.query(points[rows], k=[*range(1, min(_OWN_SEEDS, tree.n) + 1)])
            near = np.broadcast_to(distances[:, :1] < best[rows, None] + spacing, seeds.shape)
            if near.any():
                found, seeds = np.tile(rows[np.nonzero(near)[0]], 2), own[seeds[near]]
                starts = np.concatenate([parameters[seeds], np.full((len(seeds), 2), 0.5)])
                self._search(number, points, best, found, np.tile(placement[seeds], 2), starts)

    def _search(self, number: int, points: Array, best: Array, rows: Indices, placed: Indices, starts: Array) -> None:
        patch, placements = self._patches[number]
        frames = placements[placed]
        targets = np.einsum("ni,nij->nj", points[rows] - frames[:, :3, 3], frames[:, :3, :3])
        np.minimum.at(best, rows, nearest_on(patch, targets, *starts.T)[0])

    @cached_property
    def _own_seeds(self) -> list[tuple[cKDTree, Indices, float]]:
        """For each patch a tree of its seeds, their numbers, and how far a point of it can be from all of them."""
        tree, owner, _, _ = self._seeds
        t, found = np.linspace(0, 1, 25), []
        for number, (patch, placements) in enumerate(self._patches):
            own = np.flatnonzero(owner == number)
            seeds = cKDTree(tree.data[own], balanced_tree=False)
            found.append((seeds, own, 2 * float(seeds.query(moved(placements[0], patch.grid(t, t)))[0].max())))
        return found

    @cached_property
    def _seeds(self) -> tuple[cKDTree, Indices, Indices, Array]:
        """A tree of points on all patches, and each point's patch, placement and (u, v)."""
        blocks = []
        for number, (patch, placements) in enumerate(self._patches):
            uv = even_parameters(patch, max(min(_SEEDS, _MOST_SEEDS // len(placements)), 4))
            points = moved(placements, patch.at(*uv.T)).reshape(-1, 3)
            placement = np.repeat(np.arange(len(placements)), len(uv))
            blocks.append((points, np.full(len(points), number), placement, np.tile(uv, (len(placements), 1))))
        points, owner, placement, uv = map(np.concatenate, zip(*blocks, strict=True))
        return cKDTree(points, balanced_tree=False), owner, placement, uv

    @cached_property
    def _regions(self) -> list[PlacedFlat]:
        flats = [(p.face, p.placements) for p in self._topology.faces if isinstance(p.face, Flat)]
        return [
            *(PlacedFlat(f.carrier, [flattened_loop(c, self._resolution) for c in f.loops], at) for f, at in flats),
            *(PlacedFlat(cap.plane, self._outlines(cap), np.eye(4)[None]) for cap in self._topology.caps),
        ]

    def _outlines(self, cap: Cap) -> list[Array]:
        topology = self._topology
        numbers = {int(topology.edge_side[edge]) for loop in cap.loops for edge, _ in loop}
        sides = {number: flattened(topology.sides[number].curve, self._resolution) for number in numbers}

        def along(edge: int, forward: bool) -> Array:
            side = int(topology.edge_side[edge])
            points = topology.on_edges(np.array([edge]), side, sides[side])[0]
            return points[:-1] if forward else points[:0:-1]

        return [np.concatenate([along(*use) for use in loop]) for loop in cap.loops]

    @cached_property
    def area_and_volume(self) -> tuple[float, float]:
        """By Gauss quadrature and the divergence theorem."""
        topology = self._topology
        area = volume = 0.0
        for patch, placements in self._patches:
            (u, du), (v, dv) = (_gauss(side) for side in patch.loops[0][:2])
            u, v = np.meshgrid(u, v, indexing="ij")
            normals = cross(*patch.tangents(u, v)) * np.outer(du, dv)[..., None]
            area += len(placements) * length(normals).sum()
            volume += _placed_volume(dot(patch.at(u, v), normals).sum(), normals.sum(axis=(0, 1)), placements)
        swept = cache(_swept)
        for placed in (p for p in topology.faces if isinstance(p.face, Flat)):
            normal = sum((_swept(side.curve)[0] for loop in placed.loops for side in loop), np.zeros(3))
            area += len(placed.placements) * float(length(normal))
            volume += _placed_volume(placed.loops[0][0].curve(np.zeros(1))[0] @ normal, normal, placed.placements)
        for cap in topology.caps:
            normal = np.zeros(3)
            for edge, forward in (use for loop in cap.loops for use in loop):
                side = topology.sides[topology.edge_side[edge]]
                own, chord = swept(side.curve)
                turn, shift = (matrix := side.placements[topology.edge_placement[edge]])[:3, :3], matrix[:3, 3]
                normal += (1 if forward else -1) * (turn @ own + cross(shift, turn @ chord) / 2)
            area += float(length(normal))
            volume += float(cap.plane.frame[:3, 3] @ normal) / 3
        return float(area), float(volume)


def _placed_volume(flux: float, normal: Array, placements: Array) -> float:
    """A face's share of the volume at all its placements, from ∫ p · n dA and ∫ n dA where it stands."""
    return float((flux + dot(placements[:, :3, 3], placements[:, :3, :3] @ normal)).sum() / 3)


def _gauss(curve: Curve) -> tuple[Array, Array]:
    """Quadrature points and weights on [0, 1], more of them for a curve that winds more."""
    steps = np.diff(curve(np.linspace(0, 1, 1024)), axis=0)
    winding = np.arctan2(length(cross(steps[:-1], steps[1:])), dot(steps[:-1], steps[1:]))
    spans = 4 + int(winding[length(steps[1:]) > 1e-9].sum())
    points, weights = gauss(8)
    return ((np.arange(spans)[:, None] + points) / spans).ravel(), np.tile(weights / spans, spans)


def _swept(curve: Curve) -> tuple[Array, Array]:
    """The vector area that a curve sweeps about the origin, and its chord."""
    t, weights = _gauss(curve)
    tangents = (curve(t + 1e-6) - curve(t - 1e-6)) * (weights / 2e-6)[:, None]
    return cross(curve(t), tangents).sum(axis=0) / 2, tangents.sum(axis=0)
