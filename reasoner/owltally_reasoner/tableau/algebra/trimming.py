"""Makes a shortfall rest on as few decisions as it can, so that its lemma rules out more."""

from __future__ import annotations

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.certificates import certify_within
from owltally_reasoner.counting.drafts import Drafts
from owltally_reasoner.counting.pricing import SearchTooLong
from owltally_reasoner.counting.problem import Exclusion, Problem, Rule, Shortfall
from owltally_reasoner.tableau.graph.facts import Support


def without_guesses(shortfall: Shortfall, budget: Budget) -> Shortfall:
    """Try the proof without each rule that depends on a decision, the latest first."""
    if shortfall.cases:
        return Shortfall({}, [], tuple([without_guesses(case, budget) for case in shortfall.cases]))
    guesses = sorted(filter(_level, shortfall.used), key=_level, reverse=True)
    for guess in guesses[: tuning.MOST_TRIMMING // (len(shortfall.used) + 1)]:
        if guess in shortfall.used:
            rules = [r for r in shortfall.used if isinstance(r, Rule) and r is not guess]
            groups = [r for r in shortfall.used if isinstance(r, Exclusion) and r is not guess]
            drafts = Drafts(Problem(rules, groups))
            try:
                answer = certify_within(
                    tuning.BRANCHES_FOR_TRIMMING, drafts, shortfall.weights, budget
                )
            except SearchTooLong:
                break
            if isinstance(answer, Shortfall):
                shortfall = answer
    return shortfall


def _level(rule: Rule | Exclusion) -> int:
    facts = rule.reason.facts if isinstance(rule.reason, Support) else ()
    return max([fact.level for fact in facts], default=0)
