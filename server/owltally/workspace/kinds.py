"""Settles the kinds of undeclared properties once for a whole closure, by passing clues round."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

from owltally_grammars.clues import Basis, Clue
from owltally_reasoner.owl import (
    AnnotationProperty,
    DataProperty,
    Entity,
    ObjectProperty,
    signature,
)

from owltally.workspace.units import Unit

_properties: WeakKeyDictionary[Unit, list[Entity]] = WeakKeyDictionary()


def clues_for_each(units: Sequence[Unit]) -> list[frozenset[Clue]]:
    """What the others tell each file. One that leaves no kind open is told nothing."""
    own = [unit.document.clues for unit in units]
    wanted = {iri for clues in own for clue in clues for iri in (clue.iri, clue.other)}
    if not wanted or len(units) == 1:
        return [frozenset()] * len(units)
    told = [
        clues.union(_declarations(unit, wanted)) for unit, clues in zip(units, own, strict=True)
    ]
    return [
        frozenset().union(*told[:number], *told[number + 1 :]) if clues else clues
        for number, clues in enumerate(own)
    ]


def _declarations(unit: Unit, wanted: set[str]) -> Iterator[Clue]:
    if unit not in _properties:
        document = unit.document
        entities = list(document.declared)
        if not document.guesses_kinds:  # then a use shows the kind as a declaration does
            entities += signature(statement.axiom for statement in document.statements)
        kinds = ObjectProperty, DataProperty, AnnotationProperty
        _properties[unit] = [each for each in entities if isinstance(each, kinds)]
    for entity in _properties[unit]:
        if entity.iri in wanted:
            yield Clue(entity.iri, Basis.DECLARATION, type(entity))
