"""After "Calculation of the hoists of heavy floating cranes", a paper in Russian."""

from geomgen.families import Family

FAMILY = Family(
    "rope-drum",
    "A hoist drum with one rope groove or a left and right pair, sized for its load",
    f"{__name__}.design",
    "RopeDrum",
)
