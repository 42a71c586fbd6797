"""What a frame cannot tell alone: a prefix without a `Prefix:` line, or a datatype as a class."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owltally_reasoner.owl import Class

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.manchester.header import Header
from owltally_grammars.manchester.scope import Reading
from owltally_grammars.manchester.symbols import Symbols
from owltally_grammars.text.hints import line_end
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import WELL_KNOWN_PREFIXES

_MOST_PREFIXES = 60


def datatypes_as_classes(
    text: str, symbols: Symbols, readings: Iterable[tuple[int, Reading]]
) -> Iterator[Problem]:
    """Once for each datatype."""
    open_iris = {iri for iri in symbols.datatypes if not symbols.answer((Class, iri))}
    for offset, reading in readings if open_iris else ():
        if open_iris.isdisjoint(reading.classes):
            continue
        for entity, (start, end, _) in zip(reading.entities, reading.places, strict=True):
            if type(entity) is Class and entity.iri in open_iris:
                open_iris.remove(entity.iri)
                span = Span(offset + start, offset + end)
                name = text[span.start : span.end]
                shown = name if name[0] in "'‘’<" else f"'{name}'"
                message = f"Expected a class, but {shown} is a datatype."
                yield Problem("wrong-kind", message, span, Effect.INVALID)


def unknown_prefixes(
    text: str, header: Header, readings: Iterable[tuple[int, Reading]]
) -> Iterator[Problem]:
    """Once for each prefix."""
    seen: set[str] = set()
    for offset, reading in [each for each in readings if each[1].unknown_prefixes]:
        for prefix, (start, end) in reading.unknown_prefixes:
            if prefix not in seen and len(seen) < _MOST_PREFIXES:
                seen.add(prefix)
                yield _prefix(prefix, Span(offset + start, offset + end), header, line_end(text))


def _prefix(prefix: str, span: Span, header: Header, newline: str) -> Problem:
    usual = WELL_KNOWN_PREFIXES.get(prefix)
    line = f"Prefix: {prefix}: <{usual or f'http://example.org/{prefix}#'}>"
    fixes = [replacement(f"Add '{line}'", header.start, header.start, line + newline)]
    message = f"The prefix '{prefix}:' is not declared"
    if usual:
        message += f"; it is read as <{usual}>."
    elif meant := nearest(prefix, filter(None, header.prefixes)):
        message += f". Did you mean '{meant}:'?"
        fixes.insert(0, replacement(f"Change to '{meant}:'", *span, meant + ":"))
    else:
        message += ". Add a 'Prefix:' line that gives its IRI."
    effect = Effect.NONE if usual else Effect.INVALID
    return Problem("undeclared-prefix", message, span, effect, tuple(fixes))
