"""The property axioms, and the ways in which the other axioms use each property."""

from __future__ import annotations

from typing import TypeAlias

from owltally_reasoner import owl

# All the roles that hold from one element to a neighbour.
Edge: TypeAlias = frozenset[int]
Chain: TypeAlias = tuple[int, ...]


class RoleBox:
    """Roles are numbers, and `role ^ 1` is the inverse. Ask only once all inclusions are in."""

    def __init__(self) -> None:
        self.chains: dict[int, list[Chain]] = {}
        self.functional: set[int] = set()
        self.reflexive: set[int] = set()
        self.disjoint: list[frozenset[int]] = []
        self.demanded: set[int] = set()  # by an at-least
        self.asserted: set[int] = set()
        self.to_nominals: set[int] = set()
        self.looped: set[int] = set()  # by a `Self` that is required
        self.loop_tested: set[int] = set()  # by a `Self` that is looked for
        self.bounded: set[int] = set()
        self._objects: dict[str, int] = {}
        self._data: dict[str, int] = {}
        self._told: dict[int, list[int]] = {}
        self._edges: dict[int, Edge] = {}
        self._inverses: dict[Edge, Edge] = {}

    def number(self, name: owl.Property) -> int:
        if isinstance(name, owl.Inverse):
            return self.number(name.property) ^ 1
        numbers = self._objects if isinstance(name, owl.ObjectProperty) else self._data
        role = numbers.get(name.iri)
        if role is None:
            role = numbers[name.iri] = 2 * (len(self._objects) + len(self._data))
        return role

    def object_properties(self) -> dict[str, int]:
        return dict(self._objects)

    def include(self, sub: int, sup: int) -> None:
        self._told.setdefault(sub, []).append(sup)
        self._told.setdefault(sub ^ 1, []).append(sup ^ 1)

    def include_chain(self, chain: Chain, sup: int) -> None:
        if len(chain) == 1:
            self.include(chain[0], sup)
            return
        self.chains.setdefault(sup, []).append(chain)
        self.chains.setdefault(sup ^ 1, []).append(tuple([role ^ 1 for role in reversed(chain)]))

    def edge(self, role: int) -> Edge:
        """The role and those above it."""
        edge = self._edges.get(role)
        if edge is None:
            found, pending = {role}, [role]
            for lower in pending:
                fresh = set(self._told.get(lower, ())) - found
                found |= fresh
                pending += fresh
            edge = self._edges[role] = frozenset(found)
        return edge

    def inverse(self, edge: Edge) -> Edge:
        inverse = self._inverses.get(edge)
        if inverse is None:
            inverse = self._inverses[edge] = frozenset([role ^ 1 for role in edge])
        return inverse

    def above(self, roles: set[int]) -> set[int]:
        return {upper for role in roles for upper in self.edge(role)}

    def both_ways(self, roles: set[int]) -> set[int]:
        return {upper ^ flip for upper in self.above(roles) for flip in (0, 1)}

    def is_counted(self, edge: Edge) -> bool:
        """Whether a bound at either end may count the edge."""
        return not (self.bounded.isdisjoint(edge) and self.bounded.isdisjoint(self.inverse(edge)))

    def uses(self) -> int:
        """Grows when a property is used in a new way, which changes the rules of other axioms."""
        kinds = self.demanded, self.asserted, self.to_nominals, self.looped, self.loop_tested
        return len(self.bounded) + sum(map(len, kinds))
