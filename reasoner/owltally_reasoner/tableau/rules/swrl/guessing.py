"""Data values that a rule reads and the ontology leaves open, as in `age some xsd:integer`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.budget import Undecided
from owltally_reasoner.datatypes import EMPTY, EVERYTHING, Malformed, ValueSet
from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.normal.swrl import CompiledRule, Form
from owltally_reasoner.tableau.graph.facts import Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph

MOST_WRONG_GUESSES = 24  # at one individual


class OpenValue(NamedTuple):
    rule: CompiledRule
    at_least: Fact
    role: RoleId  # that the rule reads
    passing: Lit | None  # the range that the rule tests it against, if it does no more


class Guesser:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._vocabulary = graph.theory.vocabulary
        self._taken = EMPTY  # first guesses differ, so that they join nobody
        heads = (pattern for rule in graph.theory.swrl_rules for pattern in rule.head)
        self._concluded = {each.role for each in heads if each.form is Form.DATA_PROPERTY}

    def settle(self, open_values: list[OpenValue]) -> bool:
        """Decide that a value fails the rule's test, or else what it is. Returns whether anything
        was left to decide. Inputs go first, since rules may compute the others from them."""
        inputs = [each for each in open_values if each.role not in self._concluded]
        return self._decide(inputs) or self._decide(open_values)

    def _decide(self, open_values: list[OpenValue]) -> bool:
        changed: set[Node] = set()
        for rule, at_least, role, passing in open_values:
            root = at_least.node
            if root in changed:
                continue
            if passing is None:
                literal = self._guess(at_least, rule)
            else:
                literal = self._graph.theory.concepts.data_at_least(1, role, passing) ^ 1
            if literal not in root.label:
                self._graph.decide(root, literal)
                changed.add(root)
        return bool(changed)

    def _guess(self, at_least: Fact, rule: CompiledRule) -> Lit:
        theory, vocabulary, root = self._graph.theory, self._vocabulary, at_least.node
        concept = theory.table[at_least.literal]
        spelt = {  # the values that the label gives or denies; `max 1 {5}` does neither
            fact.literal: only
            for fact in root.data
            if not (fact.literal & 1 and theory.table[fact.literal].count)
            and (only := vocabulary.only_value(theory.table[fact.literal].filler))
        }
        denied = sum(literal & 1 for literal in spelt)
        if denied > MOST_WRONG_GUESSES:
            raise Undecided("a rule depends on a data value that the ontology leaves open")
        possible = vocabulary.values(concept.filler)
        for fact in root.data:
            other = theory.table[fact.literal]
            if (
                fact.literal & 1
                and not other.count
                and other.role in theory.roles.supers(concept.role)
            ):
                possible &= vocabulary.values(other.filler ^ 1)
        own = (value for lit, value in spelt.items() if theory.table[lit].role == concept.role)
        possible &= ~ValueSet.of(own)
        near = [term for term in rule.terms if isinstance(term, owl.Literal)]
        near += [value for literal, value in spelt.items() if not literal & 1]
        wishes = list(self._around(near)) if denied else [~self._taken]
        # Each failure moves on to another wish, and in the end any value will do.
        for wish in (*wishes[max(denied - 1, 0) :], EVERYTHING):
            for value in (possible & wish).literals(1):
                self._taken |= ValueSet.of([value])
                values = vocabulary.data_range(owl.OneOf((value,)))
                return theory.concepts.data_at_least(1, concept.role, values)
        raise AssertionError("the data rule passed an at-least that has no value left")

    def _around(self, values: list[owl.Literal]) -> Iterator[ValueSet]:
        """Comparisons change their answer at the values that they compare with."""
        for value in values:
            yield ValueSet.of([value])
            for facet in ("minExclusive", "maxExclusive"):
                facets = (owl.Facet(owl.XSD + facet, value),)
                with suppress(Malformed):
                    side = owl.Restricted(owl.Datatype(value.datatype), facets)
                    yield self._vocabulary.data().values(side)
