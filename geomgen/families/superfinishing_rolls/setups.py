"""Settings with which another cylinder, a grinding wheel or a different workpiece, best follows a roll."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import hypot

import numpy as np

from geomgen._arrays import Array
from geomgen.families.superfinishing_rolls.envelope import Envelope, Setting, best_envelopes
from geomgen.families.superfinishing_rolls.keys import Grinding
from geomgen.families.superfinishing_rolls.machine import Machine

STATIONS = 81  # of a least-squares fit, unless the spec says otherwise
_DENSE = 401  # of a minimax fit


@dataclass(frozen=True, eq=False)
class Setup:
    """A fitted envelope, and by how much its radius exceeds the target's at the sections `z`."""

    envelope: Envelope
    z: Array
    errors: Array

    @property
    def setting(self) -> Setting:
        return self.envelope.setting

    @property
    def residual(self) -> float:
        return float(np.abs(self.errors).max())

    def sensitivity(self, name: str, step: float) -> float:
        """The greatest change of radius when one setting is off by `step` either way."""
        settings = (replace(self.setting, **{name: getattr(self.setting, name) + s}) for s in (step, -step))
        radii = [Envelope.of(setting, self.envelope.cylinder_radius).radius(self.z) for setting in settings]
        return float(np.abs(np.array(radii) - self.envelope.radius(self.z)).max())


def _fitted(machine: Machine, diameter: float, stations: int) -> list[Setup]:
    z = machine.along(stations)
    dense = machine.along(_DENSE)
    wanted = machine.profile.radius(dense)
    fits = best_envelopes(z, machine.profile.radius(z), diameter / 2, (dense, wanted))
    return [Setup(fit, dense, fit.radius(dense) - wanted) for fit in fits]


@lru_cache(maxsize=4)  # the results and the plot both need it
def grinding_setups(machine: Machine, grinding: Grinding) -> list[Setup]:
    """By least squares, and by minimax. A tabulated target is fitted and judged at its own rows."""
    if grinding.target is None:
        return _fitted(machine, grinding.wheel_diameter, grinding.stations)
    z, diameters = np.array(grinding.target).T
    fits = best_envelopes(z, diameters / 2, grinding.wheel_diameter / 2, (z, diameters / 2))
    return [Setup(fit, z, fit.radius(z) - diameters / 2) for fit in fits]


def reset(machine: Machine, workpiece_diameter: float) -> tuple[Machine, float]:
    """The same rolls set for another workpiece, and how far from true contact that then runs."""
    _, best = _fitted(machine, workpiece_diameter, STATIONS)
    setting = best.setting
    if setting.angle == 0:  # parallel rolls fit at any contact angle, so it is kept
        growth = setting.distance / hypot(machine.setting.distance, machine.setting.offset)
        setting = Setting(growth * machine.setting.distance, 0, growth * machine.setting.offset)
    return replace(machine, setting=setting), best.residual
