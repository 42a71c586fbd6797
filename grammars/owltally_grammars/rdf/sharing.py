"""Which axioms use a blank node, and which nodes no axiom would use after an edit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.graph import Graph, Triple
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, SUBJECT, is_blank


def _is_holder(graph: Graph, triple: Triple, slot: int) -> bool:
    """Whether the triple uses the node in this slot, and does not merely spell it out."""
    if slot == OBJECT:
        return True
    is_typing = triple.predicate == v.TYPE and triple.object in v.TYPES - v.TRAITS.keys()
    is_logical = triple.predicate in v.AXIOM_PREDICATES or triple.predicate == v.TYPE
    return is_logical and not is_typing and not graph.is_part(triple)


def uses(graph: Graph, node: object) -> int:
    """How many axioms or expressions a blank node is a part of."""
    if not is_blank(node):  # type: ignore[arg-type]
        return 0
    return sum(
        triple[slot] == node
        and triple.predicate not in v.REIFIED
        and _is_holder(graph, triple, slot)
        for triple in graph.triples
        for slot in (SUBJECT, OBJECT)
    )


def orphans(graph: Graph, waiting: list[tuple[Triple, int, bool]]) -> Iterator[tuple[Triple, bool]]:
    """The triples that go once these terms do. Each keeps the flag of the term that frees it."""
    holders = Counter(
        triple[slot]
        for triple in graph.triples
        for slot in (SUBJECT, OBJECT)
        if _is_holder(graph, triple, slot)
    )
    seen = set()
    while waiting:
        triple, slot, leaves_comment = waiting.pop()
        node = triple[slot]
        if (triple, slot) in seen or not isinstance(node, str) or slot == PREDICATE:
            continue
        seen.add((triple, slot))
        doomed: list[str] = []
        if slot == SUBJECT and triple.predicate == v.TYPE and triple.object in v.AXIOM_NODES:
            doomed = [each.subject for each in graph.triples if each[1:3] == (v.REIFIED[0], node)]
        elif is_blank(node) and _is_holder(graph, triple, slot):
            holders[node] -= 1
            is_expression = not (v.PARTS | {v.INVERSE_OF}).isdisjoint(graph.about(node))
            doomed = [node] if not holders[node] and is_expression else []
        for each in (
            each for one in doomed for group in graph.about(one).values() for each in group
        ):
            yield each, leaves_comment
            waiting += [(each, SUBJECT, leaves_comment), (each, OBJECT, leaves_comment)]
