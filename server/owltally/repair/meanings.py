"""Repairs for the usual slips, which write what the author most likely meant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame import pitfalls

from owltally.explain.text import say
from owltally.repair.changes import Change, Remove, Replace, Widen
from owltally.repair.suspects import Part, Suspects

MOST_OF_A_KIND = 2


def joined_onlys(suspects: Suspects) -> Iterator[Change]:
    words = suspects.words
    for group in pitfalls.several_onlys(suspects.conflict.axioms):
        if suspects.axiom not in group:
            continue
        onlys = [each.sup for each in group if isinstance(each.sup, owl.Only)]
        union = owl.Or(tuple(each.filler for each in onlys))
        title = say(
            "Join ", words.names(onlys), " as ", words.code(replace(onlys[0], filler=union))
        )
        removals = [Remove(each, leaves_comment=False) for each in group[1:]]
        yield Change(title, (Widen(group[0], (1, 1), union.operands[1:]), *removals))


def joined_definitions(suspects: Suspects) -> Iterator[Change]:
    words = suspects.words
    for first, *others in pitfalls.several_definitions(suspects.conflict.axioms):
        if suspects.axiom not in (first, *others):
            continue
        parts = tuple(each.operands[1] for each in (first, *others))
        title = say("Join the definitions of ", words.code(first.operands[0]), " as ")
        removals = [Remove(each, leaves_comment=False) for each in others]
        yield Change(
            say(title, words.code(owl.And(parts))),
            (Replace(first, (1,), owl.And(parts)), *removals),
            is_meant=True,
        )


def split_values(suspects: Suspects) -> Iterator[Change]:
    """`r some (A and B)` asks for one value that is both, where one of each was meant."""
    for part in islice(filter(_is_one_of_both, suspects.parts), MOST_OF_A_KIND):
        assert isinstance(part.term, owl.Some) and isinstance(part.term.filler, owl.And)
        each = tuple(replace(part.term, filler=kind) for kind in part.term.filler.operands)
        yield _conjoined(suspects, part, each)


def _is_one_of_both(part: Part) -> bool:
    match part.term:
        case owl.Some(_, owl.And(kinds)) if part.is_claimed and _is_a_conjunct(part):
            return all(isinstance(kind, owl.Class) for kind in kinds)
    return False


def only_with_some(suspects: Suspects) -> Iterator[Change]:
    """A definition by `only` also takes in whatever has no such value."""
    conditions = [p for p in suspects.of_kind(owl.Only) if not p.is_claimed and _is_a_conjunct(p)]
    for part in conditions[:MOST_OF_A_KIND]:
        only = part.term
        assert isinstance(only, owl.Only)
        yield _conjoined(suspects, part, (only, owl.Some(only.property, only.filler)))


def _is_a_conjunct(part: Part) -> bool:
    if not isinstance(part.axiom, owl.SubClassOf | owl.EquivalentClasses | owl.ClassAssertion):
        return False
    if len(part.path) == 2:
        return isinstance(owl.part_at(part.axiom, part.path[:1]), owl.And)
    return len(part.path) == 1


def _conjoined(suspects: Suspects, part: Part, parts: tuple[owl.Expression, ...]) -> Change:
    words = suspects.words
    title = say("Change ", words.code(part.term), " to ", words.code(owl.And(parts)))
    return Change(
        say(title, words.lines([part.axiom])),
        (Replace(part.axiom, part.path, owl.And(parts)),),
        is_meant=True,
    )


def respelt_values(suspects: Suspects) -> Iterator[Change]:
    """A value of the wrong type, or one that differs from a listed value only in its capitals."""
    words, axioms = suspects.words, suspects.conflict.axioms
    mistyped = list(pitfalls.mistyped(axioms))
    terms = [term for axiom in axioms for _, term in owl.walk(axiom)]
    listed = [
        m
        for t in terms
        if isinstance(t, owl.OneOf)
        for m in t.members
        if isinstance(m, owl.Literal)
    ]
    for part in islice(filter(_is_a_given_value, suspects.parts), MOST_OF_A_KIND):
        value = part.term
        assert isinstance(value, owl.Literal)
        options = [owl.Literal(value.lexical, kind.iri) for one, kind in mistyped if one == value]
        options += [each for each in listed if _reads_alike(each, value)]
        for new in options[:MOST_OF_A_KIND]:
            title = say("Change ", words.code(value), " to ", words.code(new))
            yield Change(
                say(title, words.lines([part.axiom])), (Replace(part.axiom, part.path, new),)
            )


def _is_a_given_value(part: Part) -> bool:
    if not isinstance(part.term, owl.Literal):
        return False
    return isinstance(owl.part_at(part.axiom, part.path[:-1]), owl.PropertyAssertion | owl.Value)


def _reads_alike(listed: owl.Literal, value: owl.Literal) -> bool:
    return listed != value and listed.lexical.strip().casefold() == value.lexical.strip().casefold()


def retyped_ranges(suspects: Suspects) -> Iterator[Change]:
    """The range becomes the datatype in which its values are written."""
    words = suspects.words
    terms = (term for axiom in suspects.conflict.axioms for _, term in owl.walk(axiom))
    values = [each.value for each in terms if isinstance(each, owl.PropertyAssertion | owl.Value)]
    kinds = [owl.Datatype(each.datatype) for each in values if isinstance(each, owl.Literal)]
    for part in suspects.of_kind(owl.Range):
        assert isinstance(part.term, owl.Range)
        if isinstance(owl.parts(part.term)[1], owl.Datatype):
            for kind in kinds[:1]:
                title = say("Change the range of ", words.code(part.term.property), " to ")
                yield Change(
                    say(title, words.code(kind)), (Replace(part.axiom, (1,), kind),), is_meant=True
                )
