"""A finite interpretation, and OWL 2's direct semantics read straight off it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, TypeAlias

from owltally_reasoner import owl

Pairs: TypeAlias = set[tuple[int, Any]]


@dataclass
class Interpretation:
    size: int  # the elements are the numbers below it
    individuals: dict[owl.Individual, int] = field(default_factory=dict)
    classes: dict[owl.Class, set[int]] = field(default_factory=dict)
    properties: dict[owl.Property, Pairs] = field(default_factory=dict)
    definitions: dict[owl.Class, owl.Expression] = field(default_factory=dict)  # instead of sets
    in_range: Callable[[Any, owl.Expression], bool] = lambda value, data_range: True

    def pairs(self, name: owl.Property) -> Pairs:
        if isinstance(name, owl.Inverse):
            return {(second, first) for first, second in self.pairs(name.property)}
        if name == owl.TOP_OBJECT_PROPERTY:
            return {(first, second) for first in range(self.size) for second in range(self.size)}
        return self.properties.get(name, set())

    def members(self, expression: owl.Expression) -> set[int]:
        everything = set(range(self.size))
        if isinstance(expression, owl.Class):
            if expression in self.definitions:
                self.classes[expression] = self.members(self.definitions.pop(expression))
            return everything if expression == owl.THING else self.classes.get(expression, set())
        if isinstance(expression, owl.And):
            return everything.intersection(*map(self.members, expression.operands))
        if isinstance(expression, owl.Or):
            return set().union(*map(self.members, expression.operands))
        if isinstance(expression, owl.Not):
            return everything - self.members(expression.operand)
        if isinstance(expression, owl.OneOf):
            named = [name for name in expression.members if isinstance(name, owl.Individual)]
            return {self.individuals[name] for name in named if name in self.individuals}
        if isinstance(expression, owl.HasSelf):
            return {first for first, second in self.pairs(expression.property) if first == second}
        if isinstance(expression, owl.Value):
            return self.members(owl.Some(expression.property, owl.OneOf((expression.value,))))
        if isinstance(expression, owl.Some):
            return self.members(owl.Min(1, expression.property, expression.filler))
        if isinstance(expression, owl.Only):
            return self.members(owl.Max(0, expression.property, owl.Not(expression.filler)))
        assert isinstance(expression, owl.Min | owl.Max | owl.Exactly)
        counts = self._counts(expression.property, expression.filler)
        least = 0 if isinstance(expression, owl.Max) else expression.count
        most = float("inf") if isinstance(expression, owl.Min) else expression.count
        return {element for element in everything if least <= counts[element] <= most}

    def _counts(self, name: owl.Property, filler: owl.Expression) -> list[int]:
        counts = [0] * self.size
        inside = None if isinstance(name, owl.DataProperty) else self.members(filler)
        for element, value in self.pairs(name):
            counts[element] += self.in_range(value, filler) if inside is None else value in inside
        return counts

    def along(self, chain: tuple[owl.Role, ...]) -> Pairs:
        pairs = self.pairs(chain[0])
        for role in chain[1:]:
            steps: dict[int, list[int]] = {}
            for first, second in self.pairs(role):
                steps.setdefault(first, []).append(second)
            pairs = {(first, last) for first, middle in pairs for last in steps.get(middle, ())}
        return pairs

    def holds(self, axiom: owl.Axiom) -> bool:
        members = self.members
        if isinstance(axiom, owl.SubClassOf):
            return members(axiom.sub) <= members(axiom.sup)
        if isinstance(axiom, owl.EquivalentClasses):
            return len({frozenset(members(operand)) for operand in axiom.operands}) <= 1
        if isinstance(axiom, owl.DisjointClasses):
            return _are_disjoint(
                [members(operand) for operand in owl.without_repeats(axiom.operands)]
            )
        if isinstance(axiom, owl.DisjointUnion):
            is_union = members(axiom.whole) == members(owl.Or(axiom.operands))
            return is_union and self.holds(owl.DisjointClasses(axiom.operands))
        if isinstance(axiom, owl.ClassAssertion):
            return self.individuals[axiom.individual] in members(axiom.type)
        if isinstance(axiom, owl.PropertyAssertion):
            having = members(owl.Value(axiom.property, axiom.value))
            return (self.individuals[axiom.subject] in having) != axiom.negative
        if isinstance(axiom, owl.SameIndividual):
            return len({self.individuals[operand] for operand in axiom.operands}) <= 1
        if isinstance(axiom, owl.DifferentIndividuals):
            return _are_disjoint(
                [{self.individuals[operand]} for operand in owl.without_repeats(axiom.operands)]
            )
        if isinstance(axiom, owl.HasKey):
            return self._is_key(axiom)
        if isinstance(axiom, owl.DatatypeDefinition):
            return True  # `in_range` reads a defined datatype by its definition
        if isinstance(axiom, owl.Rule):
            from owltally_reasoner.selfcheck.swrl import satisfies

            return satisfies(self, axiom)
        return self._holds_of_properties(axiom)

    def _is_key(self, key: owl.HasKey) -> bool:
        named = {element for name, element in self.individuals.items() if not name.is_anonymous}

        def values(element: int, name: owl.Property) -> set[Any]:
            found = {value for owner, value in self.pairs(name) if owner == element}
            return found if isinstance(name, owl.DataProperty) else found & named

        return not any(
            all(values(first, name) & values(second, name) for name in key.properties)
            for first, second in combinations(named & self.members(key.subject), 2)
        )

    def _holds_of_properties(self, axiom: owl.PropertyAxiom) -> bool:
        pairs = self.pairs
        if isinstance(axiom, owl.DisjointProperties):
            return _are_disjoint(
                [pairs(operand) for operand in owl.without_repeats(axiom.operands)]
            )
        if isinstance(axiom, owl.Domain):
            return {first for first, _ in pairs(axiom.property)} <= self.members(axiom.domain)
        if isinstance(axiom, owl.Range):
            return len(self.members(owl.Only(axiom.property, axiom.range))) == self.size
        if isinstance(axiom, owl.Characteristic):
            forth = pairs(axiom.property)
            loops = sum([first == second for first, second in forth])
            verdict = {
                owl.Trait.FUNCTIONAL: len({first for first, _ in forth}) == len(forth),
                owl.Trait.INVERSE_FUNCTIONAL: len({second for _, second in forth}) == len(forth),
                owl.Trait.REFLEXIVE: loops == self.size,
                owl.Trait.IRREFLEXIVE: loops == 0,
                owl.Trait.ASYMMETRIC: not any((second, first) in forth for first, second in forth),
            }.get(axiom.trait)
            if verdict is not None:
                return verdict
        return all(found <= pairs(name) for found, name in self.inclusions(axiom))

    def inclusions(self, axiom: owl.Axiom) -> list[tuple[Pairs, owl.Property]]:
        """The pairs that the axiom says a property includes."""
        pairs = self.pairs
        if isinstance(axiom, owl.SubPropertyOf):
            return [(pairs(axiom.sub), axiom.sup)]
        if isinstance(axiom, owl.SubPropertyChain):
            return [(self.along(axiom.chain), axiom.sup)]
        if isinstance(axiom, owl.EquivalentProperties):
            return [(pairs(one), other) for one in axiom.operands for other in axiom.operands]
        if isinstance(axiom, owl.InverseProperties):
            sides = ((axiom.first, axiom.second), (axiom.second, axiom.first))
            return [(pairs(owl.inverse_of(one)), other) for one, other in sides]
        if isinstance(axiom, owl.Characteristic) and not isinstance(
            axiom.property, owl.DataProperty
        ):
            role = axiom.property
            if axiom.trait is owl.Trait.SYMMETRIC:
                return [(pairs(owl.inverse_of(role)), role)]
            if axiom.trait is owl.Trait.TRANSITIVE:
                return [(self.along((role, role)), role)]
        return []

    def relate(self, name: owl.Property, pairs: Pairs) -> None:
        if isinstance(name, owl.Inverse):
            name, pairs = name.property, {(second, first) for first, second in pairs}
        self.properties[name] = self.pairs(name) | pairs


def _are_disjoint(sets: list[set[Any]]) -> bool:
    return sum(map(len, sets)) == len(set().union(*sets))
