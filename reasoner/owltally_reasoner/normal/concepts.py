"""Interned concepts in negation normal form.

A concept is known by its literal, an integer; `literal ^ 1` is its negation. Each carries the
rules that fire when it enters a label.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Final, NewType, TypeAlias

from owltally_reasoner import tuning

# Plain integers when run. To mypy, each is a type of its own that survives `^ 1`.
if TYPE_CHECKING:

    class Lit(int):
        """A concept or a data range."""

        def __xor__(self, negate: int) -> Lit: ...

    class RoleId(int):
        def __xor__(self, invert: int) -> RoleId: ...

else:
    Lit = RoleId = int

AxiomNumber = NewType("AxiomNumber", int)  # a position in the list that a `Theory` was made of


class Proof:
    """What the search has shown, which in the end rests on axioms."""

    __slots__ = ()


Reason: TypeAlias = AxiomNumber | Proof
Why: TypeAlias = tuple[Reason, ...]  # what justifies a rule or a fact

TOP: Final = Lit(0)
BOTTOM: Final = Lit(1)
IS_PARENT: Final = Lit(2)  # the node is the same element as its parent
_NO_ROLE: Final = RoleId(0)

# A concept's kind is its constructor. The negation of an even kind is the next odd one, bar the
# four forms of restriction.
ATOM: Final = 0
NOT_ATOM: Final = 1
NOMINAL: Final = 2
NOT_NOMINAL: Final = 3
AND: Final = 4
OR: Final = 5
AT_LEAST: Final = 6
AT_MOST: Final = 7  # with a count of one or more
LINK: Final = 8  # ∃r.{o}: an edge to a root
ALL: Final = 9  # no r-neighbour is in the filler
SELF: Final = 10
NOT_SELF: Final = 11
UP: Final = 12  # an edge to the node's parent
NOT_UP: Final = 13
DATA_AT_LEAST: Final = 14
DATA_AT_MOST: Final = 15
PARENT: Final = 16
NOT_PARENT: Final = 17

_POSITIONAL: Final = (UP, NOT_UP, PARENT, NOT_PARENT, NOT_NOMINAL)
_NO_OPERANDS: Final[frozenset[Lit]] = frozenset()


class Group:
    """Concepts of which no element has two."""

    __slots__ = ("members", "why")

    def __init__(self, members: tuple[Lit, ...], why: Why) -> None:
        self.members = members
        self.why = why


class Concept:
    __slots__ = (
        "count",
        "filler",
        "groups",
        "implies",
        "kind",
        "narrows",
        "operand_set",
        "operands",
        "partners",
        "pushed",
        "ready",
        "role",
    )

    def __init__(
        self, kind: int, role: RoleId, count: int, filler: Lit, operands: tuple[Lit, ...]
    ) -> None:
        self.kind = kind
        self.role = role
        self.count = count
        self.filler = filler
        self.operands = operands
        self.operand_set = _NO_OPERANDS  # of a disjunction that is ready
        self.pushed = filler ^ 1  # what a universal gives to each neighbour
        self.ready = False  # whether the rules that are made on first use are there
        self.implies: list[tuple[Lit, Why]] = []
        self.partners: dict[Lit, list[tuple[Lit, Why]]] | None = None  # with this one, they imply
        self.groups: tuple[Group, ...] = ()
        self.narrows: set[Lit] | None = None  # the disjunctions that have its negation


class Concepts:
    """With `counted_bounds`, ≤n is not the negation of ≥n+1, so that their clash has a tally."""

    def __init__(self, counted_bounds: bool) -> None:
        self._bound_variant = int(counted_bounds)
        self.table: list[Concept] = []
        self.positional: set[Lit] = set()  # literals about a node's place, which blocking ignores
        self.enumerates = False  # whether any disjunction has a nominal
        self._interned: dict[tuple[int, ...], Lit] = {}
        self.atom()
        self._pair(PARENT, NOT_PARENT)

    def _pair(
        self,
        kind: int,
        opposite: int,
        role: RoleId = _NO_ROLE,
        count: int = 0,
        filler: Lit = TOP,
        operands: tuple[Lit, ...] = (),
    ) -> Lit:
        literal = Lit(len(self.table))
        negated = tuple([operand ^ 1 for operand in operands]) if operands else ()
        self.table.append(Concept(kind, role, count, filler, operands))
        self.table.append(Concept(opposite, role, count - 1, filler, negated))
        if kind in _POSITIONAL:
            self.positional.add(literal)
        if opposite in _POSITIONAL:
            self.positional.add(literal ^ 1)
        return literal

    def atom(self) -> Lit:
        return self._pair(ATOM, NOT_ATOM)

    def nominal(self) -> Lit:
        """A class of at most one element. That of an individual has its root from the start."""
        return self._pair(NOMINAL, NOT_NOMINAL)

    def conjunction(self, operands: Iterable[Lit]) -> Lit:
        flat: set[Lit] = set()
        for operand in operands:
            concept = self.table[operand]
            if concept.kind == AND:
                flat.update(concept.operands)
            elif operand != TOP:
                flat.add(operand)
        if len(flat) < 2:
            return flat.pop() if flat else TOP
        if BOTTOM in flat or any(operand ^ 1 in flat for operand in flat):
            return BOTTOM
        ordered = tuple(sorted(flat))
        key = (AND, *ordered)
        literal = self._interned.get(key)
        if literal is None:
            literal = self._interned[key] = self._pair(AND, OR, operands=ordered)
            if not self.enumerates:
                self.enumerates = any(self.table[part].kind == NOT_NOMINAL for part in ordered)
        return literal

    def disjunction(self, operands: Iterable[Lit]) -> Lit:
        return self.conjunction([operand ^ 1 for operand in operands]) ^ 1

    def at_least(self, count: int, role: RoleId, filler: Lit, variant: int = 0) -> Lit:
        if count <= 0:
            return TOP
        if filler == BOTTOM:
            return BOTTOM
        key = (AT_LEAST, count, role, filler, variant)
        literal = self._interned.get(key)
        if literal is None:
            kind = LINK if count == 1 and self.table[filler].kind == NOMINAL else AT_LEAST
            literal = self._pair(kind, ALL if count == 1 else AT_MOST, role, count, filler)
            self._interned[key] = literal
        return literal

    def at_most(self, count: int, role: RoleId, filler: Lit) -> Lit:
        return self.at_least(count + 1, role, filler, count and self._bound_variant) ^ 1

    def only(self, role: RoleId, filler: Lit) -> Lit:
        return self.at_least(1, role, filler ^ 1) ^ 1

    def data_at_least(self, count: int, role: RoleId, data_range: Lit) -> Lit:
        if count <= 0:
            return TOP
        return self._restriction(DATA_AT_LEAST, role, count, data_range)

    def data_at_most(self, count: int, role: RoleId, data_range: Lit) -> Lit:
        variant = count and self._bound_variant
        return self._restriction(DATA_AT_LEAST, role, count + 1, data_range, variant) ^ 1

    def self_loop(self, role: RoleId) -> Lit:
        return self._restriction(SELF, role ^ (role & 1), 0, TOP)

    def up(self, role: RoleId) -> Lit:
        return self._restriction(UP, role, 0, TOP)

    def _restriction(
        self, kind: int, role: RoleId, count: int, filler: Lit, variant: int = 0
    ) -> Lit:
        key = (kind, count, role, filler, variant)
        literal = self._interned.get(key)
        if literal is None:
            literal = self._interned[key] = self._pair(kind, kind + 1, role, count, filler)
        return literal

    def conjuncts(self, literal: Lit) -> tuple[Lit, ...]:
        concept = self.table[literal]
        if concept.kind == AND:
            return concept.operands
        return () if literal == TOP else (literal,)

    def add_rule(self, trigger: Lit, conclusion: Lit, why: Why) -> None:
        self.table[trigger].implies.append((conclusion, why))

    def add_pair_rule(self, first: Lit, second: Lit, conclusion: Lit, why: Why) -> None:
        if first == second:
            self.add_rule(first, conclusion, why)
            return
        for one, other in ((first, second), (second, first)):
            concept = self.table[one]
            if concept.partners is None:
                concept.partners = {}
            concept.partners.setdefault(other, []).append((conclusion, why))

    def add_group(self, members: list[Lit], why: Why) -> None:
        distinct: dict[Lit, None] = {}
        for member in members:
            if member in distinct:
                self.add_rule(member, BOTTOM, why)
            distinct[member] = None
        if len(distinct) == 2:
            first, second = distinct
            self.add_pair_rule(first, second, BOTTOM, why)
        elif len(distinct) > 2:
            group = Group(tuple(distinct), why)
            for member in distinct:
                self.table[member].groups += (group,)

    def watch_disjunction(self, literal: Lit) -> None:
        """Have the disjunction looked at again whenever one of its operands is refuted."""
        operands = self.table[literal].operands
        if len(operands) <= tuning.WIDEST_WATCHED_DISJUNCTION:
            for operand in operands:
                refutation = self.table[operand ^ 1]
                if refutation.narrows is None:
                    refutation.narrows = set()
                refutation.narrows.add(literal)
