"""Ontologies as text, and results as short strings."""

import random
from functools import partial

from owltally_grammars.document import Syntax
from owltally_grammars.notation import to_functional
from owltally_grammars.parser import Parser
from owltally_grammars.vocabulary import STANDARD_PREFIXES
from owltally_reasoner import owl
from owltally_reasoner.profile import screen

BASE = "urn:test#"


def read(text):
    """Axioms in functional syntax. Names are written with a colon: `SubClassOf(:A :B)`."""
    document = Parser().parse(f"Prefix(:=<{BASE}>) Ontology({text})", syntax=Syntax.FUNCTIONAL)
    assert [each for each in document.problems if each.effect.value != "none"] == []
    return [statement.axiom for statement in document.statements]


def show(term):
    text = to_functional(term).replace(BASE, ":")
    for prefix, namespace in STANDARD_PREFIXES.items():
        text = text.replace(namespace, f"{prefix}:")
    return text.replace("<", "").replace(">", "")


def short(entities):
    return " ".join(each.iri.removeprefix(BASE) for each in entities)


class RandomAxioms:
    """Axioms of every kind over a few names, so that they often collide."""

    def __init__(self, seed, classes=7, nominals=True):
        self.rng = random.Random(seed)
        self.classes = [owl.Class(f"{BASE}C{n}") for n in range(classes)]
        self.roles = [owl.ObjectProperty(BASE + name) for name in "rst"]
        self.individuals = [owl.Individual(BASE + name) for name in "abc"]
        self.data = owl.DataProperty(BASE + "p")
        self.nominals = nominals

    def role(self):
        role = self.rng.choice(self.roles)
        return owl.Inverse(role) if self.rng.random() < 0.15 else role

    def expression(self, depth=2):
        rng = self.rng
        if depth == 0 or rng.random() < 0.4:
            return rng.choice(self.classes) if rng.random() < 0.95 else owl.THING
        inner = partial(self.expression, depth - 1)
        count = rng.choice([owl.Min, owl.Max, owl.Exactly])
        values = owl.Datatype(owl.XSD + rng.choice(["boolean", "int"]))
        makers = [
            lambda: owl.And((inner(), inner())),
            lambda: owl.And((inner(), inner(), inner())),
            lambda: owl.Or((inner(), inner())),
            lambda: owl.Not(inner()),
            lambda: owl.Some(self.role(), inner()),
            lambda: owl.Some(self.role(), inner()),
            lambda: owl.Only(self.role(), inner()),
            lambda: count(rng.randrange(3), self.role(), inner()),
            lambda: count(rng.randrange(4), self.data, values),
            lambda: owl.HasSelf(self.role()),
        ]
        if self.nominals:
            makers.append(lambda: owl.OneOf(tuple(rng.sample(self.individuals, rng.randint(1, 2)))))
        return rng.choice(makers)()

    def axiom(self):
        rng, role, expression = self.rng, self.role, self.expression
        named, (one, other) = rng.choice(self.classes), rng.sample(self.individuals, 2)
        weighted = [
            (10, lambda: owl.SubClassOf(named, expression())),
            (1, lambda: owl.SubClassOf(expression(1), expression(1))),
            (2, lambda: owl.EquivalentClasses((named, expression()))),
            (4, lambda: owl.DisjointClasses(tuple(rng.sample(self.classes, rng.randint(2, 3))))),
            (0.5, lambda: owl.DisjointUnion(named, tuple(rng.sample(self.classes, 2)))),
            (1, lambda: rng.choice([owl.Domain, owl.Range])(role(), expression(1))),
            (1, lambda: owl.SubPropertyOf(role(), role())),
            (0.3, lambda: owl.InverseProperties(role(), role())),
            (0.3, lambda: owl.DisjointProperties(tuple(rng.sample(self.roles, 2)))),
            (0.3, lambda: owl.SubPropertyChain((role(), role()), role())),
            (1, lambda: owl.Characteristic(role(), rng.choice(list(owl.Trait)))),
            (0.3, lambda: owl.HasKey(named, (role(),))),
            (1, lambda: owl.ClassAssertion(one, expression(1))),
            (1.5, lambda: owl.PropertyAssertion(one, role(), other, rng.random() < 0.2)),
            (0.5, lambda: rng.choice([owl.SameIndividual, owl.DifferentIndividuals])((one, other))),
        ]
        weights, makers = zip(*weighted, strict=True)
        return rng.choices(makers, weights)[0]()

    def ontology(self, size):
        return list(dict.fromkeys(screen([self.axiom() for _ in range(size)]).axioms))
