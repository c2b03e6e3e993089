"""The forged teeth: a narrow section on the hub's side, a wide one at the mouth of the die, and the walls between."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.gear_blank.sections import Section
from geomgen.gearing.meshing import Outline
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Cone
from geomgen.kernel.curves import EXACT, SAMPLES, Curve, reverse
from geomgen.kernel.shapes import screwed
from geomgen.kernel.transforms import dot, frame, length, rotation_z, translation, unit
from geomgen.mechanics.helicoid import surface_normal


@dataclass(frozen=True)
class Teeth:
    """`wide` lies at z = `bottom` and `narrow` at z = `top`. Both are given turned back to z = 0."""

    wide: Section
    narrow: Section
    bottom: float
    top: float

    @property
    def twist(self) -> float:
        return self.narrow.outline.twist

    @property
    def gap_radius(self) -> float:
        return min(self.wide.gap_radius, self.narrow.gap_radius)

    @property
    def draft_stock(self) -> float:
        """What draft has added at the wide face."""
        return self.wide.outline.tip_radius - self.narrow.outline.tip_radius

    def enlarged(self, scale: float) -> "Teeth":
        """About the origin."""
        return Teeth(self.wide.enlarged(scale), self.narrow.enlarged(scale), scale * self.bottom, scale * self.top)

    def walls(self, *, hollow: bool = False) -> list[Patch]:
        """One pitch, in the order of the sections' outlines. The walls of a `hollow` face the axis."""
        pairs = zip(self.wide.outline.pitch_outline, self.narrow.outline.pitch_outline, strict=True)
        if hollow:
            return [_wall(reverse(a), reverse(b), self.bottom, self.top, self.twist) for a, b in pairs]
        return [_wall(a, b, self.bottom, self.top, self.twist) for a, b in pairs]


def _wall(lower: Curve, upper: Curve, bottom: float, top: float, twist: float) -> Patch:
    """Radius and angle change evenly with height, so that an arc about the axis makes a cone."""

    def surface(u: Array, v: Array) -> Array:
        lower_radius, lower_angle = _polar(lower(u))
        upper_radius, upper_angle = _polar(upper(u))
        z = bottom + (top - bottom) * v
        radius = lower_radius + v * (upper_radius - lower_radius)
        angle = lower_angle + v * (upper_angle - lower_angle) + twist * z
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    radii = length(np.array([lower(SAMPLES), upper(SAMPLES)]))
    is_land = np.ptp(radii, axis=1).max() < EXACT
    taper = float(radii[0, 0] - radii[1, 0])
    if is_land and taper > EXACT:
        return Patch(surface, Cone(frame((0, 0, bottom), (0, 0, -1)), radii[0, 0], np.arctan2(taper, top - bottom)))
    if (is_land and taper > -EXACT) or length(lower(SAMPLES) - upper(SAMPLES)).max() < EXACT:
        carrier = screwed(lower, top - bottom, twist).carrier
        return Patch(surface, carrier and carrier.transformed(translation(z=bottom) @ rotation_z(twist * bottom)))
    return Patch(surface)


def _polar(points: Array) -> tuple[Array, Array]:
    """The radii and the angles of (..., 2) points."""
    x, y = points[..., 0], points[..., 1]
    return np.sqrt(x * x + y * y), np.arctan2(y, x)


def least_draft(walls: Sequence[Patch], twist: float) -> float:
    """In degrees: the least angle at which any wall draws away from the die as the blank is screwed out along −Z."""
    u, v = np.meshgrid((np.arange(48) + 0.5) / 48, np.array([0.02, 0.25, 0.5, 0.75, 0.98]))
    least = 1.0
    for wall in walls:
        x, y, z = np.moveaxis(wall.at(u, v), -1, 0)
        inward = unit(np.stack([-twist * y, twist * x, np.ones_like(z)], axis=-1))
        least = min(least, float(dot(unit(np.cross(*wall.tangents(u, v))), inward).min()))
    return round(degrees(np.arcsin(least)), 4) + 0.0


def shortfall(forged: Section, point: Array, stock: float) -> float:
    """How far a ball of radius `stock` about a (2,) point of the section z = 0 stands out of teeth with no draft."""
    twist = forged.outline.twist
    angles = np.linspace(0, 2 * pi, 240, endpoint=False)
    normals = np.array([surface_normal(point, np.array([np.cos(a), np.sin(a)]), twist) for a in angles])
    # Each point of the ball is screwed back along the helix into the section.
    on_ball = (point + stock * normals[:, :2]) @ (1, 1j) * np.exp(-1j * twist * stock * normals[:, 2])
    return float(Outline(forged.outline, 1e-5 * forged.tooth.module).distance(on_ball).max())
