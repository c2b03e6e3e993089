"""The family's own measurements: the balls on the exact tracks, and the contact angle and slit cages on the solids."""

from collections.abc import Iterator, Mapping
from math import degrees, pi
from typing import Literal

import numpy as np

from geomgen._arrays import Array
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.section import RING, ROTOR, contact_angle
from geomgen.families.precession_drive.track import Groove, Track
from geomgen.kernel.transforms import length, local
from geomgen.model.plan import Built
from geomgen.verify.checks import Check, compare

_ANGLE_WITHIN = 0.5  # degrees
_POSITIONS = 181
_ELASTIC_STRAIN = 0.002  # our own: 420 MPa in steel, and about what brass and aluminium alloys bear


def _off_track(track: Track, points: Array) -> Array:
    """The distances of (..., 3) points from a track on the unit sphere, along a meridian and so never too small."""
    azimuth = np.arctan2(points[..., 1], points[..., 0])
    half = np.round(azimuth / track.half_period)
    # Every second half period is a mirror image of the first.
    in_first_half = (azimuth - half * track.half_period) * (-1) ** half
    on_track = track.offset_at(in_first_half, np.zeros(azimuth.shape))
    return np.abs(np.arcsin(points[..., 2]) - np.arcsin(on_track[..., 2]))


def balls_on_tracks(drive: Drive, tolerance: float) -> Iterator[Check]:
    """The output is posed by the ratio alone, so a wrong ratio or phase takes the balls off its track."""
    motion = drive.motion
    positions = np.linspace(0, 360, _POSITIONS).tolist()
    found = []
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


def _measured_contact_angle(shape: object, groove: Groove, half: int) -> float:
    """In degrees, from the circle that fits a normal section of the solid's groove in the middle of a half period."""
    from geomgen.kernel.occt.probe import Probe

    frame, rays = groove.normal_section(half)
    origin = groove.path_radius * frame.out
    probe = Probe(shape)
    reach = np.array([probe.crossing(origin, ray, groove.cutter_radius, groove.cutter_radius / 2) for ray in rays])
    if len(reach) < 3 or not np.isfinite(reach).all():
        return 90.0  # as where the ball does not fit
    cutter, path = groove.fitted_cutter(frame, origin + reach[:, None] * rays)
    return degrees(contact_angle(groove.side, groove.section.base, groove.section.ball, cutter, path))


def contact_angles(drive: Drive, parts: Mapping[str, Built]) -> Iterator[Check]:
    asked = degrees(drive.section.contact_angle)
    message = "Contact angle of a nominal ball, from a circle fitted to the groove's section in the STEP file."
    for wheel in drive.wheels:
        angles = [
            _measured_contact_angle(parts[name].shape, groove, piece.measured_half if piece else 0)
            for name, piece in wheel.parts.items()
            for groove in wheel.grooves
        ]
        worst = max(angles, key=lambda angle: abs(angle - asked))
        yield compare(f"{wheel.name}_contact_angle", worst, "==", asked, "deg", message, error_bound=_ANGLE_WITHIN)


def slit_cages(keys: DriveKeys, drive: Drive, parts: Mapping[str, Built]) -> Iterator[Check]:
    """The stress in each slit cage while it is sprung over the rotor."""
    from geomgen.verify.springing import mouth_radius, springing_strain

    rotor_radius = length(parts["rotor"].mesh.vertices[:, :2]).max()
    modulus = keys.cage_material.elastic_modulus
    for cage in (cage for cage in drive.cages if cage.slit):
        part = parts[cage.name]
        opening = max(rotor_radius - mouth_radius(part.mesh), 0)
        # From a hole to the middle of a web, the cage has every section that it has anywhere.
        strain = springing_strain(part.shape, part.mesh, opening, (0, pi / cage.stage.balls))
        message = (
            f"Bending stress in the slit cage as its mouth springs open by {2 * opening:.3f} mm to pass the rotor, "
            f"against {'' if keys.cage_yield_strength else 'the default of '}cage_yield_strength. "
            "A smaller cage_width lowers it."
        )
        limit = keys.cage_yield_strength or _ELASTIC_STRAIN * modulus
        otherwise: Literal["fail", "warn"] = "fail" if keys.cage_yield_strength else "warn"
        yield compare(f"{cage.name}_assembly", modulus * strain, "<=", limit, "MPa", message, otherwise=otherwise)
