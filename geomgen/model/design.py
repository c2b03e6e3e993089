"""The base of every family's public class."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, ValidationError

from geomgen.errors import Problem, SpecError
from geomgen.model.keys import Drawing, Name
from geomgen.model.refusal import Refusal, Remedy
from geomgen.specs.keys import Number, Section, Table, Text
from geomgen.specs.overrides import given_values, overridden, value_at
from geomgen.specs.problems import problems_in
from geomgen.specs.units import LENGTH
from geomgen.verify.checks import Check, Checks

if TYPE_CHECKING:
    from geomgen.model.built import Model
    from geomgen.model.plan import Plan

_MOST_REMEDIES = 120
_MOST_FAULTS = 3  # that one piece of advice mends

_HOOKS = {  # each with its alias; a family may define either name, and call either
    "solve_geometry": "_solve",
    "calculate_results": "_results",
    "check_formulas": "_formula_checks",
    "plan_parts": "_plan",
    "derived_defaults": "_derived_defaults",
}


class Design(Table):
    """A validated, immutable set of parameters. Making one raises SpecError if the design cannot exist.

    A family adds its keys and fills in `solve_geometry`, `calculate_results`, `check_formulas` and `plan_parts`. Only
    the last may import anything slow.
    """

    family: Annotated[str, Text("The family")]
    name: Annotated[str, Name("Names the output folder; by default the spec file's name", 120)] = Field(
        default_factory=str
    )
    tolerance: Annotated[
        float, Number("Greatest distance of a STEP face from the exact surface", LENGTH, 0.00001, 0.1)
    ] = 0.001
    mesh_tolerance: Annotated[float, Number("The same for meshes and cut files", LENGTH, 0.0005, 5)] = 0.01
    drawing: Annotated[Drawing, Section("How drawings and cut files are made")] = Drawing()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for names in _HOOKS.items():
            hook = next(vars(base)[name] for base in cls.__mro__ for name in names if name in vars(base))
            for name in names:
                if name not in vars(cls):
                    setattr(cls, name, hook)

    def __init__(self, /, **values: Any) -> None:
        try:
            self._accept(values)
        except Refusal as refusal:
            raise SpecError(self._explained(refusal)) from None

    def _accept(self, values: Mapping[str, Any]) -> None:
        self._take_keys(values)
        self.solved_geometry  # noqa: B018  # solving is what finds a design impossible

    def _take_keys(self, values: Mapping[str, Any]) -> None:
        values = {"name": type(self).model_fields["family"].default, **overridden(type(self), {}, values)}
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise SpecError(*problems_in(error, type(self))) from None

    @classmethod
    def _checked_keys(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values as plain numbers, with the files that they name read in. The design is not solved."""
        unsolved = cls.__new__(cls)
        unsolved._take_keys(values)
        return given_values(unsolved)

    @cached_property
    def solved_geometry(self) -> Any:
        """What `solve_geometry` gave. For a family's own use: what geomgen's families keep here may change."""
        return self.solve_geometry()

    @property
    def _solution(self) -> Any:
        return self.solved_geometry

    @cached_property
    def results(self) -> Any:
        """The calculated figures, as attributes in mm and degrees."""
        return self.calculate_results()

    @property
    def parameters(self) -> dict[str, Any]:
        """Every key that has a value, defaults included, as plain numbers in mm and degrees."""
        values = self.model_dump(mode="json", exclude={"family", "name"}, exclude_none=True)
        return overridden(type(self), values, self.derived_defaults())

    def check(self) -> Checks:
        """The checks that need only formulas. The CAD kernel is not loaded."""
        return Checks(self.check_formulas())

    def report(self) -> dict[str, Any]:
        """Parameters, results and formula checks, as `geomgen calc --json` prints them."""
        from geomgen.model.report import design_report

        return design_report(self, self.check())

    def build(self) -> "Model":
        """The parts and their assembly. Solids and meshes are made when first asked for."""
        from geomgen.model.built import Model

        return Model(self, self.plan_parts())

    def replace(self, **changes: Any) -> Self:
        """A new design with some keys changed. None puts a key back to its default."""
        return type(self)(**overridden(type(self), given_values(self), changes))

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """As `replace`; pydantic's own copy would carry the old design's results over."""
        return self.replace(**(update or {}))

    def __reduce__(self) -> tuple[Any, ...]:
        return _remade, (type(self), given_values(self))

    def solve_geometry(self) -> Any:
        """The family's geometry as numbers, kept as `solved_geometry`. Raises Refusal."""
        raise NotImplementedError

    def calculate_results(self) -> Any:
        """A frozen dataclass of `Figure` fields, kept as `results`."""
        raise NotImplementedError

    def check_formulas(self) -> Iterable[Check]:
        """The checks that need no solid."""
        raise NotImplementedError

    def plan_parts(self) -> "Plan":
        """The parts, their assembly and what must hold between them. Another family's plan may include it."""
        raise NotImplementedError

    def derived_defaults(self) -> Mapping[str, object]:
        """Values, by dotted key, of the keys whose defaults depend on other keys."""
        return {}

    def _explained(self, refusal: Refusal, depth: int = 0) -> Problem:
        """The refusal with a remedy that works. One that leaves a fault in another key is joined with that fault's."""
        fix: Remedy = {}
        suspect, remaining = "", None
        for remedy in islice(refusal.remedies, _MOST_REMEDIES):
            suspect, changed = suspect or next(iter(remedy), ""), type(self).__new__(type(self))
            try:
                changed._accept(overridden(type(self), given_values(self), remedy))
            except Refusal as other:
                if not fix and other.key not in (refusal.key, *remedy):
                    fix, remaining = remedy, (changed, other)
            except SpecError:
                continue
            else:
                fix, remaining = remedy, None
                break
        key, enough = refusal.key or next(iter(fix), suspect), remaining is None
        if remaining and depth < _MOST_FAULTS - 1:
            further = remaining[0]._explained(remaining[1], depth + 1)
            fix, enough = {**fix, **further.fix}, bool(further.fix) and further.fix_is_enough
        return Problem(key, refusal.reason, value_at(self, key), fix, enough)


def _remade(kind: type[Design], values: Mapping[str, Any]) -> Design:
    return kind(**values)
