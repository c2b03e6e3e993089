"""Neighbouring patches on one sphere or cylinder, gathered into faces that may have holes and any number of sides.

A face that would run all the way round is made as two halves, so none needs a seam.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.charts import is_anticlockwise, side_coordinates
from geomgen.kernel.topology import WELD, Placed, Topology
from geomgen.kernel.transforms import length, moved, rotation_z

Use = tuple[int, bool]
"""An edge, and whether a loop runs its way."""

_ALONG = np.linspace(0, 1, 5)


@dataclass(frozen=True, eq=False)
class Region:
    """One face. Its loops have it on their left, seen from outside the part; `outward` is the carrier's normal there.

    The carrier is turned so that the face lies clear of its angle 0. `members` are (patch, placement).
    """

    carrier: Sphere | Cylinder
    outward: bool
    loops: Sequence[Sequence[Use]]
    members: Sequence[tuple[Placed, int]]


@dataclass(frozen=True, eq=False)
class _Tile:
    """A patch at one placement, with (4, n, 3) points along its sides."""

    placed: Placed
    placement: int
    carrier: Sphere | Cylinder
    outward: bool
    outline: Array

    @property
    def uses(self) -> list[Use]:
        sides = (side for side in self.placed.loops[0] if not side.collapsed)
        return [(int(side.edges[self.placement]), bool(side.forward[self.placement])) for side in sides]


def regions(topology: Topology) -> Iterator[Region]:
    """The faces that take the place of two or more patches. None of those may reach a pole."""
    for tiles in _connected(list(_tiles(topology))):
        if len(tiles) > 1:
            yield from _as_regions(topology, tiles)


def _tiles(topology: Topology) -> Iterator[_Tile]:
    for placed in topology.faces:
        if isinstance(patch := placed.face, Patch) and isinstance(patch.carrier, Sphere | Cylinder):
            outline = np.concatenate([side.curve(_ALONG) for side in placed.loops[0]])
            outward = is_anticlockwise(side_coordinates(patch, np.linspace(0, 1, 17)))
            for i, matrix in enumerate(placed.placements):
                yield _Tile(
                    placed, i, patch.carrier.transformed(matrix), outward, moved(matrix, outline).reshape(4, -1, 3)
                )


def _same_surface(first: Sphere | Cylinder, second: Sphere | Cylinder) -> bool:
    if type(first) is not type(second) or abs(first.radius - second.radius) > WELD:
        return False
    apart, axis = second.frame[:3, 3] - first.frame[:3, 3], first.frame[:3, 2]
    if isinstance(first, Sphere):
        return bool(length(apart) < WELD)
    return bool(length(np.cross([apart, second.frame[:3, 2]], axis)).max() < WELD)


def _connected(tiles: Sequence[_Tile]) -> list[list[_Tile]]:
    owners = defaultdict(list)
    for number, tile in enumerate(tiles):
        for edge, _ in tile.uses:
            owners[edge].append(number)
    pairs = [(o[0], o[-1]) for o in owners.values() if _same_surface(tiles[o[0]].carrier, tiles[o[-1]].carrier)]
    graph = coo_matrix((np.ones(len(pairs)), np.array(pairs, dtype=int).reshape(-1, 2).T), shape=(len(tiles),) * 2)
    groups = defaultdict(list)
    for label, tile in zip(connected_components(graph, directed=False)[1], tiles, strict=True):
        groups[label].append(tile)
    return list(groups.values())


def _as_regions(topology: Topology, tiles: Sequence[_Tile]) -> Iterator[Region]:
    carrier = tiles[0].carrier
    angles = np.array([np.unwrap(carrier.coordinates(tile.outline.reshape(-1, 3))[:, 0]) for tile in tiles])
    low, width = angles.min(axis=1), np.ptp(angles, axis=1)
    # For each tile: how far it is from its greatest angle to the next tile, if no tile covers that.
    beyond = (low[None] - (low + width)[:, None] - 1e-7) % (2 * np.pi)
    gaps = np.where((beyond + width[None] < 2 * np.pi).all(axis=1), beyond.min(axis=1), 0)
    if gaps.max() > 0:
        clear = (low + width + gaps / 2)[gaps.argmax()]
        turned = replace(carrier, frame=carrier.frame @ rotation_z(clear))
        members = [(tile.placed, tile.placement) for tile in tiles]
        yield Region(turned, tiles[0].outward, _loops(topology, tiles), members)
        return
    sides = angles.reshape(-1, len(_ALONG))
    extent = np.ptp(np.concatenate([tile.outline for tile in tiles]), axis=1).max(axis=1)
    meridians = sides[(np.ptp(sides, axis=1) < 1e-9) & (extent > WELD), 0]
    cuts = meridians if len(meridians) else low
    opposite = cuts[np.cos(cuts - cuts[0]).round(9).argmin()]
    first = (low + width / 2 - cuts[0]) % (2 * np.pi) < (opposite - cuts[0]) % (2 * np.pi)
    if first.all() or not first.any():
        raise BuildError("faces that run all the way round could not be merged.")
    for half in (True, False):
        for group in _connected([tile for tile, own in zip(tiles, first, strict=True) if own == half]):
            yield from _as_regions(topology, group)


def _loops(topology: Topology, tiles: Sequence[_Tile]) -> list[list[Use]]:
    uses = [use for tile in tiles for use in tile.uses]
    present = set(uses)
    boundary = [(edge, forward) for edge, forward in uses if (edge, not forward) not in present]
    leaving = {int(topology.edge_ends[edge, 0 if forward else 1]): (edge, forward) for edge, forward in boundary}
    if len(leaving) != len(boundary):
        raise BuildError("faces that touch only at a corner could not be merged.")
    loops = []
    for vertex in list(leaving):
        loop = []
        while vertex in leaving:
            edge, forward = leaving.pop(vertex)
            loop.append((edge, forward))
            vertex = int(topology.edge_ends[edge, 1 if forward else 0])
        loops += [loop] if loop else []
    return loops
