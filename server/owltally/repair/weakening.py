"""Repairs that make an axiom say less."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame.pitfalls import confinement
from owltally_reasoner.owl import Path

from owltally.explain.model import Code
from owltally.explain.text import say
from owltally.explain.wording import Wording
from owltally.repair.changes import Change, Drop, Remove, Rewrite, Widen
from owltally.repair.suspects import Part, Suspects

MOST_OF_A_KIND = 2
MOST_TRIED = 6

_DENIALS = (owl.DisjointClasses, owl.DifferentIndividuals, owl.DisjointProperties)


def joined_domains(suspects: Suspects) -> Iterator[Change]:
    words = suspects.words
    for first, *others in words.sources.several_domains([suspects.axiom]):
        union = owl.Or((first.kind, *[each.kind for each in others]))
        title = say(f"Join the {first.side}s of ", words.code(first.property), " as ")
        widen = Widen(first.axiom, first.path, union.operands[1:])
        removals = [Remove(each.axiom, leaves_comment=False) for each in others]
        yield Change(say(title, words.code(union)), (widen, *removals))


def widened(suspects: Suspects) -> Iterator[Change]:
    """An `only`, a domain or a range lets in one more class."""
    words = suspects.words
    for part in islice(filter(_is_confining, suspects.parts), MOST_OF_A_KIND):
        found = confinement(part.axiom) if not part.path else None
        path = found.path if found else (*part.path, 1)
        kind = owl.part_at(part.axiom, path)
        assert isinstance(kind, owl.Expression)
        if found and words.sources.several_domains([part.axiom]):
            continue  # joining them is the better way to say it
        if found:
            where = say(f" in the {found.side} of ", words.code(found.property))
        else:
            where = say(" as ", words.a(owl.parts(part.term)[0]), " value")
        for other in _intruders(suspects, part, kind)[:MOST_TRIED]:
            title = say("Allow ", words.code(other), " too", where, words.lines([part.axiom]))
            change = Change(title, (Widen(part.axiom, path, (other,)),))
            # The class must be one that the value is known to be in, not just any way out.
            all_but = Change((), (Widen(part.axiom, path, (owl.Not(other),)),))
            if suspects.survives(all_but) and not suspects.survives(change):
                yield change
                break


def _is_confining(part: Part) -> bool:
    if confinement(part.axiom) is not None:
        return not part.path
    return isinstance(part.term, owl.Only) and part.is_claimed


def _intruders(suspects: Suspects, part: Part, kind: owl.Expression) -> list[owl.Expression]:
    """The classes that the rest of the conflict asks for, the most particular first."""
    asked: list[owl.Term] = []
    others: list[owl.Term] = []
    conflict = suspects.conflict
    is_domain = (found := confinement(part.axiom)) is not None and found.side == "domain"
    for axiom in reversed(conflict.narrowed or conflict.axioms):
        for _, term in owl.walk(axiom):
            if isinstance(term, owl.ClassAssertion):
                asked.append(term.type)
            elif isinstance(term, owl.Some | owl.Min | owl.Exactly) and not is_domain:
                asked.append(term.filler)
            elif isinstance(term, owl.DisjointClasses) and len(term.operands) == 2:
                others += term.operands
    taken = {*owl.signature([kind]), owl.THING, owl.NOTHING, owl.ANY_LITERAL}
    prop = owl.parts(part.term if found is None else owl.Some(found.property, kind))[0]
    sort = owl.Datatype if isinstance(prop, owl.DataProperty) and not is_domain else owl.Class
    candidates = [*others, *asked, conflict.subject] if is_domain else [*asked, *others]
    return [c for c in dict.fromkeys(candidates) if isinstance(c, sort) and c not in taken]


def _inside(suspects: Suspects, whole: Part) -> list[Part]:
    """The members of a list that the conflict needs, the last first."""
    return [
        part
        for part in suspects.parts
        if part.axiom is whole.axiom and part.path and part.path[:-1] == whole.path
    ]


def names_taken_out(suspects: Suspects) -> Iterator[Change]:
    words = suspects.words
    for whole in suspects.of_kind(*_DENIALS)[:MOST_OF_A_KIND]:
        kind = "different" if isinstance(whole.term, owl.DifferentIndividuals) else "disjoint"
        members = _inside(suspects, whole) if len(owl.parts(whole.term)) > 2 else []
        for part in members[: MOST_OF_A_KIND if len(members) <= 2 else 1]:
            title = say("Take ", words.code(part.term), f" out of the names declared {kind}")
            yield Change(say(title, words.lines([part.axiom])), (Drop(part.axiom, part.path),))


def conjuncts_dropped(suspects: Suspects) -> Iterator[Change]:
    words = suspects.words
    lists = [
        part
        for part in suspects.of_kind(owl.And, owl.Or, owl.Restricted)
        if part.is_claimed != isinstance(part.term, owl.Or)
    ]
    for whole in lists[:MOST_OF_A_KIND]:
        spare = len(owl.parts(whole.term)) - isinstance(whole.term, owl.Restricted)
        members = [p for p in _inside(suspects, whole) if _is_spare(whole, p.path) and spare > 1]
        for part in members[:MOST_OF_A_KIND]:
            owner = owl.parts(part.axiom)[0]
            is_named = isinstance(owner, owl.Entity) and len(whole.path) == 1
            is_named = is_named and isinstance(whole.term, owl.And)
            where = say(" from ", words.code(owner if is_named else whole.term))
            title = say("Drop ", words.code(part.term), where, words.lines([part.axiom]))
            yield Change(title, (Drop(part.axiom, part.path),))


def _is_spare(whole: Part, path: Path) -> bool:
    return path[-1] > 0 or not isinstance(whole.term, owl.Restricted)


def without_trait(axiom: owl.Characteristic, words: Wording) -> Change:
    title = say("Drop ", Code(axiom.trait.value), " from ", words.code(axiom.property))
    return Change(title, (Remove(axiom, leaves_comment=False),))


def removed(suspects: Suspects) -> Change:
    axiom, words = suspects.axiom, suspects.words
    if isinstance(axiom, owl.Characteristic):
        return without_trait(axiom, words)
    return Change(
        say("Comment out ", words.as_written(axiom), words.lines([axiom])), (Remove(axiom),)
    )


def with_restatements(change: Change, suspects: Suspects) -> Change:
    """A domain stays in force as long as the inverse property has it as its range."""
    found, rewrite = confinement(suspects.axiom), change.rewrites[0]
    twins = suspects.blame.usage.restatements(suspects.axiom) if found else []
    if not found or not twins or change.rewrites[1:]:
        return change
    if isinstance(rewrite, Remove):
        more: list[Rewrite] = [replace(rewrite, axiom=each.axiom) for each in twins]
    elif rewrite.path[: len(found.path)] == found.path:
        inside = rewrite.path[len(found.path) :]
        more = [replace(rewrite, axiom=each.axiom, path=(*each.path, *inside)) for each in twins]
    else:
        return change
    words = suspects.words
    also = say(f", and likewise for the {twins[0].side} of ", words.code(twins[0].property))
    title = say(change.title, also, words.lines(each.axiom for each in twins))
    return replace(change, title=title, rewrites=(rewrite, *more))
