"""Whether an axiom follows: with its story if it does, and with the near misses if not."""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.budget import Cancelled, Undecided, until_undecided
from owltally_reasoner.inference.near_misses import NearMiss, near_misses
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.owl import Axiom

from owltally.explain.claims import stated
from owltally.explain.entailments import explain_entailment
from owltally.explain.model import Explanation
from owltally.explain.near_misses import near_miss_sentence
from owltally.explain.plain import plain
from owltally.explain.text import sentence
from owltally.explain.wording import Wording
from owltally.findings.failures import header_of
from owltally.findings.knowledge import Knowledge
from owltally.library.results import Answer, Suggestion
from owltally.workspace.places import Place


def answer(axiom: Axiom, queries: Queries, knowledge: Knowledge, omission: str | None) -> Answer:
    """`omission` says what could not be read: a proof stands regardless, the lack of one not."""
    words = Wording(knowledge.sources)
    claim = stated(axiom, words)
    try:
        reasons = queries.justification(axiom)
    except Cancelled:
        raise
    except Undecided as reason:
        return Answer(None, Explanation(sentence("it is unknown whether ", claim, f": {reason}")))
    if reasons is not None:
        explanation = explain_entailment(axiom, reasons, words, queries)
        return Answer(True, explanation, tuple(map(knowledge.cite, reasons)))
    if omission is not None:
        heading = sentence("it is unknown whether ", claim)
        note = f"It does not follow from what could be read, which is not all: {omission}"
        return Answer(None, Explanation(heading, notes=((note,),)))
    misses: list[NearMiss] = []
    with until_undecided():
        for miss in near_misses(queries, axiom):
            misses.append(miss)
    notes = {near_miss_sentence(miss, words): miss for miss in misses}
    return Answer(
        False,
        Explanation(sentence("it does not follow that ", claim), notes=tuple(notes)),
        suggestions=tuple(Suggestion(_place(m, knowledge), plain(n)) for n, m in notes.items()),
    )


def _place(miss: NearMiss, knowledge: Knowledge) -> Place:
    if miss.axioms:
        return next(knowledge.written(miss.axioms[0]))
    names = set(owl.signature([miss.target]))
    for unit in knowledge.closure.units:
        mentions = unit.document.mentions_of({each.iri for each in names})
        if mentions:
            return unit.place(max(mentions, key=lambda each: each.declares).span)
    return header_of(knowledge.main)
