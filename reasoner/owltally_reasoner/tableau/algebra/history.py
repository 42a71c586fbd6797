"""How planning has fared, which steers the next plan. Going back leaves it as it is."""

from __future__ import annotations

from collections import Counter
from typing import TypeAlias
from weakref import WeakKeyDictionary

from owltally_reasoner.normal.concepts import Lit
from owltally_reasoner.tableau.graph.facts import Node
from owltally_reasoner.tableau.graph.graph import Level

Question: TypeAlias = frozenset[Lit]  # the restrictions that a plan is for


class PlanHistory:
    def __init__(self) -> None:
        self.to_plan: set[Lit] = set()  # at-leasts whose witnesses could not all be new and alike
        self.retired = 0  # how many parents new plans have undone, for the current goal
        self.failures: Counter[Question | None] = Counter()
        self.questions: WeakKeyDictionary[Level, Question] = WeakKeyDictionary()  # of its steps
        self._plans: WeakKeyDictionary[Node, int] = WeakKeyDictionary()

    def plans(self, node: Node) -> int:
        """How often the node's neighbours were planned, or a new one of them failed."""
        return self._plans.get(node, 0)

    def count_plan(self, node: Node) -> None:
        self._plans[node] = self.plans(node) + 1
