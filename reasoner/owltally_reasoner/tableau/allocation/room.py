"""An allocation that has no solution, as a tally: how many does each place have room for?

A linear count misses that a table for five holds only two couples. So each place's room is the
most that it can take in whole numbers, whatever becomes of the others.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from owltally_reasoner import owl, tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.sat import SatProgram
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import Lit, Reason, RoleId
from owltally_reasoner.refutation import Counted, Tally, TallyLine
from owltally_reasoner.tableau.allocation.elements import Element, Request, Variables
from owltally_reasoner.tableau.graph.facts import Fact, Support, reasons_behind

_MOST_PARTS = 6


class AllocationProof(Support):
    __slots__ = ("_theory", "_variables")

    def __init__(self, variables: Variables) -> None:
        support = variables.support()
        super().__init__(support.facts, support.why)
        self._variables = variables
        self._theory = variables.graph.theory

    def tally(self, budget: Budget) -> Tally | None:
        """For the first restriction or disjunction whose individuals need more than there is."""
        names = self._theory.vocabulary.individual_names
        families: dict[Lit, dict[Element, Request]] = {}
        for each in self._variables.requests:
            if each.owner.names and each.owner.names[0].literal in names:
                given = {each.owner.variables.get(literal) for literal in each.owner.certain}
                if given.issuperset(each.given):
                    families.setdefault(each.literal, {})[each.owner] = each
        wholes = sorted((list(each.values()) for each in families.values()), key=len, reverse=True)
        for family in chain(wholes, *map(_parts_linked_alike, wholes)):
            if len(family) > 1 and (tally := self._count(family, budget)):
                return tally
        return None

    def _count(self, family: list[Request], budget: Budget) -> Tally | None:
        left_out = set(map(id, family))
        others = (each for each in self._variables.requests if id(each) not in left_out)
        program = self._variables.with_requests(others)
        takers: dict[Lit, list[int]] = {}
        for request in family:
            for place, term in request.places.items():
                takers.setdefault(place, []).append(term)
        needed = family[0].least * len(family)
        room: dict[Lit, int] = {}
        for place, terms in takers.items():
            most = _most(program, terms, budget)
            if most is None or sum(room.values(), most) > needed:
                return None
            room[place] = most
        lines = [self._room(family[0].literal, place, most) for place, most in room.items() if most]
        if sum(room.values()) == needed:
            if not needed % 2 or not self._pairs_off(family, program, budget):
                return None
            pairs = TallyLine(Counted.PAIRS, needed - 1, property=lines[0].property)
            lines = [replace(pairs, axioms=lines[0].axioms)]
        axioms = self._axioms([self])
        apart = tuple(each for each in axioms if isinstance(each, owl.DifferentIndividuals))
        confined = tuple(each for each in axioms if not isinstance(each, owl.DifferentIndividuals))
        return Tally(tuple(map(self._need, family)), tuple(lines), None, apart, confined)

    def _pairs_off(self, family: list[Request], program: SatProgram, budget: Budget) -> bool:
        """Whether each link that meets a need meets just one other need as well."""
        concept = self._theory.table[family[0].literal]
        names = {request.owner.names[0].literal: request for request in family}
        loops = [request.places[name] for name, request in names.items() if name in request.places]
        return (
            concept.kind == kinds.AT_LEAST
            and concept.role ^ 1 in self._theory.roles.supers(concept.role)
            and all(each.places.keys() == names.keys() for each in family)
            and all(concept.filler in each.owner.certain for each in family)
            and _most(program, loops, budget) == 0
        )

    def _need(self, request: Request) -> TallyLine:
        individual = self._theory.vocabulary.individual_names[request.owner.names[0].literal]
        axioms = self._axioms([request.owner.certain[request.literal]])
        return TallyLine(Counted.INDIVIDUAL, 1, request.least, individual=individual, axioms=axioms)

    def _room(self, literal: Lit, place: Lit, most: int) -> TallyLine:
        vocabulary, table = self._theory.vocabulary, self._theory.table
        owner = vocabulary.individual_names.get(place)
        if table[literal].kind == kinds.OR:
            filler = None if owner else vocabulary.expression(place)
            return TallyLine(Counted.ROOM, most, filler=filler, owner=owner)
        role = table[literal].role
        element = next(each for each in self._variables.roots.values() if place in each.certain)
        limits = [
            fact
            for fact in element.certain.values()
            if table[fact.literal].kind == kinds.AT_MOST
            and table[fact.literal].role in self._theory.roles.supers(role ^ 1)
        ]
        name = vocabulary.roles.name(role)
        return TallyLine(Counted.ROOM, most, 1, name, owner=owner, axioms=self._axioms(limits))

    def _axioms(self, reasons: Iterable[Fact | Reason]) -> tuple[owl.Axiom, ...]:
        numbers = sorted(each for each in reasons_behind(reasons) if isinstance(each, int))
        return tuple(self._theory.axioms[number] for number in numbers)


def _parts_linked_alike(family: list[Request]) -> list[list[Request]]:
    """Where some bring others along, a place may have too little room for just those."""
    parts: dict[frozenset[tuple[RoleId, int]], list[Request]] = {}
    for request in family:
        links = Counter(
            role
            for role, targets in request.owner.edges.items()
            for support in targets.values()
            if support is not None
        )
        parts.setdefault(frozenset(links.items()), []).append(request)
    return list(parts.values()) if 1 < len(parts) <= _MOST_PARTS else []


def _most(program: SatProgram, terms: list[int], budget: Budget) -> int | None:
    solution = program.solve(budget, tuning.ALLOCATOR, maximise=terms)
    return None if solution is None else sum(solution[term] for term in terms)
