"""The program. Each command imports what it needs when it runs, so that `--help` and `list` start at once."""

import atexit
import gc
import os
import sys
from io import TextIOWrapper
from typing import Annotated

import typer

from geomgen._version import __version__
from geomgen.cli import basics, checks, designs, view
from geomgen.cli.signals import unwind_on_signals

app = typer.Typer(
    help="Special machine parts from a short spec: STEP, STL and dimensioned DXF, measured after they are written.",
    epilog="Exit status: 0 all passed, 1 a check failed, 2 bad input, 3 the build itself failed.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command("list")(basics.list_families)
for command in (
    basics.init,
    designs.calc,
    designs.build,
    view.view,
    checks.check,
    checks.diff,
    checks.inspect,
    basics.schema,
):
    app.command()(command)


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


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # a pipe on Windows may have a code page without our symbols
            stream.reconfigure(errors="replace")
    unwind_on_signals()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small, and workers do the same
    gc.set_threshold(20_000)  # at the usual 700, looking for garbage takes a sixth of the libraries' loading
    atexit.register(gc.freeze)  # or Python would search every loaded module for garbage just before it ends
    app(prog_name="geomgen")
