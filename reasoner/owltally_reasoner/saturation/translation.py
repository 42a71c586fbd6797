"""Axioms as rules. What the rules leave out of an axiom is a doubt wherever it may apply."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Axiom, Class, DataProperty, Trait
from owltally_reasoner.saturation.expressions import (
    Expressions,
    Implication,
    Unsupported,
    is_exact,
    operands_of,
)
from owltally_reasoner.saturation.paths import Paths
from owltally_reasoner.saturation.rules import (
    BOTTOM,
    DOUBT,
    TOP,
    DataRestriction,
    Rules,
)

# These shape the rules of the other axioms, so a change to one needs a new translation.
GROUNDWORK = frozenset(
    {
        owl.SubPropertyOf,
        owl.SubPropertyChain,
        owl.EquivalentProperties,
        owl.DisjointProperties,
        owl.InverseProperties,
        owl.Characteristic,
        owl.Domain,
        owl.Range,
        owl.DatatypeDefinition,
    }
)
_TOPS = (owl.TOP_OBJECT_PROPERTY, owl.TOP_DATA_PROPERTY)
_BOTTOMS = (owl.BOTTOM_OBJECT_PROPERTY, owl.BOTTOM_DATA_PROPERTY)


class Translation:
    def __init__(self, axioms: Sequence[Axiom], budget: Budget) -> None:
        self.rules = rules = Rules()
        self._paths = Paths(rules)
        self._expressions = Expressions(rules, self._paths)
        groundwork = [axiom for axiom in axioms if type(axiom) in GROUNDWORK]
        groundwork += [owl.Domain(name, owl.NOTHING) for name in _BOTTOMS]
        # The hierarchy of the properties comes first: an existential asks for it.
        groundwork.sort(key=lambda axiom: isinstance(axiom, owl.Domain | owl.Range))
        for axiom in groundwork:
            try:
                self._lay(axiom)
            except Unsupported:
                rules.imply(TOP, DOUBT)
        for start in range(0, len(axioms), 2048):
            budget.check()
            self._add(a for a in axioms[start : start + 2048] if type(a) not in GROUNDWORK)
        self._add_loops()
        self._finish(budget)

    def edit(self, added: Sequence[Axiom], removed: Sequence[Axiom]) -> bool:
        """False if the edit goes too deep. The translation is then of no more use."""
        if any(type(axiom) in GROUNDWORK for axiom in (*added, *removed)):
            return False
        uses = self.rules.roles.uses()
        for axiom in removed:
            for sub, sup in self._implications(axiom):
                self.rules.retract(sub, sup)
        self._add(added)
        if self.rules.roles.uses() != uses:
            return False
        self._finish(Budget())
        return True

    def _add(self, axioms: Iterable[Axiom]) -> None:
        imply = self.rules.imply
        for axiom in axioms:
            for sub, sup in self._implications(axiom):
                imply(sub, sup)

    def _finish(self, budget: Budget) -> None:
        rules = self.rules
        self._paths.finish(budget)
        if rules.roles.bounded:
            is_counted = rules.roles.is_counted
            rules.counted = {a for a, each in rules.existentials.items() if is_counted(each.edge)}

    def _implications(self, axiom: Axiom) -> Sequence[Implication]:
        """The same ones each time, so that they can be taken back."""
        rules = self.rules
        try:
            if isinstance(axiom, owl.SubClassOf):
                sub, sup = axiom.sub, axiom.sup
                # Most axioms of a large ontology have one of these two shapes.
                if isinstance(sub, Class):
                    if isinstance(sup, Class):
                        return ((rules.named_class(sub.iri), rules.named_class(sup.iri)),)
                    if isinstance(sup, owl.Some):
                        (some,) = self._expressions.required(sup)
                        return ((rules.named_class(sub.iri), some),)
                return self._inclusion(sub, sup)
            return self._of_other(axiom)
        except Unsupported:
            return ((TOP, DOUBT),)

    def _of_other(self, axiom: Axiom) -> list[Implication]:
        rules, expressions = self.rules, self._expressions
        match axiom:
            case owl.EquivalentClasses(operands):
                return [each for op in operands[1:] for each in self._equation(operands[0], op)]
            case owl.DisjointClasses(operands):
                return self._disjointness(operands)
            case owl.DisjointUnion(whole, operands):
                return [*self._equation(whole, owl.Or(operands)), *self._disjointness(operands)]
            case owl.ClassAssertion(individual, expression):
                subject = rules.individual(individual.iri)
                return [(subject, atom) for atom in expressions.required(expression)]
            case owl.PropertyAssertion(individual, name, owl.Individual(iri), False):
                role = expressions.role(name)
                rules.roles.asserted.add(role)
                subject, value = rules.individual(individual.iri), rules.individual(iri)
                forth, back = rules.existential(role, value), rules.existential(role ^ 1, subject)
                return [(subject, forth), (value, back)]
            case owl.PropertyAssertion(individual, name, literal, negative):
                subject = rules.individual(individual.iri)
                fact = expressions.required(owl.Value(name, literal), not negative)
                return [(subject, atom) for atom in fact]
            case owl.SameIndividual(individuals):
                atoms = [rules.individual(each.iri) for each in individuals]
                return list(pairwise([*atoms, *atoms[:1]]))
            case owl.DifferentIndividuals(individuals):
                atoms = [rules.individual(each.iri) for each in owl.without_repeats(individuals)]
                return [(two, BOTTOM) for two in rules.when_two(atoms)]
        raise Unsupported

    def _inclusion(self, sub: owl.Expression, sup: owl.Expression) -> list[Implication]:
        return [
            implication
            for case, holds in operands_of(sub, True, is_and=False)
            for demand in operands_of(sup, True, is_and=True)
            for implication in self._expressions.clause([(case, not holds), demand])
        ]

    def _equation(self, one: owl.Expression, other: owl.Expression) -> list[Implication]:
        if isinstance(other, Class):
            one, other = other, one
        if isinstance(one, Class) and not isinstance(other, Class) and is_exact(other, True):
            name = self.rules.named_class(one.iri)
            recognised = self._expressions.recogniser(other)
            parts = self.rules.implied[recognised] = tuple(self._expressions.required(other))
            return [(recognised, name), *[(name, part) for part in parts]]
        return [*self._inclusion(one, other), *self._inclusion(other, one)]

    def _disjointness(self, operands: tuple[owl.Expression, ...]) -> list[Implication]:
        rules, recogniser = self.rules, self._expressions.recogniser
        members = owl.without_repeats(operands)
        exact = [recogniser(member) for member in members if is_exact(member, True)]
        found = [(two, BOTTOM) for two in rules.when_two(exact)]
        if len(exact) < len(members):
            self._expressions.note_nominals(members)
            found += [(two, DOUBT) for two in rules.when_two(list(map(recogniser, members)))]
        return found

    def _lay(self, axiom: Axiom) -> None:
        rules, roles, expressions = self.rules, self.rules.roles, self._expressions
        role = expressions.role
        match axiom:
            case owl.SubPropertyOf(_, sup) | owl.SubPropertyChain(_, sup) if sup in _TOPS:
                pass
            case owl.SubPropertyOf(sub, sup):
                self._include(sub, sup)
            case owl.SubPropertyChain(chain, sup):
                roles.include_chain(tuple(map(role, chain)), role(sup))
            case owl.EquivalentProperties(names):
                for sub, sup in pairwise((*names, *names[:1])):
                    self._include(sub, sup)
            case owl.InverseProperties(first, second):
                self._include(first, owl.inverse_of(second))
                self._include(owl.inverse_of(second), first)
            case owl.DisjointProperties(names):
                numbers = map(role, owl.without_repeats(names))
                roles.disjoint += map(frozenset, combinations(numbers, 2))
            case owl.Characteristic(name, trait):
                self._lay_trait(name, trait)
            case owl.Domain(DataProperty() as name, domain):
                for atom in expressions.required(domain):
                    rules.imply(expressions.has_value(role(name)), atom)
            case owl.Range(DataProperty() as name, values):
                rules.data_everywhere.append(DataRestriction(False, 0, role(name), owl.Not(values)))
            case owl.Domain(name, filler) | owl.Range(name, filler):
                message = rules.all_of(expressions.required(filler))
                self._paths.require(TOP, role(name) ^ isinstance(axiom, owl.Domain), message)
            case owl.DatatypeDefinition():
                rules.datatypes.append(axiom)

    def _include(self, sub: owl.Property, sup: owl.Property) -> None:
        expressions = self._expressions
        lower, upper = expressions.role(sub), expressions.role(sup)
        self.rules.roles.include(lower, upper)
        if isinstance(sub, DataProperty):
            self.rules.imply(expressions.has_value(lower), expressions.has_value(upper))

    def _lay_trait(self, name: owl.Property, trait: Trait) -> None:
        rules, roles = self.rules, self.rules.roles
        role = self._expressions.role(name)
        if isinstance(name, DataProperty):
            rules.data_everywhere.append(DataRestriction(False, 1, role, owl.ANY_LITERAL))
        elif trait is Trait.FUNCTIONAL or trait is Trait.INVERSE_FUNCTIONAL:
            role ^= trait is Trait.INVERSE_FUNCTIONAL
            roles.functional.add(role)
            roles.bounded.add(role)
        elif trait is Trait.REFLEXIVE:
            roles.reflexive.add(role)
            roles.looped.add(role)
            rules.imply(TOP, rules.loop(role))
        elif trait is Trait.IRREFLEXIVE:
            roles.loop_tested.add(role)
            rules.imply(rules.loop(role), BOTTOM)
        elif trait is Trait.SYMMETRIC:
            roles.include(role, role ^ 1)
        elif trait is Trait.ASYMMETRIC:
            roles.disjoint += [frozenset((role, role ^ 1))]
        elif trait is Trait.TRANSITIVE:
            roles.include_chain((role, role), role)
        else:
            raise Unsupported

    def _add_loops(self) -> None:
        """Loops are not counted, nor kept apart from other edges."""
        rules, roles = self.rules, self.rules.roles
        delicate = roles.bounded.union(*roles.disjoint)
        for role in roles.above(roles.looped):
            for upper in roles.edge(role) - {role, role ^ 1}:
                rules.imply(rules.loop(role), rules.loop(upper))
            if role in delicate or role ^ 1 in delicate:
                rules.imply(rules.loop(role), DOUBT)
