"""What follows from a SWRL rule, given what is known."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.datatypes import value_key
from owltally_reasoner.diagnosis.argument.knowledge import Knowledge, Reasons
from owltally_reasoner.diagnosis.argument.steps import (
    Claim,
    Contradiction,
    Edge,
    Fault,
    Member,
    Move,
    Same,
    Step,
    Unnamed,
)
from owltally_reasoner.owl import Argument, Atom, BuiltInAtom, Individual, Literal, Variable
from owltally_reasoner.swrl import builtins, safety

Binding: TypeAlias = dict[Argument, Individual | Literal]


class _Match(NamedTuple):
    binding: Binding
    reasons: Reasons = ()
    worked_out: tuple[BuiltInAtom, ...] = ()


def fired(known: Knowledge, claim: Claim, rule: owl.Rule) -> Iterator[Step]:
    terms = [term for atom in (*rule.body, *rule.head) for term in owl.arguments_of(atom)]
    constants: Binding = {term: term for term in terms if not isinstance(term, Variable)}
    # A variable of the head alone stands for every named individual.
    ranging = [t for atom in rule.head for t in safety.individual_arguments(atom)]
    body = [*rule.body, *[owl.ClassAtom(owl.THING, term) for term in ranging]]
    body.sort(
        key=lambda atom: (
            isinstance(atom, owl.DataRangeAtom),
            not isinstance(atom, owl.PropertyAtom),
        )
    )
    for match in list(_matches(known, body, _Match(constants))):
        for conclusion, worked_out in _head(known, rule, match):
            yield Step(conclusion, match.reasons, claim, Move.INFERRED, worked_out=worked_out)


def _matches(known: Knowledge, atoms: list[Atom], match: _Match) -> Iterator[_Match]:
    if not atoms:
        yield match
    for atom in atoms:
        is_waiting = any(term not in match.binding for term in safety.data_arguments(atom))
        if isinstance(atom, BuiltInAtom) and safety.computed_by(atom, match.binding.keys()):
            is_waiting = False
        if isinstance(atom, owl.PropertyAtom) or not is_waiting:
            rest = [each for each in atoms if each is not atom]
            for extended in _extended(known, atom, match):
                yield from _matches(known, rest, extended)
            return


def _extended(known: Knowledge, atom: Atom, match: _Match) -> Iterator[_Match]:
    binding = match.binding
    if isinstance(atom, BuiltInAtom):
        yield from _worked_out(known, atom, match)
        return
    if unbound := [term for term in safety.individual_arguments(atom)[:1] if term not in binding]:
        for thing in list(known.types):
            if isinstance(thing, Individual) and not thing.is_anonymous:
                yield from _extended(known, atom, _bound(match, unbound[0], thing))
        return
    first, *rest = owl.arguments_of(atom)
    subject = binding[first]
    known.meet(subject)
    if isinstance(atom, owl.ClassAtom | owl.DataRangeAtom):
        kind = atom.type if isinstance(atom, owl.ClassAtom) else atom.range
        if (reasons := known.holds(subject, kind)) is not None:
            yield match._replace(reasons=(*match.reasons, *reasons))
        return
    for other, why in _partners(known, atom, subject):
        if rest[0] not in binding or _is_equal(binding[rest[0]], other):
            yield _bound(match, rest[0], other)._replace(reasons=(*match.reasons, *why))


def _partners(
    known: Knowledge, atom: Atom, subject: Individual | Literal
) -> Iterator[tuple[Individual | Literal, Reasons]]:
    things = [thing for thing in known.types if isinstance(thing, Individual)]
    if isinstance(atom, owl.PropertyAtom):
        for value, edge in known.values_of(subject, atom.property):
            if isinstance(value, Literal) or not (isinstance(value, Unnamed) or value.is_anonymous):
                yield value, (edge,)
        return
    look = known.holds if isinstance(atom, owl.SameAtom) else known.fails
    for thing in things:
        if not thing.is_anonymous and (why := look(subject, owl.OneOf((thing,)))) is not None:
            yield thing, why


def _bound(match: _Match, term: Argument, thing: Individual | Literal) -> _Match:
    return match._replace(binding={term: thing, **match.binding})


def _is_equal(one: Individual | Literal, other: Individual | Literal) -> bool:
    if isinstance(one, Literal) and isinstance(other, Literal):
        return value_key(one) == value_key(other)
    return one == other


def _worked_out(known: Knowledge, atom: BuiltInAtom, match: _Match) -> Iterator[_Match]:
    literals = [match.binding.get(term) for term in atom.arguments]
    values = tuple([value_key(each) for each in literals if isinstance(each, Literal)])
    if None in literals:
        if (result := builtins.result_of(atom.iri, values)) is None:
            return
        match = _bound(match, atom.arguments[literals.index(None)], result[0].literal(result[1]))
    elif not builtins.holds(atom.iri, values, known.effort.spend):
        return
    yield match._replace(worked_out=(*match.worked_out, _ground(atom, match)))


def _ground(atom: BuiltInAtom, match: _Match) -> BuiltInAtom:
    return BuiltInAtom(atom.iri, tuple([match.binding[term] for term in atom.arguments]))


def _head(
    known: Knowledge, rule: owl.Rule, match: _Match
) -> Iterator[tuple[Member | Edge | Same | Contradiction, tuple[BuiltInAtom, ...]]]:
    who = next((t for t in match.binding.values() if isinstance(t, Individual)), Unnamed(owl.THING))
    if not rule.head:
        yield Contradiction(Fault.BROKEN_RULE, who), match.worked_out
    for atom in rule.head:
        first, *rest = (match.binding[term] for term in owl.arguments_of(atom))
        match atom:
            case owl.ClassAtom(kind) | owl.DataRangeAtom(kind):
                yield Member(first, kind), match.worked_out
            case owl.PropertyAtom(name):
                yield Edge(first, name, rest[0]), match.worked_out
            case owl.SameAtom():
                yield Same(first, rest[0]), match.worked_out
            case owl.DifferentAtom():
                yield Member(first, owl.Not(owl.OneOf((rest[0],)))), match.worked_out
            case BuiltInAtom() if not any(_worked_out(known, atom, match)):
                broken = Contradiction(Fault.BROKEN_RULE, who, failed=_ground(atom, match))
                yield broken, match.worked_out
