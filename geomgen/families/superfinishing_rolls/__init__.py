"""After "Manufacture of quasi-hyperboloid rolls of superfinishing machines", Vestnik Mashinostroeniya 2014, no. 7."""

from geomgen.families import Family

FAMILY = Family(
    "superfinishing-rolls",
    "The skewed rolls of a centreless superfinishing machine, with their grinding set-up",
    f"{__name__}.design",
    "SuperfinishingRolls",
)
