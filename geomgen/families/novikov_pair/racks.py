"""The two racks, as arcs and lines. Lengths are in the rack's own modules."""

from dataclasses import dataclass
from math import acos, asin, atan2, cos, hypot, pi, radians, sin, tan

from geomgen.families.novikov_pair.keys import DoubleArcRack, ElementaryRack
from geomgen.mechanics.rack import RackArc, RackLine, RackPiece

_FLATTEST = radians(0.5)  # a smaller profile angle cuts far from the pitch point, and cannot be relieved on a hob
_ROUNDED = 0.005  # a radius from a hob's drawing that is this near to the tangent one means that one


class Impossible(Exception):
    """The rack, or the pair that it would cut, cannot exist. The message is the reason."""


@dataclass(frozen=True)
class Form:
    """A rack's flank from root to tip, and which of its pieces are the two working arcs."""

    pieces: tuple[RackPiece, ...]
    head: RackArc
    root: RackArc
    contact_angle: float
    in_normal_section: bool

    @property
    def line_offset(self) -> float:
        """s: by how much the head's contact lies farther from the datum line than the root's."""
        return self.head.point(self.contact_angle)[1] + self.root.point(self.contact_angle)[1]

    @property
    def excess_thickness(self) -> float:
        """By how much two such racks, with their datum lines together, are too thick to mesh."""
        contacts = (self.head.point(self.contact_angle), self.root.point(self.contact_angle))
        return 2 * sum(u + v * tan(self.contact_angle) for u, v in contacts) - pi


def rack_form(keys: ElementaryRack | DoubleArcRack) -> Form:
    if keys.root_radius <= keys.head_radius:
        raise Impossible("the rack cannot mesh: a head fits into a root only if the root arc has the larger radius.")
    return _elementary(keys) if isinstance(keys, ElementaryRack) else _double_arc(keys)


def _elementary(keys: ElementaryRack) -> Form:
    head_radius, root_radius, contact = keys.head_radius, keys.root_radius, radians(keys.contact_angle)
    difference = root_radius - head_radius
    height = keys.line_offset + difference * sin(contact)  # h, of the root arc's centre
    if not sin(_FLATTEST) < height / root_radius < sin(contact):
        raise Impossible("the rack cannot mesh: its straight piece would not lie between 0.5° and the contact angle.")
    straight = asin(height / root_radius)  # αl
    reach = (root_radius - difference * cos(contact - straight) - keys.transition_gap) / head_radius
    if reach >= 1:
        raise Impossible("the rack cannot mesh: the transition gap is less than the arcs themselves leave.")
    corner = straight + acos(max(reach, -1))  # αd
    if corner >= contact:
        raise Impossible("the rack cannot mesh: its straight piece would cut away the head's point of contact.")
    foot = pi / 2 - root_radius * cos(straight)
    center = foot - head_radius * (cos(corner) + sin(corner) * tan(straight))  # ξ

    root = RackArc("root", (pi / 2, height), -root_radius, pi / 2, straight)
    head = RackArc("head", (center, 0.0), head_radius, corner, _top_angle(center, head_radius))
    transition = RackLine("transition", (foot, 0.0), (center + head_radius * cos(corner), head_radius * sin(corner)))
    return Form((root, transition, head), head, root, contact, in_normal_section=False)


def _double_arc(keys: DoubleArcRack) -> Form:
    contact = radians(keys.contact_angle)
    head_start = (keys.head_end - keys.head_center_height) / keys.head_radius
    root_end = (keys.root_end + keys.root_center_height) / keys.root_radius
    if not all(sin(_FLATTEST) < sine < sin(contact) for sine in (head_start, root_end)):
        raise Impossible(
            "the rack cannot mesh: each arc must end at a profile angle between 0.5° and the contact angle."
        )
    top = _top_angle(-keys.head_center_offset, keys.head_radius)
    head = RackArc("head", (-keys.head_center_offset, keys.head_center_height), keys.head_radius, asin(head_start), top)
    fillet = _fillet(keys)
    if fillet.end <= contact:
        raise Impossible("the rack cannot mesh: its root fillet would cut away the root's point of contact.")
    root_center = (pi / 2 + keys.root_center_offset, keys.root_center_height)
    root = RackArc("root", root_center, -keys.root_radius, fillet.end, asin(root_end))
    transition = _transition(root.point(root.end), head.point(head.start), head.start, keys.transition_radius)
    return Form((fillet, root, transition, head), head, root, contact, in_normal_section=True)


def _top_angle(center: float, radius: float) -> float:
    """Where a head arc ends: at its summit, or where it meets the tooth's axis."""
    if center <= -radius:
        raise Impossible("the rack cannot exist: its head arc lies wholly beyond the tooth's axis.")
    return acos(max(-center / radius, 0))


def _fillet(keys: DoubleArcRack) -> RackArc:
    """The arc tangent to the root arc and to the root line. The largest is centred on the space's axis."""
    depth, radius, offset = keys.dedendum + keys.root_center_height, keys.root_radius, keys.root_center_offset
    largest = (radius**2 - offset**2 - depth**2) / (2 * (radius - depth)) if 0 < depth < radius and offset > 0 else 0
    if not 0 < largest < depth:
        raise Impossible("the rack cannot exist: no fillet joins its two root arcs at the depth of the dedendum.")
    fillet = keys.fillet_radius or largest
    if fillet > (1 + _ROUNDED) * largest:
        raise Impossible(f"the rack cannot exist: the largest fillet that fits its root is {largest:.4f}.")
    if fillet > (1 - _ROUNDED) * largest:
        fillet = largest
    angle = asin((depth - fillet) / (radius - fillet))
    center = (pi / 2 + offset - (radius - fillet) * cos(angle), fillet - keys.dedendum)
    return RackArc("fillet", center, -fillet, pi / 2, angle)


def _transition(
    start: tuple[float, float], end: tuple[float, float], tangent: float, radius: float | None
) -> RackPiece:
    """The hollow from the root arc's end up to the head arc's: of a given radius, or arriving at the angle `tangent`.

    An arc tangent to the root arc instead would bulge, and the two gears' shoulders would collide.
    """
    chord, slope = hypot(end[0] - start[0], end[1] - start[1]), atan2(start[0] - end[0], end[1] - start[1])
    half_turn = slope - tangent
    if radius is not None and abs(2 * radius * sin(half_turn) - chord) > _ROUNDED * chord:
        if chord > 2 * radius:
            raise Impossible("the rack cannot exist: its transition arc is too small to join the head and root arcs.")
        half_turn = asin(chord / (2 * radius))
    first, last = slope + half_turn, slope - half_turn
    if min(first, last) < _FLATTEST or max(first, last) >= pi / 2:
        raise Impossible("the rack cannot exist: its transition between the head and root arcs would overhang.")
    if abs(half_turn) < 1e-6:
        return RackLine("transition", start, end)
    radius = -chord / (2 * sin(half_turn))
    return RackArc("transition", (start[0] - radius * cos(first), start[1] - radius * sin(first)), radius, first, last)
