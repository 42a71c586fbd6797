"""A small ontology whose models can be blown up into models of a large one.

Individuals that look alike get one colour, and the first of each colour stands for all. From a
model of the summary, give each individual a copy of its representative's element. For each
neighbour of that element, the copy gets the real neighbours of that colour, or else a copy of the
tree below the neighbour. It then has the classes of the original, provided that:

- its counted neighbours have different colours from each other and from itself;
- its data values are its representative's, up to values that no range tells apart;
- it has a value of its own for some property of each key;
- what cannot be copied, such as a nominal, is `FIXED`, and so is all that a fixed element counts.

In that model no individual shares its element, unless it is fixed. A summary without a model proves
nothing by itself, for it joins the edges of many individuals.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import count
from typing import NamedTuple, Protocol, TypeAlias, cast

from owltally_reasoner import owl, tuning
from owltally_reasoner.abox.schema import Field, Schema, is_fact
from owltally_reasoner.budget import Budget
from owltally_reasoner.normal.concepts import RoleId

FIXED = owl.Class("cannot be copied")  # no IRI has a space

# For each individual, by its number, its neighbours: each with a role, or a family of roles.
Links: TypeAlias = dict[int, list[tuple[RoleId, int]]]


class _Value(Protocol):
    """A `PropertyAssertion` of a data value."""

    property: owl.DataProperty
    value: owl.Literal


class Summary(NamedTuple):
    stated: list[owl.Axiom]  # axioms of the ontology itself
    assumed: list[owl.Axiom]  # edges between representatives, and what copying them takes


def summaries(axioms: list[owl.Axiom], budget: Budget) -> Iterator[Summary]:
    """Ever finer ones, for as long as they are much smaller than the data."""
    data = _Data(axioms, budget)
    if data.schema.is_global or not data.fix_what_cannot_be_copied():
        return
    colours = data.first_colours()
    for _ in range(tuning.SUMMARIES):
        colours = data.stable(colours)
        if len(set(colours)) > tuning.LARGEST_SUMMARY * len(colours):
            return
        yield data.summary(colours)
        finer = data.refined(colours)
        if len(set(finer)) == len(set(colours)):
            return
        colours = finer


def _numbered(keys: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    return [numbers[key] for key in keys]


class _Data:
    def __init__(self, axioms: list[owl.Axiom], budget: Budget) -> None:
        self._budget = budget
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._others: list[owl.Axiom] = []
        self._different: list[owl.DifferentIndividuals] = []
        self._types: dict[int, list[owl.ClassAssertion]] = defaultdict(list)
        self._values: dict[int, list[_Value]] = defaultdict(list)
        self._edges: list[tuple[int, int, owl.PropertyAssertion]] = []
        self._fixed: set[int] = set()
        self._fields: dict[str, Field] = {}
        numbers = self._numbers
        types: dict[owl.Expression, None] = {}
        for number, axiom in enumerate(axioms):
            if not number & 1023:
                budget.check(64)
            if is_fact(axiom):
                if isinstance(axiom, owl.ClassAssertion):
                    self._types[numbers[axiom.individual.iri]].append(axiom)
                    if type(axiom.type) is not owl.Class:
                        types[axiom.type] = None
                elif isinstance(axiom.value, owl.Literal):
                    self._values[numbers[axiom.subject.iri]].append(cast(_Value, axiom))
                else:
                    self._edges.append(
                        (numbers[axiom.subject.iri], numbers[axiom.value.iri], axiom)
                    )
            elif isinstance(axiom, owl.DifferentIndividuals) and len(set(axiom.operands)) > 1:
                self._different.append(axiom)
            else:
                self._others.append(axiom)
        self.schema = Schema(self._others, types, budget)
        self._fixed.update(numbers[iri] for iri in self.schema.nominals)
        for listing in self._different:
            for individual in listing.operands:
                numbers.setdefault(individual.iri, len(numbers))
        self._iris = list(numbers)
        self._roles = self._numbered_roles()
        self._families = self.schema.counted_roles()
        self._counted = self._links(self._families)

    def _numbered_roles(self) -> list[RoleId]:
        by_iri: dict[str, RoleId] = {}
        roles = []
        for _, _, axiom in self._edges:
            name = axiom.property
            role = None if isinstance(name, owl.Inverse) else by_iri.get(name.iri)
            if role is None:
                role = self.schema.roles.number(name)
                self.schema.is_global |= owl.TOP_OBJECT_PROPERTY in owl.signature([name])
                if not isinstance(name, owl.Inverse):
                    by_iri[name.iri] = role
            roles.append(role)
        return roles

    def _links(self, labels: dict[RoleId, RoleId]) -> Links:
        self._budget.check(len(self._edges) // 32)
        links: Links = defaultdict(list)
        for (source, target, _), role in zip(self._edges, self._roles, strict=True):
            if role in labels:
                links[source].append((labels[role], target))
            if role ^ 1 in labels:
                links[target].append((labels[role ^ 1], source))
        return links

    def _field(self, name: owl.DataProperty) -> Field:
        if name.iri not in self._fields:
            self._fields[name.iri] = self.schema.field(name)
        return self._fields[name.iri]

    def fix_what_cannot_be_copied(self) -> bool:
        """False if there is a key that copies might break."""
        demand = (len(self._iris) + sum(map(len, self._values.values()))) * self.schema.most_values
        for key in self.schema.keys:
            names = [name for name in key.properties if isinstance(name, owl.DataProperty)]
            roomy = [c for c in map(self._field, names) if c.has_spare_values(2 * demand)]
            if not roomy:
                return False
            self._fixed |= min(map(self._sharing_a_value, roomy), key=len)
        waiting = list(self._fixed)
        for individual in waiting:
            for _, neighbour in self._counted.get(individual, ()):
                if neighbour not in self._fixed:
                    self._fixed.add(neighbour)
                    waiting.append(neighbour)
        return len(self._fixed) <= tuning.LARGEST_SUMMARY * len(self._iris)

    def _sharing_a_value(self, field: Field) -> set[int]:
        from owltally_reasoner.datatypes import value_key

        holders: dict[Hashable, int] = {}
        sharing: set[int] = set()
        for individual, facts in self._values.items():
            if not individual & 255:
                self._budget.check(64)
            for fact in facts:
                if self._field(fact.property) is field:
                    first = holders.setdefault(value_key(fact.value), individual)
                    if first != individual:
                        sharing.update((first, individual))
        return sharing

    def first_colours(self) -> list[int]:
        """By what is said of each, and by the roles that it has."""
        roles = [0] * len(self._iris)
        for (source, target, _), role in zip(self._edges, self._roles, strict=True):
            roles[source] |= 1 << role
            roles[target] |= 1 << (role ^ 1)
        colours = _numbered(
            individual
            if individual in self._fixed
            else (iri.startswith("_:"), roles[individual], self._record(individual))
            for individual, iri in enumerate(self._iris)
        )
        return self._separated(colours, self._counted)

    def _record(self, individual: int) -> Hashable:
        if not individual & 255:
            self._budget.check(128)
        said: set[Hashable] = set()
        for typing in self._types.get(individual, ()):
            said.add(typing.type.iri if type(typing.type) is owl.Class else typing.type)
        values: dict[Field, list[_Value]] = {}
        for fact in self._values.get(individual, ()):
            values.setdefault(self._field(fact.property), []).append(fact)
        for field, facts in values.items():
            said.add(_shape_of_values(field, facts))
        return frozenset(said)

    def _separated(self, colours: list[int], links: Links) -> list[int]:
        """Split colours, greedily, until no individual has two links of one label to one colour, or
        a link to another of its own colour."""
        crowds: dict[int, list[set[int]]] = defaultdict(list)  # the shades taken in each
        for individual, near in links.items():
            if len(near) == 1 and colours[near[0][1]] != colours[individual]:
                continue
            alike: dict[tuple[RoleId, int], set[int]] = defaultdict(set)
            for label, neighbour in near:
                alike[label, colours[neighbour]].add(neighbour)
            for (_, colour), members in alike.items():
                if colour == colours[individual]:
                    members.add(individual)
                taken: set[int] = set()
                for member in members if len(members) > 1 else ():
                    crowds[member].append(taken)
        shades = [0] * len(colours)
        for member in sorted(crowds):
            self._budget.check(0 if member & 7 else 1)
            shade = max(map(len, crowds[member]))
            while any(shade in taken for taken in crowds[member]):
                shade += 1
            shades[member] = shade
            for taken in crowds[member]:
                taken.add(shade)
        return _numbered(zip(colours, shades, strict=True))

    def _split(self, colours: list[int], links: Links) -> list[int]:
        self._budget.check(len(colours) // 16)
        return _numbered(
            (colour, frozenset([(label, colours[other]) for label, other in links[individual]]))
            if individual in links
            else colour
            for individual, colour in enumerate(colours)
        )

    def stable(self, colours: list[int]) -> list[int]:
        """Split colours by their counted neighbours, whom a representative could not all hold."""
        for _ in range(tuning.ROUNDS_OF_COLOURING):
            finer = self._split(colours, self._counted)
            if max(finer, default=0) == max(colours, default=0):
                break
            colours = finer
        return colours

    def refined(self, colours: list[int]) -> list[int]:
        """Split colours by all their neighbours, and so that no edge becomes a loop."""
        links = self._links({role ^ flip: role ^ flip for role in self._roles for flip in (0, 1)})
        colours = self._split(colours, links)
        loops: Links = defaultdict(list)
        for number, (source, target, _) in enumerate(self._edges):
            if colours[source] == colours[target]:
                loops[source].append((RoleId(number), target))
        return self._separated(colours, loops)

    def summary(self, colours: list[int]) -> Summary:
        self._budget.check(len(self._edges) // 32)
        first: dict[int, int] = {}
        for individual, colour in enumerate(colours):
            first.setdefault(colour, individual)
        names = {colour: owl.Individual(self._iris[each]) for colour, each in first.items()}
        stated = list(self._others)
        for individual in first.values():
            stated += self._types.get(individual, ())
            stated += cast("list[owl.Axiom]", self._values.get(individual, ()))
        assumed: list[owl.Axiom] = []
        edges: dict[tuple[int, RoleId, int], owl.PropertyAssertion | None] = {}
        for (source, target, axiom), role in zip(self._edges, self._roles, strict=True):
            edge = colours[source], role, colours[target]
            if first[edge[0]] == source and first[edge[2]] == target:
                edges[edge] = axiom
            elif edge not in edges:
                edges[edge] = None
        for (source, role, target), real in edges.items():
            if real is None:
                name = self.schema.roles.name(role)
                assumed.append(owl.PropertyAssertion(names[source], name, names[target]))
            else:
                stated.append(real)
        for listing in self._different:
            fixed = dict.fromkeys(
                o for o in listing.operands if self._numbers[o.iri] in self._fixed
            )
            if len(fixed) == len(listing.operands):
                stated.append(listing)
            elif len(fixed) > 1:
                assumed.append(owl.DifferentIndividuals(tuple(fixed)))
        return Summary(stated, [*assumed, *self._what_copying_takes(first, names)])

    def _what_copying_takes(
        self, first: dict[int, int], names: dict[int, owl.Individual]
    ) -> Iterator[owl.Axiom]:
        copied = [name for colour, name in names.items() if first[colour] not in self._fixed]
        if len(copied) > 1:
            yield owl.DifferentIndividuals(tuple(copied))
        if self._fixed:
            for colour, name in names.items():
                is_fixed = first[colour] in self._fixed
                yield owl.ClassAssertion(name, FIXED if is_fixed else owl.Not(FIXED))
            for role in self._families:
                if not isinstance(counted := self.schema.roles.name(role), owl.DataProperty):
                    yield owl.SubClassOf(FIXED, owl.Only(counted, FIXED))


def _shape_of_values(field: Field, facts: list[_Value]) -> Hashable:
    """Equal for two records whose values correspond one to one, in region and in properties."""
    if len(facts) == 1:
        return facts[0].property.iri, field.region(facts[0].value)
    from owltally_reasoner.datatypes import value_key

    roles: dict[tuple[Hashable, int], set[str]] = defaultdict(set)
    for fact in facts:
        roles[value_key(fact.value), field.region(fact.value)].add(fact.property.iri)
    return tuple(sorted((region, *sorted(iris)) for (_, region), iris in roles.items()))
