"""What a notation tells an editor about a text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from owltally_reasoner.owl import Entity

from owltally_grammars.document import Document, Frame, Span
from owltally_grammars.lazy import Windowed

Kinds: TypeAlias = tuple[type[Entity], ...]
Colour: TypeAlias = Literal["keyword", "operator", "string", "number", "comment", "variable"]

# By the kinds of token that several scanners have.
COLOURS: dict[str, Colour] = {
    "COMMENT": "comment",
    "COUNT": "number",
    "NUMBER": "number",
    "STRING": "string",
    "CURLY_STRING": "string",
    "OPEN_STRING": "string",
    "LANGUAGE": "string",
    "^^": "operator",
}
_WINDOW = 2048
_OPEN_IRI = re.compile(r"<[A-Za-z][^<>\s]*\Z")
_LONGEST_IRI = 500


class Expectation(NamedTuple):
    span: Span  # of the word at the cursor, which a completion replaces; it may be empty
    keywords: tuple[str, ...] = ()  # the likeliest first
    kinds: Kinds = ()  # of the names that fit
    lead: int = 0  # how much of the word spells a namespace, and is not matched against names
    spell: Callable[[str], str] | None = None  # an IRI, where the notation's `namer` does not fit


class Offer(NamedTuple):
    title: str
    text: str  # what is written
    matched: str  # the name, label or macro that the typed text was found in
    entity: Entity | None = None
    detail: str = ""


class Highlight(NamedTuple):
    span: Span  # a string may cover several lines
    colour: Colour


class Symbol(NamedTuple):
    entity: Entity
    span: Span  # of the whole frame or declaration
    name: Span


def item_start(document: Document, offset: int) -> int:
    """Where the last frame or axiom before `offset` starts: scanning can begin there."""
    frame = document.frame_before(offset)
    return frame.span.start if frame else 0


def before_open_iri(text: str, offset: int) -> int:
    """Scanners take an IRI that is not yet closed for several tokens, so completion looks ahead
    from its start."""
    iri = _OPEN_IRI.search(text, max(offset - _LONGEST_IRI, 0), offset)
    return iri.start() if iri else offset


def windows(document: Document, span: Span) -> Iterator[Span]:
    """Stretches so short that work on one does not hold up a keystroke. None ends inside a frame,
    since work on a part of one costs as much as on the whole."""
    start, frames = span.start, document.frames
    while start < span.end:
        end = frames.next_start(start + _WINDOW) if isinstance(frames, Windowed) else None
        yield Span(start, min(end or span.end, span.end))
        start = end or span.end


def all_frames(document: Document) -> Iterator[Frame]:
    """A window at a time."""
    for window in windows(document, Span(0, len(document.text))):
        frames = document.frames_in(window)
        yield from (each for each in frames if window.start <= each.span.start < window.end)


def declarations_in(document: Document, window: Span) -> Iterator[Symbol]:
    for entity, span, declares in document.mentions_in(window):
        if declares and window.start <= span.start < window.end:
            yield Symbol(entity, span, span)
