"""Edits of elements that keep the comments, the indentation and the line endings around them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from owltally_grammars.document import Span, TextEdit
from owltally_grammars.text.layout import Layout, insertion
from owltally_grammars.xml.attributes import escaped
from owltally_grammars.xml.elements import Element

_COMMENT = re.compile(r"<!\[CDATA\[.*?\]\]>|(<!--.*?-->)", re.DOTALL)
_BETWEEN_TAGS = re.compile(r"(?<=>)(\s*[\r\n])([ \t]*)(?=<)")
_FIRST_INDENT = re.compile(r">\s*[\r\n]([ \t]+)<\w")
_USUAL_STEP = "    "


class Tag(NamedTuple):
    """An element that is yet to be written. The values of its attributes are escaped already."""

    name: str
    attributes: Mapping[str, str] = {}
    children: Sequence[Markup] = ()
    text: str | None = None

    @property
    def start(self) -> str:
        """What is inside its start tag."""
        return self.name + "".join(f' {key}="{value}"' for key, value in self.attributes.items())


# A span is an element of the text, which is kept as it is. A string is a line that is ready.
Markup: TypeAlias = Tag | Span | str


class XmlLayout(Layout):
    def __init__(self, text: str) -> None:
        super().__init__(text, self._comments)

    def _comments(self, span: Span) -> Iterator[Span]:
        return (Span(*each.span()) for each in _COMMENT.finditer(self.text, *span) if each[1])

    @cached_property
    def step(self) -> str:
        first = _FIRST_INDENT.search(self.text)
        return first[1] if first else _USUAL_STEP

    def written(self, markup: Markup, indent: str | None) -> str:
        """From its `<` on. Without an `indent`, all on one line."""
        if isinstance(markup, Span):
            return self._moved(markup, indent)
        if isinstance(markup, str):
            return markup
        (name, _, children, text), start = markup, markup.start
        if text is not None:
            return f"<{start}>{escaped(text).replace(chr(10), self.newline)}</{name}>"
        if not children:
            return f"<{start}/>"
        inner = None if indent is None else indent + self.step
        return f"<{start}>{self._lines(children, inner)}{self._break(indent)}</{name}>"

    def overwritten(self, span: Span, *markup: Markup) -> TextEdit:
        """Comments that would be lost stay before it, or after it if they followed what is kept."""
        indent = self._own_indent(span.start)
        kept = [each for one in markup for each in self.kept(one)]
        lost = [
            comment
            for comment in self.comments(span)
            if not any(each.start <= comment.start < each.end for each in kept)
        ]
        first = min((each.start for each in kept), default=span.end)
        before, after = ([each for each in lost if (each.start > first) == it] for it in (0, 1))
        return TextEdit(span, self._lines([*before, *markup, *after], indent).lstrip())

    def kept(self, markup: Markup) -> Iterator[Span]:
        """The stretches of the text that it holds."""
        if isinstance(markup, Span):
            yield markup
        elif isinstance(markup, Tag):
            for child in markup.children:
                yield from self.kept(child)

    def removed(self, span: Span, leaves_comment: bool = False) -> TextEdit:
        """XML cannot put a comment, or `--`, inside a comment: such an element is deleted."""
        written = self.text[span.start : span.end]
        if leaves_comment and "--" not in written:
            return TextEdit(span, f"<!-- {written} -->")
        if self.comments(span):
            return self.overwritten(span)
        left, right = self.line_start(span.start), self.line_end(span.end)
        if not left or self.text[left : span.start].strip() or self.text[span.end : right].strip():
            return TextEdit(span, "")
        return TextEdit(Span(left - 1 - self.text.endswith("\r\n", 0, left), right), "")

    def after(self, sibling: Span, markup: Sequence[Markup]) -> TextEdit:
        """A comment on the sibling's line stays with it."""
        indent, end = self._own_indent(sibling.start), self.line_end(sibling.end)
        rest = _COMMENT.sub("", self.text[sibling.end : end])
        at = sibling.end if indent is None or rest.strip() else end
        return insertion(at, self._lines(markup, indent))

    def inside(self, element: Element, markup: Sequence[Markup]) -> TextEdit:
        """After its last child."""
        if element.children:
            return self.after(element.children[-1].span, markup)
        indent = self._own_indent(element.start)
        lines = self._lines(markup, None if indent is None else indent + self.step)
        if element.end > element.tag_end:
            is_open = not self.starts_line(element.content_span(self.text).end)
            return insertion(element.tag_end, lines + self._break(indent) * is_open)
        start = element.start + len(self.text[element.start : element.end - 2].rstrip())
        return TextEdit(Span(start, element.end), f">{lines}{self._break(indent)}</{element.name}>")

    def renamed(self, element: Element, name: str) -> list[TextEdit]:
        return [TextEdit(span, name) for span in element.name_spans(self.text)]

    def _own_indent(self, offset: int) -> str | None:
        return self.indent(offset) if self.starts_line(offset) else None

    def _break(self, indent: str | None) -> str:
        return "" if indent is None else self.newline + indent

    def _lines(self, markup: Sequence[Markup], indent: str | None) -> str:
        return "".join(self._break(indent) + self.written(each, indent) for each in markup)

    def _moved(self, span: Span, indent: str | None) -> str:
        written, old = self.text[span.start : span.end], self.indent(span.start)
        if indent is None or written.startswith("<!--"):
            return written
        return _BETWEEN_TAGS.sub(lambda it: it[1] + indent + it[2].removeprefix(old), written)


def shifted(element: Element, offset: int) -> Element:
    """Makes the places of a freshly parsed element count from the start of the document."""
    for each in element.descendants():
        each.start += offset
        each.tag_end += offset
        each.end += offset
    return element
