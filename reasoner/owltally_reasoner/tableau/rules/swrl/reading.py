"""What a finished graph says of its named individuals, each statement with its support."""

from __future__ import annotations

from functools import cached_property

from owltally_reasoner.datatypes import value_key
from owltally_reasoner.datatypes.spaces import DataValue
from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.tableau.graph.facts import Fact, Node, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.rules.markers import Markers, PathEnds


class Reading:
    """Good for one pass: what it has looked up does not follow the graph."""

    def __init__(self, graph: Graph, markers: Markers) -> None:
        self.graph = graph
        self.theory = graph.theory
        self._markers = markers
        self._names: dict[Node, Fact | None] = {}
        self._related: dict[tuple[Node, RoleId], dict[Node, Support]] = {}
        self._values: dict[tuple[Node, RoleId], dict[DataValue, Support]] = {}
        self._holders: dict[RoleId, dict[DataValue, list[Node]]] = {}
        self._members: dict[Lit, list[Node]] = {}

    def name(self, node: Node) -> Fact | None:
        """The fact that makes it a named individual."""
        if node not in self._names:
            known = self.theory.vocabulary.individual_names
            names = (f for f in node.names if f.literal in known and node.active)
            self._names[node] = next((f for f in names if not known[f.literal].is_anonymous), None)
        return self._names[node]

    @cached_property
    def named(self) -> list[Node]:
        return [root for root in self.graph.roots() if self.name(root)]

    def members(self, literal: Lit) -> list[Node]:
        if literal not in self._members:
            self._members[literal] = [root for root in self.named if literal in root.label]
        return self._members[literal]

    def related(self, root: Node, role: RoleId) -> dict[Node, Support]:
        if self.theory.roles.composed_below(role):
            return self._path_ends.get((root, role), {})
        if (root, role) not in self._related:
            self._related[root, role] = {
                edge.target: Support(edge.premises, edge.roles[role])
                for edge in root.edges
                if role in edge.roles and edge.target.names and edge.target.active
            }
        return self._related[root, role]

    @cached_property
    def _path_ends(self) -> PathEnds:
        return self._markers.ends()

    def values(self, root: Node, role: RoleId) -> dict[DataValue, Support]:
        """Those that the label spells out."""
        if (root, role) not in self._values:
            theory = self.theory
            found = self._values[root, role] = {}
            for fact in self.graph.data_at_leasts(root, role):
                concept = theory.table[fact.literal]
                if only := theory.vocabulary.only_value(concept.filler):
                    support = Support((fact,), theory.roles.supers(concept.role)[role])
                    found.setdefault(value_key(only), support)
        return self._values[root, role]

    def holders(self, role: RoleId, value: DataValue) -> list[Node]:
        if role not in self._holders:
            index = self._holders[role] = {}
            for root in self.named:
                for each in self.values(root, role):
                    index.setdefault(each, []).append(root)
        return self._holders[role].get(value, [])

    def unmet_at_least(self, root: Node, role: RoleId) -> Fact | None:
        """One that gives the role a value which the label does not spell out."""
        only_value, table = self.theory.vocabulary.only_value, self.theory.table
        at_leasts = self.graph.data_at_leasts(root, role)
        vague = (f for f in at_leasts if not only_value(table[f.literal].filler))
        return next((fact for fact in vague if not self.is_met(fact)), None)

    def is_met(self, at_least: Fact) -> bool:
        """Whether the values that the label spells out are enough for a data at-least."""
        concept = self.theory.table[at_least.literal]
        is_inside = self.theory.vocabulary.values(concept.filler).has
        return sum(map(is_inside, self.values(at_least.node, concept.role))) >= concept.count
