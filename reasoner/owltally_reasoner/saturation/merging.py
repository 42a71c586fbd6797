"""Successors that an at-most-one makes into one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set

from owltally_reasoner.saturation.roles import Edge
from owltally_reasoner.saturation.rules import Existential, Rules


class Successor:
    __slots__ = ("atoms", "edge", "fillers", "least")

    def __init__(self, atom: int, existential: Existential, edge: Edge) -> None:
        self.atoms = [atom]
        self.edge = edge
        self.fillers = frozenset((existential.filler,))
        self.least = existential.least


def single_valued(rules: Rules, label: set[int]) -> Set[int]:
    """The roles by which an element with this label has at most one neighbour."""
    bounds = [rules.bounds[atom] for atom in rules.bounds.keys() & label]
    local = {bound.role for bound in bounds if bound.merges}
    return rules.roles.functional | local if local else rules.roles.functional


def merged(
    rules: Rules, atoms: Iterable[int], widened: Mapping[int, Edge], single: Set[int]
) -> list[Successor]:
    successors: dict[Successor, None] = {}
    by_role: dict[int, Successor] = {}
    for atom in atoms:
        existential = rules.existentials[atom]
        new = Successor(atom, existential, widened.get(atom, existential.edge))
        for role in new.edge & single:
            old = by_role.get(role)
            if old is not None and old in successors:
                del successors[old]
                new.atoms += old.atoms
                new.edge |= old.edge
                new.fillers |= old.fillers
                new.least = max(new.least, old.least)
        successors[new] = None
        for role in new.edge & single:
            by_role[role] = new
    return list(successors)
