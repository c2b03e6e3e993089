"""The calculated figures of a precession drive."""

from dataclasses import dataclass
from itertools import islice
from math import degrees
from typing import Annotated, Any

from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.contact import Errors
from geomgen.families.precession_drive.geometry import Drive, counts_near_target
from geomgen.families.precession_drive.kinematics import ratio
from geomgen.families.precession_drive.section import RING, ROTOR
from geomgen.model.results import Figure, ResultTable

_LISTED = 10  # period counts near a target ratio


@dataclass(frozen=True, kw_only=True)
class DriveResults:
    ratio: Annotated[float, Figure("", "Input turns per output turn; negative if the output reverses", main=True)]
    overall_ratio: Annotated[float | None, Figure("", "Times `planetary_ratio`, if that is given", main=True)] = None
    ball_count: Annotated[int, Figure("", "Of all stages", main=True)]
    nutation_angle: Annotated[float, Figure("deg", "β", main=True)]
    rotor_sphere_diameter: Annotated[float, Figure("mm", "Dos", main=True)]
    ring_sphere_diameter: Annotated[float, Figure("mm", "Dis", main=True)]
    rotor_cutter_path_diameter: Annotated[float, Figure("mm", "Dpod", main=True)]
    ring_cutter_path_diameter: Annotated[float, Figure("mm", "Dpid", main=True)]
    edge_contact_angle: Annotated[float, Figure("deg", "αu, at which a ball bears on the groove's edge", main=True)]
    contact_angle: Annotated[float, Figure("deg", "α, as stated or found", main=True)]
    contact_angle_correction: Annotated[float, Figure("deg", "αc = α − αu")]
    least_contact_angle: Annotated[float, Figure("deg", "α in the worst case of the errors", main=True)]
    greatest_contact_angle: Annotated[float, Figure("deg", "α in the opposite case", main=True)]
    greatest_edge_contact_angle: Annotated[float, Figure("deg", "αu in the worst case")]
    edge_margin: Annotated[float, Figure("deg", "From the end of the contact ellipse to the edge, in the worst case")]
    crest_radius: Annotated[float, Figure("mm", "Tightest sideways radius of the balls' path on any wheel", main=True)]
    side_play: Annotated[float, Figure("mm", "Of a ball, from the middle of one groove to its flank")]
    rotor_bottom_play: Annotated[float, Figure("mm", "Under a ball in the middle of the rotor's groove")]
    ring_bottom_play: Annotated[float, Figure("mm", "The same in a ring")]
    backlash: Annotated[float, Figure("deg", "The output's whole free turn, with input and cages held", main=True)]
    ball_force: Annotated[
        float | None, Figure("N", "Greatest normal force on a ball. This and the next four need `[load]`", main=True)
    ] = None
    loaded_balls: Annotated[int | None, Figure("", "Fewest balls of a stage that carry load at once")] = None
    contact_long_semi_axis: Annotated[float | None, Figure("mm", "Of the Hertz ellipse with the highest pressure")] = (
        None
    )
    contact_short_semi_axis: Annotated[float | None, Figure("mm", "Of the same ellipse")] = None
    peak_pressure: Annotated[float | None, Figure("MPa", "Hertz pressure, at nominal sizes", main=True)] = None
    tracks: Annotated[
        ResultTable, Figure("", "Each track's periods, balls, crest radius, and its cutter's shank and tilt")
    ]
    period_counts: Annotated[ResultTable | None, Figure("", "The counts nearest to `target_ratio`", main=True)] = None


def backlash(drive: Drive) -> float:
    """In radians. Each wheel is free until the ball on the steepest part of its track meets a flank."""
    section = drive.section
    tracks = (groove.track for wheel in drive.wheels for groove in wheel.grooves)
    return sum(2 * section.side_play / (section.base / 2 * track.longest_lever) for track in tracks)


def drive_results(analysis: Analysis) -> DriveResults:
    keys = analysis.keys
    drive = analysis.drive
    study = analysis.study
    section = drive.section
    return DriveResults(
        ratio=drive.motion.ratio,
        overall_ratio=keys.planetary_ratio and drive.motion.ratio * keys.planetary_ratio,
        ball_count=drive.ball_count,
        nutation_angle=round(degrees(drive.stages[0].nutation), 12),
        rotor_sphere_diameter=section.sphere(ROTOR),
        ring_sphere_diameter=section.sphere(RING),
        rotor_cutter_path_diameter=section.path(ROTOR),
        ring_cutter_path_diameter=section.path(RING),
        edge_contact_angle=degrees(section.edge_angle),
        contact_angle=round(degrees(section.contact_angle), 12),
        contact_angle_correction=degrees(section.contact_angle - section.edge_angle),
        least_contact_angle=degrees(study.least_angle),
        greatest_contact_angle=degrees(study.greatest_angle),
        greatest_edge_contact_angle=degrees(study.greatest_edge_angle),
        edge_margin=degrees(study.margin),
        crest_radius=min(groove.crest_radius for wheel in drive.wheels for groove in wheel.grooves),
        side_play=section.side_play,
        rotor_bottom_play=section.bottom_play(ROTOR),
        ring_bottom_play=section.bottom_play(RING),
        backlash=degrees(backlash(drive)),
        tracks=_tracks(analysis),
        period_counts=_period_counts(analysis) if keys.target_ratio else None,
        **(_under_load(analysis) if keys.load else {}),
    )


def _under_load(analysis: Analysis) -> dict[str, Any]:
    loadings = analysis.study.loadings
    contacts = (loaded.contact(analysis.drive.section, side, Errors()) for loaded in loadings for side in (ROTOR, RING))
    worst = max(contacts, key=lambda contact: contact.peak_pressure.max())
    at = worst.peak_pressure.argmax()
    return {
        "ball_force": max(float(loaded.forces.max()) for loaded in loadings),
        "loaded_balls": min(loaded.fewest for loaded in loadings),
        "contact_long_semi_axis": float(worst.across.flat[at]),
        "contact_short_semi_axis": float(worst.along.flat[at]),
        "peak_pressure": float(worst.peak_pressure.flat[at]),
    }


def _tracks(analysis: Analysis) -> ResultTable:
    counts = [("wheel", ""), ("stage", ""), ("periods", ""), ("balls", ""), ("latitude", "deg")]
    rows: list[list[float | str]] = []
    for wheel in analysis.drive.wheels:
        for stage, setup in zip(wheel.stages, analysis.setups[wheel.name], strict=True):
            milling = setup.groove.crest_radius, setup.shank_diameter, degrees(setup.tilt)
            periods = setup.groove.track.periods
            rows.append([wheel.name, stage.number, periods, stage.balls, degrees(stage.latitude), *milling])
    return ResultTable([*counts, ("crest_radius", "mm"), ("shank_diameter", "mm"), ("tool_tilt", "deg")], rows)


def _period_counts(analysis: Analysis) -> ResultTable:
    keys = analysis.keys
    rows: list[list[float | str]] = []
    for stages in islice(counts_near_target(keys, analysis.drive.section), _LISTED):
        second: list[float | str] = list(stages[1]) if len(stages) == 2 else ["", ""]
        rows.append([ratio(stages, keys.held) * (keys.planetary_ratio or 1), *stages[0], *second])
    names = ["ratio", *(f"{wheel}_periods_{number}" for number in (1, 2) for wheel in ("rotor", "ring"))]
    return ResultTable([(name, "") for name in names], rows)
