"""One file as the name checks see it: where its names stand, and the fixes that change them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from owltally_grammars.document import Span, TextEdit
from owltally_grammars.editing import Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.text.layout import merged
from owltally_grammars.text.renaming import Refusal
from owltally_grammars.vocabulary import NOUNS
from owltally_reasoner.owl import Entity

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding, Fix, Related, Severity
from owltally.findings.names.vocabulary import Kind, by_kind
from owltally.workspace.units import Unit

QUOTES = "'‘’"


class Page:
    def __init__(self, knowledge: Knowledge, unit: Unit) -> None:
        self.unit = unit
        self.document = unit.document
        self.notation = notation_of(unit.document)
        self._knowledge = knowledge
        self._offers_fixes = knowledge.settings.fixes != 0 and unit.file in knowledge.parts.own

    @cached_property
    def names(self) -> Names:
        knowledge = self._knowledge
        if self.unit is knowledge.main:
            return knowledge.sources.names
        return knowledge.sources_from(self.unit.file).names

    @cached_property
    def used(self) -> dict[Kind, set[str]]:
        return by_kind(self.document.entities())

    def places(self, entities: Collection[Entity]) -> dict[Entity, list[Span]]:
        """Of those that can be found, in the order of their first places."""
        by_iri: dict[str, list[Entity]] = {}
        for entity in entities:
            by_iri.setdefault(entity.iri, []).append(entity)
        found: dict[Entity, list[Span]] = {}
        if not by_iri:
            return found
        for entity, span, _ in self.document.mentions_of(by_iri):
            if entity in by_iri[entity.iri]:
                found.setdefault(entity, []).append(span)
        return found

    def written(self, span: Span) -> str:
        return self.document.text[span.start : span.end]

    def shown(self, entity: Entity | str, span: Span | None = None) -> str:
        """In quotes. An id comes with its label."""
        if span is not None and self.is_label(span):
            return self.written(span)
        name = self.names.short(entity)
        label = self.names.label(entity) if self.names.is_opaque(entity) else None
        name = name if name[0] == "<" else f"'{name}'"
        return f"{name} ({label})" if label else name

    def is_label(self, span: Span) -> bool:
        return self.notation.label_name("") is not None and self.written(span)[0] in QUOTES

    def warning(
        self,
        code: str,
        message: str,
        span: Span,
        fixes: Iterable[Fix | None] = (),
        related: Iterable[Related] = (),
    ) -> Finding:
        """`fixes` are worked out only if they are wanted, so a generator saves time."""
        offered = tuple(filter(None, fixes)) if self._offers_fixes else ()
        place = self.unit.place(span)
        return Finding(
            code, Severity.WARNING, message, place, fixes=offered, related=tuple(related)
        )

    def fix(self, title: str, edits: Iterable[TextEdit]) -> Fix | None:
        edits = merged(edits)
        return Fix(title, self.unit.file, edits) if edits else None

    def respelling(self, entity: Entity, iri: str, spans: Sequence[Span]) -> list[TextEdit]:
        """Empty if the syntax cannot write the IRI in one of these places."""
        if not self.notation.can_rename:
            return []
        labels = [span for span in spans if self.is_label(span)]
        others = [span for span in spans if not self.is_label(span)]
        try:
            edits = self.notation.renaming(self.document, entity, iri, others)
        except Refusal:
            return []
        return edits + [TextEdit(span, self._by_label(iri)) for span in labels]

    def _by_label(self, iri: str) -> str:
        label = self.names.label(iri)
        is_unique = list(self.names.labels.values()).count(self.names.labels.get(iri, "")) == 1
        name = self.notation.label_name(label) if label and is_unique else None
        return name or self.notation.namer(self.names)(iri)

    def change(self, entity: Entity, iri: str, spans: Sequence[Span]) -> Fix | None:
        return self.fix(f"Change to {self.shown(iri)}", self.respelling(entity, iri, spans))

    def revision(self, title: str, revision: Revision) -> Fix | None:
        try:
            return self.fix(title, self.notation.editor(self.document, self.names).edits(revision))
        except Uneditable:
            return None

    def declaration(self, entity: Entity, span: Span) -> Fix | None:
        title = f"Declare {self.shown(entity, span)} as {NOUNS[type(entity)]}"
        return self.revision(title, Revision(declared=[entity]))
