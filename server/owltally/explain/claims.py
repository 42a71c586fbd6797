"""What an axiom says, in words. Axioms that differ in one name are said together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.steps import Claim
from owltally_reasoner.owl import Axiom, Expression, Term, Trait

from owltally.explain.model import Text
from owltally.explain.text import joined, listed, number, say
from owltally.explain.wording import Wording, ruled_out

FEWEST_OF_A_PATTERN = 7


def conjuncts(claim: Claim) -> list[Claim]:
    """One claim for each thing that the axiom says of its subject."""
    match claim.needed:
        case owl.SubClassOf(_, owl.And(operands)) | owl.ClassAssertion(_, owl.And(operands)):
            names = tuple(each for each in operands if isinstance(each, owl.Class))
            if len(names) == len(operands):
                return [claim]
            rest = [each for each in operands if not isinstance(each, owl.Class)]
            said = [owl.And(names), *rest] if names[1:] else [*names, *rest]
            subject = owl.parts(claim.needed)[0]
            axioms = [_about(subject, each) for each in said]
            return [piece for axiom in axioms for piece in conjuncts(Claim(claim.written, axiom))]
    return [claim]


def _about(subject: Term, kind: Expression) -> Axiom:
    if isinstance(subject, owl.Individual):
        return owl.ClassAssertion(subject, kind)
    assert isinstance(subject, Expression)
    return owl.SubClassOf(subject, kind)


def told_together(group: Sequence[Claim], words: Wording) -> Text:
    """One clause for a group of like claims, with their lines."""
    axioms = list(dict.fromkeys(claim.needed for claim in group))
    clause = stated(axioms[0], words)
    if len(axioms) > 1 and _likeness(axioms[0]) == _likeness(axioms[1]):
        clause = _several(axioms, words)
    elif len(axioms) > 1:
        clause = say(clause, f", and {number(len(axioms) - 1)} more like that")
    return say(clause, words.lines(claim.written for claim in group))


def grouped(claims: Iterable[Claim]) -> list[list[Claim]]:
    groups: dict[Hashable, list[Claim]] = {}
    for claim in claims:
        groups.setdefault(_likeness(claim.needed), []).append(claim)
    patterns = Counter(_pattern(group[0].needed) for group in groups.values() if len(group) == 1)
    merged: dict[Hashable, list[Claim]] = {}
    for likeness, group in groups.items():
        pattern = _pattern(group[0].needed) if len(group) == 1 else None
        is_run = pattern is not None and patterns[pattern] >= FEWEST_OF_A_PATTERN
        merged.setdefault(pattern if is_run else likeness, []).extend(group)
    return list(merged.values())


def _pattern(term: Term) -> tuple[object, ...] | None:
    """The term with all names left open. None for `A SubClassOf B`: a chain is no pattern."""
    inner = () if isinstance(term, owl.OneOf) else owl.parts(term)
    if isinstance(term, owl.SubClassOf) and all(isinstance(each, owl.Class) for each in inner):
        return None
    return type(term), *map(_pattern, inner)


def _likeness(axiom: Axiom) -> Hashable:
    match axiom:
        case owl.ClassAssertion(_, kind):
            return "member", kind
        case owl.SubClassOf(owl.Class() as sub, owl.Some(prop, owl.Class())):
            return "needs", sub, prop
        case owl.SubClassOf(owl.Class() as sub, sup) if sub != owl.THING and sup != owl.NOTHING:
            return "kind", sup
        case owl.PropertyAssertion(subject, prop, _, False):
            return "fact", subject, prop
        case owl.DifferentIndividuals((_, _)) | owl.DisjointClasses((_, _)):
            return type(axiom).__name__
    return axiom


def _several(axioms: Sequence[Axiom], words: Wording) -> Text:
    first = axioms[0]
    firsts = [owl.parts(axiom)[0] for axiom in axioms]
    lasts = [owl.parts(axiom)[-1] for axiom in axioms]
    match first:
        case owl.ClassAssertion(_, kind):
            return say("each of ", words.names(firsts), " ", words.predicate(kind))
        case owl.SubClassOf(sub, sup) if len(set(firsts)) == 1:
            needs = owl.And(tuple(each for each in lasts if isinstance(each, owl.Some)))
            return stated(owl.SubClassOf(sub, needs), words)
        case owl.SubClassOf(_, sup):
            if len(firsts) <= 3:
                every = listed(say("every ", words.code(each)) for each in firsts)
                return say(every, " ", words.predicate(sup))
            return say("every ", words.names(firsts), " ", words.predicate(sup))
        case owl.PropertyAssertion(subject, prop):
            values = say(words.names(lasts), " as ", words.values(prop, 2))
            return say(words.code(subject), " has ", values)
    members = list(dict.fromkeys(part for axiom in axioms for part in owl.parts(axiom)))
    pairs = {frozenset(owl.parts(axiom)) for axiom in axioms}
    apart = "different" if isinstance(first, owl.DifferentIndividuals) else "disjoint"
    if len(pairs) == len(members) * (len(members) - 1) // 2:
        return say(words.names(members), f" are {apart}")
    if len(axioms) <= 3:
        return joined([stated(axiom, words) for axiom in axioms], ", and ")
    return say(f"{number(len(pairs))} pairs among ", words.names(members), f" are {apart}")


def stated(axiom: Axiom, words: Wording) -> Text:
    code, names = words.code, words.names
    match axiom:
        case owl.SubClassOf(sub, sup):
            return _inclusion(sub, sup, words)
        case owl.EquivalentClasses((owl.Class() as name, owl.OneOf(members))):
            return say(code(name), " is ", names(members))
        case owl.EquivalentClasses((owl.Class() as name, other)) if owl.parts(other):
            return say(code(name), " is defined as ", code(other))
        case owl.EquivalentClasses(operands):
            return say(names(operands), " have the same members")
        case owl.DisjointClasses((one, owl.OneOf(members)) | (owl.OneOf(members), one)):
            return _inclusion(owl.OneOf(members), owl.Not(one), words)
        case owl.DisjointClasses(operands):
            return say(names(operands), " are disjoint")
        case owl.DisjointUnion(whole, operands):
            return say(code(whole), " is divided into ", names(operands))
        case owl.SubPropertyOf(sub, sup):
            return say("every ", words.values(sub), " is also ", words.a(sup), " value")
        case owl.SubPropertyChain(chain, sup):
            path = joined(map(code, chain), " and then ")
            return say("following ", path, " leads to ", words.a(sup), " value")
        case owl.EquivalentProperties(operands):
            return say(names(operands), " have the same values")
        case owl.DisjointProperties(operands):
            return say(names(operands), " never share a value")
        case owl.InverseProperties(first, second):
            return say(code(first), " is ", code(second), " read backwards")
        case owl.Domain(prop, domain):
            return _inclusion(owl.Some(prop, owl.THING), domain, words)
        case owl.Range(prop, filler):
            return say("every ", words.values(prop), " ", words.predicate(filler))
        case owl.Characteristic(prop, trait):
            return _trait(prop, trait, words)
        case owl.DatatypeDefinition(datatype, definition):
            return say(code(datatype), " stands for ", code(definition))
        case owl.HasKey(subject, properties):
            key = say(names(properties), " is" if len(properties) == 1 else " are", " the key")
            return say(key, " that identifies ", words.noun(subject))
        case owl.ClassAssertion(individual, kind):
            return say(code(individual), " ", _predicate(kind, words))
        case owl.PropertyAssertion(subject, prop, value, negative):
            has = " does not have " if negative else " has "
            return say(code(subject), has, code(value), " as ", words.a(prop), " value")
        case owl.SameIndividual(individuals):
            return say(names(individuals), " are the same")
        case owl.DifferentIndividuals(individuals):
            return say(names(individuals), " are different")
        case owl.Rule(body, head):
            given, then = (listed(map(code, atoms)) for atoms in (body, head))
            if not head:
                return say("a rule forbids ", given)
            return say("a rule says that ", say("if ", given, " then ") if body else (), then)


def _inclusion(sub: Expression, sup: Expression, words: Wording) -> Text:
    match sub, sup:
        case owl.THING, owl.Only(prop, filler):
            return stated(owl.Range(prop, filler), words)
        case owl.And((owl.Class(), owl.Class()) as operands), owl.NOTHING:
            return stated(owl.DisjointClasses(operands), words)
        case _, owl.NOTHING:
            return say("nothing ", words.predicate(sub))
        case owl.THING, owl.Not(other):
            return say("nothing ", words.predicate(other))
        case owl.THING, _:
            subject: Text = ("everything",)
        case owl.Class(), owl.Not(owl.Class() as name):
            return say("no ", words.code(sub), " is ", words.a(name))
        case owl.Class(), _ if forbidden := ruled_out(sup):
            return say("no ", words.code(sub), " ", words.predicate(forbidden))
        case owl.Class(), owl.Only(owl.ObjectProperty() | owl.DataProperty() as prop, filler):
            values = say("every ", words.values(prop), " of ", words.a(sub))
            return say(values, " ", words.predicate(filler))
        case owl.Class(), _:
            subject = say("every ", words.code(sub))
        case owl.OneOf(members), _:
            subject = say("each of " * (len(members) > 1), words.names(members))
        case _:
            subject = say("whatever ", words.predicate(sub))
    return say(subject, " ", _predicate(sup, words))


def _predicate(expression: Expression, words: Wording) -> Text:
    """A long conjunction is said in full where its `some`s can be said together."""
    if not isinstance(expression, owl.And):
        return words.predicate(expression)
    fillers: dict[Term, list[Term]] = {}
    others = []
    for operand in expression.operands:
        if isinstance(operand, owl.Some) and isinstance(operand.filler, owl.Class):
            fillers.setdefault(operand.property, []).append(operand.filler)
        else:
            others.append(operand)
    if all(len(classes) < 2 for classes in fillers.values()) or len(fillers) + len(others) > 3:
        return words.predicate(expression)
    needs = [
        say("has ", words.a(prop), " value in ", "each of " * bool(each[1:]), words.names(each))
        for prop, each in fillers.items()
    ]
    return listed([*needs, *[words.predicate(other, 1) for other in others]])


def _trait(prop: Term, trait: Trait, words: Wording) -> Text:
    name = words.code(prop)
    return {
        Trait.FUNCTIONAL: say(name, " allows one value"),
        Trait.INVERSE_FUNCTIONAL: say("no two things share ", words.a(prop), " value"),
        Trait.REFLEXIVE: say("everything is its own ", name, " value"),
        Trait.IRREFLEXIVE: say("nothing is its own ", name, " value"),
        Trait.SYMMETRIC: say(name, " always holds both ways"),
        Trait.ASYMMETRIC: say(name, " never holds both ways"),
        Trait.TRANSITIVE: say(name, " is transitive"),
    }[trait]
