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

    def solve_geometry(self) -> Gears:
        return solved(self)

    def calculate_results(self) -> GearResults:
        return gear_results(self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self.solved_geometry, self.tolerance)

    def derived_defaults(self) -> Mapping[str, object]:
        return {"rack.tip_radius": round(self.solved_geometry.gear.cutter.tip_radius, 10)}

    def plan_parts(self) -> "Plan":
        from geomgen.families.involute_gear.parts import gear_plan

        return gear_plan(self, self.solved_geometry)
