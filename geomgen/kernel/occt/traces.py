"""Edges as curves in the chart of a face's surface, which the kernel needs beside their curves in space."""

from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.gp import gp_Vec2d
from scipy.interpolate import BSpline

from geomgen._arrays import Array
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.fitting import interpolated
from geomgen.kernel.occt import convert
from geomgen.kernel.transforms import moved

_SAME = 1e-10  # in the chart: radians, or mm


def through(along: Array, coordinates: Array) -> Any:
    """A Geom2d curve that has the (n, 2) coordinates at the parameters `along`; a straight one if they are straight."""
    ends = [0, -1] if _is_straight(along, coordinates) else slice(None)
    return convert.plane_curve(interpolated(along[ends], coordinates[ends]))


def _is_straight(along: Array, coordinates: Array) -> bool:
    shares = (along[:, None] - along[0]) / (along[-1] - along[0])
    return bool(np.abs(coordinates[0] + shares * (coordinates[-1] - coordinates[0]) - coordinates).max() < _SAME)


def _coordinates(carrier: Sphere | Cylinder, points: Array) -> Array:
    coordinates = carrier.coordinates(points)
    coordinates[:, 0] %= 2 * np.pi
    return coordinates


class Traces:
    """Curves on faces that lie clear of their carriers' angle 0. Those that repeat are made once and shifted."""

    def __init__(self) -> None:
        self._samples: dict[int, tuple[Array, Array]] = {}
        self._latest: dict[object, tuple[Array, Array, Any]] = {}

    def of_spline(self, carrier: Sphere | Cylinder, spline: BSpline, placement: Array) -> Any:
        if id(spline) not in self._samples:
            knots = np.unique(spline.t)
            along = np.interp(np.linspace(0, len(knots) - 1, 4 * len(knots) + 29), np.arange(len(knots)), knots)
            self._samples[id(spline)] = along, spline(along)
        along, points = self._samples[id(spline)]
        return self._trace((carrier.radius, id(spline)), along, _coordinates(carrier, moved(placement, points)))

    def of_edge(self, carrier: Sphere | Cylinder, edge: Any) -> Any:
        """For a line or an arc. A few points show whether it is straight in the chart, as most are."""
        curve = BRepAdaptor_Curve(edge)
        for count in (6, 65):
            along = np.linspace(0, curve.LastParameter(), count)
            coordinates = _coordinates(carrier, np.array([curve.Value(t).Coord() for t in along.tolist()]))
            if _is_straight(along, coordinates):
                break
        return self._trace((carrier.radius, count, round(along[-1], 6)), along, coordinates)

    def _trace(self, kind: object, along: Array, coordinates: Array) -> Any:
        if kind in self._latest:
            earlier_along, earlier, curve = self._latest[kind]
            shift = coordinates[0] - earlier[0]
            if max(np.abs(earlier + shift - coordinates).max(), abs(along[-1] - earlier_along[-1])) < _SAME:
                return curve.Translated(gp_Vec2d(*shift))
        self._latest[kind] = along, coordinates, (curve := through(along, coordinates))
        return curve
