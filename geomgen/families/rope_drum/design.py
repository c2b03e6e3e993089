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

    def _solve(self) -> Drum:
        return solved(self)

    def _results(self) -> DrumResults:
        return drum_results(self, self._solution)

    def _formula_checks(self) -> Iterable[Check]:
        return formula_checks(self, self._solution, self.results)

    def _derived_defaults(self) -> Mapping[str, object]:
        drum: Drum = self._solution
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

    def _plan(self) -> "Plan":
        from geomgen.families.rope_drum.parts import drum_plan

        return drum_plan(self, self._solution, self.results)
