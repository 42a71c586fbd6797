"""Has each proof checked as the search makes it."""

from __future__ import annotations

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Plan, Problem, Shortfall
from owltally_reasoner.selfcheck.arithmetic import check_answer
from owltally_reasoner.selfcheck.lemmas import check_lemma
from owltally_reasoner.tableau.graph.facts import Clash, Fact, Support
from owltally_reasoner.tableau.monitor import Monitor


class Audit(Monitor):
    def solved(self, problem: Problem, answer: Plan | Shortfall, budget: Budget) -> None:
        check_answer(problem, answer, budget.with_new_stats())

    def learned(self, clash: Clash, lemma: tuple[Fact, ...], proof: Support) -> None:
        check_lemma(clash, lemma, proof)
