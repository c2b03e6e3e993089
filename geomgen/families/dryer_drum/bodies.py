"""The shell with its bolt holes, the lifter, and the members of the frame, as exact faces."""

from cmath import phase
from collections import defaultdict
from itertools import pairwise
from math import pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.frame import Bar, Turned
from geomgen.families.dryer_drum.geometry import HOLE_ROOM, Drum
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.kernel.body import Body, Face, Flat, Patch, Sector
from geomgen.kernel.carriers import Cylinder
from geomgen.kernel.curves import arc, lifted, mapped, polygon, reverse
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.shapes import end_caps, prism, screwed, turned
from geomgen.kernel.transforms import around_z, frame, rotation_z, translation

_CORNERS = np.array([1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])


def member(part: Turned | Bar) -> Body:
    if isinstance(part, Turned):
        return turned(polygon(part.corners))
    x, y, z = part.size
    return prism([rectangle(0, -y / 2, x, y / 2)], z)


def lifter(drum: Drum) -> Body:
    """Where it stands in the drum at the angle 0, from z = 0 to its length."""
    strip, length = drum.lifter, drum.rows.length
    walls = [screwed(curve, length) for curve in strip.outline]
    if strip.foot is None:
        return Body([Sector(walls)], end_caps(length))
    turn, inside = rotation_z(phase(strip.hole)), abs(strip.hole) - strip.thickness / 2
    places = np.array([turn @ frame((inside, 0, z), (1, 0, 0), (0, 1, 0)) for z in drum.rows.holes])
    circle = arc(strip.foot.hole_diameter / 2, 0, -2 * pi)
    faces: list[Face] = list(walls)
    # The foot's face on the shell comes first in the outline, and its inner face last but one.
    faces[0] = Flat([*walls[0].loops, *([mapped(lifted(circle, strip.thickness), place)] for place in places)])
    faces[-2] = Flat([*walls[-2].loops, *([mapped(lifted(reverse(circle)), place)] for place in places)])
    return Body([Sector(faces), Sector([screwed(circle, strip.thickness)], places)], end_caps(length))


def shell(keys: DrumKeys, drum: Drum) -> Body:
    """With holes, it is a grid of tiles that each hold one hole or none. The solid merges them again."""
    inner, outer = keys.diameter / 2, keys.diameter / 2 + keys.shell_thickness
    if keys.foot is None:
        return turned(rectangle(inner, 0, outer, keys.length))
    pitch, room = 2 * pi / keys.lifter_count, HOLE_ROOM * keys.foot.hole_diameter
    first_lifters = drum.holes.reshape(len(drum.rows.starts), keys.lifter_count, -1, 2)[:, 0].reshape(-1, 2)
    first_lifters = np.column_stack(
        [first_lifters[0, 0] + (first_lifters[:, 0] - first_lifters[0, 0]) % pitch, first_lifters[:, 1]]
    )
    columns = np.unique(first_lifters[:, 0])
    angles = [*np.add.outer(columns, [-room / inner, room / inner]).ravel(), columns[0] - room / inner + pitch]
    levels = [0, *np.add.outer(np.unique(first_lifters[:, 1]), [-room, room]).ravel(), keys.length]
    alike = defaultdict(list)
    for first, last in pairwise(angles):
        for bottom, top in pairwise(levels):
            middle = np.array([first + last, bottom + top]) / 2
            holed = bool(np.abs(first_lifters - middle).max(axis=1).min() < 1e-9)
            size = round((last - first) / 2, 12), round((top - bottom) / 2, 8)
            alike[size, holed].append(around_z(keys.lifter_count) @ rotation_z(middle[0]) @ translation(z=middle[1]))
    sectors = [
        Sector(_tile(inner, outer, size, keys.foot.hole_diameter / 2 if holed else 0), np.concatenate(placements))
        for (size, holed), placements in alike.items()
    ]
    return Body(sectors, end_caps(keys.length), merged=True)


def _tile(inner: float, outer: float, half: tuple[float, float], hole: float) -> list[Face]:
    """Both sides of a piece of shell centred on +X, given its half angle and half height, and the wall of its hole."""

    def on_shell(radius: Array | float, angle: Array, z: Array) -> Array:
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    def plain(radius: float, way: int) -> Patch:
        return Patch(
            lambda u, v: on_shell(radius, way * half[0] * (2 * u - 1), half[1] * (2 * v - 1)),
            Cylinder(np.eye(4), radius),
        )

    def rim(quarter: int, t: Array) -> Array:
        """Y and Z of the hole's edge, as complex numbers."""
        return hole * np.exp(0.5j * pi * (quarter + t - 0.5))

    def around_hole(radius: float, way: int, quarter: int) -> Patch:
        def surface(u: Array, v: Array) -> Array:
            t = v if way > 0 else 1 - v
            edge, side = rim(quarter, t), _CORNERS[quarter] + t * (_CORNERS[quarter + 1] - _CORNERS[quarter])
            angle = (1 - u) * np.arcsin(edge.real / radius) + u * half[0] * side.real
            return on_shell(radius, angle, (1 - u) * edge.imag + u * half[1] * side.imag)

        return Patch(surface, Cylinder(np.eye(4), radius))

    def wall(quarter: int) -> Patch:
        def surface(u: Array, v: Array) -> Array:
            edge = rim(quarter, v)
            return np.stack([np.sqrt((inner + u * (outer - inner)) ** 2 - edge.real**2), edge.real, edge.imag], axis=-1)

        return Patch(surface, Cylinder(frame((0, 0, 0), (1, 0, 0), (0, 1, 0)), hole))

    sides = ((outer, 1), (inner, -1))
    if not hole:
        return [plain(*side) for side in sides]
    return [face for quarter in range(4) for face in (wall(quarter), *(around_hole(*side, quarter) for side in sides))]
