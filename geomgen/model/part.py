"""One built part. Its files are made in memory, so the bytes that are measured are the bytes that are written."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any
from warnings import warn

import numpy as np
import trimesh

from geomgen.drafting.content import Sheet
from geomgen.errors import BuildError
from geomgen.export.dxf import CUT_LAYER, cut_file
from geomgen.export.stl import stl_bytes
from geomgen.features.completeness import lacks
from geomgen.features.feature import body_of, sizes_of
from geomgen.features.sizes import Size
from geomgen.kernel.body import Body
from geomgen.kernel.boundary import Boundary
from geomgen.kernel.exact import ExactSurface, Surface
from geomgen.kernel.facets import Facets
from geomgen.kernel.meshing import faceted, meshed
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import length
from geomgen.model.design import Design
from geomgen.model.plan import PartPlan
from geomgen.verify.checks import Check
from geomgen.verify.cut_files import check_cut_file
from geomgen.verify.drawings import Gauging, gauged
from geomgen.verify.gap import IndexedMesh
from geomgen.verify.mesh_files import check_stl

if TYPE_CHECKING:
    import cadquery

    from geomgen.verify.step_files import Measured

_DRAWN_WITHIN = 1 / 10_000  # of a part's size: 0.03 mm of paper, if it fills an A3 sheet
_OF_THICKNESS = 1 / 20  # of its volume over its area, which is about half of a wall's thickness


@dataclass(frozen=True)
class MeshFiles:
    """The files that are held to `mesh_tolerance`, and their checks."""

    stl: bytes
    cut: bytes | None
    checks: list[Check]


class Part:
    """A part in its own frame, in mm."""

    def __init__(self, plan: PartPlan, design: Design) -> None:
        self.name = plan.name
        self._plan = plan
        self._design = design
        self._solid: cadquery.Solid | None = None

    @property
    def solid(self) -> "cadquery.Solid":
        """A valid solid within `tolerance`. To change what is checked and exported, use `Model.cut` or `Model.add`."""
        if self._solid is None:
            from geomgen.kernel.occt.measure import fault
            from geomgen.kernel.occt.solid import as_cadquery

            if why := fault(self._shape):
                raise BuildError(f"{self.name} was not built, because {why}.")
            self._solid = as_cadquery(self._shape)
        return self._solid

    @solid.setter
    def solid(self, solid: "cadquery.Solid") -> None:
        warn(f"{self.name}: a new Part.solid is not checked or exported; use Model.cut or Model.add.", stacklevel=2)
        self._solid = solid

    @solid.deleter
    def solid(self) -> None:
        self._solid = None

    @property
    def designation(self) -> str:
        """What to order, for a bought part. It is empty for one that is made."""
        return self._plan.designation

    @cached_property
    def mesh(self) -> trimesh.Trimesh:
        """A watertight mesh within `mesh_tolerance`. Changing it does not change what is checked and exported."""
        return self._mesh.copy()

    @property
    def volume(self) -> float:
        """The volume inside the exact surface, in mm³."""
        return self._exact.area_and_volume[1]

    @property
    def mass(self) -> float:
        """In kg."""
        if self._plan.mass is not None:
            return self._plan.mass
        return self.volume * self._plan.material.density * 1e-9

    def __repr__(self) -> str:
        return f"<Part {self.name}>"

    @cached_property
    def _body(self) -> Body:
        body = self._plan.body
        return body if isinstance(body, Body) else body_of(body)

    @cached_property
    def _topology(self) -> Topology:
        return Topology(self._body)

    @cached_property
    def _unfinished(self) -> ExactSurface:
        return ExactSurface(self._topology, self._design.tolerance / 10)

    @property
    def _exact(self) -> Surface:
        return self._unfinished

    @cached_property
    def _feature_sizes(self) -> Sequence[Size] | None:
        """None for a part that has no features."""
        body = self._plan.body
        return None if isinstance(body, Body) else sizes_of(body, self._unfinished.faces)

    @cached_property
    def _sizes(self) -> Sequence[Size] | None:
        """Those that its sheet states."""
        return self._feature_sizes

    def _adapted(self, sheet: Sheet) -> Sheet:
        """The sheet that its family stated, as it applies to this part."""
        return sheet

    @cached_property
    def _lacks(self) -> list[str]:
        return lacks(self._unfinished.faces, self._feature_sizes or ())

    def _facets(self, finest: float) -> Facets:
        """The mesh that views are drawn from. In a coarse one thin walls would cross."""
        area, volume = self._unfinished.area_and_volume
        size = float(length(np.ptp(self._unfinished.probes[0], axis=0)))
        return self._faceted(min(finest, _DRAWN_WITHIN * size, _OF_THICKNESS * volume / area))

    def _faceted(self, tolerance: float) -> Facets:
        return faceted(self._topology, tolerance)

    @cached_property
    def _gaugings(self) -> list[Gauging]:
        """Its sizes, measured on its STEP file."""
        return gauged(self._sizes or (), lambda points: self._measured.nearest(points, self._design.tolerance))

    @cached_property
    def _boundary(self) -> Boundary:
        return Boundary(self._topology, self._design.tolerance)

    @cached_property
    def _shape(self) -> Any:
        from geomgen.kernel.occt.solid import built

        return built(self._boundary)

    def _meshed(self, finer: float) -> trimesh.Trimesh:
        return trimesh.Trimesh(*meshed(self._topology, self._design.mesh_tolerance / finer), process=False)

    @cached_property
    def _mesh(self) -> trimesh.Trimesh:
        return self._meshed(1)

    def _indexed(self, finer: int) -> IndexedMesh:
        return IndexedMesh(self._mesh if finer == 1 else self._meshed(finer), self._design.mesh_tolerance / finer)

    @cached_property
    def _step(self) -> bytes:
        from geomgen.kernel.occt.step_text import part_file

        return part_file(self.name, self._boundary)

    @property
    def _step_source(self) -> Boundary | bytes:
        """What an assembly's file takes the solid from."""
        return self._boundary

    @cached_property
    def _measured(self) -> "Measured":
        from geomgen.verify.step_files import measure_part

        return measure_part(self.name, self._step, self._exact, self._design.tolerance)

    def _mesh_files(self) -> MeshFiles:
        plan, tolerance = self._plan, self._design.mesh_tolerance
        stl = stl_bytes(self._mesh)
        checks = check_stl(self.name, stl, self._exact, tolerance)
        if not plan.contours:
            return MeshFiles(stl, None, checks)
        cut = cut_file(plan.contours, tolerance, self._design.drawing.cut_version, plan.markings)
        return MeshFiles(stl, cut, [*checks, check_cut_file(self.name, cut, CUT_LAYER, plan.contours, tolerance)])
