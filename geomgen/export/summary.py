"""The results and checks of many designs, one a row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from geomgen.export.reports import Report, checks_in
from geomgen.export.spreadsheets import Row, csv_bytes, titles, xlsx_bytes
from geomgen.verify.checks import Checks

Figures = Mapping[tuple[str, str], Any]


@dataclass(frozen=True)
class Line:
    """What a summary keeps of one design: figures by (name, unit), and its checks or the error in their place."""

    name: str
    inputs: Figures = field(default_factory=dict)
    results: Figures = field(default_factory=dict)
    checks: Checks = field(default_factory=lambda: Checks(()))
    error: str = ""

    @classmethod
    def of(cls, report: Report, inputs: Figures) -> "Line":
        results = {(name, result["unit"]): result["value"] for name, result in report["results"].items()}
        masses = {(f"{name}.mass", "kg"): part.get("mass") for name, part in report.get("parts", {}).items()}
        return cls(report["name"], inputs, results | (masses if "family" in report else {}), checks_in(report))

    @property
    def verdict(self) -> str:
        return "error" if self.error else "pass" if self.checks.passed else "fail"

    def named(self, status: str) -> str:
        return ", ".join(check.name for check in self.checks if check.status == status)


def summary_csv(lines: Sequence[Line]) -> bytes:
    return csv_bytes(_designs(lines))


def summary_xlsx(lines: Sequence[Line]) -> bytes:
    """The same rows as the CSV, and a second sheet with each check's numbers."""
    keys = ("status", "measured", "comparison", "limit", "error_bound", "unit", "message")
    checks = [[line.name, c.name, *(getattr(c, key) for key in keys)] for line in lines for c in line.checks]
    return xlsx_bytes({"designs": _designs(lines), "checks": [["name", "check", *keys], *checks]})


def _designs(lines: Sequence[Line]) -> list[Row]:
    inputs = list(dict.fromkeys(column for line in lines for column in line.inputs))
    results = list(dict.fromkeys(column for line in lines for column in line.results))
    checks = list(dict.fromkeys(check.name for line in lines for check in line.checks))
    given = {name for name, _ in inputs}
    header = titles([*inputs, *((f"result.{name}" if name in given else name, unit) for name, unit in results)])
    rows: list[Row] = [["name", "status", "failed", "warnings", "error", *header, *(f"check.{c}" for c in checks)]]
    for line in lines:
        statuses = {check.name: check.status for check in line.checks}
        figures = [*map(line.inputs.get, inputs), *map(line.results.get, results), *map(statuses.get, checks)]
        cells = [value if isinstance(value, str | int | float | None) else str(value) for value in figures]
        rows.append([line.name, line.verdict, line.named("fail"), line.named("warn"), line.error, *cells])
    return rows
