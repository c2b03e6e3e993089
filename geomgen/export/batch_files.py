"""The files that stand beside the designs' folders after a batch."""

from collections.abc import Sequence
from pathlib import Path

from geomgen.export.bundle import Exported
from geomgen.export.folder import digest, opened
from geomgen.export.page.render import index_page
from geomgen.export.reports import heading, report_bytes
from geomgen.export.summary import Line, summary_csv, summary_xlsx

_REPORT = "summary.json"

NAMES = ("index.html", "summary.csv", "summary.xlsx", _REPORT)


def write_batch_files(directory: Path, lines: Sequence[Line]) -> Exported:
    files = {"summary.csv": summary_csv(lines), "summary.xlsx": summary_xlsx(lines)}
    files["index.html"] = index_page(directory, lines)
    designs = [{"name": line.name, "status": line.verdict} for line in lines]
    passed = all(line.verdict == "pass" for line in lines)
    listed = {name: digest(data) for name, data in files.items()}
    files[_REPORT] = report_bytes(heading() | {"passed": passed, "designs": designs, "files": listed})
    with opened(directory, _REPORT) as folder:
        set_aside = folder.replace(files, set())
    return Exported(directory, tuple(directory / name for name in files), set_aside)
