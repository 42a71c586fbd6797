"""The tableau's rules as clauses, for every literal and edge that some choice can lead to.

Each clause holds in every model, where a variable says that the element exists and is in the
concept. Data restrictions, keys and SWRL rules are left out, so the clauses say too little.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Concept, Lit, RoleId, Why
from owltally_reasoner.tableau.allocation.elements import Element, Request, Variables
from owltally_reasoner.tableau.graph.facts import Support


class Grounder:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.theory = variables.graph.theory
        self.elements = list(variables.roots.values())
        self.at_leasts: list[tuple[Element, Lit]] = []
        self.at_mosts: list[tuple[Element, Lit]] = []
        self._literals: deque[tuple[Element, Lit]] = deque()
        self._edges: deque[tuple[Element, RoleId, Element]] = deque()
        self._met: set[tuple[Element, Lit, Element]] = set()
        for root, element in variables.roots.items():
            for edge in root.edges:
                for role, why in edge.roles.items() if edge.target.active else ():
                    targets = element.edges.setdefault(role, {})
                    targets.setdefault(variables.roots[edge.target], Support(edge.premises, why))
            self._literals.extend((element, literal) for literal in element.certain)

    def run(self) -> None:
        while self._literals or self._edges:
            self.variables.graph.budget.check()
            if self._literals:
                self._expand(*self._literals.popleft())
            else:
                self._connect(*self._edges.popleft())

    def spare(self, parent: Element) -> Element:
        self.elements.append(Element(None, parent))
        return self.elements[-1]

    def allow(self, element: Element, literal: Lit) -> int:
        """The variable of a literal that the element may now have, with all that follows."""
        if literal not in element.possible and literal ^ 1 not in element.certain:
            self._literals.append((element, literal))
        return self.variables.has(element, literal)

    def allow_edge(self, source: Element, role: RoleId, target: Element) -> int:
        if target not in source.edges.setdefault(role, {}):
            source.edges[role][target] = target.edges.setdefault(role ^ 1, {})[source] = None
            self._edges.extend([(source, role, target), (target, role ^ 1, source)])
            edge = self.variables.edge(source, role, target)
            self._literals.extend((each, TOP) for each in (source, target))
            for end in (source, target):
                if end.is_spare:
                    self.variables.clause((edge,), (self.variables.has(end, TOP),))
        return self.variables.edge(source, role, target)

    def _imply(self, given: Sequence[int], element: Element, literal: Lit, why: Why) -> None:
        self.variables.clause(given, (self.allow(element, literal),), why)

    def _expand(self, element: Element, literal: Lit) -> None:
        if literal in element.possible:
            return
        element.possible[literal] = None
        concept, has = self.theory.concept(literal), self.variables.has
        for place in element.moves:
            self._copy_literal(element, place, literal)
        is_move = concept.kind == kinds.NOMINAL and self._nominal(element, literal)
        for conclusion, why in () if is_move else concept.implies:
            if conclusion not in element.certain:
                self._imply((has(element, literal),), element, conclusion, why)
        partners = concept.partners or {}
        for partner in sorted(partners.keys() & element.possible.keys()):
            for conclusion, why in partners[partner]:
                if conclusion not in element.certain:
                    given = has(element, literal), has(element, partner)
                    self._imply(given, element, conclusion, why)
        self._constructor(element, literal, concept)

    def _constructor(self, element: Element, literal: Lit, concept: Concept) -> None:
        variables, kind = self.variables, concept.kind
        if kind == kinds.OR:
            is_open = concept.operand_set.isdisjoint(element.certain)
            if is_open and literal not in self.theory.slot_choices:
                options = [self.allow(element, operand) for operand in concept.operands]
                places = dict(zip(concept.operands, options, strict=True))
                given = [variables.has(element, literal)]
                variables.requests.append(Request(element, literal, 1, options, places, given, ()))
        elif kind in (kinds.LINK, kinds.SELF):
            target = element if kind == kinds.SELF else variables.named(concept.filler)
            if target is not None and literal not in element.certain:
                edge = self.allow_edge(element, concept.role, target)
                variables.clause((variables.has(element, literal),), (edge,))
        elif kind == kinds.AT_LEAST:
            self.at_leasts.append((element, literal))
        elif kind in (kinds.ALL, kinds.AT_MOST):
            if kind == kinds.AT_MOST:
                self.at_mosts.append((element, literal))
            self.watch_neighbours(element, literal)

    def watch_neighbours(self, element: Element, literal: Lit) -> None:
        role = self.theory.table[literal].role
        element.restrictions.setdefault(role, []).append(literal)
        for target in list(element.edges.get(role, ())):
            self._meet(element, literal, target)

    def _meet(self, element: Element, literal: Lit, target: Element) -> None:
        """What a restriction asks of one neighbour."""
        if (element, literal, target) in self._met:
            return
        self._met.add((element, literal, target))
        concept, variables = self.theory.table[literal], self.variables
        if concept.kind == kinds.AT_LEAST:
            self.allow(target, concept.filler)
        elif concept.kind == kinds.AT_MOST:
            if not self.is_primitive(concept.filler):
                self.allow(target, concept.filler ^ 1)
        elif concept.pushed not in target.certain and not self._is_not(target, concept.pushed ^ 1):
            given = variables.has(element, literal), variables.edge(element, concept.role, target)
            self._imply(given, target, concept.pushed, ())

    def is_primitive(self, literal: Lit) -> bool:
        """Whether an element is in the concept only if its label says so."""
        return self.theory.table[literal].kind == kinds.ATOM and literal not in self.theory.lazy

    def _is_not(self, element: Element, literal: Lit) -> bool:
        root = self.variables.graph.root_of.get(literal)
        return root is not None and bool(self.variables.apart(element, self.variables.roots[root]))

    def _connect(self, source: Element, role: RoleId, target: Element) -> None:
        variables, theory = self.variables, self.theory
        edge = variables.edge(source, role, target)
        for upper, why in theory.roles.supers(role).items():
            if upper != role and not source.edges.get(upper, {}).get(target):
                variables.clause((edge,), (self.allow_edge(source, upper, target),), why)
        if role in theory.has_edge and theory.has_edge[role] not in source.certain:
            self._imply((edge,), source, theory.has_edge[role], ())
        if source is target:
            self._imply((edge,), source, theory.concepts.self_loop(role), ())
        for literal in source.restrictions.get(role, ()):
            self._meet(source, literal, target)
        for place in source.moves:
            self._copy_edge(source, place, role, target)

    def _nominal(self, element: Element, literal: Lit) -> bool:
        """Whether the element would move: all that it has then goes to the nominal's root."""
        variables = self.variables
        place = None if literal in element.certain else variables.named(literal)
        if place is None:
            return False
        same = variables.has(element, literal)
        if reason := variables.apart(element, place):
            variables.clause((same,), ())
            variables.rely_on(reason.why, reason.facts)
            return True
        if (known := place.moves.get(element, element.moves.get(place))) is not None:
            variables.clause((same,), (known,))
            variables.clause((known,), (same,))
            return place in element.moves
        element.moves[place] = same
        for each in list(element.possible):
            self._copy_literal(element, place, each)
        for role, targets in list(element.edges.items()):
            for target in list(targets):
                self._copy_edge(element, place, role, target)
        return True

    def _copy_literal(self, element: Element, place: Element, literal: Lit) -> None:
        concept = self.theory.concept(literal)
        is_other_name = concept.kind == kinds.NOMINAL and literal not in element.certain
        is_met = literal in place.certain or not concept.operand_set.isdisjoint(place.certain)
        if not is_other_name and not is_met:
            given = element.moves[place], self.variables.has(element, literal)
            self._imply(given, place, literal, ())

    def _copy_edge(self, element: Element, place: Element, role: RoleId, target: Element) -> None:
        given = element.moves[place], self.variables.edge(element, role, target)
        copy = self.allow_edge(place, role, place if target is element else target)
        self.variables.clause(given, (copy,))
