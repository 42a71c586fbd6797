"""When to hand the individuals' choices to CP-SAT, and what becomes of its answer."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner import tuning
from owltally_reasoner.budget import OutOfSteps
from owltally_reasoner.options import Options
from owltally_reasoner.tableau.graph.facts import Clash, Node
from owltally_reasoner.tableau.graph.graph import Graph


class AllocationSchedule:
    """It takes turns with a search that struggles, and each turn is longer than the one before."""

    def __init__(self, graph: Graph, options: Options) -> None:
        self._graph = graph
        self._options = options
        self._guide: Iterator[bool] = iter(())
        self._guess: range | None = None  # the levels that follow a solution
        self._may_use_spares = True
        self._has_spares = self._goes_first = False
        self._steps = self._full_turn = self._due = self._clashes = 0

    def start_question(self) -> None:
        self._guide, self._guess, self._clashes = iter(()), None, 0
        individuals = len(self._graph.origins)
        size = individuals * min(individuals, tuning.PLACES_FOR_AN_INDIVIDUAL)
        self._goes_first = size <= tuning.FIRST_ALLOCATION_STEPS
        self._full_turn = 8 * size
        self._steps = tuning.FIRST_ALLOCATION_STEPS if self._goes_first else self._full_turn
        self._due = self._graph.budget.stats.steps
        if not self._options.eager_allocation:
            self._due += tuning.STEPS_BEFORE_AN_ALLOCATION if self._goes_first else size

    def note_clash(self) -> None:
        """Call it after going back. A solution that has failed is not worth following further."""
        self._guide = iter(())
        self._clashes += 1
        if self._guess is not None and len(self._graph.levels) < self._guess.stop:
            if self._has_spares:  # they would stay as roots, and the next solution be the same
                self._may_use_spares = False
                self._graph.backtrack(self._guess.start)
            self._guess = None

    def follow(self) -> bool:
        """Take the next step of a solution, if there is one."""
        if not next(self._guide, False):
            return False
        assert self._guess is not None
        self._guess = range(self._guess.start, len(self._graph.levels))
        return True

    def is_due(self, is_census_due: bool) -> bool:
        """On a small graph a short turn comes before the first census, which costs more."""
        options, graph = self._options, self._graph
        if not options.allocation or not 0 < len(graph.origins) <= tuning.MOST_ROOTS_TO_ALLOCATE:
            return False
        if is_census_due:
            return self._goes_first
        has_clashed = self._clashes >= tuning.CLASHES_OF_A_STRUGGLE or options.eager_allocation
        return has_clashed and graph.budget.stats.steps >= self._due

    def allocation_rule(self, goal: Node | None) -> bool:
        """If the rules, written out for the roots and the goal, have no 0/1 solution, the graph
        has a clash. A solution is a guess, which the search tries next; returns whether there is
        one. No choice may be made."""
        from owltally_reasoner.tableau.allocation.encoding import Encoding
        from owltally_reasoner.tableau.allocation.guide import Guide
        from owltally_reasoner.tableau.allocation.room import AllocationProof

        graph, budget = self._graph, self._graph.budget
        budget.stats.allocations += 1
        self._guess = None
        try:
            for optimistic in (True, False):
                graph.budget = budget.slice(steps=self._steps)
                encoding = None
                try:
                    encoding = Encoding(graph, goal, optimistic, self._may_use_spares)
                    variables = encoding.variables
                    program = variables.with_requests(variables.requests)
                    solution = program.solve(graph.budget, tuning.ALLOCATOR)
                except OutOfSteps:
                    budget.check()
                    if encoding is not None and encoding.is_proof:  # the other would be the same
                        break
                    continue
                if solution is not None:
                    self._guess = range(len(graph.levels), len(graph.levels))
                    self._has_spares = any(each.is_spare for each in encoding.grounder.elements)
                    self._guide = Guide(graph, encoding, solution).steps(goal)
                    return True
                if encoding.is_proof:
                    proof = AllocationProof(variables)
                    raise Clash(proof.facts, (proof,))
            return False
        finally:
            graph.budget = budget
            self._clashes, self._goes_first = 0, False
            self._due = budget.stats.steps + self._steps // 4
            self._steps = max(4 * self._steps, self._full_turn)
