"""A part's inspection plan: one row for each characteristic, to be filled in at the measuring table."""

from collections.abc import Iterator, Sequence

from geomgen.export.spreadsheets import Row, csv_bytes
from geomgen.features.sizes import Size
from geomgen.standards.iso286 import Limits, standard_tolerance

_COLUMNS = (
    *("number", "feature", "characteristic", "description", "on_sheet", "count", "unit", "nominal"),
    *("lower_limit", "upper_limit", "tolerance", "datum", "method", "measured"),
)


def inspection_plan(sizes: Sequence[Size], decimals: int, general_grade: int | None) -> bytes:
    """`decimals` and `general_grade` are those of the part's sheet."""
    return csv_bytes([_COLUMNS, *_rows(sizes, decimals, general_grade)])


def _rows(sizes: Sequence[Size], decimals: int, general_grade: int | None) -> Iterator[Row]:
    for count, size in enumerate(sizes, 1):
        nominal = 0.0 if size.text else round(size.nominal, size.decimals(decimals))
        limits = size.limits
        if size.is_free and general_grade:
            half = standard_tolerance(nominal, general_grade) / 2
            limits = Limits(half, -half, f"general, IT{general_grade}")
        elif size.unit == "":
            limits = Limits(0, 0, "exact")
        bounds: Row
        if size.reference or limits is None:
            bounds, kind = [None, None], "reference" if size.reference else "none stated"
        else:
            bounds, kind = [nominal + limits.lower, nominal + limits.upper], limits.fit or "stated"
        what = size.feature, size.name, size.title, size.written(decimals), size.count
        yield count, *what, size.unit, nominal, *bounds, kind, size.datum, size.method, None
