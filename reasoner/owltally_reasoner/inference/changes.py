"""What follows from one version of an ontology and not from another, and by which edits."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import until_undecided
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.owl import Axiom, Class, ClassAssertion, Individual, SubClassOf

Gain: TypeAlias = SubClassOf | ClassAssertion


def edited(old: Sequence[Axiom], new: Sequence[Axiom]) -> tuple[list[Axiom], list[Axiom]]:
    """The axioms that were added, and those that were removed. Order of operands is no edit."""
    before, after = {id(axiom) for axiom in old}, {id(axiom) for axiom in new}
    # Each step compares what the cheaper one before it has left.
    gone = dict.fromkeys(axiom for axiom in old if id(axiom) not in after)
    came = dict.fromkeys(axiom for axiom in new if id(axiom) not in before)
    added = _by_structure(axiom for axiom in came if axiom not in gone)
    removed = _by_structure(axiom for axiom in gone if axiom not in came)
    return (
        _not_restated([axiom for key, axiom in added.items() if key not in removed], old),
        _not_restated([axiom for key, axiom in removed.items() if key not in added], new),
    )


def _by_structure(axioms: Iterable[Axiom]) -> dict[Hashable, Axiom]:
    """The first of those that are alike, as that is the one that justifications cite."""
    found: dict[Hashable, Axiom] = {}
    for axiom in axioms:
        found.setdefault(owl.structural_key(axiom), axiom)
    return found


def _not_restated(axioms: list[Axiom], others: Sequence[Axiom]) -> list[Axiom]:
    """Editors write a disjointness or an equivalence in the frame of each of its operands."""
    kinds = {type(axiom) for axiom in axioms} - {SubClassOf, ClassAssertion, owl.PropertyAssertion}
    heads = {part for axiom in axioms if type(axiom) in kinds for part in owl.parts(axiom)}
    alike = (each for each in others if type(each) in kinds and owl.parts(each)[:1])
    keys = {owl.structural_key(each) for each in alike if owl.parts(each)[0] in heads}
    return [axiom for axiom in axioms if not keys or owl.structural_key(axiom) not in keys]


def gains(old: Queries, new: Queries, added: Collection[Axiom]) -> list[Gain]:
    """The direct subsumptions and types of `new` that `old` does not entail, in a fixed order. An
    empty class is directly below owl:Nothing. Raises `Undecided`."""
    if not (added and new.is_consistent() and old.is_consistent()):
        return []
    classes, individuals = new.names_apart_from(old, added)
    new.prepare(classes)
    old.prepare(classes)
    subjects: list[Class | Individual] = [*map(Class, classes), *map(Individual, individuals)]
    return [gain for subject in subjects for gain in _gains_of(subject, old, new)]


def _gains_of(subject: Class | Individual, old: Queries, new: Queries) -> Iterator[Gain]:
    if isinstance(subject, Individual):
        kinds = new.types(subject, direct=True)
        yield from (ClassAssertion(subject, k) for k in kinds if not old.includes(subject, k))
        return
    kinds = (owl.NOTHING,)
    if new.is_inhabited(subject):
        kinds = (*new.equivalents(subject), *new.superclasses(subject, direct=True))
    yield from (SubClassOf(subject, kind) for kind in kinds if not old.includes(subject, kind))


def behind(consequence: Gain, queries: Queries, edits: Collection[Axiom]) -> list[Axiom]:
    """Those of the axioms that only this version has on which the consequence rests. When time is
    up, those on which it may rest."""
    if consequence in edits:
        return [consequence]
    suspects = list(edits)
    if len(suspects) > 1:
        suspects = _among(queries.bearing_on(consequence), edits) or suspects
    if len(suspects) > 1:
        with until_undecided():
            suspects = _among(queries.justification(consequence) or (), edits) or suspects
    return suspects


def _among(axioms: Iterable[Axiom], edits: Collection[Axiom]) -> list[Axiom]:
    return [axiom for axiom in axioms if axiom in edits]
