"""Leads the tableau through a solution. Each step is a decision, which a clash can undo."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.tableau.allocation.elements import Element
from owltally_reasoner.tableau.allocation.encoding import Encoding
from owltally_reasoner.tableau.graph.facts import Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.seeds import seed_edge


class Guide:
    """It decides only what the facts on the trail call for, and leaves the rest to the rules."""

    def __init__(self, graph: Graph, encoding: Encoding, solution: list[bool]) -> None:
        self._graph = graph
        self._encoding = encoding
        self._solution = solution
        self._is_primitive = encoding.grounder.is_primitive
        self._names = {
            each: each.names[0].literal for each in encoding.variables.roots.values() if each.names
        }
        self._elements = {name: element for element, name in self._names.items()}

    def steps(self, goal: Node | None) -> Iterator[bool]:
        """Yields after each step. The graph must be propagated before the next."""
        graph = self._graph
        if goal is not None and (own := self._encoding.variables.goal) is not None:
            places = (place for place, moves in own.moves.items() if self._solution[moves])
            yield from self._decide(goal, self._name(next(places, own)))
        for fact in graph.trail:  # it grows
            names = fact.node.names if fact.node.active else ()
            elements = [self._elements[n.literal] for n in names if n.literal in self._elements]
            element = next((each for each in elements if self._has(each, fact.literal)), None)
            if element is not None:
                yield from self._follow(element, fact.literal)
        yield from self._close_at_mosts()

    def _follow(self, element: Element, literal: Lit) -> Iterator[bool]:
        table = self._graph.theory.table
        concept = table[literal]
        if concept.kind == kinds.OR:
            true = [operand for operand in concept.operands if self._has(element, operand)]
            true.sort(key=lambda operand: table[operand].kind != kinds.NOMINAL)
            if true and concept.operand_set.isdisjoint(self._root(element).label):
                yield from self._decide(self._root(element), true[0])
        elif concept.kind == kinds.AT_LEAST:
            terms = self._encoding.witnesses.get((element, literal), {})
            witnesses = [each for each, variable in terms.items() if self._solution[variable]]
            for witness in witnesses[: concept.count]:
                yield from self._link(element, concept.role, witness)
                yield from self._decide(self._root(witness), concept.filler)
        elif concept.kind == kinds.AT_MOST and not self._is_primitive(concept.filler):
            for target in element.edges.get(concept.role, ()):
                if target in self._names and self._has(target, concept.filler ^ 1):
                    yield from self._decide(self._root(target), concept.filler ^ 1)

    def _link(self, source: Element, role: RoleId, target: Element) -> Iterator[bool]:
        graph, root, name = self._graph, self._root(source), self._name(target)
        if graph.root_of.get(name) is None:
            seed_edge(graph, graph.new_node(root), role, (name,))
            yield True
        elif not any(
            role in edge.roles and edge.target is self._root(target) for edge in root.edges
        ):
            yield from self._decide(root, graph.theory.concepts.at_least(1, role, name))

    def _decide(self, node: Node, literal: Lit) -> Iterator[bool]:
        if node.active and literal not in node.label and literal ^ 1 not in node.label:
            self._graph.decide(node, literal)
            yield True

    def _has(self, element: Element, literal: Lit) -> bool:
        variable = element.variables.get(literal)
        return literal in element.certain or (variable is not None and self._solution[variable])

    def _name(self, element: Element) -> Lit:
        """A spare or the goal gets a new nominal, so that an at-most counts it just once."""
        if element not in self._names:
            name = self._names[element] = self._graph.theory.concepts.nominal()
            self._elements[name] = element
        return self._names[element]

    def _root(self, element: Element) -> Node:
        root = self._graph.root_of[self._names[element]]
        assert root is not None
        return root

    def _close_at_mosts(self) -> Iterator[bool]:
        """An at-most counts each neighbour that is not known to be outside its filler."""
        table = self._graph.theory.table
        for element in list(self._names):
            for at_most in list(self._root(element).at_mosts):
                concept = table[at_most.literal]
                for edge in list(self._root(element).edges):
                    if concept.role in edge.roles and self._is_primitive(concept.filler):
                        yield from self._decide(edge.target, concept.filler ^ 1)
