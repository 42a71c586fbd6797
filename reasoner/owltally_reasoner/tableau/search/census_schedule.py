"""When to take a census. It can end a hopeless search at once, but on a puzzle it only costs."""

from __future__ import annotations

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.counting.problem import Shortfall
from owltally_reasoner.normal.concepts import Lit
from owltally_reasoner.options import Options
from owltally_reasoner.tableau.algebra.probing import Prober
from owltally_reasoner.tableau.algebra.shortfalls import CountingProof
from owltally_reasoner.tableau.algebra.solver import Solver
from owltally_reasoner.tableau.census.census import Census
from owltally_reasoner.tableau.search.choices import Chooser
from owltally_reasoner.tableau.search.learning import Learner


class CensusSchedule:
    """Each of its steps returns whether it took a census, and raises the clash of one."""

    def __init__(
        self,
        learner: Learner,
        chooser: Chooser,
        solver: Solver,
        prober: Prober | None,
        options: Options,
    ) -> None:
        self._graph = learner.graph
        self._learner = learner
        self._chooser = chooser

        self._solver = solver
        self._prober = prober
        self._options = options
        self._patience = tuning.WRONG_PLACES_BEFORE_A_CENSUS + len(self._graph.origins) // 4
        self._steps = tuning.FIRST_CENSUS_STEPS
        self._not_before = 0  # by the count of facts
        self._is_taken = False

    def start_question(self) -> None:
        self._learner.misplaced = 0
        self._is_taken = False

    def is_due(self) -> bool:
        is_struggling = self._learner.misplaced >= self._patience
        return is_struggling and self._options.census and self._graph.clock >= self._not_before

    def after_struggle(self) -> bool:
        return self.is_due() and self._take()

    def before_placing(self) -> bool:
        """A tally explains a conflict better than a search through its cases does."""
        return self._options.eager_census and self.once()

    def once(self) -> bool:
        return not self._is_taken and self._take()

    def _take(self) -> bool:
        budget = self._graph.budget
        if not self._options.census or self._graph.clock < self._not_before:
            return False
        self._is_taken = True
        budget.stats.censuses += 1
        start = budget.stats.steps
        self._learner.misplaced = 0
        try:
            hints = self._hints(
                budget if self._options.eager_census else budget.slice(steps=self._steps)
            )
        except Undecided:
            budget.check()
            self._steps *= 3
            spent = budget.stats.steps - start  # the search gets as long
            self._not_before = self._graph.clock + spent * tuning.FACTS_IN_A_STEP // 4
        else:
            self._patience *= 3
            self._chooser.hints = hints
            self._graph.drop_placements()
        return True

    def _hints(self, budget: Budget) -> dict[Lit, set[Lit]]:
        while True:
            census = Census(self._graph, self._learner.no_goods)
            plan = self._solver.solve(census.problem, budget, tuning.CENSUS_SPLITS)
            if isinstance(plan, Shortfall):
                raise CountingProof(plan, census.model.meanings, None).clash()
            if self._prober is None or not self._prober.separates(plan, census.model.demands()):
                return census.hints(plan)
