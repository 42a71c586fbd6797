"""Lays a Manchester text out. Only the white space between tokens changes, so meaning cannot."""

from __future__ import annotations

import re
from collections.abc import Iterator

from owltally_grammars.document import Document, Frame, Span, TextEdit
from owltally_grammars.manchester.keywords import HEADER_FRAMES
from owltally_grammars.manchester.scanner import COMMENT, LANGUAGE, tokens_in
from owltally_grammars.text.layout import Layout, sound_frames
from owltally_grammars.text.nodes import Node

_LINE_END = re.compile(r"\r\n?|\n")
_OPENING = ("(", "[", "{")
_CLOSING = (")", "]", "}")


def formatting(
    document: Document, indent: str = "    ", span: Span | None = None
) -> list[TextEdit]:
    """Edits for the frames that touch `span`, or for all. A frame with an error is left alone.

    A frame starts at the margin after a blank line, and a section on a line of its own. Within a
    section the author's line breaks are kept, and indented by their depth in brackets.
    """
    layout = _Layout(document.text, indent)
    starting = {frame.span.start: frame for frame in document.frames}
    frames = sound_frames(document, span)
    return [edit for each, end in frames for edit in layout.frame(each, starting.get(end), end)]


class _Layout:
    def __init__(self, text: str, indent: str) -> None:
        self._text = text
        self._indent = indent
        self._lines = Layout(text, lambda span: ())
        self._newline = self._lines.newline

    def frame(self, frame: Frame, following: Frame | None, limit: int) -> Iterator[TextEdit]:
        """The gaps from the frame's keyword up to the next frame's."""
        tokens = [*tokens_in(self._text, Span(frame.span.start, limit)), Node("", limit, limit)]
        levels = _levels(frame, tokens)
        self._keep_last_comments(frame, tokens, levels)
        sections = {section.span.start for section in frame.sections}
        apart = following is not None and not (
            frame.keyword in HEADER_FRAMES and following.keyword in (frame.keyword, "Import:")
        )
        for index, token in enumerate(tokens[1:], 1):
            previous = tokens[index - 1]
            old = self._text[previous.end : token.start]
            breaks = min(len(_LINE_END.findall(old)), 2)
            if token.start in sections or not token.kind:
                breaks = max(breaks, 1)
            if not token.kind and following is None:
                breaks = 1
            # The blank line goes above the comments that introduce the next frame.
            if apart and breaks and token.start >= frame.span.end and levels[index] == 0:
                breaks, apart = 2, False
            new = self._newline * breaks + self._indent * levels[index]
            if not breaks:
                new = _space(previous, token, old)
            if new != old:
                yield TextEdit(Span(previous.end, token.start), new)

    def _keep_last_comments(self, frame: Frame, tokens: list[Node], levels: list[int]) -> None:
        """Those that are indented below a frame are its own, and do not introduce the next."""
        lines = self._lines
        margin = len(lines.indent(frame.span.start))
        last = frame.sections[-1].span.start if frame.sections else None
        items = len(lines.indent(last)) if last is not None and lines.starts_line(last) else None
        for index, token in enumerate(tokens):
            if token.kind == COMMENT and token.start >= frame.span.end:
                if not lines.starts_line(token.start):
                    continue
                column = len(lines.indent(token.start))
                if column <= margin:
                    return
                levels[index] = 2 if items is not None and column > items else 1


def _levels(frame: Frame, tokens: list[Node]) -> list[int]:
    """How far each token is indented if it begins a line. A comment goes with the next token."""
    sections = {section.span.start for section in frame.sections}
    levels, base, depth = [], 1, 0
    for token in tokens:
        depth -= token.kind in _CLOSING
        if token.start in sections:
            base = 2
        levels.append(
            0 if token.start >= frame.span.end else 1 if token.start in sections else base + depth
        )
        depth += token.kind in _OPENING
    for index in range(len(tokens) - 2, -1, -1):
        if tokens[index].kind == COMMENT:
            levels[index] = levels[index + 1]
    return levels


def _space(previous: Node, token: Node, old: str) -> str:
    if token.kind == COMMENT:
        return old or " "  # carets and columns of comments stay lined up
    if token.kind in (",", "^^", LANGUAGE, *_CLOSING) or previous.kind in ("^^", *_OPENING):
        return ""
    return "" if token.kind in ("(", "[") and not old and previous.kind != "," else " "
