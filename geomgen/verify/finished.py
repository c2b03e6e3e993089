"""What a finished part's files are measured against: its exact surface and its tools, with no boolean between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geomgen._arrays import Array, Mask
from geomgen.kernel.exact import ExactSurface
from geomgen.kernel.occt.nearest import SolidSurface
from geomgen.kernel.transforms import length
from geomgen.verify.gap import IndexedMesh

_UNSURE = 1.5  # times a mesh's tolerance; nearer to it than this, a point's side is not known


@dataclass(frozen=True, eq=False)
class Tool:
    """One solid of a finish."""

    name: str
    adds: bool
    surface: SolidSurface
    mesh: IndexedMesh

    def distance(self, points: Array, near_enough: float) -> Array:
        return length(self.surface.feet(points, near_enough) - points)


class FinishedSurface:
    """A file is true if all its points lie on the part or on a tool, and if it has what is left of each of them.

    `mesh` is that of the part before any tool, and `area_and_volume` are the finished solid's.
    """

    def __init__(
        self, exact: ExactSurface, mesh: IndexedMesh, tools: Sequence[Tool], area_and_volume: tuple[float, float]
    ) -> None:
        self._exact = exact
        self._mesh = mesh
        self._tools = tools
        self.area_and_volume = area_and_volume

    def distance(self, points: Array, near_enough: float = 0.0) -> Array:
        """(n,) float: from the nearest of those surfaces, whether or not it is left there."""
        return np.minimum(self._exact.distance(points, near_enough), self._from_tools(points, near_enough))

    def farthest(self, points: Array, near_enough: float) -> tuple[float, Array]:
        from_tools = self._from_tools(points, near_enough)
        is_on_tool = np.isfinite(from_tools)
        found = [(0.0, points[0])]
        if not is_on_tool.all():
            found.append(self._exact.farthest(points[~is_on_tool], near_enough))
        if is_on_tool.any():
            near = points[is_on_tool]
            distances = np.minimum(from_tools[is_on_tool], self._exact.distance(near, near_enough))
            found.append((float(distances.max()), near[distances.argmax()]))
        return max(found, key=lambda own: own[0])

    def _from_tools(self, points: Array, near_enough: float) -> Array:
        """(n,) float: exact for the points that are near to a tool, and infinite for the rest."""
        distances = np.full(len(points), np.inf)
        for tool in self._tools:
            near = np.abs(_signed(tool.mesh, points)) < 2 * _UNSURE * tool.mesh.tolerance
            distances[near] = np.minimum(distances[near], tool.distance(points[near], near_enough))
        return distances

    def is_covered(self, points: Array) -> Mask:
        """Whether each of (n, 3) points lies in or on a tool, where the part's own surface may be gone."""
        return np.any([_signed(tool.mesh, points) < _UNSURE * tool.mesh.tolerance for tool in self._tools], axis=0)

    @cached_property
    def probes(self) -> tuple[Array, list[str]]:
        points, names = self._exact.probes
        is_left = ~self.is_covered(points)
        groups = [points[is_left]]
        names = [name for name, left in zip(names, is_left, strict=True) if left]
        for tool in self._tools:
            groups.append(tool.surface.points[self._is_left(tool, tool.surface.points)])
            names += [tool.name] * len(groups[-1])
        return np.concatenate(groups), names

    def _is_left(self, own: Tool, points: Array) -> Mask:
        """Whether points of a tool's surface are surely on the finished part: with material on one side alone."""
        from_part = self._mesh.signed_distances(points)
        is_sure = np.abs(from_part) > _UNSURE * self._mesh.tolerance
        # Follow the material through the stages twice: just inside this tool, and just outside it.
        is_material = np.tile(from_part < 0, (2, 1))
        for tool in self._tools:
            if tool is own:
                is_inside = np.array([[True], [False]])
            else:
                distances = _signed(tool.mesh, points)
                is_sure &= np.abs(distances) > _UNSURE * tool.mesh.tolerance
                is_inside = distances < 0
            is_material = is_material | is_inside if tool.adds else is_material & ~is_inside
        return np.asarray(is_sure & (is_material[0] != is_material[1]))


def _signed(mesh: IndexedMesh, points: Array) -> Array:
    """(n,) float: distances from a mesh, negative inside it, and infinite well outside its box."""
    low, high = mesh.mesh.bounds + 4 * _UNSURE * mesh.tolerance * np.array([[-1], [1]])
    is_near = ((points >= low) & (points <= high)).all(axis=1)
    distances = np.full(len(points), np.inf)
    if is_near.any():
        distances[is_near] = mesh.signed_distances(points[is_near])
    return distances
