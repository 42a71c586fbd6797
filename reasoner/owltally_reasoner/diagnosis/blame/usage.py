"""What an ontology says outright about its names: the custom against which an axiom looks odd."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import Enum
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame.pitfalls import Confinement, confinement
from owltally_reasoner.owl import Axiom, Class, Entity, Expression, Individual, Property, Term

Name: TypeAlias = Class | Individual
Restriction: TypeAlias = owl.Some | owl.Only | owl.Min | owl.Max | owl.Exactly

# Of a long list of uses or of disjoint classes, so many tell as much as all would.
SAMPLE = 200
_WORD = re.compile(r"[A-Z]?[a-z]{3,}|[A-Z]{3,}(?![a-z])")


class Side(Enum):
    DOMAIN = "domain"
    RANGE = "range"


class End(NamedTuple):
    """The subjects of a property, or its values."""

    property: Property
    side: Side

    @staticmethod
    def of(prop: Property, side: Side) -> End:
        if isinstance(prop, owl.Inverse):
            return End(prop.property, Side.RANGE if side is Side.DOMAIN else Side.DOMAIN)
        return End(prop, side)


def conjuncts(expression: Term) -> Sequence[Term]:
    if not isinstance(expression, owl.And):
        return (expression,)
    return [part for operand in expression.operands for part in conjuncts(operand)]


def description(axiom: Axiom) -> tuple[Name, Expression] | None:
    """The class or individual that an axiom is about, and what it says that one is."""
    match axiom:
        case (
            owl.SubClassOf(Class() as name, kind)
            | owl.EquivalentClasses((Class() as name, kind))
            | owl.EquivalentClasses((kind, Class() as name))
        ) if name != owl.THING:
            return name, kind
        case owl.ClassAssertion(individual, kind):
            return individual, kind
    return None


def shape(restriction: Restriction) -> tuple[object, ...]:
    """What like restrictions have in common."""
    count = getattr(restriction, "count", None)
    return type(restriction), restriction.property, type(restriction.filler), count


def fact_kind(axiom: Axiom) -> Term | None:
    """The class or property of a fact about individuals."""
    return (
        owl.parts(axiom)[1]
        if isinstance(axiom, owl.ClassAssertion | owl.PropertyAssertion)
        else None
    )


class Usage:
    """Read off the axioms in one pass, without reasoning. `spelt` gives the words of a name."""

    def __init__(self, axioms: Iterable[Axiom], spelt: Callable[[Entity], str]) -> None:
        self.spelt = spelt
        self.parents: dict[Name, list[Class]] = defaultdict(list)
        self.children: dict[Name, list[Name]] = defaultdict(list)
        self.said_of: Counter[Name] = Counter()
        self.defined: set[Name] = set()
        self.shapes: dict[Hashable, set[Name]] = defaultdict(set)  # who has one like it
        self.bounds: dict[Property, list[owl.Cardinality]] = defaultdict(list)
        self.asked: set[Property] = set()  # those of which something has a value
        self.traits: Counter[owl.Trait] = Counter()
        self.facts: dict[Term, list[Axiom]] = defaultdict(list)  # by `fact_kind`
        self.ends_of: dict[Name, list[End]] = defaultdict(list)
        self._standing: dict[End, list[Name]] = defaultdict(list)
        self._confined: dict[End, list[Confinement]] = defaultdict(list)
        self._wider: dict[End, list[End]] = defaultdict(list)
        self._narrower: dict[End, list[End]] = defaultdict(list)
        self._disjoint: dict[Term, list[Sequence[Expression]]] = defaultdict(list)
        self._above: dict[Name, frozenset[Name]] = {}
        self._customs: dict[End, list[Expression]] = {}
        for axiom in axioms:
            self._enter(axiom)

    def above(self, name: Name) -> frozenset[Name]:
        """The name, and the classes that it is said to be in."""
        if name not in self._above:
            self._above[name] = frozenset(_reached(name, self.parents.get))
        return self._above[name]

    def below(self, name: Name) -> list[Name]:
        return _reached(name, self.children.get)[1:]

    def companions(self, name: Name) -> list[Class]:
        """The classes that are declared disjoint with this one: as a rule, its siblings."""
        listed = (
            each for group in self._disjoint.get(name, ())[:SAMPLE] for each in group[:SAMPLE]
        )
        return [each for each in dict.fromkeys(listed) if isinstance(each, Class) and each != name]

    def are_apart(self, one: Name, other: Name) -> bool:
        """Whether a class above the one is declared disjoint with a class above the other."""
        theirs = self.above(other)
        return any(not theirs.isdisjoint(self.companions(kind)) for kind in self.above(one))

    def standing_at(self, end: End) -> list[Name]:
        """The names that are used at this end of the property, or of one that implies it."""
        ends = _reached(end, self._narrower.get)
        names = (name for each in ends for name in self._standing.get(each, ()))
        return list(dict.fromkeys(islice(names, 10 * SAMPLE)))[:SAMPLE]

    def demanded_at(self, end: End) -> list[Expression]:
        """The domains or ranges that hold at this end."""
        ends = _reached(end, self._wider.get)
        return [found.kind for each in ends for found in self._confined.get(each, ())]

    def customary_at(self, end: End) -> list[Expression]:
        """Those of them that some use keeps to."""
        if end not in self._customs:
            uses = self.standing_at(end)
            kinds = self.demanded_at(end)
            self._customs[end] = [k for k in kinds if any(self.is_in(each, k) for each in uses)]
        return self._customs[end]

    def restatements(self, axiom: Axiom) -> list[Confinement]:
        """A domain said again as the range of the inverse property, and the reverse."""
        if (found := confinement(axiom)) is None:
            return []
        end = End.of(found.property, Side(found.side))
        same = [each for each in self._wider.get(end, ()) if end in self._wider.get(each, ())]
        others = (each for twin in dict.fromkeys(same) for each in self._confined.get(twin, ()))
        return [each for each in others if each.kind == found.kind and each.axiom != axiom]

    def is_in(self, name: Name, kind: Term) -> bool:
        if isinstance(kind, owl.Or):
            return any(self.is_in(name, each) for each in kind.operands)
        return kind == owl.THING or kind in self.above(name)

    def are_akin(self, one: Entity, other: Entity) -> bool:
        """Whether their names share a word, as those of a class and its parent often do."""
        ours, theirs = ({w.lower() for w in _WORD.findall(self.spelt(e))} for e in (one, other))
        return not ours.isdisjoint(theirs)

    def _enter(self, axiom: Axiom) -> None:
        if (kind := fact_kind(axiom)) is not None:
            self.facts[kind].append(axiom)
        if isinstance(axiom, owl.DisjointClasses | owl.DisjointUnion):
            for operand in axiom.operands:
                self._disjoint[operand].append(axiom.operands)
                if isinstance(axiom, owl.DisjointUnion) and isinstance(operand, Class):
                    self._place(operand, axiom.whole)
        elif found := confinement(axiom):
            self._confined[End.of(found.property, Side(found.side))].append(found)
        elif described := description(axiom):
            self.said_of[described[0]] += 1
            if isinstance(axiom, owl.EquivalentClasses):
                self.defined.add(described[0])
            for part in conjuncts(described[1]):
                self._describe(described[0], part)
        else:
            self._relate(axiom)

    def _relate(self, axiom: Axiom) -> None:
        match axiom:
            case owl.PropertyAssertion(subject, prop, value, False):
                self.said_of[subject] += 1
                self._describe(subject, owl.Value(prop, value))
            case owl.Characteristic(_, trait):
                self.traits[trait] += 1
            case owl.SubPropertyOf(sub, sup):
                self._imply(sub, sup)
            case owl.InverseProperties(one, other):
                self._imply(one, owl.inverse_of(other))
                self._imply(other, owl.inverse_of(one))

    def _imply(self, sub: Property, sup: Property) -> None:
        for side in Side:
            self._wider[End.of(sub, side)].append(End.of(sup, side))
            self._narrower[End.of(sup, side)].append(End.of(sub, side))

    def _place(self, name: Name, parent: Class) -> None:
        if parent != owl.THING:
            self.parents[name].append(parent)
            self.children[parent].append(name)

    def _describe(self, name: Name, part: Term) -> None:
        if isinstance(part, Class):
            self._place(name, part)
        elif isinstance(part, owl.Value | Restriction):
            self._stand(name, End.of(part.property, Side.DOMAIN))
            for value in _named_values(part.value if isinstance(part, owl.Value) else part.filler):
                self._stand(value, End.of(part.property, Side.RANGE))
            if not isinstance(part, owl.Value):
                self.shapes[shape(part)].add(name)
            if not isinstance(part, owl.Only | owl.Max) and getattr(part, "count", None) != 0:
                self.asked.add(part.property)
            if isinstance(part, owl.Cardinality):
                self.bounds[part.property].append(part)

    def _stand(self, name: Name, end: End) -> None:
        self._standing[end].append(name)
        self.ends_of[name].append(end)


def _named_values(filler: Term) -> Iterator[Name]:
    if isinstance(filler, owl.Or | owl.OneOf):
        for each in owl.parts(filler):
            yield from _named_values(each)
    elif isinstance(filler, Class | Individual) and filler != owl.THING:
        yield filler


T = TypeVar("T")


def _reached(start: T, following: Callable[[T], Iterable[T] | None]) -> list[T]:
    found = [start]
    seen = {start}
    for each in found:
        if len(found) > SAMPLE:
            break
        for further in following(each) or ():
            if further not in seen:
                seen.add(further)
                found.append(further)
    return found
