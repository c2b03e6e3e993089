"""The members from the keys, with their defaults. What cannot be made is refused here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import asin, ceil, cos, degrees, floor, pi, sin, tan

from geomgen.families.precession_drive.keys import Bolts, DriveKeys
from geomgen.families.precession_drive.kinematics import Stage
from geomgen.families.precession_drive.layout import (
    THINNEST,
    cage_of,
    gentler_nutations,
    larger_spheres,
    ring_zone,
    scaled,
    smaller_balls,
    whole,
)
from geomgen.families.precession_drive.members import Cage, Holes, Piece, Shaft, Wheel, circle_at
from geomgen.families.precession_drive.section import RING, ROTOR, Section
from geomgen.families.precession_drive.track import Groove
from geomgen.model.refusal import Refusal, Remedy, rounded

_CLEARANCE_HOLES = (1.2, 1.8, 2.4, 3.4, 4.5, 5.5, 6.6, 9, 11, 13.5, 17.5, 22, 26, 33, 39)
_HIGHEST = 0.95  # of a sphere's radius; a face beyond that leaves no room for a shaft


def _down(size: float) -> float:
    return float(floor(size)) if size >= 10 else floor(10 * size) / 10


def _nearer_the_equator(keys: DriveKeys, stages: Sequence[Stage]) -> Iterator[Remedy]:
    for share in (0.8, 0.6, 0.4) if keys.stages else ():
        yield {f"stages[{s.number}].latitude": round(share * degrees(s.latitude)) for s in stages}
    yield from gentler_nutations(stages[0].nutation)
    yield from smaller_balls(keys)
    yield from larger_spheres(keys)


def _refuse_width(
    keys: DriveKeys, key: str, stages: Sequence[Stage], margin: float, reach: float, usual: float, feature: str
) -> None:
    """`margin` is what a member leaves beside its `feature`, and `reach` its farthest face over its sphere's radius."""
    stated = [{key: usual}] if getattr(keys, key) else []
    if margin < THINNEST * keys.ball_diameter:
        raise Refusal(key, f"{feature} would break through a face, or all but.", stated)
    if reach > _HIGHEST:
        reason = "a face would lie at the pole of the sphere, or beyond it."
        raise Refusal(key if stated else None, reason, [*stated, *_nearer_the_equator(keys, stages)])


def rotor_of(keys: DriveKeys, section: Section, stages: Sequence[Stage]) -> Wheel:
    ball = section.ball
    grooves = [Groove(stage.track(ROTOR), section, ROTOR) for stage in stages]
    usual = whole(2 * max(abs(z) for groove in grooves for z in groove.bounds[2:]) + 0.5 * ball, ball)
    half = (keys.rotor_width or usual) / 2
    rotor = Wheel("rotor", stages, grooves, -half, half, 0)
    if rotor.land_between < THINNEST * ball:
        raise Refusal("stages[2].latitude", "the rotor's two grooves run into each other.", further_apart(keys, stages))
    _refuse_width(keys, "rotor_width", stages, rotor.land, half / rotor.sphere_radius, usual, "a groove")
    room = 2 * rotor.solid_from
    usual = _down(max(0.55 * room, room - 8 * ball))
    rotor = replace(rotor, seat=usual if keys.rotor_bore is None else keys.rotor_bore)
    if rotor.seat > room - 2 * THINNEST * ball or 0 < rotor.seat < 1:
        reason = (
            f"the bore must be 0, or from 1 mm to under the {room:.3f} mm at which it meets a groove or the sphere."
        )
        raise Refusal("rotor_bore", reason, [{"rotor_bore": usual}, {"rotor_bore": 0}])
    return replace(rotor, holes=_holes("rotor_bolts", keys.rotor_bolts, rotor, ball, {"rotor_bore": usual}))


def further_apart(keys: DriveKeys, stages: Sequence[Stage]) -> Iterator[Remedy]:
    if keys.stages:
        sign = 1 if stages[0].latitude >= stages[1].latitude else -1
        least = ceil(degrees(keys.ball_diameter / keys.base_diameter + stages[0].nutation / 2))
        for latitude in range(least, 46):
            yield {"stages[1].latitude": sign * latitude, "stages[2].latitude": -sign * latitude}
    for key in ("ring_width", "cage_width"):
        yield from scaled(key, getattr(keys, key) or 0, (0.8, 0.6, 0.4, 0.2) if getattr(keys, key) else ())
    yield from smaller_balls(keys)
    yield from gentler_nutations(stages[0].nutation)


def cages_of(keys: DriveKeys, section: Section, stages: Sequence[Stage]) -> list[Cage]:
    cages = []
    for stage in stages:
        cage = cage_of(keys, section, stage)
        usual = cage_of(without(keys, "cage_width"), section, stage)
        reach = max(cage.top, -cage.bottom) / cage.inner_radius
        width = round(usual.top - usual.bottom, 6)
        _refuse_width(keys, "cage_width", stages, cage.rim, reach, width, "the cage's holes")
        slit = keys.split_ring and cage.mouth <= section.sphere(ROTOR) if keys.split_cage is None else keys.split_cage
        cages.append(replace(cage, slit=rounded(min(0.03 * section.ball, cage.web / 4), 1)) if slit else cage)
    return cages


def without(keys: DriveKeys, key: str) -> DriveKeys:
    """The keys with one left to its default. They are not solved again."""
    return type(keys).model_construct(**{**dict(keys), key: None})


def ring_of(keys: DriveKeys, section: Section, stages: Sequence[Stage], cage: Cage) -> Wheel:
    stage = cage.stage
    ball = section.ball
    groove = Groove(stage.track(RING), section, RING)
    usual = ring_zone(without(keys, "ring_width"), groove)
    ring = Wheel(f"ring-{stage.number}", [stage], [groove], *ring_zone(keys, groove), 0)
    reach = max(ring.top, -ring.bottom) / ring.sphere_radius
    _refuse_width(keys, "ring_width", stages, ring.land, reach, round(usual[1] - usual[0], 6), "the groove")
    outer = whole(section.base + ball + max(3 * ball, 0.08 * section.base), ball)
    ring = replace(ring, seat=keys.ring_outer_diameter or outer)
    if ring.seat < 2 * (ring.solid_from + THINNEST * ball):
        reason = f"the groove or the sphere reaches a diameter of {2 * ring.solid_from:.3f} mm, and leaves no wall."
        raise Refusal("ring_outer_diameter", reason, [{"ring_outer_diameter": outer}])
    if keys.split_ring:
        ring = replace(ring, pieces=_pieces(ring, cage))
    return replace(ring, holes=_holes("ring_bolts", keys.ring_bolts, ring, ball, {"ring_outer_diameter": outer}))


def _pieces(ring: Wheel, cage: Cage) -> list[Piece]:
    """Joints lie at crests, where a ball carries no torque. The gate is on +X and just lets a ball through."""
    track = ring.grooves[0].track
    section = ring.grooves[0].section
    mouth = circle_at(ring.sphere_radius, max(min(ring.top, -ring.bottom), 0))
    passage = asin(min(1.05 * section.ball / (section.base * cos(abs(track.latitude) + abs(track.tilt))), 1))
    beside = ceil(passage / track.half_period - 0.5)  # half periods of the gate, on each side of its middle one
    first, last = beside + 1, 2 * track.periods - beside
    if last - first < track.periods:
        raise Refusal("split_ring", "a gate for these balls would take half the ring.", [{"split_ring": False}])
    spans = {"": range(first, last)}
    if mouth <= cage.outer_radius:  # it cannot be slid over the cage, so it closes round it
        spans = {"": range(first, track.periods + 1), "-back": range(track.periods + 1, last)}
    spans["-gate"] = range(-beside, first)
    return [Piece(ring.name + suffix, halves, track.half_period) for suffix, halves in spans.items()]


def _holes(key: str, bolts: Bolts | None, wheel: Wheel, ball: float, roomier: Remedy) -> Holes | None:
    if bolts is None:
        return None
    inner, outer = sorted((wheel.seat, 2 * wheel.solid_from))
    fitting = [size for size in _CLEARANCE_HOLES if size <= 0.23 * (outer - inner)] or [_CLEARANCE_HOLES[0]]
    middle = round((inner + outer) / 2, 0 if outer - inner > 12 else 1)
    thinnest = max(THINNEST * ball, 0.1)

    def fault(holes: Holes) -> str | None:
        circle, size = holes.circle_diameter, holes.diameter
        if min(circle - inner, outer - circle) < size + 2 * thinnest:
            return f"the holes must lie between the diameters {inner:.3f} and {outer:.3f} mm."
        if holes.count > 1 and circle * sin(pi / holes.count) < size + thinnest:
            return "the holes run into each other."
        for piece in wheel.pieces:
            nearest = min(abs((azimuth - piece.span[0] + pi) % (2 * pi) - pi) for azimuth in holes.azimuths)
            if circle * sin(min(nearest, pi / 2)) < 1.3 * size + thinnest:
                return "a hole falls on a joint of the split ring."
            if not any(map(piece.holds, holes.azimuths)):
                return f"{piece.name} gets no hole."
        return None

    def options(stated: Bolts) -> Iterator[Holes]:
        periods = wheel.grooves[0].track.periods
        for size in [stated.diameter] if stated.diameter else reversed(fitting):
            for count in [stated.count] if stated.count else (8, 6, 12, 10, 9, 7, 5, periods, 4, 3):
                yield Holes(count, size, stated.circle_diameter or middle)

    if found := next((holes for holes in options(bolts) if not fault(holes)), None):
        return found
    remedies: list[Remedy] = []
    if usual := next((holes for holes in options(Bolts()) if not fault(holes)), None):
        changes = {f"{key}.{name}": getattr(usual, name) for name, value in bolts if value}
        remedies = [*({name: value} for name, value in changes.items()), changes]
    raise Refusal(key, fault(next(options(bolts))) or "", [*remedies, roomier, {key: False}])


def shaft_of(keys: DriveKeys, rotor: Wheel, rings: Sequence[Wheel]) -> Shaft | None:
    if not rotor.seat:
        return None
    nutation = rotor.stages[0].nutation
    length = rotor.top - rotor.bottom
    usual = _down(max(0.65 * rotor.seat, min(rotor.seat - 0.1, 2 * length * tan(nutation))))
    journal = keys.journal_diameter or usual
    if journal > rotor.seat - 0.02:
        reason = f"the journal must be at least 0.02 mm under the rotor's bore of {rotor.seat:g} mm."
        raise Refusal("journal_diameter", reason, [{"journal_diameter": usual}])
    # The shaft's ends leave the journal's faces off their centres.
    thickest = (journal - length * tan(nutation)) * cos(nutation) - 0.1
    diameter = keys.shaft_diameter or _down(0.85 * thickest)
    if not 0.3 <= diameter <= thickest:
        reason = f"the shaft's ends must stand within the journal's faces, which hold {max(thickest, 0):.3f} mm."
        remedies: list[Remedy] = [{"shaft_diameter": _down(0.85 * thickest)}, {"journal_diameter": usual}]
        remedies += [*scaled("rotor_bore", rotor.solid_from, (1.1, 1.5, 1.8)), {"rotor_bore": 0}]
        raise Refusal("shaft_diameter", reason, remedies)
    shortest = length * cos(nutation) + journal * sin(nutation)
    widest = max(shortest, *(2 * max(ring.top, -ring.bottom) for ring in rings))
    overall = whole(widest + 3 * diameter, keys.ball_diameter)
    if (keys.shaft_length or overall) < length / cos(nutation) + journal * tan(nutation) + 0.5:
        raise Refusal("shaft_length", "the shaft must reach beyond its journal.", [{"shaft_length": overall}])
    return Shaft(diameter, keys.shaft_length or overall, journal, length, nutation)
