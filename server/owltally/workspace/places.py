"""Places in files: offsets to lines and back. As in LSP, only LF, CRLF and CR end a line."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from owltally_grammars.document import Span

_LINE_END = re.compile(r"\r\n?|\n")
_WORTH_LISTING = 4  # passes over the text


@dataclass(frozen=True, slots=True)
class Place:
    """A stretch of one file. Lines and columns count from 1, columns in code points."""

    file: str
    span: Span
    line: int
    column: int
    end_line: int
    end_column: int

    def __reduce__(self) -> tuple[type[Place], tuple[object, ...]]:
        """Reports cross a pipe with thousands, and a dataclass's own way is slow."""
        return Place, (self.file, self.span, self.line, self.column, self.end_line, self.end_column)


class Lines:
    """Lines count from 0."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._counted = 0  # characters that were searched for want of `starts`

    @cached_property
    def starts(self) -> list[int]:
        text = self.text
        if "\r" in text:
            return [0, *(end.end() for end in _LINE_END.finditer(text))]
        return list(accumulate([len(line) + 1 for line in text.split("\n")[:-1]], initial=0))

    def line_at(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def place(self, file: str, span: Span) -> Place:
        text = self.text
        # A few places cost less to count out than all the lines of a large text do to list.
        if "starts" not in vars(self) and self._counted < _WORTH_LISTING * len(text):
            self._counted += 2 * span.end
            if text.find("\r", 0, span.end) < 0:
                line, end_line = (text.count("\n", 0, offset) + 1 for offset in span)
                column, end_column = (offset - text.rfind("\n", 0, offset) for offset in span)
                return Place(file, span, line, column, end_line, end_column)
        first, last = map(self.line_at, span)
        column, end_column = span.start - self.starts[first], span.end - self.starts[last]
        return Place(file, span, first + 1, column + 1, last + 1, end_column + 1)

    def content(self, line: int) -> str:
        """Without its line end."""
        starts = self.starts
        end = starts[line + 1] if line + 1 < len(starts) else len(self.text)
        return self.text[starts[line] : end].rstrip("\r\n")

    def edited(self, start: int, end: int, new: str) -> Lines:
        """The lines after a replacement. Only those that it touches are searched again."""
        after = Lines(self.text[:start] + new + self.text[end:])
        starts, shift = self.starts, len(new) - (end - start)
        # One line more on each side, since an edit can join or split a CRLF.
        first, last = max(self.line_at(start) - 1, 0), self.line_at(end) + 1
        stop = starts[last] + shift if last < len(starts) else len(after.text)
        middle = [each.end() for each in _LINE_END.finditer(after.text, starts[first], stop)]
        after.starts = starts[: first + 1] + middle + [each + shift for each in starts[last + 1 :]]
        return after
