"""The allowance on tooth thickness from the errors of forging and set-up, and the risk that it leaves."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import cos, pi, sqrt, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.families.gear_blank.keys import Errors
from geomgen.gearing.involute.cut import CutGear
from geomgen.model.refusal import Refusal
from geomgen.standards.iso1328 import flank_tolerances

FLANKS_TRIED = 200_000

# Each term in the formula's order: its symbol, and the keys that it may come from instead.
TERMS = {
    "thickness": ("E", "shift_deviation and shift_tolerance, or span_deviation and span_tolerance"),
    "roughness": ("Rz", ""),
    "defect_depth": ("T", ""),
    "eccentricity": ("e", "grade"),
    "pitch": ("Fp", "grade"),
    "warp": ("ρ", "specific_warp"),
    "helix": ("Fβ", "grade"),
    "centering": ("ε1", "largest_bore and smallest_arbor"),
    "face_runout": ("ε2", "seat_runout and seat_diameter"),
    "indexing": ("εφ", ""),
}


@dataclass(frozen=True)
class Budget:
    """The ten terms in mm, and where each came from, by name."""

    terms: Mapping[str, float]
    sources: Mapping[str, str]

    @property
    def _squares(self) -> dict[str, float]:
        """Thickness is an error of both flanks together; every other term acts on each."""
        return {name: (1 if name == "thickness" else 4) * term**2 for name, term in self.terms.items()}

    def allowance(self, scatter_factor: float) -> float:
        return scatter_factor * sqrt(sum(self._squares.values()))

    @property
    def shares(self) -> dict[str, float]:
        """Each term's part of the sum under the root, in per cent."""
        total = sum(self._squares.values())
        return {name: 100 * square / total if total else 0.0 for name, square in self._squares.items()}

    def uncleaned_share(self, allowance: float, pressure_angle: float) -> float:
        """The per cent of flanks on which the cut would not reach sound metal, by seeded trials.

        Each error is normal, and its term is the three-sigma limit. Lengths are along the pitch line.
        """
        chance = np.random.default_rng(0)
        terms = self.terms

        def centered(name: str) -> Array:
            return chance.normal(0, terms[name] / 3, FLANKS_TRIED)

        def one_sided(name: str) -> Array:
            return chance.normal(terms[name] / 2, terms[name] / 6, FLANKS_TRIED)

        def rotating(name: str) -> Array:
            return centered(name) * np.cos(chance.uniform(0, 2 * pi, FLANKS_TRIED))

        along_normal = one_sided("roughness") + one_sided("defect_depth")
        along_normal += rotating("eccentricity") + rotating("centering") + rotating("face_runout")
        needed = one_sided("thickness") / 2 + sum(map(centered, ("pitch", "warp", "helix", "indexing")))
        return 100 * float(np.mean(needed + along_normal / cos(pressure_angle) > allowance / 2))


def error_budget(errors: Errors, cut: CutGear) -> Budget:
    """Raises Refusal, naming every term that is neither stated nor derivable."""
    stated = {name: (value, "stated") for name in TERMS if (value := getattr(errors, name)) is not None}
    found = _derived(errors, cut) | stated
    if missing := [name for name in TERMS if name not in found]:
        symbol, instead = TERMS[missing[0]]
        source = f", or give {instead}" if instead else ""
        others = f" Also missing: {', '.join(missing[1:])}." if missing[1:] else ""
        reason = f"the term {symbol} of the allowance is missing. State it{source}; 0 says that there is no such error."
        raise Refusal(f"errors.{missing[0]}", reason + others, [{f"errors.{name}": 0 for name in missing}])
    return Budget({name: found[name][0] for name in TERMS}, {name: found[name][1] for name in TERMS})


def _derived(errors: Errors, cut: CutGear) -> dict[str, tuple[float, str]]:
    gear = cut.gear
    angle = cut.tooth.pressure_angle
    found = {}
    distance = errors.seat_distance or gear.face_width
    by_shift = _both(errors, "shift_deviation", "shift_tolerance")
    by_span = _both(errors, "span_deviation", "span_tolerance")
    if by_shift and by_span:
        raise Refusal("errors.span_tolerance", "give the thickness error by the rack shift or by the span, not both.")
    if by_shift:
        found["thickness"] = 2 * sum(by_shift) * tan(angle), "rack shift"
    if by_span:
        found["thickness"] = 2 * sum(by_span) / cos(angle), "span"
    if errors.grade is not None:
        usual = flank_tolerances(errors.grade, cut.tooth.module, 2 * gear.reference_radius, gear.face_width)
        graded = {"eccentricity": usual.runout / 2, "pitch": usual.cumulative_pitch, "helix": usual.helix}
        found |= {name: (value, f"grade {errors.grade}") for name, value in graded.items()}
    if errors.specific_warp is not None:
        found["warp"] = errors.specific_warp * distance / 1000, "specific warp"
    if fit := _both(errors, "largest_bore", "smallest_arbor"):
        bore, arbor = fit
        if arbor > bore:
            key = "errors.smallest_arbor"
            raise Refusal(key, f"the arbor cannot be larger than the bore of {bore:g} mm.", [{key: bore}])
        found["centering"] = (bore - arbor) / 2, "bore and arbor"
    if seat := _both(errors, "seat_runout", "seat_diameter"):
        found["face_runout"] = seat[0] * distance / seat[1], "seat runout"
    return found


def _both(errors: Errors, first: str, second: str) -> tuple[float, float] | None:
    """Two keys that mean nothing apart."""
    values = getattr(errors, first), getattr(errors, second)
    if values.count(None) == 1:
        missing, given = (first, second) if values[0] is None else (second, first)
        raise Refusal(f"errors.{missing}", f"this key is required with errors.{given}.")
    return None if None in values else values
