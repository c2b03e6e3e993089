"""A design's calculated figures. A family declares each once, as a field of a frozen dataclass:

    center_distance: Annotated[float, Figure("mm", "Centre distance", main=True)]

A figure that does not apply to a design is None, and is left out of reports.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any, get_type_hints


@dataclass(frozen=True)
class Figure:
    """A result's unit and meaning. `build` prints the `main` ones, and `calc` all."""

    unit: str
    description: str
    main: bool = False


@dataclass(frozen=True)
class ResultTable:
    """Rows of figures under (name, unit) columns."""

    columns: Sequence[tuple[str, str]]
    rows: Sequence[Sequence[float | str]]


def declared_figures(results: type) -> Iterator[tuple[str, Figure]]:
    hints = get_type_hints(results, include_extras=True)
    for field in fields(results):
        yield field.name, hints[field.name].__metadata__[0]


def figures(results: Any) -> Iterator[tuple[str, Any, Figure]]:
    """Name, value and declaration of each result that applies."""
    for name, figure in declared_figures(type(results)):
        if (value := getattr(results, name)) is not None:
            yield name, value, figure
