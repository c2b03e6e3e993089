"""Text on a sheet: the font, how wide a line is, and how numbers are written."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font, LoadFlags

from geomgen._numbers import number

# Text is measured and printed in the font that matplotlib ships, so that every machine gives the same sheet.
# The DXF names Arial, which every CAD station has; it is narrower, so what fits here fits there.
FONT_FILE = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
CAD_FONT = "arial.ttf"
CAPITAL_HEIGHT = 0.729  # of the font's em
DESCENT = 0.3  # of the capital height

SMALL, NORMAL, LARGE = 2.0, 2.5, 3.5  # capital heights on paper, mm


@cache
def _font() -> FT2Font:
    font = FT2Font(str(FONT_FILE))
    font.set_size(1000, 72)
    return font


def has_glyph(character: str) -> bool:
    return bool(_font().get_char_index(ord(character)))


@cache
def fallback_font(character: str) -> str | None:
    """The family of an installed font that has a character which the sheet's own font lacks."""
    from matplotlib.font_manager import fontManager

    for entry in sorted(fontManager.ttflist, key=lambda e: (e.style != "normal", e.weight != 400, e.name, e.fname)):
        try:
            if "Last Resort" not in entry.name and FT2Font(entry.fname).get_char_index(ord(character)):
                return entry.name
        except (OSError, RuntimeError):  # the font has been removed or is damaged
            continue
    return None


@cache
def _advance(character: str) -> float:
    """In ems. Letters that the font lacks, as the Chinese ones, are taken to be square."""
    if not has_glyph(character):
        return 1.05
    return _font().load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 1000


def text_width(text: str, height: float) -> float:
    return sum(map(_advance, text)) * height / CAPITAL_HEIGHT


def wrapped(text: str, height: float, width: float) -> list[str]:
    """The text in lines no wider than `width`, broken at spaces where it has them."""
    lines = [""]
    for word in text.split():
        if text_width(joined := f"{lines[-1]} {word}".strip(), height) <= width:
            lines[-1] = joined
            continue
        lines += [""] if lines[-1] else []
        for character in word:
            lines += [""] if text_width(lines[-1] + character, height) > width else []
            lines[-1] += character
    return lines


def scale_text(scale: float) -> str:
    return f"{number(scale)}:1" if scale >= 1 else f"1:{number(1 / scale)}"
