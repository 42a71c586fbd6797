"""Finds the roots that a path relates, for SWRL rules and keys."""

from __future__ import annotations

from typing import TypeAlias

from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.tableau.graph.facts import Fact, Node, Support
from owltally_reasoner.tableau.graph.graph import Graph

PathEnds: TypeAlias = dict[tuple[Node, RoleId], dict[Node, Support]]


class Markers:
    """A role that paths imply has values with no edge to show for it. So `a` gets ∀r.M for an atom
    M that is its own and means nothing else, and the r-values of `a` are where M arrives."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._universals: dict[tuple[RoleId, Lit], Lit] = {}
        self.meanings: dict[Lit, tuple[RoleId, Lit]] = {}  # each atom's role and nominal

    def send(self, name: Fact, role: RoleId) -> None:
        key = role, name.literal
        if key not in self._universals:
            concepts = self._graph.theory.concepts
            marker = concepts.atom()
            self.meanings[marker] = key
            self._universals[key] = concepts.only(role, marker)
        self._graph.add(name.node, self._universals[key], (name,), ())

    def ends(self) -> PathEnds:
        """For a root and a role, the roots that the markers show to be its values."""
        found: PathEnds = {}
        for end in self._graph.roots() if self.meanings else ():
            for marker in sorted(end.label.keys() & self.meanings.keys()):
                role, nominal = self.meanings[marker]
                if start := self._graph.root_of.get(nominal):
                    support = Support((end.label[marker], start.label[nominal]))
                    found.setdefault((start, role), {})[end] = support
                    found.setdefault((end, role ^ 1), {})[start] = support
        return found
