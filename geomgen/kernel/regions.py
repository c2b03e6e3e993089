"""Neighbouring patches on one sphere or cylinder, gathered into faces that may have holes and any number of sides.

A face that would run all the way round is made as two halves, so none needs a seam.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from geomgen._arrays import Array, Indices, Mask
from geomgen.errors import BuildError
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.charts import is_anticlockwise, side_coordinates
from geomgen.kernel.topology import WELD, Placed, Topology
from geomgen.kernel.transforms import cross, length, moved, rotation_z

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
    carrier: Sphere | Cylinder  # of the patch, before it is placed
    outward: bool
    outline: Array
    uses: Sequence[Use]


def regions(topology: Topology) -> Iterator[Region]:
    """The faces that take the place of two or more patches. None of those may reach a pole."""
    for tiles in _connected(list(_tiles(topology))):
        if len(tiles) > 1:
            yield from _as_regions(topology, tiles)


def _tiles(topology: Topology) -> Iterator[_Tile]:
    for placed in topology.faces:
        if isinstance(patch := placed.face, Patch) and isinstance(patch.carrier, Sphere | Cylinder):
            outlines = moved(placed.placements, patch.on_sides(_ALONG).reshape(-1, 3)).reshape(-1, 4, len(_ALONG), 3)
            outward = is_anticlockwise(side_coordinates(patch, np.linspace(0, 1, 17)))
            sides = (zip(s.edges.tolist(), s.forward.tolist(), strict=True) for s in placed.loops[0] if not s.collapsed)
            for i, uses in enumerate(zip(*sides, strict=True)):
                yield _Tile(placed, i, patch.carrier, outward, outlines[i], uses)


def _on_one_surface(tiles: Sequence[_Tile], pairs: Indices) -> Mask:
    """For each of (n, 2) pairs of tiles."""
    frames = np.array([tile.placed.placements[tile.placement] @ tile.carrier.frame for tile in tiles])
    radii = np.array([tile.carrier.radius for tile in tiles])
    spheres = np.array([isinstance(tile.carrier, Sphere) for tile in tiles])
    first, second = pairs.T
    apart, axis = frames[second, :3, 3] - frames[first, :3, 3], frames[first, :3, 2]
    off_axis = np.maximum(length(cross(apart, axis)), length(cross(frames[second, :3, 2], axis)))
    alike = (spheres[first] == spheres[second]) & (np.abs(radii[first] - radii[second]) <= WELD)
    return alike & (np.where(spheres[first], length(apart), off_axis) < WELD)


def _connected(tiles: Sequence[_Tile]) -> list[list[_Tile]]:
    if not tiles:
        return []
    owners = defaultdict(list)
    for number, tile in enumerate(tiles):
        for edge, _ in tile.uses:
            owners[edge].append(number)
    pairs = np.array([(own[0], own[-1]) for own in owners.values()])
    pairs = pairs[_on_one_surface(tiles, pairs)]
    graph = coo_matrix((np.ones(len(pairs)), pairs.T), shape=(len(tiles),) * 2)
    groups = defaultdict(list)
    for label, tile in zip(connected_components(graph, directed=False)[1].tolist(), tiles, strict=True):
        groups[label].append(tile)
    return list(groups.values())


def _as_regions(topology: Topology, tiles: Sequence[_Tile]) -> Iterator[Region]:
    carrier = tiles[0].carrier.transformed(tiles[0].placed.placements[tiles[0].placement])
    outlines = np.array([tile.outline for tile in tiles])
    angles = np.unwrap(carrier.coordinates(outlines.reshape(-1, 3))[:, 0].reshape(len(tiles), -1))
    low, width = angles.min(axis=1), np.ptp(angles, axis=1)
    if (clear := _clear_angle(low, width)) is not None:
        turned = replace(carrier, frame=carrier.frame @ rotation_z(clear))
        members = [(tile.placed, tile.placement) for tile in tiles]
        yield Region(turned, tiles[0].outward, _loops(topology, tiles), members)
        return
    sides = angles.reshape(-1, len(_ALONG))
    extent = np.ptp(outlines.reshape(-1, len(_ALONG), 3), axis=1).max(axis=1)
    meridians = sides[(np.ptp(sides, axis=1) < 1e-9) & (extent > WELD), 0]
    cuts = meridians if len(meridians) else low
    opposite = cuts[np.cos(cuts - cuts[0]).round(9).argmin()]
    first = (low + width / 2 - cuts[0]) % (2 * np.pi) < (opposite - cuts[0]) % (2 * np.pi)
    if first.all() or not first.any():
        raise BuildError("faces that run all the way round could not be merged.")
    for half in (True, False):
        for group in _connected([tile for tile, own in zip(tiles, first, strict=True) if own == half]):
            yield from _as_regions(topology, group)


def _clear_angle(low: Array, width: Array) -> float | None:
    """The middle of the widest gap that some ranges of angles leave, if they leave one."""
    distinct = np.sort(np.unique(np.column_stack([low, width]).round(9), axis=0, return_index=True)[1])
    low, width = low[distinct], width[distinct]
    # For each range: how far it is from its end to the next one, if none covers that.
    beyond = (low[None] - (low + width)[:, None] - 1e-7) % (2 * np.pi)
    gaps = np.where((beyond + width[None] < 2 * np.pi).all(axis=1), beyond.min(axis=1), 0)
    return float((low + width + gaps / 2)[gaps.argmax()]) if gaps.max() > 0 else None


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
