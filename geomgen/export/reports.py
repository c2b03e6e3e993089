"""What all JSON reports share, whether of a design, a file's checks, a comparison or an inspection."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from hashlib import sha256
from math import isfinite
from typing import Any

from geomgen._version import __version__
from geomgen.verify.checks import Check, Checks

FORMAT = 1

Report = dict[str, Any]


def heading() -> Report:
    return {"format": FORMAT, "geomgen": __version__}


def plain(value: Any) -> Any:
    """Values as JSON takes them. Numbers keep 12 digits, and none below 1e-10: the rest is rounding noise."""
    if isinstance(value, Check):
        return plain(asdict(value))
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | Checks):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return round(float(f"{value:.12g}"), 10) + 0.0 if isfinite(value) else None
    return value


def checks_in(report: Mapping[str, Any]) -> Checks:
    return Checks(Check(**check) for check in report["checks"])


def title(report: Mapping[str, Any]) -> str:
    return f"{report['name']} ({report.get('family') or report['kind']})"


def report_bytes(report: Mapping[str, Any]) -> bytes:
    return json.dumps(report, indent=2, allow_nan=False).encode() + b"\n"


def identity(report: Mapping[str, Any]) -> str:
    """The same for two reports if they come from the same parameters, changes in Python and version."""
    facts = [report.get(key) for key in ("geomgen", "family", "name", "parameters")]
    if "changed" in report:
        facts.append(report["changed"])
    return sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
