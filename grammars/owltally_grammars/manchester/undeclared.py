"""Reports names that have no frame and prefixes that have no `Prefix:` line, once each."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import XSD, Class, Datatype, Entity

from owltally_grammars.document import Effect, Problem, Span, Suggestion, TextEdit
from owltally_grammars.lazy import Lazy
from owltally_grammars.manchester.header import Header
from owltally_grammars.manchester.keywords import FRAME_OF, NOUNS
from owltally_grammars.manchester.lookalikes import Lookalikes
from owltally_grammars.manchester.prefixes import shortest, unquoted
from owltally_grammars.manchester.scope import Reading
from owltally_grammars.manchester.symbols import Symbols
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.quoting import single_quoted
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import BUILT_IN, WELL_KNOWN_PREFIXES

# A file that declares nothing would otherwise bury its real findings.
MAX_REPORTED = 50

_BUILT_IN = frozenset(BUILT_IN.values())
# These are outside OWL 2, which is reported elsewhere; a frame would not help.
_OTHER_XSD_TYPES = frozenset(
    XSD + name
    for names in (
        "date time duration dayTimeDuration yearMonthDuration gYear gYearMonth gMonth gMonthDay",
        "gDay anyType anySimpleType QName NOTATION ID IDREF IDREFS ENTITY ENTITIES NMTOKENS",
    )
    for name in names.split()
)
_LINE_END = re.compile(r"\r\n?|\n")

Flagged = list[tuple[int, Reading, frozenset[Entity]]]


class Undeclared:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self.lookalikes = Lookalikes(symbols)

    def among(self, reading: Reading) -> frozenset[Entity]:
        missing = frozenset(reading.entities) - self._symbols.declared - _BUILT_IN
        if not missing:
            return missing
        excused = ("_:", *(prefix + ":" for prefix, _ in reading.unknown_prefixes))
        return frozenset(
            entity
            for entity in missing
            if not entity.iri.startswith(excused) and entity.iri not in _OTHER_XSD_TYPES
        )

    def problems(
        self, text: str, header: Header, flagged: Flagged, budget: Budget
    ) -> list[Problem]:
        line_end = _LINE_END.search(text) if flagged else None
        newline = line_end[0] if line_end else "\n"
        found = list(_unknown_prefixes(header, flagged, newline))
        firsts: dict[Entity, Span] = {}
        seen: set[Entity] = set()
        for offset, reading, missing in flagged:
            if len(firsts) <= MAX_REPORTED and not missing <= seen:
                for entity, span in _places(offset, reading, missing - seen):
                    firsts.setdefault(entity, span)
            seen |= missing
        reported = sorted(firsts.items(), key=lambda each: each[1])
        self.lookalikes.keep_only({entity for entity, _ in reported[:MAX_REPORTED]})
        for entity, span in reported[:MAX_REPORTED]:
            budget.check()
            found.append(self._name(text, header, entity, span, flagged, newline))
        if len(seen) > MAX_REPORTED:
            count = len(seen) - MAX_REPORTED
            message = f"The undeclared names from here on, {count:,} in all, are not reported."
            found.append(
                Problem("undeclared-name", message, reported[MAX_REPORTED][1], Effect.NONE)
            )
        return found

    def _name(
        self, text: str, header: Header, entity: Entity, span: Span, flagged: Flagged, newline: str
    ) -> Problem:
        written = text[span.start : span.end]
        quoted = written[0] in "'‘’"
        shown = _shown(written)
        kind = type(entity)
        if kind is Class and self._symbols.answer((Datatype, entity.iri)):
            message = f"Expected a class, but {shown} is a datatype."
            return Problem("wrong-kind", message, span, Effect.INVALID)
        message = f"{shown} is not declared; it is read as {NOUNS[kind]}."
        for other, noun in NOUNS.items():
            if self._symbols.answer((other, entity.iri)):
                message = f"{shown} is declared as {noun}, but used here as {NOUNS[kind]}."
        meant = [shortest(each.iri, header.steady) for each in self.lookalikes.names(entity)]
        if label := self.lookalikes.label(entity, unquoted(written) if quoted else written, quoted):
            meant.insert(0 if quoted else len(meant), single_quoted(label))
        fixes = []
        if meant:
            message += f" Did you mean {_offered(meant[0], written)}?"
            wanted = frozenset((entity,))
            spans = Lazy(
                lambda: [
                    place
                    for offset, reading, missing in flagged
                    if wanted <= missing
                    for _, place in _places(offset, reading, wanted)
                ]
            )
            fixes = [_renaming(name, written, spans) for name in meant]
        gap = newline if text.endswith(("\n", "\r")) else newline * 2
        frame = f"{gap}{FRAME_OF[kind]} {written}{newline}"
        fixes.append(replacement(f"Declare {shown} as {NOUNS[kind]}", len(text), len(text), frame))
        return Problem("undeclared-name", message, span, Effect.NONE, tuple(fixes))


def _places(
    offset: int, reading: Reading, wanted: frozenset[Entity]
) -> Iterator[tuple[Entity, Span]]:
    for entity, (start, end, _) in zip(reading.entities, reading.places, strict=True):
        if entity in wanted:
            yield entity, Span(offset + start, offset + end)


def _shown(name: str) -> str:
    return name if name[0] in "'‘’<" else f"'{name}'"


def _offered(name: str, written: str) -> str:
    """A message puts quotes round a bare name, and then it looks like the label."""
    return f"the label {name}, in quotes" if name == _shown(written) else _shown(name)


def _renaming(name: str, written: str, spans: Sequence[Span]) -> Suggestion:
    """Mends every use. They are looked for when the edits are, which no keystroke waits for."""
    edits = Lazy(lambda: [TextEdit(span, name) for span in spans])
    return Suggestion(f"Change to {_offered(name, written)}", edits)


def _unknown_prefixes(header: Header, flagged: Flagged, newline: str) -> Iterator[Problem]:
    seen: set[str] = set()
    for offset, reading, _ in flagged:
        for prefix, (start, end) in reading.unknown_prefixes:
            if prefix not in seen and len(seen) < MAX_REPORTED + len(WELL_KNOWN_PREFIXES):
                seen.add(prefix)
                yield _prefix(prefix, Span(offset + start, offset + end), header, newline)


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
