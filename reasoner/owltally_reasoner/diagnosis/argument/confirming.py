"""The self-check of an argument: the tableau confirms that each step follows from its premises.

A step is put as assertions, with an anonymous individual for each unnamed thing, and must be
inconsistent with its conclusion denied. OWL has no variables for data, so an unnamed data value
is tried as each kind of value that the step can tell apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.argument.steps import (
    Contradiction,
    Edge,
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
from owltally_reasoner.owl import Axiom, Expression, Individual, Literal
from owltally_reasoner.proving.counterexamples import sample_values
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.selfcheck import SelfCheckFailed

Fact: TypeAlias = Member | Edge | Same
Naming: TypeAlias = Mapping[Unnamed, Individual | Literal]

_HOLDER = Individual("_:holder of data values")
_HOLDS = owl.DataProperty("urn:owltally:fresh:holds")


def confirm(end: Step, member: Expression | None, assumed: tuple[Step, ...] = ()) -> None:
    """Raises unless `end` refutes that `member` has a member, given the cases in `assumed`."""
    if not isinstance(end.conclusion, Contradiction):
        raise SelfCheckFailed("an argument does not end in a contradiction")
    for step in leading_to(end):
        if step.move is Move.ASSUMED:
            if step not in assumed:
                raise SelfCheckFailed(f"{step.conclusion} is used outside the case that assumes it")
        elif step.conclusion is not None and not _is_given(step, member) and not _follows(step):
            raise SelfCheckFailed(f"{step.conclusion} does not follow from its premises")
    for assumption, ending in end.cases:
        confirm(ending, member, (*assumed, assumption))


def _is_given(step: Step, member: Expression | None) -> bool:
    """Whether the step only says what an unnamed thing was brought in as."""
    match step.conclusion:
        case Member(Unnamed(filler, None), kind):
            return filler == kind == member
        case Member(Unnamed(filler, parent, prop) as value, kind):
            return filler == kind and any(
                each.conclusion == (parent, prop, value) for each in step.premises
            )
    return False


def _follows(step: Step) -> bool:
    facts, axioms = _grounds(step)
    denied = [case.conclusion for case, _ in step.cases if isinstance(case.conclusion, Member)]
    match step.conclusion:
        case Edge(thing, prop, Unnamed(filler, parent, its, count) as value) if (parent, its) == (
            thing,
            prop,
        ) and not any(value in fact for fact in facts):
            need = owl.Some(prop, filler) if count == 1 else owl.Min(count, prop, filler)
            return _are_inconsistent(facts, [Member(thing, need)], axioms)
        case Member() | Edge() | Same() as conclusion:
            return _are_inconsistent(facts, [conclusion], axioms)
    return _are_inconsistent(facts, denied, axioms)


def _grounds(step: Step) -> tuple[list[Fact], list[Axiom]]:
    """A premise without a conclusion stands for its own premises and its claim."""
    facts: list[Fact] = []
    axioms = [step.claim.needed] if step.claim else []
    for premise in step.premises:
        if isinstance(premise.conclusion, Member | Edge | Same):
            facts.append(premise.conclusion)
        elif premise.conclusion is None:
            further = _grounds(premise)
            facts += further[0]
            axioms += further[1]
    return facts, axioms


def _are_inconsistent(facts: list[Fact], denied: Sequence[Fact], axioms: list[Axiom]) -> bool:
    facts = [*facts, *_copies(facts)]
    every = [*facts, *denied]
    unnamed = list(dict.fromkeys(t for fact in every for t in fact if isinstance(t, Unnamed)))
    objects: Naming = {
        thing: Individual(f"_:thing {n}") for n, thing in enumerate(unnamed) if not is_data(thing)
    }
    values = [thing for thing in unnamed if is_data(thing)]
    samples: list[Literal] = []
    if values:
        terms = [term for fact in every for term in fact if not isinstance(term, Unnamed)]
        samples = sample_values([*axioms, *terms], len(values), Budget())
    for chosen in product(samples, repeat=len(values)):
        naming: Naming = {**objects, **dict(zip(values, chosen, strict=True))}
        said = [_asserted(fact, naming, True) for fact in facts]
        said += [_asserted(fact, naming, False) for fact in denied]
        if Reasoner([*axioms, *said], options=Options(self_check=False)).inconsistency() is None:
            return False
    return True


def _copies(facts: Sequence[Fact]) -> Iterator[Member]:
    """One unnamed value stands for all those that a minimum asks for."""
    for fact in facts:
        match fact:
            case Edge(thing, prop, Unnamed(_, parent, _, count) as value) if (
                count > 1 and parent == thing
            ):
                yield Member(thing, owl.Min(count, prop, _described(value, facts, {thing})))


def _described(thing: Thing, facts: Sequence[Fact], seen: set[Thing]) -> Expression:
    """What the facts say of a thing, as far as that needs no name for an unnamed one."""
    if not isinstance(thing, Unnamed):
        return owl.OneOf((thing,))
    parts = [thing.filler]
    for fact in facts if thing not in seen else ():
        if isinstance(fact, Member) and fact.thing == thing:
            parts.append(fact.of)
        elif isinstance(fact, Edge) and fact.thing == thing:
            value, inner = fact.value, _described(fact.value, facts, seen | {thing})
            if isinstance(value, Unnamed) and value.parent == thing and value.count > 1:
                parts.append(owl.Min(value.count, fact.property, inner))
            else:
                parts.append(owl.Some(fact.property, inner))
    return owl.And(tuple(parts))


def _asserted(fact: Fact, naming: Naming, is_true: bool) -> Axiom:
    def name(thing: Thing) -> Individual | Literal:
        return naming[thing] if isinstance(thing, Unnamed) else thing

    kind: Expression
    match fact:
        case Member():
            kind = fact.of
        case Edge():
            kind = owl.Value(fact.property, name(fact.value))
        case Same():
            kind = owl.OneOf((name(fact.other),))
    kind, subject = kind if is_true else owl.Not(kind), name(fact.thing)
    if isinstance(subject, Literal):
        return owl.ClassAssertion(_HOLDER, owl.Some(_HOLDS, owl.And((owl.OneOf((subject,)), kind))))
    return owl.ClassAssertion(subject, kind)
