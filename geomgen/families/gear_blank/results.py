"""The calculated figures of a gear blank."""

from dataclasses import dataclass
from typing import Annotated, Any

from geomgen.families.gear_blank.allowance import TERMS, Budget
from geomgen.families.gear_blank.die import die_block
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.volume import blank_volumes, gear_volume
from geomgen.model.results import Figure, ResultTable


def _share(symbol: str) -> Figure:
    return Figure("%", f"Of {symbol} in the sum under the root")


@dataclass(frozen=True, kw_only=True)
class BlankResults:
    allowance: Annotated[float, Figure("mm", "Z, on the tooth's thickness, as built", main=True)]
    flank_stock: Annotated[float, Figure("mm", "(Z/2) cos α, along the flank's normal", main=True)]
    draft_stock: Annotated[float, Figure("mm", "What draft adds to that at the wide face", main=True)]
    gear_thickness: Annotated[float, Figure("mm", "Finished; normal, as an arc on the reference cylinder")]
    blank_thickness: Annotated[float, Figure("mm", "The same plus Z, at the narrow face", main=True)]
    blank_thickness_max: Annotated[float, Figure("mm", "Its upper limit, which is the nominal size")]
    blank_thickness_min: Annotated[float, Figure("mm", "Its lower limit", main=True)]
    blank_constant_chord: Annotated[float, Figure("mm", "At the narrow face")]
    blank_constant_chord_height: Annotated[float, Figure("mm", "Its depth below the forged tip")]
    blank_tip_diameter: Annotated[float, Figure("mm", "At the narrow face", main=True)]
    blank_root_diameter: Annotated[float, Figure("mm", "At the narrow face")]
    blank_face_width: Annotated[float, Figure("mm", "Of the forged teeth")]
    blank_bore: Annotated[float | None, Figure("mm", "At the wide face; absent if the blank is forged solid")]
    least_gap_radius: Annotated[
        float, Figure("mm", "Smallest hollow radius in a tooth space, or half its neck if that is less")
    ]
    gear_mass: Annotated[float, Figure("kg", "Finished", main=True)]
    blank_mass: Annotated[float, Figure("kg", "With no flash, web or scale", main=True)]
    plain_blank_mass: Annotated[float, Figure("kg", "The same blank with no tooth spaces")]
    material_saved: Annotated[float, Figure("%", "Of the plain blank's mass", main=True)]
    die_diameter: Annotated[float, Figure("mm", "Of the block")]
    die_height: Annotated[float, Figure("mm", "Of the block")]
    calculated_allowance: Annotated[
        float | None, Figure("mm", "Z by the formula. This and the rest need `[errors]`")
    ] = None
    uncleaned_share: Annotated[float | None, Figure("%", "Of flanks that would not clean up", main=True)] = None
    thickness_share: Annotated[float | None, _share("E")] = None
    roughness_share: Annotated[float | None, _share("Rz")] = None
    defect_depth_share: Annotated[float | None, _share("T")] = None
    eccentricity_share: Annotated[float | None, _share("e")] = None
    pitch_share: Annotated[float | None, _share("Fp")] = None
    warp_share: Annotated[float | None, _share("ρ")] = None
    helix_share: Annotated[float | None, _share("Fβ")] = None
    centering_share: Annotated[float | None, _share("ε1")] = None
    face_runout_share: Annotated[float | None, _share("ε2")] = None
    indexing_share: Annotated[float | None, _share("εφ")] = None
    allowance_terms: Annotated[ResultTable | None, Figure("", "Each term with its value, share and source")] = None


def blank_results(keys: BlankKeys, forging: Forging) -> BlankResults:
    density = keys.material.density * 1e-9  # kg/mm³
    narrow = forging.teeth.narrow
    bore = forging.turned.bore_radii
    blank, plain = (density * volume for volume in blank_volumes(forging))
    die = die_block(keys, forging)
    chord, height = narrow.tooth.constant_chord(narrow.outline.tip_radius)
    return BlankResults(
        allowance=forging.stock.allowance,
        flank_stock=forging.stock.flank,
        draft_stock=forging.teeth.draft_stock,
        gear_thickness=forging.cut.tooth.thickness,
        blank_thickness=narrow.tooth.thickness,
        blank_thickness_max=narrow.tooth.thickness,
        blank_thickness_min=narrow.tooth.thickness - forging.thickness_tolerance,
        blank_constant_chord=chord,
        blank_constant_chord_height=height,
        blank_tip_diameter=2 * narrow.outline.tip_radius,
        blank_root_diameter=2 * narrow.outline.root_radius,
        blank_face_width=forging.teeth.top - forging.teeth.bottom,
        blank_bore=2 * bore[0] if bore else None,
        least_gap_radius=forging.teeth.gap_radius,
        gear_mass=density * gear_volume(forging.cut.gear),
        blank_mass=blank,
        plain_blank_mass=plain,
        material_saved=100 * (1 - blank / plain),
        die_diameter=2 * die.radius,
        die_height=float(die.height),
        **(_of_budget(keys, forging, forging.budget) if forging.budget else {}),
    )


def terms_table(budget: Budget) -> ResultTable:
    return ResultTable(
        [("term", ""), ("symbol", ""), ("value", "mm"), ("share", "%"), ("source", "")],
        [
            (name, TERMS[name][0], budget.terms[name], share, budget.sources[name])
            for name, share in budget.shares.items()
        ],
    )


def _of_budget(keys: BlankKeys, forging: Forging, budget: Budget) -> dict[str, Any]:
    return {
        "calculated_allowance": budget.allowance(keys.scatter_factor),
        "uncleaned_share": budget.uncleaned_share(forging.stock.allowance, forging.cut.tooth.pressure_angle),
        "allowance_terms": terms_table(budget),
        **{f"{name}_share": share for name, share in budget.shares.items()},
    }
