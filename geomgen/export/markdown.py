"""Checks as a Markdown summary, for a CI job's page or a merge request."""

import re
from collections.abc import Sequence

from geomgen.export.summary import Line
from geomgen.export.wording import measurement, outcome, printable, requirement, tally

_VERDICTS = {"pass": "passed", "fail": "**FAILED**", "error": "**ERROR**"}


def markdown_bytes(lines: Sequence[Line]) -> bytes:
    """The verdicts, then what did not pass, then every check folded away."""
    passed = all(line.verdict == "pass" for line in lines)
    rows = [[_text(line.name), _VERDICTS[line.verdict], _text(line.error or tally(line.checks))] for line in lines]
    blocks = [f"## Geometry checks {'passed' if passed else 'FAILED'}", _table(["name", "verdict", "checks"], rows)]
    for line in lines:
        if notable := [check for check in line.checks if check.status in ("fail", "warn")]:
            items = (f"- **{check.status}** {_text(check.name)}: {_text(outcome(check))}" for check in notable)
            blocks += [f"### {_text(line.name)}", "\n".join(items)]
    every = [
        [_text(cell) for cell in (line.name, check.name, check.status, measurement(check), requirement(check))]
        for line in lines
        for check in line.checks
    ]
    table = _table(["name", "check", "status", "measured", "limit"], every)
    blocks += ["<details><summary>All checks</summary>", table, "</details>"] if every else []
    return ("\n\n".join(blocks) + "\n").encode()


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def _text(text: str) -> str:
    """Text that Markdown and its HTML leave as it is. An underscore inside a word needs no escape."""
    text = " ".join(printable(text).split()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|~#$@]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
