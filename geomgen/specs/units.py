"""Numbers that may carry a unit, converted to the one unit that each quantity has inside geomgen."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from math import degrees, isfinite, pi
from numbers import Real

from geomgen.specs.numerals import NUMERAL, with_point

GRAVITY = 9.80665  # m/s², the standard value

_DECIMAL = r"(?:[0-9]+(?:[.,][0-9]*)?)"
_WITH_UNIT = re.compile(rf"([-+]?)({NUMERAL})([eE][-+]?[0-9]+)?\s*(.*)", re.DOTALL)
_SEXAGESIMAL = re.compile(rf"([-+]?)([0-9]+)\s*[°º˚]\s*({_DECIMAL})\s*['′’´](?:\s*({_DECIMAL})\s*(?:\"|″|”|''))?")
_TYPOGRAPHY = str.maketrans("−–\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}", "--   ")
_OTHER_NAMES = {  # Russian and German
    **{"мм": "mm", "мкм": "um", "см": "cm", "м": "m", "дюйм": "in", "град": "deg", "рад": "rad", "об/мин": "rpm"},
    **{"Нм": "Nm", "Нмм": "Nmm", "кНм": "kNm", "кгсм": "kgfm", "Н": "N", "кН": "kN", "кгс": "kgf", "Н/м": "N/m"},
    **{"Па": "Pa", "кПа": "kPa", "МПа": "MPa", "ГПа": "GPa", "Н/мм2": "N/mm2", "Гц": "Hz", "кГц": "kHz"},
    **{"кг": "kg", "г": "g", "т": "t", "кг/м3": "kg/m3", "г/см3": "g/cm3", "м/с": "m/s", "м/мин": "m/min"},
    **dict.fromkeys(("Zoll", "inches", '"', "″"), "in"),
    **dict.fromkeys(("Grad", "degree", "degrees"), "deg"),
    "U/min": "rpm",
    "min-1": "rpm",
}


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of number: its own unit, and the size of every other unit that a spec may use for it."""

    name: str
    unit: str
    factors: Mapping[str, float]

    def parse(self, value: object) -> float:
        """The value in this quantity's own unit. Raises ValueError with the cause."""
        if isinstance(value, bool) or not isinstance(value, Real | str):
            raise ValueError(f"{self.name} is needed here.")
        try:
            number = self._parse_text(value) if isinstance(value, str) else float(value)
        except OverflowError:
            raise ValueError("the number is too large.") from None
        if not isfinite(number):
            raise ValueError("a finite number is needed here.")
        return number

    def factor(self, unit: str) -> float:
        """The size of a unit in this quantity's own. Raises ValueError."""
        if not self.factors:
            raise ValueError("this key takes a plain number with no unit.")
        known, typed = {_plain(name): factor for name, factor in self.factors.items()}, _plain(unit)
        # Letter case tells mPa from MPa; no two units of a length or an angle differ by it alone.
        spellings = (typed, _plain(unit.lower())) if self in (LENGTH, ANGLE, SPEED) and typed != "Mm" else (typed,)
        for spelling in spellings:
            if spelling in known:
                return known[spelling]
        raise ValueError(f"'{unit}' is no unit of {self.name}; use one of {', '.join(self.factors)}.")

    def _parse_text(self, text: str) -> float:
        text = text.translate(_TYPOGRAPHY).strip()
        if self is ANGLE and (angle := _SEXAGESIMAL.fullmatch(text.replace(",", "."))):
            sign, whole, minutes, seconds = angle.groups("0")
            if float(minutes) >= 60 or float(seconds) >= 60:
                raise ValueError("minutes and seconds must be below 60.")
            return float(f"{sign}1") * (int(whole) + float(minutes) / 60 + float(seconds) / 3600)
        match = _WITH_UNIT.fullmatch(text)
        if not match:
            raise ValueError(f"{self.name} is needed here.")
        sign, numeral, exponent, unit = match.groups("")
        number = float(sign + with_point(numeral, may_be_grouped=not exponent) + exponent)
        factor = self.factor(unit) if unit else 1
        # Twelve digits undo the binary noise of the factor: 0.004 m is 4 mm, to the last bit.
        return number if factor == 1 else float(f"{number * factor:.12g}")


def has_unit(text: str) -> bool:
    """Whether anything follows the number in a text."""
    match = _WITH_UNIT.fullmatch(text.translate(_TYPOGRAPHY).strip())
    return not match or bool(match[4])


def _plain(unit: str) -> str:
    """One spelling for a unit."""
    unit = re.sub(r"[\s·⋅*^]|\.$", "", unit).translate(str.maketrans("µμ²³º˚", "uu23°°"))
    return _OTHER_NAMES.get(unit, unit)


NUMBER = Quantity("a number", "", {})
LENGTH = Quantity("a length", "mm", {"mm": 1, "µm": 1e-3, "cm": 10, "m": 1000, "in": 25.4, "inch": 25.4, "ft": 304.8})
ANGLE = Quantity("an angle", "deg", {"°": 1, "deg": 1, "rad": degrees(1)})
TORQUE = Quantity(
    "a torque",
    "N·m",
    {"N·m": 1, "N·mm": 1e-3, "kN·m": 1000, "kgf·m": GRAVITY, "lbf·ft": 1.3558179483314, "lbf·in": 0.1129848290276},
)
STRESS = Quantity(
    "a stress",
    "MPa",
    {"MPa": 1, "N/mm²": 1, "Pa": 1e-6, "kPa": 1e-3, "GPa": 1000, "psi": 6.894757293168e-3, "ksi": 6.894757293168},
)
DENSITY = Quantity("a density", "kg/m³", {"kg/m³": 1, "g/cm³": 1000, "kg/dm³": 1000, "lb/in³": 27679.90471})
SPEED = Quantity("a rotational speed", "rpm", {"rpm": 1, "1/min": 1, "rad/s": 30 / pi})
FREQUENCY = Quantity("a frequency", "Hz", {"Hz": 1, "kHz": 1000})
TENSION = Quantity("a tension", "N/m", {"N/m": 1, "N/mm": 1000})
FLOW_RESISTANCE = Quantity("a flow resistance", "Pa·s/m", {"Pa·s/m": 1, "rayl": 1})
FLOW_RESISTIVITY = Quantity("a flow resistivity", "Pa·s/m²", {"Pa·s/m²": 1, "kPa·s/m²": 1000})
PERCENTAGE = Quantity("a percentage", "%", {"%": 1})
HEAT_TRANSFER = Quantity(
    "a heat transfer coefficient", "W/(m²·K)", {"W/(m²·K)": 1, "kJ/(m²·h·K)": 1 / 3.6, "kcal/(m²·h·K)": 1.163}
)
TEMPERATURE_DIFFERENCE = Quantity("a temperature difference", "K", {"K": 1, "°C": 1})
MASS = Quantity("a mass", "kg", {"kg": 1, "g": 1e-3, "t": 1000, "lb": 0.45359237})
FORCE = Quantity("a force", "N", {"N": 1, "kN": 1000, "kgf": GRAVITY, "lbf": 4.4482216152605})
VELOCITY = Quantity("a speed", "m/min", {"m/min": 1, "m/s": 60, "mm/s": 0.06, "ft/min": 0.3048})
VOLUME = Quantity("a volume", "mm³", {"mm³": 1, "cm³": 1000, "l": 1e6, "m³": 1e9, "in³": 16387.064})
