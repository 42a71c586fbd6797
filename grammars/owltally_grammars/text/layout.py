"""Small edits to text that keep its comments, its indentation and its line endings."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from owltally_grammars.document import Document, Effect, Frame, Span, TextEdit

_LINE_END = re.compile(r"\r\n?|\n")


def merged(edits: Iterable[TextEdit]) -> tuple[TextEdit, ...]:
    """In order, and with those that touch or overlap made one, as editors require."""
    result: list[TextEdit] = []
    for edit in sorted(edits, key=lambda edit: edit.span):
        if result and edit.span.start <= result[-1].span.end:
            (start, end), before = result.pop()
            edit = TextEdit(Span(start, max(end, edit.span.end)), before + edit.text)
        result.append(edit)
    return tuple(result)


def insertion(offset: int, text: str) -> TextEdit:
    return TextEdit(Span(offset, offset), text)


def effective(text: str, edits: Iterable[TextEdit]) -> list[TextEdit]:
    return [edit for edit in edits if text[edit.span.start : edit.span.end] != edit.text]


def sound_frames(document: Document, span: Span | None) -> Iterator[tuple[Frame, int]]:
    """Those without an error that touch `span`, or all, each with the start of the next."""
    frames = document.frames
    starts = [*(frame.span.start for frame in frames), len(document.text)]
    errors = (each for each in document.problems if each.effect is Effect.INVALID)
    broken = {bisect_right(starts, each.span.start, hi=len(frames)) - 1 for each in errors}
    for index, frame in enumerate(frames):
        in_range = span is None or (frame.span.start <= span.end and span.start <= frame.span.end)
        if in_range and index not in broken:
            yield frame, starts[index + 1]


class Layout:
    def __init__(self, text: str, find_comments: Callable[[Span], Iterable[Span]]) -> None:
        self.text = text
        self._find_comments = find_comments

    @cached_property
    def newline(self) -> str:
        found = _LINE_END.search(self.text)
        return found[0] if found else "\n"

    def line_start(self, offset: int) -> int:
        after_feed = self.text.rfind("\n", 0, offset) + 1
        return max(after_feed, self.text.rfind("\r", after_feed, offset) + 1)

    def line_end(self, offset: int) -> int:
        found = _LINE_END.search(self.text, offset)
        return found.start() if found else len(self.text)

    def indent(self, offset: int) -> str:
        before = self.text[self.line_start(offset) : offset]
        return before[: len(before) - len(before.lstrip())]

    def starts_line(self, offset: int) -> bool:
        return not self.text[self.line_start(offset) : offset].strip()

    def comments(self, span: Span) -> list[Span]:
        """The span must not start inside a token."""
        return list(self._find_comments(span))

    def code(self, span: Span) -> str:
        """The text of the span with its comments blanked, so that offsets still hold."""
        letters = list(self.text[span.start : span.end])
        for start, end in self.comments(span):
            letters[start - span.start : end - span.start] = " " * (end - start)
        return "".join(letters)

    def erased(self, span: Span) -> TextEdit:
        """Deletes all but the comments, each of which still ends its line."""
        comments = [self.text[start:end] for start, end in self.comments(span)]
        if not comments:
            return TextEdit(span, "")
        line_break = self.newline + self.indent(span.end)
        gap = "" if self.text[span.start - 1 : span.start].isspace() else " "
        ends_line = not self.text[span.end : self.line_end(span.end)].strip()
        return TextEdit(span, gap + line_break.join(comments) + line_break * (not ends_line))

    def commented(self, span: Span) -> TextEdit:
        """Turns the span into comments where it stands. What follows moves to a line of its own."""
        old = self.text[span.start : span.end]
        body = old.strip().strip(",").strip()
        if not body:
            return TextEdit(span, "")
        start = span.start + len(old) - len(old.lstrip())
        end = span.start + len(old.rstrip())
        # Some readers end a comment at these, and editors do not.
        lines = re.split(r"(\r\n|[\r\n\f\v\x85\u2028\u2029])", old.strip().lstrip(", \t"))
        lines[::2] = [re.sub(r"^(\s*)(?=\S)", r"\1# ", line) for line in lines[::2]]
        new = "".join(lines)
        if start and not self.text[start - 1].isspace():
            new = " " + new
        rest = self.text[end : self.line_end(end)]
        if rest.strip() and not rest.lstrip().startswith("#"):
            new += self.newline + self.indent(start)
            end += len(rest) - len(rest.lstrip())
        return TextEdit(Span(start, end), new)

    def appended(self, block: str) -> TextEdit:
        """Lines at the end of the file."""
        gap = "" if self.text.endswith(("\n", "\r")) else "\n"
        return insertion(len(self.text), f"{gap}{block}\n".replace("\n", self.newline))
