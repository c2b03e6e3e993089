"""Options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in rack.head_radius=0.6. KEY= removes it."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the report as JSON, and nothing else.")]
DesignTable = Annotated[
    Path | None,
    typer.Option("--table", metavar="FILE", help="A CSV, TSV or XLSX table: one design a row, each column a key."),
]
Jobs = Annotated[int | None, typer.Option("-j", "--jobs", metavar="N", min=1, max=256, help="Worker processes.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")]
Timeout = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS", min=0.1, max=1e6, help="Time limit: by default 300 for a file or rule, 1800 for a design."
    ),
]
Junit = Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the checks as JUnit XML.")]
Markdown = Annotated[Path | None, typer.Option(metavar="FILE", help="Also write a summary in Markdown.")]
Summaries = Annotated[
    list[Path] | None,
    typer.Option("--summary", metavar="FILE", help="Also write results and checks, a row each, as .csv or .xlsx."),
]
