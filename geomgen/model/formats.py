"""The kinds of file that a build can write."""

from collections.abc import Iterable

from geomgen.errors import Problem, SpecError
from geomgen.specs.keys import did_you_mean

USUAL = ("step", "stl", "dxf", "pdf", "csv", "nc", "plot")
FORMATS = (*USUAL, "3mf", "glb", "svg", "png", "all")


def chosen_formats(formats: str | Iterable[str] | None) -> frozenset[str]:
    """The formats in a list or a comma-separated string; the usual ones for None."""
    if formats is None:
        return frozenset(USUAL)
    words = [word.strip().lower() for word in (formats.split(",") if isinstance(formats, str) else formats)]
    for word in words:
        if word not in FORMATS:
            raise SpecError(
                Problem("format", f"it must be among {', '.join(FORMATS)}.{did_you_mean(word, FORMATS)}", word)
            )
    return frozenset(FORMATS if "all" in words else words) - {"all"}
