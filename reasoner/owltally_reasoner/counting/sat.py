"""0/1 programs on CP-SAT, which computes in 64-bit integers: no weight passes through a double."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

# The solver without `cp_model`, which takes most of a second to load pandas.
from ortools.sat.python import cp_model_helper as native

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.counting.problem import IMPRECISE

_LARGEST_SUM = 2**62 - 1  # that CP-SAT accepts
_SECONDS_BETWEEN_POLLS = 0.05


class SatProgram:
    """A variable is a number, and `~variable` is its negation. A constraint holds where all that
    it is `given` is true."""

    def __init__(self) -> None:
        self.size = 0
        self._constraints: list[str] = []

    def copy(self) -> SatProgram:
        other = SatProgram()
        other.size, other._constraints = self.size, list(self._constraints)
        return other

    def variable(self) -> int:
        self.size += 1
        return self.size - 1

    def any_of(self, options: Iterable[int], given: Iterable[int] = ()) -> None:
        self._constraints.append(f"bool_or{{literals:{[*options, *[~each for each in given]]}}}")

    def between(
        self, least: int, terms: Iterable[int], most: int | None, given: Sequence[int] = ()
    ) -> None:
        """Bounds how many of the terms are true."""
        if least == 1 and most is None:
            self.any_of(terms, given)
        else:
            self.weighted(least, [(term, 1) for term in terms], most, given)

    def weighted(
        self,
        least: int,
        terms: Iterable[tuple[int, int]],
        most: int | None = None,
        given: Sequence[int] = (),
    ) -> None:
        """Bounds the sum of the weights of the true terms."""
        weights: dict[int, int] = {}
        constant = 0
        for term, weight in terms:
            if term < 0:
                constant, term, weight = constant + weight, ~term, -weight
            weights[term] = weights.get(term, 0) + weight
        reach = sum(map(abs, weights.values()))
        if reach >= _LARGEST_SUM:
            raise Undecided(IMPRECISE)
        lower = max(least - constant, -reach)
        upper = reach if most is None else min(most - constant, reach)
        if lower > upper:
            self.any_of((), given)
        else:
            self._constraints.append(
                f"enforcement_literal:{list(given)} linear{{vars:{list(weights)}"
                f" coeffs:{list(weights.values())} domain:{[lower, upper]}}}"
            )

    def solve(
        self, budget: Budget, settings: str = "", maximise: Sequence[int] = ()
    ) -> list[bool] | None:
        """A value for each variable, or None if there is no solution.

        The solver works in a thread, so that the deadline, a cancellation and Ctrl-C all reach
        this one. `settings` are further `SatParameters`, as text. As many as can be of the
        variables in `maximise` are true.
        """
        budget.check(tuning.STEPS_FOR_A_MIP + len(self._constraints))
        budget.stats.mip_calls += 1
        model, parameters = native.CpModelProto(), native.SatParameters()
        constraints = "".join([f"constraints{{{each}}}" for each in self._constraints])
        if maximise:
            constraints += f"objective{{vars:{list(maximise)} coeffs:{[-1] * len(maximise)}}}"
        if not (
            model.parse_text_format("variables{domain:[0,1]}" * self.size + constraints)
            and parameters.parse_text_format(f"num_workers:1 catch_sigint_signal:false {settings}")
        ):
            raise ValueError("CP-SAT cannot read the program")
        parameters.max_deterministic_time = budget.remaining_steps() / tuning.STEPS_IN_A_SECOND
        solver = native.SolveWrapper()
        solver.set_parameters(parameters)
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(solver.solve, model)
            try:
                while not wait([running], _SECONDS_BETWEEN_POLLS).done:
                    budget.check(0)
            finally:
                while not running.done():
                    solver.stop_search()
                    wait([running], _SECONDS_BETWEEN_POLLS)
        response = running.result()
        budget.check(1 + int(response.deterministic_time * tuning.STEPS_IN_A_SECOND))
        if response.status == native.INFEASIBLE:
            return None
        if response.status != native.OPTIMAL:
            raise Undecided(IMPRECISE)
        return list(map(bool, response.solution))
