"""Anywhere blocking: a node need not be expanded if a copy of an older one can take its place.

The copy keeps the blocked node's edges to its parent, and all other edges of the blocker.
"""

from __future__ import annotations

from owltally_reasoner.normal.concepts import ALL, Lit, RoleId, Why
from owltally_reasoner.tableau.graph.facts import Node
from owltally_reasoner.tableau.graph.graph import Graph, own_children

_NO_ROLES: dict[RoleId, Why] = {}


class Blocking:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.table = graph.theory.table
        self._positional = graph.theory.concepts.positional
        # Nodes by a label that they once had. Labels only grow, so they still include it.
        self._candidates: dict[frozenset[Lit], list[Node]] = {}

    def blocking_rule(self, node: Node) -> bool:
        """A tree node is blocked by an older one that has all of its label and `suits` its parent.
        If there is none, it is expanded from now on and may block."""
        graph = self.graph
        signature = frozenset(node.label) - self._positional
        candidates = self._candidates.setdefault(signature, [])
        former = node.blocker
        if former is not None and former.label.keys() >= signature and self.suits(former, node):
            return True
        for blocker in candidates:
            if self.suits(blocker, node):
                graph.budget.stats.blocked_nodes += 1
                graph.change(node, "blocker", blocker)
                graph.append(blocker.dependents, node)
                if node.rank:
                    graph.change(node, "rank", 0)
                    graph.change(node, "met", 0)
                    graph.retire(own_children(node))
                    graph.release(node)
                return True
        if former is not None:
            graph.change(node, "blocker", None)
        if not candidates or candidates[-1] is not node:
            graph.append(candidates, node)
        return False

    def suits(self, blocker: Node, node: Node) -> bool:
        """Whether the blocker's restrictions would hold beside the node's parent."""
        if not blocker.active or not blocker.rank or blocker.names:
            return False
        if node.rank and node.rank <= blocker.rank:
            return False
        table = self.table
        parent, old_parent = node.parent, blocker.parent
        # A link by name to either parent would be counted there as well as the edge up.
        if (parent is not None and parent.names) or (old_parent is not None and old_parent.names):
            for edge in blocker.edges:
                if not edge.upward and edge.target.names and edge.target in (parent, old_parent):
                    return False
        roles, old_roles = _roles_up(node), _roles_up(blocker)
        label = parent.label if parent is not None else {}
        old_label = old_parent.label if old_parent is not None else {}
        for fact in blocker.universals:
            concept = table[fact.literal]
            if concept.role in roles and concept.kind == ALL and concept.pushed not in label:
                return False
        for fact in blocker.at_leasts:
            concept = table[fact.literal]
            was_met = concept.role in old_roles and concept.filler in old_label
            if was_met and not (concept.role in roles and concept.filler in label):
                return False
        for fact in blocker.at_mosts:
            concept = table[fact.literal]
            counts = concept.role in roles and concept.filler ^ 1 not in label
            if counts and not (concept.role in old_roles and concept.filler ^ 1 not in old_label):
                return False
        return True


def _roles_up(node: Node) -> dict[RoleId, Why]:
    roles = _NO_ROLES
    for edge in node.edges:
        if edge.upward:
            roles = roles | edge.roles if roles else edge.roles
    return roles
