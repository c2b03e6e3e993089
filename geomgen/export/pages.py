"""Sheets as PDF, and as PNG for the docs."""

from io import BytesIO
from typing import Any

import matplotlib.style
from ezdxf.document import Drawing

from geomgen._version import __version__
from geomgen.drafting.layout import Layout
from geomgen.drafting.plotting import sheet_figure


def sheet_pdf(document: Drawing, layout: Layout, title: str) -> bytes:
    metadata = {"Title": title, "Creator": f"geomgen {__version__}", "CreationDate": None}
    return _saved(document, layout, format="pdf", metadata=metadata)


def sheet_png(document: Drawing, layout: Layout, dots_per_inch: int = 110) -> bytes:
    return _saved(document, layout, format="png", dpi=dots_per_inch)


def _saved(document: Drawing, layout: Layout, **options: Any) -> bytes:
    stream = BytesIO()
    with matplotlib.style.context("default"):  # whatever the user's own settings are
        sheet_figure(document, layout).savefig(stream, **options)
    return stream.getvalue()
