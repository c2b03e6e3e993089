"""DXF files: cut files, and any document as bytes that depend on nothing but its content."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import StringIO
from typing import Literal

import ezdxf
import numpy as np
from ezdxf.document import Drawing

from geomgen.drafting.document import new_document
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Point

CUT_LAYER = "CUT"

_MARKING_COLORS = {"BEND": 1, "ROLL": 5, "MARK": 3}


@dataclass(frozen=True)
class Marking:
    """A line on a flat pattern that is not cut, with a few words beside its middle."""

    layer: Literal["BEND", "ROLL", "MARK"]
    start: Point
    end: Point
    text: str = ""


def cut_file(contours: Sequence[Contour], tolerance: float, version: str, markings: Sequence[Marking] = ()) -> bytes:
    """Closed polylines of lines and arcs at full size, within `tolerance` of the contours."""
    document = new_document(version)
    document.layers.add(CUT_LAYER)
    model = document.modelspace()
    polylines = [contour.polyline(0.9 * tolerance).round(10) + 0.0 for contour in contours]
    for polyline in polylines:
        add = model.add_polyline2d if version == "R12" else model.add_lwpolyline
        add(polyline.tolist(), format="xyb", close=True, dxfattribs={"layer": CUT_LAYER})
    for layer in sorted({marking.layer for marking in markings}):
        document.layers.add(layer, color=_MARKING_COLORS[layer])
    for marking in markings:
        ends, attributes = np.round([marking.start, marking.end], 10), {"layer": marking.layer}
        model.add_line(tuple(ends[0]), tuple(ends[1]), dxfattribs=attributes)
        if marking.text:
            height = min(float(np.linalg.norm(ends[1] - ends[0])) / 30, 10)
            model.add_text(
                marking.text, height=height, dxfattribs={**attributes, "insert": ends.mean(axis=0) + height / 3}
            )
    points = np.concatenate([contour.points(tolerance) for contour in contours]).round(3)
    low, high = points.min(axis=0), points.max(axis=0)
    model.dxf.extmin, model.dxf.extmax = (*low, 0), (*high, 0)
    document.set_modelspace_vport(1.1 * float((high - low).max()), tuple((low + high) / 2))
    return dxf_bytes(document)


def dxf_bytes(document: Drawing) -> bytes:
    """The file, with fixed dates and identifiers where ezdxf would write the time and random ones."""
    if document.dxfversion > ezdxf.const.DXF12:
        document.classes.add_required_classes(document.dxfversion)
        document.classes.classes = dict(sorted(document.classes.classes.items()))  # they come from a set
    stream, before = StringIO(), ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        document.ezdxf_metadata()["CREATED_BY_EZDXF"] = ezdxf.__version__
        document.write(stream)
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before
    return document.encode(stream.getvalue())
