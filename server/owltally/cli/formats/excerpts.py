"""Source lines with carets under the marked parts."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, TypeAlias

from owltally.workspace.places import Lines, Place

Mark: TypeAlias = tuple[int, int]  # columns, from 0

WIDTH = 100
_LEAD = 24  # characters kept before the first mark of a line that is too long
_LONGEST_RUN = 6  # of marked lines that are alike, before the middle is left out
_MOST_LINES = 30
_MOST_WINDOWS = 4  # on one long line
# What would move a terminal's cursor, change its state, or reorder the line.
_UNPRINTABLE = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class Row(NamedTuple):
    number: int  # 0 stands for lines that are left out; `text` then says how many
    text: str
    carets: str = ""


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def excerpt(
    lines: Lines, marked: Iterable[Place], context: Iterable[int] = (), keep: int = 0
) -> list[Row]:
    """`context` has the numbers of lines to show without a mark; `keep` is never left out."""
    marks: dict[int, list[Mark]] = {number: [] for number in context}
    continuing: set[int] = set()
    for place in marked:
        continuing.update(range(place.line + 1, place.end_line + 1))
        for number in range(place.line, place.end_line + 1):
            content = lines.content(number - 1)
            indent = len(content) - len(content.lstrip())
            start = place.column - 1 if number == place.line else indent
            end = place.end_column - 1 if number == place.end_line else len(content.rstrip())
            if start < end or number == place.line:
                marks.setdefault(number, []).append((start, max(end, start + 1)))
    underlined = sorted(number for number in marks if marks[number])
    hidden = _left_out(_runs(underlined, lines, continuing)) - {keep}
    rows: list[Row] = []
    for is_hidden, group in groupby(sorted(marks), lambda n: _next(underlined, n) in hidden):
        numbers = list(group)
        if is_hidden and len(numbers) > 1:
            rows.append(Row(0, f"{len(numbers)} more lines, from {numbers[0]} to {numbers[-1]}"))
            continue
        for number in numbers:
            rows += (Row(number, *it) for it in _windows(lines.content(number - 1), marks[number]))
    return rows


def _next(underlined: list[int], number: int) -> int:
    """The marked line that this one is, or is the context of."""
    index = bisect_left(underlined, number)
    return underlined[index] if index < len(underlined) else 0


def _runs(numbers: list[int], lines: Lines, continuing: set[int]) -> list[list[int]]:
    """A run is one long axiom, or axioms that differ in a word or two."""
    runs: list[list[int]] = []
    before: list[str] = []
    for number in numbers:
        words = re.findall(r"\w+", lines.content(number - 1)[: 10 * WIDTH])
        same = sum(ours == theirs for ours, theirs in zip(words, before, strict=False))
        is_alike = len(words) == len(before) and same >= max(len(words) - 2, 1)
        if runs and (is_alike or number in continuing):
            runs[-1].append(number)
        else:
            runs.append([number])
        before = words
    return runs


def _left_out(runs: list[list[int]]) -> set[int]:
    hidden = {number for run in runs if len(run) > _LONGEST_RUN for number in run[3:-2]}
    shown = [number for run in runs for number in run if number not in hidden]
    return hidden.union(shown[_MOST_LINES:])


def _windows(content: str, marks: list[Mark]) -> Iterator[tuple[str, str]]:
    """A long line is shown in as many pieces as its marks need."""
    for _ in range(_MOST_WINDOWS):
        start, end = min(marks, default=(0, 0))
        skip = max(start - _LEAD, 0) if len(content) > WIDTH and end > WIDTH else 0
        # A mark that the edge would cut gets the next window, unless no window holds it.
        here = [it for it in marks if it[0] == start or min(it[1], len(content)) <= skip + WIDTH]
        yield _window(content, here, skip)
        marks = [mark for mark in marks if mark not in here]
        if not marks:
            return


def _window(content: str, marks: list[Mark], skip: int) -> tuple[str, str]:
    text, carets = ("...", "   ") if skip else ("", "")
    for column, character in enumerate(printable(content[skip : skip + WIDTH]) + " ", skip):
        shown = "    " if character == "\t" else character
        is_marked = any(start <= column < end for start, end in marks)
        text += shown
        carets += ("^" if is_marked else " ") * sum(map(_width, shown))
    return text.rstrip() + ("..." if len(content) > skip + WIDTH else ""), carets.rstrip()


def _width(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
