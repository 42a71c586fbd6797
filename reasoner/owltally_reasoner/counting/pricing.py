"""What goes before and after the pricing MIP: a greedy pass that finds many gaining columns, and
an exact search that confirms that there is none. A column gains if its rows' weights add up to
more than zero."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import fsum

from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.drafts import Draft, Drafts
from owltally_reasoner.counting.problem import Row, RowIndex, Rule, features_of, mask_of


class SearchTooLong(Exception):
    pass


class Pricing:
    """With integer weights and a tolerance of zero, all of its arithmetic is exact."""

    def __init__(
        self, drafts: Drafts, weights: Mapping[Row, float], tolerance: float, budget: Budget
    ) -> None:
        self._drafts = drafts
        self._weights = weights
        self._tolerance = tolerance
        self._budget = budget
        gains = [row for row, weight in weights.items() if weight > 0]
        self._gains = RowIndex(sorted(gains, key=lambda row: -weights[row]))
        self._costs = RowIndex(row for row, weight in weights.items() if weight < 0)
        self._rank = {row: rank for rank, row in enumerate(self._gains.rows)}
        self._by_feature: dict[int, list[Row]] = {}
        for row in weights:
            for feature in row.features:
                self._by_feature.setdefault(feature, []).append(row)
        self._priced = mask_of(self._by_feature)
        self._crowding_left = 200 + 6 * len(weights)  # rows to try, so that a round stays linear
        self._row_closures: dict[Row, tuple[int, int]] = {}
        self._contexts: dict[Rule, int] = {}
        self._prices: dict[tuple[Rule, int], tuple[list[tuple[float, int]], bool]] = {}
        self._turns: dict[Rule, int] = {}

    def value(self, column: int) -> float:
        rows = self._gains.matching(column) + self._costs.matching(column)
        return sum([self._weights[row] for row in rows])

    def many(self, wanted: int) -> list[int]:
        """About `wanted` profitable columns, found greedily and spread over the choices."""
        found: dict[int, None] = {}
        tries = max(1, wanted // max(1, len(self._gains.rows)))
        for row in self._gains.rows:
            self._budget.check(2 + 2 * tries)
            alone = self._drafts.extend(self._drafts.blank(), row.features)
            if alone is None:
                continue
            for draft in dict.fromkeys((self._crowd(alone), alone)):
                for _ in range(tries):
                    done = self._drafts.complete(draft, self._cheapest_in_turn)
                    if done is None or done[0] in found or self.value(done[0]) <= self._tolerance:
                        break
                    found[done[0]] = None
        return list(found)

    def _crowd(self, draft: Draft) -> Draft:
        """Add each further row that pays."""
        rows = self._compatible(draft, -1) if self._crowding_left > 0 else []
        self._crowding_left -= len(rows)
        pending = self._least_pending_cost(draft) if rows else 0
        for row in rows:
            larger = self._drafts.extend(draft, row.features) if row.mask & ~draft[0] else None
            if larger is not None and (gain := self._gain(draft[0], larger[0])) > 0:
                larger_pending = self._least_pending_cost(larger)
                if gain - larger_pending > -pending:
                    draft, pending = larger, larger_pending
        return draft

    def _gain(self, column: int, larger: int) -> float:
        touched = [self._by_feature[new] for new in features_of(larger & ~column & self._priced)]
        rows = {row for rows in touched for row in rows if row.mask & larger == row.mask}
        return fsum([self._weights[row] for row in rows])

    def _cheapest_in_turn(self, rule: Rule, draft: Draft) -> Iterator[int]:
        prices = self._head_prices(rule, draft[0])[0]
        taken = draft[0] | draft[1]
        turn = self._turns.get(rule, 0)
        if turn >= len(prices) or prices[turn][0] > prices[0][0] + self._tolerance:
            turn = 0
        self._turns[rule] = turn + 1
        if prices and not taken >> prices[turn][1] & 1:
            yield prices[turn][1]
        yield from (head for _, head in prices if not taken >> head & 1)

    def one(self, steps: int) -> int | None:
        """A profitable column, or None when there is none: a complete branch and bound.

        It first picks the rows to gain, in rank order, and then settles the open rules.
        """
        stack = [self._with_more_rows(self._drafts.blank(), self._gains.rows)]
        while stack:
            entry = next(stack[-1], None)
            if entry is None:
                stack.pop()
                continue
            steps -= 1
            if steps < 0:
                raise SearchTooLong
            if not steps & 15:
                self._budget.check(32)
            draft, rank = entry
            rows = [] if rank is None else self._compatible(draft, rank)
            value = self.value(draft[0])
            if value - self._least_pending_cost(draft) + self._most_gain(rows) <= self._tolerance:
                continue
            if rows:
                stack.append(self._with_more_rows(draft, rows))
            if value > self._tolerance:
                rules = self._drafts.open_rules(draft)
                if not rules:
                    return draft[0]
                dearest = max(rules, key=lambda rule: self._least_cost(rule, draft))
                stack.append(self._with_a_head(draft, dearest))
        return None

    def _with_more_rows(self, draft: Draft, rows: list[Row]) -> Iterator[tuple[Draft, int | None]]:
        for row in rows:
            larger = self._drafts.extend(draft, row.features)
            if larger is not None:
                yield larger, self._rank[row]

    def _with_a_head(self, draft: Draft, rule: Rule) -> Iterator[tuple[Draft, int | None]]:
        for head in rule.heads:
            if not draft[0] >> head & 1:
                larger = self._drafts.extend(draft, (head,))
                if larger is not None:
                    yield larger, None

    def _compatible(self, draft: Draft, after: int) -> list[Row]:
        have, banned, _ = draft
        gains, drafts = self._gains, self._drafts
        drafts.refused |= gains.keys & banned
        rows = []
        for key in features_of(gains.keys & ~banned):
            for row in gains.by_key[key]:
                if self._rank[row] > after and row.mask & ~have:
                    refused = self._closure(row)[0] & banned
                    drafts.refused |= refused
                    if not refused:
                        rows.append(row)
        return sorted(rows, key=self._rank.__getitem__)

    def _closure(self, row: Row) -> tuple[int, int]:
        known = self._row_closures.get(row)
        if known is None:
            have = banned = 0
            for feature in row.features:
                gained, enemies = self._drafts.closure(feature)
                have, banned = have | gained, banned | enemies
            self._drafts.seen |= have
            known = self._row_closures[row] = (have, banned)
        return known

    def _most_gain(self, rows: list[Row]) -> float:
        """Of rows that exclude each other, only the heaviest can count. They come by weight."""
        gain: float = 0
        cliques: list[list[int]] = []
        for row in rows:
            have, banned = self._closure(row)
            for clique in cliques:
                if all(have & enemies for enemies in clique):
                    for enemies in clique:
                        self._drafts.refused |= have & enemies
                    clique.append(banned)
                    break
            else:
                cliques.append([banned])
                gain += self._weights[row]
        return gain

    def _least_pending_cost(self, draft: Draft) -> float:
        rules = self._drafts.open_rules(draft)
        return max([self._least_cost(rule, draft) for rule in rules], default=0)

    def _least_cost(self, rule: Rule, draft: Draft) -> float:
        have, banned, _ = draft
        prices, separate = self._head_prices(rule, have)
        missing = rule.least - (have & rule.heads_mask).bit_count()
        total: float = 0
        for price, head in prices:
            if banned >> head & 1:
                self._drafts.refused |= 1 << head
            elif not have >> head & 1:
                total = total + price if separate else price
                missing -= 1
                if not missing:
                    return total
        return 0  # no way to obey the rule: branching on it shows that

    def _head_prices(self, rule: Rule, have: int) -> tuple[list[tuple[float, int]], bool]:
        """What each head would cost, cheapest first, and whether those costs add up."""
        closure = self._drafts.closure
        if rule not in self._contexts:
            reach = context = 0
            for head in rule.heads:
                reach |= closure(head)[0]
            for row in self._costs.rows:
                if row.mask & reach:
                    context |= row.mask
            self._drafts.seen |= reach
            self._contexts[rule] = context
        have &= self._contexts[rule]
        known = self._prices.get((rule, have))
        if known is None:
            prices = []
            charged: list[Row] = []
            for head in rule.heads:
                rows = [r for r in self._costs.matching(have | closure(head)[0]) if r.mask & ~have]
                prices.append((-sum([self._weights[row] for row in rows]), head))
                charged.extend(rows)
            known = self._prices[rule, have] = (sorted(prices), len(set(charged)) == len(charged))
        return known
