"""Bare DXF files: their curves in mm, and whether those can be cut."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from io import BytesIO
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.enums import InsertUnits
from ezdxf.lldxf.tagger import binary_tags_loader

from geomgen._arrays import Array
from geomgen.drafting.document import TEXT_STYLE
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.errors import SpecError, naming
from geomgen.export.dxf import CUT_LAYER
from geomgen.validation.files import geometry_bytes
from geomgen.validation.findings import Findings
from geomgen.validation.kinds import Reading
from geomgen.verify.checks import Check, Checks, compare, holds, skipped
from geomgen.verify.contours import contour_faults

JOIN = 0.001  # mm; ends that are nearer are joined
SAGITTA = JOIN / 8

_MOST_CURVES = 500_000


@dataclass(frozen=True)
class Outline:
    """(n, 2) points along each curve, and along those of other layers. `unit` is what the file states, if any."""

    curves: list[Array]
    others: list[Array]
    layers: list[str]
    unit: str | None
    version: str
    is_drawing: bool


def read_outline(path: Path, reading: Reading) -> Outline:
    """The curves on the named layers; by default on the layer CUT if it is used, and otherwise on all that show."""
    with naming(path):
        document = _document(geometry_bytes(path))
        try:
            code = InsertUnits(document.units if document.dxfversion > "AC1009" else 0)
            scale = ezdxf.units.conversion_factor(code, InsertUnits.Millimeters) if code else reading.scale
        except (TypeError, ValueError, IndexError):
            raise SpecError(f"the file states the unit number {document.units}, which is not known.") from None
        hidden = {layer.dxf.name.upper() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        found = list(islice(_entities(document.modelspace(), "0", 0, hidden), _MOST_CURVES + 1))
        if len(found) > _MOST_CURVES:
            raise SpecError(f"the file holds more than the limit of {_MOST_CURVES:,} curves.")
        used = {layer for layer, _ in found}
        layers = {name.upper() for name in reading.layers} or (used & {CUT_LAYER}) or used - hidden - {"DEFPOINTS"}
        if unknown := layers - used:
            raise SpecError(f"nothing is on the layer {min(unknown)}. Curves are on {', '.join(sorted(used))}.")
        curves = [scale * c for layer, entity in found if layer in layers for c in _curves(entity, SAGITTA / scale)]
        rest = used - layers - hidden - {"DEFPOINTS"}
        others = [scale * c for layer, entity in found if layer in rest for c in _curves(entity, SAGITTA / scale)]
        if not all((np.abs(curve) < 1e9).all() for curve in [*curves, *others]):
            raise SpecError("the file is damaged: some coordinates are not numbers, or are absurdly large.")
        if not any(np.ptp(curve, axis=0).any() for curve in curves):
            raise SpecError("the file holds no lines, arcs or splines.")
        is_drawing = not reading.layers and TEXT_STYLE in document.styles and {"FRAME", "TITLE"} <= used  # one of ours
        unit = ezdxf.units.unit_name(code).lower() if code else None
        return Outline(
            curves, others, sorted(layers), unit, document.acad_release, is_drawing and CUT_LAYER not in used
        )


def _document(data: bytes) -> Any:
    if b"SECTION" not in data[:100_000]:
        raise SpecError("this is not a DXF file.")
    if b"EOF" not in data[-200:]:
        raise SpecError("the DXF file is cut short: it does not end with EOF.")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.document.Drawing.load(binary_tags_loader(data))
        else:
            document, auditor = recover.read(BytesIO(data))
            if lost := [fix.message for fix in auditor.fixes if fix.code == AuditError.UNDEFINED_BLOCK]:
                raise ValueError(f"it places a block that it does not hold. {lost[0]}")
    except Exception as error:  # ezdxf raises several kinds
        raise SpecError(f"the DXF file is damaged: {error}") from None
    if b"$INSUNITS" not in data:  # ezdxf would fill in its own default, metres
        document.units = 0
    return document


def _entities(entities: Iterable[Any], parent_layer: str, depth: int, hidden: set[str]) -> Iterator[tuple[str, Any]]:
    """Lines, arcs and splines with their layers; blocks and polylines are taken apart."""
    if depth > 20:
        raise SpecError("the DXF file is damaged: a block holds itself.")
    for entity in entities:
        kind, layer = entity.dxftype(), entity.dxf.get("layer", "0").upper()
        layer = parent_layer if layer == "0" else layer
        if kind == "INSERT" and layer not in hidden:
            if entity.block() is None or entity.block().block.is_xref:
                raise SpecError(f"the block {entity.dxf.name} is not in the file. Bind its external references.")
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _entities(insert.virtual_entities(), layer, depth + 1, hidden)
        elif kind in ("LWPOLYLINE", "POLYLINE"):
            yield from _entities(entity.virtual_entities(), layer, depth + 1, hidden)
        elif kind in ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"):
            yield layer, entity


def _curves(entity: Any, sagitta: float) -> list[Array]:
    points = [entity.dxf.start, entity.dxf.end] if entity.dxftype() == "LINE" else list(entity.flattening(sagitta))
    curve = np.array([(point.x, point.y) for point in points]).reshape(-1, 2)
    if entity.dxftype() == "SPLINE" and entity.dxf.degree == 1:
        return [np.array(pair) for pair in pairwise(curve)]
    return [curve] if len(curve) > 1 else []


def outline_findings(path: Path, reading: Reading) -> Findings:
    outline = read_outline(path, reading)
    checks = [_units(outline, reading)]
    if outline.is_drawing:
        why = "This is a drawing, not a cut file. Name a layer with --layer to check its contours."
        return Findings(path.name, Checks([*checks, skipped("contours", why)]), "dxf")
    faults = contour_faults(outline.curves, JOIN)
    among = f"among {len(outline.curves):,} curves on {', '.join(f'layer {name}' for name in outline.layers)}"
    kinds = {
        "contours_closed": ("Loose ends", faults.loose),
        "contours_not_doubled": ("Stretches drawn twice", faults.doubled),
        "contours_not_crossing": ("Crossings", faults.crossing),
    }
    for name, (what, places) in kinds.items():
        place = (*places[0], 0) if len(places) else None
        checks.append(compare(name, len(places), "<=", 0, "", f"{what} {among}.", location=place))

    def picture() -> bytes:
        from geomgen.export.plots import plot_png

        marks = [Series(what, at[:, 0], at[:, 1], "points") for what, at in kinds.values() if len(at)]
        return plot_png(Plot(path.name, [Graph("x, mm", "y, mm", [drawn(outline, ""), *marks], to_scale=True)]))

    pictures = {"contours": picture} if any(len(places) for _, places in kinds.values()) else {}
    return Findings(path.name, Checks(checks), "dxf", _pictures=pictures)


def drawn(outline: Outline, label: str, style: Any = "outline") -> Series:
    points = np.concatenate([np.vstack([curve, (np.nan, np.nan)]) for curve in outline.curves + outline.others])
    return Series(label, points[:, 0], points[:, 1], style)


def _units(outline: Outline, reading: Reading) -> Check:
    if outline.unit or reading.unit:
        stated = (
            f"The file states {outline.unit}." if outline.unit else f"The file states none; {reading.unit} is given."
        )
        return holds("units_stated", None, stated)
    if outline.version == "R12":
        return holds("units_stated", "R12 cannot state a unit; mm is assumed. --unit says otherwise.", "", "warn")
    return holds("units_stated", "The file states no unit ($INSUNITS), so each reader will guess one.", "")
