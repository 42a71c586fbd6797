"""Branch and price. Floats only suggest: each answer is confirmed in integers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import combinations
from math import floor, lcm

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.counting.certificates import certify, is_short
from owltally_reasoner.counting.drafts import Drafts, free_heads
from owltally_reasoner.counting.pricing import Pricing
from owltally_reasoner.counting.problem import (
    IMPRECISE,
    Plan,
    Row,
    RowIndex,
    Shortfall,
    features_of,
)
from owltally_reasoner.counting.programs import Master, best_column, whole_plan


class BranchAndPrice:
    def __init__(
        self, drafts: Drafts, known: Iterable[int], budget: Budget, greedy: bool, splits: int
    ) -> None:
        self._splits = splits
        self._drafts = drafts
        self._known = dict.fromkeys(known)
        self._budget = budget
        self._greedy = greedy

    def solve(self, rows: list[Row], depth: int = 0) -> Plan | Shortfall:
        index = RowIndex(rows)
        amounts = self._relaxation(index)
        if isinstance(amounts, Shortfall):
            return amounts
        rounded = {column: round(amount) for column, amount in amounts.items() if round(amount)}
        if index.accepts(rounded):
            return rounded
        if depth % 8 == 0:
            plan = whole_plan(index, list(self._known), self._budget)
            if plan is not None and index.accepts(plan):
                return plan
        if depth >= self._splits:
            raise Undecided("the counting needs too many splits on whole numbers")
        features, below = _fractional_part(rows, amounts)
        self._budget.stats.splits += 1
        cases = []
        for case in (Row(features, below + 1, None), Row(features, 0, below)):
            answer = self.solve([*rows, case], depth + 1)
            if not isinstance(answer, Shortfall):
                return answer
            if not any(case in leaf.weights for leaf in answer.leaves()):
                return answer
            cases.append(answer)
        return Shortfall({}, [], tuple(reversed(cases)))

    def _relaxation(self, index: RowIndex) -> dict[int, float] | Shortfall:
        master = Master(index, self._budget)
        for column in self._known:
            master.add(column)
        while master.unmet() > tuning.TOLERANCE:
            duals = master.duals()
            new = [each for each in self._price(duals, index) if each not in master.amount_of]
            if not new:
                answer = self._confirm(duals, master)
                if isinstance(answer, Shortfall):
                    return answer
                new = [answer]
            for column in new:
                master.add(column)
                self._known[column] = None
        return master.amounts()

    def _price(self, duals: dict[Row, float], index: RowIndex) -> list[int]:
        """Columns that gain at these prices: many by a greedy pass, or else the MIP's best."""
        pricing = Pricing(self._drafts, duals, tuning.TOLERANCE, self._budget)
        if self._greedy and (found := pricing.many(len(index.rows))):
            return found
        column = self._pared(best_column(self._drafts.problem, duals, self._budget), duals)
        return [column] if pricing.value(column) > tuning.TOLERANCE else []

    def _pared(self, column: int, weights: Mapping[Row, float]) -> int:
        """The column without the features that its gains do not need."""
        gains = [row for row, weight in weights.items() if weight > 0 and not row.mask & ~column]
        wanted = [feature for row in gains for feature in row.features]
        draft = self._drafts.extend(self._drafts.blank(), wanted)
        if draft is not None:
            draft = self._drafts.complete(
                draft, lambda rule, at: free_heads(rule, (at[0], ~column, ()))
            )
        return draft[0] if draft is not None and wanted else 0

    def _confirm(self, duals: dict[Row, float], master: Master) -> Shortfall | int:
        """The duals as an exact proof, or a column that shows that they are none."""
        for denominator in (12, 10**3, 10**6):
            weights = _in_integers(duals, denominator)
            if not is_short(weights):
                continue
            answer = certify(self._drafts, weights, self._budget)
            if isinstance(answer, Shortfall):
                return answer
            column = self._pared(answer, weights)
            if column and column not in master.amount_of:
                return column
        raise Undecided(IMPRECISE)


def _in_integers(duals: Mapping[Row, float], denominator: int) -> dict[Row, int]:
    fractions = {row: Fraction(dual).limit_denominator(denominator) for row, dual in duals.items()}
    scale = lcm(*[fraction.denominator for fraction in fractions.values()])
    return {row: int(part * scale) for row, part in fractions.items() if part}


def _fractional_part(rows: list[Row], amounts: dict[int, float]) -> tuple[tuple[int, ...], int]:
    """Features, as few as we can find, that a fractional number of elements have."""
    fractional = [
        column for column, amount in amounts.items() if abs(amount - round(amount)) > 1e-6
    ]
    if not fractional:
        raise Undecided(IMPRECISE)
    # No other fractional column includes the largest, so its own features always serve.
    largest = max(fractional, key=int.bit_count)
    parts = [row.mask for row in rows if not row.mask & ~largest]
    pairs = [first | second for first, second in combinations(parts[:12], 2)]
    for mask in (*parts, *pairs, largest):
        total = sum([amount for column, amount in amounts.items() if column & mask == mask])
        if abs(total - round(total)) > 1e-6:
            return tuple(features_of(mask)), floor(total)
    raise Undecided(IMPRECISE)
