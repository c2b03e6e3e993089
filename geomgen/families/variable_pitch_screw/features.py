"""The screw and the barrel as features."""

from collections.abc import Iterator

import numpy as np

from geomgen._arrays import Array
from geomgen.families.variable_pitch_screw.checks import runout
from geomgen.families.variable_pitch_screw.flight import Flank, Flight, Outline
from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.features.angles import FaceAngle
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Form, Tolerance
from geomgen.features.diameters import ArcRadius, Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Extreme, Level, X, Y, Z
from geomgen.features.walls import Bore, Chamfer, Step, Working
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, line, polygon
from geomgen.kernel.helix import wound
from geomgen.kernel.threads import Thread, Wall, square_ends
from geomgen.standards.iso286 import centered, fit_limits

FLIGHT_GRADE = 11  # our own, as is the next
_ROOT_GRADE = 10


def screw_features(keys: ScrewKeys, screw: Screw) -> list[Feature]:
    thread = _thread(screw)
    first, last = screw.span
    back, front = ((float(screw.flight.root.at(z)), z) for z in screw.span)
    flight = Feature("flight", thread.faces(), [*_flight_sizes(keys, screw), *_section_sizes(keys, screw.flight)])
    shank = screw.shank
    limits = fit_limits(shank.diameter, "h", 6)
    walls = [
        Step("shank", shank.diameter, (first - shank.length, first), limits, back=Chamfer(shank.chamfer), end_on=True),
        Working(flight.handed(keys.hand), back, front),
    ]
    if keys.tip_length:
        apex = (0.0, last + keys.tip_length)
        point = Extreme("wall", Z)
        sizes = [
            Diameter("diameter", "wall", "greatest", reference=True),
            Distance("length", Extreme("wall", (0, 0, -1)), point, Z),
            Distance("overall_length", Level(first - shank.length), point, title="Overall length"),
            Form("form", "wall", "a cone on the root"),
        ]
        tip = Feature("tip", {"wall": thread.beyond(1, [line(front, apex)])}, sizes)
        walls.append(Working(tip.handed(keys.hand), front, apex))
    return axial(*walls)


def _thread(screw: Screw) -> Thread:
    def edge(flank: Flank) -> Curve:
        return lambda t: np.stack([t, flank.foot(t)[..., 0]], axis=-1)

    def wall(name: str, outline: Outline) -> Wall:
        def surface(t: Array, v: Array) -> Array:
            points = outline(t, v)
            return wound(t, points[..., 1], points[..., 0])

        return Wall(name, surface, flight.crest.carrier if name == "crest" else None)

    flight = screw.flight
    names = ["fillet", "flank", "crest", "flank", "fillet"] if flight.fillet else ["flank", "crest", "flank"]
    walls = list(map(wall, names, flight.outlines()))
    edges = (edge(flight.rear), edge(flight.front))
    ends = square_ends(walls, edges, flight.helix.turns)
    uniform = not (flight.helix.step or flight.root.slope or flight.crest.slope)
    return Thread(flight.helix, flight.root, walls, edges, ends, screw.span, screw.starts, uniform)


def _flight_sizes(keys: ScrewKeys, screw: Screw) -> Iterator[Characteristic]:
    """Those of the whole flight. It runs from Z = 0, at the middle of its crest."""
    flight = screw.flight
    helix = flight.helix
    for face, core, grade in (("crest", flight.crest, keys.drawing.grade), ("core", flight.root, _ROOT_GRADE)):
        # A cylinder needs one diameter. The crest's then stands at one end, and the root's at the other.
        ends = {"first": 0.0, "last": helix.end}
        for which in ends if core.slope else ["first" if face == "crest" else "last"]:
            limits = fit_limits(2 * float(core.at(ends[which])), "h", grade)
            yield Diameter(f"{which}_{face}_diameter", face, ends[which], limits=limits)

    way = 1 if keys.hand == "right" else -1
    start = At("crest", (flight.crest.radius, 0, 0))
    end = At("crest", wound(np.array(way * helix.turns), flight.crest.at(helix.end), np.array(helix.end)))
    yield Distance("start", Level(screw.span[0]), start)
    yield Distance("length", start, end, Z, limits=centered(helix.end, FLIGHT_GRADE))
    yield Distance("run_out", end, Extreme("core", Z), Z, reference=True, title="Plain core beyond the flight")
    yield Form("path", "flank", "note 1 gives it")
    yield Form("ends", "end", "cut in planes through the axis")
    yield Tolerance("runout", "crest", runout(keys), datum="shank.wall", title="Runout of the crest")


def _section_sizes(keys: ScrewKeys, flight: Flight) -> Iterator[Characteristic]:
    """Those of the flight's section after one turn, where it passes through the plane y = 0."""

    def at(path: Curve) -> Array:
        z, radius = path(np.array(1.0))
        return np.array([radius, 0, z])

    rear, front = flight.rear, flight.front
    corners = At("crest", at(rear.corner)), At("crest", at(front.corner))
    yield Distance("crest_width", *corners, Z, limits=centered(flight.width, FLIGHT_GRADE))
    yield Distance("depth", corners[0], At("core", at(rear.foot)), X, reference=True)
    if flight.fillet:
        yield ArcRadius("fillet", "fillet", (at(front.end) + at(front.foot)) / 2)
    if flight.flank_angle:
        yield FaceAngle("flank_angle", "flank", X, (at(front.corner) + at(front.end)) / 2, square_to=Y)


def barrel_features(keys: ScrewKeys, screw: Screw) -> list[Feature]:
    back, front = (float(screw.flight.crest.at(z)) + screw.clearance for z in screw.span)
    outside = max(back, front) + screw.barrel_wall
    back_limits, front_limits = (fit_limits(2 * radius, "H", keys.drawing.grade) for radius in (back, front))
    return axial(
        Step("outside", 2 * outside, screw.span, end_on=True),
        Bore(
            "bore", 2 * back, screw.span, back_limits, front_diameter=2 * front, front_limits=front_limits, end_on=True
        ),
    )


def blank_contour(keys: ScrewKeys, screw: Screw) -> Contour:
    """The (z, radius) outline to which the screw is turned before it is threaded."""
    first, last = screw.span
    end = first - screw.shank.length
    radius = screw.shank.diameter / 2
    chamfer = screw.shank.chamfer
    corners = [(end, 0.0), (end, radius - chamfer), (end + chamfer, radius), (first, radius)]
    corners += [(z, float(screw.flight.crest.at(z))) for z in screw.span]
    if keys.tip_length:
        corners.append((last, float(screw.flight.root.at(last))))
    corners.append((last + keys.tip_length, 0.0))
    return Contour(polygon(corners[::-1]))
