"""The commands on specs: calc and build."""

from pathlib import Path
from typing import Annotated, Any

import typer

from geomgen.cli.options import AsJson, Assignments, DesignTable, Jobs, Scheduler, Summaries, Timeout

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
    from geomgen.batch.intake import entries, refuse_clashes
    from geomgen.cli.run import Run, Where
    from geomgen.specs.overrides import parse_assignments
    from geomgen.specs.reading import read_spec

    run = Run(as_json, brief=bool(table), many=bool(table))
    with run.outcome.catching():
        run.also_write(None, None, summaries, [spec, table])
        overrides = parse_assignments(assignments or ())
        run.take(spec, lambda: entries(read_spec(spec), overrides, table))
        refuse_clashes(run.entries, None)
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
    from geomgen.cli.building import Building
    from geomgen.cli.run import Run, Where

    run = Run(brief=bool(table))
    with run.outcome.catching():
        Building(run, output, formats, assignments, force).build(specs, table, Where(jobs, scheduler, timeout))
    run.finish()


def _main_figures(report: dict[str, Any], main: tuple[str, ...]) -> str:
    from geomgen.export.wording import figure

    results = [(name, report["results"][name]) for name in main if name in report["results"]][:3]
    return ", ".join(f"{name} {figure(own['value'])} {own['unit']}".rstrip() for name, own in results)
