"""The end of an argument as one clause, for the sentence that heads an explanation."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.steps import (
    Contradiction,
    Edge,
    Fault,
    Member,
    Move,
    Same,
    Step,
    Thing,
    Unnamed,
    leading_to,
)
from owltally_reasoner.diagnosis.blame.pitfalls import Confinement, confinement
from owltally_reasoner.owl import Expression, Term

from owltally.explain.claims import stated
from owltally.explain.model import Text
from owltally.explain.notes import whatever
from owltally.explain.story.rules import built_in, workings
from owltally.explain.story.telling import no_value
from owltally.explain.text import listed, number, say
from owltally.explain.wording import Wording


def gist(end: Step, words: Wording) -> Text:
    fault = end.conclusion
    assert isinstance(fault, Contradiction)
    who = _introduced(fault.thing, words)
    kinds = [term for term in fault.terms if isinstance(term, Expression)]
    cause = _cause_of_merge(end, words) or _rule_applied(end, words)
    because = say(cause, ", so ") if cause else ()
    match fault.fault:
        case Fault.DISJOINT:
            return _both(end, who, because, kinds, words)
        case Fault.OPPOSITE if isinstance(kinds[0], owl.Class):
            noun = words.noun(kinds[0])
            return say(
                because,
                who,
                " would have to be ",
                noun,
                _by(end, kinds[0], words),
                " and not ",
                noun,
            )
        case Fault.OPPOSITE:
            return say(who, " ", words.would(kinds[0]), ", which is ruled out")
        case Fault.UNWANTED if isinstance(need := kinds[0], owl.Some):
            is_forwards = not isinstance(need.property, owl.Inverse)
            denial = ", but is allowed none" if is_forwards else ", which is ruled out"
            return say(who, " ", words.would(need), denial)
        case Fault.IMPOSSIBLE if kinds and who == ("each",) and len(leading_to(end)) == 2:
            return say("it is stated to be a kind of ", words.code(owl.NOTHING))
        case Fault.IMPOSSIBLE if kinds:
            return say(who, " would be ", words.noun(kinds[0]), ", which nothing can be")
        case Fault.CASES if len(endings := {gist(last, words) for _, last in end.cases}) == 1:
            return endings.pop()
        case Fault.CASES if counts := _every_count_fails(end, words):
            return counts
        case Fault.CASES if not end.premises and isinstance(kinds[0], owl.Or):
            who = ("a thing",) if who == ("everything",) else who
            question = say("whether or not ", who, " ", words.predicate(kinds[0].operands[0]))
            return say(question, ", a contradiction follows")
        case Fault.NO_OPTION | Fault.CASES:
            every = "neither" if len(owl.parts(kinds[0])) == 2 else "none of these"
            match fault.thing:
                case Unnamed(owl.Class() as kind, parent) if parent and kind != owl.THING:
                    who = who if words.code(kind) in who else say(who, ", ", words.a(kind), ",")
            return say(
                who, " would have to be ", words.noun(kinds[0]), f", and {every} is possible"
            )
        case Fault.DIFFERENT if fault.other is not None:
            pair = say(who, " and ", _introduced(fault.other, words))
            if all(name in cause for name in (*who, *_introduced(fault.other, words))):
                pair = ("they",)
            same = say(pair, " would have to be the same, but they are declared different")
            return say(because, same)
        case Fault.NO_VALUE:
            return _no_value(end, fault.thing, cause, kinds, words)
        case Fault.TOO_MANY:
            return _too_many(who, [kinds], words)
        case Fault.FORBIDDEN if end.claim is not None and fault.other is not None:
            pair = _pair(fault.thing, fault.other, words)
            return say(stated(end.claim.needed, words), ", but ", pair, " would break that rule")
        case Fault.BROKEN_RULE:
            test = say(": ", built_in(fault.failed, words), " is false") if fault.failed else ()
            return say(who, " breaks a rule", workings(end, words), test)
    return say(who, " is required, and also ruled out")


def _too_many(who: Text, bounds: Sequence[Sequence[Term]], words: Wording) -> Text:
    """Each pair is a minimum and the maximum that it passes, which is the same for all."""
    limit = bounds[0][1]
    assert isinstance(limit, owl.Max)
    needs = [need for need, _ in bounds if isinstance(need, owl.Min)]
    scope = words.that(limit.filler, 2)
    if not needs[1:]:
        wanted = say(f"{number(needs[0].count)} different ", words.values(limit.property, 2), scope)
        return say(who, " needs ", wanted, f", but can have at most {number(limit.count)}")
    options = [
        say(
            f"{number(need.count)} ",
            words.values(limit.property, need.count),
            words.that(need.filler, 2),
        )
        for need in needs
    ]
    most = say(f", but can have at most {number(limit.count)}", scope)
    return say(who, " needs ", listed(options, "or"), most)


def _every_count_fails(end: Step, words: Wording) -> Text:
    """Alternatives that each ask one thing for more values than the same limit allows."""
    faults = [
        last.conclusion for _, last in end.cases if isinstance(last.conclusion, Contradiction)
    ]
    if any(each.fault is not Fault.TOO_MANY for each in faults):
        return ()
    if len({(each.thing, each.terms[1]) for each in faults}) > 1 or not _is_certain(faults[0], end):
        return ()
    return _too_many(_introduced(faults[0].thing, words), [each.terms for each in faults], words)


def _is_certain(fault: Contradiction, end: Step) -> bool:
    """Whether the cases are about the thing at fault, which then exists in all of them."""
    return end.conclusion is not None and end.conclusion.thing == fault.thing


def _confining(end: Step, kind: Expression) -> tuple[Step, Confinement] | None:
    """The domain or range by which the thing at fault comes to be of this kind."""
    assert end.conclusion is not None
    thing = end.conclusion.thing
    for premise in (each for each in end.premises if each.conclusion == Member(thing, kind)):
        for step in reversed(leading_to(premise)):
            is_about_it = isinstance(step.conclusion, Member) and step.conclusion.thing == thing
            if is_about_it and step.claim and (found := confinement(step.claim.needed)):
                return step, found
    return None


def _by(end: Step, kind: Expression, words: Wording) -> Text:
    if (found := _confining(end, kind)) is None:
        return ()
    return say(f" (by the {found[1].side} of ", words.code(found[1].property), ")")


def _wrong_fact(end: Step, who: Text, kinds: Sequence[Expression], words: Wording) -> Text:
    """One fact against a domain or a range, where the other class is not from one."""
    found = [(kind, by) for kind in kinds if (by := _confining(end, kind))]
    match found:
        case [(kind, (step, confined))] if kind == confined.kind:
            facts = [each.claim.needed for each in leading_to(step)[:-1] if each.claim]
            if len(facts) == 1 and isinstance(facts[0], owl.PropertyAssertion):
                other = words.noun(kinds[kinds[0] == kind])
                apart = say(
                    ", which is disjoint with ", words.code(kind), f", the {confined.side} of "
                )
                return say(
                    words.code(facts[0]),
                    ", but ",
                    who,
                    " is ",
                    other,
                    apart,
                    words.code(confined.property),
                )
    return ()


def _pair(one: Thing, other: Thing, words: Wording) -> Text:
    if one == other:
        return _introduced(one, words)
    if isinstance(one, Unnamed) and one.parent == other:
        one, other = other, one
    if isinstance(other, Unnamed) and other.parent == one and other.property is not None:
        if isinstance(one, Unnamed) and isinstance(one.filler, owl.Some) and one.parent is None:
            return ("any two things that it relates",)
        if not isinstance(other.property, owl.Inverse):
            return say(_introduced(one, words), " and its ", words.values(other.property))
    return say(_introduced(one, words), " and ", _introduced(other, words))


def _introduced(thing: Thing, words: Wording) -> Text:
    """What to call a thing before the story has brought it in."""
    if not isinstance(thing, Unnamed):
        return (words.code(thing),)
    if thing.parent is None or thing.property is None:
        if isinstance(thing.filler, owl.Some):
            return say("whatever has ", words.a(thing.filler.property), " value")
        return ("everything" if thing.filler == owl.THING else "each",)
    if isinstance(thing.property, owl.Inverse):
        return say(
            words.noun(thing.filler), " that it depends on" * isinstance(thing.parent, Unnamed)
        )
    if isinstance(thing.parent, Unnamed) and thing.parent.parent is None:
        if isinstance(thing.parent.filler, owl.Some):
            return say("each ", words.values(thing.property))
        return say("one of its ", words.values(thing.property, 2))
    owner = _introduced(thing.parent, words) if thing.depth <= 2 else ("something further on",)
    return say(words.a(thing.property), " value of ", owner)


def _both(end: Step, who: Text, because: Text, kinds: Sequence[Expression], words: Wording) -> Text:
    match kinds:
        case [owl.OneOf() as names, other] | [other, owl.OneOf() as names]:
            ruled_out = say(", which is ruled out for ", words.names(names.members))
            return say(because, who, " would be ", words.noun(other), ruled_out)
    both = say("both ", listed(map(words.noun, kinds)), ", which are disjoint")
    used = [step.claim.written for step in leading_to(end) if step.claim is not None]
    for several in words.sources.several_domains(used):
        if set(kinds) <= {each.kind for each in several}:
            return say(whatever(several[0], words), " must be ", both)
    match end.conclusion:
        case Contradiction(_, Unnamed(own, None)) if kinds.count(own) == 1:
            other = kinds[kinds[0] == own]
            apart = say(", which is disjoint with ", words.code(own))
            return say(because, who, " would be ", words.noun(other), _by(end, other, words), apart)
    if not because and (fact := _wrong_fact(end, who, kinds, words)):
        return fact
    each = listed(say(words.noun(kind), _by(end, kind, words)) for kind in kinds)
    return say(because, who, " would be both ", each, ", which are disjoint")


def _no_value(
    end: Step, value: Thing, cause: Text, ranges: Sequence[Expression], words: Wording
) -> Text:
    if cause:
        return say(
            cause, ", and " if isinstance(value, Unnamed) else ", but ", no_value(ranges, words)
        )
    for step in leading_to(end):
        if isinstance(edge := step.conclusion, Edge) and edge.value == value:
            owner = _introduced(edge.thing, words)
            needs = say(owner, " would have an impossible ", words.values(edge.property), ": ")
            return say(needs, no_value(ranges, words))
    return no_value(ranges, words)


def _rule_applied(end: Step, words: Wording) -> Text:
    """The rule that the argument used last."""
    for step in reversed(leading_to(end)):
        if step.claim and isinstance(step.claim.needed, owl.Rule) and step.conclusion:
            who = _introduced(step.conclusion.thing, words)
            return say("a rule applies to ", who, workings(step, words))
    return ()


def _cause_of_merge(end: Step, words: Wording) -> Text:
    """The key or the bound of one that the argument used last."""
    for step in reversed(leading_to(end)):
        if not isinstance(step.conclusion, Same) or step.move is not Move.INFERRED:
            continue
        if step.claim is not None and isinstance(key := step.claim.needed, owl.HasKey):
            edges = [p.conclusion for p in step.premises if isinstance(p.conclusion, Edge)]
            shared = [
                say(words.code(edge.property), " ", _introduced(edge.value, words))
                for edge in edges[-2 * len(key.properties) :: 2]
            ]
            pair = listed(_introduced(thing, words) for thing in step.conclusion)
            return say(
                pair, " both have ", listed(shared), ", the key of ", words.code(key.subject)
            )
        bound = step.premises[-1]
        if bound.claim is not None and isinstance(bound.claim.needed, owl.Characteristic):
            return stated(bound.claim.needed, words)
        if isinstance(limit := bound.conclusion, Member):
            return say(_introduced(limit.thing, words), " ", words.predicate(limit.of))
    return ()
