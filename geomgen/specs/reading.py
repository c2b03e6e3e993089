"""Spec files as plain dictionaries."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from geomgen.errors import SpecError

_LARGEST_FILE = 10_000_000


def read_spec(path: Path) -> dict[str, Any]:
    """The keys of a TOML file."""
    try:
        return tomllib.loads(read_text(path))
    except ValueError as error:
        if isinstance(error, SpecError):
            raise
        raise SpecError(f"this is not valid TOML: {error}.") from None
    except RecursionError:
        raise SpecError("the file is nested too deeply to be a spec.") from None


def read_text(path: Path) -> str:
    """A file's text: UTF-8, or UTF-16 where a byte-order mark says so."""
    if path.is_dir():
        raise SpecError("this is a folder, not a spec file.")
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise SpecError(f"the file cannot be read: {error.strerror}.") from None
    if len(data) > _LARGEST_FILE:
        raise SpecError(f"the file is over {_LARGEST_FILE // 10**6} MB, too large to be a spec.")
    try:
        return data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SpecError(f"line {line} is not UTF-8 text. Save the file as UTF-8.") from None
