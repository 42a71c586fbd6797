"""Gives an entity another IRI, written in each place the way the old one was."""

from __future__ import annotations

from owltally_grammars.document import Document, TextEdit
from owltally_grammars.notation import notation_of
from owltally_grammars.text.layout import effective
from owltally_grammars.text.renaming import Refusal
from owltally_grammars.vocabulary import is_built_in, local_name
from owltally_reasoner.owl import Entity

from owltally.language.navigation import occurrences


def current_name(document: Document, entity: Entity) -> str:
    """What the user is given to edit."""
    notation = notation_of(document)
    if not notation.can_rename:
        raise Refusal(f"Names cannot be changed in {notation.title}.")
    if is_built_in(entity.iri):
        raise Refusal(f"{local_name(entity.iri)} is part of OWL and cannot be renamed.")
    return notation.editable_name(entity)


def new_iri(document: Document, entity: Entity, typed: str) -> str:
    current_name(document, entity)
    if not typed.strip():
        raise Refusal("The new name is empty.")
    return notation_of(document).new_iri(document, entity, typed.strip())


def is_taken(document: Document, iri: str, renamed: Entity) -> bool:
    """Whether the new name is another entity's, which the rename would merge with this one."""
    key = notation_of(document).name_key
    others = {each.iri for each in document.entities()} - {renamed.iri}
    return key(iri) in map(key, others)


def renaming(document: Document, entity: Entity, iri: str) -> list[TextEdit]:
    places = [mention.span for mention in occurrences(document, entity)]
    return effective(document.text, notation_of(document).renaming(document, entity, iri, places))
