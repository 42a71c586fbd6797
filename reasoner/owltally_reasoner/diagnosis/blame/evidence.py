"""The signs that an axiom is the mistake, or that it is not, and what each of them weighs.

A weight is a logarithm of odds, so signs add up. A sign that counts things grows with the
logarithm of the count.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import chain
from math import log1p
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame import pitfalls
from owltally_reasoner.diagnosis.blame.slips import Kind, parts_in_focus, slips_in
from owltally_reasoner.diagnosis.blame.usage import (
    SAMPLE,
    End,
    Name,
    Side,
    Usage,
    description,
)
from owltally_reasoner.diagnosis.results import Conflict
from owltally_reasoner.owl import Axiom, Class, Expression, Trait
from owltally_reasoner.refutation import Counted, Tally, TallyLine

LARGEST_COUNT = 20  # more of the same tells nothing new


class Sign(Enum):
    # What kind of axiom it is.
    FACT = auto()  # about individuals: written often, and checked least
    CONFINES = auto()  # a domain or a range
    TRAIT = auto()  # a characteristic of a property
    DEFINES = auto()
    BACKBONE = auto()  # keeps names apart, or ties properties together
    # What rests on it.
    OWN = auto()  # it is about the empty class
    ALL_THAT_IS_SAID = auto()  # and without it, that class would be a bare name
    HEIRS = auto()  # the classes and individuals that inherit it
    OBEYED = auto()  # the uses of a property that keep to it
    STRAINED = auto()  # and those that do not
    # Whether it is the odd one out.
    SIBLINGS = auto()  # the others that have the same parent or type
    AKIN = auto()  # the name has a word in common with its parent's
    EXPECTED = auto()  # the parent is what the name's properties ask for
    MISFIT = auto()  # the name is used where its classes do not lead one to expect it
    UNDER_DEFINED = auto()  # the parent has a definition, which finds its members itself
    NARROW = auto()  # a domain or range that is low in the hierarchy
    BOUND = auto()  # the conflict needs a number in it
    COUNTED = auto()  # that number, or the length of a list of names, is in the tally
    LIMIT = auto()  # and is the one limit that several needs run into
    ALIKE = auto()  # the axioms of the conflict that play the same part, none more than the others
    # Known slips.
    SLIP = auto()  # a small edit undoes it, and the text speaks for that
    OTHER_CLASS = auto()  # its neighbours have another class in that place
    LEFT_OUT = auto()  # a list of all members lacks one that is said to be a member
    PITFALL = auto()  # it says something other than what people mean by it


WEIGHTS = {
    Sign.FACT: 1.5,
    Sign.CONFINES: 0.5,
    Sign.TRAIT: 0.5,
    Sign.DEFINES: -1.5,
    Sign.BACKBONE: -3.0,
    Sign.OWN: 1.0,
    Sign.ALL_THAT_IS_SAID: -3.0,
    Sign.HEIRS: -0.3,
    Sign.OBEYED: -1.0,
    Sign.STRAINED: 0.5,
    Sign.SIBLINGS: -0.5,
    Sign.AKIN: -1.0,
    Sign.EXPECTED: -0.5,
    Sign.MISFIT: 1.5,
    Sign.UNDER_DEFINED: 1.25,
    Sign.NARROW: 1.0,
    Sign.BOUND: 1.0,
    Sign.COUNTED: 1.0,
    Sign.LIMIT: 2.0,
    Sign.ALIKE: -0.5,
    Sign.SLIP: 4.0,
    Sign.OTHER_CLASS: 3.0,
    Sign.LEFT_OUT: 2.0,
    Sign.PITFALL: 3.5,
}

Signs: TypeAlias = Iterator[tuple[Sign, float]]

_FUNCTIONAL = (Trait.FUNCTIONAL, Trait.INVERSE_FUNCTIONAL)
BACKBONE = (
    owl.DisjointClasses,
    owl.DisjointUnion,
    owl.DifferentIndividuals,
    owl.DisjointProperties,
    owl.SubPropertyOf,
    owl.InverseProperties,
    owl.EquivalentProperties,
    owl.DatatypeDefinition,
)


def suspicion(conflict: Conflict, usage: Usage) -> list[float]:
    """For each axiom of the conflict."""
    return [
        sum(WEIGHTS[sign] * amount for sign, amount in each.items())
        for each in signs(conflict, usage)
    ]


def signs(conflict: Conflict, usage: Usage) -> list[dict[Sign, float]]:
    listed = {id(axiom) for axiom in _lists_misread(conflict)}
    mistyped = {value for value, _ in pitfalls.mistyped(conflict.axioms)}
    parts = Counter(map(part_played, conflict.axioms))
    found = []
    for index, axiom in enumerate(conflict.axioms):
        each = dict(_of_axiom(axiom, usage))
        each[Sign.ALIKE] = _many(parts[part_played(axiom)] - 3)
        if not isinstance(axiom, BACKBONE):
            each.update(_of_parts(conflict, index, usage))
        if id(axiom) in listed or not mistyped.isdisjoint(owl.parts(axiom)):
            each[Sign.PITFALL] = 1
        found.append(each)
    return found


def part_played(axiom: Axiom) -> tuple[object, ...]:
    """Equal for axioms that differ only in their subject or in the name at their end. Each link
    of a chain of parents is a part of its own."""
    last = owl.parts(axiom)[-1]
    if isinstance(last, Class):
        return type(axiom), last
    return type(axiom), type(last), getattr(last, "property", getattr(axiom, "property", None))


def _lists_misread(conflict: Conflict) -> Iterator[Axiom]:
    """Several domains, `only`s or definitions, which all hold."""
    axioms = conflict.axioms
    yield from chain(*pitfalls.several_onlys(axioms), *pitfalls.several_definitions(axioms))
    confinements = [found for found in map(pitfalls.confinement, axioms) if found]
    ends = Counter((each.side, each.property) for each in confinements)
    yield from (each.axiom for each in confinements if ends[each.side, each.property] > 1)


def _many(count: int) -> float:
    return log1p(min(max(count, 0), LARGEST_COUNT))


def _of_axiom(axiom: Axiom, usage: Usage) -> Signs:
    if found := pitfalls.confinement(axiom):
        yield Sign.CONFINES, 1
        yield from _of_confinement(End.of(found.property, Side(found.side)), found.kind, usage)
    elif described := description(axiom):
        name, kind = described
        yield Sign.FACT, isinstance(axiom, owl.ClassAssertion)
        yield (
            Sign.DEFINES,
            isinstance(axiom, owl.EquivalentClasses) and not isinstance(kind, owl.OneOf),
        )
        yield Sign.HEIRS, _many(len(usage.below(name)))
        if isinstance(kind, Class):
            yield from _of_placement(name, kind, usage)
        elif isinstance(kind, owl.OneOf):
            members = {each for each in usage.children.get(name, ()) if not isinstance(each, Class)}
            yield Sign.LEFT_OUT, not members.issubset(kind.members)
    elif isinstance(axiom, owl.PropertyAssertion):
        yield Sign.FACT, 1
        yield from _of_link(axiom, usage)
    elif isinstance(axiom, owl.Characteristic):
        yield Sign.TRAIT, 1
        yield from _of_trait(axiom, usage)
    elif isinstance(axiom, BACKBONE) or owl.parts(axiom)[0] == owl.THING:
        yield Sign.BACKBONE, 1


def _of_parts(conflict: Conflict, index: int, usage: Usage) -> Signs:
    axiom = conflict.axioms[index]
    needed = conflict.narrowed[index] if conflict.narrowed else axiom
    slips = [each for each in slips_in(conflict, index, usage) if each.is_likely]
    for slip in slips:
        yield Sign.OTHER_CLASS if slip.kind is Kind.OTHER_CLASS else Sign.SLIP, 1
    onlys = {only.property for _, only in pitfalls.only_conditions(needed)}
    if onlys and not onlys.isdisjoint(_without_values(conflict)):
        yield Sign.SLIP, 1
    is_odd = bool(onlys)
    for _, term in parts_in_focus(conflict, index):
        if isinstance(term, owl.Cardinality):
            yield Sign.BOUND, 1
            is_odd |= _forbids_what_is_usual(term, usage)
            yield from _of_limit(axiom, term, usage)
        if conflict.tallies and isinstance(term, owl.Cardinality | owl.OneOf):
            yield from _of_tally(term, conflict.tallies[0])
    if is_odd:
        yield Sign.PITFALL, 1
    if isinstance(axiom, owl.Characteristic) and axiom.trait in _FUNCTIONAL:
        yield (
            Sign.COUNTED,
            any(
                line.counted is Counted.RESTRICTION
                for t in conflict.tallies[:1]
                for line in t.needed
            ),
        )
    if (described := description(axiom)) and described[0] == conflict.subject:
        yield Sign.OWN, 1
        is_all = usage.said_of[described[0]] == 1 and isinstance(axiom, owl.EquivalentClasses)
        yield Sign.ALL_THAT_IS_SAID, is_all and not slips and not conflict.tallies


def _of_tally(term: owl.Cardinality | owl.OneOf, tally: Tally) -> Signs:
    def states(line: TallyLine) -> bool:
        if isinstance(term, owl.OneOf):
            return line.individual in term.members
        return (line.count, line.property) == (term.count, term.property)

    if isinstance(term, owl.Min | owl.Exactly) and any(map(states, tally.needed)):
        yield Sign.COUNTED, 1
    if not isinstance(term, owl.Min) and any(map(states, tally.available)):
        yield Sign.BOUND, 1
        yield Sign.COUNTED, 1
        # Of two values where one is allowed, it is mostly a value that is wrong.
        is_second_value = tally.total_available == 1 and all(n.individual for n in tally.needed)
        if tally.needed[1:] and all(map(states, tally.available)) and not is_second_value:
            yield Sign.LIMIT, 1


def _of_limit(axiom: Axiom, bound: owl.Cardinality, usage: Usage) -> Signs:
    if (described := description(axiom)) and not isinstance(bound, owl.Min):
        facts = usage.facts.get(bound.property, ())[: 10 * SAMPLE]
        counts = Counter(each.subject for each in facts if isinstance(each, owl.PropertyAssertion))
        least = bound.count if isinstance(bound, owl.Exactly) else 0
        keeping = [who for who, count in counts.items() if least <= count <= bound.count]
        if obeying := sum(usage.is_in(who, described[0]) for who in keeping[:SAMPLE]):
            yield Sign.OBEYED, _many(obeying)


def _without_values(conflict: Conflict) -> Iterator[owl.Property]:
    for axiom in conflict.axioms:
        for _, term in owl.walk(axiom):
            match term:
                case owl.Max(0, prop) | owl.Exactly(0, prop) | owl.Not(owl.Some(prop)):
                    yield prop


def _forbids_what_is_usual(bound: owl.Cardinality, usage: Usage) -> bool:
    """A limit of none, like no other, on a property that is in use."""
    zeros = sum(not each.count for each in usage.bounds.get(bound.property, ()))
    is_alone = not bound.count and zeros <= 1 and bound.property in usage.asked
    return is_alone and bound.filler in (owl.THING, owl.ANY_LITERAL)


def _is_placed(name: Name, usage: Usage) -> bool:
    """Of an individual without a type, nothing can be expected."""
    return isinstance(name, Class) or bool(usage.parents.get(name))


def _of_uses(keeping: Sequence[bool]) -> Signs:
    """For each use of a property, whether it keeps to the axiom."""
    yield Sign.OBEYED, _many(sum(keeping))
    yield Sign.STRAINED, _many(len(keeping) - sum(keeping)) + (bool(keeping) and not any(keeping))


def _of_confinement(end: End, kind: Expression, usage: Usage) -> Signs:
    if isinstance(end.property, owl.DataProperty) and end.side is Side.RANGE:
        facts = usage.facts.get(end.property, [])[:SAMPLE]
        wrong = {value for value, _ in pitfalls.mistyped([*facts, owl.Range(end.property, kind)])}
        keeping = [owl.parts(each)[-1] not in wrong for each in facts]
    else:
        uses = [each for each in usage.standing_at(end) if _is_placed(each, usage)]
        keeping = [usage.is_in(each, kind) for each in uses]
    yield from _of_uses(keeping)
    if isinstance(kind, Class) and usage.parents.get(kind):
        yield Sign.NARROW, not any(isinstance(e, Class) for e in usage.children.get(kind, ()))


def _of_placement(name: Name, parent: Class, usage: Usage) -> Signs:
    yield Sign.SIBLINGS, _many(len(usage.children.get(parent, ())) - 1)
    yield Sign.AKIN, usage.are_akin(name, parent)
    yield Sign.UNDER_DEFINED, parent in usage.defined
    ends = dict.fromkeys(usage.ends_of.get(name, ()))
    demands = list(dict.fromkeys(kind for end in ends for kind in usage.customary_at(end)))
    met = [kind for kind in demands if usage.is_in(name, kind)]
    yield Sign.MISFIT, len(met) < len(demands)
    yield Sign.EXPECTED, len(met) == len(demands) and any(usage.is_in(parent, k) for k in met)


def _of_link(fact: owl.PropertyAssertion, usage: Usage) -> Signs:
    yield Sign.PITFALL, fact.subject == fact.value
    fits = [
        usage.is_in(name, kind)
        for name, side in ((fact.subject, Side.DOMAIN), (fact.value, Side.RANGE))
        if isinstance(name, owl.Individual) and _is_placed(name, usage)
        for kind in usage.demanded_at(End.of(fact.property, side))
    ]
    yield Sign.MISFIT, not all(fits)


def _of_trait(axiom: owl.Characteristic, usage: Usage) -> Signs:
    prop, trait = axiom.property, axiom.trait
    subjects, values = End.of(prop, Side.DOMAIN), End.of(prop, Side.RANGE)
    # `Reflexive` speaks of everything there is, and not just of the domain.
    yield Sign.PITFALL, trait is Trait.REFLEXIVE
    yield Sign.SIBLINGS, _many(usage.traits[trait] - 1)
    if trait in _FUNCTIONAL:
        is_forwards = trait is Trait.FUNCTIONAL
        facts = usage.facts.get(prop, ())
        counts = [*Counter(owl.parts(each)[0 if is_forwards else 2] for each in facts).values()]
        counts += [each.count for each in usage.bounds.get(prop, ()) if is_forwards]
        yield from _of_uses([count <= 1 for count in counts])
    elif trait in (Trait.SYMMETRIC, Trait.TRANSITIVE):
        # Such a property links things of one kind.
        ours, theirs = (_kinds_at(end, usage) for end in (subjects, values))
        yield Sign.MISFIT, bool(ours and theirs) and ours.isdisjoint(theirs)


def _kinds_at(end: End, usage: Usage) -> set[Name]:
    return {kind for name in usage.standing_at(end) for kind in usage.above(name)}
