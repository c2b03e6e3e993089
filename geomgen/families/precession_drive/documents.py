"""The cutter paths as CSV and APT, and the tolerance study as a table and a plot."""

from collections.abc import Iterator
from functools import cache, partial
from math import degrees

import numpy as np

from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.contact import Errors, error_ranges
from geomgen.families.precession_drive.milling import Program, Setup
from geomgen.families.precession_drive.section import RING, ROTOR
from geomgen.model.documents import Document, plot_document, table_document
from geomgen.model.results import ResultTable

_WHEELS = {ROTOR: "rotor", RING: "ring"}
_ERRORS = {
    "path": ("cutter_path", "Error in the diameter of the cutter's path"),
    "ball": ("ball", "Error in the ball's diameter"),
    "wear": ("cutter_wear", "Wear of the cutter's diameter"),
    "sphere": ("sphere", "Error in the sphere's diameter"),
}


def documents(analysis: Analysis) -> Iterator[Document]:
    @cache
    def programs(wheel: str, index: int) -> dict[str, Program]:
        setup: Setup = analysis.setups[wheel][index]
        return dict(setup.programs(analysis.keys))

    def table(wheel: str, index: int, operation: str) -> ResultTable:
        return _path_table(programs(wheel, index)[operation])

    def apt(wheel: str, index: int, operation: str, stem: str) -> bytes:
        return _apt(stem, programs(wheel, index)[operation])

    for wheel in analysis.drive.wheels:
        for index, stage in enumerate(wheel.stages):
            for operation in ("roughing", "finishing"):
                stem = f"{wheel.name}.track-{stage.number}.{operation}"
                yield table_document(stem, partial(table, wheel.name, index, operation))
                yield Document(f"{stem}.apt", "nc", partial(apt, wheel.name, index, operation, stem))
    yield table_document("tolerance-study", partial(_study_table, analysis))
    yield plot_document("tolerance-study", partial(_study_plot, analysis))


def _path_table(program: Program) -> ResultTable:
    points = [(f"{point}_{axis}", "mm") for point in ("center", "tip") for axis in "xyz"]
    columns = [("pass", ""), *points, *((f"axis_{axis}", "") for axis in "ijk"), ("cutter_diameter", "mm")]
    size = np.full(len(program.passes), program.cutter_diameter)
    return ResultTable(
        columns, np.column_stack([program.passes, program.centers, program.tips, program.axes, size]).tolist()
    )


def _apt(name: str, program: Program) -> bytes:
    """CL data: each point is the tool's tip, then its axis from the tip towards the spindle."""
    size = program.cutter_diameter
    lines = [
        f"PARTNO {name.upper()}",
        f"PPRINT BALL-END CUTTER DIA {size:.4f}, SHANK DIA AT MOST {program.shank_diameter:.4f}",
        "PPRINT ORIGIN AT THE CENTRE OF THE SPHERE, Z ON THE AXIS OF THE WHEEL",
        "PPRINT ADD FEEDS, SPEEDS AND THE MOVES TO AND FROM THE FIRST POINT",
        "UNITS/MM",
        "MULTAX/ON",
        f"CUTTER/{size:.6f},{size / 2:.6f}",
    ]
    rows, last = np.hstack([program.tips.round(6), program.axes.round(8)]) + 0, 0
    for i, (number, row) in enumerate(zip(program.passes.tolist(), rows.tolist(), strict=True)):
        if number not in (0, last):
            lines.append(f"PPRINT PASS {(last := int(number))}")
        lines.append(("GOTO" if i else "FROM") + "/{:.6f},{:.6f},{:.6f},{:.8f},{:.8f},{:.8f}".format(*row))
    return "\n".join([*lines, "FINI", ""]).encode("ascii")


def _swept(analysis: Analysis, error: str, side: int) -> Iterator[tuple[float, float, float]]:
    """One error through its range and the others at zero: its value, the contact angle and the edge angle."""
    section = analysis.drive.section
    for value in np.linspace(*error_ranges(analysis.keys, section, side)[error], 21).tolist():
        errors = Errors(**{error: value})
        yield value, degrees(errors.contact_angle(section, side)), degrees(errors.edge_angle(section, side))


def _study_table(analysis: Analysis) -> ResultTable:
    columns = [
        ("error", ""),
        ("wheel", ""),
        ("deviation", "mm"),
        ("contact_angle", "deg"),
        ("edge_contact_angle", "deg"),
    ]
    rows: list[tuple[float | str, ...]] = [
        (name, wheel, *row)
        for error, (name, _) in _ERRORS.items()
        for side, wheel in _WHEELS.items()
        for row in _swept(analysis, error, side)
    ]
    return ResultTable(columns, rows)


def _study_plot(analysis: Analysis) -> Plot:
    graphs = []
    for error, (_, label) in _ERRORS.items():
        series = []
        for side, wheel in _WHEELS.items():
            values, angles, edges = np.array(list(_swept(analysis, error, side))).T
            series.append(
                Series(
                    wheel, 1000 * values, edges if error == "sphere" else angles, "line" if side == ROTOR else "dashed"
                )
            )
        angle = "Edge contact angle αu" if error == "sphere" else "Contact angle α"
        graphs.append(Graph(f"{label}, µm", f"{angle}, deg", series))
    study = analysis.study
    title = (
        f"Contact angle {degrees(analysis.drive.section.contact_angle):.2f}°. With all errors together: "
        f"{degrees(study.least_angle):.2f}° to {degrees(study.greatest_angle):.2f}°, "
        f"and the edge at up to {degrees(study.greatest_edge_angle):.2f}°"
    )
    return Plot(title, graphs)
