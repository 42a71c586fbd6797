"""Gives a node its neighbours. Counting is called in only where an at-most can bind."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Concept, RoleId, Why
from owltally_reasoner.tableau.algebra.planning import Planner
from owltally_reasoner.tableau.graph.facts import Edge, Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.neighbours import (
    Neighbours,
    counted_by,
    neighbours_of,
    shortages,
    weight,
)
from owltally_reasoner.tableau.graph.seeds import inherited, seed_edge
from owltally_reasoner.tableau.rules.edges import link_rule
from owltally_reasoner.tableau.rules.merging import equate


def witness_rule(graph: Graph, at_least: Fact, count: int) -> None:
    """The ≥-rule. x : ≥n r.C that lacks k witnesses gets one new node for all k, which cannot be
    a nominal if n > 1."""
    concept = graph.theory.table[at_least.literal]
    given = inherited(graph, at_least.node, concept.role)
    child = graph.new_node(at_least.node, count, anonymous=concept.count > 1)
    child.forced = (at_least, given)
    seed_edge(graph, child, concept.role, given)
    graph.seed(child, concept.filler)


class Successors:
    def __init__(self, graph: Graph, planner: Planner, plain_merges: bool) -> None:
        self._plain_merges = plain_merges  # an at-most-one needs no counting
        self.graph = graph
        self.theory = graph.theory
        self.table = graph.theory.table
        self._history = planner.history
        self._planner = planner

    def expand(self, node: Node) -> bool:
        """Take a step towards meeting the node's restrictions. True if none is left to take."""
        if not node.at_mosts and node.met == len(node.at_leasts):
            return True
        if self._follows_late_links(node):
            return False
        neighbours = neighbours_of(node)
        room: dict[Fact, int] = {}
        for at_most in node.at_mosts:
            concept = self.table[at_most.literal]
            counted = counted_by(concept, neighbours)
            total = sum([weight(node, other) for other, _ in counted])
            if total <= concept.count:
                room[at_most] = concept.count - total
            elif concept.count == 1 and total == len(counted) and self._merges(node):
                self.at_most_one_rule(at_most, counted)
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
        if node.met != len(node.at_leasts):
            self.graph.change(node, "met", len(node.at_leasts))
        return True

    def _follows_late_links(self, node: Node) -> bool:
        """An ∃r.{o} for a new nominal is an at-least until o has a root, and then an edge."""
        for at_least in node.at_leasts[node.met :] if self.theory.slot_owners else ():
            concept = self.table[at_least.literal]
            root = self.graph.root_of.get(concept.filler) if concept.kind == kinds.LINK else None
            if root and not any(e.target is root and concept.role in e.roles for e in node.edges):
                return link_rule(self.graph, at_least)
        return False

    def _merges(self, node: Node) -> bool:
        return self._plain_merges and not self._history.plans(node)

    def at_most_one_rule(self, at_most: Fact, counted: list[tuple[Node, Edge]]) -> None:
        """x : ≤1 r.C makes two r-neighbours in C one. Others are first guessed to be outside C."""
        concept = self.table[at_most.literal]
        known = [(other, edge) for other, edge in counted if concept.filler in other.label][:2]
        if len(known) < 2:
            for other, _ in reversed(counted):
                if concept.filler not in other.label:
                    self.graph.decide(other, concept.filler ^ 1)
                    # To be outside a class that nothing has put it in asks nothing of a node.
                    if self.table[concept.filler].kind != kinds.ATOM:
                        break
            return
        premises: tuple[Fact, ...] = (at_most,)
        why: Why = ()
        for other, edge in known:
            premises += (*edge.premises, other.label[concept.filler])
            why += edge.roles[concept.role]
        equate(self.graph, at_most.node, [other for other, _ in known], premises, why)

    def _calls_for_counting(
        self, node: Node, missing: dict[Fact, int], room: dict[Fact, int]
    ) -> bool:
        if self._planner.always:
            return True
        table, supers = self.table, self.theory.roles.supers
        plural = {at_least for at_least in missing if table[at_least.literal].count > 1}
        history = self._history
        if any(history.plans(node) or each.literal in history.to_plan for each in plural):
            return True
        for at_most, free in room.items():
            limit = table[at_most.literal]
            under = [each for each in missing if limit.role in supers(table[each.literal].role)]
            is_plain_merge = limit.count == 1 and self._merges(node) and plural.isdisjoint(under)
            if not is_plain_merge and sum([missing[at_least] for at_least in under]) > free:
                return True
        if not self.theory.concepts.enumerates:
            return False
        competing: dict[RoleId, int] = {}
        for at_least, count in missing.items():
            concept = table[at_least.literal]
            if self._planner.is_confined(at_least) and not self._single_at_most(node, concept):
                for role in supers(concept.role):
                    competing[role] = competing.get(role, 0) + count
        return any(count > 1 for count in competing.values())

    def _single_at_most(self, node: Node, at_least: Concept) -> Fact | None:
        """An at-most-one that is sure to count the at-least's witness."""
        supers = self.theory.roles.supers(at_least.role)
        for at_most in node.at_mosts:
            limit = self.table[at_most.literal]
            if limit.count == 1 and limit.role in supers and limit.filler in (TOP, at_least.filler):
                return at_most
        return None

    def _add_witnesses(self, node: Node, missing: dict[Fact, int], neighbours: Neighbours) -> bool:
        """True if the restrictions hold once the new facts are propagated."""
        finished = True
        taken: set[Fact] = set()
        for at_least, count in missing.items():
            concept = self.table[at_least.literal]
            at_most = self._single_at_most(node, concept) if node.at_mosts else None
            if at_most is not None:
                limit = self.table[at_most.literal]
                if at_most in taken or self._reuse(
                    at_least, at_most, counted_by(limit, neighbours)
                ):
                    finished = False
                    continue
                taken.add(at_most)
            witness_rule(self.graph, at_least, count)
        return finished

    def _reuse(self, at_least: Fact, at_most: Fact, counted: Iterable[tuple[Node, Edge]]) -> bool:
        """The one neighbour that the at-most allows is there already, so it is the witness."""
        concept, limit = self.table[at_least.literal], self.table[at_most.literal]
        for other, edge in counted:
            if limit.filler in other.label:
                premises = (at_least, at_most, other.label[limit.filler], *edge.premises)
                why = edge.roles[limit.role] + self.theory.roles.supers(concept.role)[limit.role]
                self.graph.add(other, concept.filler, premises, why)
                if concept.role not in edge.roles:
                    self.graph.link(at_least.node, concept.role, other, premises, why)
                return True
        return False
