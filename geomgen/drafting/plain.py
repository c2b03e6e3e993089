"""Dimensioned views of plain turned parts, with the axis level and z = 0 at the left."""

from geomgen.drafting.content import Length, View
from geomgen.kernel.arcs import Contour
from geomgen.kernel.outlines import rectangle
from geomgen.standards.iso286 import Limits


def bar_view(diameter: float, length: float, diameter_limits: Limits, length_limits: Limits) -> View:
    """A cylinder from the side."""
    view, radius = View(), diameter / 2
    view.draw(Contour(rectangle(0, -radius, length, radius)))
    view.center_line((0, 0), (length, 0))
    view.annotate(
        Length((0, -radius), (length, -radius), "below", length_limits),
        Length((0, -radius), (0, radius), "left", diameter_limits, diameter=True),
    )
    return view


def ring_section(
    bore: float, diameter: float, length: float, bore_limits: Limits, diameter_limits: Limits, length_limits: Limits
) -> View:
    """The section A–A of a cylinder with a bore."""
    view = bar_view(diameter, length, diameter_limits, length_limits)
    view.title = "A–A"
    view.cut(rectangle(0, bore / 2, length, diameter / 2))
    view.cut(rectangle(0, -diameter / 2, length, -bore / 2))
    view.annotate(Length((0, -bore / 2), (0, bore / 2), "left", bore_limits, diameter=True))
    return view
