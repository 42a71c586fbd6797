"""Pricing by CP-SAT, in 64-bit integers from end to end: no weight passes through a double."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.counting.problem import IMPRECISE, Problem, Row, mask_of

_LARGEST_SUM = 2**62 - 1  # that CP-SAT accepts
_SECONDS_BETWEEN_POLLS = 0.05


def gaining_column(problem: Problem, weights: Mapping[Row, int], budget: Budget) -> int | None:
    """A column whose rows' weights have a positive sum, or None if the rules allow none."""
    if sum(map(abs, weights.values())) >= _LARGEST_SUM:
        raise Undecided(IMPRECISE)
    model = cp_model.CpModel()
    variables: dict[int, cp_model.IntVar] = {}

    def has(features: Iterable[int]) -> list[cp_model.IntVar]:
        for feature in features:
            if feature not in variables:
                variables[feature] = model.new_bool_var("")
        return [variables[feature] for feature in features]

    for rule in problem.rules:
        heads = cp_model.LinearExpr.sum(has(rule.heads))
        model.add(heads >= rule.least).only_enforce_if(has(rule.body))
    for exclusion in problem.exclusions:
        model.add_at_most_one(has(exclusion.members))
    counted = [model.new_bool_var("") for _ in weights]
    for row, is_counted in zip(weights, counted, strict=True):
        model.add_bool_and(has(row.features)).only_enforce_if(is_counted)
        model.add_bool_or([is_counted]).only_enforce_if(has(row.features))
    model.add(cp_model.LinearExpr.weighted_sum(counted, list(weights.values())) >= 1)
    solver = solved(model, budget)
    if solver is None:
        return None
    return mask_of(feature for feature, chosen in variables.items() if solver.value(chosen))


def solved(model: cp_model.CpModel, budget: Budget) -> cp_model.CpSolver | None:
    """The solver with a solution, or None if there is none.

    It works in a thread, so that the deadline, a cancellation and Ctrl-C all reach this one.
    """
    budget.check(tuning.STEPS_FOR_A_MIP + len(model.proto.constraints))
    budget.stats.mip_calls += 1
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_deterministic_time = budget.remaining_steps() / tuning.STEPS_IN_A_SECOND
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            while not wait([running], _SECONDS_BETWEEN_POLLS).done:
                budget.check(0)
        finally:
            while not running.done():
                solver.stop_search()
                wait([running], _SECONDS_BETWEEN_POLLS)
    budget.check(1 + int(solver.deterministic_time * tuning.STEPS_IN_A_SECOND))
    status = running.result()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.INFEASIBLE):
        raise Undecided(IMPRECISE)
    return None if status == cp_model.INFEASIBLE else solver
