"""Seeded random ontologies: small, and dense in nominals, inverses and counting."""

from __future__ import annotations

import random

from owltally_reasoner import owl

BASE = "http://example.org/random#"
INTEGER = owl.Datatype(owl.XSD + "integer")


def _integer(value: int) -> owl.Literal:
    return owl.Literal(str(value), INTEGER.iri)


class Generator:
    """SHOIQ, or with `full` SROIQ(D). The axioms are always within OWL 2 DL."""

    def __init__(self, seed: int, full: bool) -> None:
        self.random = rng = random.Random(seed)
        self.full = full
        self.classes = [owl.Class(f"{BASE}C{i}") for i in range(rng.randint(2, 5))]
        self.individuals = [owl.Individual(f"{BASE}i{i}") for i in range(rng.randint(1, 5))]
        self.simple = [owl.ObjectProperty(f"{BASE}r{i}") for i in range(rng.randint(1, 3))]
        # Each may be implied by paths of the ones before it, which keeps the hierarchy regular.
        self.composed = [owl.ObjectProperty(f"{BASE}t{i}") for i in range(rng.randint(0, 1 + full))]
        data = rng.choice([0, 0, 1, 2]) if full else 0
        self.data = [owl.DataProperty(f"{BASE}d{i}") for i in range(data)]
        self.nominal_weight = rng.choice([0, 1, 3, 3, 5])

    def ontology(self) -> list[owl.Axiom]:
        makers = [self._class_axiom, self._assertion, self._role_axiom]
        weights = [6, 2, 2]
        if self.full:
            makers += [self._rich_role_axiom, self._data_axiom if self.data else self._class_axiom]
            weights += [2, 1]
        chosen = self.random.choices(makers, weights, k=self.random.randint(3, 12))
        return [make() for make in chosen]

    def _role(self, names: list[owl.ObjectProperty] | None = None) -> owl.Role:
        name = self.random.choice(names or self.simple + self.composed)
        return owl.Inverse(name) if self.random.random() < 0.35 else name

    def _some(
        self, items: list[owl.Individual], least: int, most: int
    ) -> tuple[owl.Individual, ...]:
        return tuple(self.random.sample(items, min(len(items), self.random.randint(least, most))))

    def expression(self, depth: int) -> owl.Expression:
        rng = self.random
        if depth <= 0 or rng.random() < 0.15:
            kind = rng.choices("ANOT", [8, 2, self.nominal_weight, 1])[0]
            if kind == "O":
                return owl.OneOf(self._some(self.individuals, 1, 3))
            name = rng.choice(self.classes)
            return {"A": name, "N": owl.Not(name), "T": owl.THING}[kind]
        weights = [
            3,
            2,
            1,
            4,
            4,
            3,
            3,
            1,
            self.nominal_weight / 3,
            self.full / 2,
            2 * len(self.data),
        ]
        kind = rng.choices("&|~EA><=VSD", weights)[0]
        first, second = self.expression(depth - 1), self.expression(depth - 1)
        if kind in "&|":
            return (owl.And if kind == "&" else owl.Or)((first, second))
        if kind in "><=":
            bound = {">": owl.Min, "<": owl.Max, "=": owl.Exactly}[kind]
            count = rng.choice([2, 2, 3, 4] if kind == ">" else [1, 1, 2, 2, 3])
            filler = first if rng.random() < 0.6 else owl.THING
            made: owl.Expression = bound(count, self._role(self.simple), filler)
            return made
        if kind in "EA":
            is_top = self.full and rng.random() < 0.02
            role = owl.TOP_OBJECT_PROPERTY if is_top else self._role()
            return (owl.Some if kind == "E" else owl.Only)(role, first)
        if kind == "V":
            return owl.Value(self._role(), rng.choice(self.individuals))
        if kind == "S":
            return owl.HasSelf(self._role(self.simple))
        return owl.Not(first) if kind == "~" else self._data_restriction()

    def _data_range(self, depth: int = 1) -> owl.Expression:
        rng = self.random
        kind = rng.choice("RRRROBIL" + "~&|" * depth)
        if kind == "R":
            low = rng.randint(0, 3)
            ends = (("minInclusive", low), ("maxInclusive", low + rng.randint(0, 3)))
            facets = tuple([owl.Facet(owl.XSD + name, _integer(end)) for name, end in ends])
            return owl.Restricted(INTEGER, facets if rng.random() < 0.8 else facets[:1])
        if kind == "O":
            return owl.OneOf(tuple(map(_integer, rng.sample(range(5), rng.randint(1, 2)))))
        if kind in "&|":
            return (owl.And if kind == "&" else owl.Or)((self._data_range(0), self._data_range(0)))
        if kind == "~":
            return owl.Not(self._data_range(0))
        return {"B": owl.Datatype(owl.XSD + "boolean"), "I": INTEGER, "L": owl.ANY_LITERAL}[kind]

    def _data_restriction(self) -> owl.Expression:
        rng = self.random
        name, values = rng.choice(self.data), self._data_range()
        options: list[owl.Expression] = [
            owl.Some(name, values),
            owl.Only(name, values),
            owl.Min(rng.randint(2, 3), name, values),
            owl.Max(rng.randint(1, 2), name, values),
            owl.Value(name, _integer(rng.randint(0, 4))),
        ]
        return rng.choice(options)

    def _class_axiom(self) -> owl.Axiom:
        rng = self.random
        name, depth = rng.choice(self.classes), rng.choice([1, 1, 2, 2, 3])
        kind = rng.choices("SGTED", [10, 2, 1.5, 3, 2])[0]
        if kind == "E":
            return owl.EquivalentClasses((name, self.expression(min(depth, 2))))
        if kind == "D":
            parts = tuple(rng.sample(self.classes, rng.randint(2, min(3, len(self.classes)))))
            if self.full and name not in parts and rng.random() < 0.5:
                return owl.DisjointUnion(name, parts)
            return owl.DisjointClasses(parts)
        sub = {"S": name, "G": self.expression(rng.randint(1, 2)), "T": owl.THING}[kind]
        return owl.SubClassOf(sub, self.expression(depth))

    def _assertion(self) -> owl.Axiom:
        rng = self.random
        one, other = rng.choice(self.individuals), rng.choice(self.individuals)
        kind = rng.choices("CPDS", [5, 3, 3, 0.3])[0] if self.individuals[1:] else rng.choice("CP")
        if kind == "C":
            return owl.ClassAssertion(one, self.expression(rng.randint(0, 2)))
        if kind == "P":
            name = rng.choice(self.simple + self.composed)
            return owl.PropertyAssertion(one, name, other, self.full and rng.random() < 0.25)
        if kind == "S":
            return owl.SameIndividual(self._some(self.individuals, 2, 2))
        return owl.DifferentIndividuals(self._some(self.individuals, 2, 5))

    def _role_axiom(self) -> owl.Axiom:
        rng = self.random
        simple = rng.choice(self.simple)
        options: list[owl.Axiom] = [
            owl.SubPropertyOf(simple, self._role()),
            owl.SubPropertyOf(simple, self._role()),
            owl.InverseProperties(simple, rng.choice(self.simple)),
            owl.Characteristic(simple, owl.Trait.FUNCTIONAL),
            owl.Characteristic(simple, owl.Trait.INVERSE_FUNCTIONAL),
            owl.Domain(rng.choice(self.simple + self.composed), self.expression(rng.randint(0, 1))),
            owl.Range(rng.choice(self.simple + self.composed), self.expression(rng.randint(0, 1))),
        ]
        options += [owl.Characteristic(name, owl.Trait.TRANSITIVE) for name in self.composed] * 2
        return rng.choice(options)

    def _rich_role_axiom(self) -> owl.Axiom:
        rng = self.random
        traits = [owl.Trait.REFLEXIVE, owl.Trait.IRREFLEXIVE, owl.Trait.ASYMMETRIC]
        options: list[owl.Axiom] = [
            owl.Characteristic(rng.choice(self.simple), rng.choice(traits)),
            owl.Characteristic(rng.choice(self.simple + self.composed), owl.Trait.SYMMETRIC),
            owl.HasKey(rng.choice(self.classes), (rng.choice([*self.simple, *self.data]),)),
        ]
        if self.simple[1:]:
            options.append(owl.DisjointProperties(tuple(rng.sample(self.simple, 2))))
        for rank, name in enumerate(self.composed):
            lower = self.simple + self.composed[:rank]
            one, other = self._role(lower), self._role(lower)
            chain = rng.choice([(one, other), (name, one), (one, name), (one, other, one)])
            options += [owl.SubPropertyChain(chain, name)] * 2
            options.append(owl.SubPropertyOf(rng.choice(lower), name))
        return rng.choice(options)

    def _data_axiom(self) -> owl.Axiom:
        rng = self.random
        name, individual = rng.choice(self.data), rng.choice(self.individuals)
        options: list[owl.Axiom] = [
            owl.Characteristic(name, owl.Trait.FUNCTIONAL),
            owl.Range(name, self._data_range()),
            owl.Domain(name, self.expression(0)),
            owl.PropertyAssertion(
                individual, name, _integer(rng.randint(0, 4)), rng.random() < 0.2
            ),
            owl.HasKey(rng.choice([*self.classes, owl.THING]), (name,)),
        ]
        if self.data[1:]:
            options += [owl.SubPropertyOf(*self.data), owl.DisjointProperties(tuple(self.data))]
        return rng.choice(options)


class HornGenerator(Generator):
    """Mostly what saturation settles, with more classes and axioms: OWL 2 EL, or with `full` also
    inverses, universals, bounds and now and then a disjunction."""

    def __init__(self, seed: int, full: bool) -> None:
        super().__init__(seed, full=True)
        self.beyond = full
        self.classes = [owl.Class(f"{BASE}C{i}") for i in range(self.random.randint(4, 10))]
        self.nominal_weight = self.random.choice([0, 0, 0, 1])

    def ontology(self) -> list[owl.Axiom]:
        rng = self.random
        makers = [self._inclusion, self._fact, self._property_axiom]
        weights = [12, rng.choice([0, 2, 5]), 5]
        return [make() for make in rng.choices(makers, weights, k=rng.randint(6, 24))]

    def _role(self, names: list[owl.ObjectProperty] | None = None) -> owl.Role:
        if self.beyond:
            return super()._role(names)
        return self.random.choice(names or self.simple + self.composed)

    def expression(self, depth: int, required: bool = False) -> owl.Expression:
        rng = self.random
        if depth <= 0 or rng.random() < 0.25:
            return owl.THING if rng.random() < 0.04 else rng.choice(self.classes)
        rich = self.beyond * (2 if required else 0.1)
        weights = [4, 8, self.nominal_weight, 0.3, len(self.data) / 3, rich, rich / 2, rich / 4]
        kind = rng.choices("&EVSDA<|", weights)[0]
        first, second = self.expression(depth - 1, required), self.expression(depth - 1, required)
        options: dict[str, owl.Expression] = {
            "&": owl.And((first, second)),
            "|": owl.Or((first, second)),
            "E": owl.Some(self._role(), first),
            "A": owl.Only(self._role(), first),
            "V": owl.Value(self._role(), rng.choice(self.individuals)),
            "S": owl.HasSelf(rng.choice(self.simple)),
            "<": rng.choice([owl.Max, owl.Max, owl.Min, owl.Exactly])(
                rng.choice([1, 1, 2]), self._role(self.simple), rng.choice([first, owl.THING])
            ),
        }
        if kind != "D":
            return options[kind]
        if self.beyond:
            return self._data_restriction()
        return owl.Value(rng.choice(self.data), _integer(rng.randint(0, 2)))

    def _inclusion(self) -> owl.Axiom:
        rng = self.random
        name, depth = rng.choice(self.classes), rng.choice([1, 1, 2])
        kind = rng.choices("SGED", [10, 3, 4, 0.7])[0]
        if kind == "E":
            return owl.EquivalentClasses((name, self.expression(depth)))
        if kind == "D":
            return owl.DisjointClasses(tuple(rng.sample(self.classes, rng.randint(2, 4))))
        sub = name if kind == "S" else self.expression(depth)
        return owl.SubClassOf(sub, self.expression(depth, required=True))

    def _fact(self) -> owl.Axiom:
        is_about_data = self.data and self.beyond and self.random.random() < 0.3
        return self._data_axiom() if is_about_data else self._assertion()

    def _property_axiom(self) -> owl.Axiom:
        make = self.random.choice([self._role_axiom, self._rich_role_axiom])
        while True:
            axiom = make()
            traits = (owl.Trait.TRANSITIVE, owl.Trait.REFLEXIVE)
            if self.beyond or not (
                isinstance(axiom, owl.InverseProperties | owl.DisjointProperties)
                or (isinstance(axiom, owl.Characteristic) and axiom.trait not in traits)
            ):
                return axiom


def random_taxonomy(seed: int) -> list[owl.Axiom]:
    """Of every eight seeds, four are in EL, three are nearly Horn, and one is dense SROIQ(D)."""
    if seed % 8 == 7:
        return random_ontology(seed, full=True)
    return HornGenerator(seed, full=seed % 2 == 1).ontology()


def random_ontology(seed: int, full: bool) -> list[owl.Axiom]:
    return Generator(seed, full).ontology()
