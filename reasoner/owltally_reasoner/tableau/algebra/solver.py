"""Solves a counting problem for the tableau, trims its shortfall and checks its answer."""

from __future__ import annotations

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Plan, Problem, Shortfall
from owltally_reasoner.counting.solve import MOST_SPLITS, solve, without_idle_rows
from owltally_reasoner.options import Options
from owltally_reasoner.tableau.algebra.trimming import without_guesses
from owltally_reasoner.tableau.graph.graph import Graph


class Solver:
    def __init__(self, graph: Graph, options: Options) -> None:
        self._graph = graph
        self._options = options

    def solve(
        self, problem: Problem, budget: Budget | None = None, splits: int = MOST_SPLITS
    ) -> Plan | Shortfall:
        """`budget` is for finding an answer. Polishing it may take the graph's."""
        whole, options = self._graph.budget, self._options
        answer = solve(problem, budget or whole, options.greedy, splits)
        if isinstance(answer, Shortfall):
            answer = without_guesses(answer, whole)
            if options.short_proofs:
                answer = without_idle_rows(problem, answer, whole)
        if options.self_check:
            from owltally_reasoner.selfcheck.arithmetic import check_answer

            check_answer(problem, answer, whole)
        return answer
