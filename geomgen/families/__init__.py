"""One folder a family. Each folder's `__init__` holds its `FAMILY` and imports nothing slow."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Family:
    """A family's name in specs, its one-line summary, and the module and name of its `Design` class.

    `templates` is the folder in which a family of another package keeps its own.
    """

    name: str
    summary: str
    module: str
    class_name: str
    templates: Path | None = None
