"""A gear's bore, keyway and hub."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor, hypot
from typing import Annotated

from geomgen.features.outlines import bore_outline
from geomgen.kernel.curves import Curve
from geomgen.model.refusal import Refusal, Remedy, rounded
from geomgen.specs.keys import Number, Table
from geomgen.specs.units import LENGTH
from geomgen.standards import keyways
from geomgen.verify.checks import Check, compare, skipped

_THINNEST_WALL = 0.02  # of the root radius; less is taken as breaking through


class Keyway(Table):
    width: Annotated[float | None, Number("Width; by default after DIN 6885-1", LENGTH, 0.5, 500)] = None
    depth: Annotated[float | None, Number("Depth beyond the bore; by default after DIN 6885-1", LENGTH, 0.1, 200)] = (
        None
    )


class Hub(Table):
    diameter: Annotated[float, Number("Outside diameter of the hub", LENGTH, 0.5, 75_000)]
    length: Annotated[float, Number("How far it stands out from the face", LENGTH, 0.1, 5000)]


@dataclass(frozen=True)
class Seat:
    """A bore about Z. With a `key_width`, it has a keyway on +X whose bottom lies `key_depth` beyond the bore."""

    bore: float
    key_width: float = 0.0
    key_depth: float = 0.0

    @property
    def key_bottom(self) -> float:
        """From the axis to the bottom of the keyway."""
        return self.bore / 2 + self.key_depth

    @property
    def reach(self) -> float:
        """The greatest distance from the axis that is cut away."""
        return hypot(self.key_bottom, self.key_width / 2)

    def loop(self) -> list[Curve]:
        """The outline, clockwise."""
        return bore_outline(self.bore, self.key_width, self.key_depth)


def seated(prefix: str, bore: float, keyway: Keyway | None, root_radius: float) -> Seat | None:
    """The seat that the keys `<prefix>bore` and `<prefix>keyway` ask for. Raises Refusal if it cannot be cut."""
    bore_key, key = f"{prefix}bore", f"{prefix}keyway"
    largest = 2 * (1 - _THINNEST_WALL) * root_radius
    smaller = _smaller_bores(bore_key, key, largest)
    if not bore:
        if keyway:
            raise Refusal(key, f"a keyway needs a bore; set {bore_key}.", [*smaller, {key: False}])
        return None
    if bore < 0.1:
        raise Refusal(bore_key, "a bore must be at least 0.1 mm, or 0 for none.", [{bore_key: 0}])
    if bore > largest:
        reason = (
            f"the bore breaks through the root circle, whose diameter is {2 * root_radius:.3f} mm, or all but does."
        )
        raise Refusal(bore_key, reason, smaller)
    if not keyway:
        return Seat(bore)

    usual = keyways.hub_keyway(bore)
    guess = {f"{key}.width": rounded(bore / 4, 2), f"{key}.depth": rounded(bore / 16, 2)}
    if usual is None and not (keyway.width and keyway.depth):
        known = f"{keyways.SMALLEST_BORE} to {keyways.LARGEST_BORE} mm"
        raise Refusal(
            key, f"standard keyways are known for bores of {known}; state its width and depth.", [guess, {key: False}]
        )
    width, depth = usual or (0, 0)
    seat = Seat(bore, keyway.width or width, keyway.depth or depth)
    if seat.key_width > 0.9 * bore:
        raise Refusal(
            f"{key}.width", "a keyway can be no wider than 0.9 of its bore.", [{f"{key}.width": width}, guess]
        )
    if 2 * seat.reach > largest:
        reason = (
            f"the keyway's corners reach a diameter of {2 * seat.reach:.3f} mm and break through the root circle, "
            f"whose diameter is {2 * root_radius:.3f} mm, or all but do."
        )
        if keyway.depth:
            raise Refusal(f"{key}.depth", reason, [{f"{key}.depth": depth}, guess, *smaller])
        raise Refusal(bore_key, reason, smaller)
    return seat


def _smaller_bores(bore_key: str, keyway_key: str, largest: float) -> Iterator[Remedy]:
    sizes = [floor(share * largest) or rounded(share * largest, 1) for share in (0.7, 0.6, 0.5, 0.4)]
    yield from ({bore_key: size} for size in sizes)
    yield from ({bore_key: size, keyway_key: False} for size in (sizes[0], 0))


def fitted_hub(prefix: str, hub: Hub | None, seat: Seat | None, root_radius: float) -> Hub | None:
    """The hub `<prefix>hub`. Raises Refusal unless it lies between the seat and the root circle."""
    if hub is None:
        return None
    key, inner = f"{prefix}hub.diameter", 2 * seat.reach if seat else 0.0
    wall = _THINNEST_WALL * root_radius / 2
    sizes = [rounded(inner + share * (2 * root_radius - inner), n) for share in (0.7, 0.5, 0.2) for n in (2, 4)]
    remedies: list[Remedy] = [{key: size} for size in sizes]
    remedies.append({key: rounded(root_radius), f"{prefix}bore": 0, f"{prefix}keyway": False})
    if hub.diameter > 2 * root_radius - wall:
        reason = f"the hub must stay inside the root circle, whose diameter is {2 * root_radius:.3f} mm."
        raise Refusal(key, reason, remedies)
    if hub.diameter < inner + wall:
        reason = f"the bore or keyway reaches a diameter of {inner:.3f} mm and leaves the hub no wall."
        raise Refusal(key, reason, remedies)
    return hub


def rim_check(name: str, seat: Seat | None, root_radius: float, tooth_depth: float) -> Check:
    """A warning for a rim so thin that it, and not the tooth, would break. The limit of one tooth depth is ours."""
    if seat is None:
        return skipped(name, "The gear has no bore.")
    message = "Wall between the root circle and the bore or keyway; it should be at least the tooth's depth."
    return compare(name, root_radius - seat.reach, ">=", tooth_depth, "mm", message, otherwise="warn")
