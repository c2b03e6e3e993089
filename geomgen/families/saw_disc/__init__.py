"""The saw of a cotton gin, cut from sheet."""

from geomgen.families import Family

FAMILY = Family(
    "saw-disc",
    "A cotton gin's saw, its re-cuts, and its stack on the shaft",
    f"{__name__}.design",
    "SawDisc",
)
