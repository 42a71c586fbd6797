"""Keeps a text cut into parts, and after an edit cuts again only around the edit."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from owltally_reasoner.owl import Entity

from owltally_grammars.document import Document, Frame, Mention, Span, Statement, Syntax
from owltally_grammars.lazy import Lazy, Windowed
from owltally_grammars.text.pieces import Piece, assemble

_STEPS = (32768, 1024, 32, 1)  # texts are compared in blocks, at the speed of memory


class _Part(Protocol):
    written: str


T = TypeVar("T")
Part = TypeVar("Part", bound=_Part)


class Parts(Generic[Part]):
    """The lists are replaced, never changed, so documents may keep them."""

    def __init__(self) -> None:
        self._text = ""
        self.starts: list[int] = []
        self.parts: list[Part] = []

    def update(
        self,
        text: str,
        cut: Callable[[int], Iterator[tuple[int, str]]],
        make: Callable[[str], Part],
        unsettled: int | None = None,
    ) -> tuple[list[Part], list[Part]]:
        """Returns the parts that came and those that went.

        `cut(start)` yields offsets and texts from the start of a part on. Where a part ends may
        depend on the next part and the rest of that line, but no more, except for the part with the
        index `unsettled` and those after it.
        """
        first, found, resume, starts = recut(self._text, self.starts, text, cut, unsettled)
        spare: dict[str, list[Part]] = {}
        for part in self.parts[first:resume]:
            spare.setdefault(part.written, []).append(part)
        came: list[Part] = []
        middle: list[Part] = []
        for written in found:
            if same := spare.get(written):
                middle.append(same.pop())
            else:
                came.append(make(written))
                middle.append(came[-1])
        self._text, self.starts = text, starts
        self.parts = [*self.parts[:first], *middle, *self.parts[resume:]]
        return came, [part for same in spare.values() for part in same]


def recut(
    old: str,
    starts: list[int],
    text: str,
    cut: Callable[[int], Iterator[tuple[int, T]]],
    unsettled: int | None = None,
) -> tuple[int, list[T], int, list[int]]:
    """What `cut` finds in place of the parts from one index up to another; and the new starts."""
    head, end, growth = difference(old, text)
    line_start = max(text.rfind("\n", 0, head), 0)
    line_start = max(text.rfind("\r", line_start, head), line_start)
    first = max(bisect_right(starts, line_start) - 2, 0)
    if unsettled is not None:
        first = min(first, unsettled)
    resume = len(starts)
    new_starts, found = starts[:first], []
    for start, part in cut(starts[first] if first else 0):
        if start >= end:
            index = bisect_left(starts, start - growth, first)
            if index < len(starts) and starts[index] == start - growth:
                resume = index
                break
        new_starts.append(start)
        found.append(part)
    return first, found, resume, new_starts + [start + growth for start in starts[resume:]]


class Difference(NamedTuple):
    start: int
    end: int  # in the new text
    growth: int


def difference(old: str, new: str) -> Difference:
    """The stretch between the beginning and the end that two texts have in common."""
    most = min(len(old), len(new))
    head = 0
    for step in _STEPS:
        while head + step <= most and old[head : head + step] == new[head : head + step]:
            head += step
    old_end, new_end = len(old), len(new)
    for step in _STEPS:
        while (
            min(old_end, new_end) - step >= head
            and old[old_end - step : old_end] == new[new_end - step : new_end]
        ):
            old_end, new_end = old_end - step, new_end - step
    return Difference(head, new_end, len(new) - len(old))


class IndexedPiece(Piece):
    """`index` sums up the mentions, so that a document need not go through them all."""

    __slots__ = ("declared", "firsts", "length")

    def index(self, length: int) -> None:
        self.length = length
        self.mentions.sort(key=lambda mention: mention.span)
        self.firsts = {mention.entity.iri: mention for mention in reversed(self.mentions)}
        self.declared = [entity for entity, _, declares in self.mentions if declares]


def windowed_document(
    text: str,
    syntax: Syntax,
    starts: list[int],
    pieces: Sequence[IndexedPiece],
    has_iris: bool = True,
) -> Document:
    """Each piece is a frame. Without IRIs, the first mention of a name declares it."""
    # A keystroke pays for this one pass over the pieces; the rest waits until it is looked at.
    notable = [(starts[i], each) for i, each in enumerate(pieces) if each.problems or each.imports]
    document = assemble(text, syntax, notable)
    document.statements = Lazy(
        lambda: [
            Statement(axiom, offset, tree)
            for offset, piece in zip(starts, pieces, strict=True)
            for axiom, tree in piece.axioms
        ]
    )
    document.annotations = Lazy(lambda: [each for piece in pieces for each in piece.annotations])
    document.has_iris, implicit = has_iris, not has_iris
    firsts: dict[str, Mention] = {}

    def first_mentions() -> dict[str, Mention]:
        if not firsts:
            found: dict[str, Mention] = {}
            for piece in reversed(pieces):
                found |= piece.firsts
            firsts.update(found)
        return firsts

    def mentions(indices: range) -> list[Mention]:
        found = []
        for index in indices:
            piece, offset = pieces[index], starts[index]
            own = piece.mentions
            if implicit:
                first = first_mentions()
                own = [Mention(each[0], each[1], first[each[0].iri] is each) for each in own]
            elif piece.references:
                first = first_mentions()
                named = [
                    Mention(first[iri].entity, at, False)
                    for iri, at in piece.references
                    if iri in first
                ]
                own = sorted((*own, *named), key=lambda mention: mention.span)
            found += [
                Mention(entity, Span(start + offset, end + offset), declares)
                for entity, (start, end), declares in own
            ]
        return found

    def declared() -> list[Entity]:
        if implicit:
            return [mention.entity for mention in reversed(first_mentions().values())]
        return list(dict.fromkeys([entity for piece in pieces for entity in piece.declared]))

    def frames(indices: range) -> list[Frame]:
        return [Frame("", Span(starts[i], starts[i] + pieces[i].length), None, ()) for i in indices]

    document.mentions = Windowed(starts, mentions)
    document.frames = Windowed(starts, frames)
    document.declared = Lazy(declared)
    return document
