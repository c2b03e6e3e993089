"""A design's files in memory, and their way into its folder. One process may make them and another write them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from geomgen.export.folder import REPORT, OutputFolder, digest, folder_name, opened
from geomgen.export.page.render import PAGE, with_links
from geomgen.export.reports import Report, checks_in, identity, report_bytes


@dataclass(frozen=True)
class Exported:
    """Where a design was written. `set_aside` maps the names of files that were in the way to their new names."""

    folder: Path
    files: tuple[Path, ...]
    set_aside: Mapping[str, str]


@dataclass(frozen=True)
class Bundle:
    """The files of some formats by name, and the report, which does not list them yet.

    Earlier copies of the files that are `withheld`, because they failed their check, do not stay in the folder.
    """

    report: Report
    formats: frozenset[str]
    files: Mapping[str, bytes]
    withheld: frozenset[str] = frozenset()

    def written(self, directory: Path) -> Exported:
        with opened(directory / folder_name(self.report["name"])) as folder:
            # Earlier files of other formats stay if they are of this very design; otherwise they would mislead.
            same = identity(folder.earlier_report) == identity(self.report)
            replaced = {*self.files, *self.withheld}
            kept = {name: sum_ for name, sum_ in folder.earlier_files.items() if same and name not in replaced}
            links = sorted({*kept, *self.files, REPORT} - {PAGE})
            files = {**self.files, PAGE: with_links(self.files[PAGE], links)}
            listed = dict(sorted((kept | {name: digest(data) for name, data in files.items()}).items()))
            parts = {
                name: part | {"files": [file for file in listed if file.partition(".")[0] == name]}
                for name, part in self.report["parts"].items()
            }
            formats = sorted(self.formats | (_whole_formats(folder) if same else set()))
            report = self.report | {"parts": parts, "formats": formats, "files": listed}
            files[REPORT] = report_bytes(report)
            set_aside = folder.replace(files, set(kept))
        return Exported(folder.path, tuple(folder.path / name for name in files), set_aside)


def earlier_build(directory: Path, name: str, formats: frozenset[str]) -> Report | None:
    """The report in a design's folder, if it has these formats and every file is still as it was written."""
    path = directory / folder_name(name)
    if not (path / REPORT).is_file():
        return None
    with opened(path) as folder:
        report = folder.earlier_report
        try:
            whole = formats <= _whole_formats(folder) and report["passed"] == checks_in(report).passed
        except (KeyError, TypeError):  # it has been edited
            return None
        return report if whole and {"results", "tables", "parts"} <= set(report) else None


def _whole_formats(folder: OutputFolder) -> set[str]:
    formats = folder.earlier_report.get("formats")
    whole = isinstance(formats, list) and folder.earlier_files == folder.earlier_report["files"]
    return set(map(str, formats or ())) if whole else set()
