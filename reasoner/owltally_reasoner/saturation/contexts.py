"""A context stands for every element that has some atoms, and holds all that follows from them."""

from __future__ import annotations

from typing import NamedTuple

from owltally_reasoner.saturation.roles import Edge

NO_ATOM = -1


class Link(NamedTuple):
    """To the successors that one existential asks for, or several that a bound merges."""

    edge: Edge
    fillers: frozenset[int]
    least: int
    target: Context


class Context:
    """It never changes once it is finished. The label is kept as what it adds to that of `base`,
    so that a hierarchy takes little more room than it has classes."""

    __slots__ = (
        "atom",
        "base",
        "counted",
        "extra",
        "is_empty",
        "is_near_individual",
        "is_open",
        "placement",
        "size",
        "uses",
    )

    def __init__(self, atom: int, base: Context | None) -> None:
        self.atom = atom  # NO_ATOM where it starts from several
        self.base = base
        self.extra: tuple[int, ...] = ()
        self.uses: tuple[Context, ...] = ()  # the others that it drew on, beside its base
        self.placement: object = None  # for `Saturated`, which works it out on demand
        self.size: int = base.size if base else 0
        self.counted: tuple[Link, ...] = base.counted if base else ()
        self.is_empty: bool = base.is_empty if base else False
        self.is_open: bool = base.is_open if base else False  # more may follow than the label has
        self.is_near_individual: bool = base.is_near_individual if base else False

    def label(self) -> set[int]:
        label = set(self.extra)
        context = self.base
        while context is not None:
            label.update(context.extra)
            context = context.base
        return label


class Draft:
    """A context while it is being saturated."""

    __slots__ = (
        "context",
        "extra",
        "is_queued",
        "label",
        "links",
        "own",
        "pulled",
        "revision",
        "seeds",
        "uses",
        "waiting",
        "widened",
    )

    def __init__(self, context: Context, seeds: set[int]) -> None:
        self.context = context
        self.seeds = seeds
        self.label = context.base.label() if context.base else set()
        self.extra: set[int] = set()
        self.own: list[int] = []  # the existentials that no finished context brought along
        self.uses: dict[Context, None] = {}
        self.links: list[Link] = []
        self.widened: dict[int, Edge] = {}  # existentials whose successor has more roles
        self.revision = 0  # goes up when a predecessor has something new to learn
        self.pulled: dict[tuple[Context, Edge], int] = {}  # the revision that was last read
        self.waiting: dict[Draft, None] = {}
        self.is_queued = False
