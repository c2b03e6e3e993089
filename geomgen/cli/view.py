"""The command that builds a spec and opens its page."""

import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from urllib.parse import quote

import typer

from geomgen.cli.designs import Output
from geomgen.cli.options import Assignments
from geomgen.cli.status import Outcome, say, writing

if TYPE_CHECKING:
    from geomgen.batch.runners import Runner

_POLL = 0.25  # seconds


def view(
    spec: Annotated[Path, typer.Argument(help="A spec file.")],
    output: Output = Path("output"),
    watch: Annotated[
        bool, typer.Option("--watch", help="Build again whenever the spec is saved, until Ctrl-C.")
    ] = False,
    browser: Annotated[bool, typer.Option(help="Open the page, or only say where it is.")] = True,
    assignments: Assignments = None,
) -> None:
    """Build a spec unless it is up to date, and open its report page."""
    if watch and spec.is_file():
        outcome = Outcome()
        with outcome.catching(), suppress(KeyboardInterrupt):
            _watch(spec, output, assignments, browser)
        outcome.finish()
    outcome, page, _ = _build(spec, output, assignments, None)
    if page:
        _open(output / page, browser)
    outcome.finish()


def _build(
    spec: Path, output: Path, assignments: list[str] | None, runner: "Runner | None"
) -> tuple[Outcome, str | None, str]:
    """The outcome, the page's path in the output folder if there is one, and otherwise the error."""
    from geomgen.cli.building import Building
    from geomgen.cli.run import Run, Where
    from geomgen.export.folder import folder_name
    from geomgen.export.page.render import PAGE

    run = Run()
    with run.outcome.catching():
        Building(run, output, None, assignments).build([spec], None, Where(kept=runner))
    sound = [line for line in run.lines if not line.error]
    return run.outcome, f"{folder_name(sound[0].name)}/{PAGE}" if sound else None, "\n".join(run.outcome.messages)


def _watch(spec: Path, output: Path, assignments: list[str] | None, browser: bool) -> None:
    """One worker serves every build, so the kernel is loaded once and a crash does not end the watch."""
    from geomgen.batch.runners import Processes
    from geomgen.export.folder import folder_name
    from geomgen.export.page.render import watch_page, watch_state

    folder, page, version = output / ".geomgen-view" / folder_name(spec.name), "", 0

    def tell(message: str, *, failed: bool = False) -> None:
        with writing(folder / "state.js"), suppress(PermissionError):  # on Windows, while the browser reads it
            (folder / "next.js").write_bytes(watch_state(f"../../{quote(page)}", version, message, failed))
            (folder / "next.js").replace(folder / "state.js")

    with writing(folder / "index.html"):
        (folder / "index.html").write_bytes(watch_page(spec.name))
    tell("Building…")
    _open(folder / "index.html", browser)
    try:
        with Processes(1) as runner:
            while True:
                files = _watched(spec, assignments)
                seen = _stamps(files)
                tell("Building…")
                _, fresh, error = _build(spec, output, assignments, runner)
                page, version = fresh or page, version + bool(fresh)
                tell(error + "\nThe page below is of an earlier build." * bool(error and version), failed=True)
                say(f"Watching {spec}. Ctrl-C ends it.")
                while _stamps(files) == seen:
                    time.sleep(_POLL)
                time.sleep(_POLL)  # an editor may save in several steps
    finally:
        tell("geomgen no longer watches the spec.")


def _watched(spec: Path, assignments: list[str] | None) -> list[Path]:
    """The spec, and the files that it names."""
    from geomgen.batch.intake import entries
    from geomgen.errors import SpecError
    from geomgen.specs.overrides import parse_assignments
    from geomgen.specs.reading import read_spec
    from geomgen.specs.text import recording

    with recording() as files, suppress(SpecError):
        entries(read_spec(spec), parse_assignments(assignments or ()), None)
    return [spec, *map(Path, files)]


def _stamps(files: list[Path]) -> dict[Path, tuple[int, int]]:
    stamps = {}
    for file in files:
        with suppress(OSError, ValueError):
            stamps[file] = (file.stat().st_mtime_ns, file.stat().st_size)
    return stamps


def _open(page: Path, browser: bool) -> None:
    import webbrowser

    address = page.resolve().as_uri()
    say(f"Opened {address}" if browser and webbrowser.open(address) else f"Open {address} in a browser.")
