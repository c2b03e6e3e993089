"""A part with a finishing stage. Its solid comes from booleans.

The CAD kernel meshes only the faces that the tools have changed. On helical faces it would take many times as long as
our own mesher, and make many times the triangles.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import trimesh

from geomgen._arrays import Array, Indices
from geomgen.drafting.content import DataTable, Sheet, Stated, View
from geomgen.drafting.projections import Projection
from geomgen.errors import BuildError
from geomgen.features.finish import Finish, FinishedFace, finish_sizes
from geomgen.features.sites import Found, Level
from geomgen.features.sizes import Size
from geomgen.kernel.carriers import Carrier, Cylinder, Plane
from geomgen.kernel.facets import Facets
from geomgen.kernel.meshing import faceted
from geomgen.kernel.named import Touches
from geomgen.kernel.occt import booleans, measure
from geomgen.kernel.occt.nearest import SolidSurface
from geomgen.kernel.occt.solid import built
from geomgen.kernel.occt.step import part_step
from geomgen.kernel.occt.tessellation import Tessellation, tessellated
from geomgen.kernel.stitching import stitched
from geomgen.model.part import MeshFiles, Part
from geomgen.verify.checks import holds
from geomgen.verify.finished import FinishedSurface, Tool
from geomgen.verify.gap import IndexedMesh

_MESH_AIM = 0.7  # of a tolerance; the kernel's mesher may exceed its aim by a fifth, and STL rounds
_SAME = 5  # decimals to which two faces must agree to lie on one plane or cylinder
_MOST_TOUCHED = 48  # triangles of a face


class FinishedPart(Part):
    """The sizes of its features stay, but for those of faces that a finish has taken away altogether."""

    @cached_property
    def _tool_solids(self) -> list[tuple[Finish, list[Any]]]:
        taken = {sector.name.partition(".")[0] for sector in self._body.sectors}
        found = []
        for finish in self._plan.finish:
            try:
                if finish.name in taken or "." in finish.name or not finish.name.strip():
                    raise BuildError("it needs a name with no dot, which no other feature of the part has")
                taken.add(finish.name)
                found.append((finish, booleans.tool_solids(finish.tool() if callable(finish.tool) else finish.tool)))
            except BuildError as error:
                raise self._refusal(finish, error) from None
        return found

    def _refusal(self, finish: Finish, cause: object) -> BuildError:
        return BuildError(f"{self.name} cannot be finished with {finish.name!r}: {cause}.")

    @cached_property
    def _unfinished_shape(self) -> Any:
        return built(self._boundary)

    @cached_property
    def _shape(self) -> Any:
        shape = self._unfinished_shape
        for finish, solids in self._tool_solids:
            try:
                shape = booleans.combined(shape, solids, adds=finish.adds)
            except BuildError as error:
                raise self._refusal(finish, error) from None
        return shape

    @cached_property
    def _step(self) -> bytes:
        return part_step(self.name, self._shape)

    @property
    def _step_source(self) -> bytes:
        return self._step

    @cached_property
    def _changes(self) -> tuple[list[list[int]], Any]:
        """For each face of the solid, its faces in the unfinished mesh; and the changed faces, which have none."""
        numbers, changed = booleans.changes(self._unfinished_shape, self._shape)
        mesh_faces = self._boundary.mesh_faces()
        return [[] if number is None else mesh_faces[number] for number in numbers], changed

    @cached_property
    def _tessellation(self) -> Tessellation:
        """Of the changed faces."""
        return tessellated(self._changes[1], _MESH_AIM * self._design.mesh_tolerance, refine=True)

    def _meshed(self, finer: float) -> trimesh.Trimesh:
        facets = self._faceted(_MESH_AIM * self._design.mesh_tolerance / finer)
        return trimesh.Trimesh(facets.vertices, facets.triangles, process=False)

    def _faceted(self, tolerance: float) -> Facets:
        sources, changed = self._changes
        made = self._tessellation
        if tolerance < _MESH_AIM * self._design.mesh_tolerance:
            made = tessellated(changed, tolerance, refine=True)
        new = _as_facets(made, self._changed_names)
        kept = [number for own in sources for number in own]
        if not kept:
            return new
        whole = stitched(faceted(self._topology, tolerance).only(kept), new)
        return whole or _as_facets(tessellated(self._shape, tolerance, refine=True), self._face_names)

    def _mesh_files(self) -> MeshFiles:
        files = super()._mesh_files()
        if files.cut is None:
            return files
        names = ", ".join(finish.name for finish in self._plan.finish)
        fault = f"The cut file is that of the part before it is finished, and does not hold {names}."
        return replace(files, checks=[*files.checks, holds(f"{self.name}_cut_complete", fault, "", "warn")])

    @cached_property
    def _unfinished_facets(self) -> Facets:
        return faceted(self._topology, self._design.mesh_tolerance)

    @cached_property
    def _unfinished_mesh(self) -> IndexedMesh:
        facets = self._unfinished_facets
        return IndexedMesh(trimesh.Trimesh(facets.vertices, facets.triangles, process=False), facets.tolerance)

    @cached_property
    def _tools(self) -> list[Tool]:
        tools = []
        for finish, solids in self._tool_solids:
            for solid in solids:
                made = tessellated(solid, self._design.mesh_tolerance)
                mesh = trimesh.Trimesh(made.vertices, made.triangles, process=False)
                indexed = IndexedMesh(mesh, max(made.error, self._design.mesh_tolerance))
                tools.append(Tool(finish.name, finish.adds, SolidSurface(solid), indexed))
        return tools

    @cached_property
    def _exact(self) -> FinishedSurface:
        self._changed_names  # noqa: B018 (it refuses a tool that misses the part)
        area_and_volume = booleans.area(self._shape), measure.volume(self._shape)
        return FinishedSurface(self._unfinished, self._unfinished_mesh, self._tools, area_and_volume)

    def _on_triangles(self, triangles: Indices) -> Touches:
        """The points of the solid over the middles of some triangles of its changed faces."""
        made = self._tessellation
        middles = made.vertices[made.triangles[triangles]].mean(axis=1)
        return Touches(made.feet(middles, triangles), made.normals_at(middles, triangles))

    @cached_property
    def _face_names(self) -> list[str]:
        """For each face of the solid."""
        unfinished = self._unfinished_facets.names
        changed = iter(self._changed_names)
        return [unfinished[sources[0]] if sources else next(changed) for sources in self._changes[0]]

    @cached_property
    def _areas(self) -> Array:
        """Of the changed faces' triangles."""
        made = self._tessellation
        return trimesh.triangles.area(made.vertices[made.triangles])

    @cached_property
    def _changed_names(self) -> list[str]:
        """For each changed face, the name of the exact face that it lies on, or else of its finish."""
        made = self._tessellation
        tolerance = self._design.tolerance
        by_size = np.argsort(-self._areas, kind="stable")
        largest = by_size[np.unique(made.face[by_size], return_index=True)[1]]
        points = self._on_triangles(largest).points

        facets = self._unfinished_facets
        nearest = self._unfinished_mesh.nearest(points)[1]
        names = [facets.names[face] for face in facets.faces[nearest]]
        new = np.flatnonzero(self._unfinished.distance(points, tolerance) > tolerance)
        if len(new):
            from_tools = np.array([tool.distance(points[new], tolerance) for tool in self._tools])
            for face, tool in zip(new, from_tools.argmin(axis=0), strict=True):
                names[face] = self._tools[tool].name
        for finish in self._plan.finish:
            if finish.name not in names:
                raise self._refusal(finish, booleans.MISSES)
        return names

    @cached_property
    def _sizes(self) -> Sequence[Size] | None:
        own = self._feature_sizes
        if own is None:
            return None
        left = set(self._face_names)
        sizes = [self._uncovered(size) for size in own if size.shapes | size.places <= left]
        for finish in self._plan.finish:
            sizes += finish_sizes(finish, self._finished_faces(finish), self._back)
        return sizes

    def _adapted(self, sheet: Sheet) -> Sheet:
        """Without the sizes that are gone."""
        gone = {size.name for size in self._feature_sizes or ()} - {size.name for size in self._sizes or ()}

        def view(own: View) -> View:
            if not isinstance(own, Projection):
                return own
            return replace(own, shown={name: side for name, side in own.shown.items() if name not in gone})

        def table(own: DataTable) -> DataTable:
            return replace(own, rows=[row for row in own.rows if not any(Stated(name) in row for name in gone)])

        views = list(map(view, sheet.views))
        return replace(
            sheet, views=views, details=list(map(view, sheet.details)), tables=list(map(table, sheet.tables))
        )

    def _uncovered(self, size: Size) -> Size:
        """The size, measured only at those of its touches that no tool has reached."""
        exact = size.touches.points
        kept = np.flatnonzero(~self._exact.is_covered(exact))
        if len(kept) == len(exact):
            return size

        def reading(points: Array) -> Array:
            touched = exact.copy()
            touched[kept] = points
            return size.reading(touched)

        return replace(size, touches=size.touches[kept], reading=reading)

    @cached_property
    def _back(self) -> Found | None:
        """The lowest level face that is left."""
        faces = self._unfinished.faces
        left = [piece for piece in faces.pieces if piece.name in self._face_names and isinstance(piece.carrier, Plane)]
        clouds = [faces.copies(name)[0].cloud[:, 2] for name in dict.fromkeys(piece.name for piece in left)]
        heights = [float(z.mean()) for z in clouds if np.ptp(z) < 10**-_SAME]
        return Level(min(heights)).find(faces) if heights else None

    def _finished_faces(self, finish: Finish) -> list[FinishedFace]:
        """One for each plane and cylinder, which the boolean may have left in pieces, and one for each other face."""
        made = self._tessellation
        groups: dict[object, tuple[Carrier | None, list[int]]] = {}
        for number, name in enumerate(self._changed_names):
            if name == finish.name:
                carrier = booleans.carrier_of(made.faces[number])
                groups.setdefault(number if carrier is None else _surface_key(carrier), (carrier, []))[1].append(number)
        found = []
        for carrier, numbers in groups.values():
            triangles = np.flatnonzero(np.isin(made.face, numbers))
            # Share the touches out by area: a mesher leaves slivers along the edges.
            covered = np.cumsum(self._areas[triangles])
            chosen = np.searchsorted(covered, (np.arange(_MOST_TOUCHED) + 0.5) / _MOST_TOUCHED * covered[-1])
            cloud = made.vertices[np.unique(made.triangles[triangles])]
            found.append(FinishedFace(carrier, self._on_triangles(triangles[chosen]), cloud))
        return found


def _as_facets(made: Tessellation, names: Sequence[str]) -> Facets:
    return Facets(made.vertices, made.triangles, made.normals, made.face, names, made.error)


def _surface_key(carrier: Carrier) -> tuple[float, ...]:
    """The same for two carriers that are one surface."""
    _, _, axis, origin = carrier.frame[:3].T
    along = axis * (axis @ origin)
    place = [*(origin - along), carrier.radius] if isinstance(carrier, Cylinder) else along
    return tuple(np.append(np.outer(axis, axis), place).round(_SAME) + 0.0)
