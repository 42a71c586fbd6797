"""Why an axiom does not follow: each near miss as a sentence."""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.inference.near_misses import Miss, NearMiss

from owltally.explain.model import Code, Text
from owltally.explain.text import say, sentence
from owltally.explain.wording import Wording


def near_miss_sentence(found: NearMiss, words: Wording) -> Text:
    subject, target = _name(found.subject, words), words.code(found.target)
    lines = words.lines(found.axioms)
    match found.miss:
        case Miss.RULED_OUT if found.part == found.target:
            return sentence("the opposite follows: ", subject, " is outside ", target, lines)
        case Miss.CONVERSE:
            return sentence("it holds the other way round: ", target, " is below ", subject, lines)
        case Miss.UNDEFINED:
            one = len(found.axioms) == 1
            return sentence(
                say(target, " has conditions but no definition. ", subject, " meets them, but "),
                say(Code("SubClassOf"), lines, " says only what every ", target, " must have; "),
                say("as " if one else "joined in one ", Code("EquivalentTo"), " it would follow"),
            )
        case Miss.PRIMITIVE:
            verdict = say(
                target, " has no definition, so nothing is in it unless an axiom puts it there"
            )
            if found.part is None:
                return sentence(verdict)
            unmet = say(" Nor is its condition ", words.code(found.part), lines)
            return sentence(verdict, ".", unmet, " known of ", subject)
    assert found.part is not None
    part, known = words.code(found.part), say(" is not known of ", subject)
    if found.miss is Miss.RULED_OUT:
        known = say(" is ruled out for ", subject)
    if found.axioms:
        which = "this one part" if found.is_only_part else "this part"
        which = which if found.part not in owl.parts(found.axioms[0]) else "all"
        lead = say(f"{which} of " * (which != "all"), "the definition of ", target, lines)
        return sentence(lead, known, ": ", part, _advice(found, words))
    return sentence(part, known, _advice(found, words))


def _name(subject: owl.Expression, words: Wording) -> Code:
    if isinstance(subject, owl.OneOf) and len(subject.members) == 1:
        return words.code(subject.members[0])
    return words.code(subject)


def _advice(found: NearMiss, words: Wording) -> Text:
    part = found.part
    if isinstance(part, owl.Not):
        advice = ". What is not said is not thereby false: state it, or make the classes disjoint"
        return (advice,) if found.miss is Miss.NOT_DENIED else ()
    if not isinstance(part, owl.Some | owl.Only | owl.Cardinality):
        return ()
    values = words.values(part.property, 2)
    match found.miss:
        case Miss.NOT_CLOSED:
            return say(
                say(". It may have ", values, " beside those that are stated, so they must be "),
                say(
                    "closed: add an ", Code("only"), " or a ", Code("max"), " that rules others out"
                ),
            )
        case Miss.NO_VALUE:
            return say(". Its ", Code("only"), " does not say that there are any ", values)
        case Miss.OTHER_VALUE:
            return say(
                ". It has ", values, ", but none is known to be in ", words.code(part.filler)
            )
        case Miss.NOT_DIFFERENT:
            return say(". It has such ", values, ", but not so many that are known to differ")
    return ()
