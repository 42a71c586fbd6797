"""Seeded random ontologies with SWRL rules and enough facts for them to fire."""

from __future__ import annotations

from owltally_reasoner import owl

from benchmarks.generator import BASE, INTEGER, Generator

_INDIVIDUALS = [owl.Variable(BASE + name) for name in "xyz"]
_VALUES = [owl.Variable(BASE + name) for name in "uvw"]
_COMPARISONS = ("equal", "notEqual", "lessThan", "lessThanOrEqual", "greaterThan")
_WORDS = ("ab", "AB", "abc", "b", "cab")
_NAME = owl.DataProperty(BASE + "name")
_RESULT = owl.DataProperty(BASE + "result")


def _integer(value: int) -> owl.Literal:
    return owl.Literal(str(value), INTEGER.iri)


def _built_in(name: str, *arguments: owl.Argument) -> owl.BuiltInAtom:
    return owl.BuiltInAtom(owl.SWRLB + name, arguments)


class RuleGenerator(Generator):
    """With `built_ins`, the other axioms are kept plain: the one rival that has built-ins applies
    a rule only to what holds without a choice."""

    def __init__(self, seed: int, built_ins: bool) -> None:
        super().__init__(seed, full=True)
        self.built_ins = built_ins
        self.individuals = self.individuals[:3]
        if built_ins:
            self.classes, self.simple, self.composed = self.classes[:3], self.simple[:1], []
        self.data = self.data or [owl.DataProperty(BASE + "d0")]

    def ontology(self) -> list[owl.Axiom]:
        rng = self.random
        others = self._plain_axioms() if self.built_ins else super().ontology()[: rng.randint(1, 5)]
        facts = [self._fact() for _ in range(rng.randint(4, 12))]
        rules = [self._rule() for _ in range(rng.randint(1, 4))]
        # With the opposite of what one of the rules concludes, the verdict shows whether it fires.
        match rng.choice(rules).head[0]:
            case owl.ClassAtom(concluded) if rng.random() < 0.7:
                facts = [each for each in facts if concluded not in owl.parts(each)]
                others.append(owl.SubClassOf(concluded, owl.NOTHING))
            case owl.PropertyAtom(owl.DataProperty() as name):
                others.append(owl.Range(name, owl.Not(owl.OneOf((_integer(rng.randint(1, 3)),)))))
        return [*others, *facts, *rules]

    def _plain_axioms(self) -> list[owl.Axiom]:
        rng = self.random
        low = owl.Restricted(INTEGER, (owl.Facet(owl.XSD + "maxInclusive", _integer(4)),))
        options: list[owl.Axiom] = [
            owl.DisjointClasses(tuple(rng.sample(self.classes, 2))),
            owl.SubClassOf(*rng.sample(self.classes, 2)),
            owl.Range(_RESULT, low),
            owl.Characteristic(_RESULT, owl.Trait.FUNCTIONAL),
            owl.Domain(_RESULT, rng.choice(self.classes)),
        ]
        return rng.sample(options, rng.randint(1, 3))

    def _fact(self) -> owl.Axiom:
        rng = self.random
        one, other = rng.choice(self.individuals), rng.choice(self.individuals)
        options: list[owl.Axiom] = [
            owl.ClassAssertion(one, rng.choice(self.classes)),
            owl.PropertyAssertion(one, rng.choice(self.simple + self.composed), other),
            owl.PropertyAssertion(one, rng.choice(self.data), _integer(rng.randint(0, 4))),
        ]
        if self.built_ins:
            options += [options[-1], owl.PropertyAssertion(one, _NAME, self._word())]
        return rng.choice(options)

    def _word(self) -> owl.Literal:
        return owl.Literal(self.random.choice(_WORDS))

    def _rule(self) -> owl.Rule:
        rng = self.random
        terms: list[owl.Argument] = [*_INDIVIDUALS[: rng.randint(1, 3)]]
        terms += [rng.choice(self.individuals)] * (rng.random() < 0.15)
        body = [self._atom(terms, "CCPPP") for _ in range(rng.randint(1, 2))]
        bound = list(dict.fromkeys(term for atom in body for term in owl.arguments_of(atom)))
        if bound[1:] and not self.built_ins and rng.random() < 0.25:
            body.append(self._atom(bound, "SDD"))
        head = self._atom(bound, "CCCP" if self.built_ins else "CCCPPSD")
        if self.built_ins or rng.random() < 0.3:
            atoms, value = self._computation(bound) if self.built_ins else self._lookup(bound)
            body += atoms
            if rng.random() < 0.4:
                target = _RESULT if self.built_ins else rng.choice(self.data)
                head = owl.PropertyAtom(target, rng.choice(bound), value)
        return owl.Rule(tuple(body), (head,))

    def _atom(self, terms: list[owl.Argument], forms: str) -> owl.Atom:
        rng = self.random
        form = rng.choice(forms)
        first, second = rng.sample(terms, 2) if terms[1:] and rng.random() < 0.9 else terms[:1] * 2
        # Openllet matches p(?x, ?x) against any pair, so it is given no such atom.
        if form == "C" or (first == second and self.built_ins):
            is_named = self.built_ins or rng.random() < 0.8
            return owl.ClassAtom(
                rng.choice(self.classes) if is_named else self.expression(1), first
            )
        if form == "P":
            return owl.PropertyAtom(rng.choice(self.simple + self.composed), first, second)
        return (owl.SameAtom if form == "S" else owl.DifferentAtom)(first, second)

    def _lookup(self, bound: list[owl.Argument]) -> tuple[list[owl.Atom], owl.Argument]:
        rng, value = self.random, _VALUES[0]
        atoms: list[owl.Atom] = [owl.PropertyAtom(rng.choice(self.data), rng.choice(bound), value)]
        if rng.random() < 0.5:
            atoms.append(owl.DataRangeAtom(self._data_range(0), value))
        elif rng.random() < 0.5:
            atoms.append(owl.PropertyAtom(rng.choice(self.data), rng.choice(bound), value))
        return atoms, value

    def _computation(self, bound: list[owl.Argument]) -> tuple[list[owl.Atom], owl.Argument]:
        rng, (first, second, result) = self.random, _VALUES
        if rng.random() < 0.3:
            test = rng.choice(("contains", "startsWith", "endsWith", "stringEqualIgnoreCase"))
            return [
                owl.PropertyAtom(_NAME, rng.choice(bound), first),
                _built_in(test, first, self._word()),
                _built_in("stringLength", result, first),
            ], result
        atoms: list[owl.Atom] = [owl.PropertyAtom(rng.choice(self.data), rng.choice(bound), first)]
        other: owl.Argument = _integer(rng.randint(1, 3))
        if rng.random() < 0.4:
            atoms.append(
                owl.PropertyAtom(rng.choice(self.data), rng.choice(bound), other := second)
            )
        if rng.random() < 0.5:
            return [*atoms, _built_in(rng.choice(_COMPARISONS), first, other)], first
        atoms.append(_built_in(rng.choice(("add", "subtract", "multiply")), result, first, other))
        return [*atoms, _built_in(rng.choice(_COMPARISONS), result, _integer(3))], result


def random_ontology_with_rules(seed: int, built_ins: bool) -> list[owl.Axiom]:
    return RuleGenerator(seed, built_ins).ontology()
