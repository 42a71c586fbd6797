"""Groups that must overlap because there is no room for them side by side."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.refutation import Counted, Tally

from owltally.explain.model import Text
from owltally.explain.text import listed, number, say
from owltally.explain.wording import Wording

MOST_GROUPS = 4


def worked_out(
    tally: Tally, reasons: Sequence[owl.Axiom], who: Text, words: Wording, budget: Budget
) -> Text | None:
    """As in "7 + 6 − 10 = 3 must be both", if one limit is on all that the needs ask for."""
    lines = (*tally.needed, *tally.available)
    prop, kinds = lines[0].property, [line.filler or owl.THING for line in tally.needed]
    is_plain = all(
        (line.counted, line.weight, line.property, line.owner)
        == (Counted.RESTRICTION, 1, prop, None)
        for line in lines
    )
    if tally.cases or not is_plain or prop is None or not 2 <= len(kinds) <= MOST_GROUPS:
        return None
    from owltally_reasoner.inference.queries import Queries

    queries = Queries(reasons, budget)

    def is_within(narrow: owl.Expression, wide: owl.Expression | None) -> bool:
        return not queries.is_satisfiable(
            owl.Some(prop, owl.And((narrow, owl.Not(wide or owl.THING))))
        )

    total = next((n for n in tally.available if is_within(owl.Or(tuple(kinds)), n.filler)), None)
    others = [line for line in tally.available if line is not total]
    if total is None or not others or tally.total_needed <= total.count:
        return None
    groups = [
        say(number(line.count), words.that(k, 2))
        for line, k in zip(tally.needed, kinds, strict=True)
    ]
    values = say(f" has at most {number(total.count)} ", words.values(prop, total.count))
    opening = say(
        who, values, words.that(total.filler or owl.THING, 2), ", with at least ", listed(groups)
    )
    terms = " + ".join(number(line.count) for line in tally.needed)
    excess = f"{terms} − {number(total.count)} = {number(tally.total_needed - total.count)}"
    if len(kinds) == 2 and len(others) == 1 and is_within(owl.And(tuple(kinds)), others[0].filler):
        return say(
            opening, f", so {excess} must be both, but at most {number(others[0].count)} may"
        )
    room = " + ".join(number(line.count) for line in others)
    if others[1:]:
        room += f" = {number(tally.total_available - total.count)}"
    return say(opening, f", which takes {excess} overlaps, but the other limits allow only {room}")
