"""Finds an argument that a person can follow for a conflict that the reasoner has proved.

It goes forwards from what is given, and splits into cases only when it is stuck. It need not find
one: the verdict never depends on it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.argument import axioms, expressions
from owltally_reasoner.diagnosis.argument.knowledge import Knowledge, Reasons, TooLong, options_of
from owltally_reasoner.diagnosis.argument.steps import (
    Claim,
    Contradiction,
    Edge,
    Fault,
    Member,
    Move,
    Same,
    Step,
    Thing,
    Unnamed,
    is_data,
    leading_to,
)
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Expression

MOST_SPLITS = 3
MOST_CASES = 4
MOST_UNNAMED = 40


def argue(
    claims: Sequence[Claim],
    member: Expression | None,
    budget: Budget,
    options: Options | None = None,
) -> Step | None:
    """The last step of an argument that `member` has no member, or that the claims cannot hold."""
    end = _found(claims, member, budget)
    if end is not None and (options or Options()).self_check:
        from owltally_reasoner.diagnosis.argument.confirming import confirm

        confirm(end, member)
    return end


def _found(claims: Sequence[Claim], member: Expression | None, budget: Budget) -> Step | None:
    claims = [simple for claim in claims for simple in axioms.simplified(claim)]
    known = Knowledge(claims, budget)
    try:
        if member is not None:
            known.learn(Step(Member(Unnamed(member), member)))
        for claim in claims:
            for step in axioms.asserted(claim):
                known.learn(step)
        for entity in owl.signature(claim.needed for claim in claims):
            if isinstance(entity, owl.Individual):
                known.meet(entity)
        if not known.types:
            known.meet(Unnamed(owl.THING))
        return _Arguer(claims).refute(known, MOST_SPLITS)
    except TooLong:
        return None


class _Arguer:
    def __init__(self, claims: Sequence[Claim]) -> None:
        self._of_class: dict[Expression, list[Claim]] = {}
        self._general: list[Claim] = []
        for claim in claims:
            match claim.needed:
                case owl.SubClassOf(owl.Class() as sub, sup) if sub != owl.THING and not (
                    isinstance(sup, owl.Not)
                ):
                    self._of_class.setdefault(sub, []).append(claim)
                case owl.ClassAssertion() | owl.PropertyAssertion():
                    pass
                case _:
                    self._general.append(claim)

    def refute(self, known: Knowledge, splits: int) -> Step | None:
        """The simpler kinds of step go first, so that the argument is the plainest one."""
        while True:
            while known.news:
                if found := _learn(known, self._at_once(known, known.news.popleft())):
                    return found
            for steps in (self._combined, self._merged, self._witnesses):
                if found := _learn(known, steps(known)):
                    return found
                if known.news:
                    break
            else:
                return self._by_cases(known, splits) if splits else None

    def _at_once(self, known: Knowledge, step: Step) -> Iterator[Step]:
        match step.conclusion:
            case Member(thing, _) if is_data(thing):
                if (reasons := known.no_value(thing)) is not None:
                    yield from _denied(reasons)
                    ranges = [r.conclusion.of for r in reasons if isinstance(r.conclusion, Member)]
                    yield Step(Contradiction(Fault.NO_VALUE, thing, tuple(ranges)), reasons)
            case Member(thing, expression):
                yield from expressions.unpacked(thing, expression, step)
                for claim in self._of_class.get(expression, ()):
                    yield from axioms.consequences(known, thing, claim)
            case Edge(thing, owl.ObjectProperty() | owl.Inverse() as role, value):
                yield Step(Edge(value, owl.inverse_of(role), thing), (step,))

    def _combined(self, known: Knowledge) -> Iterator[Step]:
        for thing in _objects(known):
            for claim in self._general:
                yield from axioms.consequences(known, thing, claim)
        for claim in self._general:
            if isinstance(claim.needed, owl.Rule):
                from owltally_reasoner.diagnosis.argument.swrl import fired

                yield from fired(known, claim, claim.needed)
        for thing, expression, step in _memberships(known):
            yield from expressions.applied(known, thing, expression, step)

    def _merged(self, known: Knowledge) -> Iterator[Step]:
        for thing, others in list(known.same.items()):
            for other, same in list(others.items()):
                for expression, step in list(known.types[other].items()):
                    yield Step(Member(thing, expression), (step, same))
                for (prop, value), step in list(known.edges[other].items()):
                    yield Step(Edge(thing, prop, value), (step, same))
                for third, step in list(known.same[other].items()):
                    yield Step(Same(thing, third), (same, step))

    def _witnesses(self, known: Knowledge) -> Iterator[Step]:
        for thing, expression, step in _memberships(known):
            if step not in known.witnessed and len(known.witnessed) < MOST_UNNAMED:
                steps = list(expressions.witnessed(thing, expression, step))
                known.witnessed |= {step} if steps else frozenset()
                yield from steps

    def _alternatives(self, known: Knowledge) -> Iterator[tuple[Thing, Expression, Reasons]]:
        for thing, expression, step in _memberships(known):
            yield thing, expression, (step,)
        for thing in _objects(known):
            for claim in self._general:
                for condition in axioms.open_conditions(known, thing, claim):
                    yield thing, owl.Or((condition, owl.Not(condition))), ()

    def _by_cases(self, known: Knowledge, splits: int) -> Step | None:
        for thing, union, reasons in self._alternatives(known):
            options = options_of(union)
            if not 0 < len(options) <= MOST_CASES or any(
                known.holds(thing, option) is not None for option in options
            ):
                continue
            cases = []
            for option in options:
                assumption = Step(Member(thing, option), move=Move.ASSUMED)
                branch = known.copy()
                branch.has_guessed_below |= isinstance(thing, Unnamed) and thing.depth > 0
                branch.learn(assumption)
                end = self.refute(branch, splits - 1)
                if end is None:
                    break
                if not _rests_on(end, assumption):
                    return end
                cases.append((assumption, end))
            else:
                fault = Contradiction(Fault.CASES, thing, (union,))
                return Step(fault, reasons, cases=tuple(cases))
        return None


def _denied(reasons: Reasons) -> Iterator[Step]:
    """A data value whose other ranges put it among the values that its owner may not have."""
    for step in reasons:
        match step.conclusion:
            case Member(_, owl.Not(kind)):
                others = tuple(each for each in reasons if each is not step)
                if found := expressions.unwanted(step, kind, others):
                    yield found


def _rests_on(end: Step, assumption: Step) -> bool:
    return assumption in leading_to(end) or any(_rests_on(e, assumption) for _, e in end.cases)


def _learn(known: Knowledge, steps: Iterable[Step]) -> Step | None:
    for step in steps:
        if isinstance(step.conclusion, Contradiction):
            return step
        known.learn(step)
    return None


def _objects(known: Knowledge) -> list[Thing]:
    return [thing for thing in known.types if not is_data(thing)]


def _memberships(known: Knowledge) -> list[tuple[Thing, Expression, Step]]:
    return [(thing, *each) for thing in _objects(known) for each in known.types[thing].items()]
