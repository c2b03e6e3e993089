"""The last stage of a part: cuts and additions that break its symmetry, and the sizes of the faces that they leave."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.features.sites import Found, X, Y, Z, vector
from geomgen.features.sizes import Corner, Pointer, Reading, Round, Size, Span
from geomgen.kernel.carriers import Carrier, Cylinder, Plane
from geomgen.kernel.named import Touches, together
from geomgen.kernel.transforms import dot, length, unit
from geomgen.standards.iso286 import Limits

_MOST_SIZED = 12  # faces of one finish; more, as of lettering, are left to the STEP file
_TOUCHES = 6  # on a face
_SQUARE = 1e-7  # a direction with less than this along an axis is square to it
_NO_OFFSET = 5e-4  # mm or degrees; less would be written as 0
_HALF_ROUND = 0.6  # the mean of a half circle's unit normals is 2/π long; of more than half a circle, less


@dataclass(frozen=True, eq=False)
class Finish:
    """A CadQuery `tool`, in the part's frame, that is cut from the part or, if it `adds`, joined to it.

    The tool may be given as a function, so that the CAD kernel loads only when it is needed. The faces that it leaves
    become the feature `name`. `limits` are by the short name of a size, such as "diameter".
    """

    name: str
    tool: Any
    adds: bool = False
    limits: Mapping[str, Limits] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class FinishedFace:
    """All that a finish leaves on one plane or cylinder, or on other surfaces. `cloud` are its mesh's vertices."""

    carrier: Carrier | None
    touches: Touches
    cloud: Array


def finish_sizes(finish: Finish, faces: Sequence[FinishedFace], back: Found | None) -> list[Size]:
    """Planes and cylinders that are square to Z or along it get their own sizes, and all else a form.

    Heights run from the part's lowest level face, `back`. Angles run from +X, about Z.
    """
    sizes: list[Size] = []
    others = []
    counts = {"diameter": 0, "face": 0}
    for face in faces:
        if len(faces) > _MOST_SIZED or face.carrier is None or _is_slanted(face.carrier):
            others.append(face)
            continue
        kind = "face" if isinstance(face.carrier, Plane) else "diameter"
        counts[kind] += 1
        sized = _Sized(finish, face, counts[kind], back)
        sizes += sized.of_plane() if kind == "face" else sized.of_cylinder()

    # Its name on a leader ties its rows in the table to the views.
    touches = together(_some(face.touches) for face in others or faces)
    label = Size(
        name=f"{finish.name}.form",
        title=f"{finish.name}: form",
        touches=touches,
        reading=lambda points: dot(points - touches.points, touches.normals),
        method="Measuring machine, against the STEP file",
        text=f"{finish.name}, as in the STEP file" if others else finish.name,
        reference=not others,
        depictions=[Pointer(np.concatenate([face.cloud for face in faces]))],
        end_on=True,
    )
    return [*sizes, label]


def _is_slanted(carrier: Carrier) -> bool:
    return _SQUARE < abs(carrier.frame[2, 2]) < 1 - _SQUARE**2


def _some(touches: Touches) -> Touches:
    return touches[np.unique(np.linspace(0, len(touches) - 1, _TOUCHES).astype(np.int64))]


class _Sized:
    """The sizes of one plane or cylinder, the `count`-th of its kind in its finish."""

    def __init__(self, finish: Finish, face: FinishedFace, count: int, back: Found | None) -> None:
        assert face.carrier is not None
        self.finish = finish
        self.face = face
        self.back = back
        self.numeral = f"_{count}" if count > 1 else ""
        self.touches = _some(face.touches)
        self.frame = face.carrier.frame

    def of_plane(self) -> Iterator[Size]:
        normal = self.touches.normals[0]
        point = self.touches.points.mean(axis=0)
        if abs(normal[2]) > _SQUARE:
            yield from self._height(f"face{self.numeral}", point, self.face.cloud)
            return
        outward = normal * np.copysign(1, normal @ point)
        yield from self._offset(f"face{self.numeral}_from_axis", point, outward, self.face.cloud)
        yield from self._bearing(f"face{self.numeral}", outward, point)

    def of_cylinder(self) -> Iterator[Size]:
        assert isinstance(self.face.carrier, Cylinder)
        radius = self.face.carrier.radius
        _, _, axis, origin = self.frame[:3].T
        center = origin + axis * (axis @ (self.face.cloud.mean(axis=0) - origin))

        def radii(points: Array) -> Array:
            offsets = points - center
            return length(offsets - np.outer(offsets @ axis, axis))

        is_diameter = bool(length(self.face.touches.normals.mean(axis=0)) < _HALF_ROUND)
        yield self._size(
            ("diameter" if is_diameter else "radius") + self.numeral,
            lambda points: radii(points) * (2 if is_diameter else 1),
            "Plug gauge or caliper" if is_diameter else "Radius gauge",
            depictions=[Round(center, axis, radius, self.face.cloud, is_diameter)],
            end_on=abs(axis[2]) > _SQUARE,
            symbol="Ø" if is_diameter else "R",
        )
        name = f"axis{self.numeral}"
        if abs(axis[2]) > _SQUARE:
            for letter, direction in (("x", X), ("minus_x", (-1, 0, 0)), ("y", Y), ("minus_y", (0, -1, 0))):
                yield from self._offset(f"{name}_in_{letter}", center, vector(direction), center[None])
            return
        outward = axis * np.copysign(1, (axis @ center).round(6))
        beside = np.cross(vector(Z), outward)
        along = (self.face.cloud - center) @ axis
        ends = center + np.outer([along.min(), along.max()], axis)
        yield from self._height(name, center, ends)
        yield from self._offset(f"{name}_off_centre", center, beside * np.copysign(1, beside @ center), ends)
        yield from self._bearing(name, outward, center)

    def _size(self, name: str, reading: Reading, method: str, **fields: Any) -> Size:
        return Size(
            name=f"{self.finish.name}.{name}",
            title=f"{self.finish.name}: {name.replace('_', ' ')}",
            touches=self.touches,
            reading=reading,
            method=method,
            limits=self.finish.limits.get(name),
            **fields,
        )

    def _moved(self, point: Array, touched: Array) -> Array:
        """Where a point that is fixed to the face lies, if the face is found at these (n, 3) points."""
        moves = dot(touched - self.touches.points, self.touches.normals)
        return point + np.linalg.lstsq(self.touches.normals, moves, rcond=0.1)[0]

    def _height(self, name: str, point: Array, anchors: Array) -> Iterator[Size]:
        start = np.zeros((1, 3)) if self.back is None else self.back.anchors
        if abs(point[2] - start[0, 2]) < _NO_OFFSET:
            return
        yield self._size(
            f"{name}_height",
            lambda touched: np.abs(self._moved(point, touched)[2:] - start[0, 2]),
            "Height gauge",
            datum="z = 0" if self.back is None else self.back.label,
            depictions=[Span(start, anchors, vector(Z))],
        )

    def _offset(self, name: str, point: Array, direction: Array, anchors: Array) -> Iterator[Size]:
        """From the Z axis. A face or an axis that passes through it shows that without a size."""
        if point @ direction > _NO_OFFSET:
            yield self._size(
                name,
                lambda touched: np.array([self._moved(point, touched) @ direction]),
                "Height gauge or measuring machine",
                datum="axis",
                depictions=[Span((point * vector(Z))[None], anchors, direction)],
                end_on=True,
            )

    def _bearing(self, name: str, direction: Array, point: Array) -> Iterator[Size]:
        """How far it is turned from +X, the shorter way round."""
        angle = float(np.arctan2(direction[1], direction[0]))
        if abs(np.degrees(angle)) < _NO_OFFSET:
            return
        # How far each touch moves along its normal when the face turns about Z by a radian.
        rates = dot(np.cross(vector(Z), self.touches.points), self.touches.normals)

        def reading(touched: Array) -> Array:
            moves = dot(touched - self.touches.points, self.touches.normals)
            return np.degrees(np.abs(angle + np.linalg.lstsq(rates[:, None], moves, rcond=None)[0]))

        corner = Corner(point * vector(Z), vector(X), unit(direction))
        size = self._size(
            f"{name}_angle", reading, "Dividing head", unit="deg", datum="X axis", depictions=[corner], end_on=True
        )
        yield replace(size, title=f"{size.title} from +X, towards {'+Y' if angle > 0 else '−Y'}")
