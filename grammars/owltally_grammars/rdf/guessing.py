"""The kind of an undeclared property, from how the whole import closure declares or uses it.

Each file gives its clues, and each gets those of the others. The guess does not depend on their
order, so all the files come to the same kinds.
"""

from __future__ import annotations

from collections import ChainMap, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any

from owltally_reasoner.owl import OWL, RDFS
from owltally_reasoner.owl.swrl import SWRL

from owltally_grammars.clues import Basis, Clue
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.graph import Graph
from owltally_grammars.rdf.kinds import (
    ANNOTATES,
    ANNOTATION,
    BITS,
    DATA,
    GUESSED,
    LOOSE,
    OBJECT,
    PROPERTY,
    Kinds,
    combined,
    is_data,
)
from owltally_grammars.rdf.triples import Term, is_blank

_KINDS = {bit: kind for kind, bit in BITS.items()}
_ABOUT_OBJECT = {v.ON_PROPERTY, OWL + "assertionProperty", SWRL + "propertyPredicate"}
_ABOUT_OTHERS = v.PROPERTY_LINKS | {
    *(RDFS + "domain", RDFS + "range", v.INVERSE_OF),
    *(OWL + "propertyChainAxiom", OWL + "hasKey"),
}
_TYPES = {*v.TRAITS, OWL + "AllDisjointProperties"}


def is_undeclared(term: Term, kinds: Kinds) -> bool:
    bits = kinds.get(term, 0)
    return bool(bits & LOOSE) or not (bits & PROPERTY or type(term) is not str or is_blank(term))


def clues_in(terms: Sequence[Any], kinds: Kinds) -> set[Clue]:
    """About the properties that neither the file nor its imports declare."""
    found: set[Clue] = set()
    graph = None
    each = iter(terms)
    for subject, predicate, value in zip(each, each, each, strict=True):
        if predicate not in v.PREDICATES:
            bits = kinds.get(predicate, 0)
            if (bits & LOOSE or not bits & PROPERTY) and not predicate.startswith(v.RESERVED):
                found.add(
                    Clue(predicate, Basis.VALUE, _KINDS[OBJECT if type(value) is str else DATA])
                )
        elif (
            predicate in _ABOUT_OTHERS
            or (predicate == v.TYPE and value in _TYPES)
            or (predicate in _ABOUT_OBJECT and is_undeclared(value, kinds))
        ):
            graph = graph or Graph(terms)
            for property, basis, bit, other in _shown(subject, predicate, value, graph, kinds):
                if is_undeclared(property, kinds):
                    found.add(Clue(str(property), basis, _KINDS.get(bit), str(other)))
    return found


def _shown(
    subject: str, predicate: str, value: Term, graph: Graph, kinds: Kinds
) -> Iterator[tuple[Term, Basis, int, Term]]:
    """The properties that a triple is about, each with its kind or its like if that shows."""

    def kind_for(filler: Term | None) -> int:
        if filler is None or filler == v.RESOURCE:
            return 0
        return DATA if is_data(filler, graph, kinds) else OBJECT

    about = graph.about(subject)
    if predicate in v.PROPERTY_LINKS or (predicate == v.TYPE and value not in v.TRAITS):
        listed = graph.peek_list(graph.peek(subject, OWL + "members"))
        for pair in pairwise(listed if predicate == v.TYPE else (subject, value)):
            for one, other in (pair, pair[::-1]):
                if is_blank(other):  # an inverse
                    yield one, Basis.AXIOM, OBJECT, ""
                elif type(other) is str:
                    yield one, Basis.LINK, 0, other
    elif predicate in (v.TYPE, RDFS + "domain"):
        yield subject, Basis.AXIOM, 0, ""
    elif predicate == RDFS + "range":
        yield subject, Basis.RANGE, kind_for(value), ""
    elif predicate == v.INVERSE_OF:
        yield from ((each, Basis.AXIOM, OBJECT, "") for each in (subject, value))
    elif predicate == OWL + "propertyChainAxiom":
        yield from ((each, Basis.AXIOM, OBJECT, "") for each in (subject, *graph.peek_list(value)))
    elif predicate == OWL + "hasKey":
        yield from ((each, Basis.AXIOM, 0, "") for each in graph.peek_list(value))
    elif predicate != v.ON_PROPERTY:
        of_data = OWL + "targetValue" in about or (
            SWRL + "DatavaluedPropertyAtom" in graph.types(subject)
        )
        yield value, Basis.AXIOM, DATA if of_data else OBJECT, ""
    elif OWL + "onDataRange" in about or OWL + "hasSelf" in about:
        yield value, Basis.AXIOM, OBJECT if OWL + "hasSelf" in about else DATA, ""
    else:
        fillers = (about.get(each) for each in (*v.QUANTIFIERS, OWL + "hasValue", OWL + "onClass"))
        first = next(filter(None, fillers), None)
        yield value, Basis.AXIOM, kind_for(first[0].object if first else None), ""


def guess(clues: Collection[Clue], kinds: Kinds) -> dict[str, int]:
    """The kinds of the undeclared properties that some axiom is about. The others annotate."""
    elsewhere: dict[str, int] = defaultdict(int)
    for property, basis, kind, _ in clues:
        if basis is Basis.DECLARATION and is_undeclared(property, kinds):
            elsewhere[property] |= BITS[kind]
    guesses = {property: combined(0, bits) for property, bits in elsewhere.items()}
    kinds = ChainMap(dict(guesses), kinds)  # type: ignore[arg-type]
    guesses = {property: bits | LOOSE for property, bits in guesses.items()}
    links: dict[str, set[str]] = defaultdict(set)
    shown: dict[tuple[Basis, int], set[str]] = defaultdict(set)
    described: set[str] = set()
    for property, basis, kind, other in clues:
        if basis is not Basis.DECLARATION and is_undeclared(property, kinds):
            if basis is not Basis.VALUE:
                described.add(property)
            if basis is not Basis.LINK:
                shown[basis, BITS.get(kind, 0)].add(property)
            elif is_undeclared(other, kinds):
                links[property].add(other)
            else:
                bits = kinds[other]
                shown[basis, OBJECT if bits & OBJECT else DATA if bits & DATA else ANNOTATION].add(
                    property
                )
    metadata = {each for each in described if each.startswith(v.METADATA_NAMESPACES)}
    for properties, bit in (
        (shown[Basis.LINK, OBJECT], OBJECT),
        (shown[Basis.LINK, DATA], DATA),
        (shown[Basis.AXIOM, DATA], DATA),
        (shown[Basis.AXIOM, OBJECT], OBJECT),
        (shown[Basis.LINK, ANNOTATION], ANNOTATION | ANNOTATES),
        (shown[Basis.RANGE, DATA], DATA),
        (shown[Basis.RANGE, OBJECT], OBJECT),
        (metadata, ANNOTATION | ANNOTATES),
        (shown[Basis.VALUE, OBJECT] & described, OBJECT),
        (shown[Basis.VALUE, DATA] & described, DATA),
        (described, OBJECT),
    ):
        waiting = list(properties)
        while waiting:
            if (property := waiting.pop()) not in guesses:
                guesses[property] = bit | LOOSE | GUESSED
                waiting += links.get(property, ())
    return guesses
