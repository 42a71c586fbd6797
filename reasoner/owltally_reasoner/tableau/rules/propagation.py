"""Takes each fact on the trail once, and hands it to the deterministic rules."""

from __future__ import annotations

from owltally_reasoner import tuning
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import IS_PARENT, Concept
from owltally_reasoner.tableau.graph.facts import Fact
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.rules.edges import e_rule, forall_rule, link_rule, self_rule
from owltally_reasoner.tableau.rules.labels import (
    disjoint_rule,
    last_disjunct_rule,
    pair_rule,
    unfold_rule,
)
from owltally_reasoner.tableau.rules.lemmas import lemma_rule
from owltally_reasoner.tableau.rules.merging import merge, nominal_merge_rule

_FACTS_BETWEEN_POLLS = 256


def propagate(graph: Graph) -> None:
    table, trail = graph.theory.table, graph.trail
    while graph.head < len(trail):
        if not (graph.head + 1) % _FACTS_BETWEEN_POLLS:
            graph.budget.check(_FACTS_BETWEEN_POLLS // tuning.FACTS_IN_A_STEP)
        fact = trail[graph.head]
        graph.head += 1
        node = fact.node
        if not node.active:
            continue
        literal = fact.literal
        concept = table[literal]
        if not concept.ready:
            graph.theory.prepare(literal)
        if not node.dirty and not node.names:
            graph.touch(node)
        if node.watches and literal in node.watches:
            lemma_rule(graph, node, literal)
        if concept.kind > kinds.NOT_ATOM:
            _by_constructor(graph, fact, concept)
            if not node.active:
                continue
        if concept.implies:
            unfold_rule(graph, fact, concept)
        if concept.partners is not None:
            pair_rule(graph, fact, concept.partners)
        if concept.groups:
            disjoint_rule(fact, concept)
        if concept.narrows is not None:
            for disjunction in node.label.keys() & concept.narrows:
                last_disjunct_rule(graph, node.label[disjunction])


def _by_constructor(graph: Graph, fact: Fact, concept: Concept) -> None:
    """Apply the rule for the concept's kind, or file the fact for the node's next visit."""
    node, kind = fact.node, concept.kind
    if kind == kinds.AT_LEAST:
        _file(graph, node.at_leasts, fact)
    elif kind in (kinds.ALL, kinds.NOT_UP):
        graph.append(node.universals, fact)
        for edge in node.edges:
            if concept.role in edge.roles and (edge.target.active or kind == kinds.NOT_UP):
                forall_rule(graph, fact, edge)
    elif kind == kinds.UP:
        if node.parent is not None and node.parent.active:
            e_rule(graph, node, concept.role, node.parent, (fact,), upward=True)
    elif kind == kinds.OR:
        if not last_disjunct_rule(graph, fact):
            _file_disjunction(graph, fact)
    elif kind == kinds.LINK:
        if not link_rule(graph, fact):
            _file(graph, node.at_leasts, fact)
    elif kind == kinds.AT_MOST:
        _file(graph, node.at_mosts, fact)
    elif kind == kinds.NOMINAL:
        nominal_merge_rule(graph, fact)
    elif kind in (kinds.DATA_AT_LEAST, kinds.DATA_AT_MOST):
        _file(graph, node.data, fact)
    elif kind == kinds.SELF:
        self_rule(graph, fact, concept.role)
    elif kind == kinds.PARENT and node.parent is not None and not node.names:
        if node.anonymous:
            graph.seed(node, IS_PARENT ^ 1)
        merge(graph, node, node.parent, (fact,), ())


def _file(graph: Graph, facts: list[Fact], fact: Fact) -> None:
    graph.append(facts, fact)
    if not fact.node.dirty:
        graph.touch(fact.node)


def _file_disjunction(graph: Graph, fact: Fact) -> None:
    """A place is chosen last, when the plans of the node's neighbours have had their say; but at
    once if there is no choice, or the node would grow a tree only to lose it."""
    node, theory = fact.node, graph.theory
    if fact.literal in theory.placements:
        graph.placements = (fact, graph.placements)
        if not (node.anonymous or (fact.literal in theory.slot_choices and not node.rank)):
            return
    _file(graph, node.disjunctions, fact)
