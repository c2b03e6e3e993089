"""Files as bytes and as text, in the encodings that Windows programs save."""

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import TypeVar

from geomgen.errors import SpecError

_T = TypeVar("_T")

_RECORD = ContextVar[dict[str, str] | None]("record", default=None)

_MARKS = {  # UTF-32's begin with UTF-16's, so they come first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# In both code pages the letters beyond ASCII are the bytes from 0xC0; 0xA8 and 0xB8 are the Russian Ё and ё.
_CYRILLIC_RUN = re.compile(rb"[\xc0-\xff\xa8\xb8]{3}|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2}(?![A-Za-z])")
_LATIN_WORD = re.compile(
    rb"[A-Za-z][\xc0-\xd6\xd8-\xff]{1,2}[a-z]|[a-z]{2}[\xdf-\xff]|[\xc0-\xd6\xd8-\xff][a-z]{2}"
    rb"|m[\xb2\xb3]|[0-9] ?\xd7 ?[0-9]"  # m², m³ and 4 × 6
)
_CAPITAL_INSIDE = re.compile(rb"(?<![\xc0-\xff])[\xe0-\xff][\xc0-\xdf]{3}")  # how KOI8 looks as Windows-1251
_CYRILLIC = "А-яЁёЄєІіЇїҐґЎў"
_SIGNS = "\N{NO-BREAK SPACE}°±µ·«»§©®™€№‘’“”„–—•…"
_LIKELY = {
    "cp1251": re.compile(f"[\x00-\x7f{_CYRILLIC}{_SIGNS}]*"),
    "cp1252": re.compile(f"[\x00-\xffŒœŠšŽž{_SIGNS}]*"),
}


def read_bytes(path: Path, largest: int) -> bytes:
    if path.is_dir():
        raise SpecError("this is a folder, not a file.")
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > largest or len(data := file.read(largest + 1)) > largest
    except (OSError, ValueError) as error:
        raise SpecError(f"the file cannot be read: {getattr(error, 'strerror', error)}.") from None
    if too_large:
        raise SpecError(f"the file is over the limit of {largest // 10**6} MB.")
    if (record := _RECORD.get()) is not None:
        record[str(path.absolute())] = sha256(data).hexdigest()
    return data


@contextmanager
def recording() -> Iterator[dict[str, str]]:
    """The digest of every file that is read in the block, by its path."""
    before = _RECORD.set(record := dict[str, str]())
    try:
        yield record
    finally:
        _RECORD.reset(before)


def check_archive(data: bytes, largest: int, kind: str) -> None:
    """Refuse what is no whole ZIP archive, or would unpack to more than `largest` bytes."""
    from zipfile import BadZipFile, ZipFile

    try:
        size = sum(member.file_size for member in ZipFile(BytesIO(data)).infolist())
    except (BadZipFile, ValueError, NotImplementedError):
        fault = "is cut short or damaged" if data.startswith(b"PK") else f"is not {kind}"
        raise SpecError(f"the file {fault}.") from None
    if size > largest:
        raise SpecError(f"unpacked, the file is over the limit of {largest // 10**6} MB.")


def parsed(data: bytes, parse: Callable[[str], _T]) -> _T:
    """What `parse` makes of a file's text, whose lines end in \\n.

    Where the code page cannot be told, the file is parsed in each, and refused if that makes a difference.
    """
    texts = [re.sub(r"\r\r?\n?", "\n", text).rstrip("\x1a") for text in readings(data)]
    if any("\0" in text for text in texts):
        raise SpecError("this is not a text file.")
    results, errors = [], []
    for text in dict.fromkeys(texts):
        try:
            results.append(parse(text))
        except SpecError as error:
            errors.append(error)
    if not results:
        raise errors[0]
    if results[0] != results[-1]:
        raise SpecError(_ambiguity(*(text.split("\n") for text in texts)))
    return results[0]


def readings(data: bytes) -> list[str]:
    """The text; or, where both are as likely, that in Windows-1251 and that in Windows-1252."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return [data.decode(encoding or "utf-8").lstrip("\ufeff")]
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if encoding:
        raise SpecError(f"line {line} is damaged: it is not the {encoding.removesuffix('-sig').upper()} of the rest.")
    found = {}
    for page, likely in _LIKELY.items():
        with suppress(UnicodeDecodeError):
            if likely.fullmatch(text := data.decode(page)):
                found[page] = text
    cyrillic, latin = bool(_CYRILLIC_RUN.search(data)), bool(_LATIN_WORD.search(data))
    if cyrillic != latin:
        found.pop("cp1252" if cyrillic else "cp1251", None)
    partly_utf8 = any(not line.isascii() and _is_utf8(line) for line in data.splitlines())
    if not found or partly_utf8 or _CAPITAL_INSIDE.search(data):
        raise SpecError(f"line {line} is not UTF-8, Windows-1251 or Windows-1252 text. Save the file as UTF-8.")
    return list(found.values())


def _is_utf8(line: bytes) -> bool:
    return "\ufffd" not in line.decode(errors="replace")


def _unmarked_utf16(data: bytes) -> str | None:
    """Keys and numbers are ASCII, so in UTF-16 every other byte of them is zero."""
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if len(data) % 2 or max(even, odd) < len(data[:4000]) / 8 or min(even, odd) > max(even, odd) / 10:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _ambiguity(cyrillic: list[str], western: list[str]) -> str:
    differing = [(n, a, b) for n, (a, b) in enumerate(zip(cyrillic, western, strict=True), 1) if a != b]
    number, first, second = next((line for line in differing if not line[1].lstrip().startswith("#")), differing[0])
    return (
        f'line {number} is not UTF-8, and could be Windows-1251 ("{first.strip()[:60]}") or Windows-1252 '
        f'("{second.strip()[:60]}"). Save the file as UTF-8.'
    )
