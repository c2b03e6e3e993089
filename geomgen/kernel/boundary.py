"""A body as the vertices, edges and faces of a solid. The kernel's solid and the STEP file are both made from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline, NdBSpline

from geomgen._arrays import Array
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Carrier, Revolution
from geomgen.kernel.charts import is_anticlockwise, side_coordinates
from geomgen.kernel.curves import ENDS, SAMPLES, Circular, Straight
from geomgen.kernel.fitting import fitted
from geomgen.kernel.regions import Region, Use, regions
from geomgen.kernel.topology import WELD, Placed, Side, Topology
from geomgen.kernel.transforms import local, moved, rotation_z

_FIT_SHARE = 0.1  # of the tolerance; splines converge so fast that the margin costs few poles
_UNMOVED = np.eye(4)[None]

Loop = Sequence[Use]


class Edge(NamedTuple):
    """A curve from its parameter 0 to `last`, at one of some (n, 4, 4) placements, between two vertices."""

    curve: Straight | Circular | BSpline
    last: float
    placements: Array
    placement: int
    start: int
    end: int

    @property
    def matrix(self) -> Array:
        return self.placements[self.placement]


@dataclass(frozen=True, eq=False)
class Turned:
    """The surface that a meridian sweeps anticlockwise about an axis."""

    meridian: Straight | Circular | BSpline
    origin: Array
    axis: Array


@dataclass(frozen=True, eq=False)
class Chart:
    """The patch that faces were made from, and its sides' (4, len(t), 2) coordinates on their surface."""

    placed: Placed
    t: Array
    coordinates: Array


@dataclass(frozen=True, eq=False)
class Faces:
    """Copies of one face. `loops` has each copy's loops by its number among the (n, 4, 4) placements.

    Seen against the surface's own normal, the face is on the left of its loops; `outward` says whether that normal
    points out of the part. A side that has shrunk to a point is in no loop.
    """

    surface: Carrier | NdBSpline | Turned
    placements: Array
    outward: bool
    loops: dict[int, Sequence[Loop]]
    chart: Chart | None = None


class Boundary:
    """Within `tolerance` of the body. Its own `tolerance` is how far edges may lie from their faces.

    Vertices and edges have the topology's numbers. An edge inside a merged face, or joined to another, is left out.
    `lasts` has the end parameter of each side that owns edges, by its number.
    """

    def __init__(self, topology: Topology, tolerance: float) -> None:
        self.topology, self.fit = topology, fitted(topology, _FIT_SHARE * tolerance)
        splined = self.fit.surfaces or any(isinstance(curve, BSpline) for curve in self.fit.curves.values())
        self.tolerance = max(_FIT_SHARE * tolerance, WELD) if splined else WELD
        merged = list(regions(topology)) if topology.merged else []
        absorbed = {member for region in merged for member in region.members}
        self.faces = [faces for placed in topology.faces if (faces := self._copies(placed, absorbed))]
        caps = [Faces(cap.plane, _UNMOVED, True, {0: cap.loops}) for cap in topology.caps]
        self.lasts = {n: float(self.along(topology.sides[n], SAMPLES)[-1]) for n in set(topology.edge_side.tolist())}
        self.edges = self._edges()
        if merged:
            loops = [loop for faces in self.faces for own in faces.loops.values() for loop in own]
            loops += [loop for region in merged for loop in region.loops]
            self.edges = {edge: self.edges[edge] for edge in sorted({edge for loop in loops for edge, _ in loop})}
            self._join_arcs(merged)
            self.faces += [self._whole(region.carrier, region.outward, region.loops) for region in merged]
            caps = [self._whole(cap.plane, True, cap.loops) for cap in topology.caps]
        self.faces += caps
        self._merged = merged

    def mesh_faces(self) -> list[list[int]]:
        """For each face of the solid, in order, the numbers that `Facets` gives to the faces that it is made of."""
        copies = [(placed, i) for placed in self.topology.faces for i in range(len(placed.placements))]
        unmerged = {copy: number for number, copy in enumerate(copies)}
        merged = [[unmerged.pop(member) for member in region.members] for region in self._merged]
        caps = [[len(copies) + number] for number in range(len(self.topology.caps))]
        return [*([number] for number in unmerged.values()), *merged, *caps]

    def along(self, side: Side, t: Array) -> Array:
        """The parameters that a side's own curve has at its points t."""
        shape = self.fit.curves[side]
        if isinstance(shape, BSpline):
            return t
        along = shape.parameters(side.samples if t is SAMPLES else side.curve(t))
        return along - along[0]

    def _edges(self) -> dict[int, Edge]:
        topology, sides = self.topology, self.topology.sides
        own = {n: (self.fit.curves[sides[n]], last, sides[n].placements) for n, last in self.lasts.items()}
        rows = zip(
            topology.edge_side.tolist(), topology.edge_placement.tolist(), topology.edge_ends.tolist(), strict=True
        )
        return {edge: Edge(*own[side], at, start, end) for edge, (side, at, (start, end)) in enumerate(rows)}

    def _copies(self, placed: Placed, absorbed: set[tuple[Placed, int]]) -> Faces | None:
        """The faces of one patch or flat, but for those that are part of a merged one."""
        if not (copies := [i for i in range(len(placed.placements)) if (placed, i) not in absorbed]):
            return None
        patch, chart, outward = placed.face, None, True
        surface: Carrier | NdBSpline | Turned = patch.carrier or self.fit.surfaces[placed]
        if isinstance(patch, Patch):
            chart = self._chart(placed, patch)
            outward = is_anticlockwise(chart.coordinates)
            if isinstance(patch.carrier, Revolution):
                _, _, axis, origin = patch.carrier.frame[:3].T
                turning = np.cross(patch.at(0, 0.5) - origin, patch.at(0.25, 0.5) - origin) @ axis
                surface = Turned(self.fit.curves[placed.loops[0][1]], origin, np.sign(turning) * axis)
        loops = list(zip(*(_at_each_placement(loop, outward) for loop in placed.loops), strict=True))
        return Faces(surface, placed.placements, outward, {i: loops[i] for i in copies}, chart)

    def _chart(self, placed: Placed, patch: Patch) -> Chart:
        sides = placed.loops[0]
        poles = [len(c.c) for side in sides if isinstance(c := self.fit.curves.get(side), BSpline)]
        # On a spline face, every side is straight in the chart and is run at an even pace.
        t = np.linspace(0, 1, max([33, *(3 * count for count in poles)])) if patch.carrier else ENDS
        coordinates = side_coordinates(patch, t)
        if isinstance(patch.carrier, Revolution):
            coordinates = coordinates * (2 * np.pi, self.along(sides[1], t)[-1])
        return Chart(placed, t, coordinates)

    def _whole(self, surface: Carrier, outward: bool, loops: Sequence[Loop]) -> Faces:
        """One face, from loops that have it on their left as seen from outside."""
        kept = [[(edge, way == outward) for edge, way in loop if edge in self.edges] for loop in loops]
        return Faces(surface, _UNMOVED, outward, {0: [loop if outward else loop[::-1] for loop in kept]})

    def _join_arcs(self, merged: Sequence[Region]) -> None:
        """Make one edge of arcs that follow each other on a circle, where merging left nothing else at their joint.

        The first arc of a run stands for the whole.
        """
        ends = self.topology.edge_ends
        valence = np.bincount(ends[list(self.edges)].ravel())

        def continues(before: Use, after: Use) -> bool:
            pair = self.edges.get(before[0]), self.edges.get(after[0])
            return valence[ends[before[0], int(before[1])]] == 2 and _on_one_circle(*pair)

        for loop in (list(loop) for region in merged for loop in region.loops):
            starts = [i for i, use in enumerate(loop) if not continues(loop[i - 1], use)]
            for start, stop in pairwise([*starts, *(first + len(loop) for first in starts[:1])]):
                if stop - start > 1:
                    self._join((loop * 2)[start:stop])

    def _join(self, run: Loop) -> None:
        (number, forward), arcs = run[0], [self.edges.pop(edge) for edge, _ in run]
        first, sweep = arcs[0], sum(arc.last for arc in arcs)
        assert isinstance(first.curve, Circular)
        far = arcs[-1].end if run[-1][1] else arcs[-1].start
        frame = first.matrix @ first.curve.frame @ rotation_z(0 if forward else first.last - sweep)
        start, end = (first.start, far) if forward else (far, first.end)
        self.edges[number] = Edge(Circular(frame, first.curve.radius), sweep, _UNMOVED, 0, start, end)


def _at_each_placement(loop: Sequence[Side], outward: bool) -> Iterator[Loop]:
    sides = [side for side in (loop if outward else loop[::-1]) if not side.collapsed]
    return zip(*(zip(s.edges.tolist(), (s.forward == outward).tolist(), strict=True) for s in sides), strict=True)


def _on_one_circle(first: Edge | None, second: Edge | None) -> bool:
    if not (first and second and isinstance(first.curve, Circular) and isinstance(second.curve, Circular)):
        return False
    points = moved(second.matrix, second.curve.points(second.last * np.array([0, 0.5, 1])))
    x, y, z = local(first.matrix @ first.curve.frame, points).T
    return bool(np.hypot(np.hypot(x, y) - first.curve.radius, z).max() < WELD)
