"""The axioms that keep the reasoner from an answer, where that is not for want of time."""

from __future__ import annotations

from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided, until_undecided
from owltally_reasoner.diagnosis.verdicts import Verdicts
from owltally_reasoner.modules.premises import Named, Premises, names_in
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Class, DatatypeDefinition
from owltally_reasoner.proving.prover import Doubt

MOST_AXIOMS = 50  # more would point at nothing in particular


def obstacle(premises: Premises, reason: Undecided, budget: Budget, options: Options) -> Premises:
    """A part that is undecided for the same reason, and minimal if time allows; or nothing."""
    # Without its definition a datatype is undecided too, but that is not the user's trouble.
    fixed = tuple(each for each in premises if isinstance(each.axiom, DatatypeDefinition))
    suspects = reason.premises if isinstance(reason, Doubt) else premises
    kept = tuple(each for each in suspects if not isinstance(each.axiom, DatatypeDefinition))
    size = len(kept)
    with until_undecided():
        while size > 1:
            size, start = (size + 1) // 2, 0
            while start < len(kept):
                rest = kept[:start] + kept[start + size :]
                if _reason((*fixed, *rest), budget, options) == str(reason):
                    kept = rest
                else:
                    start += size
    return kept if len(kept) <= MOST_AXIOMS else ()


def _reason(premises: Premises, budget: Budget, options: Options) -> str | None:
    budget.check()
    verdicts = Verdicts(options)
    verdicts.update(premises)
    classes: list[Named] = [name for name in names_in(premises) if isinstance(name, Class)]
    try:
        if verdicts.inconsistency(budget) is None:
            for _ in verdicts.empty(classes, budget):
                pass
    except (Cancelled, OutOfTime):
        raise
    except Undecided as reason:
        return str(reason)
    return None
