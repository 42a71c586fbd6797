"""The property hierarchy. A role is an integer, and `role ^ 1` is its inverse."""

from __future__ import annotations

from owltally_reasoner.normal.concepts import RoleId, Why
from owltally_reasoner.owl import DataProperty, Inverse, ObjectProperty, Property


class Roles:
    """All inclusions must be added before the first question is asked."""

    def __init__(self) -> None:
        self.names: list[ObjectProperty | DataProperty] = []
        self.chains: dict[RoleId, list[tuple[tuple[RoleId, ...], Why]]] = {}
        self._numbers: dict[Property, RoleId] = {}
        self._told: dict[RoleId, list[tuple[RoleId, Why]]] = {}
        self._told_disjoint: dict[RoleId, list[tuple[RoleId, Why]]] = {}
        self._supers: dict[RoleId, dict[RoleId, Why]] = {}
        self._disjoint: dict[RoleId, dict[RoleId, Why]] = {}
        self._composed: dict[RoleId, list[RoleId]] = {}

    def number(self, name: Property) -> RoleId:
        number = self._numbers.get(name)
        if number is None:
            if isinstance(name, Inverse):
                number = self.number(name.property) ^ 1
            else:
                number = RoleId(2 * len(self.names))
                self.names.append(name)
            self._numbers[name] = number
        return number

    def knows(self, name: Property) -> bool:
        return name in self._numbers

    def name(self, role: RoleId) -> Property:
        name = self.names[role >> 1]
        return Inverse(name) if role & 1 and isinstance(name, ObjectProperty) else name

    def include(self, sub: RoleId, sup: RoleId, why: Why) -> None:
        self._told.setdefault(sub, []).append((sup, why))
        self._told.setdefault(sub ^ 1, []).append((sup ^ 1, why))

    def include_chain(self, chain: tuple[RoleId, ...], sup: RoleId, why: Why) -> None:
        if len(chain) == 1:
            self.include(chain[0], sup, why)
            return
        mirrored = tuple([role ^ 1 for role in reversed(chain)])
        self.chains.setdefault(sup, []).append((chain, why))
        self.chains.setdefault(sup ^ 1, []).append((mirrored, why))

    def separate(self, first: RoleId, second: RoleId, why: Why) -> None:
        for one, other in ((first, second), (second, first)):
            self._told_disjoint.setdefault(one, []).append((other, why))
            self._told_disjoint.setdefault(one ^ 1, []).append((other ^ 1, why))

    def supers(self, role: RoleId) -> dict[RoleId, Why]:
        """The role and all above it, each with a shortest list of inclusions that leads there."""
        found = self._supers.get(role)
        if found is None:
            found = self._supers[role] = {role: ()}
            queue = [role]
            for lower in queue:
                for upper, why in self._told.get(lower, ()):
                    if upper not in found:
                        found[upper] = found[lower] + why
                        queue.append(upper)
        return found

    def disjoint(self, role: RoleId) -> dict[RoleId, Why]:
        """Roles that no pair in `role` is in; nor, then, in any role below them."""
        found = self._disjoint.get(role)
        if found is None:
            found = self._disjoint[role] = {}
            for upper, path in self.supers(role).items():
                for other, why in self._told_disjoint.get(upper, ()):
                    found.setdefault(other, path + why)
        return found

    def clash(self, first: RoleId, second: RoleId) -> Why | None:
        """Why no pair is in both roles, if so."""
        for other, why in self.disjoint(first).items():
            path = self.supers(second).get(other)
            if path is not None:
                return why + path
        return None

    def composed_below(self, role: RoleId) -> list[RoleId]:
        """The roles that head a chain and are included in `role`. None for a simple role."""
        found = self._composed.get(role)
        if found is None:
            found = [head for head in self.chains if role in self.supers(head)]
            self._composed[role] = found
        return found

    def first_steps(self, role: RoleId) -> list[RoleId]:
        """Roles, `role` first, such that every path that implies it starts with one of them."""
        steps = [role]
        for step in steps:
            for head in self.composed_below(step):
                for chain, _ in self.chains[head]:
                    if not any(known in self.supers(chain[0]) for known in steps):
                        steps.append(chain[0])
        return steps
