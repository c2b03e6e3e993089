"""What a lifter carries of a free-flowing load. It is taken as its mid-surface, and the drum turns anticlockwise."""

from cmath import phase, rect
from dataclasses import dataclass
from functools import cached_property
from math import atan2, cos, pi, sin, sqrt, tan

import numpy as np
import shapely

from geomgen._arrays import Complex
from geomgen.families.dryer_drum.lifter import Lifter
from geomgen.kernel.curves import flattened

GRAVITY = 9806.65  # mm/s²

_ARC_STEP = 0.0005  # radians of the shell
_CHORDS = 0.002  # mm, within which they follow a blade's arcs


def repose_in_motion(repose: float, tip_angle: float, whirl: float) -> float:
    """φ, from the angle of repose at rest. `whirl` is ν = r ω² / g at the tip."""
    friction = tan(repose)
    cosine, sine = cos(tip_angle), sin(tip_angle)
    return atan2(friction + whirl * (cosine - friction * sine), 1 - whirl * (sine + friction * cosine))


@dataclass(frozen=True)
class Holdup:
    """Angles are in radians, and `omega` in radians a second."""

    lifter: Lifter
    count: int
    radius: float
    repose: float
    omega: float

    @cached_property
    def blade(self) -> Complex:
        """Complex points from the shell to the tip, turned so that the tip lies on +X."""
        points = np.concatenate([flattened(piece.curve(), _CHORDS)[1:] for piece in self.lifter.blade]) @ (1, 1j)
        root = self.lifter.blade[0].start
        return np.array([self.radius * root / abs(root), root, *points]) * rect(1, -phase(points[-1]))

    def held(self, tip_angle: float) -> list[shapely.Polygon]:
        """What lies on the blade behind a surface through its tip, with the tip at an angle above the horizontal."""
        blade = self.blade * rect(1, tip_angle)
        tip = complex(blade[-1])
        slope = rect(1, repose_in_motion(self.repose, tip_angle, abs(tip) * self.omega**2 / GRAVITY))
        along = (tip / slope).real
        landing = tip + slope * (sqrt(along**2 + self.radius**2 - abs(tip) ** 2) - along)
        back = phase(blade[0] / landing)
        shell = landing * np.exp(1j * np.linspace(0, back, 2 + int(abs(back) / _ARC_STEP)))
        # Blade, surface and shell make one loop. It runs clockwise round the load, and the other way round air.
        loop = np.concatenate([blade, shell[:-1], blade[:1]])
        ahead = np.append(1.001 * blade[0], blade[1:]) * rect(1, 2 * pi / self.count)
        lines = shapely.node(shapely.MultiLineString([_line(loop), _line(ahead)]))
        faces = shapely.polygonize(shapely.get_parts(lines))
        own = _line(blade[1:])
        return [face for face in faces.geoms if _is_clockwise_around(loop, face) and face.distance(own) < 1e-6]

    def area(self, tip_angle: float) -> float:
        return float(sum(face.area for face in self.held(tip_angle)))


def _line(points: Complex) -> shapely.LineString:
    return shapely.LineString(np.column_stack([points.real, points.imag]))


def _is_clockwise_around(loop: Complex, face: shapely.Polygon) -> bool:
    inside = face.representative_point()
    rays = loop - complex(inside.x, inside.y)
    return face.area > 1e-6 and bool(np.angle(rays[1:] * rays[:-1].conj()).sum() < -pi)
