"""Gives a node its neighbours. Counting is called in only where a bound can bind."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Concept, Why
from owltally_reasoner.tableau.algebra.planning import Planner
from owltally_reasoner.tableau.graph.births import bear_witness
from owltally_reasoner.tableau.graph.facts import Edge, Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.neighbours import (
    Neighbours,
    counted_by,
    neighbours_of,
    shortages,
    weight,
)
from owltally_reasoner.tableau.rules.merging import equate
from owltally_reasoner.tableau.rules.propagation import Propagator


class Successors:
    def __init__(
        self, graph: Graph, propagator: Propagator, planner: Planner, plain_merges: bool
    ) -> None:
        self._plain_merges = plain_merges  # an at-most-one needs no counting
        self.graph = graph
        self.theory = graph.theory
        self.table = graph.theory.table
        self._propagator = propagator
        self._planner = planner

    def expand(self, node: Node) -> bool:
        """Take a step towards meeting the node's restrictions. True if none is left to take."""
        if not node.bounds and node.met == len(node.needs):
            return True
        if self._follows_late_links(node):
            return False
        neighbours = neighbours_of(node)
        room: dict[Fact, int] = {}
        for bound in node.bounds:
            concept = self.table[bound.literal]
            counted = counted_by(concept, neighbours)
            total = sum([weight(node, other) for other, _ in counted])
            if total <= concept.count:
                room[bound] = concept.count - total
            elif concept.count == 1 and total == len(counted) and self._merges(node):
                self._keep_one(bound, counted)
                return False
            else:
                self._planner.plan(node)
                return False
        missing = shortages(node, neighbours, self.table)
        if missing and self._calls_for_counting(node, missing, room):
            self._planner.plan(node)
            return False
        if not self._add_witnesses(node, missing, neighbours):
            return False
        if node.met != len(node.needs):
            self.graph.change(node, "met", len(node.needs))
        return True

    def _follows_late_links(self, node: Node) -> bool:
        """An ∃r.{o} for a new nominal is a need until o has a root, and an edge from then on."""
        for need in node.needs[node.met :] if self.theory.slot_owners else ():
            concept = self.table[need.literal]
            root = self.graph.root_of.get(concept.filler) if concept.kind == kinds.LINK else None
            if root and not any(e.target is root and concept.role in e.roles for e in node.edges):
                return self._propagator.follow_link(need)
        return False

    def _merges(self, node: Node) -> bool:
        return self._plain_merges and not node.plans

    def _keep_one(self, bound: Fact, counted: list[tuple[Node, Edge]]) -> None:
        """≤1 r.C is a plain merge, once two neighbours are known to be in C."""
        concept = self.table[bound.literal]
        known = [(other, edge) for other, edge in counted if concept.filler in other.label][:2]
        if len(known) < 2:
            for other, _ in reversed(counted):
                if concept.filler not in other.label:
                    self.graph.decide(other, concept.filler ^ 1)
                    # To be outside a class that nothing has put it in asks nothing of a node.
                    if self.table[concept.filler].kind != kinds.ATOM:
                        break
            return
        premises: tuple[Fact, ...] = (bound,)
        why: Why = ()
        for other, edge in known:
            premises += (*edge.premises, other.label[concept.filler])
            why += edge.roles[concept.role]
        equate(self.graph, bound.node, [other for other, _ in known], premises, why)

    def _calls_for_counting(
        self, node: Node, missing: dict[Fact, int], room: dict[Fact, int]
    ) -> bool:
        if self._planner.always:
            return True
        table, supers = self.table, self.theory.roles.supers
        plural = {need for need in missing if table[need.literal].count > 1}
        if any(node.plans or need.literal in self.graph.unruly for need in plural):
            return True
        for bound, free in room.items():
            limit = table[bound.literal]
            under = [need for need in missing if limit.role in supers(table[need.literal].role)]
            is_plain_merge = limit.count == 1 and self._merges(node) and plural.isdisjoint(under)
            if not is_plain_merge and sum([missing[need] for need in under]) > free:
                return True
        if not self.theory.concepts.enumerates:
            return False
        competing: dict[int, int] = {}
        for need, count in missing.items():
            concept = table[need.literal]
            if self._planner.is_confined(need) and not self._single_bound(node, concept):
                for role in supers(concept.role):
                    competing[role] = competing.get(role, 0) + count
        return any(count > 1 for count in competing.values())

    def _single_bound(self, node: Node, need: Concept) -> Fact | None:
        """An at-most-one that is sure to count the need's witness."""
        supers = self.theory.roles.supers(need.role)
        for bound in node.bounds:
            limit = self.table[bound.literal]
            if limit.count == 1 and limit.role in supers and limit.filler in (TOP, need.filler):
                return bound
        return None

    def _add_witnesses(self, node: Node, missing: dict[Fact, int], neighbours: Neighbours) -> bool:
        """True if the restrictions hold once the new facts are propagated."""
        finished = True
        taken: set[Fact] = set()
        for need, count in missing.items():
            concept = self.table[need.literal]
            bound = self._single_bound(node, concept) if node.bounds else None
            if bound is not None:
                limit = self.table[bound.literal]
                if bound in taken or self._reuse(need, bound, counted_by(limit, neighbours)):
                    finished = False
                    continue
                taken.add(bound)
            bear_witness(self.graph, need, count)
        return finished

    def _reuse(self, need: Fact, bound: Fact, counted: Iterable[tuple[Node, Edge]]) -> bool:
        """The one neighbour that the bound allows is there already, so it is the witness."""
        concept, limit = self.table[need.literal], self.table[bound.literal]
        for other, edge in counted:
            if limit.filler in other.label:
                premises = (need, bound, other.label[limit.filler], *edge.premises)
                why = edge.roles[limit.role] + self.theory.roles.supers(concept.role)[limit.role]
                self.graph.add(other, concept.filler, premises, why)
                if concept.role not in edge.roles:
                    self.graph.link(need.node, concept.role, other, premises, why)
                return True
        return False
