"""Checks a plan by adding up, and a shortfall with a solver that computes in integers."""

from __future__ import annotations

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Exclusion, Plan, Problem, Row, Rule, Shortfall
from owltally_reasoner.selfcheck import SelfCheckFailed


def check_answer(problem: Problem, answer: Plan | Shortfall, budget: Budget) -> None:
    if isinstance(answer, Shortfall):
        stated = {*problem.rules, *problem.exclusions}
        if not all(stated.issuperset(leaf.used) for leaf in answer.leaves()):
            raise SelfCheckFailed("a shortfall cites a rule that is not there")
        _check_shortfall(answer, set(problem.rows), budget)
        return
    constraints: list[Rule | Exclusion] = [*problem.rules, *problem.exclusions]
    for column, count in answer.items():
        if count <= 0 or not all(_obeys(column, constraint) for constraint in constraints):
            raise SelfCheckFailed("a plan has a column that the rules forbid")
    for row in problem.rows:
        total = sum([count for column, count in answer.items() if not row.mask & ~column])
        if total < row.lower or (row.upper is not None and total > row.upper):
            raise SelfCheckFailed("a plan breaks a bound")


def _obeys(column: int, constraint: Rule | Exclusion) -> bool:
    if isinstance(constraint, Exclusion):
        return (column & constraint.mask).bit_count() <= 1
    if constraint.body_mask & ~column:
        return True
    return (column & constraint.heads_mask).bit_count() >= constraint.least


def _check_shortfall(shortfall: Shortfall, rows: set[Row], budget: Budget) -> None:
    if shortfall.cases:
        below, above = (_assumed(case) - rows for case in shortfall.cases)
        splits = [
            (low, high)
            for low in below
            for high in above
            if low.mask == high.mask and not low.lower and high.upper is None
            if low.upper == high.lower - 1
        ]
        if not splits:
            raise SelfCheckFailed("the cases of a split leave a whole number out")
        for case, assumption in zip(shortfall.cases, splits[0], strict=True):
            _check_shortfall(case, rows | {assumption}, budget)
        return
    from owltally_reasoner.counting.exact import gaining_column

    weights = shortfall.weights
    bounds = [(row.lower if weight > 0 else row.upper, weight) for row, weight in weights.items()]
    if not rows >= weights.keys() or any(bound is None for bound, _ in bounds):
        raise SelfCheckFailed("a shortfall uses a bound that is not there")
    if sum([(bound or 0) * weight for bound, weight in bounds]) <= 0:
        raise SelfCheckFailed("a shortfall needs no more than is available")
    cited = Problem(
        [rule for rule in shortfall.used if isinstance(rule, Rule)],
        [rule for rule in shortfall.used if isinstance(rule, Exclusion)],
    )
    if gaining_column(cited, weights, budget) is not None:
        raise SelfCheckFailed("the rules that a shortfall cites allow a column that escapes it")


def _assumed(shortfall: Shortfall) -> set[Row]:
    return {row for leaf in shortfall.leaves() for row in leaf.weights}
