"""What the graph is made of. A fact is a literal at a node, and it remembers its reasons."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from owltally_reasoner.normal.concepts import Group, Lit, Proof, Reason, RoleId, Why

Trailed: TypeAlias = Literal["active", "blocker", "data_checked", "dirty", "met", "rank", "settled"]


class Fact:
    """With neither premises nor `why`: a decision, a seed of its node, or a root's name.

    `level` is that of the latest decision that it depends on, wherever it stands on the trail.
    """

    __slots__ = ("level", "literal", "node", "premises", "stamp", "why")

    def __init__(
        self, node: Node, literal: Lit, level: int, stamp: int, premises: tuple[Fact, ...], why: Why
    ) -> None:
        self.node = node
        self.literal = literal
        self.level = level
        self.stamp = stamp
        self.premises = premises
        self.why = why


class Support(Proof):
    """Facts and axioms that together justify something. In a `why`, all the facts are of level 0
    or are premises too."""

    __slots__ = ("facts", "why")

    def __init__(self, facts: tuple[Fact, ...] = (), why: Why = ()) -> None:
        self.facts = facts
        self.why = why


class Clash(Exception):
    """These facts cannot all hold."""

    def __init__(self, facts: tuple[Fact, ...], why: Why) -> None:
        self.facts = facts
        self.why = why


class Edge:
    __slots__ = ("premises", "role", "roles", "target", "upward")

    def __init__(
        self,
        role: RoleId,
        roles: dict[RoleId, Why],
        target: Node,
        premises: tuple[Fact, ...],
        upward: bool,
    ) -> None:
        self.role = role
        self.roles = roles  # the role and those above it
        self.target = target
        self.premises = premises
        self.upward = upward  # it leads to the parent as such, not to a root by its name


class Lemma:
    """Literals at nodes that cannot all hold. The first two are watched."""

    __slots__ = ("entries", "why")

    def __init__(self, entries: list[tuple[Node, Lit]], why: Why) -> None:
        self.entries = entries
        self.why = why


class NoGood(NamedTuple):
    """Literals that no element has together: anywhere, or as a neighbour of one node."""

    literals: frozenset[Lit]
    support: Support


class Fillers(NamedTuple):
    """What the tableau must give the neighbours of one column: the paper's ⟨R, C, n, V⟩."""

    copies: int
    nodes: list[Node]  # that it is, roots first; none for new elements
    names: list[Lit]
    literals: list[Lit]
    roles: list[RoleId]
    other_roles: list[RoleId]  # bounded ones that it does not have


class Node:
    """A root stands for a nominal. Any other node is part of a tree, and stands for `count`
    elements that are alike.

    Going back restores the label, the lists and the fields that `Trailed` names. It leaves `taken`
    and `watches`, which are checked when they are read. The rest is set once.
    """

    __slots__ = (
        "__weakref__",
        "active",
        "anonymous",
        "at_leasts",
        "at_mosts",
        "blocker",
        "children",
        "count",
        "data",
        "data_checked",
        "dependents",
        "dirty",
        "disjunctions",
        "edges",
        "forced",
        "label",
        "level",
        "met",
        "names",
        "no_goods",
        "parent",
        "rank",
        "settled",
        "taken",
        "universals",
        "watches",
    )

    def __init__(self, parent: Node | None, level: int, count: int, anonymous: bool) -> None:
        self.parent = parent
        self.level = level
        self.count = count
        self.anonymous = anonymous  # assumed to be no nominal, and not its own parent
        self.active = False  # not after it is merged, retired or undone
        self.label: dict[Lit, Fact] = {}
        self.names: list[Fact] = []  # a node that has one is a root
        self.edges: list[Edge] = []
        self.children: list[Node] = []
        # The label again, by what each fact asks for.
        self.universals: list[Fact] = []
        self.disjunctions: list[Fact] = []
        self.at_leasts: list[Fact] = []
        self.at_mosts: list[Fact] = []
        self.data: list[Fact] = []
        # How many of the disjunctions, at-leasts and data restrictions are known to be fine.
        self.settled = 0
        self.met = 0
        self.data_checked = 0
        self.dirty = False  # it is on an agenda
        self.rank = 0  # when it was first expanded; 0 before that, and while it is blocked
        self.blocker: Node | None = None
        self.dependents: list[Node] = []  # nodes that it blocks, or once did
        self.taken: dict[Group, Fact] = {}  # stale where the label has lost the fact
        self.watches: dict[Lit, list[Lemma]] = {}
        # For the witness of one at-least: that fact, and the universals behind its other seeds.
        self.forced: tuple[Fact, dict[Lit, Fact]] | None = None
        self.no_goods: list[NoGood] = []  # about its neighbours


def reasons_behind(start: Iterable[Fact | Reason]) -> list[Reason]:
    """All axiom numbers and supports that facts or supports rest on, nearest first."""
    queue = list(start)
    seen = set(queue)
    for item in queue:
        if isinstance(item, Fact):
            further: tuple[Fact | Reason, ...] = item.why + item.premises
        elif isinstance(item, Support):
            further = item.why + item.facts
        else:
            continue
        for reason in further:
            if reason not in seen:
                seen.add(reason)
                queue.append(reason)
    return [item for item in queue if not isinstance(item, Fact)]
