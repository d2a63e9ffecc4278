"""Find whose file is whose in a folder or a zip. A zip is read in place, never unpacked."""

import re
import unicodedata
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from . import CourseError

MAX_MEGABYTES = 50
MOODLE = re.compile(r"(.+?)_(\d+)_assignsubmission_")
CANVAS = re.compile(r"(.+?)_(?:(?:LATE|late)_)?(\d{3,})_\d{3,}_.")
LITTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}

Parts = tuple[str, ...]
Opener = Callable[[], IO[bytes]]
Entry = tuple[Parts, Opener | None]  # a folder has no opener


@dataclass(frozen=True)
class Submission:
    student: str
    files: list[tuple[Parts, Opener]]

    def read(self) -> bytes:
        """Return the student's one notebook."""
        notebooks = [file for file in self.files if _is_notebook(file[0])]
        listed = ", ".join("/".join(parts) for parts, _ in (notebooks or self.files)[:5])
        if not notebooks:
            raise CourseError(f"no notebook (found {listed or 'an empty folder'})")
        if len(notebooks) > 1:
            raise CourseError(f"more than one notebook ({listed})")
        try:
            with notebooks[0][1]() as stream:
                data = stream.read(MAX_MEGABYTES * 2**20 + 1)
        except Exception as error:  # each of a zip's codecs has errors of its own
            raise CourseError(f"unreadable file ({error})") from error
        if len(data) > MAX_MEGABYTES * 2**20:
            raise CourseError(f"unreadable file (larger than {MAX_MEGABYTES} MB)")
        return data


@contextmanager
def collect(path: Path, assignment: str) -> Iterator[list[Submission]]:
    if path.is_dir():
        entries: list[Entry] = [
            (p.relative_to(path).parts, None if p.is_dir() else partial(_open, p))
            for p in path.rglob("*")
        ]
        yield _group(entries, assignment, path)
    elif not path.exists():
        raise CourseError(f"{path} does not exist.")
    else:
        try:
            archive = zipfile.ZipFile(path)
        except zipfile.BadZipFile:
            raise CourseError(f"{path} is neither a folder nor a complete zip file.") from None
        with archive:
            entries = [
                (_zip_parts(info), None if info.is_dir() else partial(archive.open, info))
                for info in archive.infolist()
            ]
            yield _group(entries, assignment, path)


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _zip_parts(info: zipfile.ZipInfo) -> Parts:
    name = info.filename
    if not info.flag_bits & 0x800:  # macOS writes UTF-8 names without the flag that says so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return tuple(part for part in re.split(r"[/\\]", name) if part not in ("", ".", ".."))


def _is_notebook(parts: Parts) -> bool:
    # Browsers append .txt or .json to a notebook that they save.
    return bool(re.search(r"\.ipynb(\.txt|\.json)?$", parts[-1], re.IGNORECASE))


def _is_litter(parts: Parts) -> bool:
    hidden = any(part.startswith((".", "~$")) or part.lower() in LITTER for part in parts)
    return hidden or parts[-1].endswith("-checkpoint.ipynb")


def _is_wrapped(entries: list[Entry], assignment: str) -> bool:
    """Tell a folder that holds the whole class from the folder of its only student."""
    notebooks = [parts for parts, opener in entries if opener and _is_notebook(parts)]
    if len({parts[0] for parts, _ in entries}) != 1 or any(len(p) < 2 for p in notebooks):
        return False
    inside = {parts[1] for parts in notebooks}
    if MOODLE.match(entries[0][0][0]) or inside & {assignment, f"{assignment}.ipynb"}:
        return False
    return len(inside) > 1 or any(len(p) > 2 or CANVAS.match(p[1]) for p in notebooks)


def _owner(top: str, is_file: bool) -> tuple[str, str]:
    """Return the name, and the number if any, of the student who owns a top-level entry."""
    top = unicodedata.normalize("NFC", top.encode("utf-8", "backslashreplace").decode())
    if match := MOODLE.match(top) or CANVAS.match(top):
        return match[1].strip(), match[2]
    if is_file:
        top = re.sub(r"( ?\(\d\)| - Copy| copy)?(\.ipynb)?\.\w+$", "", top, flags=re.IGNORECASE)
    return top.strip() or "unnamed", ""


def _group(entries: list[Entry], assignment: str, path: Path) -> list[Submission]:
    entries = sorted((e for e in entries if e[0] and not _is_litter(e[0])), key=lambda e: e[0])
    while _is_wrapped(entries, assignment):
        entries = [(parts[1:], opener) for parts, opener in entries if parts[1:]]
    if not entries:
        raise CourseError(f"{path} holds no submissions.")
    spelling: dict[str, str] = {}
    owned: dict[tuple[str, str], list[tuple[Parts, Opener]]] = defaultdict(list)
    for parts, opener in entries:
        name, number = _owner(parts[0], len(parts) == 1 and opener is not None)
        files = owned[spelling.setdefault(name.casefold(), name), number]
        if opener:
            files.append((parts, opener))
    namesakes = Counter(name for name, _ in owned)
    return [
        Submission(f"{name} ({number})" if number and namesakes[name] > 1 else name, files)
        for (name, number), files in owned.items()
    ]
