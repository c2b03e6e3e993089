"""Transverse sections of the forged teeth: the finished tooth with stock on it, in each gap form.

A parallel of an involute helicoid is the same helicoid turned, so the flank is exact at any stock. Below it the
gap is either what a slimmer cutter would leave, which can never cut into the finished gear, or the finished fillet
turned by an angle that runs out to nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import atan2, cos, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.gearing.gear import Gear
from geomgen.gearing.involute.cut import CutGear
from geomgen.gearing.involute.cutter import Cutter
from geomgen.gearing.involute.tooth import Tooth
from geomgen.kernel.curves import ENDS, Curve, arc, mapped
from geomgen.kernel.transforms import length

_LEAST_LAND = 0.01  # modules, each side of the middle of a tip or a root
_MOST_FILLED = 0.25  # of the involute's height that the forged fillet may cover before the gap counts as closed
_RUN_OUTS = (0.5, 0.35, 0.2)  # shares of the fillet that the form "flank" tries to leave as forged
_BRIDGES = (8, 3)  # powers; the higher keeps closer to an undercut, the lower bends more gently past it
_STEP = 1e-5  # of a curve's parameter, for its slope
_SHORTEST = 1e-3  # mm; the curvature of a shorter curve is noise


class Closed(Exception):
    """The stock leaves no room for a tooth space."""


class Pointed(Exception):
    """The forged tooth has no room for its tip and corners."""


Root = Callable[[float], list[Curve]]
"""From the stock on the flank to the curves between the root circle and the involute. Raises Closed."""


@dataclass(frozen=True)
class Section:
    """`outline` is a gear of no width, whose flank ends with the involute and the corner of the tip."""

    tooth: Tooth
    outline: Gear
    rolls: tuple[float, float]  # of the ends of the involute

    def enlarged(self, scale: float) -> "Section":
        tooth = replace(self.tooth, module=scale * self.tooth.module, thinning=scale * self.tooth.thinning)
        flank = [mapped(curve, np.diag([scale, scale, 1, 1])) for curve in self.outline.flank]
        outline = Gear(tooth.teeth, tooth.reference_radius, flank, 0, self.outline.twist / scale)
        return Section(tooth, outline, (scale * self.rolls[0], scale * self.rolls[1]))

    @cached_property
    def gap_radius(self) -> float:
        """The smallest hollow radius below the involute, normal to the tooth; or less, if the way in is narrower."""
        tooth = self.tooth
        foot = tooth.radius(self.rolls[0])
        pitch = 2 * pi * foot / tooth.teeth / np.hypot(1, self.outline.twist * foot)
        neck = float(pitch - tooth.thickness_at(foot)) / (2 * cos(tooth.pressure_angle))
        return min(_least_hollow_radius(self.outline), neck)


def section(cut: CutGear, root: Root, stock: float, tip_radius: float, corner_radius: float) -> Section:
    """Raises Closed or Pointed."""
    tooth = cut.tooth.with_stock(stock)
    below = root(stock)
    foot = float(length(below[-1](ENDS)[1]))
    if foot > tooth.radius(cut.rolls[0] + stock) + _MOST_FILLED * (cut.gear.tip_radius - cut.form_radius):
        raise Closed
    first = max(tooth.roll(foot), tooth.least_roll)
    # The corner's centre lies on the flank's normal, which touches the base circle.
    last = tooth.roll(tip_radius - corner_radius) + corner_radius
    center = tooth.point(last) - corner_radius * tooth.normal(last)
    if center[1] < _LEAST_LAND * tooth.module or tip_radius - corner_radius <= max(foot, tooth.base_radius):
        raise Pointed
    corner = arc(corner_radius, atan2(*tooth.normal(last)[::-1]), atan2(*center[::-1]), center)
    flank = [*below, tooth.flank(first, last), corner]
    if max(_angles(curve).max() for curve in flank) > pi / tooth.teeth + 1e-9:
        raise Closed
    return Section(tooth, Gear(tooth.teeth, tooth.reference_radius, flank, 0, cut.gear.twist), (first, last))


def _angles(curve: Curve) -> Array:
    x, y = curve(np.linspace(0, 1, 65)).T
    return np.arctan2(y, x)


def roots(cut: CutGear, gap_form: str, fillet_radius: float) -> list[Root]:
    """The ways to make a gap form, the best first."""
    least = fillet_radius / cut.tooth.module
    powers = _BRIDGES if cut.tooth.shift < cut.cutter.least_shift else _BRIDGES[:1]
    if gap_form == "all":
        return [partial(_raised, cut.cutter, cut.gear.tip_radius, least)]
    if gap_form == "flank-and-fillet":
        narrowed = partial(_narrowed, cut.cutter, cut.gear.tip_radius, least)
        return [narrowed, *(partial(_run_out, cut, 0.0, power) for power in powers)]
    return [partial(_run_out, cut, start, power) for start in _RUN_OUTS for power in powers]


def _land(cutter: Cutter) -> float:
    """What must be kept of the root land, so that every section has one or none has."""
    return min(cutter.corner - cutter.tip_radius * cutter.rounding_width, _LEAST_LAND)


def _raised(cutter: Cutter, tip_radius: float, least: float, stock: float) -> list[Curve]:
    """The cutter less the stock all round. Where its tip radius would fall below `least`, it keeps that radius."""
    tooth = cutter.tooth
    taken = stock / tooth.module
    slim = Cutter(tooth.with_stock(stock), cutter.dedendum - taken, max(cutter.tip_radius - taken, least))
    lacking = max(_land(cutter) + slim.tip_radius * slim.rounding_width - slim.corner, 0)
    return _generated(replace(slim, dedendum=slim.dedendum - lacking / np.tan(tooth.pressure_angle)), tip_radius)


def _narrowed(cutter: Cutter, tip_radius: float, least: float, stock: float) -> list[Curve]:
    """The cutter less the stock on its sides only, as deep as before."""
    slim = replace(cutter, tooth=cutter.tooth.with_stock(stock))
    largest = (slim.corner - _land(cutter)) / slim.rounding_width
    if largest <= 0:
        raise Closed
    return _generated(replace(slim, tip_radius=min(max(cutter.tip_radius, least), largest)), tip_radius)


def _generated(cutter: Cutter, tip_radius: float) -> list[Curve]:
    if cutter.tooth.reference_radius + (cutter.tooth.shift - cutter.dedendum) * cutter.tooth.module >= tip_radius:
        raise Closed
    pieces = cutter.flank(tip_radius)
    if len(pieces) < 2 or pieces[-1].name != "flank":
        raise Closed
    return [piece.point for piece in pieces[:-1]]


def _run_out(cut: CutGear, start: float, power: int, stock: float) -> list[Curve]:
    """The finished fillet up to the share `start`, and from there turned more and more until it meets the flank."""
    if len(cut.pieces) < 2:
        raise Closed
    *lower, fillet, _ = cut.pieces
    rest = fillet.between(start, 1)
    tooth = cut.tooth
    turn = tooth.with_stock(stock).base_half_angle - tooth.base_half_angle
    # Undercut meets the involute in a corner. The forged tooth goes smoothly past it, on the outside.
    radii, angles = rest.polar(np.array([1 - _STEP, 1 + _STEP]))
    slope = -cut.rolls[0] / (tooth.base_radius * cut.form_radius)
    corner = max(float(np.diff(angles)[0] - slope * np.diff(radii)[0]) / (2 * _STEP), 0)

    def point(t: Array) -> Array:
        radius, angle = rest.polar(t)
        angle = angle + turn * t**2 * (3 - 2 * t) + corner * t**power * (1 - t)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=-1)

    kept = [*lower, fillet.between(0, start)] if start else lower
    return [*(piece.point for piece in kept), point]


def _least_hollow_radius(outline: Gear) -> float:
    radii = [np.inf]
    for curve in outline.flank[:-2]:
        points = curve(np.linspace(0, 1, 129)) @ np.array([1, 1j]) * np.exp(-1j * pi / outline.teeth)
        # Seen along its helix, the space is narrower than in the transverse section.
        steps = np.diff(points.real + 1j * points.imag / np.hypot(1, outline.twist * np.abs(points)))
        if np.abs(steps).sum() > _SHORTEST:
            curvature = 2 * np.angle(steps[:-1] / steps[1:]) / np.abs(steps[:-1] + steps[1:])
            radii.append(1 / max(np.max(-curvature), 1e-9))
    return float(min(radii))
