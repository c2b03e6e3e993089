"""The commands. Each imports what it needs when it runs, so that `--help` and `list` start at once."""

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from geomgen import catalog
from geomgen._version import __version__
from geomgen.cli.status import CHECK_FAILED, PASSED, Outcome, say
from geomgen.errors import SpecError
from geomgen.verify.checks import Checks

if TYPE_CHECKING:
    from geomgen.model.design import Design

app = typer.Typer(
    help="Special machine parts from a short spec: STEP, STL and dimensioned DXF, measured after they are written.",
    epilog="Exit status: 0 all passed, 1 a check failed, 2 bad input, 3 the build itself failed.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in rack.head_radius=0.6. KEY= removes it."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the report as JSON, and nothing else.")]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"geomgen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command("list")
def list_families() -> None:
    """Name the families and the templates."""
    groups = {
        "Families": {name: family.summary for name, family in catalog.families().items()},
        "Templates, for `geomgen init`": {name: catalog.template_summary(name) for name in catalog.templates()},
    }
    width = max(len(name) for group in groups.values() for name in group)
    for title, group in groups.items():
        print(f"{title}:", *(f"  {name:<{width}}  {summary}" for name, summary in group.items()), sep="\n")


@app.command()
def init(
    family: Annotated[str, typer.Argument(help="A family or a template, as `geomgen list` names them.")],
    file: Annotated[Path | None, typer.Argument(help="Where to write it; by default FAMILY.toml.")] = None,
) -> None:
    """Write a commented spec to start from. An existing file is never replaced."""
    outcome = Outcome()
    with outcome.catching():
        text, name = catalog.template_text(family), f"{family.strip().lower()}.toml"
        path = Path(name) if file is None else file / name if file.is_dir() else file
        with _writing(path), path.open("x", encoding="utf-8") as target:
            target.write(text)
        say(f"Wrote {path}. Edit it, then run: geomgen build {path}")
    outcome.finish()


@app.command()
def calc(
    spec: Annotated[Path, typer.Argument(help="A spec file.")], as_json: AsJson = False, assignments: Assignments = None
) -> None:
    """Print the results and the formula checks, without building anything."""
    outcome = Outcome()
    for _, design in _designs([spec], assignments, outcome):
        with outcome.catching(spec):
            if as_json:
                report = design.report()
                _print_json(report)
                outcome.note(PASSED if report["passed"] else CHECK_FAILED)
            else:
                _show(design, design.check(), outcome, results="all")
    outcome.finish()


@app.command()
def build(
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="Spec files.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="Each design gets a folder in it.")
    ] = Path("output"),
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="LIST",
            help="Some of step,stl,dxf,pdf,csv,nc,plot; by default all. dxf includes cut files.",
        ),
    ] = None,
    assignments: Assignments = None,
) -> None:
    """Build the parts, check them, and write them with a report."""
    from geomgen.cli.display import progress
    from geomgen.model.formats import chosen_formats

    outcome, designs = Outcome(), []
    with outcome.catching():
        kinds = chosen_formats(",".join(formats) if formats else None)
        loaded = list(_designs(specs, assignments, outcome))
        _refuse_clashes(loaded, output)
        designs = loaded
    for spec, design in designs:
        with outcome.catching(spec):
            with progress(design.name) as tell:
                model = design.build()
                exported = model.export(output, kinds, progress=tell)
            _show(design, model.check(), outcome, results="main")
            for name, spare in exported.set_aside.items():
                say(f"{exported.folder / name} was not as geomgen wrote it, so it is kept as {spare}.")
            say(f"Wrote {', '.join(path.name for path in exported.files)} to {exported.folder}")
    outcome.finish()


@app.command()
def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Spec files.")],
    as_json: AsJson = False,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the checks as JUnit XML.")] = None,
    assignments: Assignments = None,
) -> None:
    """Run every check of a spec, and write no parts. With several files, --json prints a list."""
    from geomgen.cli.display import progress
    from geomgen.export.junit import junit_bytes

    outcome, reports, suites = Outcome(), [], list[tuple[str, Checks | Exception]]()
    for file in files:
        with outcome.catching(file):
            design = _load(file, assignments)
            with progress(design.name) as tell:
                model = design.build()
                checks = model.check(progress=tell)
            suites.append((design.name, checks))
            if as_json:
                reports.append(model.report())
                outcome.note(PASSED if checks.passed else CHECK_FAILED)
            else:
                _show(design, checks, outcome, results="none")
        if outcome.last_error:
            suites.append((str(file), outcome.last_error))
    if as_json and (reports or len(files) > 1):
        _print_json(reports if len(files) > 1 else reports[0])
    if junit:
        with outcome.catching(), _writing(junit):
            junit.write_bytes(junit_bytes(suites))
    outcome.finish()


@app.command()
def schema(family: Annotated[str | None, typer.Argument(help="By default, all families.")] = None) -> None:
    """Print the JSON Schema of specs, for editors and validators."""
    outcome = Outcome()
    with outcome.catching():
        _print_json(catalog.schema(family))
    outcome.finish()


def _load(spec: Path, assignments: list[str] | None) -> "Design":
    from geomgen.specs.overrides import parse_assignments

    return catalog.load(spec, parse_assignments(assignments or ()))


def _designs(specs: list[Path], assignments: list[str] | None, outcome: Outcome) -> list[tuple[Path, "Design"]]:
    """The specs that load; each of the others is reported."""
    designs = []
    for spec in specs:
        with outcome.catching(spec):
            designs.append((spec, _load(spec, assignments)))
    return designs


def _refuse_clashes(designs: list[tuple[Path, "Design"]], output: Path) -> None:
    from geomgen.export.folder import folder_name

    taken: dict[str, Path] = {}
    for spec, design in designs:
        folder = output / folder_name(design.name)
        if (key := folder.name.casefold()) in taken:
            raise SpecError(f"{taken[key]} and {spec} would both be written to {folder}. Give each its own name.")
        if blocked := next((path for path in (folder, *folder.parents) if path.is_file()), None):
            raise SpecError(f"{blocked} is a file, so {folder} cannot be made. Name another folder with -o.")
        taken[key] = spec


def _show(design: "Design", checks: Checks, outcome: Outcome, *, results: str) -> None:
    from geomgen.cli import display

    display.show_heading(design)
    if results != "none":
        display.show_results(design, only_main=results == "main")
    display.show_checks(checks)
    outcome.note(PASSED if checks.passed else CHECK_FAILED)


def _print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Make the folder for a file that the user named, and word what goes wrong."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except FileExistsError as error:
        raise SpecError(f"{error.filename} exists already. Name another file, or remove it first.") from None
    except OSError as error:
        raise SpecError(f"cannot write {path}: {error.strerror}.") from None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # a pipe on Windows may have a code page without our symbols
            stream.reconfigure(errors="replace")
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # unwind, as for Ctrl-C
    app(prog_name="geomgen")
