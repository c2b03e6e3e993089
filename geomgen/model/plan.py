"""What a family hands over to be built: its parts, where they stand, and what must hold between them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from math import radians
from typing import Any, Literal

import trimesh

from geomgen._arrays import Array
from geomgen.drafting.content import Sheet
from geomgen.errors import BuildError
from geomgen.export.dxf import Marking
from geomgen.features.feature import Feature
from geomgen.features.finish import Finish
from geomgen.kernel.arcs import Contour
from geomgen.kernel.body import Body
from geomgen.kernel.exact import Surface
from geomgen.kernel.transforms import rotation_z, translation
from geomgen.model.documents import Document
from geomgen.model.keys import Material
from geomgen.verify.checks import Check
from geomgen.verify.gap import IndexedMesh

SheetSource = Sheet | Callable[[], Sheet]
"""A sheet that takes time to state is given as a function, so that who wants only the solid does not wait for it."""


@dataclass(frozen=True)
class PartPlan:
    """One part in its own frame. `contours` and `markings` make its cut file.

    Its `body` is a list of features. Bare faces will do too, but nothing can then hold a sheet against them.

    A `cover`, such as a barrel, is left out of pictures of the assembly, and is hidden at first in the report page.

    A part with a `designation` is bought, and its body is only its envelope. It has no sheet, and may state its `mass`.
    """

    name: str
    body: Sequence[Feature] | Body
    material: Material
    sheet: SheetSource | None = None
    contours: Sequence[Contour] = ()
    markings: Sequence[Marking] = ()
    cover: bool = False
    _: KW_ONLY
    finish: Sequence[Finish] = ()
    designation: str = ""
    mass: float | None = None  # kg

    def __post_init__(self) -> None:
        if self.designation and self.sheet:
            raise BuildError(f"{self.name} has a designation, so it is bought and takes no sheet.")


@dataclass(frozen=True)
class Instance:
    """A part in the assembly. `pose` gives its (4, 4) placement at a position of the cycle."""

    name: str
    part: str
    pose: Callable[[float], Array]
    within: tuple[tuple[str, Array], ...] = ()  # the name and placement of each sub-assembly, from the outermost in


def turning(name: str, sense: int = 1) -> Instance:
    """A part that the input turns about Z, anticlockwise for a `sense` of 1."""
    return Instance(name, name, lambda angle: rotation_z(sense * radians(angle)))


def standing(name: str, placement: Array | None = None, part: str = "") -> Instance:
    """An instance that never moves: by default the part of that name, in its own frame."""
    return Instance(name, part or name, lambda position: translation() if placement is None else placement)


@dataclass(frozen=True)
class Cycle:
    """The input's travel after which the assembly repeats itself, and in how many steps to try it."""

    span: float = 0.0
    steps: int = 24
    unit: Literal["deg", "mm"] = "deg"


@dataclass(frozen=True)
class Touch:
    """Two instances that must stay in contact and never overlap."""

    name: str
    first: str
    second: str
    cycle: Cycle | None = None


@dataclass(frozen=True)
class Clear:
    """Two instances that must stay at least `least` mm apart. `cycle` is theirs, if they repeat before the whole."""

    name: str
    first: str
    second: str
    least: float = 0.0
    cycle: Cycle | None = None


@dataclass(frozen=True)
class Seat:
    """Instances of a ball, centred on its origin, that must each stay just `play` mm from the nearest of some hosts."""

    name: str
    balls: Sequence[str]
    radius: float
    hosts: Sequence[str]
    play: float
    cycle: Cycle | None = None


@dataclass(frozen=True)
class Built:
    """A part as its files hold it, for a family's own measurements.

    `shape` is the solid read back from STEP, for the functions in `kernel.occt`. `indexed` gives its mesh, some times
    finer than usual, for `verify.clearance`.
    """

    shape: Any
    mesh: trimesh.Trimesh
    exact: Surface
    indexed: Callable[[int], IndexedMesh] | None = None


@dataclass(frozen=True)
class Plan:
    """`exact_checks` are those too slow for `calc`; `built_checks` measure the built parts, given by name."""

    parts: Sequence[PartPlan]
    instances: Sequence[Instance] = ()
    cycle: Cycle = field(default_factory=Cycle)
    clearances: Sequence[Touch | Clear | Seat] = ()
    exact_checks: Callable[[], Iterable[Check]] = tuple
    built_checks: Callable[[Mapping[str, Built]], Iterable[Check]] = lambda parts: ()
    assembly_sheet: SheetSource | None = None
    documents: Sequence[Document] = ()
    included: Sequence["Included"] = ()


@dataclass(frozen=True, eq=False)
class Included:
    """Another plan as a sub-assembly. Its parts, instances, checks and files are called "<name>-<their own name>".

    `pose` is its (4, 4) placement, or gives that at a position. Its input moves `ratio` times as far as the outer one.
    """

    name: str
    plan: Plan
    pose: Array | Callable[[float], Array] = field(default_factory=translation)
    ratio: float = 1.0

    def placement(self, position: float) -> Array:
        return self.pose(position) if callable(self.pose) else self.pose
