"""The report: what `calc --json` prints and `report.json` holds."""

from typing import Any

from geomgen.export.reports import heading, plain
from geomgen.model.design import Design
from geomgen.model.results import ResultTable, figures
from geomgen.verify.checks import Checks


def design_report(design: Design, checks: Checks) -> dict[str, Any]:
    found = list(figures(design.results))
    results = {name: {"value": v, "unit": f.unit} for name, v, f in found if not isinstance(v, ResultTable)}
    tables = {
        name: {"columns": [{"name": column, "unit": unit} for column, unit in table.columns], "rows": table.rows}
        for name, table, _ in found
        if isinstance(table, ResultTable)
    }
    return {
        **heading(),
        "family": design.family,
        "name": design.name,
        "passed": checks.passed,
        "parameters": design.parameters,
        "results": plain(results),
        "tables": plain(tables),
        "checks": plain(checks),
    }


def main_results(design: Design) -> tuple[str, ...]:
    """The results and tables that `build` prints."""
    return tuple(name for name, _, figure in figures(design.results) if figure.main)
