"""The forged hub and bore, as (radius, z) curves with the metal on their left."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import floor, radians, tan

from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.teeth import Teeth
from geomgen.features.outlines import rounded_corner
from geomgen.gearing.gear import Gear
from geomgen.kernel.curves import Curve, Point, joined
from geomgen.model.refusal import Refusal, Remedy, rounded

_NARROWEST_HOLE = 0.3  # of the finished bore; a hole that would taper to less is not forged
_SMALLEST_EDGE = 0.01  # mm; less is a sharp edge
_WIDEST_HUB = 0.995  # of the forged root diameter
_ADVISED_HUB = 0.97  # the same


@dataclass(frozen=True)
class Turned:
    """`hub_radii` and `bore_radii` are those of the sharp corners, the lower end first. `end` is the highest z."""

    bottom: float
    top: float
    end: float
    hub_radii: tuple[float, float] | None
    bore_radii: tuple[float, float] | None
    edge_radius: float

    @property
    def hub(self) -> list[Curve]:
        """Upward, from the toothed face to the hub's end."""
        if self.hub_radii is None:
            return []
        lower, upper = self.hub_radii
        return self._rounded([(lower + 1, self.top), (lower, self.top), (upper, self.end), (0, self.end)])

    @property
    def bore(self) -> list[Curve]:
        """Downward."""
        if self.bore_radii is None:
            return []
        lower, upper = self.bore_radii
        return self._rounded([(upper + 1, self.end), (upper, self.end), (lower, self.bottom), (lower + 1, self.bottom)])

    def _rounded(self, points: Sequence[Point]) -> list[Curve]:
        """The wall between the middle two of four points, rounded into the faces that lead to the other two."""
        before, start, end, after = points
        if not self.edge_radius:
            return joined(start, end)
        radius = self.edge_radius
        return joined(rounded_corner(before, start, end, radius), rounded_corner(start, end, after, radius))


def turned_parts(keys: BlankKeys, gear: Gear, teeth: Teeth, face: float, on_bore: float) -> Turned:
    """`face` and `on_bore` are the allowances. Raises Refusal."""
    slope = tan(radians(keys.hub_draft))
    root = teeth.narrow.outline.root_radius
    end = gear.overall_width + face
    hub = bore = None
    # The edge radius must stay within the allowances, and leave flat some of each wall and face that it rounds.
    rooms = []
    if gear.hub:
        at_end = gear.hub.diameter / 2 + face
        at_foot = at_end + slope * gear.hub.length
        hub = (at_foot, at_end)
        if at_foot > _WIDEST_HUB * root:
            reason = (
                f"with its allowance and draft the hub has a diameter of {2 * at_foot:.3f} mm and runs into the "
                f"forged root circle, whose diameter is {2 * root:.3f} mm."
            )
            largest = gear.hub.diameter - 2 * (at_foot - _ADVISED_HUB * root)
            key = "gear.hub.diameter"
            bare = {"hub_draft": 0, "face_allowance": 0}
            solid = {key: rounded(root), **bare, "gear.bore": 0, "gear.keyway": False}
            remedies: list[Remedy] = [{key: rounded(largest)}, {"hub_draft": 0}, bare, solid]
            raise Refusal(key, reason, remedies)
        rooms += [2 * face, 0.45 * gear.hub.length, 0.9 * (root - at_foot), 0.45 * at_end]
    if gear.seat:
        lower = gear.seat.bore / 2 - on_bore
        upper = lower - slope * (end - teeth.bottom)
        if upper >= _NARROWEST_HOLE * gear.seat.bore / 2:
            bore = (lower, upper)
            rooms += [face + on_bore, 0.4 * (end - teeth.bottom), 0.7 * (root - lower)]
            rooms += [0.4 * (at_end - upper)] if hub else []
    room = floor(100 * min(rooms, default=face) + 1e-9) / 100
    if rooms and keys.edge_radius is not None and keys.edge_radius > room:
        reason = "so large a radius would cut into the finished gear, or not fit on the hub or the bore."
        raise Refusal("edge_radius", reason, [{"edge_radius": room}])
    radius = min(round(face, 2), room) if keys.edge_radius is None else keys.edge_radius
    return Turned(teeth.bottom, teeth.top, end, hub, bore, radius if radius >= _SMALLEST_EDGE else 0.0)
