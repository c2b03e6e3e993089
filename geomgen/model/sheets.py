"""A part's laid-out sheet as files, and the check that it can be read."""

from collections.abc import Iterator

from geomgen.drafting.document import sheet_document
from geomgen.drafting.layout import Layout
from geomgen.drafting.lettering import fallback_font, has_glyph
from geomgen.export.dxf import dxf_bytes
from geomgen.export.svg import sheet_svg
from geomgen.verify.checks import Check, holds


def files(title: str, layout: Layout, kinds: frozenset[str]) -> Iterator[tuple[str, bytes]]:
    """Each file's kind and content: those of `kinds`, and the SVG."""
    if kinds & {"dxf", "pdf"}:
        document = sheet_document(layout)
        if "dxf" in kinds:
            yield "dxf", dxf_bytes(document)
        if "pdf" in kinds:
            from geomgen.export.pages import sheet_pdf

            yield "pdf", sheet_pdf(document, layout, title)
    yield "svg", sheet_svg(layout, title)


def legibility(name: str, layout: Layout) -> Check:
    characters = {character for label in layout.labels for character in label.text}
    fault = None
    if collisions := layout.collisions():
        fault = f"Text touches a line or other text, or leaves the frame: {'; '.join(collisions)}."
    elif missing := sorted(c for c in characters if not has_glyph(c) and fallback_font(c) is None):
        fault = f"No installed font has {''.join(missing)}, so the PDF cannot show it. Install one, such as Noto Sans."
    return holds(f"{name}_drawing_legible", fault, "No text touches a line or other text, or leaves the frame.", "warn")
