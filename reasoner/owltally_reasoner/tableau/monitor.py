"""What can be watched of a search, for self-checks and tracing."""

from __future__ import annotations

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Plan, Problem, Shortfall
from owltally_reasoner.tableau.graph.facts import Clash, Fact, Fillers, Node, Support


class Monitor:
    """This one watches nothing."""

    def solved(self, problem: Problem, answer: Plan | Shortfall, budget: Budget) -> None:
        """A counting problem has its answer."""

    def planned(self, node: Node, solution: list[Fillers]) -> None:
        """The paper's σ(x) is about to be carried out."""

    def learned(self, clash: Clash, lemma: tuple[Fact, ...], proof: Support) -> None:
        """The facts of the lemma cannot all hold, since with `proof` they lead to the clash."""
