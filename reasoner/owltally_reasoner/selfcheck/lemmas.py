"""Checks that a lemma follows: from its facts and what it cites, the clash can be reached again."""

from __future__ import annotations

from owltally_reasoner.selfcheck import SelfCheckFailed
from owltally_reasoner.tableau.graph.facts import Clash, Fact, Support


def check_lemma(clash: Clash, lemma: tuple[Fact, ...], proof: Support) -> None:
    if any(fact.level for fact in proof.facts):
        raise SelfCheckFailed("a lemma takes for certain what depends on a guess")
    known, reasons = {*lemma, *proof.facts}, set(clash.why)
    wanted = list(clash.facts)
    while wanted:
        fact = wanted.pop()
        if fact not in known:
            if not (fact.premises or fact.why):
                raise SelfCheckFailed("a lemma leaves out an assumption that its clash rests on")
            if any(premise.stamp >= fact.stamp for premise in fact.premises):
                raise SelfCheckFailed("a lemma rests on a fact that is older than its premises")
            known.add(fact)
            wanted += fact.premises
            reasons.update(fact.why)
    if not reasons.issubset(proof.why):
        raise SelfCheckFailed("a lemma leaves out a reason that its clash rests on")
