"""One gullet of a saw: a tooth's face, the fillet, and the back of the tooth ahead.

Points are complex numbers. The face starts at a tip on +X, and the teeth point anticlockwise.

     next tip      tip            ↑ X
          ╲‾-._     ╲‾-._         │
           ╲   ‾-._  ╲ face   Y ←─┘
               back‾-(_) fillet
"""

from cmath import phase, rect
from dataclasses import dataclass
from functools import cached_property
from math import pi, sin, sqrt

import shapely

from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, arc, flattened_loop, line
from geomgen.kernel.transforms import around_z, xy

_SHORTEST = 0.01  # mm of face or back; with less, the fillet has taken the tooth's angle


@dataclass(frozen=True)
class Teeth:
    """Angles are in radians. With no `back_radius` the back is straight."""

    count: int
    tip_radius: float
    rake: float
    wedge: float
    fillet: float
    back_radius: float | None

    @property
    def pitch_angle(self) -> float:
        return 2 * pi / self.count

    @property
    def pitch(self) -> float:
        return self.tip_radius * self.pitch_angle

    @property
    def depth(self) -> float:
        return self.tip_radius - self.root_radius

    @property
    def next_tip(self) -> complex:
        return rect(self.tip_radius, self.pitch_angle)

    @property
    def down_face(self) -> complex:
        """The unit direction in which the face leaves its tip."""
        return -rect(1, self.rake)

    @property
    def down_back(self) -> complex:
        """The unit direction in which the back leaves the next tip."""
        return -rect(1, self.pitch_angle + self.rake + self.wedge)

    @cached_property
    def face_length(self) -> float:
        """From the tip to the fillet, whose centre lies one radius from both face and back. 0 if it has no place."""
        start = self.tip_radius - 1j * self.fillet * self.down_face  # the fillet's centre if the face had no length
        if self.back_radius is None:
            off_back = ((start - self.next_tip) / self.down_back).imag
            return (off_back - self.fillet) / sin(self.wedge + self.pitch_angle)
        to_center = (self.back_center - start) / self.down_face
        square = (self.back_radius + self.fillet) ** 2 - to_center.imag**2
        return to_center.real - sqrt(square) if square > 0 else 0.0

    @property
    def back_center(self) -> complex:
        return self.next_tip - 1j * (self.back_radius or 0) * self.down_back

    @property
    def face_foot(self) -> complex:
        return self.tip_radius + self.face_length * self.down_face

    @property
    def fillet_center(self) -> complex:
        return self.face_foot - 1j * self.fillet * self.down_face

    @property
    def back_bend(self) -> float:
        """The angle through which the back turns between the tip and the fillet."""
        if self.back_radius is None:
            return 0.0
        return phase((self.next_tip - self.back_center) / (self.fillet_center - self.back_center))

    @property
    def gullet_angle(self) -> float:
        """Between face and back, where they meet the fillet."""
        return self.wedge + self.pitch_angle - self.back_bend

    @property
    def back_foot(self) -> complex:
        return self.fillet_center - 1j * self.fillet * self.down_face * rect(1, self.gullet_angle)

    @property
    def root_radius(self) -> float:
        """From the axis to the bottom of a gullet."""
        return abs(self.fillet_center) - self.fillet

    @property
    def fillet_span(self) -> tuple[float, float]:
        """The polar angles, about the fillet's centre, of the face's foot and the back's."""
        start = self.rake + 1.5 * pi
        return start, start - pi + self.gullet_angle

    @property
    def back_span(self) -> tuple[float, float]:
        """The polar angles, about a curved back's centre, of its foot and its tip."""
        end = phase(1j * self.down_back)
        return end - self.back_bend, end

    def gullet(self) -> list[Curve]:
        """Face, fillet and back, from one tip to the next."""
        back = line(xy(self.back_foot), xy(self.next_tip))
        if self.back_radius:
            back = arc(self.back_radius, *self.back_span, xy(self.back_center))
        face = line((self.tip_radius, 0), xy(self.face_foot))
        return [face, arc(self.fillet, *self.fillet_span, xy(self.fillet_center)), back]

    def outline(self) -> Contour:
        return Contour(self.gullet(), around_z(self.count))

    @property
    def gullet_area(self) -> float:
        """Between the outline and the tip circle, in one pitch."""
        rim = arc(self.tip_radius, self.pitch_angle, 0)
        return shapely.Polygon(flattened_loop([*self.gullet(), rim], 1e-6 * self.fillet)).area

    @property
    def has_room(self) -> bool:
        """Whether the fillet leaves some face and some back."""
        return min(self.face_length, ((self.back_foot - self.next_tip) / self.down_back).real) >= _SHORTEST

    @property
    def is_sound(self) -> bool:
        """Whether face and back fall all the way to the fillet, and the outline does not cross itself."""
        falling = (self.down_face / self.face_foot, self.down_face * rect(1, self.gullet_angle) / self.back_foot)
        three = Contour(self.gullet(), around_z(self.count)[:3]).points(self.fillet / 100)
        return max(way.real for way in falling) < 0 and shapely.LineString(three).is_simple
