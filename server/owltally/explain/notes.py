"""Remarks beside an explanation, on what most often surprises an author."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, until_undecided
from owltally_reasoner.diagnosis import Subject, refutes
from owltally_reasoner.diagnosis.blame import pitfalls
from owltally_reasoner.diagnosis.blame.pitfalls import Confinement
from owltally_reasoner.owl import Axiom

from owltally.explain.model import Code, Text
from owltally.explain.text import joined, listed, say, sentence
from owltally.explain.wording import Wording

MOST_IDS = 8
MOST_ONLYS = 3


def on_domains(axioms: Sequence[Axiom], words: Wording) -> Iterator[Text]:
    """Authors list several domains or ranges as alternatives, but all of them hold."""
    for several in words.sources.several_domains(axioms):
        side, prop = several[0].side, several[0].property
        kinds = [each.kind for each in several]
        yield sentence(
            words.code(prop),
            f" has {len(several)} {side}s",
            words.lines(each.axiom for each in several),
            ", and they are not alternatives: ",
            whatever(several[0], words),
            " must be ",
            "both " * (len(kinds) == 2),
            listed(map(words.noun, kinds)),
        )


def on_lists(axioms: Sequence[Axiom], needed: Sequence[Axiom], words: Wording) -> Iterator[Text]:
    """Several `only`s are no alternatives, and several definitions are no parts of one."""
    for onlys in pitfalls.several_onlys(axioms):
        yield sentence(
            words.names([each.sup for each in onlys]),
            words.lines(onlys),
            " are not alternatives: each of them holds of every value",
        )
    for definitions in pitfalls.several_definitions(axioms):
        name = definitions[0].operands[0]
        if not any(isinstance(each, owl.SubClassOf) and each.sup == name for each in needed):
            continue
        yield sentence(
            words.code(name),
            f" has {len(definitions)} definitions here",
            words.lines(definitions),
            ", and they are not parts of one: each alone is enough to make something ",
            words.a(name),
        )


def on_only(
    needed: Sequence[Axiom], subject: Subject, words: Wording, budget: Budget
) -> list[Text]:
    """Where the conflict needs no more of an `only` than that it holds of what has no value."""
    found = [(axiom, *each) for axiom in needed for each in pitfalls.only_conditions(axiom)]
    with until_undecided():
        for axiom, path, only in found[:MOST_ONLYS]:
            weaker = pitfalls.met_by_no_value(axiom, path, only)
            if refutes([weaker if each is axiom else each for each in needed], subject, budget):
                rule = say(words.code(only), " is also true of whatever ")
                none = words.predicate(owl.Max(0, only.property, owl.THING))
                return [sentence(rule, none, " at all: it does not ask for one")]
    return []


def on_datatypes(axioms: Sequence[Axiom], words: Wording) -> Iterator[Text]:
    for value, datatype in list(pitfalls.mistyped(axioms))[:1]:
        own = (
            "text with a language tag" if value.language else words.a(owl.Datatype(value.datatype))
        )
        yield sentence(
            "the way a value is written gives its type: ",
            words.code(value),
            " is ",
            own,
            ", and in OWL that is never ",
            words.a(datatype),
        )


def whatever(confined: Confinement, words: Wording) -> Text:
    """Those that a domain or a range speaks of."""
    if confined.side == "domain":
        return say("whatever has ", words.a(confined.property), " value")
    return say("every ", words.values(confined.property))


def on_ids(axioms: Sequence[Axiom], words: Wording) -> Iterator[Text]:
    """The ids behind the labels that the explanation uses."""
    names = words.sources.names
    labelled = [each for each in owl.signature(axioms) if names.display(each) != names.short(each)]
    pairs = [say(words.code(each), " is ", Code(names.short(each))) for each in labelled[:MOST_IDS]]
    if pairs:
        yield sentence(joined(pairs, ", "))
