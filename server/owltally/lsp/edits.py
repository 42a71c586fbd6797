"""One change to a text, and what becomes of the places in it."""

from __future__ import annotations

from functools import cached_property

from owltally_grammars.document import Span

from owltally.workspace.places import Lines


class Edit:
    """`before.text[start:end]` is replaced by `new`."""

    def __init__(self, before: Lines, after: Lines, start: int, end: int, new: str) -> None:
        self._before = before
        self._after = after
        self._start = start
        self._end = end
        self._new = new
        self._shift = len(new) - (end - start)

    def moved(self, span: Span) -> Span:
        start, end = span
        if start >= self._end:
            start += self._shift
        elif start > self._start:
            start = self._start
        if end > self._start:
            end = max(end, self._end) + self._shift
        return Span(start, max(start, end))

    def moved_line(self, line: int) -> int:
        """Lines count from 0."""
        starts = self._before.starts
        if line >= len(starts) or starts[line] < self._start:
            return line
        return self._after.line_at(max(starts[line], self._end) + self._shift)

    def alters(self, span: Span) -> bool:
        """Whether the words in the span may no longer be the same."""
        if span.end < self._start or span.start > self._end or self._is_layout:
            return False
        if span.start < self._end and self._start < span.end:
            return True
        # It only touches an end, where it may lengthen a name or a number.
        text, (start, end) = self._after.text, self.moved(span)
        outside = text[end : end + 1] if span.end == self._start else text[start - 1 : start]
        return outside.isalnum() or outside in ("_", "-")

    @cached_property
    def _is_layout(self) -> bool:
        start, end = max(self._start - 1, 0), self._end + 1
        old, new = self._before.text[start:end], self._after.text[start : end + self._shift]
        return old.split() == new.split()


def narrowed(text: str, start: int, end: int, new: str) -> tuple[int, int, str]:
    """The same replacement without what it leaves alone: some editors send the whole text."""
    old = text[start:end]
    head = _common(old, new)
    tail = _common(old[head:][::-1], new[head:][::-1])
    return start + head, end - tail, new[head : len(new) - tail]


def _common(first: str, second: str) -> int:
    """The length of the common prefix, by halving, so that the comparing is done in C."""
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if first[low:middle] == second[low:middle] else (low, middle - 1)
    return low
