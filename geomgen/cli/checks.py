"""The commands that measure and write no parts: check, diff and inspect."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from geomgen.cli.options import AsJson, Assignments, DesignTable, Jobs, Junit, Markdown, Scheduler, Summaries, Timeout
from geomgen.errors import SpecError
from geomgen.validation import DIFF_TOLERANCE

_Deviation = Annotated[str, typer.Option(metavar="MM", help="The greatest deviation that passes.")]
_Unit = Annotated[str | None, typer.Option("--unit", metavar="UNIT", help="Of files that state none; by default mm.")]


def check(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Specs, rules files, and STEP, STL, 3MF or DXF files.")
    ],
    as_json: AsJson = False,
    junit: Junit = None,
    markdown: Markdown = None,
    summaries: Summaries = None,
    pictures: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write a picture of each place where a gap fails.")
    ] = None,
    assignments: Assignments = None,
    table: DesignTable = None,
    unit: _Unit = None,
    mesh_tolerance: Annotated[
        str | None, typer.Option(metavar="MM", help="How finely STEP solids are meshed; by default 0.01.")
    ] = None,
    mesh_error: Annotated[
        str | None, typer.Option(metavar="MM", help="How far a bare STL or 3MF may lie from its part; by default 0.")
    ] = None,
    layers: Annotated[
        list[str] | None, typer.Option("--layer", metavar="NAME", help="A DXF layer to check; by default CUT, or all.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Check specs, rules files and bare geometry files. With several, --json prints a list."""
    from geomgen.batch.designs import CheckJob
    from geomgen.batch.intake import Entry, checkable, refuse_clashes
    from geomgen.batch.job import Job
    from geomgen.cli.run import Run, Where
    from geomgen.specs.overrides import parse_assignments
    from geomgen.validation.kinds import reading

    run = Run(as_json, brief=bool(table), many=bool(table) or len(files) > 1)
    with run.outcome.catching():
        run.also_write(junit, markdown, summaries, [*files, table])
        how = reading(unit, mesh_tolerance, mesh_error, tuple(layers or ()))
        overrides = parse_assignments(assignments or ())
        for file in files:
            run.take(file, partial(checkable, file, overrides, table, how, bool(pictures)))
        if table:
            refuse_clashes(run.entries, None)

        def job(entry: Entry) -> Job:
            return entry.job or CheckJob(values=entry.values, pictures=bool(pictures))

        isolated = run.many or any(entry.job for entry in run.entries)
        for number, result in run.results(job, Where(jobs, scheduler, timeout), isolated=isolated):
            run.done(number, result.report)
            run.save(pictures, result.files)
    run.finish()


def diff(
    a: Annotated[Path, typer.Argument(help="A STEP, STL, 3MF or DXF file, a spec, or a folder.")],
    b: Annotated[Path, typer.Argument(help="The same, after the change.")],
    tolerance: _Deviation = str(DIFF_TOLERANCE),
    picture: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Also write the deviations in colour: a .png file, or a folder.")
    ] = None,
    unit: _Unit = None,
    as_json: AsJson = False,
    junit: Junit = None,
    markdown: Markdown = None,
    timeout: Timeout = None,
) -> None:
    """Compare two files, or two output folders, as geometry."""
    from geomgen.batch.files import DiffJob
    from geomgen.batch.intake import Entry
    from geomgen.cli.run import Run, Where
    from geomgen.validation.kinds import Reading, length_in

    run = Run(as_json)
    with run.outcome.catching():
        run.also_write(junit, markdown, None, [a, b])
        one_picture = picture is not None and picture.suffix.lower() == ".png"
        if one_picture and a.is_dir():
            raise SpecError("for two folders, --picture takes a folder: each file that differs gets its own picture.")
        limit = length_in("tolerance", tolerance, 0)
        job = DiffJob(a=a, b=b, tolerance=limit, reading=Reading(unit), pictures=bool(picture))
        run.entries.append(Entry(f"{a} and {b}", f"{a.name} and {b.name}"))
        for number, result in run.results(lambda entry: job, Where(timeout=timeout), isolated=True):
            run.done(number, result.report, None)
            if picture and one_picture:
                run.save(picture.parent, dict(zip([picture.name], result.files.values(), strict=False)))
            else:
                run.save(picture, result.files)
    run.finish()


def inspect(
    spec: Annotated[Path, typer.Argument(help="A spec file.")],
    points: Annotated[Path, typer.Argument(help="Measured points (CSV, TSV, XLSX or XYZ), or a STEP file.")],
    part: Annotated[str | None, typer.Option(metavar="NAME", help="The part that was measured.")] = None,
    fit: Annotated[bool, typer.Option("--fit", help="Move the points onto the part by least squares first.")] = False,
    probe_radius: Annotated[str, typer.Option(metavar="MM", help="The points are the centres of this ball.")] = "0",
    tolerance: Annotated[str | None, typer.Option(metavar="MM", help="The greatest deviation that passes.")] = None,
    unit: _Unit = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write each point's or feature's deviation.")
    ] = None,
    picture: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the points in colour.")] = None,
    as_json: AsJson = False,
    junit: Junit = None,
    markdown: Markdown = None,
    assignments: Assignments = None,
) -> None:
    """Report how far measured points, or a solid, lie from a part's exact surface. Positive is extra material."""
    from geomgen import catalog
    from geomgen.batch.intake import Entry
    from geomgen.cli.display import progress
    from geomgen.cli.run import Run
    from geomgen.export.spreadsheets import csv_bytes, titles
    from geomgen.specs.overrides import parse_assignments
    from geomgen.validation import api

    run = Run(as_json, entries=[Entry(str(spec), "")])
    with run.catching(0):
        run.also_write(junit, markdown, None, [spec, points])
        design = catalog.load(spec, parse_assignments(assignments or ()))
        with progress(1) as bar:
            options = {"fit": fit, "probe_radius": probe_radius, "tolerance": tolerance, "unit": unit}
            findings = api.inspect(design, points, part, progress=partial(bar.tell, design.name), **options)  # type: ignore[arg-type]
        report = findings.report()
        run.done(0, report, report["results"])
        if csv:
            (table,) = report["tables"].values()
            run.write(csv, csv_bytes([titles((own["name"], own["unit"]) for own in table["columns"]), *table["rows"]]))
        for data in findings.pictures().values() if picture else ():
            run.write(picture or Path(), data)
    run.finish()
