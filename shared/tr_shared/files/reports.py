"""Reading IESO's XML reports. Namespaces vary among reports, so element names ignore them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from tr_shared import bounds
from tr_shared.files.cells import one_line
from tr_shared.files.dates import parse_day, parse_moment
from tr_shared.files.faults import BadFile, NothingToRead, listed, quoted, too_large
from tr_shared.files.numbers import parse_number
from tr_shared.files.source import Source, check_not_web_page, is_xml, text_of

_ENVELOPE = ("DocTitle", "DocRevision", "DocConfidentiality", "DocConfClass", "CreatedAt")


class _Element(Element):
    __slots__ = ("line", "used")
    line: int
    used: bool


@dataclass(frozen=True)
class Node:
    """An XML element, with methods that read the elements inside it.

    Each method that takes `names` searches at any depth for elements with any of those names. A
    method that reads a value returns None if the element is absent or empty. It raises `BadFile` if
    the value is malformed, or if there are several such elements and they differ.
    """

    file: str
    element: _Element

    @property
    def name(self) -> str:
        return self.element.tag

    @property
    def value(self) -> str:
        return (self.element.text or "").strip()

    def pass_over(self) -> None:
        """Count this element and all within it as dealt with, so that no warning names them."""
        for element in self.element.iter():
            element.used = True  # type: ignore[attr-defined]

    def all(self, *names: str) -> list["Node"]:
        return list(self._below(names))

    def first(self, *names: str) -> "Node | None":
        return next(self._below(names), None)

    def text(self, *names: str) -> str | None:
        text = None
        for node in self._below(names):
            node.element.used, value = True, node.value
            if text and value and value != text:
                raise node.refusal(f"{node.name} is both {quoted(text)} and {quoted(value)}")
            text = text or value or None
        return text

    def line(self, *names: str) -> str | None:
        """A name that will be stored or shown, under the same limits as text in a table."""
        text = self.text(*names)
        try:
            return one_line(text) if text else None
        except ValueError as error:
            raise self.refusal(f"{names[0]}: {error}") from None

    def decimal(self, *names: str) -> Decimal | None:
        text = self.text(*names)
        try:
            return parse_number(text, lambda _: ".") if text else None
        except ValueError as error:
            raise self.refusal(f"{names[0]}: {error}") from None

    def whole(self, *names: str) -> int | None:
        number = self.decimal(*names)
        if number is not None and number != int(number):
            raise self.refusal(f"{names[0]}: {number} is not a whole number")
        return None if number is None else int(number)

    def day(self, *names: str) -> date | None:
        text = self.text(*names)
        try:
            return parse_day(text, frozenset) if text else None
        except ValueError as error:
            raise self.refusal(f"{names[0]}: {error}") from None

    def moment(self, *names: str) -> datetime | None:
        text = self.text(*names)
        try:
            return parse_moment(text) if text else None
        except ValueError as error:
            raise self.refusal(f"{names[0]}: {error}") from None

    def refusal(self, cause: str) -> BadFile:
        """An error for the caller to raise, naming the file and this element's first line."""
        return BadFile.because(self.file, cause, self.element.line)

    def _below(self, names: tuple[str, ...]) -> Iterator["Node"]:
        for name in names:
            for element in self.element.iter(name):
                if element is not self.element:
                    yield Node(self.file, element)  # type: ignore[arg-type]


class XmlReport(Node):
    @property
    def kind(self) -> str:
        """The report's `docID`, or empty if it has none."""
        return self.element.get("docID", "").strip()

    @property
    def created_at(self) -> datetime | None:
        return self.moment("CreatedAt")

    def unused(self, *irrelevant: str) -> list[str]:
        """A warning that names the filled elements and attributes that have not been read."""
        for node in self.all(*_ENVELOPE, *irrelevant):
            node.element.used = True
        counts = Counter[str]()
        for element in self.element.iter():
            if not element.used and (element.text or "").strip():  # type: ignore[attr-defined]
                counts[quoted(element.tag)] += 1
            for name in element.keys() if element is not self.element else ():
                if not name.startswith("{"):
                    counts[f"the attribute {quoted(name)} of {quoted(element.tag)}"] += 1
        names = (name + (f" ({count:,} times)" * (count > 1)) for name, count in counts.items())
        return [f"These elements were not used: {listed(names)}."] if counts else []

    @property
    def description(self) -> str:
        if not self.kind:
            return f"an XML document ({quoted(self.name)}) with no docID"
        title = self.text("DocTitle")
        return f"IESO's {quoted(self.kind)} report" + (f" ({quoted(title)})" if title else "")


def read_report(source: Source, *kinds: str) -> XmlReport:
    """The report in an XML file. If any `kinds` are given, its `docID` must be one of them."""
    wanted = f"IESO's {' or '.join(kinds)} report" if kinds else "an IESO report"
    if not is_xml(source):
        cause = f"this is not XML, so it is not {wanted}" if source.content else "the file is empty"
        raise NothingToRead.because(source.name, cause, code="wrong_kind_of_file")
    check_not_web_page(source)
    report = XmlReport(source.name, _parse(source))
    if kinds and report.kind.casefold() not in map(str.casefold, kinds):
        cause = f"this is {report.description}, not {wanted}"
        raise NothingToRead.because(source.name, cause, code="wrong_kind_of_file")
    return report


class _Builder(TreeBuilder):
    """Builds the tree without namespaces, records line numbers, and enforces the size limits."""

    def __init__(self, file: str, skipped_lines: int) -> None:
        super().__init__(element_factory=_Element)
        self.file = file
        self.skipped_lines = skipped_lines
        self.depth = self.elements = 0
        self.reader = DefusedXMLParser(target=self, forbid_dtd=True)

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        if self.depth > bounds.XML_DEPTH:
            raise too_large(self.file, bounds.XML_DEPTH, "levels of XML nesting")
        self.elements += 1
        if self.elements > bounds.FILE_ROWS:
            raise too_large(self.file, bounds.FILE_ROWS, "XML elements")
        element = super().start(tag.rpartition("}")[2], attributes)
        assert isinstance(element, _Element)
        element.used = False
        element.line = self.reader.parser.CurrentLineNumber + self.skipped_lines
        return element

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def _parse(source: Source) -> _Element:
    # An editor can change a file's encoding without updating its XML declaration, so the encoding
    # is detected from the bytes.
    text = text_of(source)
    document = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(document))
    reader = _Builder(source.name, skipped_lines).reader
    try:
        reader.feed(document)
        root = reader.close()
    except DefusedXmlException:
        raise BadFile.because(source.name, "XML with a DTD or entities is not accepted") from None
    except ParseError as error:
        cause = f"the XML is damaged or cut short: {str(error).partition(':')[0]}"
        raise BadFile.because(source.name, cause, error.position[0] + skipped_lines) from None
    assert isinstance(root, _Element)
    return root
