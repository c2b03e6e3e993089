"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.involute_gear.checks import formula_checks
from geomgen.families.involute_gear.geometry import Gears, solved
from geomgen.families.involute_gear.keys import InvoluteKeys
from geomgen.families.involute_gear.results import GearResults, gear_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class InvoluteGear(InvoluteKeys):
    """A spur, helical or herringbone gear as a rack cuts it, and its mate if any. Keywords are the spec's keys."""

    def _solve(self) -> Gears:
        return solved(self)

    def _results(self) -> GearResults:
        return gear_results(self._solution)

    def _formula_checks(self) -> Iterable[Check]:
        return formula_checks(self._solution, self.tolerance)

    def _derived_defaults(self) -> Mapping[str, object]:
        return {"rack.tip_radius": round(self._solution.gear.cutter.tip_radius, 10)}

    def _plan(self) -> "Plan":
        from geomgen.families.involute_gear.parts import gear_plan

        return gear_plan(self, self._solution)
