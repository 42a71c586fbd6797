"""What to call an entity: in text that is parsed again, and in sentences for people."""

from __future__ import annotations

import copy
import re
from functools import cached_property
from typing import TypeAlias

from owltally_reasoner.owl import RDFS, Entity, Literal

from owltally_grammars.document import Annotation, Document
from owltally_grammars.text.prefixes import abbreviate
from owltally_grammars.vocabulary import LABEL, STANDARD_PREFIXES, is_built_in, local_name

LABELS = (LABEL, "http://www.w3.org/2004/02/skos/core#prefLabel")
_DESCRIPTIONS = (
    "http://purl.obolibrary.org/obo/IAO_0000115",  # definition
    "http://www.w3.org/2004/02/skos/core#definition",
    RDFS + "comment",
)
_OPAQUE = re.compile(r"\d{3}|^\W*\w{0,2}\d+$")

Memo: TypeAlias = dict[tuple[str, ...], tuple[list[Annotation], dict[str, str]]]


class Names:
    """The first document is the one that text is written for; the others are its imports."""

    def __init__(self, *documents: Document, memo: Memo | None = None) -> None:
        """Successive versions of a text can share a `memo`: few edits change an annotation."""
        self.documents = documents
        self._memo: Memo = {} if memo is None else memo
        self.prefixes = STANDARD_PREFIXES | dict(documents[0].prefixes if documents else {})
        self._has_iris = not documents or documents[0].has_iris
        self.is_for_reading = False

    def for_reading(self) -> Names:
        """The same names, but printers give `display` names: not for text that is parsed."""
        names = copy.copy(self)
        names.is_for_reading = True
        return names

    def in_full(self) -> Names:
        """The same names, but printers abbreviate none."""
        names = copy.copy(self)
        names.prefixes = {}
        return names

    def short(self, entity: Entity | str) -> str:
        """The name as the first document abbreviates it; else its local name, if that is unique."""
        iri = _iri(entity)
        if not self._has_iris and not is_built_in(iri):
            return iri
        name = abbreviate(iri, self.prefixes, simple=True)
        if name[0] not in "<:" and ":" not in name:
            return name
        if name[0] in "<:" and self._local_names.get(local_name(iri), {iri}) == {iri}:
            return local_name(iri)
        return name

    def display(self, entity: Entity | str) -> str:
        """The short name, or the quoted label where the name is an id such as `GO_0005634`."""
        label = self.label(entity) if self.is_opaque(entity) else None
        return self.short(entity) if label is None else f"'{label}'"

    def is_opaque(self, entity: Entity | str) -> bool:
        return _OPAQUE.search(local_name(_iri(entity))) is not None

    def label(self, entity: Entity | str) -> str | None:
        """On one line; English or untagged if there is a choice."""
        label = self.labels.get(_iri(entity))
        return " ".join(label.split()) if label else None

    def comment(self, entity: Entity | str) -> str | None:
        """The entity's definition, or else its comment."""
        return self._comments.get(_iri(entity))

    @cached_property
    def labels(self) -> dict[str, str]:
        """By IRI, with their white space as written."""
        return self._best_texts(LABELS)

    @cached_property
    def _comments(self) -> dict[str, str]:
        return self._best_texts(_DESCRIPTIONS)

    def _best_texts(self, properties: tuple[str, ...]) -> dict[str, str]:
        notes = [note for each in self.documents for note in each.annotations_with(properties)]
        if properties in self._memo and self._memo[properties][0] == notes:
            return self._memo[properties][1]
        best: dict[str, Annotation] = {}

        def rank(note: Annotation) -> tuple[bool, int]:
            language = note.value.language if isinstance(note.value, Literal) else ""
            return language.lower().partition("-")[0] not in ("", "en"), properties.index(note[1])

        texts = {}
        for note in notes:
            subject, _, value = note
            is_text = isinstance(value, Literal) and (text := value.lexical).strip()
            if is_text and (subject not in best or rank(note) < rank(best[subject])):
                best[subject], texts[subject] = note, text
        self._memo[properties] = notes, texts
        return texts

    @cached_property
    def _local_names(self) -> dict[str, set[str]]:
        iris = {each.iri for document in self.documents for each in document.declared}
        for document in self.documents:
            iris.update(entity.iri for entity in document.entities())
        owners: dict[str, set[str]] = {}
        for iri in iris:
            owners.setdefault(local_name(iri), set()).add(iri)
        return owners


def _iri(entity: Entity | str) -> str:
    return entity if isinstance(entity, str) else entity.iri
