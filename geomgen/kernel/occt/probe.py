"""Lines held against a solid, as a measuring machine would."""

from math import nan
from typing import Any

from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCP.IntCurveSurface import IntCurveSurface_Out

from geomgen._arrays import Array

_PRECISION = 1e-7  # mm


class Probe:
    """A solid, prepared once for any number of measurements."""

    def __init__(self, shape: Any) -> None:
        self._intersector = IntCurvesFace_ShapeIntersector()
        self._intersector.Load(shape, _PRECISION)

    def crossing(self, start: Array, direction: Array, near: float, reach: float) -> float:
        """How far from `start` a line crosses the surface: the nearest to `near`, or NaN if none is in reach."""
        crossings = self.crossings(start, direction, near - reach, near + reach)
        return min(crossings, key=lambda distance: abs(distance - near), default=nan)

    def starts_inside(self, start: Array, direction: Array, reach: float) -> bool | None:
        """Whether a ray first crosses the surface outward; None if it does not cross it within reach.

        Aim it squarely at a near face. The kernel's own classifier picks its own ray, and has been seen to call a
        point that is 5 µm inside a gear's fillet outside.
        """
        crossings = self.crossings(start, direction, 0, reach)
        return crossings[min(crossings)] if crossings else None

    def crossings(self, start: Array, direction: Array, first: float, last: float) -> dict[float, bool]:
        """For each distance at which a line crosses the surface, whether it leaves the solid there."""
        found = self._intersector
        found.Perform(gp_Lin(gp_Pnt(*start), gp_Dir(*direction)), first, last)
        return {found.WParameter(i): found.Transition(i) == IntCurveSurface_Out for i in range(1, found.NbPnt() + 1)}
