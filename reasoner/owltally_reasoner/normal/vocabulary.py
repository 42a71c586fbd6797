"""Between OWL expressions and literals, in both directions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import BOTTOM, TOP, AxiomNumber, Concepts, Lit, Why
from owltally_reasoner.normal.roles import Roles

if TYPE_CHECKING:
    from owltally_reasoner.datatypes import DataRanges, ValueSet


class Vocabulary:
    def __init__(
        self,
        definitions: dict[owl.DatatypeDefinition, AxiomNumber],
        budget: Budget,
        counted_bounds: bool,
    ) -> None:
        self.concepts = Concepts(counted_bounds)
        self.roles = Roles()
        self.budget = budget
        self.classes: dict[str, Lit] = {owl.THING.iri: TOP, owl.NOTHING.iri: BOTTOM}
        self.individuals: dict[str, Lit] = {}
        self.class_names: dict[Lit, owl.Class] = {}
        self.individual_names: dict[Lit, owl.Individual] = {}
        self.assumed: Why = ()  # definitions that the translation itself relied on
        self._definitions = definitions
        self._data: DataRanges | None = None
        self._ranges: list[owl.Expression] = [owl.ANY_LITERAL]
        self._range_numbers: dict[owl.Expression, Lit] = {owl.ANY_LITERAL: Lit(0)}
        self._values: dict[Lit, ValueSet] = {}

    def data(self) -> DataRanges:
        if self._data is None:
            from owltally_reasoner.datatypes import DataRanges  # many ontologies never need it

            self._data = DataRanges(list(self._definitions), self.budget)
        self._data.budget = self.budget
        return self._data

    def contradictory_definitions(self) -> Why:
        culprits = self.data().contradiction() if self._definitions else None
        return tuple([self._definitions[definition] for definition in culprits or ()])

    def literal(self, expression: owl.Expression) -> Lit:
        concepts = self.concepts
        if isinstance(expression, owl.Class):
            literal = self.classes.get(expression.iri)
            if literal is None:
                literal = self.classes[expression.iri] = concepts.atom()
                self.class_names[literal] = expression
            return literal
        if isinstance(expression, owl.Some):
            return self._at_least(1, expression.property, expression.filler)
        if isinstance(expression, owl.And):
            return concepts.conjunction([self.literal(part) for part in expression.operands])
        if isinstance(expression, owl.Only):
            return self._at_least(1, expression.property, expression.filler, negated=1) ^ 1
        if isinstance(expression, owl.Or):
            return concepts.disjunction([self.literal(part) for part in expression.operands])
        if isinstance(expression, owl.Not):
            return self.literal(expression.operand) ^ 1
        if isinstance(expression, owl.Value):
            return self._at_least(1, expression.property, owl.OneOf((expression.value,)))
        if isinstance(expression, owl.OneOf):
            return concepts.disjunction([self.nominal(member) for member in expression.members])
        if isinstance(expression, owl.HasSelf):
            return concepts.self_loop(self.roles.number(expression.property))
        if isinstance(expression, owl.Min | owl.Max | owl.Exactly):
            count, name, filler = expression.count, expression.property, expression.filler
            bounds = []
            if not isinstance(expression, owl.Max):
                bounds.append(self._at_least(count, name, filler))
            if not isinstance(expression, owl.Min):
                bounds.append(self._at_most(count, name, filler))
            return concepts.conjunction(bounds)
        raise ValueError(f"a data range stands where a class belongs: {expression}")

    def nominal(self, individual: owl.Individual | owl.Literal) -> Lit:
        if isinstance(individual, owl.Literal):
            raise ValueError(f"a data value stands where an individual belongs: {individual}")
        literal = self.individuals.get(individual.iri)
        if literal is None:
            literal = self.individuals[individual.iri] = self.concepts.nominal()
            self.individual_names[literal] = individual
        return literal

    def _at_least(
        self, count: int, name: owl.Property, filler: owl.Expression, negated: int = 0
    ) -> Lit:
        role = self.roles.number(name)
        if not isinstance(name, owl.DataProperty):
            return self.concepts.at_least(count, role, self.literal(filler) ^ negated)
        data_range = self.data_range(filler) ^ negated
        if name == owl.TOP_DATA_PROPERTY:
            self.assumed += self.range_why(data_range)
            return TOP if self.values(data_range).size(count) >= count else BOTTOM
        return self.concepts.data_at_least(count, role, data_range)

    def _at_most(self, count: int, name: owl.Property, filler: owl.Expression) -> Lit:
        role = self.roles.number(name)
        if name == owl.TOP_DATA_PROPERTY:
            return self._at_least(count + 1, name, filler) ^ 1
        if isinstance(name, owl.DataProperty):
            return self.concepts.data_at_most(count, role, self.data_range(filler))
        return self.concepts.at_most(count, role, self.literal(filler))

    def data_range(self, expression: owl.Expression) -> Lit:
        """The number of a data range; `number ^ 1` is its complement."""
        number = self._range_numbers.get(expression)
        if number is None:
            number = self._range_numbers[expression] = Lit(2 * len(self._ranges))
            self._ranges.append(expression)
        return number

    def range_expression(self, data_range: Lit) -> owl.Expression:
        expression = self._ranges[data_range >> 1]
        if data_range & 1:
            return expression.operand if isinstance(expression, owl.Not) else owl.Not(expression)
        return expression

    def only_value(self, data_range: Lit) -> owl.Literal | None:
        """The literal, if the range is written as one alone."""
        match self.range_expression(data_range):
            case owl.OneOf((owl.Literal() as only,)):
                return only
        return None

    def values(self, data_range: Lit) -> ValueSet:
        values = self._values.get(data_range)
        if values is None:
            values = self.data().values(self.range_expression(data_range))
            self._values[data_range] = values
        return values

    def range_why(self, data_range: Lit) -> Why:
        if not self._definitions:
            return ()
        used = self.data().definitions_used(self._ranges[data_range >> 1])
        return tuple([self._definitions[definition] for definition in used])

    def expression(self, literal: Lit) -> owl.Expression:
        """The concept in OWL. A part that only the reasoner knows reads as owl:Thing."""
        concept = self.concepts.table[literal]
        kind = concept.kind
        if literal in self.class_names:
            return self.class_names[literal]
        if literal in self.individual_names:
            return owl.OneOf((self.individual_names[literal],))
        if literal ^ 1 in self.class_names or literal ^ 1 in self.individual_names:
            return owl.Not(self.expression(literal ^ 1))
        if kind == kinds.OR and all(part in self.individual_names for part in concept.operands):
            return owl.OneOf(tuple([self.individual_names[part] for part in concept.operands]))
        if kind in (kinds.AND, kinds.OR):
            parts = tuple([self.expression(part) for part in sorted(concept.operands)])
            return owl.And(parts) if kind == kinds.AND else owl.Or(parts)
        if kind in (kinds.DATA_AT_LEAST, kinds.DATA_AT_MOST):
            filler = self.range_expression(concept.filler)
        elif kind in (kinds.AT_LEAST, kinds.AT_MOST, kinds.LINK, kinds.ALL):
            filler = self.expression(concept.filler ^ (kind == kinds.ALL))
        else:
            return owl.NOTHING if literal == BOTTOM else owl.THING
        name = self.roles.name(concept.role)
        if literal & 1:
            is_universal = kind == kinds.ALL
            return owl.Only(name, filler) if is_universal else owl.Max(concept.count, name, filler)
        if concept.count > 1:
            return owl.Min(concept.count, name, filler)
        if isinstance(filler, owl.OneOf) and len(filler.members) == 1:
            return owl.Value(name, filler.members[0])
        return owl.Some(name, filler)
