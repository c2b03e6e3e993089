"""A plan that includes other plans, as one plan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.model.plan import Built, Clear, Cycle, Included, Instance, Plan, Seat, SheetSource, Touch, standing
from geomgen.verify.checks import Check


@dataclass(frozen=True)
class Assembly:
    """An assembly's sheet, and its instances under the names and at the poses that the sheet knows."""

    sheet: SheetSource
    instances: Sequence[Instance]


def flattened(plan: Plan) -> Plan:
    """The plan with all that it includes among its own parts, instances, checks and documents."""
    plans = [plan, *map(_prefixed, plan.included)]
    whole = replace(
        plan,
        parts=[part for own in plans for part in own.parts],
        instances=[instance for own in plans for instance in own.instances],
        clearances=[rule for own in plans for rule in own.clearances],
        exact_checks=lambda: [check for own in plans for check in own.exact_checks()],
        built_checks=lambda built: [check for own in plans for check in own.built_checks(built)],
        documents=[document for own in plans for document in own.documents],
        included=(),
    )
    _refuse_twins("part", (part.name for part in whole.parts))
    _refuse_twins("instance", (instance.name for instance in whole.instances))
    return whole


def assemblies(plan: Plan, prefix: str = "") -> Iterator[tuple[str, Assembly]]:
    """Those that have a sheet, by the sheet's name: "assembly", and "<prefix>-assembly" for an included plan."""
    if plan.assembly_sheet:
        instances = [replace(own, part=prefix + own.part) for own in flattened(plan).instances]
        yield f"{prefix}assembly", Assembly(plan.assembly_sheet, instances)
    for included in plan.included:
        yield from assemblies(included.plan, f"{prefix}{included.name}-")


def _prefixed(included: Included) -> Plan:
    """The included plan under its new names, in the frame and the motion of the plan that includes it."""
    plan = flattened(included.plan)
    prefix = f"{included.name}-"

    def renamed(checks: Iterable[Check]) -> list[Check]:
        return [replace(check, name=prefix + check.name) for check in checks]

    def built_checks(built: Mapping[str, Built]) -> list[Check]:
        return renamed(plan.built_checks({part.name: built[prefix + part.name] for part in plan.parts}))

    instances = plan.instances or [standing(part.name) for part in plan.parts]
    return Plan(
        parts=[replace(part, name=prefix + part.name) for part in plan.parts],
        instances=[_instance(included, instance) for instance in instances],
        clearances=[_rule(included, rule, plan.cycle) for rule in plan.clearances],
        exact_checks=lambda: renamed(plan.exact_checks()),
        built_checks=built_checks,
        documents=[replace(document, name=prefix + document.name) for document in plan.documents],
    )


def _instance(included: Included, instance: Instance) -> Instance:
    prefix = f"{included.name}-"
    at_rest = included.placement(0)
    within = [(included.name, at_rest), *((prefix + name, at_rest @ placement) for name, placement in instance.within)]
    return Instance(prefix + instance.name, prefix + instance.part, partial(_pose, included, instance), tuple(within))


def _pose(included: Included, instance: Instance, position: float) -> Array:
    return included.placement(position) @ instance.pose(included.ratio * position)


def _rule(included: Included, rule: Touch | Clear | Seat, usual: Cycle) -> Touch | Clear | Seat:
    """It is still tried through its own whole cycle, however far the outer input must move for that."""
    prefix = f"{included.name}-"
    cycle = rule.cycle or usual
    cycle = replace(cycle, span=cycle.span / abs(included.ratio) if included.ratio else 0.0)
    if isinstance(rule, Seat):
        balls = [prefix + name for name in rule.balls]
        hosts = [prefix + name for name in rule.hosts]
        return replace(rule, name=prefix + rule.name, balls=balls, hosts=hosts, cycle=cycle)
    return replace(rule, name=prefix + rule.name, first=prefix + rule.first, second=prefix + rule.second, cycle=cycle)


def _refuse_twins(kind: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise BuildError(f"the plan has more than one {kind} called {name}; give each a name of its own.")
