"""Adds the frames up to a document. Only the problems and imports are worked out at once."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from owltally_reasoner.owl import Entity

from owltally_grammars.document import (
    Document,
    Frame,
    Import,
    Mention,
    Problem,
    Section,
    Span,
    Statement,
    Syntax,
)
from owltally_grammars.lazy import Lazy, Windowed
from owltally_grammars.manchester.header import Header
from owltally_grammars.manchester.keywords import SPELLING
from owltally_grammars.manchester.scope import Reading, new_tuple
from owltally_grammars.text.pieces import moved


def assemble(
    text: str, header: Header, starts: list[int], readings: list[Reading], more: list[Problem]
) -> Document:
    def placed() -> Iterator[tuple[int, Reading]]:
        return zip(starts, readings, strict=True)

    notable = [(start, each) for start, each in placed() if each.problems or each.imports]
    problems = [moved(problem, start) for start, each in notable for problem in each.problems]
    return Document(
        text,
        Syntax.MANCHESTER,
        statements=Lazy(
            lambda: [
                new_tuple(Statement, (axiom, start, tree))
                for start, each in placed()
                for axiom, tree in zip(each.axioms, each.trees, strict=True)
            ]
        ),
        problems=sorted([*problems, *header.problems, *more], key=lambda problem: problem.span),
        mentions=Windowed(starts, partial(_mentions, starts, readings, {})),
        frames=Windowed(starts, partial(_frames, starts, readings)),
        annotations=Lazy(lambda: [note for each in readings for note in each.annotations]),
        declared=Lazy(partial(_declared, readings)),
        imports=[
            Import(iri, Span(start + span.start, start + span.end))
            for start, each in notable
            for iri, span in each.imports
        ],
        prefixes=header.steady,
        ontology_iri=header.ontology_iri,
        version_iri=header.version_iri,
        mentioned=Lazy(lambda: [entity for each in readings for entity in each.entities]),
    )


def _declared(readings: list[Reading]) -> list[Entity]:
    """Completion asks on every key, and hashing entities is slow, so first their IRIs are tried."""
    subjects = [each.subject for each in readings if each.subject is not None]
    if len({each.iri for each in subjects}) == len(subjects):
        return subjects
    return list(dict.fromkeys(subjects))


def _frames(starts: list[int], readings: list[Reading], numbers: range) -> list[Frame]:
    frames = []
    for number in numbers:
        offset, each = starts[number], readings[number]
        if not each.layout:
            continue
        head, *sections = [
            Section(SPELLING[kind], Span(offset + start, offset + end))
            for kind, start, end in each.layout
        ]
        subject = None
        if each.subject is not None:
            start, end, _ = each.places[0]
            subject = Mention(each.subject, Span(offset + start, offset + end), True)
        span = Span(head.span.start, offset + each.layout[-1][2])
        frames.append(Frame(head.keyword, span, subject, tuple(sections)))
    return frames


def _mentions(
    starts: list[int], readings: list[Reading], by_iri: dict[str, Entity], numbers: range
) -> list[Mention]:
    """`by_iri` is filled when it is first needed, and serves the later windows too."""
    if not by_iri and any(readings[number].references for number in numbers):
        by_iri.update({entity.iri: entity for each in readings for entity in each.entities})
    mentions: list[Mention] = []
    for number in numbers:
        offset, each = starts[number], readings[number]
        places = [
            (start, end, entity, False)
            for entity, (start, end, _) in zip(each.entities, each.places, strict=True)
        ]
        if each.subject is not None:
            places[0] = (*places[0][:3], True)
        places += [(*span, by_iri[iri], False) for iri, span in each.references if iri in by_iri]
        places.sort(key=lambda place: place[0])
        mentions += [
            new_tuple(Mention, (entity, new_tuple(Span, (offset + start, offset + end)), declares))
            for start, end, entity, declares in places
        ]
    return mentions
