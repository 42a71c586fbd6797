"""Carries out a plan, by decisions about the nodes that are there and births of new ones."""

from __future__ import annotations

from typing import NamedTuple

from owltally_reasoner.counting.problem import Plan, RowIndex, features_of
from owltally_reasoner.normal.concepts import IS_PARENT, NOMINAL
from owltally_reasoner.tableau.algebra.modelling import Beside
from owltally_reasoner.tableau.algebra.neighbourhood import Neighbourhood
from owltally_reasoner.tableau.graph.births import bear_planned
from owltally_reasoner.tableau.graph.facts import Node
from owltally_reasoner.tableau.graph.graph import Graph


class Column(NamedTuple):
    """Neighbours of one kind, by what the tableau must give them."""

    copies: int
    nodes: list[Node]  # that it is, roots first; none for new elements
    names: list[int]
    literals: list[int]
    roles: list[int]
    other_roles: list[int]  # bounded ones that it does not have


def read_plan(around: Neighbourhood, plan: Plan) -> list[Column]:
    theory, model = around.graph.theory, around.model
    table, needs = theory.table, RowIndex(around.needs)
    columns = []
    for kind, copies in plan.items():
        features = features_of(kind)
        meanings = [model.meanings[feature] for feature in features]
        held = [meaning for meaning in meanings if isinstance(meaning, int)]
        roles = [meaning.role for meaning in meanings if isinstance(meaning, Beside)]
        nodes = [around.identities[feature] for feature in features if feature in around.identities]
        literals = [table[around.needs[row].literal].filler for row in needs.matching(kind)]
        literals += [literal for literal in held if literal in theory.further_slots]
        bounds = [table[bound.literal] for bound in around.bounds]
        literals += [b.filler ^ 1 for b in bounds if b.role in roles and b.filler ^ 1 in held]
        column = Column(
            copies,
            sorted(dict.fromkeys(node for node in nodes if node.active), key=lambda n: not n.names),
            [literal for literal in held if table[literal].kind == NOMINAL],
            literals,
            _lowest(around.graph, roles),
            [bound.role for bound in bounds if bound.role not in roles],
        )
        columns.append(column)
    return columns


def _lowest(graph: Graph, roles: list[int]) -> list[int]:
    supers = graph.theory.roles.supers
    lowest: list[int] = []
    for role in sorted(roles, key=lambda role: -len(supers(role))):
        if not any(role in supers(lower) for lower in lowest):
            lowest.append(role)
    return lowest


def carry_out(graph: Graph, node: Node, columns: list[Column], children: list[Node]) -> None:
    """The plan replaces these children, but for those that are what it asks for."""
    spare = list(children)
    new = []
    for column in columns:
        if not column.nodes:
            kept = next((child for child in spare if _fits(child, column)), None)
            if kept is None:
                new.append(column)
            else:
                spare.remove(kept)
    graph.retired += graph.retire(spare)
    for column in columns:
        if column.nodes:
            _decide(graph, node, column)
    # Births come last. A failed step is planned again, and what was learned about a child born
    # before it could be lost with that child, again and again.
    up = graph.theory.concepts.up
    for column in new:
        seeds = [*column.literals, *column.names, *[up(r ^ 1) ^ 1 for r in column.other_roles]]
        bear_planned(graph, node, column.roles, seeds, column.copies, not column.names)


def has_role(child: Node, role: int) -> bool:
    """Whether it is a value of its parent by this role."""
    return any(edge.upward and role ^ 1 in edge.roles for edge in child.edges)


def _fits(child: Node, column: Column) -> bool:
    return (
        child.count == column.copies
        and not column.names
        and all(literal in child.label for literal in column.literals)
        and all(has_role(child, role) for role in column.roles)
        and not any(has_role(child, role) for role in column.other_roles)
    )


def _decide(graph: Graph, node: Node, column: Column) -> None:
    keeper, *others = column.nodes
    steps = [(keeper, literal) for literal in column.literals]
    steps += [(keeper, name) for name in column.names if graph.root_of.get(name) is None]
    for other in others:
        steps.append((other, keeper.names[0].literal) if keeper.names else (node, IS_PARENT))
    there = [edge.roles for edge in keeper.edges if edge.target is node]
    for role in column.roles:
        if not any(role ^ 1 in known for known in there):
            steps.append(graph.edge_fact(node, role, keeper))
    for at, literal in steps:
        if literal not in at.label and literal ^ 1 not in at.label:
            graph.decide(at, literal, places=bool(column.names))
