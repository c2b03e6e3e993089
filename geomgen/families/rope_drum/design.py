"""The family's public class."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from geomgen.families.rope_drum.checks import formula_checks
from geomgen.families.rope_drum.geometry import Drum, solved
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.families.rope_drum.results import DrumResults, drum_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class RopeDrum(DrumKeys):
    """A grooved hoist drum, with one helix or a left and right pair. Keywords are the spec's keys."""

    def solve_geometry(self) -> Drum:
        return solved(self)

    def calculate_results(self) -> DrumResults:
        return drum_results(self, self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self, self.solved_geometry, self.results)

    def derived_defaults(self) -> Mapping[str, object]:
        drum: Drum = self.solved_geometry
        sizes = {
            "turns": drum.helix.turns,
            "pitch": drum.helix.lead,
            "groove_radius": drum.groove.pipe.radius,
            "groove_depth": drum.depth,
            "wall": drum.wall,
            "end_length": drum.end_length,
            "middle_length": drum.middle,
            "flanges.diameter": drum.flange and drum.flange.diameter,
            "flanges.width": drum.flange and float(drum.flange.width),
            "hoist.winding_diameter": drum.duty and drum.duty.winding_diameter,
        }
        return {key: size for key, size in sizes.items() if size is not None}

    def plan_parts(self) -> "Plan":
        from geomgen.families.rope_drum.parts import drum_plan

        return drum_plan(self, self.solved_geometry, self.results)
