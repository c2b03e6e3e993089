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
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch

from geomgen.drafting.document import TEXT_STYLE
from geomgen.drafting.layout import Layout
from geomgen.drafting.lettering import CAD_FONT, CAPITAL_HEIGHT, FONT_FILE, fallback_font, has_glyph

_POINTS = 72 / 25.4  # in a mm


def sheet_figure(document: Drawing, layout: Layout) -> Figure:
    """A figure the size of the paper."""
    figure = Figure(figsize=(layout.size[0] / 25.4, layout.size[1] / 25.4), facecolor="white")
    axes = figure.add_axes(
        (0, 0, 1, 1), xlim=(0, layout.size[0] / layout.scale), ylim=(0, layout.size[1] / layout.scale)
    )
    axes.set_axis_off()
    if not fonts.font_manager.has_font(FONT_FILE.name):
        fonts.font_manager.scan_folder(FONT_FILE.parent)
    style, recorder = document.styles.get(TEXT_STYLE), _Recorder()
    style.dxf.font = FONT_FILE.name  # ezdxf aligns text by the font's measurements
    chance = random.getstate()
    random.seed(0)  # and shifts hatching by a small random amount
    try:
        settings = Configuration(min_dash_length=0.1 / layout.scale, max_flattening_distance=0.01 / layout.scale)
        frontend = UniversalFrontend(RenderContext(document), _Pipeline(recorder, axes, layout.scale), settings)
        frontend.draw_layout(document.modelspace())
    finally:
        style.dxf.font = CAD_FONT
        random.setstate(chance)
    for weight, lines in recorder.lines.items():
        axes.add_collection(LineCollection(lines, colors="black", linewidths=weight * _POINTS, capstyle="round"))
    for weight, paths in recorder.paths.items():
        look = {"fill": False, "linewidth": weight * _POINTS, "capstyle": "round", "joinstyle": "round"}
        axes.add_artist(PathPatch(to_matplotlib_path(paths), edgecolor="black", **look))
    axes.add_collection(PolyCollection(recorder.polygons, facecolors="black", linewidths=0))
    return figure


class _Pipeline(RenderPipeline2d):
    """Hands text to matplotlib as text, where ezdxf would draw its outlines."""

    def __init__(self, backend: Backend, axes: Any, scale: float) -> None:
        super().__init__(backend)
        self.axes, self.scale = axes, scale

    def draw_text(self, text: str, transform: Any, properties: Any, cap_height: float, dxftype: str = "TEXT") -> None:
        text = prepare_string_for_rendering(text, dxftype).replace("\N{ZERO WIDTH SPACE}", "")
        fallbacks = {character: fallback_font(character) for character in text if not has_glyph(character)}
        text = "".join("\N{REPLACEMENT CHARACTER}" if fallbacks.get(c, True) is None else c for c in text)
        size = cap_height * transform.uy.magnitude * self.scale * _POINTS / CAPITAL_HEIGHT
        font = FontProperties(family=["DejaVu Sans", *sorted(set(filter(None, fallbacks.values())))], size=size)
        origin, rotation = transform.origin, degrees(transform.ux.angle)
        self.axes.text(origin.x, origin.y, text, font=font, rotation=rotation, rotation_mode="anchor", parse_math=False)


class _Recorder(Backend):
    """Gathers lines by weight, so that matplotlib gets a few large artists and not thousands of small ones."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[float, list[Any]] = defaultdict(list)
        self.paths: dict[float, list[Any]] = defaultdict(list)
        self.polygons: list[Any] = []

    def draw_line(self, start: Any, end: Any, properties: Any) -> None:
        self.lines[properties.lineweight].append([(start.x, start.y), (end.x, end.y)])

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
