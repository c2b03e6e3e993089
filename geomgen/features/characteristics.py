"""What the shop must hold on a feature: lengths, counts, forms and tolerances. Each is stated on named faces.

Round sizes are in `diameters`, and angles in `angles`.
"""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.errors import BuildError
from geomgen.features.sites import Found, Site, found, vector
from geomgen.features.sizes import Size, Span, Unit, limits_text
from geomgen.kernel.curves import Point
from geomgen.kernel.named import NamedFaces, Touches, together
from geomgen.kernel.transforms import dot, length, unit
from geomgen.standards.iso286 import Limits

_ON_A_FORM = 24  # touches
_FINE = 0.1  # mm; a narrower tolerance is beyond a caliper
_PRESENT = 0.1  # mm; a copy counts as there if the solid is this near to it. The coarsest `tolerance` is the same.


@dataclass(frozen=True)
class Characteristic:
    """`name` is unique within its feature. `title`, `datum` and `method` are for people, and have defaults.

    A `reference` size is shown in brackets, and binds nobody.
    """

    name: str
    _: KW_ONLY
    limits: Limits | None = None
    reference: bool = False
    title: str = ""
    datum: str = ""
    method: str = ""

    def size(self, faces: NamedFaces) -> Size:
        """The characteristic found on a part's faces, of which `faces.feature` holds it."""
        raise NotImplementedError

    def sized(self, faces: NamedFaces, method: str, datum: str = "", **fields: Any) -> Size:
        """A size with this characteristic's name and limits. What it states wins over `method` and `datum`."""
        words = f"{faces.feature} {self.name}".replace("_", " ").replace("-", " ")
        return Size(
            name=f"{faces.feature}.{self.name}",
            title=self.title or words.capitalize(),
            limits=self.limits,
            reference=self.reference,
            datum=self.datum or datum,
            method=self.method or method,
            **fields,
        )

    @property
    def is_fine(self) -> bool:
        return self.limits is not None and self.limits.upper - self.limits.lower < _FINE


def positions(sites: Sequence[Found]) -> tuple[Touches, Callable[[Array], Array]]:
    """The touches of some sites together, and how their (sites, 3) positions follow from the points touched."""
    starts = accumulate((len(site.touches) for site in sites), initial=0)
    rows = [slice(first, stop) for first, stop in pairwise(starts)]

    def from_points(points: Array) -> Array:
        return np.array([site.position(points[own]) for site, own in zip(sites, rows, strict=True)])

    return together(site.touches for site in sites), from_points


def faces_of(sites: Sequence[Found]) -> frozenset[str]:
    return frozenset(name for site in sites for name in site.faces)


@dataclass(frozen=True)
class Distance(Characteristic):
    """From one site to another, `along` a direction: by default square to a plane site, or else straight across.

    A site is the name of a plane face, or one of those in `sites`. With `end_on` it is shown in a view along Z.
    """

    start: Site | str
    end: Site | str
    along: Point | None = None
    end_on: bool = False
    count: int = 1

    def size(self, faces: NamedFaces) -> Size:
        start, end = sites = [found(self.start, faces), found(self.end, faces)]
        normals = [site.touches.normals[0] for site in sites if site.outline is not None]
        direction = unit(vector(self.along) if self.along is not None else [*normals, end.point - start.point][0])
        if any(abs(abs(normal @ direction) - 1) > 1e-9 for normal in normals):
            raise BuildError(
                f"{faces.feature}.{self.name} is not square to its plane faces; measure to a point, with At."
            )
        touches, ends = positions(sites)
        by_hand = "Micrometer or gauge blocks" if self.is_fine else "Caliper or depth gauge"
        return self.sized(
            faces,
            by_hand if len(normals) == 2 else "Height gauge or measuring machine",
            start.label,
            touches=touches,
            reading=lambda points: np.abs(np.diff(ends(points) @ direction)),
            places=faces_of(sites),
            depictions=[Span(start.anchors, end.anchors, direction)],
            end_on=self.end_on,
            count=self.count,
        )


@dataclass(frozen=True)
class Gauged(Characteristic):
    """A size that a formula gives from the (n, 3) positions of some sites, such as a lead. It stands in a table."""

    sites: Sequence[Site | str]
    formula: Callable[[Array], float]
    unit: Unit = "mm"

    def size(self, faces: NamedFaces) -> Size:
        sites = [found(site, faces) for site in self.sites]
        touches, where = positions(sites)
        return self.sized(
            faces,
            "Measuring machine",
            touches=touches,
            reading=lambda points: np.array([self.formula(where(points))]),
            unit=self.unit,
            places=faces_of(sites),
        )


@dataclass(frozen=True)
class Quantity(Characteristic):
    """How many times a face is repeated, such as the number of teeth. It stands in a table."""

    face: str

    def size(self, faces: NamedFaces) -> Size:
        piece = faces.called(self.face)[0]
        middle = piece.samples(1)
        touches = together(middle.placed(matrix) for matrix in piece.placements)
        return self.sized(
            faces,
            "Count",
            touches=touches,
            reading=lambda points: np.array([(length(points - touches.points) <= _PRESENT).sum()], dtype=float),
            unit="",
        )


@dataclass(frozen=True)
class Form(Characteristic):
    """Faces that no few sizes can fix, and what does: `given_by` completes "as …", such as "in the cut file".

    `limits` are on the distance from the exact faces; more material counts as plus. It stands in a table.
    """

    faces: Sequence[str] | str
    given_by: str

    def size(self, faces: NamedFaces) -> Size:
        names = [self.faces] if isinstance(self.faces, str) else self.faces
        held = faces.full_names(*names)
        text = f"as {self.given_by}" + (f", {limits_text(self.limits)}" if self.limits else "")
        method = "Measuring machine, against the STEP file"
        return self.sized(faces, method, text=text, shapes=held, places=held, **_departures(faces, held))


@dataclass(frozen=True)
class Tolerance(Characteristic):
    """A deviation of some faces that has no size of its own, such as a runout. It stands in a table.

    It may be at most `limit`, or as much `either_way`. It does not fix the faces: they need their sizes too.
    """

    faces: Sequence[str] | str
    limit: float
    either_way: bool = False

    def size(self, faces: NamedFaces) -> Size:
        names = [self.faces] if isinstance(self.faces, str) else self.faces
        text = "±" * self.either_way + number(self.limit, 4)
        size = self.sized(faces, "Dial gauge", text=text, **_departures(faces, faces.full_names(*names)))
        return replace(size, limits=Limits(self.limit, -self.limit if self.either_way else 0.0))


def _departures(faces: NamedFaces, names: frozenset[str]) -> dict[str, Any]:
    """The touches and the reading of a size whose value is how far the solid lies from the exact faces."""
    touches = together(faces.samples(name, max(_ON_A_FORM // len(names), 1)) for name in sorted(names))
    return {"touches": touches, "reading": lambda points: dot(points - touches.points, touches.normals)}
