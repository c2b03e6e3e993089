"""What must hold of a saw, its re-cuts and its cut file."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from geomgen._arrays import Complex
from geomgen.families.saw_disc.geometry import Saws
from geomgen.families.saw_disc.keys import SawKeys
from geomgen.families.saw_disc.tooth import Teeth
from geomgen.kernel.transforms import xy
from geomgen.standards.iso286 import fit_limits
from geomgen.verify.checks import Check, compare, holds, skipped

_BOUND = 0.001  # degrees


def formula_checks(keys: SawKeys, saws: Saws) -> Iterator[Check]:
    for (worn, old), (name, new) in pairwise(saws.items()):
        stock = old.root_radius - new.tip_radius
        message = f"How far its tips lie below the roots of {worn}, whose root diameter is {2 * old.root_radius:.3f}."
        yield compare(f"{name}_removes_teeth", stock, ">=", 0, "mm", message)
        if stock >= 0:
            scatter = keys.drawing.runout_tolerance / 2 + fit_limits(2 * old.tip_radius, "js", 12).upper / 2
            message = f"The same, against what the runout and the diameter of {worn} may take up."
            yield compare(f"{name}_margin", stock, ">=", scatter, "mm", message, otherwise="warn")
    if keys.stack is None:
        yield skipped("teeth_clear_spacers", "It needs [stack].")
    else:
        free = min(teeth.root_radius for teeth in saws.values()) - keys.stack.spacer_diameter / 2
        yield compare("teeth_clear_spacers", free, ">=", 0, "mm", "From the spacers out to the smallest saw's roots.")


def angle_checks(name: str, teeth: Teeth, corners: tuple[Complex, Complex, Complex]) -> Iterator[Check]:
    """Rake and wedge of every tooth, from the directions in which the file's outline passes its sharp corners."""
    tips, arriving, leaving = corners
    fault = f"Read back, the cut file has {len(tips)} sharp corners for {teeth.count} teeth."
    whole = f"Read back, the cut file is smooth but for its {teeth.count} tips."
    yield holds(f"{name}_cut_teeth", fault if len(tips) != teeth.count else None, whole)
    if not len(tips):
        return
    # Dividing one direction by another gives the turn between them.
    for which, turns, wanted in (("rake", -leaving / tips, teeth.rake), ("wedge", -arriving / leaving, teeth.wedge)):
        angles = np.angle(turns, deg=True)
        limit = np.degrees(wanted)
        worst = np.abs(angles - limit).argmax()
        message = f"The {which} angle in the cut file read back, at its worst tooth."
        at = (*xy(tips[worst]), 0)
        check = f"{name}_{which}_angle"
        yield compare(check, angles[worst], "==", limit, "deg", message, error_bound=_BOUND, location=at)
