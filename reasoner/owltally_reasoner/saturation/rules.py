"""Horn rules over numbered atoms: the form in which saturation takes an ontology.

An axiom becomes only rules of the form "this atom implies that one". All other rules define helper
atoms, say nothing about the ontology's names, and so can stay when the axiom goes.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.saturation.roles import Edge, RoleBox

TOP = 0
BOTTOM = 1
DOUBT = 2  # the element may break an axiom that no Horn rule stands for
NEAR_INDIVIDUAL = 3  # it has a name, or leads to an element that has one


class Existential(NamedTuple):
    edge: Edge
    filler: int
    least: int


class Bound(NamedTuple):
    most: int
    role: int
    qualifier: int  # each neighbour that counts has it
    merges: bool  # all neighbours by the role are one


class DataRestriction(NamedTuple):
    is_lower: bool
    number: int
    role: int
    values: owl.Expression


class Rules:
    def __init__(self) -> None:
        self.roles = RoleBox()
        self.size = NEAR_INDIVIDUAL + 1
        self.classes: dict[str, int] = {owl.THING.iri: TOP, owl.NOTHING.iri: BOTTOM}
        self.class_names: dict[int, str] = {}  # without the built-in two
        self.individuals: dict[str, int] = {}
        self.individual_atoms: set[int] = set()
        self.told: dict[int, list[int]] = {}
        self.pairs: dict[int, dict[int, int]] = {}  # two atoms, to their conjunction
        self.sends: dict[int, dict[int, list[int]]] = {}  # by role: A ⊑ ∀role.B
        self.existentials: dict[int, Existential] = {}
        self.counted: set[int] = set()  # the existentials that a bound may count
        self.bounds: dict[int, Bound] = {}
        self.qualifiers: set[int] = set()
        self.data: dict[int, DataRestriction] = {}
        self.data_everywhere: list[DataRestriction] = []
        self.datatypes: list[owl.DatatypeDefinition] = []
        self.disjunctions: dict[int, int] = {}  # to the atom that shows one to be satisfied
        self.implied: dict[int, tuple[int, ...]] = {}  # what a recognised definition need not add
        self.has_nominals = False  # an axiom other than a fact can lead to an individual
        self.changed: set[int] = set()  # a label without any of these is not affected
        self.extended: set[int] = set()  # these have gained a rule
        self._helpers: dict[Hashable, int] = {}

    def atom(self) -> int:
        self.size += 1
        return self.size - 1

    def helper(self, key: Hashable) -> tuple[int, bool]:
        """The atom for a key, and whether it is new."""
        atom = self._helpers.get(key)
        if atom is not None:
            return atom, False
        atom = self._helpers[key] = self.atom()
        return atom, True

    def named_class(self, iri: str) -> int:
        atom = self.classes.get(iri)
        if atom is None:
            atom = self.classes[iri] = self.atom()
            self.class_names[atom] = iri
        return atom

    def individual(self, iri: str) -> int:
        atom = self.individuals.get(iri)
        if atom is None:
            atom = self.individuals[iri] = self.atom()
            self.individual_atoms.add(atom)
            self.told[atom] = [NEAR_INDIVIDUAL]
        return atom

    def imply(self, sub: int, sup: int) -> None:
        if sub in self.told:
            self.told[sub].append(sup)
        else:
            self.told[sub] = [sup]
        self.changed.add(sub)
        self.extended.add(sub)

    def retract(self, sub: int, sup: int) -> None:
        self.told[sub].remove(sup)
        if not self.told[sub]:
            del self.told[sub]
        self.changed.add(sub)

    def send(self, sender: int, role: int, message: int) -> None:
        self.sends.setdefault(role, {}).setdefault(sender, []).append(message)
        self.changed.add(sender)
        self.extended.add(sender)

    def sent(self, label: set[int], edge: Edge) -> set[int]:
        """What an element with this label requires of its neighbour along the edge."""
        messages: set[int] = set()
        for role in edge:
            if table := self.sends.get(role):
                messages.update(*map(table.__getitem__, table.keys() & label))
        return messages

    def existential(self, role: int, filler: int, least: int = 1) -> int:
        atom, is_new = self.helper((role, filler, least))
        if is_new:
            self.existentials[atom] = Existential(self.roles.edge(role), filler, least)
        return atom

    def when_all(self, atoms: Iterable[int]) -> int:
        """An atom that follows from all of these together."""
        distinct = sorted(set(atoms) - {TOP})
        if not distinct or distinct[0] == BOTTOM:
            return BOTTOM if distinct else TOP
        joined = distinct[0]
        for atom in distinct[1:]:
            partners = self.pairs.setdefault(joined, {})
            if atom not in partners:
                partners[atom] = self.pairs.setdefault(atom, {})[joined] = self.atom()
                self.changed.add(max(atom, joined))  # the later one tends to be the rarer
                self.extended.update((atom, joined))
            joined = partners[atom]
        return joined

    def when_any(self, atoms: Iterable[int]) -> int:
        """An atom that follows from each of these."""
        distinct = frozenset(atoms) - {BOTTOM}
        if TOP in distinct or len(distinct) < 2:
            return min(distinct, default=BOTTOM)
        either, is_new = self.helper(("any", distinct))
        for atom in distinct if is_new else ():
            self.imply(atom, either)
        return either

    def when_two(self, atoms: list[int]) -> list[int]:
        """Atoms of which one follows from any two of these. Halving keeps their number linear."""
        found = []
        while len(atoms) > 1:
            couples = [atoms[index : index + 2] for index in range(0, len(atoms), 2)]
            found += [self.when_all(couple) for couple in couples if len(couple) == 2]
            atoms = [self.when_any(couple) for couple in couples] if len(atoms) > 2 else []
        return found

    def all_of(self, atoms: Iterable[int]) -> int:
        """An atom from which all of these follow."""
        distinct = frozenset(atoms) - {TOP}
        if len(distinct) < 2:
            return min(distinct, default=TOP)
        whole, is_new = self.helper(("all", distinct))
        for atom in distinct if is_new else ():
            self.imply(whole, atom)
        return whole

    def loop(self, role: int) -> int:
        """The atom of the elements that the role relates to themselves."""
        return self.helper(("loop", role & ~1))[0]
