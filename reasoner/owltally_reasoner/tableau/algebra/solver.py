"""Solves a counting problem for the tableau, and trims its shortfall."""

from __future__ import annotations

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Plan, Problem, Shortfall
from owltally_reasoner.counting.solve import solve, without_idle_rows
from owltally_reasoner.options import Options
from owltally_reasoner.tableau.algebra.trimming import without_guesses
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.monitor import Monitor


class Solver:
    def __init__(self, graph: Graph, options: Options, monitor: Monitor) -> None:
        self._graph = graph
        self._options = options
        self.monitor = monitor

    def solve(
        self, problem: Problem, budget: Budget | None = None, splits: int = tuning.MOST_SPLITS
    ) -> Plan | Shortfall:
        """`budget` is for finding an answer. Polishing it may take the graph's."""
        whole, options = self._graph.budget, self._options
        answer = solve(problem, budget or whole, options.greedy, splits)
        if isinstance(answer, Shortfall):
            answer = without_guesses(answer, whole)
            if options.short_proofs:
                answer = without_idle_rows(problem, answer, whole)
        self.monitor.solved(problem, answer, whole)
        return answer
