"""The elements of an allocation, and a variable for each literal or edge that one may have."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from owltally_reasoner.counting.sat import SatProgram
from owltally_reasoner.normal.concepts import BOTTOM, Group, Lit, Reason, RoleId, Why
from owltally_reasoner.tableau.graph.facts import Fact, Node, Support
from owltally_reasoner.tableau.graph.graph import Graph


class Element:
    """A root or the goal, with what holds of it before any choice; or a spare: an element that may
    exist, and is then none of those."""

    def __init__(self, node: Node | None, parent: Element | None = None) -> None:
        self.names = list(node.names) if node else []
        self.certain: dict[Lit, Fact] = dict(node.label) if node else {}
        self.parent = parent  # of a spare, the element whose at-least it is for
        self.is_spare = node is None
        self.depth: int = parent.depth + 1 if parent else 0
        self.possible: dict[Lit, None] = {}  # the certain literals too
        self.variables: dict[Lit, int] = {}
        # By role, closed upwards in the hierarchy. The support is that of a certain edge.
        self.edges: dict[RoleId, dict[Element, Support | None]] = {}
        self.restrictions: dict[RoleId, list[Lit]] = {}  # that have a say in each neighbour
        self.moves: dict[Element, int] = {}  # the roots that an enumeration may make it


class Request(NamedTuple):
    """An at-least or a disjunction: where all that is `given` holds, so do `least` of the terms."""

    owner: Element
    literal: Lit
    least: int
    terms: list[int]
    places: dict[Lit, int]  # the terms again, by the nominal or operand that each one takes
    given: list[int]
    why: Why


class Variables:
    """The program, and all that its constraints rest on."""

    def __init__(self, graph: Graph, goal: Node | None) -> None:
        self.graph = graph
        self.program = SatProgram()  # without the requests
        self.requests: list[Request] = []
        self.roots = {root: Element(root) for root in graph.roots()}
        self.goal = None
        if goal is not None and goal.active and not goal.names:
            self.goal = self.roots[goal] = Element(goal)
        self._edges: dict[tuple[Element, RoleId, Element], int] = {}
        self._facts: dict[Fact, None] = {}
        self._why: dict[Reason, None] = {}
        self._groups: dict[Element, dict[Group, Fact]] = {}
        self._apart: dict[tuple[Element, Element], Support | None] = {}

    def with_requests(self, requests: Iterable[Request]) -> SatProgram:
        program = self.program.copy()
        for request in requests:
            program.between(request.least, request.terms, None, request.given)
        return program

    def support(self) -> Support:
        return Support(tuple(self._facts), tuple(self._why))

    def rely_on(self, why: Why, facts: Iterable[Fact] = ()) -> None:
        self._why.update(dict.fromkeys(why))
        self._facts.update(dict.fromkeys(facts))

    def clause(self, given: Sequence[int], options: Sequence[int], why: Why = ()) -> None:
        self.graph.budget.check()
        self.program.any_of(options, given)
        if why:
            self.rely_on(why)

    def named(self, nominal: Lit) -> Element | None:
        """None for a new nominal, which has no root before a choice."""
        root = self.graph.root_of.get(nominal)
        if root is not None and len(root.names) > 1:
            self.rely_on((), root.names)
        return None if root is None else self.roots[root]

    def has(self, element: Element, literal: Lit) -> int:
        variable = element.variables.get(literal)
        if variable is None:
            variable = element.variables[literal] = self.program.variable()
            if fact := element.certain.get(literal) or element.certain.get(literal ^ 1):
                self.clause((), (variable if fact.literal == literal else ~variable,))
                self.rely_on((), (fact,))
            elif literal == BOTTOM:
                self.clause((variable,), ())
            elif literal ^ 1 in element.variables:
                self.clause((variable, element.variables[literal ^ 1]), ())
        return variable

    def edge(self, source: Element, role: RoleId, target: Element) -> int:
        variable = self._edges.get((source, role, target))
        if variable is None:
            variable = self.program.variable()
            self._edges[source, role, target] = self._edges[target, role ^ 1, source] = variable
            if support := source.edges[role][target]:
                self.clause((), (variable,))
                self.rely_on(support.why, support.facts)
        return variable

    def both(self, first: int, second: int) -> int:
        variable = self.program.variable()
        self.clause((first, second), (variable,))
        self.clause((variable,), (first,))
        self.clause((variable,), (second,))
        return variable

    def apart(self, one: Element, other: Element) -> Support | None:
        """Why two elements are not the same, if their labels show it."""
        if one.is_spare != other.is_spare:
            return Support()
        if (one, other) not in self._apart:
            self._apart[one, other] = self._apart[other, one] = self._difference(one, other)
        return self._apart[one, other]

    def _difference(self, one: Element, other: Element) -> Support | None:
        theirs = self._groups_of(other)
        for group, fact in self._groups_of(one).items():
            if group in theirs and theirs[group].literal != fact.literal:
                return Support((fact, theirs[group]), group.why)
        self.graph.budget.check()
        for literal, fact in one.certain.items():
            if literal ^ 1 in other.certain:
                return Support((fact, other.certain[literal ^ 1]))
            partners = self.graph.theory.table[literal].partners or {}
            for partner in sorted(partners.keys() & other.certain.keys()):
                for conclusion, why in partners[partner]:
                    if conclusion == BOTTOM:
                        return Support((fact, other.certain[partner]), why)
        return None

    def _groups_of(self, element: Element) -> dict[Group, Fact]:
        if element not in self._groups:
            table, facts = self.graph.theory.table, element.certain.values()
            self._groups[element] = {g: fact for fact in facts for g in table[fact.literal].groups}
        return self._groups[element]
