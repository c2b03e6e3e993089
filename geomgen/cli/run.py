"""One command's way from entries through jobs to what is printed and written."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path

from geomgen.batch.intake import Entry
from geomgen.batch.job import Job, Result
from geomgen.batch.runners import Processes, Runner
from geomgen.cli import display
from geomgen.cli.status import CHECK_FAILED, PASSED, Outcome, print_json, say, writing
from geomgen.errors import GeomgenError, SpecError, worded
from geomgen.export.junit import junit_bytes
from geomgen.export.markdown import markdown_bytes
from geomgen.export.reports import Report
from geomgen.export.summary import Line, summary_csv, summary_xlsx

_SUMMARIES = {".csv": summary_csv, ".xlsx": summary_xlsx}


@dataclass(frozen=True)
class Where:
    """The options that say where jobs run. A `kept` runner is used in their place, and stays open."""

    jobs: int | None = None
    scheduler: str | None = None
    timeout: float | None = None
    kept: Runner | None = None

    def runner(self, count: int, *, isolated: bool) -> AbstractContextManager[Runner]:
        """Work that need not be `isolated` runs in this process, unless an option asks for more."""
        if self.kept:
            return nullcontext(self.kept)
        if self.scheduler and self.jobs:
            raise SpecError("give --jobs or --scheduler, not both: a cluster has its own workers.")
        if self.scheduler:
            from geomgen.batch.cluster import Cluster

            return Cluster(self.scheduler, say)
        return Processes(min(self.jobs or 1, max(count, 1))) if isolated or self.jobs or self.timeout else Runner()


@dataclass
class Run:
    """`brief` prints one line a design in place of its tables, and `many` has --json print a list."""

    as_json: bool = False
    brief: bool = False
    many: bool = False
    outcome: Outcome = field(default_factory=Outcome)
    entries: list[Entry] = field(default_factory=list)
    _lines: dict[int, Line] = field(default_factory=dict)
    _reports: dict[int, Report] = field(default_factory=dict)
    _writers: list[tuple[Path, Callable[[Sequence[Line]], bytes]]] = field(default_factory=list)
    _inputs: set[Path] = field(default_factory=set)

    @property
    def lines(self) -> list[Line]:
        return [line for _, line in sorted(self._lines.items())]

    def also_write(
        self, junit: Path | None, markdown: Path | None, summaries: Iterable[Path] | None, inputs: Iterable[Path | None]
    ) -> None:
        """Take the files to write at the end. None of them may be one of the `inputs`."""
        if unknown := [path for path in summaries or () if path.suffix.lower() not in _SUMMARIES]:
            raise SpecError(f"--summary {unknown[0]}: the name must end in .csv or .xlsx.")
        writers = [(junit, junit_bytes), (markdown, markdown_bytes)]
        writers += [(path, _SUMMARIES[path.suffix.lower()]) for path in summaries or ()]
        self._inputs = {path.resolve() for path in inputs if path}
        self._writers = [(self.not_an_input(path), writer) for path, writer in writers if path]

    def not_an_input(self, path: Path) -> Path:
        if path.resolve() in self._inputs:
            raise SpecError(f"{path} is an input of this command. Name another file to write.")
        return path

    def take(self, source: Path, read: Callable[[], Iterable[Entry]]) -> None:
        """Add a file's entries; or, if it cannot be read, one that holds the error."""
        try:
            self.entries += read()
        except Exception as error:
            self.entries.append(Entry(str(source), "", error=worded(error)))

    def results(self, job: Callable[[Entry], Job], where: Where, *, isolated: bool) -> Iterator[tuple[int, Result]]:
        """The number and result of each entry that gives one. Errors are reported, those of the input first."""
        for number, entry in enumerate(self.entries):
            if entry.error:
                self.failed(number, entry.error)
        sound = [number for number, entry in enumerate(self.entries) if not entry.error]

        def jobs() -> Iterator[tuple[int, Job]]:
            for number in sound:
                with self.catching(number):
                    made = job(self.entries[number])
                if number not in self._lines:
                    yield number, replace(made, time_limit=where.timeout or made.time_limit)

        if sound:
            with where.runner(len(sound), isolated=isolated) as runner, display.progress(len(sound)) as bar:
                for number, result in runner.results(jobs(), lambda n, stage: bar.tell(self.entries[n].name, stage)):
                    with bar.one_done():
                        if result.error:
                            self.failed(number, self.entries[number].explained(result.error))
                        else:
                            yield number, result

    @contextmanager
    def catching(self, number: int) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except Exception as error:
            self.failed(number, worded(error))

    def failed(self, number: int, error: GeomgenError) -> None:
        entry = self.entries[number]
        message = self.outcome.report(error, entry.source)
        self._lines[number] = Line(entry.name or entry.source, entry.inputs, error=message)

    def done(self, number: int, report: Report, shown: Iterable[str] | None = (), remark: str = "") -> None:
        """Print a report with the results named in `shown`, or with all for None."""
        self._lines[number] = line = Line.of(report, self.entries[number].inputs)
        self.outcome.note(PASSED if report["passed"] else CHECK_FAILED)
        if self.as_json:
            self._reports[number] = report
        elif self.brief:
            display.show_line(line, remark)
        else:
            display.show_report(report, shown)

    def save(self, folder: Path | None, files: Mapping[str, bytes]) -> None:
        for name, data in files.items() if folder else ():
            self.write((folder or Path()) / name, data)

    def write(self, path: Path, data: bytes) -> None:
        with self.outcome.catching(), writing(self.not_an_input(path)):
            path.write_bytes(data)
            say(f"Wrote {path}")

    def finish(self) -> None:
        reports = [report for _, report in sorted(self._reports.items())]
        if self.as_json and (reports or self.many):
            print_json(reports if self.many else reports[0])
        elif len(self._lines) > 1:
            display.show_totals(self.lines)
        for path, writer in self._writers if self._lines else ():
            with self.outcome.catching(), writing(path):
                path.write_bytes(writer(self.lines))
        self.outcome.finish()
