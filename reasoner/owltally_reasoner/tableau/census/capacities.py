"""How many elements can have an at-least, when its witnesses are few and each takes few of them.

If every witness of ≥n r.C has ≤m r⁻, and there are at most u such witnesses, then at most m·u/n
elements have the at-least. Only finite u are used: in an infinite model, edges prove nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from owltally_reasoner import tuning
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Lit, Why
from owltally_reasoner.normal.confinement import Places
from owltally_reasoner.refutation import Pool
from owltally_reasoner.tableau.graph.facts import Fact, Support
from owltally_reasoner.tableau.graph.graph import Graph

Known: TypeAlias = dict[Lit, Why]  # literals that an element has, and why


class Limit(NamedTuple):
    most: int
    support: Support
    pool: Pool | None = None


class Capacities:
    def __init__(self, graph: Graph, trusted: Callable[[Fact], bool]) -> None:
        self._graph = graph
        self._theory = graph.theory
        self._table = graph.theory.table
        self._confinement = graph.confinement
        self._trusted = trusted

    def witness(self, at_least: Lit, universals: Iterable[tuple[Lit, Why]] = ()) -> Known:
        """What each witness of the at-least has, where its owner has those universals too."""
        theory, concept = self._theory, self._table[at_least]
        supers = theory.roles.supers(concept.role)
        seeds = [(concept.filler, ()), (TOP, ()), *theory.edge_marks(concept.role ^ 1)]
        for universal, why in universals:
            limit = theory.concept(universal)
            if limit.kind == kinds.ALL and limit.role in supers:
                seeds.append((limit.pushed, why + supers[limit.role]))
        known: Known = {}
        for seed, why in seeds:
            for literal, further in self._confinement.consequences(seed):
                known.setdefault(literal, why + further)
        return known

    def places(self, known: Known) -> Places | None:
        """The fewest individuals that an element with these literals must be among."""
        options = [
            Places(places.nominals, why + places.why)
            for literal, why in known.items()
            if self._table[literal].kind in (kinds.NOMINAL, kinds.OR)
            and (places := self._confinement.places(literal)) is not None
            and all(nominal in self._graph.origins for nominal in places.nominals)
        ]
        return min(options, key=lambda places: len(places.nominals), default=None)

    def at_mosts_back(self, at_least: Lit, witness: Known) -> list[tuple[Lit, Why]]:
        """The witness's at-mosts that can count the owner of the at-least."""
        back = self._theory.roles.supers(self._table[at_least].role ^ 1)
        return [
            (literal, why + back[self._table[literal].role])
            for literal, why in witness.items()
            if self._table[literal].kind == kinds.AT_MOST and self._table[literal].role in back
        ]

    def owners(self, at_least: Lit, owner: Known, depth: int = 0) -> Limit | None:
        """A limit on the elements that have all of `owner`, by way of one of its at-leasts."""
        witness = self.witness(at_least, owner.items())
        bounds = [
            Limit(self._table[at_most].count, Support((), why + owner.get(filler, ())))
            for at_most, why in self.at_mosts_back(at_least, witness)
            if (filler := self._table[at_most].filler) == TOP or filler in owner
        ]
        places = self.places(witness)
        if places is not None:
            limits = [_least([*bounds, *self._held(at_least, owner, o)]) for o in places.nominals]
            parts = [limit for limit in limits if limit is not None]
            if len(parts) < len(limits):
                return None
            edges, why = sum([limit.most for limit in parts]), places.why
        else:
            at_most = _least(bounds)
            size = self._size(witness, depth + 1) if at_most is not None else None
            if at_most is None or size is None:
                return None
            parts, edges, why = [at_most, size], at_most.most * size.most, ()
        facts = tuple([fact for limit in parts for fact in limit.support.facts])
        why += owner[at_least] + tuple([reason for limit in parts for reason in limit.support.why])
        each = self._table[at_least].count
        return Limit(edges // each, Support(facts, why), Pool(each, edges))

    def _held(self, at_least: Lit, owner: Known, nominal: Lit) -> list[Limit]:
        """The at-mosts in one individual's own label that count the owner."""
        label = self._graph.origins[nominal].label
        trusted: Known = {literal: () for literal, fact in label.items() if self._trusted(fact)}
        return [
            Limit(
                self._table[at_most].count, Support((label[at_most],), why + owner.get(filler, ()))
            )
            for at_most, why in self.at_mosts_back(at_least, trusted)
            if (filler := self._table[at_most].filler) == TOP or filler in owner
        ]

    def _size(self, known: Known, depth: int) -> Limit | None:
        if depth > tuning.LONGEST_CHAIN_OF_CAPACITIES:
            return None
        self._graph.budget.check(4)
        at_leasts = [n for n in known if self._table[n].kind in (kinds.AT_LEAST, kinds.LINK)]
        return _least([self.owners(at_least, known, depth) for at_least in at_leasts])


def _least(limits: Iterable[Limit | None]) -> Limit | None:
    known = [limit for limit in limits if limit is not None]
    return min(known, key=lambda limit: limit.most, default=None)
