"""What follows for a thing from being in a class expression."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.knowledge import Knowledge, Reasons, options_of
from owltally_reasoner.diagnosis.argument.steps import (
    Contradiction,
    Edge,
    Fault,
    Member,
    Move,
    Same,
    Step,
    Thing,
    Unnamed,
)
from owltally_reasoner.owl import Expression

DEEPEST = 8


def unpacked(thing: Thing, expression: Expression, step: Step) -> Iterator[Step]:
    """What follows from the expression alone."""
    for part in _parts(expression):
        yield Step(Member(thing, part), (step,))
    match expression:
        case owl.Value(prop, value) | owl.Some(prop, owl.OneOf((value,))):
            yield Step(Edge(thing, prop, value), (step,))
        case owl.HasSelf(role):
            yield Step(Edge(thing, role, thing), (step,))
        case owl.OneOf((only,)):
            yield Step(Same(thing, only), (step,))
        case owl.NOTHING:
            impossible = Step(Contradiction(Fault.IMPOSSIBLE, thing), (step,))
            yield unwanted(step, owl.THING, ()) or impossible


def unwanted(denial: Step, kind: Expression, reasons: Reasons) -> Step | None:
    """Where a value is denied its kind by "has no such value", the fault is with its owner."""
    match [premise.conclusion for premise in denial.premises]:
        case [Edge(owner, prop), Member(_, owl.Only())] if denial.claim is None:
            edge, rule = denial.premises
            fault = Contradiction(Fault.UNWANTED, owner, (owl.Some(prop, kind),))
            return Step(fault, (edge, *reasons, rule))
    return None


def _parts(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case owl.And(operands):
            return operands
        case owl.Exactly(count, prop, filler):
            return owl.Min(count, prop, filler), owl.Max(count, prop, filler)
        case owl.Not(owl.Not(operand)):
            return (operand,)
        case owl.Not(owl.Or(operands)):
            return tuple(map(owl.Not, operands))
        case owl.Not(owl.And(operands)):
            return (owl.Or(tuple(map(owl.Not, operands))),)
        case owl.Not(owl.Only(prop, filler)):
            return (owl.Some(prop, _opposite(filler)),)
        case owl.Not(owl.Some(prop, filler)) | owl.Max(0, prop, filler):
            return (owl.Only(prop, _opposite(filler)),)
        case owl.Not(owl.Exactly(count, prop, filler)):
            above = owl.Min(count + 1, prop, filler)
            return (owl.Or((owl.Max(count - 1, prop, filler), above)) if count else above,)
        case owl.Not(owl.Max(count, prop, filler)):
            return (owl.Min(count + 1, prop, filler),)
        case owl.Not(owl.Min(count, prop, filler)) if count:
            return (owl.Max(count - 1, prop, filler),)
    return ()


def _opposite(expression: Expression) -> Expression:
    if expression == owl.THING:
        return owl.NOTHING
    return expression.operand if isinstance(expression, owl.Not) else owl.Not(expression)


def applied(known: Knowledge, thing: Thing, expression: Expression, step: Step) -> Iterator[Step]:
    """What follows from the expression together with the rest of what is known."""
    match expression:
        case owl.Not(owl.Some() | owl.Only()):
            pass  # these are unpacked, and fail at the value that is to blame
        case owl.Not(operand) if (reasons := known.holds(thing, operand)) is not None:
            opposite = Step(Contradiction(Fault.OPPOSITE, thing, (operand,)), (*reasons, step))
            yield unwanted(step, operand, reasons) or opposite
        case owl.Only(prop, filler):
            for value, edge in known.values_of(thing, prop):
                yield Step(Member(value, filler), (edge, step), move=Move.INFERRED)
        case owl.Max(count) if count:
            yield from _limited(known, thing, expression, step)
        case owl.Or() | owl.OneOf((_, _, *_)):
            yield from _eliminated(known, thing, expression, step)


def _limited(known: Knowledge, thing: Thing, limit: owl.Max, step: Step) -> Iterator[Step]:
    counted = [
        (value, (edge, *reasons))
        for value, edge in known.values_of(thing, limit.property)
        if (reasons := known.holds(value, limit.filler)) is not None
    ]
    for value, why in counted:
        if (
            isinstance(value, Unnamed)
            and value.property
            and known.copies(thing, value) > limit.count
        ):
            need = owl.Min(value.count, value.property, value.filler)
            yield Step(Contradiction(Fault.TOO_MANY, thing, (need, limit)), (*why, step))
    if limit.count == 1:
        for (one, first), (other, second) in pairwise(counted):
            yield Step(Same(one, other), (*first, *second, step), move=Move.INFERRED)


def _eliminated(known: Knowledge, thing: Thing, union: Expression, step: Step) -> Iterator[Step]:
    left, reasons = [], [step]
    for option in options_of(union):
        against = known.fails(thing, option)
        if against is None:
            left.append(option)
        if len(left) > 1:
            return
        reasons += against or ()
    if left:
        yield Step(Member(thing, left[0]), tuple(reasons), move=Move.INFERRED)
    else:
        yield Step(Contradiction(Fault.NO_OPTION, thing, (union,)), tuple(reasons))


def witnessed(thing: Thing, expression: Expression, step: Step) -> Iterator[Step]:
    """The unnamed value that the expression asks for."""
    depth = thing.depth + 1 if isinstance(thing, Unnamed) else 1
    if not isinstance(expression, owl.Some | owl.Min) or depth > DEEPEST:
        return
    count = expression.count if isinstance(expression, owl.Min) else 1
    is_named = isinstance(expression.filler, owl.OneOf) and not options_of(expression.filler)
    if count and not (is_named and isinstance(expression, owl.Some)):
        value = Unnamed(expression.filler, thing, expression.property, count, depth)
        edge = Step(Edge(thing, expression.property, value), (step,))
        yield edge
        yield Step(Member(value, expression.filler), (edge,))
