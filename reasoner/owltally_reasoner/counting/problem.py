"""A counting problem, and its two answers.

A feature is a small integer. A column is a set of features that one element can have: a bit mask
that obeys every rule and exclusion. A row bounds the number of elements that have all its features.
The `reason` of a rule or row belongs to the caller: this package only hands it back.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

Plan: TypeAlias = dict[int, int]  # how many elements each column has

IMPRECISE = "the numbers are too large to count exactly"


def mask_of(features: Iterable[int]) -> int:
    mask = 0
    for feature in features:
        mask |= 1 << feature
    return mask


def features_of(mask: int) -> list[int]:
    features = []
    while mask:
        highest = mask.bit_length() - 1
        features.append(highest)
        mask ^= 1 << highest
    features.reverse()
    return features


class Rule:
    """An element with all of `body` has at least `least` of `heads`. No heads: there is none."""

    __slots__ = ("body", "body_mask", "heads", "heads_mask", "least", "reason")

    def __init__(
        self, body: tuple[int, ...], heads: tuple[int, ...], reason: object = None, least: int = 1
    ) -> None:
        self.body = body
        self.heads = heads
        self.least = least
        self.reason = reason
        self.body_mask = mask_of(body)
        self.heads_mask = mask_of(heads)


class Exclusion:
    """No element has two of `members`."""

    __slots__ = ("mask", "members", "reason")

    def __init__(self, members: tuple[int, ...], reason: object = None) -> None:
        self.members = members
        self.mask = mask_of(members)
        self.reason = reason


def cliques(exclusions: Iterable[Exclusion]) -> Iterator[tuple[int, ...]]:
    """Lists that exclude just the same, with pairs joined into lists as long as greed makes them.
    One list is a far tighter constraint than all of its pairs are."""
    enemies: dict[int, int] = {}
    for exclusion in exclusions:
        if len(exclusion.members) == 2 == exclusion.mask.bit_count():
            for member in exclusion.members:
                enemies[member] = enemies.get(member, 0) | exclusion.mask ^ 1 << member
        else:
            yield exclusion.members
    unlisted = dict(enemies)
    for first in enemies:
        while candidates := unlisted[first]:
            members = [first]
            while candidates:
                members.append(candidates.bit_length() - 1)
                candidates &= enemies[members[-1]]
            listed = mask_of(members)
            for member in members:
                unlisted[member] &= ~listed
            yield tuple(members)


class Row:
    __slots__ = ("features", "lower", "mask", "reason", "upper")

    def __init__(
        self, features: tuple[int, ...], lower: int, upper: int | None, reason: object = None
    ) -> None:
        self.features = features
        self.mask = mask_of(features)
        self.lower = lower
        self.upper = upper
        self.reason = reason  # None for a row that a split on whole numbers added


def by_shape(rows: Iterable[Row]) -> list[list[Row]]:
    """Rows that play the same part in a proof tend to look alike."""
    shapes: dict[object, list[Row]] = {}
    for row in rows:
        shapes.setdefault((len(row.features), row.lower, row.upper), []).append(row)
    return list(shapes.values())


@dataclass(slots=True)
class Problem:
    rules: list[Rule] = field(default_factory=list)
    exclusions: list[Exclusion] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    last_resorts: int = 0  # features that a greedy plan takes only when it must


@dataclass(slots=True)
class Shortfall:
    """A proof that there is no plan.

    Under `weights`, no column that obeys `used` has a positive sum over its rows, and yet the
    bounds have: the lower ones where the weight is positive, the upper ones where it is negative.
    With `cases`, there is one such proof for each side of a split instead.
    """

    weights: dict[Row, int]
    used: list[Rule | Exclusion]
    cases: tuple[Shortfall, ...] = ()

    def leaves(self) -> list[Shortfall]:
        return [leaf for case in self.cases for leaf in case.leaves()] if self.cases else [self]


class RowIndex:
    """Finds the rows that a column counts in, by the rarest feature of each."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = list(rows)
        occurrences: dict[int, int] = {}
        for row in self.rows:
            for feature in row.features:
                occurrences[feature] = occurrences.get(feature, 0) + 1
        self.by_key: dict[int, list[Row]] = {}
        for row in self.rows:
            key = min(row.features, key=occurrences.__getitem__)
            self.by_key.setdefault(key, []).append(row)
        self.keys = mask_of(self.by_key)

    def matching(self, column: int) -> list[Row]:
        return [
            row
            for key in features_of(column & self.keys)
            for row in self.by_key[key]
            if row.mask & column == row.mask
        ]

    def totals(self, plan: Plan) -> dict[Row, int]:
        totals = dict.fromkeys(self.rows, 0)
        for column, count in plan.items():
            for row in self.matching(column):
                totals[row] += count
        return totals

    def accepts(self, plan: Plan) -> bool:
        return all(
            row.lower <= total and (row.upper is None or total <= row.upper)
            for row, total in self.totals(plan).items()
        )
