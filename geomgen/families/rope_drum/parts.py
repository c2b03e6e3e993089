"""The drum, and the first turns of rope in each groove."""

from dataclasses import replace
from functools import partial

from geomgen.families.rope_drum.checks import built_checks
from geomgen.families.rope_drum.drawing import drum_sheet
from geomgen.families.rope_drum.features import blank_contour, drum_features
from geomgen.families.rope_drum.geometry import Drum
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.families.rope_drum.results import DrumResults
from geomgen.features.feature import Feature
from geomgen.kernel.helix import TO_HAND, Helix
from geomgen.kernel.transforms import translation
from geomgen.model.keys import Material
from geomgen.model.plan import Clear, PartPlan, Plan, Touch, standing

_ROPE = Material(name="Wire rope", density=5300)
_ROPE_PIECES = 4  # half turns, so that the first and the third lie side by side


def drum_plan(keys: DrumKeys, drum: Drum, results: DrumResults) -> Plan:
    half_turn = Feature("rope", replace(drum.rope, helix=Helix(drum.helix.lead, 0.5)).coil())
    sheet = partial(drum_sheet, keys, drum, results)
    parts = [PartPlan("drum", drum_features(keys, drum), keys.material, sheet, [blank_contour(drum)])]
    instances = [standing("drum")]
    clearances: list[Touch | Clear] = []
    for hand, mirror in drum.mirrors.items():
        rope = f"rope-{hand}"
        parts.append(PartPlan(rope, [half_turn.handed(hand)], _ROPE))
        for piece in range(_ROPE_PIECES):
            along_groove = translation(z=drum.helix.start) @ drum.helix.advance(piece / 2)
            instances.append(standing(f"{rope}-{piece + 1}", mirror @ along_groove @ TO_HAND[hand], rope))
        clearances += [
            Touch(f"{hand}_rope_groove", f"{rope}-1", "drum"),
            Clear(f"{hand}_rope_turns_clear", f"{rope}-1", f"{rope}-3"),
        ]
    return Plan(parts, instances, clearances=clearances, built_checks=partial(built_checks, keys, drum))
