"""New nodes. All that a node is born with is a seed: an assumption, with no reason recorded."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner.normal.concepts import ALL
from owltally_reasoner.tableau.graph.facts import Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph


def inherited(graph: Graph, parent: Node, role: int) -> dict[int, Fact]:
    """What the parent's universals give to a neighbour by this role."""
    table = graph.theory.table
    supers = graph.theory.roles.supers(role)
    given: dict[int, Fact] = {}
    for universal in parent.universals:
        concept = table[universal.literal]
        if concept.role in supers and concept.kind == ALL:
            given.setdefault(concept.pushed, universal)
    return given


def witness_seeds(graph: Graph, at_least: Fact) -> frozenset[int]:
    concept = graph.theory.table[at_least.literal]
    marks = [mark for mark, _ in graph.theory.edge_marks(concept.role ^ 1)]
    return frozenset([concept.filler, *marks, *inherited(graph, at_least.node, concept.role)])


def new_witness(graph: Graph, at_least: Fact, count: int) -> None:
    """One node for all that an at-least lacks. Several elements cannot all be one nominal."""
    concept = graph.theory.table[at_least.literal]
    given = inherited(graph, at_least.node, concept.role)
    child = graph.new_node(at_least.node, count, anonymous=concept.count > 1)
    child.forced = (at_least, given)
    _seed_edge(graph, child, concept.role, given)
    graph.seed(child, concept.filler)


def new_filler(
    graph: Graph,
    parent: Node,
    roles: Iterable[int],
    literals: Iterable[int],
    count: int,
    anonymous: bool,
) -> None:
    child = graph.new_node(parent, count, anonymous, places=not anonymous)
    for role in roles:
        _seed_edge(graph, child, role, inherited(graph, parent, role))
    for literal in literals:
        graph.seed(child, literal)


def _seed_edge(graph: Graph, child: Node, role: int, given: Iterable[int]) -> None:
    graph.seed(child, graph.theory.concepts.up(role ^ 1))
    for mark, _ in graph.theory.edge_marks(role ^ 1):
        graph.seed(child, mark)
    for literal in given:
        graph.seed(child, literal)
