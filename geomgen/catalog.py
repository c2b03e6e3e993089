"""The families and templates that are installed, and the way from a spec file to a design."""

import pkgutil
import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import geomgen.families
from geomgen.errors import BuildError, Problem, SpecError
from geomgen.families import Family

if TYPE_CHECKING:
    from geomgen.model.design import Design
    from geomgen.specs.reading import SpecFile


@cache
def own_families() -> dict[str, Family]:
    folders = (module.name for module in pkgutil.iter_modules(geomgen.families.__path__) if module.ispkg)
    found = (import_module(f"geomgen.families.{folder}").FAMILY for folder in folders)
    return {family.name: family for family in found}


@cache
def plugins() -> tuple[dict[str, Family], dict[str, str]]:
    """The families that other packages register; and, by name, why some of them could not be taken."""
    from importlib.metadata import entry_points

    found, faults = {}, {}
    for entry in entry_points(group="geomgen.families"):
        try:
            if entry.name in own_families() or entry.name in found:
                raise ValueError("another family has this name")
            if not isinstance(family := entry.load(), Family) or family.name != entry.name:
                raise ValueError(f"it must be a Family called {entry.name}")
            found[entry.name] = family
        except Exception as error:  # it is another package's code
            faults[entry.name] = f"the family {entry.name} from {entry.value} cannot be used: {error}."
    return found, faults


def families() -> dict[str, Family]:
    return own_families() | plugins()[0]


def design_class(name: object) -> type["Design"]:
    """The class of the family with this name."""
    plain = re.sub(r"[\s_-]+", "-", str(name).strip().lower())
    family = own_families().get(plain) or families().get(plain)
    if family is None:
        reason = "this key is required." if name is None else "there is no such family."
        raise SpecError(
            Problem("family", plugins()[1].get(plain) or reason + _choices(name, families(), "families"), name)
        )
    try:
        return getattr(import_module(family.module), family.class_name)
    except (ImportError, AttributeError) as error:
        raise BuildError(f"the family {family.name} cannot be loaded from {family.module}: {error}.") from error


def templates() -> dict[str, Path]:
    """The templates by name. A wheel holds ours inside the package, and a checkout beside it."""
    package = Path(__file__).parent
    ours = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"
    folders = [*(family.templates for family in plugins()[0].values() if family.templates), ours]
    return dict(sorted({path.stem: path for folder in folders for path in Path(folder).glob("*.toml")}.items()))


def template_text(name: str) -> str:
    """A template, by its own name or its family's."""
    path = templates().get(name.strip().lower())
    if path is None:
        raise SpecError(f"there is no family or template called {name}.{_choices(name, templates(), 'templates')}")
    return path.read_text(encoding="utf-8")


def template_summary(name: str) -> str:
    """The comment on a template's first line."""
    return re.sub(r"^#\s*", "", template_text(name).partition("\n")[0])


def load(path: str | PathLike[str], overrides: Mapping[str, object] | None = None) -> "Design":
    """The design in a spec file. `overrides` replaces values by dotted key; None puts a key back to its default."""
    from geomgen.specs.reading import read_spec

    return design_in(read_spec(Path(path)), overrides or {})


def design_in(file: "SpecFile", overrides: Mapping[str, object]) -> "Design":
    with file.loading(overrides):
        kind, values = class_and_values(file, overrides)
        return kind(**values)


def class_and_values(file: "SpecFile", overrides: Mapping[str, object]) -> tuple[type["Design"], dict[str, Any]]:
    """A spec file's family, and its values with the overrides in place."""
    from geomgen.specs.overrides import overridden

    kind = design_class(overrides.get("family") or file.values.get("family"))
    values = {"name": file.path.stem, **file.values_for(kind)}
    return kind, overridden(kind, values, overrides) | {"family": kind.model_fields["family"].default}


def schema(family: str | None = None) -> dict[str, Any]:
    """The JSON Schema of one family's specs, or of any spec."""
    from pydantic.json_schema import models_json_schema

    kinds = [design_class(name) for name in ([family] if family else families())]
    references, shared = models_json_schema([(kind, "validation") for kind in kinds])
    for definition in shared["$defs"].values():
        for key in definition["properties"].values():
            key.pop("title", None)
            if key.get("default") is None or isinstance(key["default"], dict):
                key.pop("default", None)
    options = [shared["$defs"].pop(reference["$ref"].rpartition("/")[2]) for reference in references.values()]
    for option in options:
        option["required"] = ["family", *option.get("required", [])]
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | (options[0] if family else {"title": "geomgen spec", "oneOf": options}) | shared


def _choices(word: object, known: Mapping[str, object], plural: str) -> str:
    nearest = get_close_matches(str(word).lower(), list(known), n=1)
    return f" Did you mean {nearest[0]}?" if nearest else f" The {plural} are {', '.join(known)}."
