"""The two restrictions on object properties that keep OWL 2 DL decidable."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.owl import TOP_OBJECT_PROPERTY, Axiom, Property, Trait
from owltally_reasoner.profile.survey import Survey
from owltally_reasoner.profile.violations import Place, Violation, place_of

# From a property to those that it is part of, each with the axiom that says so. Both restrictions
# treat a property and its inverse alike, so the nodes are named properties.
Graph: TypeAlias = dict[Property, list[tuple[Property, Axiom]]]
Arrivals: TypeAlias = dict[Property, tuple[Property, Axiom] | None]

_NEEDS_SIMPLE = {
    Trait.FUNCTIONAL: "functional",
    Trait.INVERSE_FUNCTIONAL: "inverse-functional",
    Trait.IRREFLEXIVE: "irreflexive",
    Trait.ASYMMETRIC: "asymmetric",
}


def _named(role: Property) -> Property:
    return role.property if isinstance(role, owl.Inverse) else role


def _hierarchy(axioms: Iterable[Axiom]) -> Graph:
    graph: Graph = {}
    for axiom in axioms:
        ring: Sequence[Property]
        match axiom:
            case owl.SubPropertyOf(_, owl.TOP_OBJECT_PROPERTY):
                continue  # it holds of every property, and the tableau leaves it out
            case owl.SubPropertyOf(sub, sup) | owl.SubPropertyChain((sub,), sup):
                ring = (sub, sup)
            case owl.InverseProperties(first, second):
                ring = (first, second, first)
            case owl.EquivalentProperties(operands):
                ring = (*operands, *operands[:1])
            case _:
                continue
        for lower, upper in pairwise(map(_named, ring)):
            graph.setdefault(lower, []).append((upper, axiom))
    return graph


def _search(graph: Graph, starts: Iterable[Property]) -> Arrivals:
    arrivals: Arrivals = dict.fromkeys(starts)
    queue = deque(arrivals)
    while queue:
        current = queue.popleft()
        for upper, axiom in graph.get(current, ()):
            if upper not in arrivals:
                arrivals[upper] = current, axiom
                queue.append(upper)
    return arrivals


def _way_back(arrivals: Arrivals, end: Property) -> tuple[Property, list[Axiom]]:
    axioms = []
    while step := arrivals[end]:
        end, axiom = step
        axioms.append(axiom)
    return end, list(dict.fromkeys(axioms))


def _must_precede(axiom: owl.SubPropertyChain) -> range:
    """The places in a chain whose properties may not depend on its super-property."""
    chain, sup = axiom.chain, axiom.sup
    if len(chain) < 2 or sup == TOP_OBJECT_PROPERTY or chain == (sup, sup):
        return range(0)
    if chain[0] == sup:
        return range(1, len(chain))
    return range(len(chain) - (chain[-1] == sup))


def irregular_chains(axioms: Sequence[Axiom]) -> Iterator[Violation]:
    """Every chain on a cycle is reported, so that the order of axioms does not pick one."""
    chains = [axiom for axiom in axioms if isinstance(axiom, owl.SubPropertyChain)]
    graph = _hierarchy(axioms) if chains else {}
    for axiom in chains:
        for index in _must_precede(axiom):
            graph.setdefault(_named(axiom.chain[index]), []).append((_named(axiom.sup), axiom))
    for axiom in chains:
        sup = _named(axiom.sup)
        arrivals = _search(graph, [sup])
        for index in _must_precede(axiom):
            link = _named(axiom.chain[index])
            if link not in arrivals:
                continue
            cycle = reversed(_way_back(arrivals, link)[1])
            wording = (
                ("a chain that implies ", sup, " may use it only once, uninverted, at one end")
                if link == sup
                else ("this chain builds ", sup, " from ", link, ", which depends on ", sup)
            )
            places = (Place(axiom, (index,)), *map(Place, cycle))
            yield Violation(
                "irregular-chain", "invalid", places, (*wording, " (OWL 2 DL needs regular chains)")
            )
            break


def non_simple_uses(survey: Survey, axioms: Sequence[Axiom]) -> Iterator[Violation]:
    composite: dict[Property, Axiom | None] = {TOP_OBJECT_PROPERTY: None}
    for axiom in axioms:
        match axiom:
            case owl.Characteristic(role, Trait.TRANSITIVE) | owl.SubPropertyChain(
                (_, _, *_), role
            ):
                composite.setdefault(_named(role), axiom)
    arrivals = _search(_hierarchy(axioms), composite)
    for axiom, part, role, use in _uses(survey, axioms):
        if _named(role) not in arrivals:
            continue
        source, causes = _way_back(arrivals, _named(role))
        origin = composite[source]
        reason = (
            "relates everything"
            if origin is None
            else "is transitive"
            if isinstance(origin, owl.Characteristic)
            else "is implied by a chain"
        )
        who = ("it",) if source == _named(role) else ("it includes ", source, ", which")
        plain = _counts_to_one(part)
        places = (place_of(axiom, part), *map(Place, [*causes, origin] if origin else causes))
        wording = ("OWL 2 DL does not allow ", role, f" {use}, because ", *who, f" {reason}")
        remedy = ("; this restriction can be written with some or only",) if plain else ()
        yield Violation(
            "non-simple-property", "none" if plain else "invalid", places, (*wording, *remedy)
        )


def _counts_to_one(part: owl.Term) -> bool:
    if isinstance(part, owl.Min):
        return part.count <= 1
    return isinstance(part, owl.Max | owl.Exactly) and part.count == 0


def _uses(
    survey: Survey, axioms: Sequence[Axiom]
) -> Iterator[tuple[Axiom, owl.Term, Property, str]]:
    for axiom, restriction in survey.counts:
        use = "with Self" if isinstance(restriction, owl.HasSelf) else "to be counted"
        yield axiom, restriction, restriction.property, use
    for axiom in axioms:
        if isinstance(axiom, owl.Characteristic) and axiom.trait in _NEEDS_SIMPLE:
            yield axiom, axiom, axiom.property, f"to be {_NEEDS_SIMPLE[axiom.trait]}"
        elif isinstance(axiom, owl.DisjointProperties):
            for role in axiom.operands:
                yield axiom, role, role, "to be disjoint from a property"
