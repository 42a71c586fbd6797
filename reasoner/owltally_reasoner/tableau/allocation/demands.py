"""Finds the elements that can be the witnesses of each at-least."""

from __future__ import annotations

from typing import NamedTuple

from owltally_reasoner import tuning
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Lit, Why
from owltally_reasoner.tableau.allocation.elements import Element
from owltally_reasoner.tableau.allocation.grounding import Grounder


class Demand(NamedTuple):
    """An at-least whose witnesses are among some elements, if the universals hold."""

    owner: Element
    at_least: Lit
    universals: tuple[Lit, ...]
    places: list[Element] | None  # None: its neighbours, spares among them
    why: Why


def demands_of(grounder: Grounder, with_spares: bool) -> list[Demand]:
    """Runs the grounder to its end. An at-least that has no demand is left to the tableau."""
    finder, known = _Finder(grounder, with_spares), -1
    while known < len(finder.demands):
        known = len(finder.demands)
        grounder.run()
        for owner, at_least in grounder.at_leasts:
            finder.find_witnesses(owner, at_least)
    return list(finder.demands.values())


class _Finder:
    def __init__(self, grounder: Grounder, with_spares: bool) -> None:
        self.grounder, self.variables = grounder, grounder.variables
        self.demands: dict[tuple[Element, Lit, tuple[Lit, ...]], Demand] = {}
        self._graph, self._theory = grounder.variables.graph, grounder.theory
        self._with_spares = with_spares
        self._closed: set[tuple[Element, Lit]] = set()
        self._seeking: dict[Lit, bool] = {}

    def find_witnesses(self, owner: Element, at_least: Lit) -> None:
        self._graph.budget.check()
        if (owner, at_least) in self._closed:
            return
        theory, concept = self._theory, self._theory.table[at_least]
        neighbours = owner.edges.get(concept.role, {}).items()
        if sum(bool(why) and concept.filler in e.certain for e, why in neighbours) >= concept.count:
            return
        limits: list[tuple[Lit, tuple[Lit, ...], Why]] = [
            (literal, (), why)
            for literal, why in (
                (concept.filler, ()),
                (TOP, ()),
                *theory.edge_marks(concept.role ^ 1),
            )
        ]
        limits += [
            (theory.table[universal].pushed, (universal,), why)
            for role, why in theory.roles.supers(concept.role).items()
            for universal in owner.restrictions.get(role, ())
            if theory.table[universal].kind == kinds.ALL
        ]
        demands = [each for limit in limits if (each := self._confined(owner, at_least, *limit))]
        sure = [each for each in demands if all(u in owner.certain for u in each.universals)]
        if sure:
            self._closed.add((owner, at_least))
            demands = [min(sure, key=lambda each: len(each.places or ()))]
        elif not demands and self._with_spares and any(self._seeks(each[0]) for each in limits):
            self._closed.add((owner, at_least))
            self._add_spares(owner, at_least)
        for demand in demands:
            self.demands.setdefault(demand[:3], demand)
            for place in demand.places or ():
                self.grounder.allow_edge(owner, concept.role, place)
                self.grounder.allow(place, concept.filler)

    def _confined(
        self, owner: Element, at_least: Lit, literal: Lit, universals: tuple[Lit, ...], why: Why
    ) -> Demand | None:
        """For a literal that each witness has."""
        found = self._graph.confinement.places(literal)
        named = [self.variables.named(nominal) for nominal in found.nominals] if found else []
        if found is None or None in named:
            return None
        places = list(dict.fromkeys(each for each in named if each is not None))
        return Demand(owner, at_least, universals, places, why + found.why)

    def _seeks(self, start: Lit) -> bool:
        """Whether its elements or their descendants may have a nominal as a neighbour."""
        if start not in self._seeking:
            theory, queue, seen = self._theory, [start], {start}
            for literal in queue:
                self._graph.budget.check()
                concept = theory.concept(literal)
                if concept.kind in (kinds.NOMINAL, kinds.LINK):
                    self._seeking[start] = True
                    break
                further = [*concept.operands, *[each for each, _ in concept.implies]]
                if concept.kind == kinds.AT_LEAST:
                    further += [concept.filler, *dict(theory.edge_marks(concept.role ^ 1))]
                elif concept.kind == kinds.ALL:
                    further.append(concept.pushed)
                queue += [each for each in dict.fromkeys(further) if each not in seen]
                seen.update(further)
        return self._seeking.setdefault(start, False)

    def _add_spares(self, owner: Element, at_least: Lit) -> None:
        """Where there would be too many, the witnesses are left to the tableau."""
        concept, grounder = self._theory.table[at_least], self.grounder
        is_looking_back = concept.count == 1 and owner.parent in owner.edges.get(concept.role, ())
        if not is_looking_back:
            room = tuning.MOST_SPARES + len(self.variables.roots) - len(grounder.elements)
            if concept.count > room or owner.depth >= tuning.DEEPEST_SPARE:
                return
            for _ in range(concept.count):
                grounder.allow_edge(owner, concept.role, grounder.spare(owner))
            for other in self.variables.roots.values() if not owner.is_spare else ():
                if concept.filler in other.certain and concept.filler != TOP:
                    grounder.allow_edge(owner, concept.role, other)
        self.demands[owner, at_least, ()] = Demand(owner, at_least, (), None, ())
        grounder.watch_neighbours(owner, at_least)
