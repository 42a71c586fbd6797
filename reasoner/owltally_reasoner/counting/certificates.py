"""Confirms in integer arithmetic that weights on the rows prove a shortfall."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.drafts import Drafts
from owltally_reasoner.counting.pricing import Pricing, SearchTooLong
from owltally_reasoner.counting.problem import Row, Shortfall, by_shape


def is_short(weights: dict[Row, int]) -> bool:
    total = 0
    for row, weight in weights.items():
        bound = row.lower if weight > 0 else row.upper
        if bound is None:
            return False
        total += weight * bound
    return total > 0


def certify(drafts: Drafts, weights: dict[Row, int], budget: Budget) -> Shortfall | int:
    """For weights that are short: the proof, or a column that gains more than it costs."""
    try:
        return certify_within(tuning.BRANCHES_FOR_A_PROOF, drafts, weights, budget)
    except SearchTooLong:
        if part := _certify_a_part(drafts, weights, budget):
            return part
        from owltally_reasoner.counting.exact import gaining_column

        if (column := gaining_column(drafts.problem, weights, budget)) is not None:
            return column
        drafts.seen = drafts.refused = -1  # the solver does not say which rules it needed
        return _proof(drafts, weights)


def certify_within(
    steps: int, drafts: Drafts, weights: dict[Row, int], budget: Budget
) -> Shortfall | int:
    """By our own search alone, which raises `SearchTooLong` rather than take more steps."""
    drafts.seen = drafts.refused = 0
    column = Pricing(drafts, weights, 0, budget).one(steps + 4 * len(weights))
    return _proof(drafts, weights) if column is None else column


def _certify_a_part(drafts: Drafts, weights: dict[Row, int], budget: Budget) -> Shortfall | None:
    """Weights often add up two proofs, and then the search tries each row of one with each of the
    other. One proof by itself is quickly confirmed."""
    demands = by_shape(row for row, weight in weights.items() if weight > 0)
    demands.sort(key=lambda rows: -len(rows[0].features))  # the more it says, the better it reads
    limits = by_shape(row for row, weight in weights.items() if weight < 0)
    for sides in (
        product(demands, limits)
        if 1 < len(demands) * len(limits) <= tuning.MOST_PARTS_OF_A_PROOF
        else ()
    ):
        if is_short(part := {row: weights[row] for rows in sides for row in rows}):
            with suppress(SearchTooLong):
                answer = certify_within(tuning.BRANCHES_FOR_A_PROOF, drafts, part, budget)
                if isinstance(answer, Shortfall):
                    return answer
    return None


def _proof(drafts: Drafts, weights: dict[Row, int]) -> Shortfall:
    limited = 0
    for row, weight in weights.items():
        if weight < 0:
            limited |= row.mask
    return Shortfall(weights, drafts.blame(limited))
