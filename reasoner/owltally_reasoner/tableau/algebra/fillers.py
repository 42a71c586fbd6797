"""Carries out a plan, by decisions about the nodes that are there and by making new ones."""

from __future__ import annotations

from owltally_reasoner.counting.problem import Plan, RowIndex, features_of
from owltally_reasoner.normal.concepts import IS_PARENT, NOMINAL, RoleId
from owltally_reasoner.tableau.algebra.history import PlanHistory
from owltally_reasoner.tableau.algebra.modelling import Beside
from owltally_reasoner.tableau.algebra.neighbourhood import Neighbourhood
from owltally_reasoner.tableau.graph.facts import Fillers, Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.seeds import inherited, seed_edge


def read_plan(around: Neighbourhood, plan: Plan) -> list[Fillers]:
    theory, model = around.graph.theory, around.model
    table, at_leasts = theory.table, RowIndex(around.at_leasts)
    solution = []
    for column, copies in plan.items():
        features = features_of(column)
        meanings = [model.meanings[feature] for feature in features]
        held = [meaning for meaning in meanings if isinstance(meaning, int)]
        roles = [meaning.role for meaning in meanings if isinstance(meaning, Beside)]
        nodes = [around.identities[feature] for feature in features if feature in around.identities]
        literals = [
            table[around.at_leasts[row].literal].filler for row in at_leasts.matching(column)
        ]
        literals += [literal for literal in held if literal in theory.further_slots]
        at_mosts = [table[at_most.literal] for at_most in around.at_mosts]
        literals += [b.filler ^ 1 for b in at_mosts if b.role in roles and b.filler ^ 1 in held]
        fillers = Fillers(
            copies,
            sorted(dict.fromkeys(node for node in nodes if node.active), key=lambda n: not n.names),
            [literal for literal in held if table[literal].kind == NOMINAL],
            literals,
            _lowest(around.graph, roles),
            [at_most.role for at_most in at_mosts if at_most.role not in roles],
        )
        solution.append(fillers)
    return solution


def _lowest(graph: Graph, roles: list[RoleId]) -> list[RoleId]:
    supers = graph.theory.roles.supers
    lowest: list[RoleId] = []
    for role in sorted(roles, key=lambda role: -len(supers(role))):
        if not any(role in supers(lower) for lower in lowest):
            lowest.append(role)
    return lowest


def fil_rule(
    graph: Graph, node: Node, solution: list[Fillers], children: list[Node], history: PlanHistory
) -> None:
    """The fil-rule. For each ⟨R, C, n, V⟩ in σ(x), the nodes V get C and R-edges from x; if there
    are none, one new node does, and stands for n elements.

    The solution replaces `children`, but for those that are what it asks for.
    """
    spare = list(children)
    new = []
    for fillers in solution:
        if not fillers.nodes:
            kept = next((child for child in spare if _fits(child, fillers)), None)
            if kept is None:
                new.append(fillers)
            else:
                spare.remove(kept)
    history.retired += graph.retire(spare)
    for fillers in solution:
        if fillers.nodes:
            _decide(graph, node, fillers)
    # New nodes come last. A failed step is planned again, and what was learned about a child made
    # before it could be lost with that child, again and again.
    up = graph.theory.concepts.up
    for fillers in new:
        is_named = bool(fillers.names)
        child = graph.new_node(node, fillers.copies, anonymous=not is_named, places=is_named)
        for role in fillers.roles:
            seed_edge(graph, child, role, inherited(graph, node, role))
        denied = [up(role ^ 1) ^ 1 for role in fillers.other_roles]
        for literal in (*fillers.literals, *fillers.names, *denied):
            graph.seed(child, literal)


def has_role(child: Node, role: RoleId) -> bool:
    """Whether it is a value of its parent by this role."""
    return any(edge.upward and role ^ 1 in edge.roles for edge in child.edges)


def _fits(child: Node, fillers: Fillers) -> bool:
    return (
        child.count == fillers.copies
        and not fillers.names
        and all(literal in child.label for literal in fillers.literals)
        and all(has_role(child, role) for role in fillers.roles)
        and not any(has_role(child, role) for role in fillers.other_roles)
    )


def _decide(graph: Graph, node: Node, fillers: Fillers) -> None:
    keeper, *others = fillers.nodes
    steps = [(keeper, literal) for literal in fillers.literals]
    steps += [(keeper, name) for name in fillers.names if graph.root_of.get(name) is None]
    for other in others:
        steps.append((other, keeper.names[0].literal) if keeper.names else (node, IS_PARENT))
    there = [edge.roles for edge in keeper.edges if edge.target is node]
    for role in fillers.roles:
        if not any(role ^ 1 in known for known in there):
            steps.append(graph.edge_fact(node, role, keeper))
    for at, literal in steps:
        if literal not in at.label and literal ^ 1 not in at.label:
            graph.decide(at, literal, places=bool(fillers.names))
