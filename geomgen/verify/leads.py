"""The lead of every turn of a thread or a coil, measured on a solid as a measuring machine would."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.helix import Helix, wound
from geomgen.kernel.occt.probe import Probe
from geomgen.kernel.threads import Core
from geomgen.kernel.transforms import length, moved, unit
from geomgen.verify.checks import Check, compare, holds


@dataclass(frozen=True, eq=False)
class Gauge:
    """Where a thread should be: along `helix` under the (4, 4) `mirror`, with both flanks crossing `core`.

    Its first and last `inset` turns are left out, as its ends are there.
    """

    helix: Helix
    core: Core
    inset: float
    starts: int = 1
    mirror: Array = field(default_factory=lambda: np.eye(4))


def check_leads(name: str, probe: Probe, gauge: Gauge, tolerance: float) -> Check:
    """A check that every turn of every start rises as far as its helix says."""
    t, middles, places = (np.concatenate(rows) for rows in zip(*_scans(probe, gauge), strict=True))
    errors = np.abs(np.diff(middles) - np.diff(gauge.helix.z(t)))[:, 0]
    if not np.isfinite(errors).all():
        return holds(name, "The STEP read back lacks a turn, or has the other hand.", "")
    message = (
        f"Greatest error of {len(errors):,} leads measured on the STEP read back, from the first turn to the last."
    )
    return compare(name, errors.max(), "<=", tolerance, "mm", message, location=places[errors.argmax()])


def _scans(probe: Probe, gauge: Gauge) -> Iterator[tuple[Array, Array, Array]]:
    """For each line along the core: (n, 2) turns at which leads start and end, the z measured there, and (n, 3) points.

    Each start gets two lines, one just inside each end. A z is that of the middle between the thread's two flanks.
    """
    helix, core = gauge.helix, gauge.core
    whole = np.arange(int(helix.turns - 2 * gauge.inset) + 1, dtype=np.float64)
    for t in (gauge.inset + whole, helix.turns - gauge.inset - whole[::-1]):
        for start in range(gauge.starts):
            z = helix.z(t)
            points = moved(gauge.mirror, wound(t + start / gauge.starts, core.at(z), z))
            along, reach = length(points - points[0]), max(helix.rate(0), helix.rate(helix.turns))
            crossings = probe.crossings(points[0], unit(points[-1] - points[0]), -2 * reach, along[-1] + 2 * reach)
            flanks = np.array([-inf, *sorted(crossings), inf])
            above = np.searchsorted(flanks, along)
            middles = (flanks[above - 1] + flanks[above]) / 2 / np.hypot(1, core.slope)
            middles[~np.isfinite(middles)] = np.nan
            yield np.column_stack([t[:-1], t[1:]]), np.column_stack([middles[:-1], middles[1:]]), points[:-1]
