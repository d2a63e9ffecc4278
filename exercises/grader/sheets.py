"""Read and write CSV files that pass through a spreadsheet."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import CourseError

# A spreadsheet would evaluate these, or drop digits from them.
_FRAGILE = re.compile(r"\s*[=+\-@]|[\t\r']|0\d+$|\d{12,}$")


def as_text(value: str) -> str:
    return f"'{value}" if _FRAGILE.match(value) else value


def replace(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(data)
    try:
        draft.replace(path)
    except PermissionError:
        raise CourseError(f"Cannot write {path}. Close it, if it is open, and run again.") from None


def encode(rows: Iterable[Sequence[str]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows([as_text(value) for value in row] for row in rows)
    return buffer.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def read(path: Path) -> list[list[str]]:
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
        text = re.sub(r"\Asep=.\r?\n", "", text)
        header = next((line for line in text.splitlines() if "student" in line.lower()), "")
        rows = list(
            csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t|", key=header.count))
        )
    except (UnicodeError, csv.Error) as error:
        raise CourseError(f'Cannot read {path} ({error}). Save it as "CSV UTF-8".') from None
    return [[v[1:] if v[:1] == "'" and _FRAGILE.match(v[1:]) else v for v in row] for row in rows]
