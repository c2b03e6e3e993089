"""A sheet's DXF document on a matplotlib figure, by way of ezdxf's renderer. Text stays text."""

import random
from collections import defaultdict
from collections.abc import Iterable
from math import degrees
from typing import Any

from ezdxf.addons.drawing.backend import Backend
from ezdxf.addons.drawing.config import Configuration
from ezdxf.addons.drawing.frontend import UniversalFrontend
from ezdxf.addons.drawing.pipeline import RenderPipeline2d, prepare_string_for_rendering
from ezdxf.addons.drawing.properties import RenderContext
from ezdxf.document import Drawing
from ezdxf.fonts import fonts
from ezdxf.npshapes import to_matplotlib_path
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from geomgen.drafting.document import TEXT_STYLE
from geomgen.drafting.layout import Layout
from geomgen.drafting.lettering import CAD_FONT, CAPITAL_HEIGHT, FONT_FILE, fallback_font, has_glyph

_POINTS = 72 / 25.4  # in a mm


def sheet_figure(document: Drawing, layout: Layout) -> Figure:
    """A figure the size of the paper."""
    if not fonts.font_manager.has_font(FONT_FILE.name):
        fonts.font_manager.scan_folder(FONT_FILE.parent)
    style, recorder = document.styles.get(TEXT_STYLE), _Recorder()
    style.dxf.font = FONT_FILE.name  # ezdxf aligns text by the font's measurements
    chance = random.getstate()
    random.seed(0)  # and shifts hatching by a small random amount
    try:
        settings = Configuration(min_dash_length=0.1 / layout.scale, max_flattening_distance=0.01 / layout.scale)
        frontend = UniversalFrontend(RenderContext(document), _Pipeline(recorder, layout.scale), settings)
        frontend.draw_layout(document.modelspace())
    finally:
        style.dxf.font = CAD_FONT
        random.setstate(chance)
    figure = Figure(figsize=(layout.size[0] / 25.4, layout.size[1] / 25.4), facecolor="white")
    figure.add_artist(_Sheet(recorder, Affine2D().scale(layout.scale / 25.4) + figure.dpi_scale_trans))
    return figure


class _Sheet(Artist):
    """Hands a whole sheet straight to the renderer. An artist for each text would take several times as long."""

    def __init__(self, recorded: "_Recorder", to_dots: Transform) -> None:
        super().__init__()
        self.recorded, self.to_dots = recorded, to_dots

    def draw(self, renderer: Any) -> None:
        pen, to_dots = renderer.new_gc(), self.to_dots.frozen()
        pen.set_capstyle("round")
        pen.set_joinstyle("round")
        for weight, ends in self.recorded.lines.items():
            pen.set_linewidth(weight * _POINTS)
            renderer.draw_path(pen, Path(ends, [Path.MOVETO, Path.LINETO] * (len(ends) // 2)), to_dots)
        for weight, paths in self.recorded.paths.items():
            pen.set_linewidth(weight * _POINTS)
            renderer.draw_path(pen, to_matplotlib_path(paths), to_dots)
        pen.set_linewidth(0)
        for corners in self.recorded.polygons:
            renderer.draw_path(pen, Path([*corners, corners[0]], closed=True), to_dots, (0, 0, 0))
        height = renderer.get_canvas_width_height()[1]
        for text, font, origin, rotation in self.recorded.texts:
            x, y = self.to_dots.transform_point(origin)
            renderer.draw_text(pen, x, height - y if renderer.flipy() else y, text, font, rotation)
        pen.restore()


class _Pipeline(RenderPipeline2d):
    """Hands text to matplotlib as text, where ezdxf would draw its outlines."""

    def __init__(self, recorder: "_Recorder", scale: float) -> None:
        super().__init__(recorder)
        self.texts, self.scale = recorder.texts, scale

    def draw_text(self, text: str, transform: Any, properties: Any, cap_height: float, dxftype: str = "TEXT") -> None:
        text = prepare_string_for_rendering(text, dxftype).replace("\N{ZERO WIDTH SPACE}", "")
        fallbacks = {character: fallback_font(character) for character in text if not has_glyph(character)}
        text = "".join("\N{REPLACEMENT CHARACTER}" if fallbacks.get(c, True) is None else c for c in text)
        size = cap_height * transform.uy.magnitude * self.scale * _POINTS / CAPITAL_HEIGHT
        font = FontProperties(family=["DejaVu Sans", *sorted(set(filter(None, fallbacks.values())))], size=size)
        self.texts.append((text, font, (transform.origin.x, transform.origin.y), degrees(transform.ux.angle)))


class _Recorder(Backend):
    """Gathers lines by weight, so that matplotlib gets a few large paths and not thousands of small ones."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[float, list[Any]] = defaultdict(list)
        self.paths: dict[float, list[Any]] = defaultdict(list)
        self.polygons: list[Any] = []
        self.texts: list[tuple[str, FontProperties, tuple[float, float], float]] = []

    def draw_line(self, start: Any, end: Any, properties: Any) -> None:
        self.lines[properties.lineweight] += [(start.x, start.y), (end.x, end.y)]

    def draw_solid_lines(self, lines: Iterable[tuple[Any, Any]], properties: Any) -> None:
        for start, end in lines:
            self.draw_line(start, end, properties)

    def draw_point(self, pos: Any, properties: Any) -> None:
        self.draw_line(pos, pos, properties)

    def draw_path(self, path: Any, properties: Any) -> None:
        if len(path):
            self.paths[properties.lineweight].append(path)

    def draw_filled_polygon(self, points: Any, properties: Any) -> None:
        self.polygons.append(points.np_vertices())

    def draw_image(self, image_data: Any, properties: Any) -> None:
        raise NotImplementedError("sheets hold no images")

    def set_background(self, color: str) -> None:
        """The paper is white."""

    def clear(self) -> None:
        """A recorder serves one sheet."""
