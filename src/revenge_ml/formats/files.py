"""A path -> the files in it, through folders and archives, in order of name."""

import gzip
import lzma
import os
import posixpath
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import IO

from revenge_ml.errors import UserError
from revenge_ml.formats.exports import Exports
from revenge_ml.formats.limits import (
    MAX_ARCHIVE_DEPTH,
    MAX_WHOLE_FILE_BYTES,
    ExpansionBudget,
    check_whole_file,
)
from revenge_ml.formats.records import FileReport, Source
from revenge_ml.formats.tables.held import held_source, is_held
from revenge_ml.formats.zstd import open_zstd, zstd_start

ARCHIVE_SUFFIXES = (".gz", ".zip", ".zst")

_SYSTEM_NAMES = frozenset({"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}) | {
    # What Spark and Dask leave beside the parts of a Parquet dataset.
    "_success", "_metadata", "_common_metadata", "_temporary",
}  # fmt: skip
_NOTES = frozenset({"readme", "license", "licence"})
# These are never unpacked to disk: a month of Reddit would fill it.
_READ_IN_ORDER = frozenset({".jsonl", ".ndjson", ".json", ".csv", ".tsv"})
_CHUNK_BYTES, _MARK_BYTES = 2**20, 2**14
_IN_MEMORY_BYTES = 2**25
# RuntimeError is zipfile's answer to a password or an unknown method.
_UNPACKING_ERRORS = (
    OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error, lzma.LZMAError,
)  # fmt: skip

_Found = Iterator[Source | FileReport]


def walk(path: Path, suffixes: Collection[str]) -> _Found:
    """Yield each file with one of ``suffixes``, open until the next is asked for.

    Anything else comes as a bare report of why it was ignored.
    """
    if is_held(path):
        yield held_source(path)
    elif path.is_dir():
        exports = Exports(path.resolve().name, _names_in(path), lambda name: _start_of(path / name))
        yield from _Walker(suffixes).folder(path, PurePosixPath(), set(), exports)
    else:
        name = _printable(path.name)
        for file in _Walker(suffixes).file(path, PurePosixPath(name), alone=True):
            yield replace(file, is_alone=file.name == name) if isinstance(file, Source) else file


class _Walker:
    def __init__(self, suffixes: Collection[str]) -> None:
        self._suffixes = {*suffixes, *ARCHIVE_SUFFIXES}

    def folder(
        self, folder: Path, inner: PurePosixPath, seen: set[Path], exports: Exports
    ) -> _Found:
        seen.add(folder.resolve())
        with _refusing(f"Cannot open {folder}", "Check its permissions."):
            children = sorted(folder.iterdir())
        for child in children:
            name = inner / _printable(child.name)
            if reason := self._why_ignored(name, exports, is_folder=child.is_dir()):
                yield FileReport(str(name), ignored=reason)
            elif child.is_file():
                yield from self.file(child, name, alone=False)
            elif not child.is_dir():
                yield FileReport(str(name), ignored="a broken link or not a regular file")
            elif child.resolve() in seen:
                yield FileReport(str(name), ignored="a link to a folder already read")
            else:
                yield from self.folder(child, name, seen, exports)

    def file(self, path: Path, inner: PurePosixPath, *, alone: bool) -> _Found:
        with _refusing(f"Cannot open {path}", "Check its permissions."):
            stream = path.open("rb")
        with stream:
            budget = ExpansionBudget(str(inner), os.fstat(stream.fileno()).st_size)
            # An archive given by itself stands for a folder, so its name is no part of an id.
            if alone and inner.suffix.lower() == ".zip":
                yield from self._zip(stream, str(inner), PurePosixPath(), budget, 1)
            else:
                found = self._unpack(stream, str(inner), inner, budget, 0)
                yield from _in_folder(found, lambda name, size: _start_of(path.parent / name, size))

    def _unpack(
        self,
        stream: IO[bytes],
        name: str,
        inner: PurePosixPath,
        budget: ExpansionBudget,
        depth: int,
    ) -> _Found:
        suffix, stem = inner.suffix.lower(), inner.with_suffix("")
        if suffix not in ARCHIVE_SUFFIXES:
            size = stream.seek(0, os.SEEK_END)
            stream.seek(0)
            yield Source(stream, size, str(stem), suffix, FileReport(name, suffix.lstrip(".")))
        elif depth >= MAX_ARCHIVE_DEPTH:
            raise UserError(
                f"{name} is an archive nested more than {MAX_ARCHIVE_DEPTH} deep, which is the "
                "limit. Unpack the outer ones first."
            )
        elif suffix == ".zip":
            yield from self._zip(stream, name, stem, budget, depth + 1)
        elif suffix == ".zst":
            yield from self._zst(stream, name, stem, budget, depth + 1)
        elif stem.suffix.lower() not in self._suffixes:
            yield FileReport(name, ignored="not a readable format")
        else:
            with _scratch() as copy:
                with _unpacking(name), gzip.GzipFile(fileobj=stream, mode="rb") as packed:
                    while chunk := packed.read(_CHUNK_BYTES):
                        budget.spend(len(chunk))
                        copy.write(chunk)
                copy.seek(0)
                yield from self._unpack(copy, name, stem, budget, depth + 1)

    def _zst(
        self,
        stream: IO[bytes],
        name: str,
        inner: PurePosixPath,
        budget: ExpansionBudget,
        depth: int,
    ) -> _Found:
        if inner.suffix.lower() not in self._suffixes:
            # Reddit's dumps are JSON Lines under a bare .zst.
            with _unpacking(name):
                is_json = zstd_start(stream).lstrip(b"\xef\xbb\xbf \r\n")[:1] in (b"{", b"")
            if not is_json or ".jsonl" not in self._suffixes:
                yield FileReport(name, ignored="not a readable format")
                return
            inner = inner.with_name(f"{inner.name}.jsonl")
        with _unpacking(name):
            unpacked = open_zstd(stream, budget)
        if inner.suffix.lower() in _READ_IN_ORDER:
            yield from self._unpack(unpacked, name, inner, budget, depth)
            return
        with _scratch() as copy:
            with _unpacking(name):
                shutil.copyfileobj(unpacked, copy)
            yield from self._unpack(copy, name, inner, budget, depth)

    def _zip(
        self,
        stream: IO[bytes],
        name: str,
        inner: PurePosixPath,
        budget: ExpansionBudget,
        depth: int,
    ) -> _Found:
        with _unpacking(name):
            archive = zipfile.ZipFile(stream)
        members = {
            member: PurePosixPath(member.filename.replace("\\", "/").lstrip("/"))
            for member in archive.infolist()
            if not member.filename.endswith(("/", "\\"))
        }
        by_name = {str(path): member for member, path in members.items()}

        @lru_cache(maxsize=1)  # Each of Slack's thousands of files asks for the same list of users.
        def unpack(path: str, size: int) -> bytes:
            with _unpacking(f"{name}/{path}"), archive.open(by_name[path]) as packed:
                return packed.read(size)

        def start_of(folder: PurePosixPath, file: str, size: int = _MARK_BYTES) -> bytes:
            path = posixpath.normpath(folder / file)
            return unpack(path, size) if path in by_name else b""

        exports = Exports(PurePosixPath(name).stem, by_name, partial(start_of, PurePosixPath()))
        reasons = {member: self._why_ignored(path, exports) for member, path in members.items()}
        # zipfile never yields more than a member declares, so this refuses before any work.
        budget.spend(sum(member.file_size for member in members if not reasons[member]))
        for member, path in sorted(members.items(), key=lambda item: item[1].parts):
            if reasons[member]:
                yield FileReport(f"{name}/{path}", ignored=reasons[member])
                continue
            with _scratch() as copy:
                with _unpacking(f"{name}/{path}"), archive.open(member) as packed:
                    while chunk := packed.read(_CHUNK_BYTES):
                        copy.write(chunk)
                copy.seek(0)
                found = self._unpack(copy, f"{name}/{path}", inner / path, budget, depth)
                yield from _in_folder(found, partial(start_of, path.parent))

    def _why_ignored(
        self, path: PurePosixPath, exports: Exports, *, is_folder: bool = False
    ) -> str:
        if any(p.startswith((".", "~$")) or p.lower() in _SYSTEM_NAMES for p in path.parts):
            return "hidden or made by the system"
        if is_folder:
            return ""
        if path.stem.lower() in _NOTES:
            return "a note about the data"
        if export := exports.beside_messages(path):
            return f"part of {export}, but not its messages"
        return "" if path.suffix.lower() in self._suffixes else "not a readable format"


def _names_in(top: Path) -> Iterator[str]:
    for folder, inner, files in os.walk(top):
        inner[:] = [name for name in inner if not name.startswith(".")]
        prefix = Path(folder).relative_to(top).as_posix()
        yield from (f"{prefix}/{name}".removeprefix("./") for name in files)


def _in_folder(found: _Found, start_of: Callable[[str, int], bytes]) -> _Found:
    """Let each file read its neighbours, unless it came out of an archive that lets it already."""

    def beside(name: str) -> bytes:
        check_whole_file(name, len(content := start_of(name, MAX_WHOLE_FILE_BYTES + 1)))
        return content

    for file in found:
        yield replace(file, beside=beside) if isinstance(file, Source) and not file.beside else file


def _start_of(path: Path, size: int = _MARK_BYTES) -> bytes:
    if not path.is_file():
        return b""
    with _refusing(f"Cannot open {path}", "Check its permissions."), path.open("rb") as stream:
        return stream.read(min(size, path.stat().st_size))


def _scratch() -> IO[bytes]:
    """A home for an unpacked file: readers seek, which is slow in a compressed stream."""
    return tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)


def _printable(name: str) -> str:
    """A file name that can be written out, even if its bytes are not UTF-8."""
    return os.fsencode(name).decode(errors="backslashreplace")


@contextmanager
def _refusing(what: str, remedy: str) -> Iterator[None]:
    try:
        yield
    except UserError:
        raise
    except _UNPACKING_ERRORS as error:
        cause = getattr(error, "strerror", None) or "it is damaged, cut short or encrypted"
        raise UserError(f"{what}: {cause}. {remedy}") from None


def _unpacking(name: str) -> AbstractContextManager[None]:
    return _refusing(f"Cannot unpack {name}", "Copy it again, or unpack it yourself.")
