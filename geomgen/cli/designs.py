"""The commands on specs: calc and build."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from geomgen.cli.options import AsJson, Assignments, DesignTable, Jobs, Scheduler, Summaries, Timeout
from geomgen.cli.status import say

if TYPE_CHECKING:
    from geomgen.batch.intake import Entry
    from geomgen.batch.job import Job
    from geomgen.cli.run import Run, Where

Output = Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="Each design gets a folder in it.")]


def calc(
    spec: Annotated[Path, typer.Argument(help="A spec file.")],
    as_json: AsJson = False,
    assignments: Assignments = None,
    table: DesignTable = None,
    summaries: Summaries = None,
    jobs: Jobs = None,
) -> None:
    """Print the results and the formula checks, without building anything."""
    from geomgen.batch.designs import CalcJob
    from geomgen.cli.run import Run, Where

    run = Run(as_json, brief=bool(table), many=bool(table))
    with run.outcome.catching():
        run.also_write(None, None, summaries, [spec, table])
        _take(run, [spec], assignments, table, None)
        for number, result in run.results(lambda entry: CalcJob(values=entry.values), Where(jobs), isolated=False):
            run.done(number, result.report, None, _main_figures(result.report, result.main))
    run.finish()


def build(
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="Spec files.")],
    output: Output = Path("output"),
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="LIST",
            help="By default step,stl,dxf,pdf,csv,nc,plot. There are also 3mf,glb,svg,png, and all.",
        ),
    ] = None,
    assignments: Assignments = None,
    table: DesignTable = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
    force: Annotated[bool, typer.Option("--force", help="Build also what has not changed.")] = False,
) -> None:
    """Build the parts, check them, and write them with a report. What has not changed is skipped."""
    from geomgen.cli.run import Run, Where

    run = Run(brief=bool(table))
    built(run, specs, output, formats, assignments, table, Where(jobs, scheduler, timeout), force=force)
    run.finish()


def built(
    run: "Run",
    specs: list[Path],
    output: Path,
    formats: list[str] | None,
    assignments: list[str] | None,
    table: Path | None,
    where: "Where",
    *,
    force: bool = False,
) -> None:
    from geomgen.batch.designs import BuildJob
    from geomgen.export.batch_files import write_batch_files
    from geomgen.export.bundle import Bundle, earlier_build
    from geomgen.export.folder import folder_name
    from geomgen.export.reports import Report, identity
    from geomgen.model.formats import chosen_formats

    earlier: dict[str, Report] = {}

    def job(entry: "Entry") -> "Job":
        if not force and (report := earlier_build(output, entry.name, kinds)):
            earlier[entry.name] = report
            return BuildJob(values=entry.values, formats=kinds, earlier=identity(report))
        return BuildJob(values=entry.values, formats=kinds)

    with run.outcome.catching():
        kinds = chosen_formats(",".join(formats) if formats else None)
        _take(run, specs, assignments, table, output)
        is_batch = bool(table) or len(specs) > 1
        for number, result in run.results(job, where, isolated=is_batch):
            name = run.entries[number].name
            report = earlier.pop(name, {})
            if result.unchanged:
                run.done(number, report, result.main, "unchanged")
                if not table:
                    say(f"{output / folder_name(name)} is up to date. --force builds it again.")
                continue
            with run.catching(number):
                exported = Bundle(result.report, kinds, result.files).written(output)
                run.done(number, result.report, result.main)
                _say_set_aside(exported.folder, exported.set_aside)
                if not table:
                    say(f"Wrote {', '.join(path.name for path in exported.files)} to {exported.folder}")
        if is_batch and any(entry.name for entry in run.entries):
            exported = write_batch_files(output, run.lines)
            _say_set_aside(output, exported.set_aside)
            say(f"Wrote {', '.join(path.name for path in exported.files)} to {output}")


def _take(
    run: "Run", specs: list[Path], assignments: list[str] | None, table: Path | None, output: Path | None
) -> None:
    from geomgen.batch.intake import entries, refuse_clashes
    from geomgen.specs.overrides import parse_assignments
    from geomgen.specs.reading import read_spec

    overrides = parse_assignments(assignments or ())
    for spec in specs:
        run.take(spec, partial(lambda spec: entries(read_spec(spec), overrides, table), spec))
    refuse_clashes([entry for entry in run.entries if entry.name], output)


def _main_figures(report: dict[str, Any], main: tuple[str, ...]) -> str:
    from geomgen.export.wording import figure

    results = [(name, report["results"][name]) for name in main if name in report["results"]][:3]
    return ", ".join(f"{name} {figure(own['value'])} {own['unit']}".rstrip() for name, own in results)


def _say_set_aside(folder: Path, renamed: Mapping[str, str]) -> None:
    for name, spare in renamed.items():
        say(f"{folder / name} was not as geomgen wrote it, so it is kept as {spare}.")
