"""What a fix does to the text, as the lines before and after."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owltally_grammars.document import TextEdit

from owltally.workspace.places import Lines


class Hunk(NamedTuple):
    """Whole lines: `before + old + after` becomes `before + new + after`."""

    line: int  # counted from 1
    before: str
    old: str
    new: str
    after: str


def hunks(lines: Lines, edits: Sequence[TextEdit]) -> Iterator[Hunk]:
    """Edits that share a line share a hunk."""
    groups: list[list[TextEdit]] = []
    for edit in sorted(edits, key=lambda each: each.span):
        if groups and lines.line_at(edit.span.start) <= lines.line_at(groups[-1][-1].span.end):
            groups[-1].append(edit)
        else:
            groups.append([edit])
    return (_hunk(lines, group) for group in groups)


def _hunk(lines: Lines, edits: list[TextEdit]) -> Hunk:
    text, start, end = lines.text, edits[0].span.start, edits[-1].span.end
    old, new = text[start:end], text[start:end]
    for span, replacement in reversed(edits):
        new = new[: span.start - start] + replacement + new[span.end - start :]
    first, last = lines.line_at(start), lines.line_at(end)
    before = text[lines.starts[first] : start]
    after = lines.content(last)[end - lines.starts[last] :]
    if not before and all(each.endswith("\n") for each in (old, new) if each):
        after = ""  # whole lines come or go, and the next one is not touched
    return Hunk(first + 1, before, old, new, after)
