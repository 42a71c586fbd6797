"""Data restrictions, decided at their node. Values are counted by region and never listed."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.counting.problem import Exclusion, Plan, Problem, Row, Rule, Shortfall
from owltally_reasoner.normal.absorption import ANY_VALUE
from owltally_reasoner.normal.concepts import Lit, RoleId, Why
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.refutation import Counted
from owltally_reasoner.tableau.algebra.shortfalls import Bound, CountingProof
from owltally_reasoner.tableau.graph.facts import Clash, Fact, Node, Support

if TYPE_CHECKING:
    from owltally_reasoner.datatypes import ValueSet


class Region(NamedTuple):
    """Values that are all in the same ranges."""

    values: ValueSet
    ranges: tuple[Lit, ...]


Share: TypeAlias = tuple[Region, list[RoleId], int]


class DataChecker:
    def __init__(self, theory: Theory, solve: Callable[[Problem], Plan | Shortfall]) -> None:
        self._table = theory.table
        self._roles = theory.roles
        self._vocabulary = theory.vocabulary
        self._solve = solve
        self._assigned: dict[frozenset[Lit], list[Share]] = {}
        self._satisfiable: set[frozenset[Lit]] = set()

    def data_rule(self, node: Node) -> None:
        """A node clashes if no choice of values meets all of its data restrictions."""
        for facts in self.components(node):
            key = frozenset([fact.literal for fact in facts])
            if key not in self._satisfiable:
                if not self._is_plainly_fine(facts):
                    self.assign(facts)
                self._satisfiable.add(key)

    def components(self, node: Node) -> list[list[Fact]]:
        """The at-leasts that can affect each other, each group with the at-mosts over it."""
        table, roles = self._table, self._roles
        at_mosts: dict[RoleId, list[Fact]] = {}
        groups: dict[RoleId, list[Fact]] = {}
        for fact in node.data:
            side = at_mosts if fact.literal & 1 else groups
            side.setdefault(table[fact.literal].role, []).append(fact)
        components: list[tuple[set[RoleId], list[Fact]]] = []
        for role, facts in groups.items():
            reach = set(roles.supers(role)).union(roles.disjoint(role))
            for other in [other for other in components if not other[0].isdisjoint(reach)]:
                components.remove(other)
                reach, facts = reach | other[0], other[1] + facts
            components.append((reach, facts))
        return [
            facts + [limit for role in sorted(reach) for limit in at_mosts.get(role, ())]
            for reach, facts in components
        ]

    def _is_plainly_fine(self, facts: list[Fact]) -> bool:
        """True if no counting is needed; a plain contradiction is raised."""
        table, supers = self._table, self._roles.supers
        at_leasts = [fact for fact in facts if not fact.literal & 1]
        at_mosts = [fact for fact in facts if fact.literal & 1]
        universals = [limit for limit in at_mosts if not table[limit.literal].count]
        if not all(self._has_room([at_least], universals, None) for at_least in at_leasts):
            return False
        if any(self._roles.disjoint(table[at_least.literal].role) for at_least in at_leasts):
            return False
        merged: list[list[Fact]] = []
        for bound in at_mosts:
            limit = table[bound.literal]
            under = [
                at_least
                for at_least in at_leasts
                if limit.role in supers(table[at_least.literal].role)
            ]
            counts = [table[at_least.literal].count for at_least in under]
            if limit.count and sum(counts) > limit.count:
                if limit.count > 1 or limit.filler != ANY_VALUE or max(counts) > 1:
                    return False
                self._has_room(under, universals, bound)
                merged.append(under)
        return all(a == b or set(a).isdisjoint(b) for a, b in combinations(merged, 2))

    def _has_room(self, at_leasts: list[Fact], universals: list[Fact], bound: Fact | None) -> bool:
        """For one at-least, or for several that an at-most-one makes share their value."""
        table, vocabulary = self._table, self._vocabulary
        ranges: list[tuple[Lit, Fact, Why]] = []
        for at_least in at_leasts:
            concept = table[at_least.literal]
            supers = self._roles.supers(concept.role)
            path = () if bound is None else supers[table[bound.literal].role]
            ranges.append((concept.filler, at_least, path))
            for universal in universals:
                limit = table[universal.literal]
                if limit.role in supers:
                    ranges.append((limit.filler ^ 1, universal, supers[limit.role]))
        values = vocabulary.values(ranges[0][0])
        used = 1
        while used < len(ranges) and not values.is_empty():
            values &= vocabulary.values(ranges[used][0])
            used += 1
        if values.is_empty():
            why: Why = ()
            for data_range, _, path in ranges[:used]:
                why += path + vocabulary.range_why(data_range)
            facts = [fact for _, fact, _ in ranges[:used]]
            raise Clash(tuple(facts if bound is None else [*facts, bound]), why)
        count = table[at_leasts[0].literal].count
        return count == 1 or values.size(count) >= count

    def assign(self, facts: list[Fact]) -> list[Share]:
        """How many values each region gives, and to which roles."""
        key = frozenset([fact.literal for fact in facts])
        if key not in self._assigned:
            self._assigned[key] = self._count(facts)
        return self._assigned[key]

    def _count(self, facts: list[Fact]) -> list[Share]:
        table, roles, vocabulary = self._table, self._roles, self._vocabulary
        at_leasts = [table[fact.literal] for fact in facts if not fact.literal & 1]
        ranges = list(dict.fromkeys(table[fact.literal].filler for fact in facts))
        used = list(
            dict.fromkeys(upper for at_least in at_leasts for upper in roles.supers(at_least.role))
        )
        regions = self._regions(ranges, {at_least.filler for at_least in at_leasts})
        of_range = {data_range: number for number, data_range in enumerate(ranges)}
        of_role = {role: len(ranges) + number for number, role in enumerate(used)}
        first_region = len(ranges) + len(used)
        definitions = Support((), tuple([w for r in ranges for w in vocabulary.range_why(r)]))
        problem = Problem()
        problem.exclusions.append(
            Exclusion(tuple(range(first_region, first_region + len(regions))))
        )
        for role, feature in of_role.items():
            for upper, why in roles.supers(role).items():
                problem.rules.append(Rule((feature,), (of_role[upper],), Support((), why)))
            for other in used if roles.disjoint(role) else ():
                if (apart := roles.clash(role, other)) is not None:
                    problem.rules.append(Rule((feature, of_role[other]), (), Support((), apart)))
        for filler in dict.fromkeys(at_least.filler for at_least in at_leasts):
            inside = [
                first_region + n for n, region in enumerate(regions) if filler in region.ranges
            ]
            problem.rules.append(Rule((of_range[filler],), tuple(inside), definitions))
        demand = sum([at_least.count for at_least in at_leasts])
        for number, region in enumerate(regions, first_region):
            for data_range in region.ranges:
                problem.rules.append(Rule((number,), (of_range[data_range],), definitions))
            size = region.values.size(demand)
            if size < demand:
                bound = Bound(Counted.VALUES, definitions, values=self._describe(region, ranges))
                problem.rows.append(Row((number,), 0, size, bound))
        for fact in facts:
            concept = table[fact.literal]
            if concept.role in of_role:
                features = (of_role[concept.role], of_range[concept.filler])
                bound = Bound(Counted.RESTRICTION, Support((fact,)), fact.node, fact.literal)
                if not fact.literal & 1:
                    problem.rows.append(Row(features, concept.count, None, bound))
                elif concept.count:
                    problem.rows.append(Row(features, 0, concept.count, bound))
                else:
                    problem.rules.append(Rule(features, (), bound.support))
        plan = self._solve(problem)
        if isinstance(plan, Shortfall):
            meanings = [None] * (first_region + len(regions))
            raise CountingProof(plan, meanings, facts[0].node).clash()
        return [
            (region, [role for role in used if column >> of_role[role] & 1], count)
            for column, count in plan.items()
            for number, region in enumerate(regions, first_region)
            if column >> number & 1
        ]

    def _regions(self, ranges: list[Lit], wanted: set[Lit]) -> list[Region]:
        values = self._vocabulary.values
        regions = [Region(values(ANY_VALUE), ())]
        for data_range in ranges:
            self._vocabulary.budget.check()
            inside, outside = values(data_range), values(data_range ^ 1)
            parts = [Region(r.values & inside, (*r.ranges, data_range)) for r in regions]
            parts += [Region(r.values & outside, r.ranges) for r in regions]
            regions = [part for part in parts if not part.values.is_empty()]
        return [region for region in regions if not wanted.isdisjoint(region.ranges)]

    def _describe(self, region: Region, ranges: list[Lit]) -> owl.Expression:
        """By the ranges that it is in or out of, less those that change nothing."""
        values = self._vocabulary.values
        sides = [*region.ranges, *[r ^ 1 for r in ranges if r not in region.ranges]]
        parts, so_far = [], values(ANY_VALUE)
        for side in sides:
            if not (so_far & values(side ^ 1)).is_empty():
                parts.append(self._vocabulary.range_expression(side))
                so_far &= values(side)
        return owl.And(tuple(parts)) if len(parts) > 1 else (parts or [owl.ANY_LITERAL])[0]
