"""The files of a folder or a zip, with their names decoded. A zip is never unpacked."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from . import CourseError

MAX_MEGABYTES = 50
MAX_NOTEBOOKS = 20  # in a student's own zip
UTF8_FLAG = 0x800
UNKNOWN = "cp437"  # zip's own default, in which any bytes can be read
LITTER_FOLDERS = {"__macosx", "__pycache__", ".ipynb_checkpoints", ".virtual_documents", ".git"}
LITTER_FILES = {"thumbs.db", "desktop.ini"}
# Browsers append .txt or .json to a notebook that they save.
NOTEBOOK = re.compile(r"\.ipynb(\.txt|\.json)?$", re.IGNORECASE)


@dataclass(frozen=True)
class File:
    parts: tuple[str, ...]
    open: Callable[[], IO[bytes]] | None  # a folder has none
    legacy: str = ""  # the code page in which the name was read, if it is not UTF-8

    def __str__(self) -> str:
        return "/".join(self.parts)

    @property
    def is_notebook(self) -> bool:
        return bool(self.open and NOTEBOOK.search(self.parts[-1]))

    @property
    def is_zip(self) -> bool:
        return bool(self.open) and self.parts[-1].lower().endswith(".zip")

    @property
    def is_litter(self) -> bool:
        if any(part.lower() in LITTER_FOLDERS or part.startswith("._") for part in self.parts):
            return True
        hidden = any(part.startswith((".", "~$")) for part in self.parts)
        return not self.is_notebook and (hidden or self.parts[-1].lower() in LITTER_FILES)

    def read(self) -> bytes:
        assert self.open
        try:
            with self.open() as stream:
                data = stream.read(MAX_MEGABYTES * 2**20 + 1)
        except Exception as error:  # each of a zip's codecs has errors of its own
            raise CourseError(f"unreadable file ({error})") from error
        if len(data) > MAX_MEGABYTES * 2**20:
            raise CourseError(f"unreadable file (larger than {MAX_MEGABYTES} MB)")
        return data

    def notebooks(self) -> list["File"]:
        """Return this notebook, or those in this zip."""
        if not self.is_zip:
            return [self] if self.is_notebook else []
        try:
            archive = zipfile.ZipFile(io.BytesIO(self.read()))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise CourseError(f"unreadable file ({self} is not a complete zip)") from None
        inside = [file for file in _tidy(_members(archive, None)) if file.is_notebook]
        if len(inside) > MAX_NOTEBOOKS:
            raise CourseError(f"more than one notebook ({len(inside)} in {self})")
        return [File(self.parts + file.parts, file.open) for file in inside]


@contextmanager
def files_at(path: Path, encoding: str | None) -> Iterator[list[File]]:
    if path.is_dir():
        yield _tidy(
            _file(os.fsencode(p.relative_to(path)), None if p.is_dir() else _opener(p), encoding)
            for p in path.rglob("*")
        )
    elif not path.exists():
        raise CourseError(f"{path} does not exist.")
    else:
        try:
            archive = zipfile.ZipFile(path)
        except (zipfile.BadZipFile, UnicodeError):
            raise CourseError(f"{path} is neither a folder nor a complete zip file.") from None
        with archive:
            yield _tidy(_members(archive, encoding))


def _opener(path: Path) -> Callable[[], IO[bytes]]:
    return lambda: path.open("rb")


def _tidy(files: Iterator[File]) -> list[File]:
    return sorted((f for f in files if f.parts and not f.is_litter), key=lambda f: f.parts)


def _members(archive: zipfile.ZipFile, encoding: str | None) -> Iterator[File]:
    for info in archive.infolist():
        raw = info.orig_filename.encode("utf-8" if info.flag_bits & UTF8_FLAG else UNKNOWN)
        is_folder = raw.endswith((b"/", b"\\")) and not info.file_size
        yield _file(raw, None if is_folder else partial(archive.open, info), encoding)


def _file(raw: bytes, opener: Callable[[], IO[bytes]] | None, encoding: str | None) -> File:
    try:
        name, legacy = raw.decode("utf-8"), ""  # macOS writes it without the flag that says so
    except UnicodeError:
        legacy = encoding or UNKNOWN
        try:
            name = raw.decode(legacy)
        except UnicodeError:
            raise CourseError(
                f"The name {raw!r} is not {legacy}. Try another --encoding."
            ) from None
    # In a name that was not decoded, a backslash may be the second byte of a character.
    separator = r"/|(?<![^\0-\x7f])\\" if legacy and not encoding else r"[/\\]"
    parts = re.split(separator, unicodedata.normalize("NFC", name))
    return File(tuple(part for part in parts if part not in ("", ".", "..")), opener, legacy)
