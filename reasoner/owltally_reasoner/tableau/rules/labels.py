"""The deterministic rules that look at one label alone."""

from __future__ import annotations

from owltally_reasoner.normal.concepts import Concept, Lit, Why
from owltally_reasoner.tableau.graph.facts import Clash, Fact
from owltally_reasoner.tableau.graph.graph import Graph


def unfold_rule(graph: Graph, fact: Fact, concept: Concept) -> None:
    """x : A and A ⊑ C give x : C. Absorption and the compiled rules make such implications."""
    node, label, premises = fact.node, fact.node.label, (fact,)
    for conclusion, why in concept.implies:
        if conclusion not in label:  # `Graph.add`, written out for the commonest case
            if conclusion ^ 1 in label:
                raise Clash((fact, label[conclusion ^ 1]), why)
            stamp = graph.clock = graph.clock + 1
            new = label[conclusion] = Fact(node, conclusion, fact.level, stamp, premises, why)
            graph.trail.append(new)


def pair_rule(graph: Graph, fact: Fact, partners: dict[Lit, list[tuple[Lit, Why]]]) -> None:
    """x : A, x : B and A ⊓ B ⊑ C give x : C."""
    label = fact.node.label
    for partner in label.keys() & partners.keys():
        for conclusion, why in partners[partner]:
            graph.add(fact.node, conclusion, (fact, label[partner]), why)


def disjoint_rule(fact: Fact, concept: Concept) -> None:
    """x : A and x : B clash if A and B are in one group of disjoint concepts."""
    node = fact.node
    for group in concept.groups:
        rival = node.taken.get(group)
        if rival is not None and rival is not fact and node.label.get(rival.literal) is rival:
            raise Clash((fact, rival), group.why)
        node.taken[group] = fact


def last_disjunct_rule(graph: Graph, disjunction: Fact) -> bool:
    """x : C₁ ⊔ … ⊔ Cₙ, with x : ¬Cᵢ for all but one, gives that one. True if it holds now."""
    node = disjunction.node
    label = node.label
    concept = graph.theory.table[disjunction.literal]
    if not label.keys().isdisjoint(concept.operand_set):
        return True
    last = None
    for operand in concept.operands:
        if operand ^ 1 not in label:
            if last is not None:
                return False
            last = operand
    if last is None:
        last = concept.operands[0]
    refuted = [label[operand ^ 1] for operand in concept.operands if operand != last]
    graph.add(node, last, (disjunction, *refuted), ())
    return True
