"""Parsing XML into a tree without namespaces, within the limits on size.

A year of reports has millions of elements, so the tree is built by Python's C parser. That parser
keeps no line numbers and sets no limits. A slower pass supplies both when they are needed.
"""

from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers import expat

from tr_shared import bounds
from tr_shared.files.faults import BadFile, too_large
from tr_shared.files.source import Source, text_of


class XmlTree:
    def __init__(self, source: Source) -> None:
        self.file = source.name
        # An editor can change a file's encoding without updating its XML declaration, so the
        # encoding is detected from the bytes.
        text = text_of(source)
        self._text = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(self._text))
        self.used: set[Element] = set()
        """The elements that a reader has dealt with."""
        # Entities can be declared only in a DTD, so the C parser never meets any.
        if "<!DOCTYPE" in text or text.count("<") > bounds.FILE_ROWS:
            self._lines()
        try:
            self.root = fromstring(self._text)
        except ParseError:
            self._lines()
            raise BadFile.because(self.file, "the XML is damaged") from None
        level = [self.root]
        for _ in range(bounds.XML_DEPTH):
            for element in level:
                element.tag = element.tag.rpartition("}")[2]
            level = [child for element in level for child in element]
        if level:
            self._lines()

    def line_of(self, element: Element) -> int:
        return self._lines()[list(self.root.iter()).index(element)]

    def _lines(self) -> list[int]:
        """The line on which each element starts. Refuses XML that is damaged or beyond a limit."""
        parser, depth = expat.ParserCreate(namespace_separator="}"), 0
        lines: list[int] = []

        def start(*_: object) -> None:
            nonlocal depth
            lines.append(parser.CurrentLineNumber + self._skipped_lines)
            if (depth := depth + 1) > bounds.XML_DEPTH:
                raise too_large(self.file, bounds.XML_DEPTH, "levels of XML nesting")
            if len(lines) > bounds.FILE_ROWS:
                raise too_large(self.file, bounds.FILE_ROWS, "XML elements")

        def end(_: str) -> None:
            nonlocal depth
            depth -= 1

        def doctype(*_: object) -> None:
            raise BadFile.because(self.file, "XML with a DTD or entities is not accepted")

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.StartDoctypeDeclHandler = doctype
        try:
            parser.Parse(self._text, True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
            raise BadFile.because(self.file, cause, error.lineno + self._skipped_lines) from None
        return lines
