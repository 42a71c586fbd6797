"""Finds the ways in which a rule's body holds in a finished graph."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.datatypes import value_key
from owltally_reasoner.datatypes.spaces import DataValue
from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.normal.swrl import CompiledRule, Form, Pattern
from owltally_reasoner.swrl import builtins, safety
from owltally_reasoner.tableau.graph.facts import Node, Support
from owltally_reasoner.tableau.rules.swrl.reading import Reading

_NO_SUPPORT = Support()


class Match(NamedTuple):
    """What the rule's terms stand for, by their numbers, and why the atoms hold of them."""

    roots: dict[int, Node]
    values: dict[int, DataValue]
    supports: tuple[Support, ...] = ()

    def given(self, support: Support) -> Match:
        return Match(self.roots, self.values, (*self.supports, support))

    def with_root(self, term: int, root: Node) -> Match:
        return Match({**self.roots, term: root}, self.values, self.supports)

    def with_value(self, term: int, value: DataValue) -> Match:
        return Match(self.roots, {**self.values, term: value}, self.supports)


# Where a data property atom met a root that may have values which its label does not spell out.
Asked: TypeAlias = dict[tuple[Node, RoleId, Lit | None], None]  # a root, a role, the passing range


def join_order(rule: CompiledRule, first: int | None) -> list[Pattern]:
    """Tests come as soon as their terms are known, and a scan only when nothing else is left."""
    bound = {n for n, term in enumerate(rule.terms) if not isinstance(term, owl.Variable)}
    bound |= set() if first is None else {first}
    looked_up = {n for p in rule.body if p.form is Form.DATA_PROPERTY for n in p.arguments}

    def cost(pattern: Pattern) -> int:
        unbound = set(pattern.arguments) - bound
        if isinstance(pattern.atom, owl.BuiltInAtom):
            is_ready = safety.computed_by(pattern.atom, {rule.terms[n] for n in bound})
            return 0 if not unbound or (is_ready and looked_up.isdisjoint(unbound)) else 6
        if not unbound:
            return 0
        if pattern.form is Form.CLASS:
            return 4 + (pattern.atom is None)
        if pattern.form in (Form.DATA_RANGE, Form.DIFFERENT) or bound.isdisjoint(pattern.arguments):
            return 6
        return 2 + (pattern.arguments[0] in unbound) if pattern.form is Form.DATA_PROPERTY else 1

    waiting, ordered = list(rule.body), []
    while waiting:
        ordered.append(waiting.pop(waiting.index(min(waiting, key=cost))))
        bound.update(ordered[-1].arguments)
    return ordered


class Matcher:
    def __init__(self, reading: Reading, rule: CompiledRule) -> None:
        self._reading = reading
        self._rule = rule
        self._vocabulary = reading.theory.vocabulary
        self._searched: set[RoleId] = set()  # roles whose values were looked for everywhere
        self.asked: Asked = {}

    def constants(self) -> Match:
        match = Match({}, {})
        for number, term in enumerate(self._rule.terms):
            if isinstance(term, owl.Literal):
                match = match.with_value(number, value_key(term))
            elif isinstance(term, owl.Individual):
                nominal = self._rule.nominals[number]
                root = self._reading.graph.root_of[nominal]
                assert root is not None
                match = match.with_root(number, root).given(Support((root.label[nominal],)))
        return match

    def matches(self, patterns: Sequence[Pattern], start: Match) -> Iterator[Match]:
        stack = [(0, start)]
        while stack:
            self._reading.graph.budget.check()
            depth, match = stack.pop()
            if depth == len(patterns):
                yield match
            else:
                stack += [(depth + 1, each) for each in self.extensions(patterns[depth], match)]

    def extensions(self, pattern: Pattern, match: Match) -> Iterator[Match]:
        """The ways to make one more atom hold."""
        form, roots = pattern.form, match.roots
        if form is Form.CLASS:
            yield from self._members(pattern, match)
        elif form is Form.DATA_PROPERTY:
            yield from self._values(pattern, match)
        elif isinstance(pattern.atom, owl.BuiltInAtom) or form is Form.DATA_RANGE:
            yield from self._tested(pattern, match)
        elif form is Form.DIFFERENT:  # why they differ is settled when the rule fires
            if roots[pattern.arguments[0]] is not roots[pattern.arguments[1]]:
                yield match
        else:
            is_forward = pattern.arguments[0] in roots
            known, other = pattern.arguments if is_forward else reversed(pattern.arguments)
            related = {roots[known]: _NO_SUPPORT}
            if form is Form.OBJECT_PROPERTY:
                related = self._reading.related(roots[known], pattern.role ^ (not is_forward))
            if other not in roots:
                yield from (match.with_root(other, r).given(why) for r, why in related.items())
            elif roots[other] in related:
                yield match.given(related[roots[other]])

    def _members(self, pattern: Pattern, match: Match) -> Iterator[Match]:
        """Every individual variable has an atom of owl:Thing, which holds of the named alone."""
        (term,), literal = pattern.arguments, pattern.literal
        for root in [match.roots[term]] if term in match.roots else self._reading.members(literal):
            fact = self._reading.name(root) if pattern.atom is None else root.label.get(literal)
            if fact is not None:
                yield match.with_root(term, root).given(Support((fact,)))

    def _values(self, pattern: Pattern, match: Match) -> Iterator[Match]:
        reading, role = self._reading, pattern.role
        if pattern.passing is not None:
            if support := self._passing_value(match.roots[pattern.arguments[0]], pattern):
                yield match.given(support)
            return
        subject, term = pattern.arguments
        if subject in match.roots:
            roots = [match.roots[subject]]
            self.asked[roots[0], role, None] = None
        else:
            roots = reading.holders(role, match.values[term])
            if role not in self._searched:
                self._searched.add(role)
                self.asked.update({(root, role, None): None for root in reading.named})
        for root in roots:
            values, rooted = reading.values(root, role), match.with_root(subject, root)
            if term not in match.values:
                yield from (rooted.with_value(term, v).given(why) for v, why in values.items())
            elif match.values[term] in values:
                yield rooted.given(values[match.values[term]])

    def _passing_value(self, root: Node, pattern: Pattern) -> Support | None:
        role, passing = pattern.role, pattern.passing
        assert passing is not None
        passes = self._vocabulary.values(passing).has
        for value, support in self._reading.values(root, role).items():
            if passes(value):
                return Support(support.facts, support.why + self._vocabulary.range_why(passing))
        if fact := root.label.get(self._reading.theory.concepts.data_at_least(1, role, passing)):
            return Support((fact,))
        self.asked[root, role, passing] = None
        return None

    def _tested(self, pattern: Pattern, match: Match) -> Iterator[Match]:
        known = tuple([match.values[term] for term in pattern.arguments if term in match.values])
        if not isinstance(pattern.atom, owl.BuiltInAtom):
            if self._vocabulary.values(pattern.literal).has(known[0]):
                yield match.given(Support((), self._vocabulary.range_why(pattern.literal)))
        elif len(known) == len(pattern.arguments):
            if builtins.holds(pattern.atom.iri, known, self._reading.graph.budget.check):
                yield match
        elif (value := builtins.result_of(pattern.atom.iri, known)) is not None:
            term = next(term for term in pattern.arguments if term not in match.values)
            yield match.with_value(term, value)
