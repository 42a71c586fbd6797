"""Who counts as a neighbour of a node, and how many times."""

from __future__ import annotations

from typing import TypeAlias

from owltally_reasoner.normal.concepts import Concept
from owltally_reasoner.tableau.graph.facts import Edge, Fact, Node

Neighbours: TypeAlias = dict[Node, list[Edge]]


def neighbours_of(node: Node, visitors: bool = False) -> Neighbours:
    """The neighbours that are there exactly once in the model; or else the others.

    A visitor is a tree node that has an edge to a root other than its parent. Blocking may leave
    no copy of it, or infinitely many.
    """
    found: Neighbours = {}
    for edge in node.edges:
        other = edge.target
        if other.active:
            is_visitor = bool(node.names) and not other.names and other.parent is not node
            if is_visitor is visitors:
                found.setdefault(other, []).append(edge)
    return found


def is_own_child(node: Node, other: Node) -> bool:
    return other.parent is node and not other.names


def weight(node: Node, neighbour: Node) -> int:
    return neighbour.count if neighbour.parent is node else 1


def counted_by(bound: Concept, neighbours: Neighbours) -> list[tuple[Node, Edge]]:
    """The neighbours that an at-most must count: those not known to be outside its filler."""
    counted = []
    for other, edges in neighbours.items():
        if bound.filler ^ 1 not in other.label:
            for edge in edges:
                if bound.role in edge.roles:
                    counted.append((other, edge))
                    break
    return counted


def shortages(node: Node, neighbours: Neighbours, table: list[Concept]) -> dict[Fact, int]:
    """How many witnesses each at-least still lacks, for those that lack any."""
    missing = {need: table[need.literal].count for need in node.needs[node.met :]}
    by_filler: dict[int, list[Fact]] = {}
    for need in missing:
        by_filler.setdefault(table[need.literal].filler, []).append(need)
    for other, edges in neighbours.items():
        for filler in other.label.keys() & by_filler.keys():
            for need in by_filler[filler]:
                role = table[need.literal].role
                for edge in edges:
                    if role in edge.roles:
                        missing[need] -= weight(node, other)
                        break
    return {need: count for need, count in missing.items() if count > 0}
