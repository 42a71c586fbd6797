"""The deterministic rules that make edges, and those that follow them."""

from __future__ import annotations

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import RoleId
from owltally_reasoner.tableau.graph.facts import Clash, Edge, Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph


def e_rule(
    graph: Graph, source: Node, role: RoleId, target: Node, premises: tuple[Fact, ...], upward: bool
) -> None:
    """The e-rule. r(x, y) puts r and all roles above it on the edge from x to y, and their
    inverses on the edge from y to x."""
    roles = graph.theory.roles
    _attach(graph, source, Edge(role, roles.supers(role), target, premises, upward))
    _attach(graph, target, Edge(role ^ 1, roles.supers(role ^ 1), source, premises, False))
    if source is target:
        for upper, why in roles.supers(role).items():
            graph.add(source, graph.theory.concepts.self_loop(upper), premises, why)
    if roles.disjoint(role):
        disjoint_roles_rule(graph, source, role, target, premises)


def _attach(graph: Graph, node: Node, edge: Edge) -> None:
    table, roles = graph.theory.table, edge.roles
    graph.append(node.edges, edge)
    domain_rule(graph, node, edge)
    for universal in node.universals:
        if table[universal.literal].role in roles:
            forall_rule(graph, universal, edge)
    if not node.dirty and (
        (edge.target.names and not node.names)
        or any(table[at_most.literal].role in roles for at_most in node.at_mosts)
    ):
        graph.touch(node)


def forall_rule(graph: Graph, universal: Fact, edge: Edge) -> None:
    """The ∀-rule. x : ∀s.C and r(x, y), for r ⊑* s, give y : C.

    To have no s-edge to the parent is a universal too: such an edge clashes with it.
    """
    concept = graph.theory.table[universal.literal]
    premises, why = (universal, *edge.premises), edge.roles[concept.role]
    if concept.kind == kinds.ALL:
        graph.add(edge.target, concept.pushed, premises, why)
    elif edge.upward:
        raise Clash(premises, why)


def domain_rule(graph: Graph, node: Node, edge: Edge) -> None:
    """r(x, y) gives x the atom for ∃r.⊤, which domains and ranges wait for."""
    for mark, why in graph.theory.edge_marks(edge.role):
        if mark not in node.label:
            graph.add(node, mark, edge.premises, why)


def disjoint_roles_rule(
    graph: Graph, source: Node, role: RoleId, target: Node, premises: tuple[Fact, ...]
) -> None:
    """r(x, y) and s(x, y) clash if r and s are disjoint. An asymmetric r is disjoint from r⁻."""
    if len(target.edges) < len(source.edges):
        source, role, target = target, role ^ 1, source
    clash = graph.theory.roles.clash
    for edge in source.edges:
        if edge.target is target and (apart := clash(role, edge.role)) is not None:
            raise Clash(premises + edge.premises, apart)


def link_rule(graph: Graph, fact: Fact) -> bool:
    """x : ∃r.{o} gives r(x, y), where y is the root of o. False if o has no root yet."""
    node, concept = fact.node, graph.theory.table[fact.literal]
    root = graph.root_of.get(concept.filler)
    if root is None:
        return False
    premises = (fact, root.label[concept.filler])
    e_rule(graph, node, concept.role, root, premises, upward=False)
    if node.parent is root and not node.names:
        graph.add(node, graph.theory.concepts.up(concept.role), premises, ())
    return True


def self_rule(graph: Graph, fact: Fact, role: RoleId) -> None:
    """x : ∃r.Self gives r(x, x)."""
    node = fact.node
    if not any(edge.target is node and role in edge.roles for edge in node.edges):
        e_rule(graph, node, role, node, (fact,), upward=False)
