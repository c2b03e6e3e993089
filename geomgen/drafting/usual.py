"""Sheets and notes that several families use."""

from collections.abc import Sequence

from geomgen.drafting.content import DataTable, Sheet
from geomgen.drafting.projections import axial_section, end_view


def tube_sheet(table: DataTable, notes: Sequence[str]) -> Sheet:
    """For a tube that is too slender to carry its diameters in the section."""
    return Sheet([axial_section()], [end_view("RIGHT END", room=(70, 70))], [table], notes)


def turning_note(hand: str) -> str:
    """Which way a screw must turn to push goods towards +Z, the right of the sheet."""
    way = "anticlockwise" if hand == "right" else "clockwise"
    return f"It conveys to the right when it turns {way}, seen from the left end."
