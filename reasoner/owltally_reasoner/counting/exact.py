"""Pricing by CP-SAT, in integers from end to end."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Problem, Row, mask_of
from owltally_reasoner.counting.sat import SatProgram


def gaining_column(problem: Problem, weights: Mapping[Row, int], budget: Budget) -> int | None:
    """A column whose rows' weights have a positive sum, or None if the rules allow none."""
    program = SatProgram()
    variables: dict[int, int] = defaultdict(program.variable)

    def has(features: Iterable[int]) -> list[int]:
        return [variables[feature] for feature in features]

    for rule in problem.rules:
        program.between(rule.least, has(rule.heads), None, has(rule.body))
    for exclusion in problem.exclusions:
        program.between(0, has(exclusion.members), 1)
    counted = {row: program.variable() for row in weights}
    for row, is_counted in counted.items():
        program.between(len(row.features), has(row.features), None, [is_counted])
        program.any_of([is_counted], has(row.features))
    program.weighted(1, [(counted[row], weight) for row, weight in weights.items()])
    solution = program.solve(budget)
    if solution is None:
        return None
    return mask_of(feature for feature, chosen in variables.items() if solution[chosen])
