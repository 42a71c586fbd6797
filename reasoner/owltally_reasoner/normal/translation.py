"""Says each OWL axiom in terms of inclusions, groups and the role hierarchy."""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple, assert_never

from owltally_reasoner import owl
from owltally_reasoner.normal.absorption import ANY_VALUE, Absorber
from owltally_reasoner.normal.concepts import BOTTOM, TOP, Lit, RoleId, Why
from owltally_reasoner.normal.vocabulary import Vocabulary

if TYPE_CHECKING:
    from owltally_reasoner.normal.swrl import CompiledRule

# No IRI has a space, so these cannot meet a name of the user's.
_TO_HUB = owl.ObjectProperty("to the hub")
_HUB = owl.Individual("_:the hub")


class Key(NamedTuple):
    subject: Lit
    object_roles: tuple[RoleId, ...]
    data_roles: tuple[RoleId, ...]
    why: Why


class Translator:
    def __init__(self, vocabulary: Vocabulary, lazy_unfolding: bool) -> None:
        self.vocabulary = vocabulary
        self.concepts = vocabulary.concepts
        self.roles = vocabulary.roles
        self.absorber = Absorber(self.concepts, self.roles)
        self.keys: list[Key] = []
        self.swrl_rules: list[CompiledRule] = []
        self._lazy_unfolding = lazy_unfolding

    def add(self, axiom: owl.Axiom, why: Why) -> None:
        literal, absorber = self.vocabulary.literal, self.absorber
        nominal = self.vocabulary.nominal
        if isinstance(axiom, owl.SubClassOf):
            absorber.include(literal(axiom.sub), literal(axiom.sup), why)
        elif isinstance(axiom, owl.ClassAssertion):
            self.concepts.add_rule(nominal(axiom.individual), literal(axiom.type), why)
        elif isinstance(axiom, owl.PropertyAssertion):
            subject = nominal(axiom.subject)
            holds = literal(owl.Value(axiom.property, axiom.value))
            self.concepts.add_rule(subject, holds ^ axiom.negative, why)
        elif isinstance(axiom, owl.EquivalentClasses):
            members = [literal(operand) for operand in axiom.operands]
            for other in members[1:]:
                absorber.equate(members[0], other, why, self._lazy_unfolding)
        elif isinstance(axiom, owl.DisjointClasses | owl.DisjointUnion):
            members = [literal(operand) for operand in owl.without_repeats(axiom.operands)]
            absorber.separate(members, why)
            if isinstance(axiom, owl.DisjointUnion):
                union = self.concepts.disjunction(members)
                absorber.equate(literal(axiom.whole), union, why, lazily=False)
        elif isinstance(axiom, owl.SameIndividual):
            members = [nominal(operand) for operand in axiom.operands]
            for other in members[1:]:
                self.concepts.add_rule(other, members[0], why)
                self.concepts.add_rule(members[0], other, why)
        elif isinstance(axiom, owl.DifferentIndividuals):
            self.concepts.add_group(list(map(nominal, owl.without_repeats(axiom.operands))), why)
        elif isinstance(axiom, owl.HasKey):
            self._add_key(axiom, why)
        elif isinstance(axiom, owl.Rule):
            from owltally_reasoner.normal.swrl import CompiledRule  # it loads the datatypes

            self.swrl_rules.append(CompiledRule(axiom, why, self.vocabulary))
        elif not isinstance(axiom, owl.DatatypeDefinition):  # which the vocabulary has
            self._add_property_axiom(axiom, why)

    def _add_key(self, axiom: owl.HasKey, why: Why) -> None:
        number = self.roles.number
        data = [name for name in axiom.properties if isinstance(name, owl.DataProperty)]
        objects = [name for name in axiom.properties if not isinstance(name, owl.DataProperty)]
        data = [name for name in data if name != owl.TOP_DATA_PROPERTY]  # all share every value
        subject = self.vocabulary.literal(axiom.subject)
        self.keys.append(Key(subject, tuple(map(number, objects)), tuple(map(number, data)), why))

    def _add_property_axiom(self, axiom: owl.PropertyAxiom, why: Why) -> None:
        roles, number = self.roles, self.roles.number
        literal = self.vocabulary.literal
        if isinstance(axiom, owl.SubPropertyOf):
            if axiom.sup not in (owl.TOP_OBJECT_PROPERTY, owl.TOP_DATA_PROPERTY):
                roles.include(number(axiom.sub), number(axiom.sup), why)
        elif isinstance(axiom, owl.SubPropertyChain):
            if axiom.sup != owl.TOP_OBJECT_PROPERTY:
                roles.include_chain(tuple(map(number, axiom.chain)), number(axiom.sup), why)
        elif isinstance(axiom, owl.EquivalentProperties):
            for other in axiom.operands[1:]:
                roles.include(number(axiom.operands[0]), number(other), why)
                roles.include(number(other), number(axiom.operands[0]), why)
        elif isinstance(axiom, owl.DisjointProperties):
            for first, second in combinations(owl.without_repeats(axiom.operands), 2):
                roles.separate(number(first), number(second), why)
        elif isinstance(axiom, owl.InverseProperties):
            roles.include(number(axiom.first), number(axiom.second) ^ 1, why)
            roles.include(number(axiom.second) ^ 1, number(axiom.first), why)
        elif isinstance(axiom, owl.Domain):
            self.absorber.include(self._has_value(axiom.property), literal(axiom.domain), why)
        elif isinstance(axiom, owl.Range):
            if isinstance(axiom.property, owl.DataProperty):
                self.absorber.include(TOP, literal(owl.Only(axiom.property, axiom.range)), why)
            else:
                is_value = self._has_value(owl.inverse_of(axiom.property))
                self.absorber.include(is_value, literal(axiom.range), why)
        elif isinstance(axiom, owl.Characteristic):
            self._add_trait(axiom.property, axiom.trait, why)
        else:
            assert_never(axiom)

    def _add_trait(self, name: owl.Property, trait: owl.Trait, why: Why) -> None:
        role = self.roles.number(name)
        include = self.absorber.include
        if trait is owl.Trait.FUNCTIONAL:
            anything = owl.ANY_LITERAL if isinstance(name, owl.DataProperty) else owl.THING
            include(TOP, self.vocabulary.literal(owl.Max(1, name, anything)), why)
        elif trait is owl.Trait.INVERSE_FUNCTIONAL:
            include(TOP, self.concepts.at_most(1, role ^ 1, TOP), why)
        elif trait is owl.Trait.REFLEXIVE:
            include(TOP, self.concepts.self_loop(role), why)
        elif trait is owl.Trait.IRREFLEXIVE:
            include(self.concepts.self_loop(role), BOTTOM, why)
        elif trait is owl.Trait.SYMMETRIC:
            self.roles.include(role, role ^ 1, why)
        elif trait is owl.Trait.ASYMMETRIC:
            self.roles.separate(role, role ^ 1, why)
        elif trait is owl.Trait.TRANSITIVE:
            self.roles.include_chain((role, role), role, why)
        else:
            assert_never(trait)

    def _has_value(self, name: owl.Property) -> Lit:
        if name == owl.TOP_DATA_PROPERTY:
            return TOP
        if isinstance(name, owl.DataProperty):
            return self.concepts.data_at_least(1, self.roles.number(name), ANY_VALUE)
        return self.concepts.at_least(1, self.roles.number(name), TOP)

    def finish(self) -> None:
        """Give the built-in properties their meaning, and make the rules."""
        for bottom in (owl.BOTTOM_OBJECT_PROPERTY, owl.BOTTOM_DATA_PROPERTY):
            if self.roles.knows(bottom):
                self.add(owl.Domain(bottom, owl.NOTHING), ())
        if self.roles.knows(owl.TOP_OBJECT_PROPERTY):
            # Every element is two steps from every other, by way of one extra individual.
            to_hub, top = self.roles.number(_TO_HUB), self.roles.number(owl.TOP_OBJECT_PROPERTY)
            self.roles.include_chain((to_hub, to_hub ^ 1), top, ())
            self.add(owl.SubClassOf(owl.THING, owl.Value(_TO_HUB, _HUB)), ())
        for rule in self.swrl_rules:
            rule.wait_for(self.absorber.stand_in)
        self.absorber.finish()
