"""The algebraic module: plan all neighbours of a node at once.

A plan is a guess. Each step of it is a decision or a new node, and what the search learns when one
fails is in the next problem, so that only a shortfall is a clash.
"""

from __future__ import annotations

from owltally_reasoner.counting.problem import Shortfall
from owltally_reasoner.normal.concepts import Lit
from owltally_reasoner.tableau.algebra.fillers import fil_rule, has_role, read_plan
from owltally_reasoner.tableau.algebra.history import PlanHistory
from owltally_reasoner.tableau.algebra.neighbourhood import Neighbourhood
from owltally_reasoner.tableau.algebra.probing import Prober
from owltally_reasoner.tableau.algebra.shortfalls import CountingProof
from owltally_reasoner.tableau.algebra.solver import Solver
from owltally_reasoner.tableau.graph.facts import Fact, Node, NoGood
from owltally_reasoner.tableau.graph.graph import Graph, own_children
from owltally_reasoner.tableau.graph.seeds import witness_seeds


class Planner:
    def __init__(
        self,
        graph: Graph,
        no_goods: dict[Lit, list[NoGood]],
        solver: Solver,
        prober: Prober | None,
        always: bool,
    ) -> None:
        self.graph = graph
        self.table = graph.theory.table
        self.always = always
        self._no_goods = no_goods
        self._confinement = graph.confinement
        self._solver = solver
        self.history = PlanHistory()
        self._prober = prober

    def is_confined(self, at_least: Fact, fewest: int = 2) -> bool:
        """Whether the witness has to be one of some nominals."""
        for literal in witness_seeds(self.graph, at_least):
            places = self._confinement.places(literal)
            if places is not None and len(places.nominals) >= fewest:
                return True
        return False

    def plan(self, node: Node) -> None:
        """The paper's algebraic module: solve the node's inequalities, or clash."""
        at_leasts, at_mosts = self._scope(node)
        question = frozenset([fact.literal for fact in (*at_leasts, *at_mosts)])
        failures = self.history.failures[question]
        plans = self.history.plans(node)
        while True:
            thorough = failures > 0 or plans > 2
            around = Neighbourhood(self.graph, self._no_goods, node, at_leasts, at_mosts, thorough)
            plan = self._solver.solve(around.problem)
            if isinstance(plan, Shortfall):
                raise CountingProof(plan, around.model.meanings, node).clash()
            prober = self._prober
            if not (prober and prober.is_worthwhile(failures)):
                break
            if not prober.separates(plan, around.model.demands()):
                break
        roles = {self.table[fact.literal].role for fact in (*at_leasts, *at_mosts)}
        replaced = [
            child
            for child in own_children(node)
            if plans or any(has_role(child, role) for role in roles)
        ]
        self.history.count_plan(node)
        self.graph.recount(node)
        solution = read_plan(around, plan)
        self._solver.monitor.planned(node, solution)
        depth = len(self.graph.levels)
        try:
            fil_rule(self.graph, node, solution, replaced, self.history)
        finally:
            for level in self.graph.levels[depth:]:
                self.history.questions[level] = question

    def _scope(self, node: Node) -> tuple[list[Fact], list[Fact]]:
        """At first only what is seen to compete. Witnesses can gain roles, so later it is all."""
        if self.history.plans(node) or self.always:
            return list(node.at_leasts), list(node.at_mosts)
        table, supers = self.table, self.graph.theory.roles.supers
        bounded = {table[at_most.literal].role for at_most in node.at_mosts}
        at_leasts = [
            at_least
            for at_least in node.at_leasts
            if not bounded.isdisjoint(supers(table[at_least.literal].role))
            or at_least.literal in self.history.to_plan
            or (self.graph.theory.concepts.enumerates and self.is_confined(at_least, fewest=1))
        ]
        reached = {role for at_least in at_leasts for role in supers(table[at_least.literal].role)}
        reached.update(role for edge in node.edges for role in edge.roles)
        return at_leasts, [
            at_most for at_most in node.at_mosts if table[at_most.literal].role in reached
        ]
