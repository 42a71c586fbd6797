"""What a new node starts with. Each seed is an assumption, with no reason recorded."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner.normal.concepts import ALL, Lit, RoleId
from owltally_reasoner.tableau.graph.facts import Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph


def inherited(graph: Graph, parent: Node, role: RoleId) -> dict[Lit, Fact]:
    """What the parent's universals give to a neighbour by this role."""
    table = graph.theory.table
    supers = graph.theory.roles.supers(role)
    given: dict[Lit, Fact] = {}
    for universal in parent.universals:
        concept = table[universal.literal]
        if concept.role in supers and concept.kind == ALL:
            given.setdefault(concept.pushed, universal)
    return given


def witness_seeds(graph: Graph, at_least: Fact) -> frozenset[Lit]:
    concept = graph.theory.table[at_least.literal]
    marks = [mark for mark, _ in graph.theory.edge_marks(concept.role ^ 1)]
    return frozenset([concept.filler, *marks, *inherited(graph, at_least.node, concept.role)])


def seed_edge(graph: Graph, child: Node, role: RoleId, given: Iterable[Lit]) -> None:
    graph.seed(child, graph.theory.concepts.up(role ^ 1))
    for mark, _ in graph.theory.edge_marks(role ^ 1):
        graph.seed(child, mark)
    for literal in given:
        graph.seed(child, literal)
