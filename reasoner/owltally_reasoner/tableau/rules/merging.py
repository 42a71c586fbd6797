"""Two nodes turn out to be one element."""

from __future__ import annotations

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import IS_PARENT, Why
from owltally_reasoner.tableau.graph.facts import Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph


def nominal_merge_rule(graph: Graph, fact: Fact) -> None:
    """The nom-merge rule. x : {o} and y : {o} make x and y one, and the older root stays. A new
    nominal has no root until its first node becomes that."""
    node = fact.node
    root = graph.root_of.get(fact.literal)
    if root is node:
        return
    if node.anonymous:
        graph.seed(node, fact.literal ^ 1)
    if root is None:
        _promote(graph, fact)
        return
    premises = (fact, root.label[fact.literal])
    if node.names and _seniority(node) < _seniority(root):
        node, root = root, node
    merge(graph, node, root, premises, ())


def _seniority(root: Node) -> tuple[int, int]:
    return root.level, -len(root.label) - len(root.edges)


def _promote(graph: Graph, name: Fact) -> None:
    node = name.node
    graph.set_root(name.literal, node)
    graph.append(node.names, name)
    graph.change(node, "blocker", None)
    graph.recount(node)
    graph.release(node)
    for edge in node.edges:  # it was a predecessor of some, and is now a link for others
        graph.touch(edge.target)


def equate(
    graph: Graph, centre: Node, pair: list[Node], premises: tuple[Fact, ...], why: Why
) -> None:
    """Make two neighbours of `centre` one. Where a literal can say so, it does: then the search
    can learn its negation."""
    keeper, other = sorted(pair, key=lambda node: (not node.names, node.level))
    if keeper.names:
        graph.add(other, keeper.names[0].literal, (*premises, keeper.names[0]), why)
    elif other.parent is keeper and centre in pair:
        graph.add(other, IS_PARENT, premises, why)
    else:
        merge(graph, other, keeper, premises, why)


def merge(graph: Graph, node: Node, keeper: Node, premises: tuple[Fact, ...], why: Why) -> None:
    """Retire the node with its tree, and say of the keeper all that was known of it."""
    table = graph.theory.table
    graph.budget.stats.merges += 1
    graph.retire([node])
    parent = node.parent
    for fact in list(node.label.values()):
        concept = table[fact.literal]
        if concept.kind == kinds.UP:
            if parent is not None and parent.active:
                graph.link(keeper, concept.role, parent, (fact, *premises), why)
        elif concept.kind not in (kinds.NOT_UP, kinds.PARENT, kinds.NOT_PARENT):
            graph.add(keeper, fact.literal, (fact, *premises), why)
    for name in node.names:
        graph.set_root(name.literal, keeper)
        graph.append(keeper.names, keeper.label[name.literal])
    for edge in node.edges:
        neighbour = edge.target
        if neighbour.active:
            graph.recount(neighbour)
            if edge.upward:
                continue
            if neighbour.parent is keeper and not neighbour.names and keeper.names:
                # By name again, and not just as an edge up: blocking tells the two apart.
                link = graph.theory.concepts.at_least(1, edge.role ^ 1, keeper.names[0].literal)
                graph.add(neighbour, link, (*edge.premises, *premises, keeper.names[0]), why)
            else:
                graph.link(keeper, edge.role, neighbour, edge.premises + premises, why)
    if parent is not None and parent.active:
        graph.recount(parent)
