"""Which concepts can only be one of a few nominals, by the rules that need no search."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from owltally_reasoner import tuning
from owltally_reasoner.normal.concepts import (
    AT_LEAST,
    AT_MOST,
    DATA_AT_MOST,
    LINK,
    NOMINAL,
    OR,
    TOP,
    Lit,
    Reason,
    RoleId,
    Why,
)
from owltally_reasoner.normal.theory import Theory


class Places(NamedTuple):
    nominals: tuple[Lit, ...]
    why: Why


class Confinement:
    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._known: dict[tuple[Lit, int], Places | None] = {}
        self._functional: dict[RoleId, tuple[RoleId, Why] | None] = {}
        self._sought: dict[Lit, tuple[Lit, ...]] = {}

    def consequences(self, literal: Lit) -> Iterator[tuple[Lit, Why]]:
        """The literal, and what follows from it alone short of a nominal's assertions."""
        found: dict[Lit, Why] = {literal: ()}
        queue = [literal]
        for current in queue:
            yield current, found[current]
            concept = self._theory.concept(current)
            if concept.kind != NOMINAL:
                for conclusion, why in concept.implies:
                    if conclusion not in found:
                        found[conclusion] = found[current] + why
                        queue.append(conclusion)

    def places(self, literal: Lit, depth: int = 0) -> Places | None:
        """The fewest nominals that we can show every element of the concept to be among."""
        if (literal, depth) not in self._known:
            options = []
            for implied, why in self.consequences(literal):
                kind = self._theory.table[implied].kind
                if kind == NOMINAL:
                    options.append(Places((implied,), why))
                elif (
                    kind == OR
                    and depth < tuning.DEEPEST_UNION
                    and (union := self._union(implied, depth))
                ):
                    options.append(Places(union.nominals, why + union.why))
            fewest = min(options, key=lambda places: len(places.nominals), default=None)
            self._known[literal, depth] = fewest
        return self._known[literal, depth]

    def sought(self, literal: Lit) -> tuple[Lit, ...]:
        """The nominals that its elements compete for: to be one, or to have one as a value."""
        if literal not in self._sought:
            theory = self._theory
            options = [self.places(literal)] if theory.concepts.enumerates else []
            for implied, _ in self.consequences(literal) if self._bounded else ():
                at_least = theory.table[implied]
                if at_least.kind in (AT_LEAST, LINK) and self._is_bounded(at_least.role ^ 1):
                    marks = [mark for mark, _ in theory.edge_marks(at_least.role ^ 1)]
                    options += map(self.places, (at_least.filler, *marks))
            self._sought[literal] = next((each.nominals for each in options if each), ())
        return self._sought[literal]

    def functional(self, role: RoleId) -> tuple[RoleId, Why] | None:
        """A role, this one or above it, by which nothing has two values."""
        if role not in self._functional:
            theory, supers = self._theory, self._theory.roles.supers(role)
            found = (
                (limit.role, step + why + supers[limit.role])
                for mark, step in theory.edge_marks(role)
                for literal, why in self.consequences(mark)
                if (limit := theory.table[literal]).kind in (AT_MOST, DATA_AT_MOST)
                and (limit.count, limit.filler) == (1, TOP)
                and limit.role in supers
            )
            self._functional[role] = next(found, None)
        return self._functional[role]

    def offers_places(self, literal: Lit) -> bool:
        """Whether it is a disjunction, and at least one operand competes for nominals."""
        concept = self._theory.table[literal]
        return concept.kind == OR and any(
            self.places(o) or self.sought(o) for o in concept.operands
        )

    @cached_property
    def _bounded(self) -> set[RoleId]:
        theory = self._theory
        concepts = theory.table if theory.vocabulary.individual_names else ()
        return {concept.role for concept in concepts if concept.kind == AT_MOST}

    def _is_bounded(self, role: RoleId) -> bool:
        return not self._bounded.isdisjoint(self._theory.roles.supers(role))

    def _union(self, disjunction: Lit, depth: int) -> Places | None:
        nominals: dict[Lit, None] = {}
        reasons: dict[Reason, None] = {}
        for operand in self._theory.table[disjunction].operands:
            is_open_ended = operand in self._theory.further_slots
            places = None if is_open_ended else self.places(operand, depth + 1)
            if places is None:
                return None
            nominals.update(dict.fromkeys(places.nominals))
            reasons.update(dict.fromkeys(places.why))
        return Places(tuple(nominals), tuple(reasons))
