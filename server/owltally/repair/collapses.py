"""Changes that part classes which have collapsed into one, or say that it is meant."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner import owl
from owltally_reasoner.diagnosis import Collapse
from owltally_reasoner.diagnosis.collapses import said_to_be_equivalent

from owltally.explain.text import say
from owltally.explain.wording import Wording
from owltally.repair.changes import Change, Remove, Replace


def partings(collapse: Collapse, words: Wording) -> Iterator[Change]:
    """The likeliest first: what was written last tends to be what closed the circle."""
    suspects = [it for it in reversed(collapse.axioms) if len(said_to_be_equivalent(it)) < 2]
    for axiom in suspects:
        match axiom:
            case owl.Characteristic(owl.ObjectProperty() as prop, owl.Trait.REFLEXIVE):
                for other in suspects:
                    if isinstance(other, owl.Domain | owl.Range) and other.property == prop:
                        kind = other.domain if isinstance(other, owl.Domain) else other.range
                        local = owl.SubClassOf(kind, owl.HasSelf(prop))
                        title = say("Say ", words.code(local), " in place of ", words.code(axiom))
                        yield Change(title, (Remove(axiom, leaves_comment=False),), added=(local,))
            case owl.EquivalentClasses((owl.Class() as name, definition)):
                title = say("Make the definition of ", words.code(name), words.lines([axiom]))
                condition = Replace(axiom, (), owl.SubClassOf(name, definition))
                yield Change(say(title, " a condition only"), (condition,))
    for axiom in suspects:
        yield Change(say("Comment out ", words.code(axiom), words.lines([axiom])), (Remove(axiom),))


def as_meant(collapse: Collapse, words: Wording) -> Change:
    first, *others = collapse.classes
    said = tuple(owl.EquivalentClasses((other, first)) for other in others)
    title = say("If it is meant, declare ", words.names(collapse.classes), " equivalent")
    return Change(title, added=said)
