"""Why a class or an individual is not classified as expected: what almost holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.owl import And, Axiom, Class, Expression, Not, SubClassOf

MOST_MISSING = 3  # a definition that lacks more parts than this is no near miss
DEEPEST = 2


class Miss(Enum):
    RULED_OUT = auto()  # the axioms say that the subject is not in `part`
    CONVERSE = auto()  # the axioms put `target` below the subject
    UNDEFINED = auto()  # the subject meets the conditions on `target`, which are no definition
    PRIMITIVE = auto()  # `target` has no definition; `part` is a condition that is not met either
    UNKNOWN = auto()  # `part` of the definition of `target` is not known of the subject
    NOT_CLOSED = auto()  # the same, where `part` limits the values, and there may be more
    NO_VALUE = auto()  # the same, where only the kind of the values is known
    OTHER_VALUE = auto()  # the same, where there is a value that is not known to be of that kind
    NOT_DIFFERENT = auto()  # the same, where the values are not known to differ
    NOT_DENIED = auto()  # the same, where `part` is a negation


class NearMiss(NamedTuple):
    miss: Miss
    subject: Expression
    target: Expression
    axioms: tuple[Axiom, ...] = ()
    part: Expression | None = None
    is_only_part: bool = False


def inclusions(axiom: Axiom) -> list[tuple[Expression, Expression]]:
    """The axiom as pairs of a subclass and a superclass, if it is about classes."""
    match axiom:
        case SubClassOf(sub, sup):
            return [(sub, sup)]
        case owl.ClassAssertion(individual, kind):
            return [(owl.OneOf((individual,)), kind)]
        case owl.EquivalentClasses((first, *others)):
            return [pair for other in others for pair in ((first, other), (other, first))]
    return []


def near_misses(queries: Queries, asked: Axiom) -> Iterator[NearMiss]:
    """For an axiom that does not follow. Raises `Undecided`."""
    finder = _Finder(queries)
    for subject, target in inclusions(asked):
        if finder.holds(subject, target):
            continue
        if reasons := queries.justification(SubClassOf(subject, Not(target))):
            yield NearMiss(Miss.RULED_OUT, subject, target, reasons, target)
            continue
        yield from finder.misses(subject, target, DEEPEST)
        if isinstance(asked, SubClassOf) and queries.is_satisfiable(target):
            reasons = queries.justification(SubClassOf(target, subject))
            if reasons:
                yield NearMiss(Miss.CONVERSE, subject, target, reasons)


def _conjuncts(expression: Expression) -> list[Expression]:
    if not isinstance(expression, And):
        return [expression]
    return [part for operand in expression.operands for part in _conjuncts(operand)]


class _Finder:
    def __init__(self, queries: Queries) -> None:
        self._queries = queries

    def holds(self, subject: Expression, kind: Expression) -> bool:
        return self._queries.entails(SubClassOf(subject, kind))

    def misses(self, subject: Expression, target: Expression, depth: int) -> Iterator[NearMiss]:
        if not isinstance(target, Class):
            yield from self._parts(subject, target, target, (), depth)
            return
        definitions: list[tuple[Axiom, Expression]] = []
        conditions = []
        for axiom in self._queries.mentioning(target):
            match axiom:
                case owl.EquivalentClasses(operands) if target in operands:
                    definitions += [(axiom, each) for each in operands if each != target]
                case SubClassOf(sub, sup) if sup == target and not isinstance(sub, Class):
                    definitions.append((axiom, sub))
                case SubClassOf(sub, _) if sub == target:
                    conditions.append(axiom)
        for axiom, definition in definitions:
            yield from self._parts(subject, target, definition, (axiom,), depth)
        if not definitions:
            miss = self._without_definition(subject, target, conditions)
            if depth == DEEPEST or miss.miss is Miss.UNDEFINED:
                yield miss

    def _without_definition(
        self, subject: Expression, target: Class, conditions: Sequence[SubClassOf]
    ) -> NearMiss:
        parts = [(axiom, part) for axiom in conditions for part in _conjuncts(axiom.sup)]
        for axiom, part in parts:
            if not self.holds(subject, part):
                return NearMiss(Miss.PRIMITIVE, subject, target, (axiom,), part)
        # To define a class as its one parent would only make the two the same.
        is_telling = len(parts) > 1 or any(not isinstance(part, Class) for _, part in parts)
        miss = Miss.UNDEFINED if is_telling else Miss.PRIMITIVE
        return NearMiss(miss, subject, target, tuple(conditions))

    def _parts(
        self,
        subject: Expression,
        target: Expression,
        definition: Expression,
        axioms: tuple[Axiom, ...],
        depth: int,
    ) -> Iterator[NearMiss]:
        missing = [part for part in _conjuncts(definition) if not self.holds(subject, part)]
        is_only = len(missing) == 1 < len(_conjuncts(definition))
        for part in missing[:MOST_MISSING]:
            yield NearMiss(self._kind(subject, part), subject, target, axioms, part, is_only)
            if depth and isinstance(part, Class):
                yield from self.misses(subject, part, depth - 1)
            elif depth and isinstance(part, owl.Some) and isinstance(part.filler, Class):
                for value in self._values(subject, part):
                    found = self.misses(value, part.filler, depth - 1)
                    yield from (each for each in found if each.miss is Miss.UNDEFINED)

    def _values(self, subject: Expression, wanted: owl.Some) -> list[Expression]:
        """The kinds of value that a class is said to have by that property."""
        told = self._queries.mentioning(subject) if isinstance(subject, Class) else ()
        return [
            part.filler
            for axiom in told
            for sub, sup in inclusions(axiom)
            for part in (_conjuncts(sup) if sub == subject else ())
            if isinstance(part, owl.Some) and part.property == wanted.property
        ][:MOST_MISSING]

    def _kind(self, subject: Expression, part: Expression) -> Miss:
        if self.holds(subject, Not(part)):
            return Miss.RULED_OUT
        match part:
            case owl.Only() | owl.Max():
                return Miss.NOT_CLOSED
            case Not():
                return Miss.NOT_DENIED
            case owl.Exactly(count, prop, filler):
                lower = owl.Min(count, prop, filler)
                return Miss.NOT_CLOSED if self.holds(subject, lower) else self._kind(subject, lower)
            case owl.Some(prop, filler) | owl.Min(_, prop, filler):
                anything = owl.ANY_LITERAL if isinstance(prop, owl.DataProperty) else owl.THING
                if self.holds(subject, owl.Some(prop, filler)):
                    return Miss.NOT_DIFFERENT
                if self.holds(subject, owl.Some(prop, anything)):
                    return Miss.OTHER_VALUE
                is_told = not self.holds(owl.THING, owl.Only(prop, filler))
                if is_told and self.holds(subject, owl.Only(prop, filler)):
                    return Miss.NO_VALUE
        return Miss.UNKNOWN
