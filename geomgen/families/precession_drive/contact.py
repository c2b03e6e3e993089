"""How the balls share the load, and the tolerance study: where the contact lies when the parts are made with errors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import asin, ceil, cos, degrees, pi, radians, sin

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.families.precession_drive.keys import GREATEST_CONTACT_ANGLE, DriveKeys
from geomgen.families.precession_drive.kinematics import Stage
from geomgen.families.precession_drive.section import RING, ROTOR, Section, contact_angle, edge_angle
from geomgen.mechanics.hertz import contact_modulus
from geomgen.mechanics.raceway import RacewayContact, raceway_contact
from geomgen.standards.iso286 import Limits, fit_limits

_BALL_TOLERANCES = ((25, 0.009), (38, 0.010), (50, 0.016), (80, 0.030), (120, 0.040), (150, 0.060))  # published
_PHASES = 24  # positions of the cage within one pitch of its balls
_HALVINGS = 45
_ANGLE_STEP = 6  # degrees, in the search for a contact angle that has a margin


def ball_tolerance(keys: DriveKeys) -> float:
    stated = keys.accuracy.ball_tolerance
    return next(plus for up_to, plus in _BALL_TOLERANCES if keys.ball_diameter <= up_to) if stated is None else stated


def sphere_limits(keys: DriveKeys, side: int, diameter: float) -> Limits:
    """h on an outer sphere such as the rotor's, and H on an inner one."""
    position = "h" if side == ROTOR else "H"
    return fit_limits(diameter, position, keys.accuracy.sphere_grade, keys.accuracy.sphere_tolerance)


@dataclass(frozen=True)
class Errors:
    """Deviations of four diameters from their nominal sizes. Wear makes the cutter smaller."""

    path: float = 0.0
    ball: float = 0.0
    wear: float = 0.0
    sphere: float = 0.0

    def contact_angle(self, section: Section, side: int) -> float:
        sizes = (section.ball + self.ball, section.cutter - self.wear, section.path(side) + self.path)
        return contact_angle(side, section.base, *sizes)

    def edge_angle(self, section: Section, side: int) -> float:
        return edge_angle(side, section.base, section.ball + self.ball, section.sphere(side) + self.sphere)

    def bottom_play(self, section: Section, side: int) -> float:
        oversize = section.cutter - self.wear - section.ball - self.ball
        return (oversize - abs(section.path(side) + self.path - section.base)) / 2


def error_ranges(keys: DriveKeys, section: Section, side: int) -> dict[str, tuple[float, float]]:
    """The least and the greatest value of each field of Errors."""
    path = keys.accuracy.cutter_path_tolerance
    ball = ball_tolerance(keys)
    sphere = sphere_limits(keys, side, section.sphere(side))
    wear = (0.0, keys.accuracy.cutter_wear)
    return {"path": (-path, path), "ball": (-ball, ball), "wear": wear, "sphere": (sphere.lower, sphere.upper)}


@dataclass(frozen=True)
class Loading:
    """One stage under its ring's torque. Arrays list the loaded balls, at many positions of the cage.

    `bends` is each wheel's track's curvature under them, and `fewest` the least number that are loaded at once.
    """

    bends: Mapping[int, Array]
    forces: Array
    modulus: float
    fewest: int = 0

    def contact(self, section: Section, side: int, errors: Errors) -> RacewayContact:
        """At every ball, on both flanks, since the torque may act either way."""
        bend = self.bends[side] * cos(section.contact_angle)
        towards = (side * sin(section.contact_angle) + np.stack([bend, -bend])) / (section.path(side) / 2)
        radii = (section.ball + errors.ball) / 2, (section.cutter - errors.wear) / 2
        return raceway_contact(self.forces, *radii, towards, self.modulus)


def loading(section: Section, stage: Stage, torque: float, modulus: float) -> Loading:
    """The balls' normal forces under `torque` N·mm on the ring.

    The wheels are rigid and turn against each other. That moves each ball's two grooves sideways in proportion to
    the track's slope there; what is left after the play squeezes two Hertz contacts in series.
    """
    phases = 2 * pi * (np.arange(stage.balls) + np.arange(_PHASES)[:, None] / _PHASES) / stage.balls
    levers = section.base / 2 * np.abs(stage.track(RING).course(phases).along_z)
    # A ball's phase runs the other way along the rotor's track than along the ring's.
    bends = {side: stage.track(side).course(-side * phases).bend for side in (ROTOR, RING)}
    unit = Loading(bends, np.ones(phases.shape), modulus)
    compliance = sum(unit.contact(section, side, Errors()).approach.mean(axis=0) for side in (ROTOR, RING))
    share = cos(section.contact_angle)

    def forces(turn: Array) -> Array:
        return (np.maximum(turn[:, None] * levers - 2 * section.side_play, 0) * share / compliance) ** 1.5

    # At `high` the ball on the longest lever would carry the whole torque alone.
    longest = levers.max(axis=1)
    low = np.zeros(_PHASES)
    high = (np.max(compliance) * (torque / (share * longest)) ** (2 / 3) / share + 2 * section.side_play) / longest
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        enough = share * (forces(middle) * levers).sum(axis=1) >= torque
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    loaded = forces(high) > 0
    bends = {side: bend[loaded] for side, bend in bends.items()}
    return Loading(bends, forces(high)[loaded], modulus, int(loaded.sum(axis=1).min()))


@dataclass(frozen=True)
class Study:
    """The worst of all combinations of the errors' limits, on both wheels. Angles are in radians.

    `margin` is the angle around the ball from the end of the contact ellipse to the groove's edge.
    """

    loadings: Sequence[Loading]
    least_angle: float
    greatest_angle: float
    greatest_edge_angle: float
    margin: float
    least_play: float


def studied(keys: DriveKeys, section: Section, stages: Sequence[Stage], ratio: float) -> Study:
    loadings = []
    if keys.load:
        material = (keys.material.elastic_modulus, keys.material.poisson_ratio)
        for stage in stages:  # a held ring takes the output's torque less the input's
            torque = 1000 * keys.load.torque * (abs(1 - 1 / ratio) if (stage.number, keys.held) == (1, "ring") else 1)
            loadings.append(loading(section, stage, torque, contact_modulus(material, material)))
    cases = []
    for side in (ROTOR, RING):
        limits = error_ranges(keys, section, side)
        for ball, wear in product(limits["ball"], limits["wear"]):
            worn = Errors(ball=ball, wear=wear)
            across = max((loaded.contact(section, side, worn).across.max() for loaded in loadings), default=0)
            ellipse = asin(min(2 * across / (section.ball + ball), 1))
            for path, sphere in product(limits["path"], limits["sphere"]):
                errors = Errors(path, ball, wear, sphere)
                angle = errors.contact_angle(section, side)
                edge = errors.edge_angle(section, side)
                cases.append((angle, edge, angle - ellipse - edge, errors.bottom_play(section, side)))
    angles, edges, margins, plays = zip(*cases, strict=True)
    return Study(loadings, min(angles), max(angles), max(edges), min(margins), min(plays))


def least_safe_angle(keys: DriveKeys, section: Section, stages: Sequence[Stage], ratio: float) -> float | None:
    """The least contact angle with a margin, in degrees rounded up to a hundredth; None if there is none."""

    def margin(angle: float) -> float:
        return studied(keys, replace(section, contact_angle=radians(angle)), stages, ratio).margin

    low = degrees(section.edge_angle)
    while low < GREATEST_CONTACT_ANGLE:
        high = min(low + _ANGLE_STEP, GREATEST_CONTACT_ANGLE)
        if margin(high) > 0:
            least = root_between(margin, low, high, tolerance=1e-5) if margin(low) < 0 else low
            return ceil(100 * least + 0.002) / 100
        low = high
    return None
