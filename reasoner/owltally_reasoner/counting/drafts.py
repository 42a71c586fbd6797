"""Builds column feature by feature, following the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from owltally_reasoner import tuning
from owltally_reasoner.counting.problem import Exclusion, Problem, Rule, features_of

# The features so far, those that they rule out, and the rules that still leave a choice.
Draft: TypeAlias = tuple[int, int, tuple[Rule, ...]]


class Drafts:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # For blame: all features that were tried, and those that were found ruled out.
        self.seen = 0
        self.refused = 0
        self._consequences: dict[int, list[int]] = {}
        self._enemies: dict[int, int] = {}
        self._triggered: dict[int, list[Rule]] = {}
        self._triggers = 0
        self._closures: dict[int, tuple[int, int]] = {}
        self._unconditional: list[Rule] = []
        for rule in problem.rules:
            self._index(rule)
        for exclusion in problem.exclusions:
            for member in exclusion.members:
                self._ban(member, exclusion.mask ^ (1 << member))

    def _ban(self, feature: int, enemies: int) -> None:
        self._enemies[feature] = self._enemies.get(feature, 0) | enemies

    def _index(self, rule: Rule) -> None:
        body = rule.body
        if not body:
            self._unconditional.append(rule)
        elif len(body) == 1 and len(rule.heads) == rule.least == 1:
            self._consequences.setdefault(body[0], []).append(rule.heads[0])
        elif len(body) <= 2 and not rule.heads:
            self._ban(body[0], 1 << body[-1])
            self._ban(body[-1], 1 << body[0])
        else:
            self._triggers |= rule.body_mask
            for feature in body:
                self._triggered.setdefault(feature, []).append(rule)

    def closure(self, start: int) -> tuple[int, int]:
        """What follows from one feature alone, and what that rules out."""
        known = self._closures.get(start)
        if known is None:
            have = banned = 0
            todo = [start]
            while todo:
                feature = todo.pop()
                if have >> feature & 1:
                    continue
                part = self._closures.get(feature)
                if part is None:
                    have |= 1 << feature
                    banned |= self._enemies.get(feature, 0)
                    todo.extend(self._consequences.get(feature, ()))
                else:
                    have |= part[0]
                    banned |= part[1]
            known = self._closures[start] = (have, banned)
        return known

    def blank(self, banned: int = 0) -> Draft:
        return 0, banned, tuple(self._unconditional)

    def extend(self, draft: Draft, features: Iterable[int]) -> Draft | None:
        have, banned, pending = draft
        todo = list(features)
        while todo:
            feature = todo.pop()
            if have >> feature & 1:
                continue
            gained, enemies = self.closure(feature)
            fired = gained & ~have & self._triggers
            have |= gained
            banned |= enemies
            if have & banned:
                self.seen |= have
                self.refused |= have & banned
                return None
            for trigger in features_of(fired):
                for rule in self._triggered[trigger]:
                    if rule.body_mask & have != rule.body_mask:
                        continue
                    if len(rule.heads) < rule.least:
                        self.seen |= have
                        return None
                    if len(rule.heads) == rule.least:
                        todo.extend(rule.heads)
                    elif rule not in pending:
                        pending += (rule,)
        self.seen |= have
        return have, banned, pending

    def open_rules(self, draft: Draft) -> list[Rule]:
        have = draft[0]
        return [rule for rule in draft[2] if (have & rule.heads_mask).bit_count() < rule.least]

    def complete(
        self,
        draft: Draft,
        choices: Callable[[Rule, Draft], Iterable[int]],
        allows: Callable[[int], bool] | None = None,
    ) -> Draft | None:
        """Settle the open rules with a little backtracking. None proves nothing."""
        steps = tuning.GREEDY_BACKTRACKS
        stack: list[tuple[Draft, Iterator[int]]] = []
        current: Draft | None = draft
        while True:
            if current is not None and (allows is None or allows(current[0])):
                rules = self.open_rules(current)
                if not rules:
                    return current
                stack.append((current, iter(choices(rules[0], current))))
            else:
                steps -= 1
            while stack and (head := next(stack[-1][1], None)) is None:
                stack.pop()
                steps -= 1
            if not stack or steps <= 0:
                return None
            assert head is not None
            current = self.extend(stack[-1][0], (head,))

    def blame(self, limited: int) -> list[Rule | Exclusion]:
        """The rules that can have mattered since `seen` and `refused` were cleared: those on the
        way to a refusal, or to one of the `limited` features."""
        seen, refused = self.seen, self.refused
        used: list[Rule | Exclusion] = []
        wanted = limited & seen
        for exclusion in self.problem.exclusions:
            if exclusion.mask & refused and (exclusion.mask & seen).bit_count() > 1:
                used.append(exclusion)
                wanted |= exclusion.mask & seen
        by_head: dict[int, list[Rule]] = {}
        for rule in self.problem.rules:
            if rule.body_mask & seen != rule.body_mask:
                continue
            if len(rule.heads) >= rule.least:
                for head in rule.heads:
                    by_head.setdefault(head, []).append(rule)
            elif rule.heads or not 0 < len(rule.body) <= 2 or rule.body_mask & refused:
                used.append(rule)
                wanted |= rule.body_mask
        leading: dict[Rule, None] = {}
        todo = features_of(wanted)
        while todo:
            for rule in by_head.pop(todo.pop(), ()):
                if rule not in leading:
                    leading[rule] = None
                    todo.extend(rule.body)
        return [*used, *leading]


def free_heads(rule: Rule, draft: Draft) -> Iterator[int]:
    """The heads that the draft lacks and may take."""
    free = rule.heads_mask & ~(draft[0] | draft[1])
    if len(rule.heads) <= 16:
        yield from (head for head in rule.heads if free >> head & 1)
        return
    while free:
        lowest = free & -free
        yield lowest.bit_length() - 1
        free ^= lowest
