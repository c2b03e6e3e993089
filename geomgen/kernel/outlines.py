"""The plain closed outlines, anticlockwise."""

from math import pi

from geomgen.kernel.curves import Curve, Point, arc, polygon


def rectangle(left: float, bottom: float, right: float, top: float) -> list[Curve]:
    return polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def circle(radius: float, center: Point = (0.0, 0.0)) -> list[Curve]:
    return [arc(radius, 0, 2 * pi, center)]
