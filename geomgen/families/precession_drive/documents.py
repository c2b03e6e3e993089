"""The cutter paths as CSV and APT, and the tolerance study as a table and a plot."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from math import degrees

import numpy as np

from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.contact import Errors, error_ranges
from geomgen.families.precession_drive.milling import Program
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
    for name, setups in analysis.setups.items():
        for setup, track in zip(setups, setups[0].wheel.tracks, strict=True):
            for operation, plan in (("roughing", setup.roughing), ("finishing", setup.finishing)):
                yield from _program_files(f"{name}.{track}.{operation}", cache(partial(plan, analysis.keys)))
    yield table_document("tolerance-study", partial(_study_table, analysis))
    yield plot_document("tolerance-study", partial(_study_plot, analysis))


def _program_files(stem: str, program: Callable[[], Program]) -> Iterator[Document]:
    yield table_document(stem, lambda: _path_table(program()))
    yield Document(f"{stem}.apt", "nc", lambda: _apt(stem, program()))


def _path_table(program: Program) -> ResultTable:
    points = [(f"{point}_{axis}", "mm") for point in ("center", "tip") for axis in "xyz"]
    columns = [("pass", ""), *points, *((f"axis_{axis}", "") for axis in "ijk"), ("cutter_diameter", "mm")]
    size = np.full(len(program.passes), program.cutter_diameter)
    rows = np.column_stack([program.passes, program.centers, program.tips, program.axes, size])
    return ResultTable(columns, rows.tolist())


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
    rows = np.hstack([program.tips.round(6), program.axes.round(8)]) + 0
    passes = program.passes.astype(int).tolist()
    for i, row in enumerate(rows.tolist()):
        if passes[i] not in (0, passes[i - 1]):
            lines.append(f"PPRINT PASS {passes[i]}")
        lines.append(("GOTO" if i else "FROM") + "/{:.6f},{:.6f},{:.6f},{:.8f},{:.8f},{:.8f}".format(*row))
    return "\n".join([*lines, "FINI", ""]).encode("ascii")


def _swept(analysis: Analysis, error: str, side: int) -> Iterator[tuple[float, float, float]]:
    """One error through its range and the others at zero: its value, the contact angle and the edge angle."""
    section = analysis.drive.section
    for value in np.linspace(*error_ranges(analysis.keys, section, side)[error], 21).tolist():
        errors = Errors(**{error: value})
        yield value, degrees(errors.contact_angle(section, side)), degrees(errors.edge_angle(section, side))


def _study_table(analysis: Analysis) -> ResultTable:
    angles = [("contact_angle", "deg"), ("edge_contact_angle", "deg")]
    columns = [("error", ""), ("wheel", ""), ("deviation", "mm"), *angles]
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
            shown = edges if error == "sphere" else angles
            series.append(Series(wheel, 1000 * values, shown, "line" if side == ROTOR else "dashed"))
        angle = "Edge contact angle αu" if error == "sphere" else "Contact angle α"
        graphs.append(Graph(f"{label}, µm", f"{angle}, deg", series))
    study = analysis.study
    title = (
        f"Contact angle {degrees(analysis.drive.section.contact_angle):.2f}°. With all errors together: "
        f"{degrees(study.least_angle):.2f}° to {degrees(study.greatest_angle):.2f}°, "
        f"and the edge at up to {degrees(study.greatest_edge_angle):.2f}°"
    )
    return Plot(title, graphs)
