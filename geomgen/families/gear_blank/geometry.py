"""The forging from its keys: the allowance, the teeth that carry it, and the hub and bore."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, cos, floor, log10, radians, tan

from geomgen.families.gear_blank.allowance import Budget, error_budget
from geomgen.families.gear_blank.keys import GAP_FORMS, BlankKeys
from geomgen.families.gear_blank.sections import Closed, Pointed, Root, Section, roots, section
from geomgen.families.gear_blank.teeth import Teeth, least_draft, shortfall
from geomgen.families.gear_blank.turned import Turned, turned_parts
from geomgen.gearing.involute.cut import CutGear, cut_gear
from geomgen.model.refusal import Refusal, Remedy, rounded

_LEAST_ALLOWANCE = 0.01  # mm
_LEAST_DRAFT = 0.01  # degrees
_SHARPEST_GAP = 0.02  # modules; a smaller hollow radius is taken as a fold
_SLACK = 4e-5  # modules; the error of measuring stock on a flattened outline
_USUAL_CORNER = 0.8  # of the stock on the flank; our own
_USUAL_FILLET = 0.1  # modules; our own


@dataclass(frozen=True)
class Stock:
    """What is left for machining, and the radii, with every default filled in."""

    allowance: float  # Z
    flank: float  # along the normal
    tip: float
    face: float
    bore: float
    corner_radius: float
    fillet_radius: float


@dataclass(frozen=True)
class Forging:
    """`thickness_tolerance` is the minus tolerance of the forged tooth."""

    cut: CutGear
    budget: Budget | None
    stock: Stock
    teeth: Teeth
    turned: Turned
    thickness_tolerance: float


def solved(keys: BlankKeys) -> Forging:
    """Raises Refusal for a forging that cannot exist."""
    if keys.gear.herringbone:
        key = "gear.herringbone"
        raise Refusal(key, "herringbone teeth cannot leave a die of one piece.", [{key: False}])
    for key in ("draft", "hub_draft"):
        if 0 < getattr(keys, key) < _LEAST_DRAFT:
            raise Refusal(key, f"a draft must be at least {_LEAST_DRAFT}°, or 0 for none.", [{key: 0}])
    cut = cut_gear(keys.gear, "gear.")
    budget = error_budget(keys.errors, cut) if keys.errors else None
    stock = _stock(keys, cut, _allowance(keys, budget))
    teeth = _teeth(keys, cut, stock)
    tolerance = keys.thickness_tolerance or (budget.terms["thickness"] if budget else stock.allowance / 4)
    return Forging(cut, budget, stock, teeth, turned_parts(keys, cut.gear, teeth, stock.face, stock.bore), tolerance)


def _allowance(keys: BlankKeys, budget: Budget | None) -> float:
    allowance = keys.allowance or (budget.allowance(keys.scatter_factor) if budget else 0)
    if allowance < _LEAST_ALLOWANCE:
        reason = f"the errors add up to less than {_LEAST_ALLOWANCE} mm." if budget else "give allowance or [errors]."
        raise Refusal("allowance", reason, ({"allowance": rounded(x * keys.gear.module, 2)} for x in (0.3, 0.2, 0.1)))
    return allowance


def _stock(keys: BlankKeys, cut: CutGear, allowance: float) -> Stock:
    def given(value: float | None, default: float) -> float:
        return default if value is None else value

    flank = allowance / 2 * cos(cut.tooth.pressure_angle)
    return Stock(
        allowance=allowance,
        flank=flank,
        tip=given(keys.tip_allowance, _rounded_up(allowance / 2)),
        face=given(keys.face_allowance, _rounded_up(allowance)),
        bore=given(keys.bore_allowance, _rounded_up(allowance)),
        corner_radius=given(keys.corner_radius, rounded(_USUAL_CORNER * flank * cos(cut.tooth.helix_angle), 2)),
        fillet_radius=given(keys.fillet_radius, _USUAL_FILLET * cut.tooth.module),
    )


def _rounded_up(size: float) -> float:
    """To two digits."""
    digits = 1 - floor(log10(size))
    return round(ceil(size * 10**digits - 1e-9) / 10**digits, 10)


def _teeth(keys: BlankKeys, cut: CutGear, stock: Stock) -> Teeth:
    """The first way to make the gap form that keeps the fillet radius, or else the one that comes nearest to it."""
    possible: list[Teeth] = []
    for root in roots(cut, keys.gap_form, stock.fillet_radius):
        try:
            possible.append(_drafted(cut, root, stock, radians(keys.draft)))
        except Closed:
            continue
        except Pointed:
            reason = "the forged teeth would be pointed: they have no room for the tip's allowance and corners."
            key = "corner_radius" if stock.corner_radius > stock.flank else "tip_allowance"
            raise Refusal(key, reason, _tip_remedies(keys, stock)) from None
        if possible[-1].gap_radius >= stock.fillet_radius:
            break
    if not possible:
        drafted = f" with a draft of {keys.draft:g}°" if keys.draft else ""
        reason = (
            f"an allowance of {stock.allowance:.3f} mm{drafted} closes the gap between the teeth, or leaves it no "
            f'room for the form "{keys.gap_form}".'
        )
        raise Refusal(None, reason, _gap_remedies(keys, stock))
    teeth = max(possible, key=lambda teeth: teeth.gap_radius)
    if shortfall(teeth.narrow, cut.pieces[-1].point(1), min(stock.flank, stock.tip)) > _SLACK * cut.tooth.module:
        reason = "so large a radius would take the stock from the tip of the finished tooth."
        sizes = (*(share * stock.corner_radius for share in (0.8, 0.6, 0.4, 0.2)), stock.flank / 3)
        raise Refusal("corner_radius", reason, ({"corner_radius": rounded(size, 2)} for size in sizes))
    return teeth


def _drafted(cut: CutGear, root: Root, stock: Stock, draft: float) -> Teeth:
    """Draft widens the teeth away from the narrow face, which has the bare stock. Raises Closed or Pointed."""
    module = cut.tooth.module
    bottom = -stock.face
    top = cut.gear.face_width + stock.face

    def with_more(more: float) -> Section:
        tip_radius = cut.gear.tip_radius + stock.tip + more
        return section(cut, root, stock.flank + more, tip_radius, stock.corner_radius + more)

    narrow = with_more(0)
    wide = with_more((top - bottom) * tan(draft))
    teeth = Teeth(wide, narrow, bottom, top)
    if (
        len(narrow.outline.pitch_outline) != len(wide.outline.pitch_outline)
        or teeth.gap_radius < _SHARPEST_GAP * module
        or shortfall(narrow, cut.pieces[-1].point(0), stock.flank) > _SLACK * module
        or least_draft(teeth.walls(), teeth.twist) < 0
    ):
        raise Closed
    return teeth


def _gap_remedies(keys: BlankKeys, stock: Stock) -> Iterator[Remedy]:
    """What keeps the allowance comes first."""
    usual = rounded(_USUAL_FILLET * keys.gear.module)
    if keys.fillet_radius:
        yield {"fillet_radius": usual}
    yield from ({"draft": draft} for draft in (2, 1, 0.5, 0.25, 0.1) if draft < keys.draft)
    yield from ({"gap_form": form} for form in GAP_FORMS[: GAP_FORMS.index(keys.gap_form)][::-1])
    yield {"draft": 0}
    sizes = [x * keys.gear.module for x in (0.8, 0.6, 0.4, 0.3, 0.2, 0.1, 0.05)]
    smaller = [{"allowance": rounded(size, 2)} for size in sizes if size < stock.allowance]
    yield from smaller
    plain = {"draft": 0, "gap_form": "all", "fillet_radius": usual}
    plain = {key: value for key, value in plain.items() if getattr(keys, key) not in (value, None)}
    yield from ({**remedy, **plain} for remedy in [{}, *smaller])


def _tip_remedies(keys: BlankKeys, stock: Stock) -> Iterator[Remedy]:
    corner = {"corner_radius": rounded(stock.flank / 2, 2)}
    if keys.corner_radius:
        yield corner
    tips = [rounded(size, 2) for size in (stock.allowance, stock.allowance / 2, stock.allowance / 4, 0)]
    lower = [{"tip_allowance": size} for size in tips if size < stock.tip]
    yield from lower
    yield from ({**remedy, **corner} for remedy in [{}, *lower])
    yield from ({"allowance": rounded(x * keys.gear.module, 2)} for x in (0.3, 0.1))
