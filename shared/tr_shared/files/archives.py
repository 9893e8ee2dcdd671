"""Unpacking gzip files, zip archives and folders, within the limits on size."""

import gzip
import io
import os
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from tr_shared import bounds
from tr_shared.files.faults import BadFile, NothingToRead, listed, quoted, too_large
from tr_shared.files.source import Source, is_zip

T = TypeVar("T")

# What an operating system or a spreadsheet leaves in a folder, unasked.
_LITTER = re.compile(r"(^|/)(__MACOSX/.*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$[^/]*|)$")
_WORKBOOK_PARTS = {"[Content_Types].xml", "xl/workbook.xml"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_FILES_NAMED = 3


def open_zip(source: Source) -> zipfile.ZipFile:
    """Open a zip, unless its list of files or its kind of compression could fill the memory."""
    if source.content.count(b"PK\x01\x02") > 20 * bounds.ARCHIVE_FILES:
        raise too_large(source.name, bounds.ARCHIVE_FILES, "files in it")
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.content))
    except _DAMAGE:
        cause = "this is a workbook or a zip archive that is damaged or cut short"
        raise BadFile.because(source.name, cause) from None
    for part in archive.infolist():
        if part.flag_bits & 1:
            raise BadFile.because(source.name, "the zip is protected by a password; unpack it")
        # Python unpacks the other kinds without a limit, whatever size the archive declares.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            cause = "the zip uses an unusual kind of compression; zip it again with Deflate"
            raise BadFile.because(source.name, cause)
    return archive


def is_archive(source: Source) -> bool:
    """Whether the file is a zip of other files, and not a workbook."""
    if not is_zip(source):
        return False
    names = set(open_zip(source).namelist())
    if {"mimetype", "content.xml"} <= names:
        cause = "this is an OpenDocument file; save the table as CSV or xlsx"
        raise NothingToRead.because(source.name, cause)
    return names.isdisjoint(_WORKBOOK_PARTS)


def open_file_or_folder(path: Path) -> Source:
    """A file, or a zip of all the files in a folder and the folders within it."""
    if not path.is_dir():
        return Source.open(path)

    def unreadable(error: OSError) -> None:
        cause = f"cannot be read: {error.strerror}"
        raise BadFile.because(str(error.filename), cause, code="unreadable_file")

    packed, size = io.BytesIO(), 0
    with zipfile.ZipFile(packed, "w") as archive:
        for folder, inner, names in os.walk(path, onerror=unreadable, followlinks=True):
            inner.sort()
            for file in (Path(folder, name) for name in sorted(names)):
                content = b"" if file.exists() and not file.is_file() else Source.open(file).content
                _check_totals(str(path), len(archive.filelist) + 1, size := size + len(content))
                # The entry has no time, so the same files always give the same zip.
                name = file.relative_to(path).as_posix().encode(errors="replace").decode()
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return Source(str(path), packed.getvalue())


def single(source: Source) -> Source:
    """The file itself, or the one file that a gzip file or a zip holds."""
    source = _gunzipped(source)
    if not is_archive(source):
        return source
    archive = open_zip(source)
    first, *others = parts = _parts(source, archive)
    if others:
        names = listed((quoted(part.filename) for part in parts), _FILES_NAMED)
        raise BadFile.because(source.name, f"one file is needed, but the zip holds {names}")
    return replace(_member(source, archive, first), warnings=source.warnings)


def read_each(source: Source, read: Callable[[Source], T]) -> dict[str, T]:
    """Read a file, or each file in an archive. The results are by the files' names.

    A file in an archive that holds nothing of the kind that is wanted is left out, with a warning.
    Any other fault in one file refuses the whole archive.
    """
    source = _gunzipped(source)
    if not is_archive(source):
        return {source.name: read(source)}
    results, left_out = {}, []
    warned: dict[str, list[str]] = defaultdict(list)
    for name, member in _members(source):
        try:
            results[name] = read(member)
        except NothingToRead as refusal:
            left_out += refusal.faults
            member.warnings[:] = [f"Left out, because {refusal.faults[0].cause.rstrip('.')}."]
        for sentence in member.warnings:
            warned[sentence].append(name)
    if not results:
        raise BadFile(left_out)
    for sentence, names in list(warned.items())[: bounds.PAGE_ITEMS]:
        is_from_all = len(names) == len(results) > _FILES_NAMED and "Left out" not in sentence
        source.warn(f"{'Every file' if is_from_all else listed(names)}: {sentence}")
    return results


def _members(source: Source) -> Iterator[tuple[str, Source]]:
    archive, size = open_zip(source), 0
    for part in source.track(_parts(source, archive)):
        member = _member(source, archive, part)
        inner = open_zip(member).infolist() if is_zip(member) else ()
        size += max(len(member.content), sum(each.file_size for each in inner))
        _check_totals(source.name, 0, size)
        yield repr(part.filename[: bounds.TEXT_CHARACTERS]), member


def _parts(source: Source, archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    parts = [part for part in archive.infolist() if not _LITTER.search(part.filename)]
    _check_totals(source.name, len(parts), sum(part.file_size for part in parts))
    if not parts:
        raise BadFile.because(source.name, "there is no file in it")
    if len({part.filename for part in parts}) < len(parts):
        raise BadFile.because(source.name, "two files in the zip have the same name")
    return sorted(parts, key=lambda part: part.filename)


def _check_totals(name: str, files: int, size: int) -> None:
    if files > bounds.ARCHIVE_FILES:
        raise too_large(name, bounds.ARCHIVE_FILES, "files in it")
    if size > bounds.UNPACKED_ARCHIVE_BYTES:
        raise too_large(name, bounds.UNPACKED_ARCHIVE_BYTES, "bytes in all when unpacked")


def _member(source: Source, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Source:
    name = f"{source.name}/{part.filename}"
    if part.file_size > source.most_bytes:
        raise too_large(name, source.most_bytes, "bytes when unpacked")
    try:
        with archive.open(part) as file:
            content = file.read(part.file_size + 1)
    except _DAMAGE:
        raise BadFile.because(name, "this file of the zip is damaged") from None
    member = _gunzipped(Source(name, content, source.most_bytes))
    if is_zip(member) and _WORKBOOK_PARTS.isdisjoint(open_zip(member).namelist()):
        raise BadFile.because(name, "this is an archive inside another; unpack it")
    return member


def _gunzipped(source: Source) -> Source:
    if not source.content.startswith(b"\x1f\x8b"):
        return source
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(source.content)).read(source.most_bytes + 1)
    except _DAMAGE:
        raise BadFile.because(source.name, "the gzip file is damaged or cut short") from None
    if len(content) > source.most_bytes:
        raise too_large(source.name, source.most_bytes, "bytes when unpacked")
    return replace(source, content=content)
