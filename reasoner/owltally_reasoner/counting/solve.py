"""Decides a counting problem, by the cheapest means that works."""

from __future__ import annotations

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.drafts import Drafts
from owltally_reasoner.counting.greedy import GreedyPlanner
from owltally_reasoner.counting.problem import Plan, Problem, Row, RowIndex, Shortfall, by_shape


def solve(
    problem: Problem, budget: Budget, greedy: bool = True, splits: int = tuning.MOST_SPLITS
) -> Plan | Shortfall:
    """Without `greedy`, every column comes from the pricing MIP and every plan from the master."""
    budget.check(1 + len(problem.rules) // 2 + len(problem.rows))  # also for having stated it
    budget.stats.counting_problems += 1
    drafts = Drafts(problem)
    known: list[int] = []
    if greedy:
        index = RowIndex(problem.rows)
        for sharing in (False, True):
            planner = GreedyPlanner(drafts, index, budget, sharing)
            if planner.run():
                return planner.plan
            known.extend(planner.plan)
    # Loading OR-Tools takes longer than most checks do.
    from owltally_reasoner.counting.branch_and_price import BranchAndPrice

    return BranchAndPrice(drafts, known, budget, greedy, splits).solve(problem.rows)


def without_idle_rows(problem: Problem, shortfall: Shortfall, budget: Budget) -> Shortfall:
    """A proof for people to read: a short one needs each row, a long one each odd shape of row."""

    def rows_of(proof: Shortfall) -> list[Row]:
        return [row for row in problem.rows if any(row in leaf.weights for leaf in proof.leaves())]

    rows = rows_of(shortfall)
    if len(rows) > tuning.READABLE_ROWS:
        parts = [part for part in by_shape(rows) if len(part) < tuning.ODD_SHARE * len(rows)]
    else:
        parts = [[row] for row in rows if len(rows) > 2]
    for part in map(set, parts[: tuning.READABLE_ROWS]):
        if not part.isdisjoint(rows):
            kept = [row for row in rows if row not in part]
            answer = solve(Problem(problem.rules, problem.exclusions, kept), budget)
            if isinstance(answer, Shortfall):
                shortfall, rows = answer, rows_of(answer)
    return shortfall
