"""The lines of a tally, with those that are alike taken together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Term
from owltally_reasoner.refutation import Counted, Tally, TallyLine

from owltally.explain.sources import distinct
from owltally.explain.text import number

FEWEST_TAKEN_TOGETHER = 4
FEWEST_IN_A_RUN = 6


@dataclass(frozen=True, slots=True)
class Bounds:
    """Lines that differ only in their individual, their owner or their filler."""

    lines: tuple[TallyLine, ...]
    is_loose: bool = False  # the lines differ in more than that, and the first is an example

    @property
    def first(self) -> TallyLine:
        return self.lines[0]

    @property
    def total(self) -> int:
        return sum(line.weight * line.count for line in self.lines)

    @property
    def names(self) -> list[Term]:
        """What tells the lines apart."""
        names = [line.individual or line.owner or _told_by(line) for line in self.lines]
        return [name for name in names if name is not None]

    @property
    def axioms(self) -> list[Axiom]:
        return distinct(axiom for line in self.lines for axiom in line.axioms)


def _told_by(line: TallyLine) -> Term | None:
    match line.filler:
        case owl.OneOf((value,)):
            return value
        case owl.THING | owl.ANY_LITERAL:
            return line.property
    return line.filler


def taken_together(lines: Sequence[TallyLine]) -> list[Bounds]:
    groups: dict[Hashable, list[TallyLine]] = {}
    for line in lines:
        key = line.counted, line.count, line.weight, line.property, line.owner and line.filler
        groups.setdefault(key, []).append(line)
    found = []
    for group in groups.values():
        first = group[0]
        is_run = first.counted is Counted.RESTRICTION and len(group) >= FEWEST_TAKEN_TOGETHER
        if is_run or first.individual or first.owner or first.counted is Counted.ROOM:
            found.append(Bounds(tuple(group)))
        else:
            found += [Bounds((line,)) for line in group]
    return _runs_joined(found)


def _runs_joined(groups: Sequence[Bounds]) -> list[Bounds]:
    def size(bounds: Bounds) -> Hashable:
        return bounds.first.counted, bounds.first.count, bounds.first.weight, len(bounds.lines) == 1

    sizes = Counter(size(bounds) for bounds in groups if len(bounds.lines) == 1)
    runs: dict[Hashable, list[Bounds]] = {}
    for index, bounds in enumerate(groups):
        runs.setdefault(
            size(bounds) if sizes[size(bounds)] >= FEWEST_IN_A_RUN else index, []
        ).append(bounds)
    return [
        Bounds(tuple(each.first for each in run), is_loose=True) if run[1:] else run[0]
        for run in runs.values()
    ]


def centred(tally: Tally) -> Tally:
    """A count across the ontology whose bounds are all one individual's is about that one."""
    lines = (*tally.needed, *tally.available)
    owners = {line.owner for line in lines if line.counted is Counted.RESTRICTION}
    if tally.subject is not None or tally.cases or len(owners) != 1 or None in owners:
        return tally
    if not all(line.counted is Counted.RESTRICTION for line in tally.needed):
        return tally
    needed = tuple(replace(line, owner=None) for line in tally.needed)
    available = tuple(replace(line, owner=None) for line in tally.available)
    return replace(tally, subject=owners.pop(), needed=needed, available=available)


def pooled(tally: Tally) -> Tally:
    """A limit on members that was found by a division is clearer as the product that fails."""
    if len(tally.available) != 1 or any(n.weight > 1 for n in (*tally.needed, *tally.available)):
        return tally
    [limit] = tally.available
    if tally.cases or limit.pool is None:
        return tally
    needed = tuple(replace(line, weight=limit.pool.each) for line in tally.needed)
    return replace(tally, needed=needed, available=(replace(limit, count=limit.pool.total),))


def is_pooled(line: TallyLine) -> bool:
    """Whether its count is one of places, and not of those who take them."""
    return line.pool is not None and line.pool.each > 1 and line.count == line.pool.total


def reduced(tally: Tally) -> Tally:
    """Without what stands on both sides, as the two halves of an `exactly` may."""
    if tally.cases:
        return replace(tally, cases=tuple(map(reduced, tally.cases)))

    def less(lines: Sequence[TallyLine], others: Sequence[TallyLine]) -> tuple[TallyLine, ...]:
        weights = {_bound(line): line.weight for line in others}
        left = [replace(line, weight=line.weight - weights.get(_bound(line), 0)) for line in lines]
        return tuple(line for line in left if line.weight > 0)

    needed, available = less(tally.needed, tally.available), less(tally.available, tally.needed)
    return replace(tally, needed=needed, available=available)


def _bound(line: TallyLine) -> TallyLine:
    return replace(line, weight=1, axioms=())


def product(line: TallyLine) -> str:
    sizes = " × ".join(number(size) for _, size in line.factors)
    return f"{sizes} = {number(line.count)}" if line.factors[1:] else sizes


def leaves(tally: Tally) -> list[Tally]:
    return [leaf for case in tally.cases for leaf in leaves(case)] if tally.cases else [tally]


def cited_by(tally: Tally) -> list[Axiom]:
    lines = (*tally.needed, *tally.available)
    of_lines = [axiom for line in lines for axiom in line.axioms]
    return distinct([*of_lines, *tally.apart, *tally.confined])
