"""Reads a Manchester text, and after an edit reads again only the frames that the edit affects."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.document import Annotation, Document
from owltally_grammars.manchester.assembly import assemble
from owltally_grammars.manchester.frames import read_frame
from owltally_grammars.manchester.header import Header, HeaderLine, header_line
from owltally_grammars.manchester.prefixes import label_key
from owltally_grammars.manchester.scanner import UNCLOSED, is_unclosed, scan_frames
from owltally_grammars.manchester.scope import Context, Reading
from owltally_grammars.manchester.symbols import LABELLED, Fact, Symbols
from owltally_grammars.manchester.unknown_names import datatypes_as_classes, unknown_prefixes
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.splicing import difference
from owltally_grammars.vocabulary import LABEL

# Labels, declarations, clues, and one round to see that nothing changes; the rest is margin.
_MAX_ROUNDS = 8
_FEW = 8  # looking for more prefixes than this in each frame is slower than reading it


class _Frame:
    __slots__ = ("line", "prefixes", "reading", "unclosed")

    line: HeaderLine | None
    unclosed: tuple[int, ...]
    prefixes: Mapping[str, str]  # those that it was read with
    reading: Reading


class ManchesterReader:
    """If `read` raises, the reader is left half-way and must not be used again."""

    def __init__(self) -> None:
        self._text = ""
        self._starts: list[int] = []
        self._frames: list[_Frame] = []
        self._symbols = Symbols()
        self._known: tuple[Entity, ...] = ()
        self._annotations: tuple[Annotation, ...] = ()
        self._header = Header([])
        self._context = Context({}, self._symbols, Budget())

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """The file's `name` plays no part: Manchester IRIs are kept as they are written."""
        budget = budget or Budget()
        self._context = Context(self._header.prefixes, self._symbols, budget)
        self._import(tuple(known))
        self._apply_edit(text)
        self._apply_prefixes()
        self._settle()
        self._context = Context({}, self._symbols, budget)  # lets go of the interned names
        readings = [frame.reading for frame in self._frames]
        problems = [
            *unknown_prefixes(text, self._header, zip(self._starts, readings, strict=True)),
            *datatypes_as_classes(text, self._symbols, zip(self._starts, readings, strict=True)),
        ]
        return assemble(text, self._header, self._starts, readings, problems)

    def import_labels(self, annotations: Iterable[Annotation]) -> None:
        """Lets quoted names in the next `read` stand for entities that imports label."""
        annotations = tuple(annotations)
        if annotations != self._annotations:
            self._symbols.add(_labels(annotations))
            self._symbols.remove(_labels(self._annotations))
            self._annotations = annotations

    def _import(self, known: tuple[Entity, ...]) -> None:
        if known != self._known:
            self._symbols.add((type(entity), entity.iri) for entity in known)
            self._symbols.remove((type(entity), entity.iri) for entity in self._known)
            self._known = known

    def _apply_edit(self, text: str) -> None:
        """Replaces the frames that the edit touched."""
        old_text, starts, frames = self._text, self._starts, self._frames
        if text == old_text and frames:
            return
        change = difference(old_text, text)
        first = self._first_affected(text, change.start)
        # Frames that were only moved, or that lie between two edits, are found by their text.
        last = max(bisect_left(starts, change.end - change.growth), first)
        spare = {self._frame_text(index): index for index in range(first, last)}
        new_starts: list[int] = []
        new_frames: list[_Frame] = []
        resume = len(frames)
        in_header = not frames
        budget = self._context.budget
        for start, end, tokens in scan_frames(text, starts[first] if frames else 0, budget):
            if start >= change.end and start and new_frames:
                index = bisect_left(starts, start - change.growth)
                if 0 < index < len(starts) and starts[index] == start - change.growth:
                    resume = index
                    break
            written = text[start:end]
            if spare and written in spare:
                frame = frames[spare.pop(written)]
            else:
                frame = _new_frame(tokens)
                if in_header and frame.line is None and tokens:
                    # Most files have all their prefixes by now, so need no second reading.
                    in_header = False
                    self._use(Header(_lines(new_starts, new_frames)).prefixes)
                self._read(frame, written, tokens)
            new_starts.append(start)
            new_frames.append(frame)
        for frame in set(frames[first:resume]).difference(new_frames):
            self._symbols.remove(frame.reading.given)
        growth = change.growth
        self._text = text
        self._starts = starts[:first] + new_starts + [start + growth for start in starts[resume:]]
        self._frames = frames[:first] + new_frames + frames[resume:]

    def _first_affected(self, text: str, position: int) -> int:
        """A token depends on the rest of its line. Only two look further ahead: the word after
        `Prefix:`, and a quotation mark or `/*` that is not closed."""
        line_end = max(text.rfind("\n", 0, position), 0)
        line_end = max(text.rfind("\r", line_end, position), line_end)
        first = max(bisect_right(self._starts, line_end) - 1, 0)
        if first and self._frames[first - 1].reading.keyword == "prefix:":
            first -= 1
        for index, frame in enumerate(self._frames[:first]):
            for offset in frame.unclosed:
                if not is_unclosed(text, self._starts[index] + offset):
                    return index
        return first

    def _frame_text(self, index: int) -> str:
        end = self._starts[index + 1] if index + 1 < len(self._starts) else None
        return self._text[self._starts[index] : end]

    def _use(self, prefixes: Mapping[str, str]) -> None:
        if prefixes is not self._context.prefixes:
            self._context = Context(prefixes, self._symbols, self._context.budget)

    def _read(self, frame: _Frame, text: str, tokens: list[Node]) -> None:
        frame.prefixes = self._context.prefixes
        frame.reading = read_frame(text, tokens, self._context)
        self._symbols.add(frame.reading.given)

    def _read_again(self, index: int, prefixes: Mapping[str, str]) -> None:
        frame, text = self._frames[index], self._frame_text(index)
        given = frame.reading.given
        self._use(prefixes)
        self._read(frame, text, next(scan_frames(text, 0, self._context.budget))[2])
        self._symbols.remove(given)

    def _apply_prefixes(self) -> None:
        before = self._header
        self._header = Header(_lines(self._starts, self._frames), before)
        if self._header.prefixes is before.prefixes is self._context.prefixes and not (
            before.redefines or self._header.redefines
        ):
            return
        differences: dict[int, list[str]] = {}
        for first, last, prefixes in self._header.stretches(self._starts):
            differences.clear()
            for index, frame in enumerate(self._frames[first:last], first):
                old = frame.prefixes
                if old is prefixes:
                    continue
                if id(old) not in differences:
                    differences[id(old)] = _changed_prefixes(old, prefixes)
                changed = differences[id(old)]
                if changed and any(mark in self._frame_text(index) for mark in changed):
                    self._read_again(index, prefixes)
                frame.prefixes = prefixes

    def _settle(self) -> None:
        """Reads frames again until all answers hold."""
        answer = self._symbols.answer
        for _ in range(_MAX_ROUNDS):
            changed = self._symbols.take_changes()
            if not changed:
                break
            untouched = changed.isdisjoint
            for index, frame in enumerate(self._frames):
                asked = frame.reading.asked
                if not untouched(asked) and any(answer(each) != asked[each] for each in asked):
                    self._read_again(index, frame.prefixes)


def _new_frame(tokens: list[Node]) -> _Frame:
    frame = _Frame()
    frame.line = header_line(tokens)
    frame.unclosed = tuple([token.start for token in tokens if token.kind in UNCLOSED])
    return frame


def _labels(annotations: Iterable[Annotation]) -> list[Fact]:
    return [
        (LABELLED, label_key(value.lexical), subject)
        for subject, prop, value in annotations
        if prop == LABEL and not isinstance(value, str)
    ]


def _lines(starts: list[int], frames: list[_Frame]) -> list[tuple[int, HeaderLine]]:
    return [(start, frame.line) for start, frame in zip(starts, frames, strict=True) if frame.line]


def _changed_prefixes(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """For each prefix that differs, a text that every frame which uses it has."""
    names = {name for name, _ in old.items() ^ new.items()}
    return [""] if "" in names or len(names) > _FEW else [name + ":" for name in names]
