"""Files that a family writes beside its parts: tables, machine programs and plots."""

from collections.abc import Callable
from dataclasses import dataclass

from geomgen.drafting.plots import Plot
from geomgen.export import spreadsheets
from geomgen.model.results import ResultTable


@dataclass(frozen=True)
class Document:
    """A file's name, the `--format` that picks it, and how to make it. `<part>.…` names belong to that part."""

    name: str
    kind: str
    content: Callable[[], bytes]


def table_document(stem: str, table: Callable[[], ResultTable]) -> Document:
    """`<stem>.csv`: UTF-8, commas and decimal points, with units in the header."""
    return Document(f"{stem}.csv", "csv", lambda: csv_bytes(table()))


def plot_document(stem: str, plot: Callable[[], Plot]) -> Document:
    """`<stem>.plot.png`."""

    def content() -> bytes:
        from geomgen.export.plots import plot_png

        return plot_png(plot())

    return Document(f"{stem}.plot.png", "plot", content)


def csv_bytes(table: ResultTable) -> bytes:
    return spreadsheets.csv_bytes([spreadsheets.titles(table.columns), *table.rows])
