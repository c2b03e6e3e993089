"""The checks that need only formulas. The limits are our own."""

from collections.abc import Iterator
from math import asin, degrees, pi

import numpy as np

from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.geometry import LEAST_WEB
from geomgen.families.precession_drive.members import Wheel
from geomgen.families.precession_drive.section import ROTOR
from geomgen.verify.checks import Check, compare, holds, skipped

LEAST_LAND = 0.1  # of the ball
LEAST_WALL = 0.25  # of the ball
RATIO_ALLOWANCE = 0.02  # of the target


def formula_checks(analysis: Analysis) -> Iterator[Check]:
    keys = analysis.keys
    drive = analysis.drive
    if keys.target_ratio:
        miss = abs(drive.motion.ratio * (keys.planetary_ratio or 1) - keys.target_ratio)
        message = "How far the ratio is from target_ratio."
        limit = RATIO_ALLOWANCE * abs(keys.target_ratio)
        yield compare("target_ratio", miss, "<=", limit, "", message, otherwise="warn")
    contact = "the end of the Hertz ellipse" if keys.load else "the point of contact (there is no [load])"
    message = f'From {contact} to the groove\'s edge, in the worst case; contact_angle = "auto" keeps it positive.'
    yield compare("edge_margin", degrees(analysis.study.margin), ">=", 0, "deg", message)
    message = "Gap under a ball in the worst case of the errors; a larger cutter or a smaller contact angle adds to it."
    yield compare("ball_play", analysis.study.least_play, ">=", 0, "mm", message)
    for wheel in drive.wheels:
        yield from _wheel_checks(analysis, wheel)
    for ring, cage in zip(drive.rings, drive.cages, strict=True):
        message = "Least material between two holes, or between a hole and a face."
        least = LEAST_WEB * drive.section.ball
        yield compare(f"{cage.name}_web", min(cage.web, cage.rim), ">=", least, "mm", message, otherwise="warn")
        if cage.slit:
            yield skipped(f"{cage.name}_assembly", "A slit cage is measured on its solid, in a build.")
        else:
            message = "The cage's wider mouth, against the rotor that must pass through it; else set split_cage = true."
            rotor = drive.section.sphere(ROTOR)
            yield compare(f"{cage.name}_assembly", cage.mouth, ">=", rotor, "mm", message, otherwise="warn")
        yield _ring_assembly(ring)


def _wheel_checks(analysis: Analysis, wheel: Wheel) -> Iterator[Check]:
    name = wheel.name
    ball = analysis.drive.section.ball
    groove = min(wheel.grooves, key=lambda groove: groove.crest_radius)
    message = (
        "Crest radius; below the limit the cutter leaves a ridge inside each crest. A smaller nutation_angle helps."
    )
    yield compare(f"{name}_ridge", groove.crest_radius, ">=", groove.ridge_radius, "mm", message, otherwise="warn")
    message = "Least land beside a groove."
    yield compare(f"{name}_land", wheel.land, ">=", LEAST_LAND * ball, "mm", message, otherwise="warn")
    message = "Wall from a groove to the bolt holes or, without them, to the bore or the outside."
    yield compare(f"{name}_wall", wheel.wall, ">=", LEAST_WALL * ball, "mm", message, otherwise="warn")
    gap = min(setup.shank_clearance for setup in analysis.setups[name])
    message = "Least gap of the cutter's shank to the groove's edges and the rest of the wheel; see [milling]."
    yield compare(f"{name}_shank_clearance", gap, ">=", 0, "mm", message)


def _ring_assembly(ring: Wheel) -> Check:
    name = f"{ring.name}_assembly"
    (groove,) = ring.grooves
    if not ring.pieces:
        fault = (
            f"The balls stand {groove.depth:.2f} mm deep in a closed groove, so they cannot be put into a ring of one "
            "piece. Set split_ring = true, or add a filling hole of your own."
        )
        return holds(name, fault, "", "warn")
    gate = ring.pieces[-1].halves
    phases = pi * np.linspace(gate.start - 0.5, gate.stop - 0.5, 60 * len(gate) + 1)
    normals = groove.normals(*np.meshgrid(phases, (-groove.edge, groove.edge)))
    # The gate may close in any direction within 10° of its track's latitude. Take the one with the most draft.
    ways = groove.track.latitude + np.radians(np.linspace(-10, 10, 41))
    draft = (normals.reshape(-1, 3) @ np.array([np.cos(ways), 0 * ways, np.sin(ways)])).min(axis=0).max()
    message = "Least draft of the gate's groove as it closes over the balls; below zero they must be shifted for it."
    return compare(name, degrees(asin(draft)), ">=", 0, "deg", message, otherwise="warn")
