"""Novikov gearing, after "Design and process optimisation of Novikov gearing", Vestnik Mashinostroeniya 2014, no. 7."""

from geomgen.families import Family

FAMILY = Family(
    "novikov-pair", "Helical gears with circular-arc teeth and two lines of action", f"{__name__}.design", "NovikovPair"
)
