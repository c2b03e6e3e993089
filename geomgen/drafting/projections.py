"""The views that a family asks for. Their lines come from the part's faces, and their dimensions from its sizes."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from math import inf
from typing import TypedDict, Unpack

import numpy as np

from geomgen._arrays import Array
from geomgen.drafting.content import Side, View
from geomgen.kernel.curves import Point
from geomgen.kernel.transforms import frame, local

Window = tuple[float, float, float, float]
"""Left, bottom, right and top, in a view's own coordinates. A side may be infinite."""

EVERYWHERE: Window = (-inf, -inf, inf, inf)


@dataclass(eq=False)
class Projection(View):
    """A view of the part itself. What is drawn on it by hand is construction, such as a pitch circle.

    The X of `frame` runs to the right, its Y up and its Z towards the viewer. Lists of names take faces or features;
    those of an assembly's view may name instances, where that is said.
    """

    _: KW_ONLY
    frame: Array = field(default_factory=lambda: np.eye(4))
    is_section: bool = False  # in the frame's XY plane
    behind: bool = True  # whether a section shows what lies behind that plane
    window: Window = EVERYWHERE  # outside it the part is broken off
    axis: bool = False  # whether Z gets a centre line
    cut_letter: str = ""  # marks the upright centre line as a cutting plane
    omit: Sequence[str] = ()  # faces that add no lines of their own
    hidden: Sequence[str] = ()  # faces or instances whose hidden lines are drawn, dashed
    uncut: Sequence[str] = ()  # faces, such as teeth, that an axial section shows as a band, whole and not hatched
    repeats: Sequence[str] = ()  # faces, such as cells, that are drawn thin, and only in the `repeats_window`
    repeats_window: Window = EVERYWHERE
    instances: Sequence[str] = ()  # those shown, if not all
    unhatched: Sequence[str] = ()  # instances, such as balls and shafts
    shown: dict[str, Side | None] = field(default_factory=dict)

    def show(self, *sizes: str, side: Side | None = None) -> None:
        """Dimension these sizes here, if need be on one side. Those that it cannot show true find another place."""
        self.shown.update(dict.fromkeys(sizes, side))

    def place(self, point: Point) -> Array:
        """(2,) float: where a point of the part lies in this view."""
        return local(self.frame, np.asarray(point, dtype=float))[:2]

    def has_part(self, instance: str) -> bool:
        return not self.instances or instance in self.instances


class Options(TypedDict, total=False):
    """The fields of `Projection` that a family may set."""

    room: tuple[float, float]
    behind: bool
    window: Window
    cut_letter: str
    omit: Sequence[str]
    hidden: Sequence[str]
    uncut: Sequence[str]
    repeats: Sequence[str]
    repeats_window: Window
    instances: Sequence[str]
    unhatched: Sequence[str]


def view_along(
    title: str, right: Point, up: Point, *, cut_at: Point | None = None, axis: bool = False, **options: Unpack[Options]
) -> Projection:
    """Any view, by the directions of the part that run to the right and up. It is a section if `cut_at` a point."""
    across = np.asarray(right, dtype=float)
    placed = frame((0, 0, 0), np.cross(across, up), across)
    if cut_at is not None:
        towards_viewer = placed[:3, 2]
        placed[:3, 3] = towards_viewer * (towards_viewer @ np.asarray(cut_at, dtype=float))
    return Projection(title, frame=placed, is_section=cut_at is not None, axis=axis, **options)


def side_view(title: str = "", **options: Unpack[Options]) -> Projection:
    """As on a lathe: a point of the view is (z, x)."""
    return view_along(title, (0, 0, 1), (1, 0, 0), axis=True, **options)


def axial_section(title: str = "", *, front_left: bool = False, **options: Unpack[Options]) -> Projection:
    """The plane y = 0, in which a point of the view is (z, x).

    With `front_left` it is (−z, x). That is the section which an `end_view` with a `cut_letter` points to.
    """
    return view_along(title, (0, 0, -1 if front_left else 1), (1, 0, 0), cut_at=(0, 0, 0), axis=True, **options)


def end_view(title: str = "", *, cut_at: float | None = None, **options: Unpack[Options]) -> Projection:
    """From +Z with +X up, so that a point of the view is (−y, x). It is a section if `cut_at` a height."""
    point = None if cut_at is None else (0, 0, cut_at)
    return view_along(title, (0, -1, 0), (1, 0, 0), cut_at=point, axis=True, **options)


def plan_view(title: str = "", **options: Unpack[Options]) -> Projection:
    """From +Z with no centre lines, as for a plate: a point of the view is (x, y)."""
    return view_along(title, (1, 0, 0), (0, 1, 0), **options)
