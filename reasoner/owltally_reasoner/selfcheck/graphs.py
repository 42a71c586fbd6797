"""Checks that a graph is finished: every fact holds in the model that unravelling it gives."""

from __future__ import annotations

from typing import NamedTuple

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.selfcheck import SelfCheckFailed
from owltally_reasoner.selfcheck.models import check_model
from owltally_reasoner.tableau.graph.facts import Node
from owltally_reasoner.tableau.search.search import Search

_SMALL_TRAIL = 2000


class _Neighbour(NamedTuple):
    node: Node
    roles: set[RoleId]
    least: int
    most: float
    is_self: bool


def check_graph(search: Search, since: int) -> None:
    """Of a large graph, only the nodes that have changed `since` that stamp."""
    graph = search.graph
    since = since if len(graph.trail) > _SMALL_TRAIL else 0
    for node in {fact.node for fact in graph.trail if fact.stamp > since and fact.node.active}:
        _check_node(graph.theory, node)
    check_model(search)


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise SelfCheckFailed(f"the finished graph has {fault}")


def _check_node(theory: Theory, node: Node) -> None:
    """A blocked node is checked as the copy of its blocker that takes its place."""
    twin = node.blocker or node
    label = twin.label
    _require(twin.active and twin.blocker is None, "a blocker that is not expanded")
    _require(label.keys() >= node.label.keys() - theory.concepts.positional, "a poor blocker")
    neighbours = _neighbours(node, twin)
    groups: set[kinds.Group] = set()
    for literal in label:
        concept = theory.table[literal]
        _require(concept.ready and literal ^ 1 not in label, "a clash")
        consequences = list(concept.implies)
        for partner in label.keys() & (concept.partners or {}).keys():
            consequences += (concept.partners or {})[partner]
        _require(all(conclusion in label for conclusion, _ in consequences), "a rule left to fire")
        _require(groups.isdisjoint(concept.groups), "two of a disjoint group")
        groups.update(concept.groups)
        _require(
            _holds(concept, node, twin, neighbours), f"an unmet concept of kind {concept.kind}"
        )
    for _, roles, _, _, is_self in neighbours:
        for role in roles:
            _require(role not in theory.has_edge or theory.has_edge[role] in label, "no edge mark")
            _require(roles.isdisjoint(theory.roles.disjoint(role)), "disjoint roles on one edge")
            _require(not is_self or theory.concepts.self_loop(role) in label, "a hidden loop")


def _neighbours(node: Node, twin: Node) -> list[_Neighbour]:
    found: dict[tuple[Node, str], _Neighbour] = {}
    own = [edge for edge in twin.edges if not edge.upward]
    for edge in own + [edge for edge in node.edges if edge.upward]:
        other = edge.target
        if not other.active:
            continue
        if other is twin and not edge.upward:
            relation, blank = "self", _Neighbour(other, set(), 1, 1, True)
        elif other.parent is twin and not other.names and not edge.upward:
            relation, blank = "child", _Neighbour(other, set(), other.count, other.count, False)
        elif node.names and not other.names:
            most = 0 if other.blocker or not node.at_mosts else _copies(other, {})
            relation, blank = "other", _Neighbour(other, set(), 0, most, False)
        else:
            relation, blank = "other", _Neighbour(other, set(), 1, 1, False)
        found.setdefault((other, relation), blank).roles.update(edge.roles)
    return list(found.values())


def _copies(node: Node | None, known: dict[Node, float]) -> float:
    """A node that is met again on the way up has infinitely many."""
    if node is None or node.names:
        return 1
    if node not in known:
        known[node] = float("inf")
        places = {node, *[d for d in node.dependents if d.active and d.blocker is node]}
        known[node] = sum([place.count * _copies(place.parent, known) for place in places])
    return known[node]


def _holds(concept: kinds.Concept, node: Node, twin: Node, neighbours: list[_Neighbour]) -> bool:
    kind = concept.kind
    if kind == kinds.OR:
        return any(operand in twin.label for operand in concept.operands)
    if kind == kinds.NOMINAL:
        return bool(node.names)
    if kind not in (kinds.ALL, kinds.SELF, kinds.AT_LEAST, kinds.LINK, kinds.AT_MOST):
        return True
    related = [neighbour for neighbour in neighbours if concept.role in neighbour.roles]
    if kind == kinds.ALL:
        return all(concept.pushed in other.label for other, *_ in related)
    if kind == kinds.SELF:
        return any(neighbour.is_self for neighbour in related)
    if kind == kinds.AT_MOST:
        counted = [each.most for each in related if concept.filler ^ 1 not in _label(each.node)]
        return sum(counted) <= concept.count
    return (
        sum([each.least for each in related if concept.filler in _label(each.node)])
        >= concept.count
    )


def _label(node: Node) -> set[Lit]:
    return node.label.keys() | (node.blocker or node).label.keys()
