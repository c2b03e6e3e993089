"""Reports as tables on a terminal."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from geomgen.export.reports import Report, checks_in, title
from geomgen.export.summary import Line
from geomgen.export.wording import figure, measurement, outcome, printable, requirement, tally
from geomgen.verify.checks import Checks

_STYLES = {"pass": "green", "warn": "yellow", "fail": "bold red", "skipped": "dim"}
_LONGEST = 80  # checks; of more, only those that do not pass are listed


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120)


def _table(*columns: str, right: tuple[int, ...]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for number, column in enumerate(columns):
        table.add_column(column, justify="right" if number in right else "left", overflow="fold")
    return table


def show_report(report: Report, shown: Iterable[str] | None) -> None:
    """With the results and tables named in `shown`; with all of them for None."""
    console, tables = _console(), report.get("tables", {})
    names = [*report["results"], *tables] if shown is None else list(shown)
    console.print(Text(printable(title(report)), style="bold"), end="\n\n")
    table = _table("result", "value", "unit", right=(1,))
    for name in (name for name in names if name in report["results"]):
        table.add_row(printable(name), figure(report["results"][name]["value"]), report["results"][name]["unit"])
    if table.rows:
        console.print(table, "")
    for name in (name for name in names if name in tables):
        headers = [f"{column['name']}\n{column['unit']}".strip() for column in tables[name]["columns"]]
        table = _table(*headers, right=tuple(range(len(headers))))
        for row in tables[name]["rows"]:
            table.add_row(*map(figure, row))
        console.print(Text(name, style="bold"), table, "")
    _show_checks(checks_in(report), "family" in report)


def _show_checks(checks: Checks, of_a_design: bool) -> None:
    console, table = _console(), _table("check", "status", "measured", "limit", right=(2,))
    for check in (check for check in checks if of_a_design or len(checks) <= _LONGEST or check.status != "pass"):
        status = Text(check.status, _STYLES[check.status])
        table.add_row(printable(check.name), status, measurement(check), requirement(check))
    if table.rows:
        console.print(table, "")
    for check in (check for check in checks if check.status != "pass"):
        words = printable(f" {check.name}: {outcome(check)}")
        console.print(Text.assemble((check.status, _STYLES[check.status]), words), soft_wrap=True)
    console.print(Text.assemble(_verdict(checks), f": {tally(checks)}"))


def _verdict(checks: Checks) -> tuple[str, str]:
    return ("PASSED", "bold green") if checks.passed else ("FAILED", "bold red")


def show_line(line: Line, remark: str) -> None:
    notes = [f"{status}: {names}" for status in ("fail", "warn") if (names := line.named(status))]
    words = "; ".join(filter(None, [remark, *notes]))
    text = Text.assemble(_verdict(line.checks), printable(f"  {line.name}  {words}".rstrip()))
    _console().print(text, soft_wrap=True)


def show_totals(lines: Sequence[Line]) -> None:
    counts = Counter(line.verdict for line in lines)
    words = {"pass": "passed", "fail": "failed", "error": "ended in an error"}
    _console().print(f"\nOf {len(lines)}, " + ", ".join(f"{counts[key]} {words[key]}" for key in words if counts[key]))


class Bar:
    """Shows the present stage and, of several jobs, how many are done. Without a `live` display it does nothing."""

    def __init__(self, live: Any = None) -> None:
        self._live = live

    def tell(self, name: str, stage: str) -> None:
        if self._live:
            self._live.update(0, description=printable(f"{name}: {stage}")[:70])

    @contextmanager
    def one_done(self) -> Iterator[None]:
        """The bar makes way for what the block prints."""
        if self._live:
            self._live.advance(0)
            self._live.stop()
        yield
        if self._live:
            self._live.start()


@contextmanager
def progress(count: int) -> Iterator[Bar]:
    """On a terminal; nothing in a pipe."""
    if not sys.stderr.isatty():
        yield Bar()
        return
    from rich import progress as bars

    counted = [bars.BarColumn(20), bars.MofNCompleteColumn(), bars.TimeRemainingColumn()] if count > 1 else []
    columns = [bars.SpinnerColumn(), *counted, bars.TextColumn("{task.description}", markup=False)]
    options: dict[str, Any] = {"transient": True, "redirect_stdout": False, "speed_estimate_period": 900}
    with bars.Progress(*columns, console=Console(stderr=True), **options) as live:
        live.add_task("starting", total=count)
        yield Bar(live)
