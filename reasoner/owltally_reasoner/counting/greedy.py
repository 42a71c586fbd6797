"""A plan without any solver, which most problems have. A failure proves nothing."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.drafts import Draft, Drafts, free_heads
from owltally_reasoner.counting.problem import Plan, Row, RowIndex, Rule


class GreedyPlanner:
    """Meets the lower bounds one by one, with a new element or else one that is there."""

    def __init__(self, drafts: Drafts, index: RowIndex, budget: Budget, sharing: bool) -> None:
        self.plan: Plan = {}
        self._drafts = drafts
        self._index = index
        self._budget = budget
        self._sharing = sharing  # try the elements that are there first
        self._totals = dict.fromkeys(index.rows, 0)
        self._draft_of: dict[int, Draft] = {}
        self._full = 0  # features that no further element may have
        self._joins_left = 100 + 4 * len(index.rows)  # that may fail
        for row in index.rows:
            self._count(row, 0)

    def run(self) -> bool:
        # Single, known elements first: they may meet other bounds as they are.
        demands = sorted(self._index.rows, key=lambda row: row.upper != row.lower)
        for row in demands:
            self._budget.check(2)
            while self._totals[row] < row.lower:
                if self._sharing and row.upper != row.lower:
                    placed = self._join(row) or self._add(row)
                else:
                    placed = self._add(row) or self._join(row)
                if not placed:
                    self._joins_left = 0  # the rest only makes columns for the master
                    break
        return self._index.accepts(self.plan)

    def _add(self, row: Row) -> bool:
        return self._place(row, self._drafts.blank(), row.lower)

    def _join(self, row: Row) -> bool:
        for column, count in list(self.plan.items()) if self._joins_left > 0 else ():
            draft = self._draft_of[column]
            if column & row.mask != row.mask and not draft[1] & row.mask:
                if self._place(row, draft, count):
                    return True
                self._joins_left -= 1
        return False

    def _place(self, row: Row, base: Draft, most: int) -> bool:
        """Turn up to `most` elements of the `base` column into ones that count in the row."""
        old = base[0]
        full = self._full & ~old

        last_resorts = self._drafts.problem.last_resorts

        def choices(rule: Rule, at: Draft) -> Iterator[int]:
            for avoided in (last_resorts, ~last_resorts):
                for head in free_heads(rule, (at[0], at[1] | full | avoided, ())):
                    if not self._drafts.closure(head)[0] & full:
                        yield head

        def gained(column: int) -> list[Row]:
            return [other for other in self._index.matching(column) if other.mask & ~old]

        def allows(column: int) -> bool:
            return all(r.upper is None or self._totals[r] < r.upper for r in gained(column))

        draft = self._drafts.extend(base, row.features)
        if draft is not None:
            draft = self._drafts.complete(draft, choices, allows)
        if draft is None:
            return False
        rows = gained(draft[0])
        room = [other.upper - self._totals[other] for other in rows if other.upper is not None]
        count = min(most, row.lower - self._totals[row], *room)
        for other in rows:
            self._count(other, count)
        if old:
            self.plan[old] -= count
            if not self.plan[old]:
                del self.plan[old]
        self.plan[draft[0]] = self.plan.get(draft[0], 0) + count
        self._draft_of[draft[0]] = draft
        return True

    def _count(self, row: Row, count: int) -> None:
        self._totals[row] += count
        if len(row.features) == 1 and row.upper is not None and self._totals[row] >= row.upper:
            self._full |= row.mask
