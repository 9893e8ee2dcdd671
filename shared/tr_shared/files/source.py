"""A file's bytes, and how its format and text encoding are detected."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from tr_shared import bounds
from tr_shared.files.faults import BadFile, printable, too_large

# UTF-32's little-endian mark starts with UTF-16's, so UTF-32 must be tested first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old-style (.xls) or password-protected workbook",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a rich-text document",
}
_SNIFFED_BYTES = 4096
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

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", printable(self.name[: bounds.TEXT_CHARACTERS]))
        if len(self.content) > bounds.FILE_BYTES:
            raise too_large(self.name, bounds.FILE_BYTES, "bytes")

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


def is_xml(source: Source) -> bool:
    start = source.content[:_SNIFFED_BYTES]
    text = start.decode(_unicode_encoding(start) or "utf-8", "ignore")
    return re.match(r"[\s\ufeff]*<[?!A-Za-z_]", text) is not None


def text_of(source: Source) -> str:
    """Decode a text file. A binary, damaged or empty file is refused.

    The encoding is UTF-8, unless the first bytes show UTF-16 or UTF-32. A file that is not valid
    UTF-8 is read in a legacy code page, unless it seems to be partly UTF-8 and declares no code
    page.
    """
    for signature, name in _OTHER_FORMATS.items():
        if source.content.startswith(signature):
            raise BadFile.because(source.name, f"this is {name}; save the table as CSV or xlsx")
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
        raise BadFile.because(source.name, "this is binary data, not CSV, TSV, xlsx or XML")
    # Concatenated files keep each part's byte order mark, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if not text.strip():
        raise BadFile.because(source.name, "the file is empty")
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
