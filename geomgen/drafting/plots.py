"""What a family's plot shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from geomgen._arrays import Array


@dataclass(frozen=True, eq=False)
class Series:
    """Points, drawn as a line or as a filled polygon. With an empty label it stays out of the legend."""

    label: str
    x: Array | Sequence[float]
    y: Array | Sequence[float]
    style: Literal["line", "dashed", "points", "outline", "filled"] = "line"


@dataclass(frozen=True)
class Graph:
    """One pair of axes. `to_scale` gives both the same scale, for a picture of a shape."""

    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    to_scale: bool = False
    y_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class Plot:
    """Graphs under one title, two to a row."""

    title: str
    graphs: Sequence[Graph]
