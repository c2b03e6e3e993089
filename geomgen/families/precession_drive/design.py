"""The family's public class."""

from collections.abc import Iterable, Iterator, Mapping
from math import degrees
from typing import TYPE_CHECKING

from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.checks import formula_checks
from geomgen.families.precession_drive.contact import ball_tolerance
from geomgen.families.precession_drive.geometry import Drive, solved
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.results import DriveResults, drive_results
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from geomgen.model.plan import Plan


class PrecessionDrive(DriveKeys):
    """A wobbling rotor that drives one or two rings through caged balls. Keywords are the spec's keys."""

    def solve_geometry(self) -> Analysis:
        return Analysis(self, solved(self))

    def calculate_results(self) -> DriveResults:
        return drive_results(self.solved_geometry)

    def check_formulas(self) -> Iterable[Check]:
        return formula_checks(self.solved_geometry)

    def derived_defaults(self) -> Mapping[str, object]:
        values = _used_values(self, self.solved_geometry.drive)
        return {key: round(value, 10) if isinstance(value, float) else value for key, value in values}

    def plan_parts(self) -> "Plan":
        from geomgen.families.precession_drive.parts import drive_plan

        return drive_plan(self.solved_geometry)


def _used_values(keys: DriveKeys, drive: Drive) -> Iterator[tuple[str, object]]:
    section = drive.section
    rotor = drive.rotor
    cage = drive.cages[0]
    for stage in drive.stages:
        yield f"stages[{stage.number}].rotor_periods", stage.rotor_periods
        yield f"stages[{stage.number}].ring_periods", stage.ring_periods
        yield f"stages[{stage.number}].latitude", degrees(stage.latitude)
    yield from {
        "cutter_diameter": section.cutter,
        "cage_gap": section.gap,
        "nutation_angle": degrees(drive.stages[0].nutation),
        "rotor_width": rotor.top - rotor.bottom,
        "rotor_bore": rotor.seat,
        "ring_outer_diameter": drive.rings[0].seat,
        "cage_clearance": cage.inner_radius - rotor.sphere_radius,
        "pocket_clearance": cage.hole_diameter - section.ball,
        "accuracy.ball_tolerance": ball_tolerance(keys),
    }.items()
    for key, members in (("ring_width", drive.rings), ("cage_width", drive.cages)):
        if len(widths := {round(member.top - member.bottom, 10) for member in members}) == 1:  # else no one value
            yield key, widths.pop()
    if shaft := drive.shaft:
        yield from (("journal_diameter", shaft.journal_diameter), ("shaft_diameter", shaft.diameter))
        yield "shaft_length", shaft.length
    for key, wheels in (("rotor_bolts", [rotor]), ("ring_bolts", drive.rings)):
        if (holes := wheels[0].holes) and wheels[-1].holes == holes:
            yield key, vars(holes)
