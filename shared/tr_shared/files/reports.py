"""Reading IESO's XML reports. Namespaces vary among reports, so element names ignore them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from xml.etree.ElementTree import Element

from tr_shared.files.cells import one_line
from tr_shared.files.dates import parse_day, parse_moment
from tr_shared.files.faults import BadFile, NothingToRead, listed, quoted
from tr_shared.files.numbers import parse_number
from tr_shared.files.source import Source, check_not_web_page, is_xml
from tr_shared.files.xml_tree import XmlTree

_ENVELOPE = ("DocTitle", "DocRevision", "DocConfidentiality", "DocConfClass", "CreatedAt")


@dataclass(slots=True)
class Node:
    """An XML element, with methods that read the elements inside it.

    Each method that takes `names` searches at any depth for elements with any of those names. A
    method that reads a value returns None if the element is absent or empty. It raises `BadFile` if
    the value is malformed, or if there are several such elements and they differ.
    """

    tree: XmlTree
    element: Element

    @property
    def name(self) -> str:
        return self.element.tag

    @property
    def value(self) -> str:
        return (self.element.text or "").strip()

    def pass_over(self) -> None:
        """Count this element and all within it as dealt with, so that no warning names them."""
        self.tree.used.update(self.element.iter())

    @property
    def is_passed_over(self) -> bool:
        return self.element in self.tree.used

    def all(self, *names: str) -> list["Node"]:
        return list(self._below(names))

    def first(self, *names: str) -> "Node | None":
        return next(self._below(names), None)

    def text(self, *names: str) -> str | None:
        text = None
        for name in names:
            for element in self.element.iter(name):
                self.tree.used.add(element)
                value = (element.text or "").strip()
                if text and value and value != text:
                    cause = f"{name} is both {quoted(text)} and {quoted(value)}"
                    raise Node(self.tree, element).refusal(cause)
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
        return BadFile.because(self.tree.file, cause, self.tree.line_of(self.element))

    def _below(self, names: tuple[str, ...]) -> Iterator["Node"]:
        for name in names:
            for element in self.element.iter(name):
                if element is not self.element:
                    yield Node(self.tree, element)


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
        counts, known = Counter[str](), {*_ENVELOPE, *irrelevant}
        for element in self.element.iter():
            is_unused = element not in self.tree.used and element.tag not in known
            if is_unused and (element.text or "").strip():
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
    tree = XmlTree(source)
    report = XmlReport(tree, tree.root)
    if kinds and report.kind.casefold() not in map(str.casefold, kinds):
        cause = f"this is {report.description}, not {wanted}"
        raise NothingToRead.because(source.name, cause, code="wrong_kind_of_file")
    return report
