"""The algebraic step: plan all neighbours of a node at once.

A plan is a guess. Each step of it is a decision or a birth, and what the search learns when one
fails is in the next problem, so that only a shortfall is a clash.
"""

from __future__ import annotations

from collections.abc import Callable

from owltally_reasoner.counting.problem import (
    Plan,
    Problem,
    Shortfall,
)
from owltally_reasoner.tableau.algebra.neighbourhood import Neighbourhood
from owltally_reasoner.tableau.algebra.plans import carry_out, has_role, read_plan
from owltally_reasoner.tableau.algebra.probing import Prober
from owltally_reasoner.tableau.algebra.shortfalls import CountingProof
from owltally_reasoner.tableau.graph.births import witness_seeds
from owltally_reasoner.tableau.graph.facts import Fact, Node, NoGood
from owltally_reasoner.tableau.graph.graph import Graph, own_children


class Planner:
    def __init__(
        self,
        graph: Graph,
        no_goods: dict[int, list[NoGood]],
        solve: Callable[[Problem], Plan | Shortfall],
        prober: Prober | None,
        always: bool,
    ) -> None:
        self.graph = graph
        self.table = graph.theory.table
        self.always = always
        self._no_goods = no_goods
        self._confinement = graph.confinement
        self._solve = solve
        self._prober = prober

    def is_confined(self, need: Fact, fewest: int = 2) -> bool:
        """Whether the witness has to be one of some nominals."""
        for literal in witness_seeds(self.graph, need):
            places = self._confinement.places(literal)
            if places is not None and len(places.nominals) >= fewest:
                return True
        return False

    def plan(self, node: Node) -> None:
        needs, bounds = self._scope(node)
        question = frozenset([fact.literal for fact in (*needs, *bounds)])
        failures = self.graph.failed_plans[question]
        while True:
            thorough = failures > 0 or node.plans > 2
            around = Neighbourhood(self.graph, self._no_goods, node, needs, bounds, thorough)
            plan = self._solve(around.problem)
            if isinstance(plan, Shortfall):
                raise CountingProof(plan, around.model.meanings, node).clash()
            prober = self._prober
            if not (prober and prober.is_worthwhile(failures)):
                break
            if not prober.separates(plan, around.model.demands()):
                break
        roles = {self.table[fact.literal].role for fact in (*needs, *bounds)}
        replaced = [
            child
            for child in own_children(node)
            if node.plans or any(has_role(child, role) for role in roles)
        ]
        node.plans += 1
        self.graph.recount(node)
        depth = len(self.graph.levels)
        try:
            carry_out(self.graph, node, read_plan(around, plan), replaced)
        finally:
            for level in self.graph.levels[depth:]:
                level.question = question

    def _scope(self, node: Node) -> tuple[list[Fact], list[Fact]]:
        """At first only what is seen to compete. Witnesses can gain roles, so later it is all."""
        if node.plans or self.always:
            return list(node.needs), list(node.bounds)
        table, supers = self.table, self.graph.theory.roles.supers
        bounded = {table[bound.literal].role for bound in node.bounds}
        needs = [
            need
            for need in node.needs
            if not bounded.isdisjoint(supers(table[need.literal].role))
            or need.literal in self.graph.unruly
            or (self.graph.theory.concepts.enumerates and self.is_confined(need, fewest=1))
        ]
        reached = {role for need in needs for role in supers(table[need.literal].role)}
        reached.update(role for edge in node.edges for role in edge.roles)
        return needs, [bound for bound in node.bounds if table[bound.literal].role in reached]
