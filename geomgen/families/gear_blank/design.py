"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.gear_blank.checks import formula_checks
from geomgen.families.gear_blank.geometry import Forging, solved
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.results import BlankResults, blank_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class GearBlank(BlankKeys):
    """An involute gear, its forging with pre-formed teeth, and the die. Keywords are the spec's keys."""

    def solve_geometry(self) -> Forging:
        return solved(self)

    def calculate_results(self) -> BlankResults:
        return blank_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        forging: Forging = self.solved_geometry
        derived = {
            "gear.rack.tip_radius": forging.cut.cutter.tip_radius,
            "tip_allowance": forging.stock.tip,
            "face_allowance": forging.stock.face,
            "bore_allowance": forging.stock.bore,
            "corner_radius": forging.stock.corner_radius,
            "fillet_radius": forging.stock.fillet_radius,
            "edge_radius": forging.turned.edge_radius,
        }
        return {key: round(value, 10) for key, value in derived.items()}

    def plan_parts(self) -> "Plan":
        from geomgen.families.gear_blank.parts import blank_plan

        return blank_plan(self, self.solved_geometry)
