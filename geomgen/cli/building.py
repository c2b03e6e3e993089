"""The build command's work: what to skip, what to build, and writing what comes back."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from geomgen import catalog
from geomgen.batch.assistant import has_spare_core
from geomgen.batch.designs import BuildJob, UnchangedJob
from geomgen.batch.intake import Entry, entries, refuse_clashes
from geomgen.batch.job import Job, Result
from geomgen.batch.memory import Memory, recalled, remember
from geomgen.cli.run import Run, Where
from geomgen.cli.status import say
from geomgen.export.batch_files import write_batch_files
from geomgen.export.bundle import Bundle, Exported, earlier_build
from geomgen.export.folder import folder_name
from geomgen.export.reports import Report, identity
from geomgen.model.formats import chosen_formats
from geomgen.specs.overrides import parse_assignments
from geomgen.specs.text import recording


class Building:
    def __init__(
        self, run: Run, output: Path, formats: list[str] | None, assignments: list[str] | None, force: bool = False
    ) -> None:
        self.run, self.output, self.force = run, output, force
        self.formats = chosen_formats(",".join(formats) if formats else None)
        self.overrides = parse_assignments(assignments or ())
        self._earlier: dict[str, Report] = {}
        self._read: dict[str, Mapping[str, str]] = {}

    def build(self, specs: list[Path], table: Path | None, where: Where) -> None:
        run, is_batch = self.run, bool(table) or len(specs) > 1
        for spec in specs:
            run.take(spec, partial(self._entries, spec, table))
        refuse_clashes(run.entries, self.output)
        for number, result in run.results(
            partial(self._job, alone=not is_batch and where == Where()), where, isolated=is_batch
        ):
            with run.catching(number):
                self._deliver(number, result)
        if is_batch and any(entry.name for entry in run.entries):
            _say_written(write_batch_files(self.output, run.lines), every_file=True)

    def _entries(self, spec: Path, table: Path | None) -> list[Entry]:
        memory = None if table else recalled(spec, self.overrides)
        if memory and self._identity_of_earlier(memory.name) == memory.identity:
            return [Entry(str(spec), memory.name, job=UnchangedJob(main=tuple(memory.main)))]
        from geomgen.specs.reading import read_spec

        with recording() as self._read[str(spec)]:
            return entries(read_spec(spec), self.overrides, table)

    def _job(self, entry: Entry, *, alone: bool) -> Job:
        """A job that runs `alone`, in this process, may take a second core."""
        if entry.job:
            return entry.job
        job = BuildJob(values=entry.values, formats=self.formats)
        # Another package's code may have changed, whatever our version, and may not give the same design twice.
        if entry.values["family"] not in catalog.own_families():
            self._read.pop(entry.source, None)
            return job
        return replace(job, earlier=self._identity_of_earlier(entry.name), assisted=alone and has_spare_core())

    def _identity_of_earlier(self, name: str) -> str | None:
        if self.force or not (report := earlier_build(self.output, name, self.formats)):
            return None
        self._earlier[name] = report
        return identity(report)

    def _deliver(self, number: int, result: Result) -> None:
        entry = self.run.entries[number]
        earlier = self._earlier.pop(entry.name, {})
        report = earlier if result.unchanged else result.report
        exported = None if result.unchanged else Bundle(report, self.formats, result.files).written(self.output)
        self.run.done(number, report, result.main, "unchanged" * result.unchanged)
        if exported:
            _say_written(exported, every_file=not self.run.brief)
        elif not self.run.brief:
            say(f"{self.output / folder_name(entry.name)} is up to date. --force builds it again.")
        if files := self._read.get(entry.source):
            remember(Path(entry.source), self.overrides, Memory(files, entry.name, identity(report), result.main))


def _say_written(exported: Exported, *, every_file: bool) -> None:
    for name, spare in exported.set_aside.items():
        say(f"{exported.folder / name} was not as geomgen wrote it, so it is kept as {spare}.")
    if every_file:
        say(f"Wrote {', '.join(path.name for path in exported.files)} to {exported.folder}")
