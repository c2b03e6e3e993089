"""What a spec key is: its type, unit, range and description, declared once.

A key is a pydantic field annotated with one of these classes:

    module: Annotated[float, Number("Normal module", LENGTH, 0.2, 100)]

Validation, error messages, JSON Schema, the templates' comments and the docs' tables all read that annotation.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, ClassVar, get_args

from pydantic import BaseModel, ConfigDict
from pydantic.fields import FieldInfo
from pydantic_core import core_schema

from geomgen.specs.units import NUMBER, Quantity

Schema = dict[str, Any]

_TRUTHS = {  # as people type them, and as spreadsheets save them in English, German and Russian
    **dict.fromkeys(("true", "yes", "wahr", "ja", "истина", "да"), True),
    **dict.fromkeys(("false", "no", "falsch", "nein", "ложь", "нет"), False),
}


class Table(BaseModel):
    """An immutable group of keys: a whole spec, or one `[table]` in it."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()
    """Groups of keys of which only one may be given. Overriding one of them drops the others."""


@dataclass(frozen=True)
class Key:
    """Base of the annotations."""

    description: str

    def parse(self, value: object) -> object:
        """The value as the program uses it. Raises ValueError with the cause."""
        return value

    def allowed(self) -> str:
        """The range or the choices, in words."""
        return ""

    @property
    def unit(self) -> str:
        return ""

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return plain()

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self.parse, handler(source))

    def __get_pydantic_json_schema__(self, schema: core_schema.CoreSchema, handler: Any) -> Schema:
        return {**self._schema(lambda: handler(schema)), "description": self.description}


@dataclass(frozen=True)
class Number(Key):
    """A real number from `least` to `most`, bare or as a string with a unit."""

    quantity: Quantity
    least: float
    most: float

    @property
    def unit(self) -> str:
        return self.quantity.unit

    def allowed(self) -> str:
        return f"{_bound(self.least)} to {_bound(self.most)}"

    def parse(self, value: object) -> object:
        number = self.quantity.parse(value)
        if not self.least <= number <= self.most:
            raise ValueError(f"it must be from {self.allowed()} {self.unit}".rstrip() + ".")
        return number

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        bare = {"type": "number", "minimum": self.least, "maximum": self.most}
        return {"anyOf": [bare, {"type": "string"}], "x-unit": self.unit} if self.unit else bare


@dataclass(frozen=True)
class Numbers(Number):
    """A list of numbers, each in the range."""

    def parse(self, value: object) -> object:
        if not isinstance(value, list | tuple) or not value:
            raise ValueError("a list of numbers in square brackets is needed here.")
        return tuple(Number.parse(self, item) for item in value)

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return {"type": "array", "minItems": 1, "items": super()._schema(plain)}


@dataclass(frozen=True)
class NumberOrAuto(Number):
    """A number in the range, or "auto" to have it worked out."""

    def allowed(self) -> str:
        return f'"auto" or {super().allowed()}'

    def parse(self, value: object) -> object:
        if isinstance(value, str) and value.strip().lower() == "auto":
            return "auto"
        try:
            return Number(self.description, self.quantity, self.least, self.most).parse(value)
        except ValueError as error:
            raise ValueError(f'{error} It may also be "auto".') from None

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        number = super()._schema(plain)
        return number if self.unit else {"anyOf": [number, {"const": "auto"}]}


@dataclass(frozen=True)
class Flag(Key):
    """Yes or no."""

    def allowed(self) -> str:
        return "true or false"

    def parse(self, value: object) -> object:
        if (truth := _truth(value)) is None:
            raise ValueError("it must be true or false.")
        return truth

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Count(Key):
    """A whole number from `least` to `most`."""

    least: int
    most: int

    def allowed(self) -> str:
        return f"{self.least} to {self.most}"

    def parse(self, value: object) -> object:
        number = NUMBER.parse(value)
        if not number.is_integer() or not self.least <= number <= self.most:
            raise ValueError(f"it must be a whole number from {self.allowed()}.")
        return int(number)

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return {"type": "integer", "minimum": self.least, "maximum": self.most}


@dataclass(frozen=True)
class Choice(Key):
    """One of a few words, in any letter case."""

    choices: tuple[str, ...]

    def allowed(self) -> str:
        return " or ".join(f'"{choice}"' for choice in self.choices)

    def parse(self, value: object) -> object:
        for choice in self.choices:
            if isinstance(value, str) and plain_word(value) == plain_word(choice):
                return choice
        raise ValueError(f"it must be {self.allowed()}.{did_you_mean(str(value), self.choices)}")

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return {"enum": list(self.choices)}


@dataclass(frozen=True)
class Text(Key):
    """One line of text."""

    longest: int = 80

    def allowed(self) -> str:
        return f"up to {self.longest} characters"

    def parse(self, value: object) -> object:
        if not isinstance(value, str):
            raise ValueError("text in quotes is needed here.")
        text = value.strip().replace("\N{NO-BREAK SPACE}", " ").replace("\N{IDEOGRAPHIC SPACE}", " ")
        if not 0 < len(text) <= self.longest or not text.isprintable():
            raise ValueError(f"it must be one line of 1 to {self.longest} printable characters.")
        return text

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        return {"type": "string", "minLength": 1, "maxLength": self.longest}


@dataclass(frozen=True)
class Section(Key):
    """A nested table. If it is a `switch`, `true` means the table with all its defaults and `false` none.

    Where the field is a union of tables, their key `kind` tells them apart and the first is the default.
    """

    switch: bool = False

    def allowed(self) -> str:
        return "true, false or a table" if self.switch else ""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        tables = tables_in(source)
        kinds = tuple(table.model_fields["kind"].default for table in tables) if len(tables) > 1 else ()
        either = handler(source)

        def validate(value: object, _: object) -> object:
            if self.switch and (truth := _truth(value)) is not None:
                return tables[0]() if truth else None
            if isinstance(value, tables):
                return value
            if not isinstance(value, dict):
                raise ValueError(f"{self.allowed() or 'a table of keys'} is needed here.")
            if not kinds:
                return tables[0].model_validate(value)
            try:
                kind = Choice("", kinds).parse(value.get("kind", kinds[0]))
            except ValueError as error:
                raise ValueError(f"kind = {value['kind']!r}: {error}") from None
            return tables[kinds.index(kind)].model_validate(value)

        return core_schema.no_info_wrap_validator_function(validate, either)

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        schema = plain()
        options = [option for option in schema.get("anyOf", [schema]) if option != {"type": "null"}]
        return {"anyOf": [*options, {"type": "boolean"}] if self.switch else options}


@dataclass(frozen=True)
class Sections(Key):
    """An array of tables, `[[name]]` in TOML. Messages and overrides count them from 1, as in `name[1].key`."""

    most: int

    def allowed(self) -> str:
        return f"1 to {self.most} tables"

    def parse(self, value: object) -> object:
        if not isinstance(value, list | tuple) or not all(isinstance(item, dict | Table) for item in value):
            raise ValueError("a list of tables is needed here; in TOML, head each with its name in [[two brackets]].")
        if not 1 <= len(value) <= self.most:
            raise ValueError(f"it must hold {self.allowed()}, not {len(value)}.")
        return value

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        schema = plain()
        array = next(option for option in schema.get("anyOf", [schema]) if option != {"type": "null"})
        return {**array, "minItems": 1, "maxItems": self.most}


@dataclass(frozen=True)
class Declared:
    """A key as a table declares it."""

    name: str
    key: Key
    field: FieldInfo

    @property
    def tables(self) -> tuple[type[Table], ...]:
        """The tables that the key may hold; none for a plain value."""
        return tables_in(self.field.annotation)


def declared(table: type[Table]) -> Iterator[Declared]:
    """The keys of one table, plain values before nested tables as TOML needs them."""
    keys = [
        Declared(name, next(note for note in field.metadata if isinstance(note, Key)), field)
        for name, field in table.model_fields.items()
    ]
    yield from sorted(keys, key=lambda key: bool(key.tables))


def dotted_keys(table: type[Table], prefix: str = "") -> dict[str, Declared]:
    """Every key that a spec may hold, nested ones as `table.key`."""
    found = {}
    for key in declared(table):
        found[prefix + key.name] = key
        for nested in key.tables:
            found |= dotted_keys(nested, f"{prefix}{key.name}.")
    return found


def tables_in(annotation: Any) -> tuple[type[Table], ...]:
    """The tables that a type annotation admits."""
    if options := get_args(annotation):
        return tuple(table for option in options for table in tables_in(option))
    return (annotation,) if isinstance(annotation, type) and issubclass(annotation, Table) else ()


def key_path(key: str) -> list[str | int]:
    """The names and the counts in a dotted key: `stages[2].latitude` and `stages.2.latitude` are the same."""
    steps = re.sub(r"\[([0-9]+)\]", r".\1", key).split(".")
    return [int(step) if i and re.fullmatch(r"[0-9]{1,9}", step) else step for i, step in enumerate(steps)]


def uncounted(key: str) -> str:
    """A dotted key as `dotted_keys` lists it, without the counts of arrays."""
    return ".".join(step for step in key_path(key) if isinstance(step, str))


def did_you_mean(word: str, known: tuple[str, ...] | list[str]) -> str:
    """A sentence, with a leading space, that names the nearest known word; empty if none is near."""
    nearest = get_close_matches(word.strip().lower(), known, n=1)
    return f" Did you mean {nearest[0]}?" if nearest else ""


def plain_word(word: str) -> str:
    """A key or a choice whatever its letter case, stray spaces, and joints: `Face width` is `face_width`."""
    return re.sub(r"[\s_-]+", "_", word.replace("\N{ZERO WIDTH SPACE}", "").strip().lower())


def plain_key(key: str) -> str:
    """A dotted key in the spelling of the declarations, with counts in brackets."""
    steps = key_path(".".join(map(plain_word, re.sub(r"\s*\[\s*([0-9]+)\s*\]", r".\1", key).split("."))))
    return dotted(steps)


def dotted(steps: Iterable[str | int]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).removeprefix(".")


def _truth(value: object) -> bool | None:
    return _TRUTHS.get(value.strip().lower()) if isinstance(value, str) else value if isinstance(value, bool) else None


def _bound(number: float) -> str:
    return f"{number:f}".rstrip("0").rstrip(".")
