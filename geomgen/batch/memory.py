"""Which design a spec's very bytes gave last time, so that an unchanged spec need not even be solved.

It is kept in the user's cache folder, and only saves time: whether a build is skipped still depends on its report.
"""

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from platformdirs import user_cache_path

from geomgen._version import __version__
from geomgen.errors import SpecError
from geomgen.export.folder import digest
from geomgen.specs import limits
from geomgen.specs.text import read_bytes


@dataclass(frozen=True)
class Memory:
    """`files` are the digests of the spec and of the files that it names, by path."""

    files: Mapping[str, str]
    name: str
    identity: str
    main: Sequence[str]


def recalled(spec: Path, overrides: Mapping[str, object]) -> Memory | None:
    with suppress(OSError, ValueError, TypeError, AttributeError):
        memory = Memory(**json.loads(_place(spec, overrides).read_bytes()))
        if all(digest(read_bytes(Path(path), limits.TABLE_BYTES)) == known for path, known in memory.files.items()):
            return memory
    return None


def remember(spec: Path, overrides: Mapping[str, object], memory: Memory) -> None:
    with suppress(OSError, SpecError):
        place = _place(spec, overrides)
        place.parent.mkdir(parents=True, exist_ok=True)
        place.write_text(json.dumps(asdict(memory)))


def _place(spec: Path, overrides: Mapping[str, object]) -> Path:
    folder = Path(os.environ.get("GEOMGEN_CACHE") or user_cache_path("geomgen", appauthor=False))
    return folder / f"{digest(json.dumps([__version__, str(spec.absolute()), overrides]).encode())}.json"
