"""Cut files read back and measured against the exact contours."""

from collections.abc import Sequence
from io import StringIO

import ezdxf
import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.kernel.arcs import Contour, polyline_points
from geomgen.verify.checks import Check, compare, holds

_FLATTENING = 0.02  # of the tolerance, for each of the two outlines that are compared


def check_cut_file(name: str, data: bytes, layer: str, contours: Sequence[Contour], tolerance: float) -> Check:
    """A check that a layer holds just these contours, as closed polylines within `tolerance` both ways."""
    name, step = f"{name}_cut_deviation", _FLATTENING * tolerance
    entities = list(ezdxf.read(StringIO(data.decode("utf-8"))).modelspace().query(f'*[layer=="{layer}"]'))
    polylines = [polyline for entity in entities if (polyline := closed_polyline(entity)) is not None]
    if not len(entities) == len(polylines) == len(contours):
        return holds(name, f"Read back, the cut layer does not hold just {len(contours)} closed polylines.", "")
    deviation = max(
        _hausdorff(polyline_points(polyline, step, closed=True), contour.points(step))
        for polyline, contour in zip(polylines, contours, strict=True)
    )
    message = "Greatest distance, either way, between the exact contours and the polylines read back."
    return compare(name, deviation, "<=", tolerance, "mm", message, error_bound=2 * step)


def closed_polyline(entity: object) -> Array | None:
    if isinstance(entity, ezdxf.entities.LWPolyline) and entity.closed:
        return np.array(entity.get_points("xyb"))
    if isinstance(entity, ezdxf.entities.Polyline) and entity.is_closed:
        return np.array([vertex.format("xyb") for vertex in entity.vertices])
    return None


def _hausdorff(first: Array, second: Array) -> float:
    """Between two closed polygons, by the corners of each against the sides of the other."""

    def farthest(points: Array, ring: Array) -> float:
        sides = shapely.STRtree(shapely.linestrings(np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)))
        return float(sides.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1].max())

    return max(farthest(first, second), farthest(second, first))
