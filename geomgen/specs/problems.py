"""Pydantic's validation errors, reworded to name the key, the cause and the way out."""

from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from geomgen.errors import Problem
from geomgen.specs.keys import Declared, Table, dotted, dotted_keys, uncounted


def problems_in(error: ValidationError, table: type[Table]) -> list[Problem]:
    """One problem a fault. A misspelt key is not also reported as missing."""
    known = dotted_keys(table)
    details = {_dotted(detail["loc"]): detail for detail in error.errors()}
    meant = {meant_key(key, known) for key, detail in details.items() if detail["type"] == "extra_forbidden"}
    return [
        _problem(key, detail, known)
        for key, detail in details.items()
        if not (detail["type"] == "missing" and uncounted(key) in meant)
    ]


def _dotted(location: tuple[int | str, ...]) -> str:
    return dotted(step + 1 if isinstance(step, int) else step for step in location)


def _problem(key: str, detail: ErrorDetails, known: dict[str, Declared]) -> Problem:
    if detail["type"] == "missing":
        wanted = known[uncounted(key)].key
        facts = "; ".join(filter(None, [wanted.description, f"{wanted.allowed()} {wanted.unit}".strip()]))
        return Problem(key, f"this key is required ({facts}).")
    if detail["type"] == "extra_forbidden":
        return Problem(key, unknown_key(key, known))
    value = None if isinstance(detail["input"], dict) else detail["input"]
    return Problem(key, str(detail.get("ctx", {}).get("error", detail["msg"])), value)


def unknown_key(key: str, known: dict[str, Declared]) -> str:
    """Why a key is refused, and which one may have been meant."""
    key = uncounted(key)
    table = key.rpartition(".")[0]
    if key in known:
        return f"this key belongs to another kind of [{table}]; set {table}.kind or remove the key."
    meant = meant_key(key, known)
    if meant is None:
        beside = [name.rpartition(".")[2] for name in known if name.rpartition(".")[0] == table]
        return f"unknown key. The keys here are {', '.join(beside)}."
    if table and "." not in meant:
        return f"unknown key. Did you mean {meant}? In TOML it must stand above the first [table]."
    return f"unknown key. Did you mean {meant}?"


def meant_key(key: str, known: dict[str, Declared]) -> str | None:
    """The known key most like an unknown one; of equally near ones, that in the same table."""
    table, _, word = uncounted(key).rpartition(".")
    places = {name.rpartition(".")[2]: name for name in sorted(known, key=lambda n: n.rpartition(".")[0] == table)}
    nearest = get_close_matches(word.strip().lower(), list(places), n=1, cutoff=0.7)
    return places[nearest[0]] if nearest else None
