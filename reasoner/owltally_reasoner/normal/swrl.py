"""A SWRL rule in the tableau's terms. Its variables and constants are numbered alike."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple, assert_never

from owltally_reasoner import owl
from owltally_reasoner.datatypes import value_key
from owltally_reasoner.normal.concepts import TOP, Lit, RoleId, Why
from owltally_reasoner.normal.vocabulary import Vocabulary
from owltally_reasoner.swrl import ordering, safety


class Form(Enum):
    CLASS = auto()
    OBJECT_PROPERTY = auto()
    DATA_PROPERTY = auto()
    DATA_RANGE = auto()
    SAME = auto()
    DIFFERENT = auto()
    BUILT_IN = auto()


_TESTS = (Form.DATA_RANGE, Form.BUILT_IN)


class Pattern(NamedTuple):
    """An atom, with the number of its concept, data range or role."""

    form: Form
    arguments: tuple[int, ...]
    atom: owl.Atom | None = None  # None says that a variable stands for a named individual
    literal: Lit = TOP
    role: RoleId = RoleId(0)
    # For a data property atom whose value the rule only tests: the data range of those that pass.
    passing: Lit | None = None


class CompiledRule:
    def __init__(self, rule: owl.Rule, why: Why, vocabulary: Vocabulary) -> None:
        self.source = rule
        self.why = why
        self._vocabulary = vocabulary
        atoms = (*rule.body, *rule.head)
        self.terms = list(dict.fromkeys(term for a in atoms for term in owl.arguments_of(a)))
        self.obstacle = next(safety.obstacles(rule), None)
        self.computes = any(isinstance(atom, owl.BuiltInAtom) for atom in rule.body)
        self.nominals = {
            number: vocabulary.nominal(term)
            for number, term in enumerate(self.terms)
            if isinstance(term, owl.Individual)
        }
        individuals = {term for atom in atoms for term in safety.individual_arguments(atom)}
        self.individual_variables = [
            number
            for number, term in enumerate(self.terms)
            if isinstance(term, owl.Variable) and term in individuals
        ]
        self.head = [self._pattern(atom) for atom in rule.head]
        self.body = [Pattern(Form.CLASS, (number,)) for number in self.individual_variables]
        patterns = list(map(self._pattern, rule.body))
        # Of a rule that cannot be evaluated, we only look whether the rest of its body holds.
        tests = {p.atom for p in patterns if self.obstacle and p.form in _TESTS}
        for pattern in patterns:
            if (
                pattern.form is Form.DATA_PROPERTY
                and (ranges := self._tests_of(pattern)) is not None
            ):
                tests.update(ranges.keys() - {pattern.atom})
                passing = owl.And(tuple(ranges.values())) if ranges else owl.ANY_LITERAL
                pattern = pattern._replace(
                    arguments=pattern.arguments[:1], passing=vocabulary.data_range(passing)
                )
            self.body.append(pattern)
        self.body = [pattern for pattern in self.body if pattern.atom not in tests]

    def wait_for(self, trigger_of: Callable[[Lit], Lit]) -> None:
        """Swap each class of the body for a literal that is in the label of all its elements."""
        self.body = [
            each._replace(literal=trigger_of(each.literal))
            if isinstance(each.atom, owl.ClassAtom)
            else each
            for each in self.body
        ]

    def _pattern(self, atom: owl.Atom) -> Pattern:
        vocabulary, terms = self._vocabulary, tuple(map(self.terms.index, owl.arguments_of(atom)))
        match atom:
            case owl.ClassAtom(expression):
                return Pattern(Form.CLASS, terms, atom, vocabulary.literal(expression))
            case owl.PropertyAtom(name):
                is_data = isinstance(name, owl.DataProperty)
                form = Form.DATA_PROPERTY if is_data else Form.OBJECT_PROPERTY
                return Pattern(form, terms, atom, role=vocabulary.roles.number(name))
            case owl.DataRangeAtom(values):
                return Pattern(Form.DATA_RANGE, terms, atom, vocabulary.data_range(values))
            case owl.SameAtom():
                return Pattern(Form.SAME, terms, atom)
            case owl.DifferentAtom():
                return Pattern(Form.DIFFERENT, terms, atom)
            case owl.BuiltInAtom():
                return Pattern(Form.BUILT_IN, terms, atom)
        assert_never(atom)

    def _tests_of(self, pattern: Pattern) -> dict[owl.Atom, owl.Expression] | None:
        """The atoms about a data property atom's value as data ranges, if they all are such."""
        source, value = pattern.atom, self.terms[pattern.arguments[1]]
        if source is None or self.obstacle:
            return {}
        if isinstance(value, owl.Literal):
            return {source: owl.OneOf((value,))}
        if any(value in owl.arguments_of(atom) for atom in self.source.head):
            return None
        ranges = {}
        for atom in self.source.body:
            if atom != source and value in owl.arguments_of(atom):
                if (values := _as_range(atom)) is None:
                    return None
                ranges[atom] = values
        return ranges


def _as_range(atom: owl.Atom) -> owl.Expression | None:
    match atom:
        case owl.DataRangeAtom(values):
            return values
        case owl.BuiltInAtom(iri, (owl.Variable(), owl.Literal() as bound)):
            direction = 1
        case owl.BuiltInAtom(iri, (owl.Literal() as bound, owl.Variable())):
            direction = -1
        case _:
            return None
    if iri not in ordering.COMPARISONS or value_key(bound)[0] not in ordering.EXACT:
        return None
    signs = tuple(sign and sign * direction for sign in ordering.COMPARISONS[iri])
    return ordering.range_of(signs, bound)
