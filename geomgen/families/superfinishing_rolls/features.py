"""A roll as features."""

from collections.abc import Iterator

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.features.axial import axial
from geomgen.features.characteristics import Characteristic, Distance, Form, Tolerance
from geomgen.features.diameters import Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Level
from geomgen.features.walls import Chamfer, Step, contoured
from geomgen.standards.iso286 import fit_limits, plus_minus, standard_tolerance


def roll_features(keys: RollKeys, rolls: Rolls, side: int) -> list[Feature]:
    """Of roll-a, or with `side` −1 of roll-b."""
    journal = rolls.journal
    half = keys.length / 2
    end = half + journal.length
    seat = fit_limits(journal.diameter, "js", 5, keys.drawing.journal_tolerance)
    edge = Chamfer(journal.chamfer) if journal.chamfer else None

    def profile(t: Array) -> Array:
        z = keys.length * t - half
        return np.stack([rolls.radius(z, side), z], axis=-1)

    return axial(
        Step("left-journal", journal.diameter, (-end, -half), seat, back=edge),
        contoured("face", [profile], list(_face_sizes(keys, rolls))),
        Step("right-journal", journal.diameter, (half, end), seat, front=edge),
    )


def _face_sizes(keys: RollKeys, rolls: Rolls) -> Iterator[Characteristic]:
    half = keys.length / 2
    error = keys.grinding.profile_tolerance  # of the radius
    runout = keys.drawing.runout_tolerance or standard_tolerance(keys.roll_diameter, 5) / 2
    yield Distance("length", Level(-half), Level(half))
    yield Distance("middle", Level(-half), At("wall", (-keys.roll_diameter / 2, 0, 0)), title="To z = 0")
    yield Diameter("left_diameter", "wall", -half, reference=True)
    yield Diameter("right_diameter", "wall", half, reference=True)
    for station, z in enumerate(rolls.machine.along(keys.drawing.stations).tolist(), 1):
        title = f"Diameter at z = {number(z)}"
        yield Diameter(f"diameter_{station}", "wall", z, limits=plus_minus(2 * error), title=title)
    yield Form("profile", "wall", "a smooth curve", limits=plus_minus(error))
    yield Tolerance("runout", "wall", runout, datum="left-journal.wall and right-journal.wall")
