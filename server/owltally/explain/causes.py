"""The subject and the cause of a conflict for which no argument is at hand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.diagnosis import Subject
from owltally_reasoner.diagnosis.blame.pitfalls import confinement
from owltally_reasoner.owl import Axiom

from owltally.explain.model import Code, Text
from owltally.explain.text import listed, say
from owltally.explain.wording import Wording

MOST_CAUSES = 3


def in_brief(axioms: Sequence[Axiom], subject: Subject, words: Wording) -> Text:
    """Names those that the facts are about, and the axioms that most often surprise."""
    facts = [a for a in axioms if isinstance(a, owl.ClassAssertion | owl.PropertyAssertion)]
    found = sorted((each for axiom in axioms for each in _causes(axiom, words)), key=lambda e: e[0])
    causes = list(dict.fromkeys(text for _, text in found))
    if not causes:
        causes = [say(words.code(each)) for each in axioms if each not in facts or facts == axioms]
    given = listed(causes[:MOST_CAUSES] or map(words.code, axioms[:MOST_CAUSES]))
    if subject is not None:
        return say("what is said of it cannot all hold, given ", given)
    if who := list(dict.fromkeys(owl.parts(each)[0] for each in facts)):
        return say("what is said of ", words.names(who), " cannot all hold, given ", given)
    return say("nothing at all could exist, given ", given)


def _causes(axiom: Axiom, words: Wording) -> Iterator[tuple[int, Text]]:
    """Each with its rank."""
    match axiom:
        case owl.HasKey(subject):
            yield 0, say("the key of ", words.code(subject))
        case owl.Rule():
            yield 0, say("the rule ", words.code(axiom))
        case owl.Characteristic(prop, trait):
            yield 1, say(Code(trait.value), " on ", words.code(prop))
        case owl.DisjointClasses(operands) | owl.DisjointUnion(_, operands):
            yield 5, say("the disjointness of ", words.names(operands))
        case owl.DisjointProperties(properties):
            yield 1, say("the disjointness of ", words.names(properties))
    if found := confinement(axiom):
        yield 3, say(f"the {found.side} of ", words.code(found.property))
        return
    for _, term in owl.walk(axiom):
        if isinstance(term, owl.Max | owl.Exactly):
            yield 2, say(words.code(term))
        elif isinstance(term, owl.Only) or (isinstance(term, owl.OneOf) and term.members[1:]):
            yield 4, say(words.code(term))
