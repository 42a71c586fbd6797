"""The whole allocation as a program: the clauses, and a row for each at-least and at-most."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import Group, Lit, RoleId, Why
from owltally_reasoner.tableau.allocation.demands import Demand, demands_of
from owltally_reasoner.tableau.allocation.elements import Element, Request, Variables
from owltally_reasoner.tableau.allocation.grounding import Grounder
from owltally_reasoner.tableau.graph.facts import Node
from owltally_reasoner.tableau.graph.graph import Graph


class Encoding:
    """With `optimistic`, it assumes what makes a solution easy to carry out: that names differ
    unless an enumeration joins them, and that spares serve where witnesses have no name. Without
    that, it says no more than the axioms do, and to have no solution is a proof."""

    def __init__(
        self, graph: Graph, goal: Node | None, optimistic: bool, with_spares: bool
    ) -> None:
        self.variables = variables = Variables(graph, goal)
        self.grounder = Grounder(variables)
        self.is_proof = True  # nothing has been assumed
        self.witnesses: dict[tuple[Element, Lit], dict[Element, int]] = {}
        self._graph, self._theory, self._optimistic = graph, graph.theory, optimistic
        self._known_cliques: dict[tuple[Element, ...], list[list[Element]]] = {}
        if variables.goal is not None and optimistic:
            for root in graph.roots():  # where there is no room for more, an individual may do
                self.grounder.allow(variables.goal, root.names[0].literal)
        for demand in demands_of(self.grounder, optimistic and with_spares):
            self._add_at_least(demand)
        for owner, at_most in self.grounder.at_mosts:
            self._add_at_most(owner, at_most)
        for element in self.grounder.elements:
            self._add_exclusions(element)
        self._add_lemmas()

    def _counted(
        self, owner: Element, restriction: Lit, target: Element, inside: int | None
    ) -> int:
        """The variable that says that a neighbour counts. `inside` is None if it is sure to be in
        the filler."""
        variables = self.variables
        term = variables.edge(owner, self._theory.table[restriction].role, target)
        if inside is not None:
            term = variables.both(term, inside)
        for moved in target.moves.values() if self._optimistic else ():
            self.is_proof = False
            term = variables.both(term, ~moved)
        return term

    def _add_at_least(self, demand: Demand) -> None:
        owner, at_least, universals, places, why = demand
        variables, concept = self.variables, self._theory.table[at_least]
        self.is_proof &= places is not None
        terms = {}
        for place in owner.edges[concept.role] if places is None else places:
            is_sure = concept.filler in place.certain
            inside = None if is_sure else variables.has(place, concept.filler)
            terms[place] = self._counted(owner, at_least, place, inside)
        self.witnesses.setdefault((owner, at_least), {}).update(terms)
        given = [variables.has(owner, literal) for literal in (at_least, *universals)]
        named = {each.names[0].literal: term for each, term in terms.items() if each.names}
        request = Request(owner, at_least, concept.count, list(terms.values()), named, given, why)
        variables.requests.append(request)
        variables.rely_on(why)

    def _add_at_most(self, owner: Element, at_most: Lit) -> None:
        variables, concept = self.variables, self._theory.table[at_most]
        filler, is_primitive = concept.filler, self.grounder.is_primitive(concept.filler)
        neighbours = [
            each
            for each in owner.edges.get(concept.role, ())
            if (filler in each.possible if is_primitive else filler ^ 1 not in each.certain)
        ]
        self._graph.budget.check(len(neighbours))
        if len(neighbours) <= concept.count:
            return
        self._add_role_sums(owner, concept.role)
        key = tuple(neighbours)
        if key not in self._known_cliques:
            self._known_cliques[key] = self._cliques(neighbours)
        cliques = self._known_cliques[key]
        if self._optimistic and len(cliques) > 1:
            self.is_proof, cliques = False, [neighbours]
        for clique in cliques:
            terms = []
            for each in clique if len(clique) > concept.count else ():
                if filler in each.certain:
                    variables.rely_on((), (each.certain[filler],))
                    inside = None
                else:
                    inside = variables.has(each, filler ^ (not is_primitive))
                    inside = inside if is_primitive else ~inside
                terms.append(self._counted(owner, at_most, each, inside))
            if terms:
                variables.program.between(0, terms, concept.count, (variables.has(owner, at_most),))

    def _cliques(self, elements: list[Element]) -> list[list[Element]]:
        """Groups whose members are known to differ, since names are not unique."""
        cliques: list[list[Element]] = []
        covered: set[Element] = set()
        for first in elements:
            if first not in covered and not (self._optimistic and cliques[1:]):
                cliques.append([first])
                for element in sorted(elements, key=covered.__contains__):
                    if self._differs(element, cliques[-1]):
                        cliques[-1].append(element)
                covered.update(cliques[-1])
        return cliques

    def _differs(self, element: Element, others: list[Element]) -> bool:
        reasons = []
        for other in others:
            if other is element or (reason := self.variables.apart(element, other)) is None:
                return False
            reasons.append(reason)
        for reason in reasons:
            self.variables.rely_on(reason.why, reason.facts)
        return True

    def _add_exclusions(self, element: Element) -> None:
        variables = self.variables
        groups: dict[Group, list[Lit]] = {}
        for literal in element.possible:
            for group in self._theory.table[literal].groups:
                groups.setdefault(group, []).append(literal)
        for group, members in groups.items():
            if len(members) > 1:
                variables.program.between(0, [variables.has(element, m) for m in members], 1)
                variables.rely_on(group.why)
        for role, targets in element.edges.items():
            for other, why in self._theory.roles.disjoint(role).items():
                for target in targets:
                    if target in element.edges.get(other, ()):
                        edges = [variables.edge(element, each, target) for each in (role, other)]
                        variables.clause(edges, (), why)

    def _add_role_sums(self, owner: Element, role: RoleId) -> None:
        """Disjoint roles below a bounded one share its edge. The clauses imply that, but without
        this row the solver's linear program would let half an edge serve two of them."""
        roles, variables = self._theory.roles, self.variables
        below: list[RoleId] = []
        why: Why = ()
        for lower in owner.edges:
            if role in roles.supers(lower) and roles.disjoint(lower) and lower != role:
                reasons = [roles.clash(lower, other) for other in below]
                if None not in reasons:
                    below.append(lower)
                    why += sum(filter(None, reasons), roles.supers(lower)[role])
        for target in owner.edges[role] if len(below) > 1 else ():
            parts = [variables.edge(owner, r, target) for r in below if target in owner.edges[r]]
            variables.program.between(0, [*parts, ~variables.edge(owner, role, target)], 1)
            variables.rely_on(why)

    def _add_lemmas(self) -> None:
        """What the search has learned covers some of what the clauses leave out."""
        roots = self.variables.roots
        watched = (lemma for root in roots for each in root.watches.values() for lemma in each)
        for lemma in dict.fromkeys(watched):
            if all(node in roots for node, _ in lemma.entries):
                given = [next(self._says(roots[n], literal), None) for n, literal in lemma.entries]
                if None not in given:
                    self.variables.clause([v for v in given if v is not None], (), lemma.why)

    def _says(self, element: Element, literal: Lit) -> Iterator[int]:
        concept = self._theory.table[literal]
        target = self.variables.named(concept.filler) if concept.kind == kinds.LINK else None
        if target is not None and target in element.edges.get(concept.role, ()):
            yield self.variables.edge(element, concept.role, target)
        elif literal in element.possible:
            yield self.variables.has(element, literal)
