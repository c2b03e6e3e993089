"""Forged gear blanks, after Malakhov and Zolotukhina, "Components of the allowance for gear teeth machined from a
forged workpiece", 2023."""

from geomgen.families import Family

FAMILY = Family(
    "gear-blank",
    "Die forgings with pre-formed teeth: allowance, blank and die cavity",
    f"{__name__}.design",
    "GearBlank",
)
