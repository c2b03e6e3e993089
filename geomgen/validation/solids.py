"""One body from a mesh, a STEP file or a design, behind what the checks need to know of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import trimesh
from manifold3d import Manifold, OpType

from geomgen._arrays import Array, Indices
from geomgen.errors import BuildError
from geomgen.kernel.transforms import length, moved
from geomgen.verify.clearance import Mover
from geomgen.verify.gap import IndexedMesh
from geomgen.verify.meshes import Fault, leak, misfacing, self_crossing
from geomgen.verify.rays import as_manifold, as_mesh, placed

if TYPE_CHECKING:
    from geomgen.kernel.occt.tessellation import Tessellation
    from geomgen.model.part import Part

_MOST_TRIANGLES = 1_500_000  # of a mesh that is made finer to decide a check
_ROUNDING = 1e-6  # of the greatest coordinate: STL as text has seven digits
_USUAL_TOLERANCE, _USUAL_SIZE = 0.01, 500  # mm; a larger solid's default mesh is coarser in proportion
_ROUGHER = 8  # times, the mesh on which a solid is searched for faces that cross


class Solid:
    """A body in its own frame. `density` is in kg/m³, where the source knows it."""

    density: float | None = None

    def __init__(self) -> None:
        self._meshes: dict[int, tuple[trimesh.Trimesh, float]] = {}
        self._indexes: dict[int, IndexedMesh] = {}

    @property
    def leak(self) -> Fault | None:
        """Why it is not watertight."""
        return None

    @property
    def flaw(self) -> Fault | None:
        """Why, though watertight, it is not valid."""
        return None

    @property
    def is_exact(self) -> bool:
        """Whether its mesh has no error but rounding."""
        return False

    @cached_property
    def fault(self) -> Fault | None:
        """Why no gap can be measured to it."""
        try:
            return self.leak or self.flaw or (leak(self.mesh()[0]) and Fault("the kernel's mesh of it does not close"))
        except BuildError as failure:
            return Fault(str(failure))

    def mesh(self, finer: int = 1) -> tuple[trimesh.Trimesh, float]:
        """Its mesh, as many times finer than usual as can be had, and that mesh's error."""
        finer = self._possible(finer)
        if finer not in self._meshes:
            self._meshes[finer] = self._meshed(finer)
        return self._meshes[finer]

    def indexed(self, finer: int = 1) -> IndexedMesh:
        finer = self._possible(finer)
        if finer not in self._indexes:
            self._indexes[finer] = IndexedMesh(*self.mesh(finer))
        return self._indexes[finer]

    @property
    def volume(self) -> tuple[float, float]:
        """In mm³, with its error bound."""
        mesh, error = self.mesh()
        return float(mesh.volume), error * float(mesh.area)

    def bounds(self, pose: Array, finer: int = 1) -> tuple[Array, float]:
        """The (2, 3) corners of the box around it at a pose, and their error."""
        mesh, error = self.mesh(finer)
        points = moved(pose, mesh.vertices)
        return np.array([points.min(axis=0), points.max(axis=0)]), error

    def feet(self, points: Array, triangles: Indices) -> tuple[Array, float] | None:
        """Points near triangles of its usual mesh, moved onto the true surface, and their error; None for a mesh."""
        return None

    def landmarks(self) -> Array:
        """(n, 3) float: points of its true surface, some on every feature however small."""
        return np.asarray(self.mesh()[0].vertices)

    def _possible(self, finer: int) -> int:
        too_many = finer > 1 and (self.is_exact or finer * len(self.mesh()[0].faces) > _MOST_TRIANGLES)
        return self._possible(max(finer // 4, 1)) if too_many else finer

    def _meshed(self, finer: int) -> tuple[trimesh.Trimesh, float]:
        raise NotImplementedError


class MeshSolid(Solid):
    """A mesh is the part itself, unless `error` says how far the part's surface may be from it."""

    def __init__(self, mesh: trimesh.Trimesh, error: float = 0.0) -> None:
        super().__init__()
        self._mesh, self._error = mesh, error
        self._rounding = max(_ROUNDING * float(np.abs(mesh.vertices).max(initial=0)), 1e-7)

    @cached_property
    def leak(self) -> Fault | None:
        return leak(self._mesh)

    @cached_property
    def flaw(self) -> Fault | None:
        return misfacing(self._mesh) or self_crossing(self._mesh, self._error + self._rounding)

    @property
    def is_exact(self) -> bool:
        return not self._error

    def _possible(self, finer: int) -> int:
        return 1

    def _meshed(self, finer: int) -> tuple[trimesh.Trimesh, float]:
        return self._mesh, self._error + self._rounding


class KernelSolid(Solid):
    """A shape of the CAD kernel. Without a `tolerance`, it is meshed to 0.01 mm, or coarser if it is large."""

    def __init__(self, shape: Any, tolerance: float | None) -> None:
        from geomgen.kernel.occt import measure

        super().__init__()
        self.shape, self._tolerance, self._measure = shape, tolerance, measure

    @cached_property
    def leak(self) -> Fault | None:
        return None if self._measure.is_closed(self.shape) else Fault("it is not watertight: its shell is open")

    @cached_property
    def flaw(self) -> Fault | None:
        from geomgen.kernel.occt.tessellation import Tessellation

        if reason := self._measure.fault(self.shape):
            return Fault(reason)
        # The kernel's own analysis does not hold one face against another, and its reader patches faults up.
        for rougher in (_ROUGHER, 1):
            try:
                made = Tessellation(self.shape, rougher * self._deflection)
            except BuildError as failure:
                fault = Fault(str(failure))
                continue
            mesh = trimesh.Trimesh(made.vertices, made.triangles, process=False)
            if not (gap := leak(mesh)):
                return misfacing(mesh) or self_crossing(mesh, 2 * made.error)
            fault = Fault("its faces cross, or do not meet edge to edge", gap.location)
        return fault

    @property
    def is_exact(self) -> bool:
        return self._tessellation.is_exact

    @cached_property
    def volume(self) -> tuple[float, float]:
        volume = self._measure.volume(self.shape)
        return volume, 1e-6 * abs(volume)

    def bounds(self, pose: Array, finer: int = 1) -> tuple[Array, float]:
        return self._measure.bounds(self.shape, pose), 1e-6

    def feet(self, points: Array, triangles: Indices) -> tuple[Array, float]:
        return self._tessellation.feet(points, triangles), self._tessellation.precision

    def landmarks(self) -> Array:
        return self._measure.surface_points(self.shape)

    @cached_property
    def _deflection(self) -> float:
        size = float(length(np.ptp(self.bounds(np.eye(4))[0], axis=0)))
        return self._tolerance or _USUAL_TOLERANCE * max(size / _USUAL_SIZE, 1)

    @cached_property
    def _tessellation(self) -> "Tessellation":
        from geomgen.kernel.occt.tessellation import tessellated

        return tessellated(self.shape, self._deflection)

    def _meshed(self, finer: int) -> tuple[trimesh.Trimesh, float]:
        from geomgen.kernel.occt.tessellation import tessellated

        made = self._tessellation
        if finer > 1:
            try:
                made = tessellated(self.shape, self._deflection / finer)
            except BuildError:
                return self.mesh()
        mesh = trimesh.Trimesh(made.vertices, made.triangles, process=False)
        return (mesh, made.error) if finer == 1 or not leak(mesh) else self.mesh()


class DesignSolid(Solid):
    """A part of a design, meshed from its exact surface."""

    def __init__(self, part: "Part") -> None:
        super().__init__()
        self._part, self.density = part, part._plan.material.density

    @property
    def volume(self) -> tuple[float, float]:
        return self._part.volume, 1e-6 * self._part.volume

    def _meshed(self, finer: int) -> tuple[trimesh.Trimesh, float]:
        return self._part._meshed(finer), self._part._design.mesh_tolerance / finer


@dataclass(frozen=True)
class Piece:
    """A solid somewhere. `pose` gives its (4, 4) placement at a position.

    `aliases` are other names that it answers to, each with the frame of what is so named: itself or a sub-assembly.
    """

    name: str
    solid: Solid
    pose: Callable[[float], Array] = lambda position: np.eye(4)
    product: str = ""
    aliases: Mapping[str, Array] = field(default_factory=dict)

    @property
    def mover(self) -> Mover:
        return Mover(self.solid.indexed, self.pose)


def fixed(pose: Array) -> Callable[[float], Array]:
    return lambda position: pose


class Group(Solid):
    """Pieces as one rigid body, where they stand at position 0."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        super().__init__()
        self.pieces = pieces

    @cached_property
    def fault(self) -> Fault | None:
        faulty = ((piece, piece.solid.fault) for piece in self.pieces)
        return next((Fault(f"in {piece.name}, {fault.reason}") for piece, fault in faulty if fault), None)

    @property
    def is_exact(self) -> bool:
        return all(piece.solid.is_exact for piece in self.pieces)

    @property
    def volume(self) -> tuple[float, float]:
        volumes, bounds = zip(*(piece.solid.volume for piece in self.pieces), strict=True)
        return sum(volumes), sum(bounds)

    def bounds(self, pose: Array, finer: int = 1) -> tuple[Array, float]:
        boxes, errors = zip(*(piece.solid.bounds(pose @ piece.pose(0), finer) for piece in self.pieces), strict=True)
        return np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))]), max(errors)

    def _meshed(self, finer: int) -> tuple[trimesh.Trimesh, float]:
        meshes = [(*piece.solid.mesh(finer), piece.pose(0)) for piece in self.pieces]
        if len(meshes) == 1:
            mesh, error, pose = meshes[0]
            return trimesh.Trimesh(moved(pose, mesh.vertices), mesh.faces, process=False), error
        union = Manifold.batch_boolean([placed(as_manifold(mesh), pose) for mesh, _, pose in meshes], OpType.Add)
        return as_mesh(union), max(error for _, error, _ in meshes)


class Outside(Solid):
    """All the room around a solid, as far as `reach`. To lie inside the solid is not to overlap this."""

    def __init__(self, solid: Solid, reach: float) -> None:
        super().__init__()
        self._solid, self._reach = solid, reach

    @property
    def is_exact(self) -> bool:
        return self._solid.is_exact

    def _possible(self, finer: int) -> int:
        return self._solid._possible(finer)

    def _meshed(self, finer: int) -> tuple[trimesh.Trimesh, float]:
        mesh, error = self._solid.mesh(finer)
        box = trimesh.creation.box(bounds=mesh.bounds + np.array([[-self._reach], [self._reach]]))
        faces = np.concatenate([mesh.faces[:, ::-1], box.faces + len(mesh.vertices)])
        return trimesh.Trimesh(np.concatenate([mesh.vertices, box.vertices]), faces, process=False), error


def as_one(name: str, pieces: Sequence[Piece]) -> Piece:
    return Piece(name, pieces[0].solid, pieces[0].pose) if len(pieces) == 1 else Piece(name, Group(pieces))
