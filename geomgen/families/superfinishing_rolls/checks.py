"""What must hold between the rolls, the workpiece and the grinder."""

from collections.abc import Callable, Iterator

import numpy as np

from geomgen._arrays import Array
from geomgen._search import least_between
from geomgen.families.superfinishing_rolls.geometry import SLIPPING, TOUCHING, Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.machine import SECTIONS
from geomgen.families.superfinishing_rolls.results import RollResults
from geomgen.kernel.transforms import local
from geomgen.verify.checks import Check, compare, holds, skipped

LEAST_WEDGE = 6.0  # degrees; our own: with a friction of 0.1 a flatter wedge locks and draws the workpiece in
LEAST_GAP = 0.2  # mm, or a twentieth of a thinner workpiece; our own
_STATIONS = 41  # at which the contact is measured


def formula_checks(keys: RollKeys, rolls: Rolls, results: RollResults) -> Iterator[Check]:
    machine = rolls.machine
    yield contact_check("line_contact", keys, rolls, 1, lambda points: _to_profile(rolls, points), "the exact profile")
    least = min(LEAST_GAP, keys.workpiece_diameter / 20)
    yield compare("roll_gap", results.narrowest_gap, ">=", least, "mm", "Narrowest gap between the two rolls.")
    x = machine.along(SECTIONS)
    wedge = np.degrees(machine.contact_angles(x) + machine.contact_angles(-x)).min() / 2
    held = "Least mean of the two rolls' contact angles; in a flatter wedge the workpiece is drawn in between them."
    yield compare("workpiece_held", wedge, ">=", LEAST_WEDGE, "deg", held)
    below = "Least contact angle; below zero a roll's small end bears down on the workpiece."
    yield compare("contact_below_center", results.least_contact_angle, ">=", 0, "deg", below, otherwise="warn")
    left = "Error of radius that the minimax grinding set-up leaves. A smaller wheel leaves less."
    allowed = keys.grinding.profile_tolerance
    yield compare("grinding_residual", results.minimax_residual, "<=", allowed, "mm", left)
    if results.target_deviation is None:
        yield skipped("target_profile", "It needs grinding.target.")
    else:
        off = "How far the target lies from the profile that gives true contact."
        yield compare("target_profile", results.target_deviation, "<=", allowed, "mm", off, otherwise="warn")
    yield _other_workpieces(keys, results)


def contact_check(
    name: str, keys: RollKeys, rolls: Rolls, side: int, distances: Callable[[Array], Array], surface: str
) -> Check:
    """A check that the workpiece's axis stays one radius from a roll, given `distances` in that roll's frame."""
    machine = rolls.machine
    axis = side * np.outer(machine.workpiece_x(machine.along(_STATIONS)), (1, 0, 0))
    gaps = distances(local(machine.pose_a if side > 0 else machine.pose_b, axis)) - keys.workpiece_diameter / 2
    worst = int(np.abs(gaps).argmax())
    message = f"Greatest gap or overlap between the workpiece and {surface}, at {len(gaps)} stations from end to end."
    return compare(name, abs(gaps[worst]), "<=", keys.tolerance, "mm", message, location=axis[worst], position=0.0)


def _to_profile(rolls: Rolls, points: Array) -> Array:
    """Distances from roll-a's profile by a plain search, which does not rely on the envelope's normals."""
    profile = rolls.machine.profile
    reach = 2 * profile.cylinder_radius
    x, y, z = points.T
    radii = np.hypot(x, y)

    def away(s: Array) -> Array:
        along, out = profile.point(s)
        return np.hypot(along - z[:, None], out - radii[:, None])

    return least_between(away, z - reach, z + reach, tolerance=1e-7)[1]


def _other_workpieces(keys: RollKeys, results: RollResults) -> Check:
    if results.other_workpieces is None:
        return skipped("other_workpieces", "It needs other_workpiece_diameters.")
    diameters, *_, errors, narrowest, widest = np.array(results.other_workpieces.rows).T
    if (unfit := (narrowest < TOUCHING) | (widest > SLIPPING * diameters)).any():
        fault = f"Set for the best contact with {diameters[unfit][0]:g} mm, the rolls would collide or drop it."
        return holds("other_workpieces", fault, "")
    message = f"How far from true contact the worst of them, {diameters[errors.argmax()]:g} mm, runs after resetting."
    return compare("other_workpieces", errors.max(), "<=", keys.grinding.profile_tolerance, "mm", message)
