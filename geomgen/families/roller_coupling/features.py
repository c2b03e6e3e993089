"""The wheels and the roller as features."""

from collections.abc import Iterator
from math import cos, pi, sin, sqrt

import numpy as np

from geomgen._arrays import Array
from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.families.roller_coupling.wheel import Wheel
from geomgen.features.angles import Spacing
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Quantity, Tolerance
from geomgen.features.diameters import Diameter
from geomgen.features.feature import Feature
from geomgen.features.holes import tiled
from geomgen.features.sites import At, Center, Level, Y, Z
from geomgen.features.walls import Bore, Chamfer, Step, Working, hole_circle
from geomgen.kernel.body import Patch, Sector
from geomgen.kernel.carriers import Cylinder
from geomgen.kernel.curves import Curve, line
from geomgen.kernel.tiles import tile
from geomgen.kernel.transforms import around_z, frame, moved, rotation_z
from geomgen.standards.iso286 import fit_limits, plus_minus


def roller_features(coupling: Coupling) -> list[Feature]:
    diameter = 2 * coupling.radius
    length = coupling.roller_length
    edge = Chamfer(coupling.chamfer)
    roller = Step("roller", diameter, (0, length), fit_limits(diameter, "h", 5), back=edge, front=edge)
    return axial(roller, overall=fit_limits(length, "h", 12))


def wheel_features(keys: CouplingKeys, wheel: Wheel) -> list[Feature]:
    """The slots run out through the rim and the bore, so those two are laid in tiles, which the kernel merges."""
    lip = wheel.half_wrap
    knee = min(lip / 2, pi / 4)  # the angle from a slot's bottom at which the tiles under it meet those beside it
    places = around_z(wheel.slots)
    span = (0, wheel.thickness)

    def laid(wall: Step) -> Working:
        radius = wall.diameter / 2
        cylinder = Cylinder(np.eye(4), radius)
        sides = [pair[::-1] if wall.inside else pair for pair in _tiles(wheel, radius, knee)]
        return tiled(wall, [Sector([tile(cylinder, *pair) for pair in sides], places)])

    slot = [_slot(wheel, start, end) for start, end in ((-lip, -knee), (-knee, knee), (knee, lip))]
    pieces: list[Working | Feature] = [
        Feature("slots", {"wall": Sector(slot, places)}, list(_slot_sizes(keys, wheel)), merged=True),
        laid(Step("rim", 2 * wheel.outer, span, fit_limits(2 * wheel.outer, "h", 9))),
        laid(Bore("bore", 2 * wheel.inner, span, fit_limits(2 * wheel.inner, "H", 6))),
    ]
    if holes := wheel.holes:
        first = 180 / wheel.slots
        pieces.append(hole_circle("holes", holes.count, holes.diameter, 2 * wheel.hole_circle, span, first=first))
    return axial(*pieces, overall=fit_limits(wheel.thickness, "js", 9))


def _slot_sizes(keys: CouplingKeys, wheel: Wheel) -> Iterator[Characteristic]:
    def on_slot(angle: float, radius: float) -> Array:
        y, z = _section(wheel, np.array(angle))
        return np.array([sqrt(radius**2 - y**2), y, z])

    middle = (wheel.inner + wheel.outer) / 2
    bottom = on_slot(0, middle)
    axis = Center("wall", bottom)
    position = keys.drawing.position_tolerance
    lips = [At("wall", on_slot(way * wheel.half_wrap, middle)) for way in (-1, 1)]
    widest = on_slot(min(wheel.half_wrap, pi / 2), wheel.inner)
    facing = moved(rotation_z(wheel.pitch_angle), widest * (1, -1, 1))

    yield Quantity("count", "wall")
    yield Diameter("diameter", "wall", limits=fit_limits(keys.roller_diameter, "H", 6, keys.drawing.seat_tolerance))
    yield Distance("height", Level(0), axis, limits=plus_minus(position), title="Slots' axes, from the back")
    yield Tolerance("position", "wall", position, either_way=True, datum="bore.wall", method="Measuring machine")
    yield Distance("depth", At("wall", bottom), lips[1], Z, reference=True)
    yield Distance("mouth", lips[0], lips[1], Y, reference=True)
    yield Distance("web", At("wall", widest), At("wall", facing), reference=True)
    if wheel.holes:
        turn = wheel.pitch_angle / 2
        reach = wheel.hole_circle + wheel.holes.diameter / 2
        hole = Center("holes.wall", (reach * cos(turn), reach * sin(turn), 0))
        yield Spacing("to_holes", axis, hole, title="From a slot to the first hole")


def _section(wheel: Wheel, angle: Array) -> tuple[Array, Array]:
    """The y and z of the slot on +X at an angle from its bottom."""
    return wheel.radius * np.sin(angle), wheel.axis_height - wheel.radius * np.cos(angle)


def _slot(wheel: Wheel, start: float, end: float) -> Patch:
    """Between two such angles, from the bore to the rim."""

    def surface(u: Array, v: Array) -> Array:
        y, z = _section(wheel, start + (end - start) * v)
        x = (1 - u) * np.sqrt(wheel.inner**2 - y**2) + u * np.sqrt(wheel.outer**2 - y**2)
        return np.stack([x, y, z], axis=-1)

    return Patch(surface, Cylinder(frame((0, 0, wheel.axis_height), (1, 0, 0), (0, 0, 1)), wheel.radius))


def _tiles(wheel: Wheel, radius: float, knee: float) -> list[tuple[Curve, Curve]]:
    """Opposite sides, in polar angle and z, of the tiles under the slot, between two slots, and under that.

    │ slot  │ between │ slot
    │       │         │          ↑ z
     ╲_____╱ ───────── ╲____     │      The line across is at the knee.
     │under│           │         └─→ polar angle
    """

    def mouth(angle: Array) -> Array:
        y, z = _section(wheel, angle)
        return np.stack([np.arcsin(y / radius), z], axis=-1)

    def under(t: Array) -> Array:
        return mouth(knee * (2 * t - 1))

    def beside(t: Array) -> Array:
        return mouth(wheel.half_wrap + t * (knee - wheel.half_wrap))

    start, z = mouth(np.array(knee))
    end = wheel.pitch_angle - start
    return [
        (lambda t: under(t) * (1, 0), under),
        (beside, lambda t: beside(t) * (-1, 1) + (wheel.pitch_angle, 0)),
        (line((start, 0), (end, 0)), line((start, z), (end, z))),
    ]
