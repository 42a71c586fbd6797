"""The name at a place, and the other places where it stands."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owltally_grammars.document import Document, Effect, Mention, Span
from owltally_grammars.notation import notation_of
from owltally_grammars.text.assistance import item_start
from owltally_grammars.vocabulary import UNNAMED
from owltally_reasoner.owl import Entity


def mention_at(document: Document, offset: int, known: Iterable[Entity] = ()) -> Mention | None:
    """`known` are the entities that imports declare."""
    if touching := document.mentions_in(Span(offset, offset)):
        return touching[-1]
    notation = notation_of(document)
    for key, span in notation.spelt_names(document, Span(offset, offset + 1)):
        for entity in (*document.declared, *known):
            if notation.name_key(entity.iri) == key:
                return Mention(entity, span, False)
    return None


def occurrences(document: Document, entity: Entity, within: Span | None = None) -> list[Mention]:
    """Of the entity's IRI as any kind of entity, in text order, those in broken axioms too."""
    notation = notation_of(document)
    mentions = document.mentions_in(within) if within else notation.uses(document, entity.iri)
    found = {each.span: each for each in mentions if each.entity.iri == entity.iri}
    key = notation.name_key(entity.iri)
    within = within or Span(0, len(document.text))
    # Annotations do not tell a name's kind, so a name that stands only there has no mentions.
    stretches = _broken(document, within) if found else [within]
    for stretch in stretches:
        for spelt, span in notation.spelt_names(document, stretch):
            if spelt == key:
                found.setdefault(span, Mention(entity, span, False))
    return [found[span] for span in sorted(found)]


def _broken(document: Document, within: Span) -> Iterator[Span]:
    done = within.start - 1
    for problem in document.problems:
        if problem.effect is not Effect.NONE and done < problem.span.end <= within.end:
            done = _next_item(document, problem.span.end)
            yield Span(item_start(document, problem.span.start + 1), done)


def _next_item(document: Document, offset: int) -> int:
    reach = 256
    while offset + reach // 2 < len(document.text):
        for frame in document.frames_in(Span(offset, offset + reach)):
            if frame.span.start > offset:
                return frame.span.start
        reach *= 2
    return len(document.text)


def definitions(document: Document, entity: Entity) -> list[Span]:
    """Its declarations, or what stands for them in a notation that has none."""
    if entity not in document.declared:
        return []
    mentions = [
        each for each in notation_of(document).uses(document, entity.iri) if each.entity == entity
    ]
    return notation_of(document).definitions(document, mentions)


def first_use(document: Document, entity: Entity) -> Span | None:
    return next((each.span for each in notation_of(document).uses(document, entity.iri)), None)


def is_private(document: Document, entity: Entity) -> bool:
    """Whether the same name in any other file means something else."""
    return not document.has_iris or entity.iri.startswith("_:")


def is_global(document: Document, entity: Entity) -> bool:
    """Whether the name means the same even in files that no import links to this one."""
    return not is_private(document, entity) and not entity.iri.startswith(UNNAMED)


def homes(
    documents: Sequence[Document], entities: Iterable[Entity]
) -> dict[Entity, tuple[int, Span]]:
    """For each entity, the number of a document and its first declaration there, or first use."""
    wanted = {entity.iri for entity in entities}
    used: dict[Entity, tuple[int, Span]] = {}
    declared: dict[Entity, tuple[int, Span]] = {}
    for number, document in enumerate(documents):
        for entity, span, declares in document.mentions_of(wanted):
            (declared if declares else used).setdefault(entity, (number, span))
    return used | declared


def imported_at(document: Document, offset: int) -> str | None:
    """The IRI of the import at this place."""
    return next((iri for iri, (start, end) in document.imports if start <= offset <= end), None)


def is_declaration(document: Document, mention: Mention) -> bool:
    return mention.declares and document.has_iris
