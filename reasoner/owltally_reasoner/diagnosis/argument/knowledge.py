"""What an argument has established so far, and what can be read off it in one look."""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.argument.steps import (
    Claim,
    Edge,
    Member,
    Same,
    Step,
    Thing,
    Unnamed,
    is_data,
)
from owltally_reasoner.owl import Expression, Property, Term

if TYPE_CHECKING:
    from owltally_reasoner.datatypes import DataRanges, ValueSet

Reasons: TypeAlias = tuple[Step, ...]

MOST_LOOKS = 40_000


class TooLong(Exception):
    """Nobody would read an argument that takes this much to find."""


class Effort:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._spent = 0

    def spend(self) -> None:
        self._spent += 1
        if self._spent > MOST_LOOKS:
            raise TooLong
        if not self._spent % 100:
            self._budget.check()


def kept_apart(axiom: owl.Axiom) -> Sequence[Expression]:
    """The expressions that an axiom makes disjoint, however it is put."""
    match axiom:
        case owl.DisjointClasses(operands):
            return operands
        case owl.DifferentIndividuals(individuals):
            return [owl.OneOf((each,)) for each in individuals]
        case owl.SubClassOf(owl.Class() as one, owl.Not(owl.Class() as other)) if (
            owl.THING not in (one, other) and one != other
        ):
            return one, other
        case owl.SubClassOf(owl.And((one, other)), owl.NOTHING):
            return one, other
    return ()


class Knowledge:
    def __init__(self, claims: Sequence[Claim], budget: Budget) -> None:
        self.effort = Effort(budget)
        self.types: dict[Thing, dict[Expression, Step]] = {}
        self.edges: dict[Thing, dict[tuple[Property, Thing], Step]] = {}
        self.same: dict[Thing, dict[Thing, Step]] = {}
        self.has_guessed_below = False  # whether a case was assumed for an unnamed value
        self.witnessed: frozenset[Step] = frozenset()  # those that have their unnamed value
        self.news: deque[Step] = deque()
        self.definitions = [c for c in claims if isinstance(c.needed, owl.DatatypeDefinition)]
        self._budget = budget
        self._ranges: DataRanges | None = None
        self._apart: dict[Term, list[tuple[Claim, Sequence[Expression]]]] = {}
        self._parents: dict[Expression, list[tuple[Claim, Expression]]] = {}
        for claim in claims:
            if isinstance(axiom := claim.needed, owl.SubClassOf):
                self._parents.setdefault(axiom.sub, []).append((claim, axiom.sup))
            operands = kept_apart(claim.needed)
            for operand in operands:
                self._apart.setdefault(operand, []).append((claim, operands))

    def copy(self) -> Knowledge:
        other = copy.copy(self)
        other.types = {thing: dict(known) for thing, known in self.types.items()}
        other.edges = {thing: dict(known) for thing, known in self.edges.items()}
        other.same = {thing: dict(known) for thing, known in self.same.items()}
        other.news = deque()
        return other

    def meet(self, thing: Thing) -> None:
        if thing not in self.types:
            self.types[thing], self.edges[thing], self.same[thing] = {}, {}, {}
            if isinstance(thing, owl.Individual | owl.Literal):
                self.learn(Step(Member(thing, owl.OneOf((thing,)))))

    def learn(self, step: Step) -> None:
        self.effort.spend()
        match step.conclusion:
            case Member(thing, expression):
                self.meet(thing)
                kept = self.types[thing].setdefault(expression, step)
            case Edge(thing, prop, value):
                self.meet(thing)
                self.meet(value)
                kept = self.edges[thing].setdefault((prop, value), step)
            case Same(thing, other) if thing != other:
                self.meet(thing)
                self.meet(other)
                kept = self.same[thing].setdefault(other, step)
                self.same[other].setdefault(thing, step)
            case _:
                return
        if kept is step:
            self.news.append(step)

    def values_of(self, thing: Thing, prop: Property) -> list[tuple[Thing, Step]]:
        self.effort.spend()
        return [(value, step) for (by, value), step in self.edges[thing].items() if by == prop]

    def copies(self, thing: Thing, value: Thing) -> int:
        """How many values of `thing` this one stands for. After a merge they may differ."""
        is_own = isinstance(value, Unnamed) and value.parent == thing
        return value.count if isinstance(value, Unnamed) and is_own and self._all_alike else 1

    @property
    def _all_alike(self) -> bool:
        return not self.has_guessed_below and not any(self.same.values())

    def data_values(self, data_range: Expression) -> tuple[ValueSet, Reasons]:
        from owltally_reasoner.datatypes import DataRanges

        self.effort.spend()
        claims = {claim.needed: claim for claim in self.definitions}
        if self._ranges is None:
            definitions = [each for each in claims if isinstance(each, owl.DatatypeDefinition)]
            self._ranges = DataRanges(definitions, self._budget)
        ranges = self._ranges
        used = tuple(Step(None, claim=claims[d]) for d in ranges.definitions_used(data_range))
        return ranges.values(data_range), used

    def no_value(self, thing: Thing, extra: Sequence[Expression] = ()) -> Reasons | None:
        """As few of a data value's ranges as leave, with `extra`, no value at all."""
        known = self.types[thing]

        def is_empty(ranges: Iterable[Expression]) -> bool:
            return self.data_values(owl.And((owl.ANY_LITERAL, *ranges, *extra)))[0].is_empty()

        if not is_empty(known):
            return None
        needed = list(known)
        for each in reversed(known):
            if is_empty(rest := [other for other in needed if other != each]):
                needed = rest
        definitions = self.data_values(owl.And((owl.ANY_LITERAL, *needed, *extra)))[1]
        return (*[known[each] for each in needed], *definitions)

    def holds(self, thing: Thing, expression: Expression) -> Reasons | None:
        self.effort.spend()
        if expression in (owl.THING, owl.ANY_LITERAL):
            return ()
        if expression in self.types[thing]:
            return (self.types[thing][expression],)
        if is_data(thing):
            return self.no_value(thing, [owl.Not(expression)])
        match expression:
            case owl.And(operands):
                return _all(self.holds(thing, operand) for operand in operands)
            case owl.Or() | owl.OneOf((_, _, *_)):
                return _any(self.holds(thing, option) for option in options_of(expression))
            case owl.Not(operand):
                return self.fails(thing, operand)
            case owl.Some(prop, filler) | owl.Min(1, prop, filler):
                values = self.values_of(thing, prop)
                return _any(_all([(edge,), self.holds(value, filler)]) for value, edge in values)
            case owl.Min(count, prop, filler):
                return _any(
                    _all([(edge,), self.holds(value, filler)])
                    for value, edge in self.values_of(thing, prop)
                    if self.copies(thing, value) >= count
                )
            case owl.Value(prop, value):
                return self.holds(thing, owl.Some(prop, owl.OneOf((value,))))
            case owl.HasSelf(role) if (role, thing) in self.edges[thing]:
                return (self.edges[thing][role, thing],)
            case owl.Only(prop, filler):
                return _any(
                    _all([(step,), self._within(each.filler, filler)])
                    for each, step in self.types[thing].items()
                    if isinstance(each, owl.Only) and each.property == prop
                )
        return None

    def _within(self, narrow: Expression, wide: Expression) -> Reasons | None:
        """The stated inclusions that lead from the one up to the other."""
        if narrow in (owl.NOTHING, owl.Not(owl.ANY_LITERAL)):
            return ()
        paths: dict[Expression, Reasons] = {narrow: ()}
        pending = deque(paths)
        while pending:
            self.effort.spend()
            kind = pending.popleft()
            if kind == wide or kind in options_of(wide):
                return paths[kind]
            above = [(sup, (Step(None, claim=c),)) for c, sup in self._parents.get(kind, ())]
            parts = kind.operands if isinstance(kind, owl.And) else ()
            for wider, why in [*above, *[(part, ()) for part in parts]]:
                if wider not in paths:
                    paths[wider] = (*paths[kind], *why)
                    pending.append(wider)
        return None

    def fails(self, thing: Thing, expression: Expression) -> Reasons | None:
        if expression == owl.NOTHING:
            return ()
        if owl.Not(expression) in self.types[thing]:
            return (self.types[thing][owl.Not(expression)],)
        for claim, operands in self._apart.get(expression, ()):
            for other in operands:
                self.effort.spend()
                if other != expression and other in self.types[thing]:
                    return (Step(None, (self.types[thing][other],), claim),)
        match expression:
            case owl.Not(operand):
                return self.holds(thing, operand)
            case owl.And(operands):
                return _any(self.fails(thing, operand) for operand in operands)
            case owl.Or() | owl.OneOf((_, _, *_)):
                return _all(self.fails(thing, option) for option in options_of(expression))
        return None


def options_of(expression: Expression) -> Sequence[Expression]:
    if isinstance(expression, owl.OneOf) and len(expression.members) > 1:
        return [owl.OneOf((member,)) for member in expression.members]
    return expression.operands if isinstance(expression, owl.Or) else ()


def _all(each: Iterable[Reasons | None]) -> Reasons | None:
    found: list[Step] = []
    for reasons in each:
        if reasons is None:
            return None
        found += reasons
    return tuple(found)


def _any(each: Iterable[Reasons | None]) -> Reasons | None:
    return next((reasons for reasons in each if reasons is not None), None)
