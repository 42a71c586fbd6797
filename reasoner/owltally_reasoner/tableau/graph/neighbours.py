"""Who counts as a neighbour of a node, and how many times."""

from __future__ import annotations

from typing import TypeAlias

from owltally_reasoner.normal.concepts import Concept, Lit
from owltally_reasoner.tableau.graph.facts import Edge, Fact, Node

Neighbours: TypeAlias = dict[Node, list[Edge]]


def neighbours_of(node: Node, predecessors: bool = False) -> Neighbours:
    """The neighbours that are there exactly once in the model; or else the others.

    A predecessor is a tree node that has an edge to a root other than its parent. Blocking may
    leave no copy of it, or infinitely many.
    """
    found: Neighbours = {}
    for edge in node.edges:
        other = edge.target
        if other.active:
            is_predecessor = bool(node.names) and not other.names and other.parent is not node
            if is_predecessor is predecessors:
                found.setdefault(other, []).append(edge)
    return found


def is_own_child(node: Node, other: Node) -> bool:
    return other.parent is node and not other.names


def weight(node: Node, neighbour: Node) -> int:
    return neighbour.count if neighbour.parent is node else 1


def counted_by(at_most: Concept, neighbours: Neighbours) -> list[tuple[Node, Edge]]:
    """The neighbours that an at-most must count: those not known to be outside its filler."""
    counted = []
    for other, edges in neighbours.items():
        if at_most.filler ^ 1 not in other.label:
            for edge in edges:
                if at_most.role in edge.roles:
                    counted.append((other, edge))
                    break
    return counted


def shortages(node: Node, neighbours: Neighbours, table: list[Concept]) -> dict[Fact, int]:
    """How many witnesses each at-least still lacks, for those that lack any."""
    missing = {at_least: table[at_least.literal].count for at_least in node.at_leasts[node.met :]}
    by_filler: dict[Lit, list[Fact]] = {}
    for at_least in missing:
        by_filler.setdefault(table[at_least.literal].filler, []).append(at_least)
    for other, edges in neighbours.items():
        for filler in other.label.keys() & by_filler.keys():
            for at_least in by_filler[filler]:
                role = table[at_least.literal].role
                for edge in edges:
                    if role in edge.roles:
                        missing[at_least] -= weight(node, other)
                        break
    return {at_least: count for at_least, count in missing.items() if count > 0}
