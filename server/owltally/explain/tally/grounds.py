"""Whether a tally's bounds hold outright, or only in one of the cases that a proof went through.

Everything follows of an empty class. So a bound holds outright if it follows from fewer than all
the axioms: a minimal conflict leaves those satisfiable.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.argument.steps import Claim
from owltally_reasoner.owl import Axiom, Expression
from owltally_reasoner.refutation import Counted, Tally, TallyLine

from owltally.explain.claims import conjuncts
from owltally.explain.tally.bounds import taken_together
from owltally.explain.tally.table import named_part

MOST_BOUNDS = 8
MOST_SUBSETS = 12


def holds_outright(tally: Tally, claims: Sequence[Claim], budget: Budget) -> bool:
    pieces = [piece for claim in claims for piece in conjuncts(claim)]
    if tally.cases or not any(_has_alternatives(piece.needed) for piece in pieces):
        return True
    from owltally_reasoner.inference.queries import Queries

    def follows(bound: owl.SubClassOf, axioms: list[Axiom]) -> bool:
        queries = Queries(axioms, budget)
        return queries.entails(bound) and queries.is_satisfiable(bound.sub)

    def is_grounded(bound: owl.SubClassOf, cited: Sequence[Axiom]) -> bool:
        own = [piece.needed for piece in pieces if piece.written in cited]
        every = [piece.needed for piece in pieces]
        # What the proof cites may hold the very bound that ruled the other cases out.
        lacking = [[a for a in every if a is not each] for each in [*own, *every][:MOST_SUBSETS]]
        return any(follows(bound, axioms) for axioms in (own, *lacking))

    return all(is_grounded(*each) for each in list(_bounds(tally))[:MOST_BOUNDS])


def _has_alternatives(axiom: Axiom) -> bool:
    match axiom:
        case owl.SubClassOf(owl.Class() | owl.OneOf(), said) | owl.ClassAssertion(_, said):
            pass
        case owl.Domain(_, said) | owl.Range(_, said):
            pass
        case owl.DisjointClasses(operands):
            return not all(isinstance(each, owl.Class) for each in operands)
        case _:
            return isinstance(axiom, owl.SubClassOf | owl.EquivalentClasses | owl.DisjointUnion)
    return any(
        isinstance(term, owl.Or) or (isinstance(term, owl.Not) and bool(owl.parts(term.operand)))
        for _, term in owl.walk(said)
    )


def _bounds(tally: Tally) -> Iterator[tuple[owl.SubClassOf, Sequence[Axiom]]]:
    """What the sentence claims, each with the axioms that the tally cites for it."""
    who: Expression | None = None
    if isinstance(tally.subject, owl.Individual):
        who = owl.OneOf((tally.subject,))
    elif tally.subject is not None:
        who = named_part(tally.subject) or tally.subject
    sides: Sequence[tuple[Sequence[TallyLine], type[owl.Min | owl.Max]]]
    sides = (tally.needed, owl.Min), (tally.available, owl.Max)
    for lines, kind in sides:
        for line in (each.first for each in taken_together(lines)):
            owner = owl.OneOf((line.owner,)) if line.owner else who
            if line.counted is Counted.RESTRICTION and owner and line.property and line.filler:
                yield (
                    owl.SubClassOf(owner, kind(line.count, line.property, line.filler)),
                    line.axioms,
                )
    places = tuple(line.individual for line in tally.available if line.individual)
    needs = [line for line in tally.needed if line.counted is Counted.RESTRICTION]
    if who and needs and len(places) == len(tally.available):
        prop, filler = needs[0].property, needs[0].filler
        if prop and filler:
            elsewhere = owl.Some(prop, owl.And((filler, owl.Not(owl.OneOf(places)))))
            yield owl.SubClassOf(who, owl.Not(elsewhere)), tally.confined
