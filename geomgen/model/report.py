"""The report: what `calc --json` prints and `report.json` holds."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from math import isfinite
from typing import Any

from geomgen._version import __version__
from geomgen.model.design import Design
from geomgen.model.results import ResultTable, figures
from geomgen.verify.checks import Checks

FORMAT = 1


def design_report(design: Design, checks: Checks) -> dict[str, Any]:
    found = list(figures(design.results))
    results = {name: {"value": v, "unit": f.unit} for name, v, f in found if not isinstance(v, ResultTable)}
    tables = {
        name: {"columns": [{"name": column, "unit": unit} for column, unit in table.columns], "rows": table.rows}
        for name, table, _ in found
        if isinstance(table, ResultTable)
    }
    return {
        "format": FORMAT,
        "geomgen": __version__,
        "family": design.family,
        "name": design.name,
        "passed": checks.passed,
        "parameters": design.parameters,
        "results": plain(results),
        "tables": plain(tables),
        "checks": plain([asdict(check) for check in checks]),
    }


def plain(value: Any) -> Any:
    """Values as JSON takes them. Numbers keep 12 digits, and none below 1e-10: the rest is rounding noise."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return round(float(f"{value:.12g}"), 10) + 0.0 if isfinite(value) else None
    return value


def report_bytes(report: Mapping[str, Any]) -> bytes:
    return json.dumps(report, indent=2, allow_nan=False).encode() + b"\n"


def same_design(first: Mapping[str, Any], second: Mapping[str, Any]) -> bool:
    """Whether two reports come from the same parameters and the same version."""
    return all(first.get(key) == second.get(key) for key in ("geomgen", "family", "name", "parameters"))
