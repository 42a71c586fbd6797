"""What the axioms other than plain facts can count and tell apart."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeGuard, TypeVar

from owltally_reasoner import owl, tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.normal.concepts import RoleId
from owltally_reasoner.normal.roles import Roles

if TYPE_CHECKING:
    from owltally_reasoner.datatypes import ValueSet

Assertion: TypeAlias = owl.ClassAssertion | owl.PropertyAssertion
T = TypeVar("T", bound=Hashable)

_TOP = (owl.TOP_OBJECT_PROPERTY, owl.TOP_DATA_PROPERTY)
_BETWEEN_PROPERTIES = (owl.SubPropertyOf, owl.EquivalentProperties, owl.DisjointProperties)


def is_fact(axiom: owl.Axiom) -> TypeGuard[Assertion]:
    return type(axiom) is owl.ClassAssertion or (
        type(axiom) is owl.PropertyAssertion and not axiom.negative
    )


class _Partition(Generic[T]):
    def __init__(self) -> None:
        self._parent: dict[T, T] = {}

    def find(self, member: T) -> T:
        while member in self._parent:
            member = self._parent[member]
        return member

    def join(self, first: T, second: T) -> None:
        if (first := self.find(first)) != (second := self.find(second)):
            self._parent[first] = second


class Field:
    """Data properties that bear on each other, with the ranges that restrict any of them.

    A region is a set of values that are all in the same ranges. No axiom tells them apart.
    """

    def __init__(self, schema: Schema) -> None:
        self.ranges: dict[owl.Expression, None] = {}
        self._schema = schema
        self._numbers: dict[tuple[bool, ...], int] = {}
        self._by_datatype: dict[str, int | None] = {}  # None: its values are in several regions
        self._by_literal: dict[tuple[str, str, str], int] = {}

    def region(self, literal: owl.Literal) -> int:
        if not literal.language:
            if literal.datatype not in self._by_datatype:
                self._by_datatype[literal.datatype] = self._region_of_all(literal.datatype)
            if (region := self._by_datatype[literal.datatype]) is not None:
                return region
        key = literal.lexical, literal.datatype, literal.language
        if key not in self._by_literal:
            inside = tuple([values.contains(literal) for values in self._value_sets()])
            self._by_literal[key] = self._numbers.setdefault(inside, len(self._numbers))
        return self._by_literal[key]

    def _region_of_all(self, iri: str) -> int | None:
        from owltally_reasoner.datatypes import is_built_in

        if not is_built_in(owl.Datatype(iri)):
            return None
        whole, inside = self._schema.values(owl.Datatype(iri)), []
        for values in self._value_sets():
            inside.append((whole & ~values).is_empty())
            if not inside[-1] and not (whole & values).is_empty():
                return None
        return self._numbers.setdefault(tuple(inside), len(self._numbers))

    def has_spare_values(self, count: int) -> bool:
        """Whether each region has at least so many values."""
        regions = [self._schema.values(owl.ANY_LITERAL)]
        for values in self._value_sets():
            halves = [region & side for side in (values, ~values) for region in regions]
            regions = [half for half in halves if not half.is_empty()]
            if len(regions) > tuning.MOST_REGIONS or any(r.size(count) < count for r in regions):
                return False
        return True

    def _value_sets(self) -> Iterator[ValueSet]:
        return map(self._schema.values, self.ranges)


class Schema:
    """`types` are the class expressions that facts use."""

    def __init__(
        self, axioms: list[owl.Axiom], types: Iterable[owl.Expression], budget: Budget
    ) -> None:
        self.roles = Roles()
        self.nominals: dict[str, None] = {}  # all individuals that it names
        self.keys = [axiom for axiom in axioms if isinstance(axiom, owl.HasKey)]
        self.is_global = False  # whether it can relate elements that no path connects
        self.most_values = 1  # that one restriction asks for
        self._budget = budget
        self._definitions = [a for a in axioms if isinstance(a, owl.DatatypeDefinition)]
        self._values: dict[owl.Expression, ValueSet] = {}
        self._bounded: set[RoleId] = set()  # those under an at-most of one or more
        self._data: _Partition[str] = _Partition()
        self._ranges: list[tuple[owl.DataProperty, owl.Expression]] = []
        self._fields: dict[str, Field] = {}
        for number, axiom in enumerate(axioms):
            if not number & 255:
                budget.check(64)
            self._read_axiom(axiom)
        for expression in types:
            self._read(expression, (True,))
        for name, values in self._ranges:
            self.field(name).ranges[values] = None

    def values(self, data_range: owl.Expression) -> ValueSet:
        from owltally_reasoner.datatypes import DataRanges

        if data_range not in self._values:
            ranges = DataRanges(self._definitions, self._budget)
            self._values[data_range] = ranges.values(data_range)
        return self._values[data_range]

    def field(self, name: owl.DataProperty) -> Field:
        first = self._data.find(name.iri)
        if first not in self._fields:
            self._fields[first] = Field(self)
        return self._fields[first]

    def counted_roles(self) -> dict[RoleId, RoleId]:
        """The roles that an at-most may come to count, each with the first of its family.

        A family is closed under sharing an at-most in either direction, since an edge that one
        at-most makes serve two at-leasts gets the roles of both.
        """
        families: _Partition[RoleId] = _Partition()
        roles = [RoleId(role) for role in range(2 * len(self.roles.names))]
        for role in roles:
            for upper in self._bounded.intersection(self.roles.supers(role)):
                families.join(role, upper)
                families.join(role ^ 1, upper ^ 1)
        counted = {families.find(role) for role in self._bounded}
        return {role: family for role in roles if (family := families.find(role)) in counted}

    def _read_axiom(self, axiom: owl.Axiom) -> None:
        match axiom:
            case owl.SubClassOf(sub, sup):
                self._read(sub, (False,))
                self._read(sup, (True,))
            case owl.SubPropertyOf(_, sup) | owl.SubPropertyChain(_, sup) if sup in _TOP:
                pass
            case owl.Range(owl.DataProperty() as name, values):
                self._read(owl.Only(name, values), (True,))
            case owl.PropertyAssertion(subject, name, value):
                self._read(subject, ())
                self._read(owl.Value(name, value), (True, False))
            case owl.Rule():
                self.is_global = True
            case _:
                self._read_properties(axiom)
                for part in owl.parts(axiom):
                    self._read(part, (True, False))

    def _read_properties(self, axiom: owl.Axiom) -> None:
        number = self.roles.number
        named = [part for part in owl.parts(axiom) if isinstance(part, owl.Property)]
        if isinstance(axiom, _BETWEEN_PROPERTIES) and isinstance(named[0], owl.DataProperty):
            iris = [name.iri for name in named if isinstance(name, owl.DataProperty)]
            for iri in iris:
                self._data.join(iris[0], iri)
            return
        same: list[RoleId] = []
        match axiom:
            case owl.SubPropertyOf(sub, sup) | owl.SubPropertyChain((sub,), sup):
                self.roles.include(number(sub), number(sup), ())
            case owl.EquivalentProperties(operands):
                same = [number(operand) for operand in operands]
            case owl.InverseProperties(first, second):
                same = [number(first), number(second) ^ 1]
            case owl.Characteristic(name, owl.Trait.SYMMETRIC):
                same = [number(name), number(name) ^ 1]
            case owl.Characteristic(name, owl.Trait.FUNCTIONAL):
                self._bounded.add(number(name))
            case owl.Characteristic(name, owl.Trait.INVERSE_FUNCTIONAL):
                self._bounded.add(number(name) ^ 1)
        for role in same[1:]:
            self.roles.include(same[0], role, ())
            self.roles.include(role, same[0], ())

    def _read(self, term: owl.Term, sides: tuple[bool, ...]) -> None:
        """`sides` has True if the term may have to hold of an element, and False if to fail."""
        if type(term) is owl.Class:
            return
        if isinstance(term, owl.Individual):
            self.nominals[term.iri] = None
        elif isinstance(term, owl.ObjectProperty | owl.DataProperty):
            self.is_global |= term in _TOP
        elif isinstance(term, owl.Value) and isinstance(term.property, owl.DataProperty):
            self._read(owl.Some(term.property, owl.OneOf((term.value,))), sides)
        elif isinstance(term, owl.Some | owl.Only | owl.Min | owl.Max | owl.Exactly):
            self._read(term.property, ())
            count = 1 if isinstance(term, owl.Some | owl.Only) else term.count
            if isinstance(term.property, owl.DataProperty):
                self._ranges.append((term.property, term.filler))
                self.most_values = max(self.most_values, count + 1)
                return
            if isinstance(term, owl.Exactly):
                is_bound, sides = count > 0, (True, False)
            elif isinstance(term, owl.Max):
                is_bound, sides = count > 0 and True in sides, _flipped(sides)
            else:
                is_bound = count > 1 and False in sides
            if is_bound:
                self._bounded.add(self.roles.number(term.property))
            self._read(term.filler, sides)
        else:
            for part in owl.parts(term):
                self._read(part, _flipped(sides) if isinstance(term, owl.Not) else sides)


def _flipped(sides: tuple[bool, ...]) -> tuple[bool, ...]:
    return tuple([not side for side in sides])
