"""numpy geometry as Open CASCADE geometry."""

from collections import Counter
from typing import Any

from OCP.Geom import (
    Geom_BSplineCurve,
    Geom_BSplineSurface,
    Geom_Circle,
    Geom_ConicalSurface,
    Geom_CylindricalSurface,
    Geom_Line,
    Geom_Plane,
    Geom_SphericalSurface,
    Geom_SurfaceOfRevolution,
    Geom_ToroidalSurface,
)
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Ax1, gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt, gp_Pnt2d, gp_Trsf
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from scipy.interpolate import BSpline, NdBSpline

from geomgen._arrays import Array
from geomgen.kernel.boundary import Turned
from geomgen.kernel.carriers import Carrier, Cone, Cylinder, Plane, Sphere, Torus
from geomgen.kernel.curves import Circular, Straight


def motion(matrix: Array) -> Any:
    """A rigid (4, 4) matrix as a gp_Trsf with a scale of exactly 1."""
    result = gp_Trsf()
    result.SetDisplacement(gp_Ax3(), gp_Ax3(_axes(matrix)))
    return result


def curve(shape: Straight | Circular | BSpline) -> Any:
    if isinstance(shape, Straight):
        return Geom_Line(gp_Pnt(*shape.start), gp_Dir(*shape.direction))
    if isinstance(shape, Circular):
        return Geom_Circle(_axes(shape.frame), shape.radius)
    return Geom_BSplineCurve(
        _array(TColgp_Array1OfPnt, [gp_Pnt(*p) for p in shape.c.tolist()]), *_knots(shape.t), shape.k
    )


def plane_curve(spline: BSpline) -> Any:
    poles = _array(TColgp_Array1OfPnt2d, [gp_Pnt2d(*p) for p in spline.c.tolist()])
    return Geom2d_BSplineCurve(poles, *_knots(spline.t), spline.k)


def surface(shape: Carrier | NdBSpline | Turned) -> Any:
    match shape:
        case Plane():
            return Geom_Plane(gp_Ax3(_axes(shape.frame)))
        case Cylinder():
            return Geom_CylindricalSurface(gp_Ax3(_axes(shape.frame)), shape.radius)
        case Cone():
            return Geom_ConicalSurface(gp_Ax3(_axes(shape.frame)), shape.half_angle, shape.radius)
        case Sphere():
            return Geom_SphericalSurface(gp_Ax3(_axes(shape.frame)), shape.radius)
        case Torus():
            return Geom_ToroidalSurface(gp_Ax3(_axes(shape.frame)), shape.major_radius, shape.minor_radius)
        case Turned():
            return Geom_SurfaceOfRevolution(curve(shape.meridian), gp_Ax1(gp_Pnt(*shape.origin), gp_Dir(*shape.axis)))
        case Carrier():
            raise TypeError(f"{type(shape).__name__} has no Open CASCADE counterpart")
    poles = TColgp_Array2OfPnt(1, shape.c.shape[0], 1, shape.c.shape[1])
    for i, row in enumerate(shape.c.tolist(), 1):
        for j, pole in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    (u_knots, u_counts), (v_knots, v_counts) = map(_knots, shape.t)
    return Geom_BSplineSurface(poles, u_knots, v_knots, u_counts, v_counts, *map(int, shape.k))


def _axes(frame: Array) -> Any:
    x, _, z, origin = frame[:3].T.tolist()
    return gp_Ax2(gp_Pnt(*origin), gp_Dir(*z), gp_Dir(*x))


def _knots(knots: Array) -> tuple[Any, Any]:
    counts = Counter(knots.tolist())
    return _array(TColStd_Array1OfReal, [*counts]), _array(TColStd_Array1OfInteger, [*counts.values()])


def _array(kind: Any, items: list[Any]) -> Any:
    array = kind(1, len(items))
    for i, item in enumerate(items, 1):
        array.SetValue(i, item)
    return array
