"""The family's own measurements: the balls' places on the exact tracks, and the contact angle in the STEP files."""

from collections.abc import Iterator, Mapping
from math import degrees, inf, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.members import Wheel
from geomgen.families.precession_drive.section import RING, ROTOR, contact_angle
from geomgen.families.precession_drive.track import Groove, Track
from geomgen.kernel.transforms import dot, length, local
from geomgen.model.plan import Built
from geomgen.verify.checks import Check, compare

CONTACT_ANGLE_TOLERANCE = 0.5  # degrees
_POSITIONS = 181


def _off_track(track: Track, points: Array) -> Array:
    """The distances of (..., 3) points from a track on the unit sphere; never too small."""
    azimuth = np.arctan2(points[..., 1], points[..., 0])
    crest = (np.round(azimuth / track.half_period) - 0.5) * pi
    tried = crest[..., None] + np.linspace(0, pi, 17)
    nearest = length(track.at(tried).out - points[..., None, :]).argmin(axis=-1)
    phase = np.take_along_axis(tried, nearest[..., None], axis=-1)[..., 0]
    for _ in range(8):
        frame = track.at(phase)
        phase = phase + np.clip(dot(points - frame.out, frame.along) / frame.speed, -0.1, 0.1)
    return length(points - track.at(phase).out)


def balls_on_tracks(drive: Drive, tolerance: float) -> Iterator[Check]:
    """The output is posed by the ratio alone, so a wrong ratio or phase takes the balls off its track."""
    motion, found = drive.motion, []
    positions = np.linspace(0, 360, _POSITIONS).tolist()
    for stage in drive.stages:
        first = np.array([motion.ball(stage, i, 0)[:3, 3] for i in range(stage.balls)])
        in_cage = local(motion.cage(stage, 0), first)
        centers = np.array([in_cage @ motion.cage(stage, position)[:3, :3].T for position in positions])
        for side in (ROTOR, RING):
            poses = np.array([motion.rotor(p) if side == ROTOR else motion.ring(stage, p) for p in positions])
            off = motion.base_radius * _off_track(stage.track(side), centers @ poses[:, :3, :3] / motion.base_radius)
            row, ball = np.unravel_index(off.argmax(), off.shape)
            found.append((float(off.max()), positions[row], tuple(centers[row, ball])))
    worst, position, location = max(found)
    message = (
        f"Greatest distance of any ball from either of its tracks at {_POSITIONS} positions of one input turn, "
        f"while the output turns by {360 / motion.ratio:.6g}°."
    )
    yield compare("balls_on_tracks", worst, "<=", tolerance, "mm", message, location=location, position=position)


def measured_contact_angle(shape: object, groove: Groove, half: int) -> float:
    """In degrees, from the circle that fits a normal section of the solid's groove in the middle of a half period."""
    from geomgen.kernel.occt.probe import Probe

    track, section = groove.track, groove.section
    angles = 0.98 * groove.edge * np.linspace(-1, 1, 15)
    # A ridge may have cut off an end of the section.
    angles = angles[np.abs(track.beside(0 * angles, groove.polar(angles)[1])[1]) < 0.49 * track.half_period]
    frame = track.at(np.array(half * pi))
    origin, rays = groove.path_radius * frame.out, groove.normals(np.full(len(angles), half * pi), angles)
    probe = Probe(shape)
    reach = np.array([probe.crossing(origin, ray, groove.cutter_radius, groove.cutter_radius / 2) for ray in rays])
    if len(reach) < 3 or not np.isfinite(reach).all():
        return inf
    points = reach[:, None] * rays @ np.array([frame.out, frame.across]).T
    out, across, rest = np.linalg.lstsq(np.column_stack([2 * points, np.ones(len(points))]), reach**2)[0]
    cutter, path = 2 * np.sqrt(rest + out**2 + across**2), 2 * np.hypot(groove.path_radius + out, across)
    return degrees(contact_angle(groove.side, section.base, section.ball, cutter, path))


def contact_angles(drive: Drive, parts: Mapping[str, Built]) -> Iterator[Check]:
    asked = degrees(drive.section.contact_angle)
    for wheel in drive.wheels:
        angles = [
            measured_contact_angle(parts[name].shape, groove, half)
            for name, half in _sections(wheel)
            for groove in wheel.grooves
        ]
        worst = max(angles, key=lambda angle: abs(angle - asked))
        message = "Contact angle of a nominal ball, from a circle fitted to the groove's section in the STEP file."
        bound = CONTACT_ANGLE_TOLERANCE
        yield compare(f"{wheel.name}_contact_angle", min(worst, 90), "==", asked, "deg", message, error_bound=bound)


def _sections(wheel: Wheel) -> list[tuple[str, int]]:
    return [(piece.name, piece.halves.start) for piece in wheel.pieces] or [(wheel.name, 0)]
