"""Putting a design's files into its folder so that nothing is lost.

Everything is first written to a staging folder. The files then change places by renames, with the report leaving
first and arriving last: a folder that has a report is always whole. A failure puts the earlier files back; after
a kill during the renames, the next build does.
"""

import json
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from geomgen.errors import BuildError

REPORT = "report.json"

_STAGING = ".geomgen-staging"
_LOCK = ".geomgen-lock"
_JOURNAL = "arriving.json"
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def folder_name(name: str) -> str:
    """A design's name as a folder name that every system takes."""
    safe = re.sub(r'[<>:"/\\|?*]|[. ]$|^\.', "_", name).encode()[:240].decode(errors="ignore")
    return f"_{safe}" if _RESERVED.fullmatch(safe) else safe


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()


class OutputFolder:
    """A folder and the report that lists its files, while this process has it to itself. See `opened`."""

    def __init__(self, path: Path, report: str = REPORT) -> None:
        self.path, self._report = path, report
        self._staging = path / _STAGING
        self._roll_back()
        self.earlier_report = self._read_report()
        self.earlier_files = {
            name: checksum
            for name, checksum in self.earlier_report.get("files", {}).items()
            if self._is(name, checksum)
        }
        """The files that the earlier report lists and that are still as they were written, with their digests."""

    def replace(self, files: Mapping[str, bytes], keep: set[str]) -> dict[str, str]:
        """Put `files` in place, and remove earlier output that is not in `keep`.

        A file in the way that geomgen did not write, or that has been edited since, is renamed. Returns those
        files' old and new names.
        """
        new, old = self._staging / "new", self._staging / "old"
        arriving = sorted(files, key=self._report.__eq__)
        ours = [*([self._report] if self.earlier_report else []), *(n for n in self.earlier_files if n not in keep)]
        ours += [name for name in files if name not in ours and self._is(name, digest(files[name]))]
        in_the_way = {n: self._spare_name(n) for n in files if n not in ours and os.path.lexists(self.path / n)}
        try:
            new.mkdir(parents=True)
            old.mkdir()
            for name, data in files.items():
                _write(new / name, data)
            for name, spare in in_the_way.items():
                (self.path / name).rename(self.path / spare)
            for name in ours:
                (self.path / name).replace(old / name)
            _write(self._staging / _JOURNAL, json.dumps(arriving).encode())
            for name in arriving:
                (new / name).replace(self.path / name)
        finally:
            self._roll_back()
        return in_the_way

    def _roll_back(self) -> None:
        """Undo a change that did not finish, and clear the staging folder."""
        if not self._staging.is_dir():
            return
        new, journal = self._staging / "new", self._staging / _JOURNAL
        if (new / self._report).exists():
            with suppress(FileNotFoundError, ValueError):  # with no whole journal, nothing has arrived
                for name in filter(_is_plain, json.loads(journal.read_bytes())):
                    if not (new / name).exists() and (self.path / name).exists():
                        (self.path / name).replace(new / name)
            journal.unlink(missing_ok=True)
            for file in sorted((self._staging / "old").glob("*"), key=lambda file: file.name == self._report):
                file.replace(self.path / file.name)
        shutil.rmtree(self._staging)

    def _read_report(self) -> dict[str, Any]:
        with suppress(OSError, ValueError, RecursionError):
            report = json.loads((self.path / self._report).read_bytes())
            if (
                isinstance(report, dict)
                and ("family" in report or "designs" in report)
                and isinstance(report.get("files"), dict)
            ):
                return report
        return {}

    def _is(self, name: str, checksum: object) -> bool:
        """Whether a file has this digest, if need be with the line ends that git on Windows gives it undone."""
        with suppress(OSError, ValueError):
            if _is_plain(name) and not (self.path / name).is_symlink():
                data = (self.path / name).read_bytes()
                return checksum in (digest(data), digest(data.replace(b"\r\n", b"\n")))
        return False

    def _spare_name(self, name: str) -> str:
        stem, _, suffixes = name.partition(".")
        spares = (f"{stem}.kept-{number}.{suffixes}" for number in count(1))
        return next(spare for spare in spares if not os.path.lexists(self.path / spare))


@contextmanager
def opened(path: Path, report: str = REPORT) -> Iterator[OutputFolder]:
    """A folder, made if need be and locked against other builds."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        with FileLock(path / _LOCK, timeout=120):
            try:
                yield OutputFolder(path, report)
            finally:
                with suppress(OSError):  # Windows will not delete an open file; there the lock removes it
                    (path / _LOCK).unlink()
    except Timeout:
        raise BuildError(f"another build has been writing to {path} for two minutes.") from None
    except OSError as error:
        raise BuildError(f"cannot write {error.filename or path}: {error.strerror}. Earlier output is kept.") from error


def _is_plain(name: str) -> bool:
    return name == folder_name(name)


def _write(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
