"""Results and checks as tables on a terminal."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from geomgen.export.wording import figure, measurement, outcome, requirement
from geomgen.model.design import Design
from geomgen.model.results import ResultTable, figures
from geomgen.verify.checks import Checks

_STYLES = {"pass": "green", "warn": "yellow", "fail": "bold red", "skipped": "dim"}


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120)


def _table(*columns: str, right: tuple[int, ...]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for number, column in enumerate(columns):
        table.add_column(column, justify="right" if number in right else "left", overflow="fold")
    return table


def show_heading(design: Design) -> None:
    _console().print(Text(f"{design.name} ({design.family})", style="bold"), end="\n\n")


def show_results(design: Design, *, only_main: bool) -> None:
    console, table, extra = _console(), _table("result", "value", "unit", right=(1,)), []
    for name, value, declared in figures(design.results):
        if only_main and not declared.main:
            continue
        if isinstance(value, ResultTable):
            extra.append((name, value))
        else:
            table.add_row(name, figure(value), declared.unit)
    console.print(table, "")
    for name, result in extra:
        headers = [f"{column}\n{unit}".strip() for column, unit in result.columns]
        table = _table(*headers, right=tuple(range(len(headers))))
        for row in result.rows:
            table.add_row(*map(figure, row))
        console.print(Text(name, style="bold"), table, "")


def show_checks(checks: Checks) -> None:
    console, table = _console(), _table("check", "status", "measured", "limit", right=(2,))
    for check in checks:
        table.add_row(check.name, Text(check.status, _STYLES[check.status]), measurement(check), requirement(check))
    console.print(table, "")
    for check in checks:
        if check.status != "pass":
            console.print(
                Text.assemble((check.status, _STYLES[check.status]), f" {check.name}: {outcome(check)}"), soft_wrap=True
            )
    counts = Counter[str](check.status for check in checks)
    tally = ", ".join(f"{counts[status]} {status}" for status in _STYLES if status in counts)
    verdict = ("PASSED", "bold green") if checks.passed else ("FAILED", "bold red")
    console.print(Text.assemble(verdict, f": {tally}"))


@contextmanager
def progress(name: str) -> Iterator[Callable[[str], None]]:
    """A spinner that names the present stage, on a terminal; nothing in a pipe."""
    if not sys.stderr.isatty():
        yield lambda stage: None
        return
    with Console(stderr=True).status(Text(name)) as spinner:
        yield lambda stage: spinner.update(Text(f"{name}: {stage}"))
