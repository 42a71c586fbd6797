"""Class expressions as atoms: those that require one of an element, and those that recognise one.

Saturation stands for a model in which a class has just the elements whose label has it. A
recogniser is in the label of each element of its expression; an exact one is in no other label.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.saturation.paths import Paths
from owltally_reasoner.saturation.rules import BOTTOM, DOUBT, TOP, Bound, DataRestriction, Rules

# An expression, and whether it is meant as written or negated.
Signed: TypeAlias = tuple[owl.Expression, bool]
Implication: TypeAlias = tuple[int, int]

_UNIVERSAL = (owl.TOP_OBJECT_PROPERTY.iri, owl.TOP_DATA_PROPERTY.iri)


class Unsupported(Exception):
    """The axiom may bear on any element, in a way that no rule follows."""


class _Junction(NamedTuple):
    is_and: bool
    operands: list[Signed]


class _Count(NamedTuple):
    is_lower: bool
    number: int
    property: owl.Property
    filler: Signed


class _Literal(NamedTuple):
    term: owl.Class | owl.OneOf | owl.HasSelf
    holds: bool


def _shape(term: owl.Expression, holds: bool) -> _Junction | _Count | _Literal:
    """The outermost step of the negation normal form."""
    while isinstance(term, owl.Not):
        term, holds = term.operand, not holds
    match term:
        case owl.Class(iri) if iri in (owl.THING.iri, owl.NOTHING.iri):
            return _Junction(holds == (iri == owl.THING.iri), [])
        case owl.Class() | owl.OneOf() | owl.HasSelf():
            return _Literal(term, holds)
        case owl.And(operands) | owl.Or(operands):
            return _Junction(holds == isinstance(term, owl.And), [(op, holds) for op in operands])
        case owl.Some(name, filler):
            return _at_least(1, name, (filler, True), holds)
        case owl.Only(name, filler):
            return _at_least(1, name, (filler, False), not holds)
        case owl.Value(name, value):
            return _at_least(1, name, (owl.OneOf((value,)), True), holds)
        case owl.Min(number, name, filler):
            return _at_least(number, name, (filler, True), holds)
        case owl.Max(number, name, filler):
            return _at_least(number + 1, name, (filler, True), not holds)
        case owl.Exactly(number, name, filler):
            halves = owl.Min(number, name, filler), owl.Max(number, name, filler)
            return _Junction(holds, [(half, holds) for half in halves])
    raise Unsupported


def _at_least(number: int, name: owl.Property, filler: Signed, holds: bool) -> _Junction | _Count:
    if number == 0:
        return _Junction(holds, [])
    return _Count(holds, number if holds else number - 1, name, filler)


def is_exact(term: owl.Expression, holds: bool) -> bool:
    """Whether it has an exact recogniser."""
    shape = _shape(term, holds)
    if isinstance(shape, _Literal):
        return shape.holds
    if isinstance(shape, _Junction):
        return all(is_exact(*operand) for operand in shape.operands)
    if not shape.is_lower or shape.number > 1:
        return False
    if isinstance(shape.property, owl.DataProperty):
        return shape.filler == (owl.ANY_LITERAL, True)
    return is_exact(*shape.filler)


def operands_of(term: owl.Expression, holds: bool, is_and: bool) -> Iterator[Signed]:
    shape = _shape(term, holds)
    if isinstance(shape, _Junction) and (shape.is_and == is_and or len(shape.operands) == 1):
        for operand in shape.operands:
            yield from operands_of(*operand, is_and)
    else:
        yield term, holds


class Expressions:
    def __init__(self, rules: Rules, paths: Paths) -> None:
        self._rules = rules
        self._roles = rules.roles
        self._paths = paths

    def role(self, name: owl.Property) -> int:
        if (name.property if isinstance(name, owl.Inverse) else name).iri in _UNIVERSAL:
            raise Unsupported
        return self._roles.number(name)

    def clause(self, alternatives: Iterable[Signed]) -> list[Implication]:
        """One of the alternatives holds. If Horn rules cannot say so, an element that is not seen
        to satisfy one is in doubt."""
        rules = self._rules
        triggers, rest = [], []
        for alternative in alternatives:
            for term, holds in operands_of(*alternative, is_and=False):
                if is_exact(term, not holds):
                    triggers.append(self.recogniser(term, not holds))
                else:
                    rest.append((term, holds))
        if len(rest) > 1:
            triggers += [self.recogniser(term, not holds) for term, holds in rest]
            atoms = [self._disjunction(rest)]
        else:
            atoms = self.required(*rest[0]) if rest else [BOTTOM]
        trigger = rules.when_all(triggers)
        return [(trigger, atom) for atom in atoms if trigger != BOTTOM]

    def required(self, term: owl.Expression, holds: bool = True) -> list[int]:
        """Atoms that an element of the expression has, and that make it one, or else doubtful."""
        rules = self._rules
        if holds and isinstance(term, owl.Class):
            return [rules.named_class(term.iri)]
        shape = _shape(term, holds)
        if isinstance(shape, _Junction):
            if shape.is_and or len(shape.operands) == 1:
                return [atom for operand in shape.operands for atom in self.required(*operand)]
        elif isinstance(shape, _Literal):
            if shape.holds:
                return self._required_literal(shape.term)
        elif shape.is_lower or not is_exact(term, not holds):
            return [self._restriction(shape)]
        implications = tuple(self.clause([(term, holds)]))
        atom, is_new = rules.helper(("if", implications))
        for trigger, conclusion in implications if is_new else ():
            rules.imply(rules.when_all((atom, trigger)), conclusion)
        return [atom]

    def recogniser(self, term: owl.Expression, holds: bool = True) -> int:
        rules = self._rules
        if holds and isinstance(term, owl.Class):
            return rules.named_class(term.iri)
        shape = _shape(term, holds)
        if isinstance(shape, _Junction):
            atoms = [self.recogniser(*operand) for operand in shape.operands]
            return rules.when_all(atoms) if shape.is_and else rules.when_any(atoms)
        if isinstance(shape, _Literal):
            return self._literal(shape.term) if shape.holds else TOP
        if not shape.is_lower:
            return TOP
        role = self.role(shape.property)
        if isinstance(shape.property, owl.DataProperty):
            return self.has_value(role)
        filler = self.recogniser(*shape.filler)
        atom, is_new = rules.helper(("some", role, filler))
        if is_new:
            self._paths.require(filler, role ^ 1, atom, is_own=True)
        return atom

    def has_value(self, data_role: int) -> int:
        return self._rules.helper(("has", data_role))[0]

    def note_nominals(self, terms: Iterable[owl.Term]) -> None:
        """For terms of which the rules say less than they mean."""
        for entity in owl.signature(terms):
            if entity.iri in _UNIVERSAL:
                raise Unsupported
            self._rules.has_nominals |= isinstance(entity, owl.Individual)

    def _literal(self, term: owl.Class | owl.OneOf | owl.HasSelf) -> int:
        rules = self._rules
        if isinstance(term, owl.Class):
            return rules.named_class(term.iri)
        if isinstance(term, owl.OneOf):
            return rules.when_any(map(self._individual, term.members))
        role = self.role(term.property)
        self._roles.loop_tested.add(role)
        return rules.loop(role)

    def _individual(self, member: owl.Individual | owl.Literal) -> int:
        if isinstance(member, owl.Literal):
            raise Unsupported
        return self._rules.individual(member.iri)

    def _required_literal(self, term: owl.Class | owl.OneOf | owl.HasSelf) -> list[int]:
        if isinstance(term, owl.Class):
            return [self._rules.named_class(term.iri)]
        if isinstance(term, owl.HasSelf):
            role = self.role(term.property)
            self._roles.looped.add(role)
            return [self._rules.loop(role)]
        self._rules.has_nominals = True
        if len(term.members) == 1:
            return [self._literal(term), DOUBT]  # the individual does not learn of it
        return [self._disjunction([(term, True)])]

    def _disjunction(self, alternatives: list[Signed]) -> int:
        rules = self._rules
        self.note_nominals(term for term, _ in alternatives)
        met = rules.when_any([self.recogniser(*each) for each in alternatives if is_exact(*each)])
        atom, _ = rules.helper(("or", met))
        rules.disjunctions[atom] = met
        return atom

    def _restriction(self, count: _Count) -> int:
        rules, roles = self._rules, self._roles
        role = self.role(count.property)
        filler, holds = count.filler
        if isinstance(count.property, owl.DataProperty):
            values = filler if holds else owl.Not(filler)
            restriction = DataRestriction(count.is_lower, count.number, role, values)
            atom, is_new = rules.helper(restriction)
            rules.data[atom] = restriction
            if is_new and count.is_lower:
                rules.imply(atom, self.has_value(role))
            return atom
        if count.is_lower:
            roles.demanded.add(role)
            if holds and isinstance(filler, owl.OneOf) and count.number == len(filler.members) == 1:
                rules.has_nominals = True
                roles.to_nominals.add(role)
                return rules.existential(role, self._literal(filler))
            return rules.existential(role, rules.all_of(self.required(filler, holds)), count.number)
        if count.number == 0:
            message = rules.all_of(self.required(filler, not holds))
            atom, is_new = rules.helper(("only", role, message))
            if is_new:
                self._paths.require(atom, role, message)
            return atom
        self.note_nominals([filler])
        qualifier = self.recogniser(filler, holds)
        merges = count.number == 1 and qualifier == TOP and is_exact(filler, holds)
        bound = Bound(count.number, role, qualifier, merges)
        atom, is_new = rules.helper(("most", bound))
        if is_new:
            rules.bounds[atom] = bound
            rules.qualifiers.add(qualifier)
            rules.extended.add(qualifier)
            roles.bounded.add(role)
        return atom
