"""A file's bytes, and how its format and text encoding are detected."""

import codecs
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from tr_shared import bounds
from tr_shared.files.faults import BadFile, NothingToRead, printable, quoted, too_large

# UTF-32's little-endian mark starts with UTF-16's, so UTF-32 must be tested first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a gzip file inside another",
    b"BZh9": "a bzip2 archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\xfd7zXZ": "an xz archive",
    b"Rar!\x1a": "a RAR archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a rich-text document",
}
_SNIFFED_BYTES = 4096
_WEB_PAGE = re.compile(r"<(?:!doctype\s+html|html|head|body|table|title|h1|error)[\s>]", re.I)
_PAGE_TITLE = re.compile(r"<(?:title|h1|code)[^>]{0,200}>\s*([^<]+)", re.I)
_DECLARED_ENCODING = re.compile(
    rb"""\s*<\?xml[^>]{0,80}encoding=["']((?:iso|windows|cp|latin|gb|big|euc|shift|koi)[\w-]*)""",
    re.I,
)
_ACCENT_IN_UTF8 = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
# Signs that text is not in Windows-1252: four accented letters or symbols in a row, or a byte that
# Western European text does not use.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\x81\x83\x8d\x8f\x90\x9d]")
_ENOUGH_TO_NAME_A_CODE_PAGE = 100


@dataclass(frozen=True)
class Source:
    name: str
    """Used only in messages. The kind of file is detected from its content."""
    content: bytes = field(repr=False)
    most_bytes: int = bounds.FILE_BYTES
    """The limit on the file's size. It also holds for each file that is unpacked from this one."""
    warnings: list[str] = field(default_factory=list, compare=False)
    """What reading the file left out or doubted. Whoever asked for the reading must show these."""
    track: Callable[[Sequence[Any]], Iterable[Any]] = field(default=iter, compare=False)
    """Goes through the files of an archive, and may show the progress."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", printable(self.name[: bounds.TEXT_CHARACTERS]))
        if len(self.content) > self.most_bytes:
            raise too_large(self.name, self.most_bytes, "bytes")

    def warn(self, *sentences: str) -> None:
        self.warnings.extend(
            each for each in map(printable, sentences) if each not in self.warnings
        )

    @classmethod
    def open(cls, path: str | Path) -> Self:
        try:
            with Path(path).open("rb") as file:
                return cls(str(path), file.read(bounds.FILE_BYTES + 1))
        except (OSError, ValueError) as error:
            cause = f"cannot be read: {getattr(error, 'strerror', None) or error}"
            raise BadFile.because(str(path), cause, code="unreadable_file") from None


def is_zip(source: Source) -> bool:
    return source.content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_xls(source: Source) -> bool:
    return source.content.startswith(b"\xd0\xcf\x11\xe0")


def is_xml(source: Source) -> bool:
    return re.match(r"[\s\ufeff]*<[?!A-Za-z_]", _opening(source)) is not None


def check_not_web_page(source: Source) -> None:
    """Refuse what a browser or a script saves when a download fails, or is of the wrong link."""
    opening = _opening(source)
    first_tag = re.search("<(?![?]|!--)", opening)
    if first_tag and _WEB_PAGE.match(opening, first_tag.start()):
        title = _PAGE_TITLE.search(opening)
        titled = f" ({quoted(title[1].strip())})" if title else ""
        cause = f"this is a saved web page{titled}, perhaps an error page; download the file itself"
        raise NothingToRead.because(source.name, cause)


def _opening(source: Source) -> str:
    start = source.content[:_SNIFFED_BYTES]
    return start.decode(_unicode_encoding(start) or "utf-8", "ignore")


def text_of(source: Source) -> str:
    """Decode a text file. A binary, damaged or empty file is refused.

    The encoding is UTF-8, unless the first bytes show UTF-16 or UTF-32. A file that is not valid
    UTF-8 is read in a legacy code page, unless it seems to be partly UTF-8 and declares no code
    page.
    """
    for signature, name in _OTHER_FORMATS.items():
        if source.content.startswith(signature):
            cause = f"this is {name}; save the table as CSV or xlsx, in a zip if need be"
            raise NothingToRead.because(source.name, cause)
    if source.content[257:262] == b"ustar":
        raise NothingToRead.because(source.name, "this is a tar archive; put its files in a zip")
    encoding = _unicode_encoding(source.content[:_SNIFFED_BYTES])
    try:
        text = source.content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or (
            _ACCENT_IN_UTF8.search(source.content) and not _DECLARED_ENCODING.match(source.content)
        ):
            cause = f"the text is damaged or changes encoding at byte {error.start + 1:,}"
            raise BadFile.because(source.name, f"{cause}; save it again as UTF-8") from None
        text = _decode_code_page(source)
    if "\0" in text:
        raise NothingToRead.because(source.name, "this is binary data, not CSV, TSV, xlsx or XML")
    # Concatenated files keep each part's byte order mark, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if not text.strip():
        raise NothingToRead.because(source.name, "the file is empty")
    return text


def _unicode_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Without a byte order mark, UTF-16 shows as a zero in every other byte.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    quarter = len(start) / 4
    if max(even, odd) > quarter and min(even, odd) < quarter:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_code_page(source: Source) -> str:
    """Decode in the code page that an XML declaration names, or else in Windows-1252.

    Code pages cannot be told apart reliably. Undeclared text that does not look like Windows-1252
    is therefore refused, and a guess at its code page appears only in the message.
    """
    if declared := _DECLARED_ENCODING.match(source.content):
        try:
            return source.content.decode(declared[1].decode())
        except (LookupError, ValueError):
            raise BadFile.because(source.name, "the text is not in its declared encoding") from None
    if not _NOT_WESTERN.search(source.content):
        return source.content.decode("cp1252")
    likely = _likely_code_page(source.content[: 4 * _SNIFFED_BYTES])
    hint = f" (it may be {likely})" if likely not in (None, "cp1252") else ""
    cause = f"this is not text in UTF-8, UTF-16 or Windows-1252{hint}; save it as UTF-8"
    raise BadFile.because(source.name, cause)


def _likely_code_page(sample: bytes) -> str | None:
    if sum(byte > 127 for byte in sample) < _ENOUGH_TO_NAME_A_CODE_PAGE:
        return None

    from charset_normalizer import from_bytes

    match = from_bytes(sample).best()
    return match.encoding if match else None
