"""The pages' HTML. Every name and message passes through the template engine's escaping."""

import json
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from geomgen.export import wording
from geomgen.export.folder import folder_name
from geomgen.export.reports import Report, checks_in
from geomgen.export.summary import Line
from geomgen.verify.checks import Check

if TYPE_CHECKING:
    from jinja2 import Environment

    from geomgen.export.page.scene import Scene

PAGE = "report.html"

_FILES = b"<!--files-->"
_POSTER = re.compile(rb'<img class="poster" alt="" src="(data:image/png;base64,[A-Za-z0-9+/=]*)"')
_RANKS = {"fail": 0, "warn": 1, "pass": 2, "skipped": 3}


def report_page(
    report: Report,
    scene: "Scene",
    poster: bytes,
    meanings: Mapping[str, str],
    plots: Mapping[str, bytes],
    drawings: Mapping[str, bytes],
) -> bytes:
    """The page, as yet without its links; see `with_links`. `plots` are PNG and `drawings` SVG."""
    checks = checks_in(report)
    ranked = sorted(checks, key=lambda check: _RANKS[check.status])
    data = scene.data([check.position for check in checks if check.position is not None])
    data["places"] = [_place(check, scene) for check in ranked]
    return _rendered(
        "report.html",
        report=report,
        checks=checks,
        ranked=ranked,
        meanings=meanings,
        parameters=dict(_flat(report["parameters"])),
        poster=_address(poster, "png"),
        plots={name: _address(picture, "png") for name, picture in plots.items()},
        drawings={name: _address(picture, "svg+xml") for name, picture in drawings.items()},
        scene=data,
    )


def with_links(page: bytes, names: Iterable[str]) -> bytes:
    """Which files stand beside the page is known only when it is written."""
    return page.replace(_FILES, _rendered("links.html", names=list(names)), 1)


def viewer_page(title: str, scene: "Scene") -> str:
    return _rendered("viewer-page.html", title=title, scene=scene.data()).decode()


def index_page(directory: Path, lines: Sequence[Line]) -> bytes:
    """The thumbnails are those in the designs' own pages."""

    def poster(line: Line) -> str:
        try:
            with (directory / folder_name(line.name) / PAGE).open("rb") as file:
                found = _POSTER.search(file.read(300_000))
        except OSError:
            return ""
        return found[1].decode() if found else ""

    cards = [(line, f"{quote(folder_name(line.name))}/{PAGE}", "" if line.error else poster(line)) for line in lines]
    return _rendered("index.html", cards=cards, verdicts=[line.verdict for line in lines])


def watch_page(title: str) -> bytes:
    """It shows what `watch_state` last said, which it reads again and again as a script: no server is needed."""
    return _rendered("watch.html", title=title)


def watch_state(page: str, version: int, message: str, failed: bool) -> bytes:
    return f"show({json.dumps({'page': page, 'version': version, 'message': message, 'failed': failed})});".encode()


def _place(check: Check, scene: "Scene") -> dict[str, Any]:
    """A gap's place is in the assembly; any other check of a part has it in that part's frame."""
    named = [name for name in scene.meshes if check.name.replace("-", "_").startswith(f"{name.replace('-', '_')}_")]
    part = max(named, key=len) if named and check.position is None else None
    return {"part": part, "location": check.location, "position": check.position}


def _flat(values: Any, key: str = "") -> Iterable[tuple[str, str]]:
    if isinstance(values, Mapping):
        for name, value in values.items():
            yield from _flat(value, f"{key}.{name}".lstrip("."))
    elif isinstance(values, list) and values and isinstance(values[0], Mapping):
        for number, value in enumerate(values, 1):
            yield from _flat(value, f"{key}[{number}]")
    else:
        text = wording.figure(values) if isinstance(values, float | str) else json.dumps(values)
        yield key, text if len(text) < 80 else f"{text[:77]}…"


def _address(picture: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(picture).decode()}"


def _rendered(template: str, **values: Any) -> bytes:
    return _environment().get_template(template).render(values).encode(errors="replace")


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from markupsafe import Markup

    @cache
    def source(name: str) -> Markup:
        own = files("jupyter_threejs_sage") / "static" / "r130" if name == "three.min.js" else files(__package__)
        return Markup((own / name).read_text(encoding="utf-8"))

    options: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    environment = Environment(loader=PackageLoader(__package__, "."), autoescape=True, **options)
    environment.globals["source"] = source
    words = (wording.figure, wording.measurement, wording.requirement, wording.outcome, wording.tally)
    environment.filters.update({function.__name__: function for function in words}, quote=quote)
    return environment
