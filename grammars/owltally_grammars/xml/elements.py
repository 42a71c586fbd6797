"""Elements that know their places."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from owltally_grammars.document import Span

TAG = re.compile(r"""<(?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+>""")
_ATTRIBUTE = re.compile(
    r"""\s++([^\s=]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|[“”„‘’]([^“”‘’"]*+)[“”‘’"])"""
)


@dataclass(slots=True, eq=False)
class Element:
    """Names are as written, with their prefixes. Namespace declarations are attributes."""

    name: str
    attributes: dict[str, str]
    start: int = 0
    tag_end: int = 0  # of the start tag
    end: int = -1  # while it is not closed
    children: list[Element] = field(default_factory=list)
    text: str = ""  # all that is not inside a child

    @property
    def local_name(self) -> str:
        return self.name.rpartition(":")[2]

    @property
    def span(self) -> Span:
        return Span(self.start, max(self.end, self.tag_end))

    @property
    def tag_span(self) -> Span:
        return Span(self.start, self.tag_end)

    @property
    def name_span(self) -> Span:
        return Span(self.start + 1, min(self.start + 1 + len(self.name), self.tag_end))

    def name_spans(self, text: str) -> list[Span]:
        """In the start tag, and in the end tag if there is one."""
        if self.end <= self.tag_end:
            return [self.name_span]
        start = self.content_span(text).end + 2
        return [self.name_span, Span(start, start + len(self.name))]

    def content_span(self, text: str) -> Span:
        return Span(self.tag_end, max(self.tag_end, text.rfind("<", self.tag_end, self.end)))

    def span_of(self, attribute: str, text: str) -> Span:
        """Where an attribute's value is written."""
        match = self._find(attribute, text)
        return Span(*match.span(match.lastindex or 0)) if match else self.tag_span

    def attribute_span(self, attribute: str, text: str) -> Span:
        """From its name to its closing quotation mark."""
        match = self._find(attribute, text)
        return Span(match.start(1), match.end()) if match else self.tag_span

    def _find(self, attribute: str, text: str) -> re.Match[str] | None:
        matches = _ATTRIBUTE.finditer(text, self.start, self.tag_end)
        return next((each for each in matches if each[1] == attribute), None)

    def descendants(self) -> Iterator[Element]:
        """With itself, in text order."""
        waiting = [self]
        while waiting:
            yield (element := waiting.pop())
            waiting += reversed(element.children)

    def namespaces(self) -> dict[str, str]:
        """Those that it declares, by prefix."""
        return {
            name[6:]: value
            for name, value in self.attributes.items()
            if name == "xmlns" or name.startswith("xmlns:")
        }
