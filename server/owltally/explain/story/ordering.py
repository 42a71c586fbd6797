"""An order for axioms that no argument connects: each shares a name with one before it."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.steps import Claim
from owltally_reasoner.owl import Entity

from owltally.explain.claims import grouped
from owltally.explain.story.telling import Line

_DENIALS = (owl.DisjointClasses, owl.DifferentIndividuals, owl.DisjointProperties)


def in_order(claims: Sequence[Claim], start: Entity | None) -> list[Line]:
    """From `start`, or else from the facts, outwards. What keeps things apart comes last."""
    about: dict[Entity, list[Claim]] = {}
    for claim in claims:
        for entity in owl.signature([owl.parts(claim.needed)[0]]):
            about.setdefault(entity, []).append(claim)
    facts = [claim for claim in claims if _is_a_fact(claim.needed)]
    pending = [*reversed(claims), *reversed(about.pop(start, facts) if start else facts)]
    order: dict[Claim, None] = {}
    while pending:
        claim = pending.pop()
        order[claim] = None
        for entity in reversed(owl.signature([claim.needed])):
            pending += reversed(about.pop(entity, []))
    ordered = sorted(order, key=lambda claim: isinstance(claim.needed, _DENIALS))
    return [Line(group) for group in grouped(ordered)]


def _is_a_fact(axiom: owl.Axiom) -> bool:
    is_of_names = isinstance(axiom, owl.SubClassOf) and isinstance(axiom.sub, owl.OneOf)
    return is_of_names or isinstance(axiom, owl.ClassAssertion | owl.PropertyAssertion)
