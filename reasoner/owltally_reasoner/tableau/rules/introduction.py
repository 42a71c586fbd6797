"""Nominal introduction.

Blocking may copy a predecessor any number of times. Where a root's at-most could not hold all the
copies, the predecessors that it counts are given names.
"""

from __future__ import annotations

from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter
from math import inf

from owltally_reasoner.tableau.graph.facts import Edge, Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.neighbours import counted_by, neighbours_of, weight


class Introducer:
    """`intervene` is told how many nominals are about to be made, and may take the step instead."""

    def __init__(self, graph: Graph, intervene: Callable[[int], bool]) -> None:
        self._graph = graph
        self._intervene = intervene
        self._watched: list[Node] = []  # roots with predecessors; on the trail
        self._position: dict[Node, int] = {}  # in that list, unless going back took it off

    def watch(self, root: Node) -> bool:
        """Note a root that has predecessors, and take a step if one of them cannot wait: it was
        assumed to have no name, or the root has had to name others."""
        graph = self._graph
        predecessors = neighbours_of(root, predecessors=True)
        if predecessors and not self._is_watched(root):
            self._position[root] = len(self._watched)
            graph.append(self._watched, root)
        is_urgent = root.names[0].literal in graph.theory.slot_owners
        return (
            is_urgent or any(node.anonymous for node in predecessors)
        ) and self.introduction_rule(root)

    def _is_watched(self, root: Node) -> bool:
        position = self._position.get(root, len(self._watched))
        return position < len(self._watched) and self._watched[position] is root

    def finish(self) -> bool:
        """Take a step, if an at-most fails in the otherwise finished graph."""
        return any(root.active and self.introduction_rule(root) for root in self._watched)

    def introduction_rule(self, root: Node) -> bool:
        """o : ≤n r.C, with more copies of r-predecessors in C than it has room for, gives
        o : ∀r.(¬C ⊔ {o₁, …, oₙ}) for n new nominals. True if it took a step."""
        predecessors = neighbours_of(root, predecessors=True)
        for at_most in root.at_mosts if predecessors else ():
            concept = self._graph.theory.table[at_most.literal]
            counted = counted_by(concept, predecessors)
            others = counted_by(concept, neighbours_of(root)) if counted else []
            room = concept.count - sum([weight(root, other) for other, _ in others])
            if counted and _copies([node for node, _ in counted if node.blocker is None]) > room:
                counted.sort(key=lambda each: not each[0].anonymous)
                if any(self._name_one(at_most, *each, others) for each in counted):
                    return True
        return False

    def _name_one(
        self, at_most: Fact, predecessor: Node, edge: Edge, others: list[tuple[Node, Edge]]
    ) -> bool:
        graph, root = self._graph, at_most.node
        concept = graph.theory.table[at_most.literal]
        inside = predecessor.label.get(concept.filler)
        if inside is None:
            graph.decide(predecessor, concept.filler ^ 1)
            return True
        for other, known in others if concept.count == 1 else ():
            if other.names and concept.filler in other.label:
                name, also_inside = other.names[0], other.label[concept.filler]
                premises = (at_most, inside, also_inside, name, *edge.premises, *known.premises)
                why = edge.roles[concept.role] + known.roles[concept.role]
                graph.add(predecessor, name.literal, premises, why)
                return True
        if self._intervene(concept.count):
            return True
        confinement = graph.theory.slots_for(root.names[0].literal, at_most.literal)
        if confinement in root.label:
            return False
        graph.add_lasting(root, confinement, (at_most, root.names[0]), ())
        return True


def _copies(nodes: list[Node]) -> float:
    """How many elements of the model these tree nodes stand for."""
    places: dict[Node, list[Node]] = {}  # a node, and those that it blocks
    parents: dict[Node, list[Node]] = {}
    queue = list(nodes)
    for node in queue:
        if node not in places:
            blocked = dict.fromkeys(d for d in node.dependents if d.blocker is node and d.active)
            places[node] = [node, *blocked]
            parents[node] = [p.parent for p in places[node] if p.parent and not p.parent.names]
            queue += parents[node]
    copies: dict[Node | None, int] = {}
    try:
        for node in TopologicalSorter(parents).static_order():
            copies[node] = sum(
                [place.count * copies.get(place.parent, 1) for place in places[node]]
            )
    except CycleError:
        return inf
    return sum([copies[node] for node in nodes])
