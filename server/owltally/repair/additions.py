"""What a repair makes the ontology say that it did not say before."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import Conflict, Diagnosis
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.owl import Axiom, Class

from owltally.explain.claims import stated
from owltally.explain.model import Text
from owltally.explain.plain import plain
from owltally.explain.text import say
from owltally.explain.wording import Wording
from owltally.repair.changes import Change, Replace, rewritten

MOST_CLASSES = 20
LONGEST_CLAUSE = 80

_FACTS = (owl.ClassAssertion, owl.PropertyAssertion)


def addition(change: Change, conflict: Conflict, before: Diagnosis, budget: Budget) -> Axiom | None:
    """Something that follows after the change, and did not from the conflict's axioms.

    Whatever is said of an empty class held already. A changed fact is all of its own news.
    """
    # Anything follows from an inconsistency, so one of its axioms has to stay out.
    known = [each for each in conflict.axioms if before.consistent or not isinstance(each, _FACTS)]
    if not before.consistent and not Queries(known, budget).is_consistent():
        known = []
    old = Queries([*known, *(each.axiom for each in change.rewrites)], budget)
    for rewrite in change.rewrites:
        new = rewritten(rewrite)
        for claim in () if new is None or isinstance(new, _FACTS) else _claims(new):
            is_idle = isinstance(claim, owl.SubClassOf) and claim.sub in before.empty_classes
            if not is_idle and not old.entails(claim):
                return _for_a_class(claim, change.applied_to(known), old, budget) or claim
    return None


def only_renumbers(change: Change, added: Axiom, before: Diagnosis) -> bool:
    """Whether it moves a number in an empty class's own definition, and takes in no named class.
    That class has to be given some members, and this is the least way to do so."""
    is_number = all(
        isinstance(each, Replace) and isinstance(each.term, owl.Cardinality | owl.Literal)
        for each in change.rewrites
    )
    match added:
        case owl.SubClassOf(sub, sup) if is_number and not isinstance(sub, Class):
            return sup in before.empty_classes
    return False


def told(added: Axiom, words: Wording) -> Text:
    """A wider definition that would take long to spell out is only said to be one."""
    clause = stated(added, words)
    is_long = len(plain(clause)) > LONGEST_CLAUSE
    if is_long and isinstance(added, owl.SubClassOf) and isinstance(added.sup, Class):
        return say("more things count as ", words.a(added.sup))
    return clause


def _claims(axiom: Axiom) -> Iterator[Axiom]:
    if isinstance(axiom, owl.EquivalentClasses) and len(axiom.operands) == 2:
        one, other = axiom.operands
        yield from (owl.SubClassOf(other, one), owl.SubClassOf(one, other))
    else:
        yield axiom


def _for_a_class(
    claim: Axiom, axioms: Sequence[Axiom], old: Queries, budget: Budget
) -> Axiom | None:
    """A class that a wider definition takes in, which tells more than the definition does."""
    if not isinstance(claim, owl.SubClassOf) or not isinstance(claim.sup, Class):
        return None
    new = Queries(axioms, budget)
    classes = [each for each in owl.signature(axioms) if isinstance(each, Class)]
    inclusions = (owl.SubClassOf(each, claim.sup) for each in classes[:MOST_CLASSES])
    return next((each for each in inclusions if new.entails(each) and not old.entails(each)), None)
