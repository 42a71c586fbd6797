"""Helpers, and generators of random axioms and texts."""

import random

from owltally_grammars.document import Effect, Syntax
from owltally_grammars.notation import notation_of, to_functional
from owltally_grammars.parser import Parser
from owltally_grammars.vocabulary import STANDARD_PREFIXES, UNNAMED
from owltally_reasoner import owl
from owltally_reasoner.owl import RDF, XSD


def parse(text, **options):
    return Parser().parse(text, syntax=Syntax.MANCHESTER, **options)


def axioms(text):
    """In functional syntax, with short names."""
    found = []
    for statement in parse(text).statements:
        shown = to_functional(statement.axiom).replace(UNNAMED, "")
        for prefix, namespace in STANDARD_PREFIXES.items():
            shown = shown.replace(namespace, prefix + ":")
        found.append(shown.replace("<", "").replace(">", ""))
    return found


def errors(document):
    return [problem for problem in document.problems if problem.effect is Effect.INVALID]


def written(document, span):
    return document.text[span.start : span.end]


def edited(text, edits):
    end = len(text)
    for span, new in sorted(edits, reverse=True):
        assert span.end <= end, "edits overlap"
        text, end = text[: span.start] + new + text[span.end :], span.start
    return text


NAMESPACE = "http://example.org/t#"
PLAIN = ["A", "B", "Cat", "Dog2", "Ünï", "猫"]
AWKWARD = [
    *PLAIN,
    "not",
    "Self",
    "value",
    "1",
    "2.5f",
    "Thing",
    "integer",
    "true",
    "a/b",
    "x.",
    "o",
]
LITERALS = [
    owl.Literal("5", XSD + "integer"),
    owl.Literal("-05", XSD + "integer"),
    owl.Literal("5", XSD + "decimal"),
    owl.Literal("0.50", XSD + "decimal"),
    owl.Literal("1e3", XSD + "float"),
    owl.Literal("-INF", XSD + "float"),
    owl.Literal("1e3", XSD + "double"),
    owl.Literal("true", XSD + "boolean"),
    owl.Literal("7", XSD + "byte"),
    owl.Literal('say "hi" \\ # Class: X\nand go'),
    owl.Literal(""),
    owl.Literal("chat", RDF + "PlainLiteral", "fr-CA"),
]


class Generator:
    def __init__(self, seed, names=AWKWARD, data=True):
        self.random = random.Random(seed)
        self.names = names
        self.data = data

    def pick(self, *makers):
        return self.random.choice(makers)()

    def several(self, make, least=2):
        return tuple(make() for _ in range(self.random.randint(least, 3)))

    def name(self, kind, mark=""):
        namespace = self.random.choice([NAMESPACE] * 5 + ["http://example.org/other/"])
        return kind(namespace + mark + self.random.choice(self.names))

    def individual(self):
        anonymous = self.data and self.random.random() < 0.1
        return (
            owl.Individual("_:b1")
            if anonymous
            else self.name(owl.Individual, "" if self.data else "i")
        )

    def role(self):
        named = self.name(owl.ObjectProperty, "" if self.data else "r")
        return owl.Inverse(named) if self.random.random() < 0.2 else named

    def attribute(self):
        return self.name(owl.DataProperty, "d")

    def literal(self):
        return self.random.choice(LITERALS)

    def facet(self):
        name = self.random.choice(["minInclusive", "maxExclusive", "length", "pattern"])
        return owl.Facet(XSD + name, self.literal())

    def datatype(self):
        return owl.Datatype(XSD + self.random.choice(["integer", "float", "double", "string"]))

    def range(self, depth=2):
        if depth == 0:
            return self.pick(self.datatype, lambda: self.name(owl.Datatype, "t"))
        return self.pick(
            lambda: self.range(0),
            lambda: owl.Restricted(self.datatype(), self.several(self.facet, 1)),
            lambda: owl.OneOf(self.several(self.literal, 1)),
            *self.connectives(lambda: self.range(depth - 1)),
        )

    def connectives(self, inner):
        return (
            lambda: owl.And(self.several(inner)),
            lambda: owl.Or(self.several(inner)),
            lambda: owl.Not(inner()),
        )

    def restriction(self, prop, filler):
        kind = self.random.choice([owl.Some, owl.Only, owl.Min, owl.Max, owl.Exactly])
        count = () if kind in (owl.Some, owl.Only) else (self.random.choice([0, 1, 10**6]),)
        return kind(*count, prop, filler)

    def expression(self, depth=3):
        if depth == 0 or self.random.random() < 0.3:
            return self.random.choice([self.name(owl.Class)] * 6 + [owl.THING, owl.NOTHING])
        with_data = (
            lambda: self.restriction(
                self.attribute(), self.pick(self.range, lambda: owl.ANY_LITERAL)
            ),
            lambda: owl.Value(self.attribute(), self.literal()),
            lambda: owl.Value(self.role(), self.individual()),
        )
        return self.pick(
            lambda: self.restriction(self.role(), self.expression(depth - 1)),
            lambda: owl.OneOf(self.several(self.individual, 1)),
            lambda: owl.HasSelf(self.role()),
            *self.connectives(lambda: self.expression(depth - 1)),
            *(with_data if self.data else ()),
        )

    def axiom(self):
        several, expression, role, individual = (
            self.several,
            self.expression,
            self.role,
            self.individual,
        )
        negative = self.random.random() < 0.3
        with_data = (
            lambda: owl.DisjointUnion(self.name(owl.Class), several(expression)),
            lambda: owl.InverseProperties(role(), role()),
            lambda: owl.Domain(self.pick(role, self.attribute), expression()),
            lambda: owl.Range(role(), expression()),
            lambda: owl.Range(self.attribute(), self.range()),
            lambda: owl.SubPropertyOf(self.attribute(), self.attribute()),
            lambda: owl.DisjointProperties(several(self.attribute)),
            lambda: owl.Characteristic(self.attribute(), owl.Trait.FUNCTIONAL),
            lambda: owl.DatatypeDefinition(self.name(owl.Datatype, "t"), self.range()),
            lambda: owl.HasKey(expression(), (*several(role, 0), *several(self.attribute, 1))),
            lambda: owl.PropertyAssertion(individual(), self.attribute(), self.literal(), negative),
        )
        return self.pick(
            lambda: owl.SubClassOf(expression(), expression()),
            lambda: owl.SubClassOf(self.name(owl.Class), expression()),
            lambda: owl.EquivalentClasses(several(expression)),
            lambda: owl.DisjointClasses(several(expression)),
            lambda: owl.SubPropertyOf(role(), role()),
            lambda: owl.SubPropertyChain(several(role), role()),
            lambda: owl.EquivalentProperties(several(role)),
            lambda: owl.DisjointProperties(several(role)),
            lambda: owl.Characteristic(role(), self.random.choice(list(owl.Trait))),
            lambda: owl.ClassAssertion(individual(), expression()),
            lambda: owl.PropertyAssertion(individual(), role(), individual(), negative),
            lambda: owl.SameIndividual(several(individual)),
            lambda: owl.DifferentIndividuals(several(individual)),
            *(with_data if self.data else ()),
        )

    def ontology(self, size=12):
        return [self.axiom() for _ in range(size)]

    def text(self, size=12):
        return notation_of(Syntax.MANCHESTER).write(self.ontology(size))


# Uses all that makes one frame depend on another.
TANGLED = """\
Prefix: : <http://example.org/t#>
Prefix: ex: <http://example.org/ex/>
Ontology: <http://example.org/t> Annotations: rdfs:comment "A test. Class: None"
Import: <other.omn>
Class: 'sea kayak' SubClassOf: seats min 1, Annotations: ex:why "x", ex:by "y" Bot, Thing
Class: ex:0001
    Annotations: rdfs:label "sea kayak"@en, rdfs:comment "two
lines", rdfs:seeAlso Boat  # a comment
    SubClassOf: length max 1,
        made some Wood,  # of oak
        seats value 2
    DisjointWith: Not, 'see kayak', dc:Agent
DataProperty: length Range: Small
ObjectProperty: made SubPropertyChain: made o inverse made
Class: Not Class: Boat HasKey: length made
Datatype: Small EquivalentTo: integer[< 5]
Individual: 1 Facts: made 2, not length 2
Individual: 2 Types: Boat and (made only {1, 2})
EquivalentProperties: length, size
Rule: Boat(?x) -> Wood(?x)
"""
_SCRAPS = [
    *"\"\"''“”()[]{},,#<>\\:\n\r @^?.é\u00a0\U0001f600",
    *("Class: ", "\nClass: Bot\n", "\nDataProperty: made ", "\nDataProperty: seats\n", "Class :"),
    *(" some ", " not ", " min 1 ", " inverse ", " value ", "SubClassOf: ", "Annotations: "),
    *("\nPrefix: ex: <urn:x:>\n", "Prefix: ", "Ontology: ", "\nDatatype: Wood\n", "/*", "Clas: "),
    *("\nClass: Thing\n", '\nClass: K Annotations: rdfs:label "sea kayak"\n', "class: <urn:c>"),
    *("/* ", "*/", " */\n", "\n* ", "\nCla\n"),
]


def mutated(text, chance):
    """After one edit: a scrap typed, or a stretch deleted, copied or moved."""
    start = chance.randint(0, len(text))
    end = min(len(text), start + chance.choice([1, 1, 1, 3, 10, 80]))
    rest = text[:start] + text[end:]
    place = chance.randint(0, len(rest))
    typed = text[:start] + chance.choice(_SCRAPS) + text[start:]
    moved = rest[:place] + text[start:end] + rest[place:]
    return chance.choice([typed, typed, rest, moved, text[:place] + text[start:end] + text[place:]])
