"""One version of a file's text, with its positions as the editor counts them."""

from __future__ import annotations

from lsprotocol import types
from owltally_grammars.document import Span

from owltally.workspace.places import Lines


def width(text: str, encoding: str) -> int:
    if encoding == "utf-32" or text.isascii():
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class Text:
    """`version` is None for a file on disk."""

    def __init__(
        self, uri: str, path: str, version: int | None, lines: Lines, encoding: str
    ) -> None:
        self.uri = uri
        self.path = path
        self.version = version
        self.lines = lines
        self.text = lines.text
        self.encoding = encoding

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line or of the text means that end."""
        if position.line >= len(self.lines.starts):
            return len(self.text)
        content = self.lines.content(position.line)[: position.character]
        if width(content, self.encoding) > position.character:
            codec, size = ("utf-8", 1) if self.encoding == "utf-8" else ("utf-16-le", 2)
            units = content.encode(codec, "replace")[: position.character * size]
            content = units.decode(codec, "ignore")
        return self.lines.starts[position.line] + len(content)

    def span(self, range: types.Range) -> Span:
        return Span(*sorted((self.offset(range.start), self.offset(range.end))))

    def coordinates(self, offset: int) -> tuple[int, int]:
        line = self.lines.line_at(offset)
        start = self.lines.starts[line]
        if self.text.isascii():
            return line, min(offset, len(self.text)) - start
        return line, width(self.text[start:offset], self.encoding)

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.coordinates(offset))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))
