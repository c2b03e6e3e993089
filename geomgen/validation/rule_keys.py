"""The keys of a rules file, and what must hold among them. Nothing slow is imported."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import ValidationError

from geomgen.errors import Problem, SpecError
from geomgen.specs.keys import (
    Choice,
    Count,
    Flag,
    Key,
    Number,
    Numbers,
    Schema,
    Section,
    Sections,
    Table,
    Text,
    did_you_mean,
)
from geomgen.specs.problems import problems_in
from geomgen.specs.units import ANGLE, DENSITY, LENGTH, MASS, NUMBER, VOLUME, Quantity

Triple = tuple[float, float, float]

_FAR = 1_000_000

# kind: how many parts it takes, the quantity of its limits, the keys it may have, and those of which it needs one
_KINDS: dict[str, tuple[int | None, Quantity, tuple[str, ...], tuple[str, ...]]] = {
    "clearance": (2, LENGTH, ("least", "greatest"), ("least", "greatest")),
    "touch": (2, LENGTH, (), ()),
    "no-overlap": (None, LENGTH, (), ()),
    "inside": (2, LENGTH, ("least",), ()),
    "wall": (1, LENGTH, ("least",), ("least",)),
    "fits": (1, LENGTH, ("box", "any_way"), ("box",)),
    "mass": (1, MASS, ("least", "greatest"), ("least", "greatest")),
    "volume": (1, VOLUME, ("least", "greatest"), ("least", "greatest")),
}


@dataclass(frozen=True)
class Vector(Numbers):
    def allowed(self) -> str:
        return "[x, y, z]"

    def parse(self, value: object) -> object:
        if not isinstance(value, list | tuple) or len(value) != 3:
            raise ValueError("three numbers are needed here, as in [0, 0, 1].")
        return tuple(Number(self.description, self.quantity, self.least, self.most).parse(item) for item in value)


@dataclass(frozen=True)
class Names(Key):
    def allowed(self) -> str:
        return "a name or a list of names"

    def parse(self, value: object) -> object:
        return tuple(map(Text("", 200).parse, value if isinstance(value, list | tuple) else [value]))


@dataclass(frozen=True)
class Limit(Key):
    """A number whose quantity depends on the rule's kind, so it is read later."""

    def allowed(self) -> str:
        return "mm, kg or mm³"

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return {"type": ["number", "string"]}


class PartKeys(Table):
    name: Annotated[str, Text("What the rules call it", 200)]
    file: Annotated[str, Text("A STEP, STL or 3MF file or a spec, from the rules file's folder", 1000)]
    member: Annotated[str | None, Text("One member or sub-assembly of it; by default all, as one body", 1000)] = None
    own_frame: Annotated[bool, Flag("Take the member as it was modelled, not as it is assembled")] = False
    unit: Annotated[str | None, Choice("An STL's unit; by default mm", tuple(LENGTH.factors))] = None
    mesh_error: Annotated[float | None, Number("How far an STL or 3MF may lie from the part", LENGTH, 0, 5)] = None
    density: Annotated[float | None, Number("For its mass; a spec has its own", DENSITY, 0.1, 25_000)] = None
    rotation: Annotated[Triple, Vector("Turns about X, then Y, then Z", ANGLE, -360, 360)] = (0.0, 0.0, 0.0)
    position: Annotated[Triple, Vector("Then it is moved by this", LENGTH, -_FAR, _FAR)] = (0.0, 0.0, 0.0)
    spin: Annotated[float, Number("Degrees that it turns for each unit of input", NUMBER, -10_000, 10_000)] = 0.0
    stroke: Annotated[float, Number("How far it slides for each unit of input", LENGTH, -10_000, 10_000)] = 0.0
    axis: Annotated[Triple, Vector("Direction of the spin and the stroke", NUMBER, -_FAR, _FAR)] = (0.0, 0.0, 1.0)
    center: Annotated[Triple | None, Vector("A point on that axis; by default `position`", LENGTH, -_FAR, _FAR)] = None
    carrier: Annotated[str | None, Text("A part listed earlier, whose motion it shares besides its own", 200)] = None


class MotionKeys(Table):
    start: Annotated[float, Number("The input's first position", NUMBER, -_FAR, _FAR)] = 0.0
    end: Annotated[float, Number("Its last", NUMBER, -_FAR, _FAR)]
    steps: Annotated[int, Count("Equal steps to begin with; they are halved where needed", 1, 1000)] = 24


class RuleKeys(Table):
    kind: Annotated[str, Choice("What must hold", tuple(_KINDS))]
    name: Annotated[str | None, Text("The check's name; by default the parts and the kind", 200)] = None
    parts: Annotated[tuple[str, ...], Names("The parts that it is about")] = ()
    least: Annotated[Any, Limit("The least gap, depth, wall, mass or volume")] = None
    greatest: Annotated[Any, Limit("The greatest gap, mass or volume")] = None
    box: Annotated[Triple | None, Vector("The box's sides", LENGTH, 0.001, _FAR)] = None
    any_way: Annotated[bool, Flag("The box's sides may be taken in any order")] = False

    @property
    def title(self) -> str:
        return self.name or "_".join([*self.parts, self.kind.replace("-", "_")])

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """`least` and `greatest` in mm, kg or mm³."""
        least, greatest = (None if v is None else _KINDS[self.kind][1].parse(v) for v in (self.least, self.greatest))
        return least, greatest


class Rules(Table):
    name: Annotated[str, Text("Names the report; by default the file's name", 200)] = ""
    mesh_tolerance: Annotated[
        float | None, Number("How finely STEP solids are meshed; by default 0.01, more above 500 mm", LENGTH, 0.0005, 5)
    ] = None
    motion: Annotated[MotionKeys | None, Section("The input's travel; without it nothing moves")] = None
    parts: Annotated[tuple[PartKeys, ...], Sections("The parts", 2000)]
    rules: Annotated[tuple[RuleKeys, ...], Sections("What must hold", 5000)]

    @classmethod
    def checked(cls, values: Mapping[str, Any]) -> Self:
        """Raises SpecError with all faults."""
        try:
            rules = cls.model_validate(values)
        except ValidationError as error:
            raise SpecError(*problems_in(error, cls)) from None
        if problems := [*rules._part_faults(), *rules._rule_faults()]:
            raise SpecError(*problems)
        return rules

    def _part_faults(self) -> Iterator[Problem]:
        if self.motion and self.motion.end <= self.motion.start:
            yield Problem("motion.end", "it must be above motion.start.", self.motion.end)
        for number, part in enumerate(self.parts):
            at, earlier = f"parts[{number + 1}]", [own.name for own in self.parts[:number]]
            if part.name in earlier:
                yield Problem(f"{at}.name", "another part has this name.", part.name)
            if part.carrier and part.carrier not in earlier:
                yield Problem(f"{at}.carrier", "it must name a part that is listed earlier.", part.carrier)
            if not any(part.axis):
                yield Problem(f"{at}.axis", "a direction cannot be zero.")
            if (part.spin or part.stroke) and not self.motion:
                yield Problem(f"{at}.{'spin' if part.spin else 'stroke'}", "it needs a [motion] table with its `end`.")
            if part.unit and not part.file.lower().endswith(".stl"):
                yield Problem(f"{at}.unit", "only an STL file takes this; the others state their own.", part.unit)

    def _rule_faults(self) -> Iterator[Problem]:
        names, titles = [part.name for part in self.parts], Counter[str]()
        for number, rule in enumerate(self.rules, 1):
            at, (count, quantity, allowed, needed) = f"rules[{number}]", _KINDS[rule.kind]
            titles[rule.title] += 1
            if titles[rule.title] > 1:
                yield Problem(f"{at}.name", f"an earlier rule is called {rule.title} too. Give this one a name.")
            for name in (name for name in rule.parts if name not in names):
                advice = did_you_mean(name, names) or f" The parts are {', '.join(names[:20])}."
                yield Problem(f"{at}.parts", f"no part is called {name}.{advice}")
            if len(set(rule.parts)) != len(rule.parts) or count not in (None, len(rule.parts)):
                wanted = {1: "one part", 2: "two different parts", None: "different parts"}[count]
                yield Problem(f"{at}.parts", f"a rule of the kind {rule.kind} takes {wanted}.")
            for key in sorted(rule.model_fields_set - {"kind", "name", "parts", *allowed}):
                yield Problem(f"{at}.{key}", f"a rule of the kind {rule.kind} does not take this key.")
            if needed and not rule.model_fields_set & set(needed):
                yield Problem(at, f"a rule of the kind {rule.kind} needs {' or '.join(needed)}.")
            limits = []
            for key in (key for key in ("least", "greatest") if getattr(rule, key) is not None):
                try:
                    limits.append(Number("", quantity, 0, 1e15).parse(getattr(rule, key)))
                except ValueError as error:
                    yield Problem(f"{at}.{key}", str(error), getattr(rule, key))
            if len(limits) == 2 and limits[0] > limits[1]:  # type: ignore[operator]
                yield Problem(f"{at}.least", "it is above `greatest`.", rule.least)


def is_rules(values: Mapping[str, Any]) -> bool:
    return "family" not in values and ("rules" in values or "parts" in values)
