"""A part's laid-out sheet as files, and the check that it can be read."""

from collections.abc import Iterator

from ezdxf.document import Drawing

from geomgen.drafting.layout import Layout
from geomgen.drafting.lettering import fallback_font, has_glyph
from geomgen.export.svg import sheet_svg
from geomgen.verify.checks import Check, holds


def pictures(title: str, layout: Layout, document: Drawing, kinds: frozenset[str]) -> Iterator[tuple[str, bytes]]:
    """Each file's kind and content: the PDF if it is among `kinds`, and the SVG."""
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
