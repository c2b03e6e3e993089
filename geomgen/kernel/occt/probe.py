"""Lines and points held against a solid, as a measuring machine would."""

from functools import cached_property
from math import nan
from typing import Any

from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCP.TopAbs import TopAbs_OUT

from geomgen._arrays import Array

_PRECISION = 1e-7  # mm


class Probe:
    """A solid, prepared once for any number of measurements."""

    def __init__(self, shape: Any) -> None:
        self._shape = shape

    @cached_property
    def _intersector(self) -> Any:
        intersector = IntCurvesFace_ShapeIntersector()
        intersector.Load(self._shape, _PRECISION)
        return intersector

    @cached_property
    def _classifier(self) -> Any:
        return BRepClass3d_SolidClassifier(self._shape)

    def crossing(self, start: Array, direction: Array, near: float, reach: float) -> float:
        """How far from `start` a line crosses the surface: the nearest to `near`, or NaN if none is in reach."""
        found = self._intersector
        found.Perform(gp_Lin(gp_Pnt(*start), gp_Dir(*direction)), near - reach, near + reach)
        crossings = [found.WParameter(i) for i in range(1, found.NbPnt() + 1)]
        return min(crossings, key=lambda distance: abs(distance - near), default=nan)

    def contains(self, point: Array) -> bool:
        """Whether a point lies in the solid or on it."""
        self._classifier.Perform(gp_Pnt(*point), _PRECISION)
        return bool(self._classifier.State() != TopAbs_OUT)
