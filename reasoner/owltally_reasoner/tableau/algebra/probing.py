"""Finds disjointness that is not told, without solving a master for each pair.

A second, incomplete search tries two sets of literals on one element. When it fails, the no-good
that it learns holds anywhere, and the next counting problem has it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, islice
from typing import TypeAlias

from owltally_reasoner import tuning
from owltally_reasoner.counting.problem import Plan, Row, RowIndex
from owltally_reasoner.normal.concepts import Lit

Unit: TypeAlias = frozenset[Lit]  # what one demand asks of an element


class Prober:
    def __init__(self, refutes: Callable[[Unit], bool], eager: bool) -> None:
        self._refutes = refutes
        self._eager = eager
        self._rounds = 0  # that have found a conflict
        self._tried: set[Unit] = set()

    def is_worthwhile(self, failed_plans: int) -> bool:
        """A first plan is usually right."""
        return failed_plans > 0 or self._eager

    def separates(self, plan: Plan, by_row: dict[Row, Unit]) -> bool:
        """Whether some units that a plan puts on one element cannot share it. Each unit of such
        a pair is then tried against the others."""
        index, units = RowIndex(by_row), list(by_row.values())
        shared = [[by_row[row] for row in index.matching(column)] for column in plan]
        partners: dict[Unit, Unit] = {}
        for together in shared:
            for first, second in islice(
                combinations(together, 2), tuning.PAIRS_PROBED_FOR_A_COLUMN
            ):
                if self._is_new_conflict(first, second):
                    partners.setdefault(first, second)
                    partners.setdefault(second, first)
        suspects = list(partners)
        self._rounds += bool(suspects)
        for suspect in suspects:
            # Things of one sort are written together, so start from the one that it clashed with.
            start = units.index(partners[suspect])
            for side in (units[start:], reversed(units[:start])):
                for unit in self._conflicts_in_a_row(suspect, side):
                    # At first, most of those pairs may be known to the problem already.
                    if unit not in partners and self._rounds > tuning.ROUNDS_BEFORE_SPREADING:
                        partners[unit] = suspect
                        suspects.append(unit)
        return bool(suspects)

    def _conflicts_in_a_row(self, suspect: Unit, units: Iterable[Unit]) -> Iterator[Unit]:
        patience = tuning.COMPATIBLE_PAIRS_IN_A_ROW
        for unit in units:
            if suspect | unit in self._tried:
                continue
            if self._is_new_conflict(suspect, unit):
                patience = tuning.COMPATIBLE_PAIRS_IN_A_ROW
                yield unit
            elif not (patience := patience - 1):
                return

    def _is_new_conflict(self, first: Unit, second: Unit) -> bool:
        both = first | second
        if both in self._tried:
            return False
        self._tried.add(both)
        return self._refutes(both)
