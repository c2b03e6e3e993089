"""The commands that need no design: list, init and schema."""

from pathlib import Path
from typing import Annotated

import typer

from geomgen import catalog
from geomgen.cli.status import Outcome, print_json, say, writing


def list_families() -> None:
    """Name the families and the templates."""
    groups = {
        "Families": {name: family.summary for name, family in catalog.families().items()},
        "Templates, for `geomgen init`": {name: catalog.template_summary(name) for name in catalog.templates()},
    }
    width = max(len(name) for group in groups.values() for name in group)
    for title, group in groups.items():
        print(f"{title}:", *(f"  {name:<{width}}  {summary}" for name, summary in group.items()), sep="\n")
    for fault in catalog.plugins()[1].values():
        say(fault)


def init(
    family: Annotated[str, typer.Argument(help="A family or a template, as `geomgen list` names them.")],
    file: Annotated[Path | None, typer.Argument(help="Where to write it; by default FAMILY.toml.")] = None,
) -> None:
    """Write a commented spec to start from. An existing file is never replaced."""
    outcome = Outcome()
    with outcome.catching():
        text, name = catalog.template_text(family), f"{family.strip().lower()}.toml"
        path = Path(name) if file is None else file / name if file.is_dir() else file
        with writing(path), path.open("x", encoding="utf-8") as target:
            target.write(text)
        say(f"Wrote {path}. Edit it, then run: geomgen build {path}")
    outcome.finish()


def schema(family: Annotated[str | None, typer.Argument(help="By default, all families.")] = None) -> None:
    """Print the JSON Schema of specs, for editors and validators."""
    outcome = Outcome()
    with outcome.catching():
        print_json(catalog.schema(family))
    outcome.finish()
