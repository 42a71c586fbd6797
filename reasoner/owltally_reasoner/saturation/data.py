"""Data restrictions that can plainly be met together."""

from __future__ import annotations

from owltally_reasoner.budget import Budget
from owltally_reasoner.datatypes import EVERYTHING, DataRanges, ValueSet
from owltally_reasoner.saturation.rules import DataRestriction, Rules


class DataValues:
    def __init__(self, rules: Rules, budget: Budget) -> None:
        self.ranges = DataRanges(rules.datatypes, budget)
        self._rules = rules
        self._kept_apart = frozenset[int]().union(*rules.roles.disjoint)
        self._everywhere: dict[int, list[DataRestriction]] = {}
        for limit in rules.data_everywhere:
            self._everywhere.setdefault(limit.role, []).append(limit)
        self._allowed: dict[DataRestriction, ValueSet] = {}

    def is_contradictory(self) -> bool:
        return bool(self.ranges.contradiction())

    def can_hold(self, atoms: frozenset[int]) -> bool:
        """Each at-least gets values of its own, or where a bound forbids that, all share one.
        False if that fails, though there may be another way."""
        restrictions = [self._rules.data[atom] for atom in atoms]
        local = [each for each in restrictions if not each.is_lower]
        counted: dict[DataRestriction, list[tuple[int, ValueSet]]] = {}
        for need in restrictions:
            if not need.is_lower:
                continue
            roles = self._rules.roles.edge(need.role)
            limits = {limit for role in roles for limit in self._everywhere.get(role, ())}
            limits.update(limit for limit in local if limit.role in roles)
            values = self.ranges.values(need.values)
            for limit in limits:
                if limit.number == 0:
                    values &= self._outside(limit)
            if values.size(need.number) < need.number or not roles.isdisjoint(self._kept_apart):
                return False
            for limit in limits:
                if limit.number > 0:
                    counted.setdefault(limit, []).append((need.number, values))
        shared = EVERYTHING
        for limit, needs in counted.items():
            if sum(number for number, _ in needs) > limit.number:
                for number, values in needs:
                    shared &= values
                    if number > 1 or shared.is_empty():
                        return False
        return True

    def _outside(self, limit: DataRestriction) -> ValueSet:
        if limit not in self._allowed:
            self._allowed[limit] = ~self.ranges.values(limit.values)
        return self._allowed[limit]
