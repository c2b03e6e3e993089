"""A laid-out sheet as a DXF document.

The main views are at full size in model space, so they measure true in any program; frame and lettering are
scaled around them. Dimensions in a detail have a style whose length factor undoes the detail's enlargement.
"""

import re
from cmath import phase
from math import degrees
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf import const

from geomgen._arrays import Array
from geomgen._numbers import TAG_OWNER, number
from geomgen.drafting.layout import Layout
from geomgen.drafting.lettering import CAD_FONT, NORMAL
from geomgen.drafting.marks import ARROW, STACKED, Arrow, Dimension, Hatching, Label, Mark, Stroke

TEXT_STYLE = "GEOMGEN"

LINE_TYPES: dict[str, list[float]] = {
    "CENTER": [10, -1.5, 1, -1.5],
    "HIDDEN": [3, -1],
    "PHANTOM": [8, -1, 0.8, -1, 0.8, -1],
}
LAYERS = {  # colour number, line weight in 0.01 mm
    "OUTLINE": (7, 50),
    "FRAME": (7, 50),
    "THIN": (7, 18),
    "CENTER": (1, 18),
    "HIDDEN": (8, 25),
    "PHANTOM": (6, 18),
    "HATCH": (8, 18),
    "DIMENSIONS": (3, 18),
    "TEXT": (7, 18),
    "TABLE": (7, 18),
    "TITLE": (7, 25),
}
_ALIGNMENTS = {
    "left": TextEntityAlignment.LEFT,
    "center": TextEntityAlignment.CENTER,
    "right": TextEntityAlignment.RIGHT,
}
_KINDS = {
    "linear": const.DIM_LINEAR,
    "radius": const.DIM_RADIUS,
    "diameter": const.DIM_DIAMETER,
    "angle": const.DIM_ANGULAR_3P,
}


def new_document(version: str = "R2010") -> Drawing:
    """An empty document in millimetres; ezdxf's own default is metres."""
    if version == "R12":  # which has no way to state a unit
        return Drawing.new(version)
    document = ezdxf.new(version, units=ezdxf.units.MM)
    document.header["$MEASUREMENT"] = 1
    return document


def sheet_document(layout: Layout) -> Drawing:
    document = new_document()
    document.appids.add(TAG_OWNER)
    document.styles.add(TEXT_STYLE, font=CAD_FONT)
    for name, pattern in LINE_TYPES.items():
        document.linetypes.add(name, pattern=[sum(map(abs, pattern)), *pattern])
    for name, (color, weight) in LAYERS.items():
        document.layers.add(name, color=color, lineweight=weight, linetype=name if name in LINE_TYPES else "Continuous")
    width, height = (side / layout.scale for side in layout.size)
    document.header["$LTSCALE"], document.header["$LWDISPLAY"] = 1 / layout.scale, 1
    model = document.modelspace()
    model.dxf.limmin, model.dxf.limmax = (0, 0), (width, height)
    model.dxf.extmin, model.dxf.extmax = (0, 0, 0), (width, height, 0)
    document.set_modelspace_vport(1.05 * height, (width / 2, height / 2))
    main_style = _Pen(document, layout, 0).dimension_style(layout.scale)
    document.dimstyles.get(main_style).copy_to_header(document)
    for block in layout.blocks:
        pen = _Pen(document, layout, block.origin)
        for mark in block.marks:
            pen.draw(model, mark)
    return document


class _Pen:
    """Draws the marks of one block."""

    def __init__(self, document: Drawing, layout: Layout, origin: complex) -> None:
        self.document, self.scale, self.decimals, self.origin = document, layout.scale, layout.decimals, origin

    def point(self, point: complex) -> tuple[float, float]:
        point = (point + self.origin) / self.scale
        return round(point.real, 9), round(point.imag, 9)

    def polyline(self, polyline: Array) -> list[tuple[float, float, float]]:
        return [(*self.point(complex(x, y)), round(bulge, 12)) for x, y, bulge in polyline.tolist()]

    def draw(self, space: Any, mark: Mark) -> None:
        match mark:
            case Stroke():
                self._stroke(space, mark)
            case Arrow():
                space.add_solid([self.point(corner) for corner in mark.corners], dxfattribs={"layer": mark.layer})
            case Hatching():
                hatch = space.add_hatch(color=const.BYLAYER, dxfattribs={"layer": "HATCH"})
                hatch.set_pattern_fill("ANSI31", color=const.BYLAYER, angle=90 * mark.other_way, scale=0.7 / self.scale)
                for count, polyline in enumerate(mark.polylines):
                    hatch.paths.add_polyline_path(self.polyline(polyline), flags=int(count == 0))
            case Label():
                attributes = {"layer": mark.layer, "style": TEXT_STYLE}
                text = space.add_text(_literal(mark.text), height=mark.height / self.scale, dxfattribs=attributes)
                text.dxf.rotation = degrees(phase(mark.direction))
                baseline = mark.at - 0.5j * mark.height * mark.direction
                text.set_placement(self.point(baseline), align=_ALIGNMENTS[mark.align])
                _tag(text, mark.tag)
            case Dimension():
                self._dimension(space, mark)

    def _stroke(self, space: Any, stroke: Stroke) -> None:
        rows, attributes = self.polyline(stroke.polyline), {"layer": stroke.layer}
        if len(rows) == 2 and stroke.closed and all(abs(abs(row[2]) - 1) < 1e-9 for row in rows):
            a, b = (complex(x, y) for x, y, _ in rows)
            space.add_circle(((a + b).real / 2, (a + b).imag / 2), abs(a - b) / 2, dxfattribs=attributes)
        elif len(rows) == 2 and not stroke.closed and not rows[0][2]:
            space.add_line(rows[0][:2], rows[1][:2], dxfattribs=attributes)
        else:
            space.add_lwpolyline(rows, format="xyb", close=stroke.closed, dxfattribs=attributes)

    def _dimension(self, space: Any, dimension: Dimension) -> None:
        """The entity, and the block that shows it as placed."""
        picture = self.document.blocks.new_anonymous_block("D")
        label = next(part for part in dimension.parts if isinstance(part, Label))
        for part in [*label.pieces(), *(part for part in dimension.parts if part is not label)]:
            self.draw(picture, part)
        # A CAD program puts R or Ø before a radial dimension by itself.
        text = (
            dimension.text.replace("Ø", "%%c") if dimension.kind == "linear" else re.sub("[RØ]<>", "<>", dimension.text)
        )
        entity = space.new_entity(
            "DIMENSION",
            {
                "layer": "DIMENSIONS",
                "dimstyle": self.dimension_style(dimension.scale),
                "dimtype": _KINDS[dimension.kind] | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
                "geometry": picture.name,
                "text": text,
                "text_midpoint": self.point(label.at),
                **({"angle": 90 * dimension.vertical} if dimension.kind == "linear" else {}),
                **{name: self.point(point) for name, point in dimension.points.items()},
            },
        )
        if dimension.deviations:
            upper, lower = dimension.deviations
            override = entity.override()
            override.update({"dimtol": 1, "dimtp": upper, "dimtm": 0.0 - lower})
            override.commit()
        _tag(entity, dimension.tag)

    def dimension_style(self, view_scale: float) -> str:
        """The name of the style for a view. ezdxf's stock styles multiply lengths by 100, so these are our own."""
        factor = self.scale / view_scale
        name = "GEOMGEN" if factor == 1 else f"GEOMGEN_X{number(1 / factor).replace('.', '_')}"
        if name not in self.document.dimstyles:
            self.document.dimstyles.add(name, dxfattribs={
                "dimscale": 1 / self.scale, "dimlfac": factor, "dimtxsty": TEXT_STYLE, "dimtxt": NORMAL,
                "dimasz": ARROW, "dimexo": 0, "dimexe": 1.5, "dimgap": 0.8, "dimtad": 1, "dimtih": 0, "dimtoh": 0,
                "dimdec": self.decimals, "dimtdec": 4, "dimadec": 2, "dimzin": 8, "dimtzin": 8, "dimazin": 2,
                "dimdsep": ord("."), "dimtfac": STACKED, "dimtolj": 1, "dimcen": 0,
            })  # fmt: skip
        return name


def _tag(entity: Any, name: str) -> None:
    if name:
        entity.set_xdata(TAG_OWNER, [(1000, name)])  # the group code of a string


def _literal(text: str) -> str:
    """Text that a CAD program will not take for control codes."""
    return text.replace("^", "^ ").replace("%%", "%\N{ZERO WIDTH SPACE}%").replace("\\U+", "\\\N{ZERO WIDTH SPACE}U+")
