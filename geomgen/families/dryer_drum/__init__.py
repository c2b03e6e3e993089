"""After Usmankulov, "Experimental study of heat exchange in a drying drum for fibrous materials" (2014)."""

from geomgen.families import Family

FAMILY = Family(
    "dryer-drum",
    "A rotary dryer's shell, lifters and frame, with flat patterns and a load estimate",
    f"{__name__}.design",
    "DryerDrum",
)
