"""Applies what the search has learned, with two watched facts for each lemma."""

from __future__ import annotations

from owltally_reasoner.normal.concepts import Lit
from owltally_reasoner.tableau.graph.facts import Lemma, Node
from owltally_reasoner.tableau.graph.graph import Graph


def lemma_rule(graph: Graph, node: Node, literal: Lit) -> None:
    """Where all facts of a lemma but one hold, the last one does not."""
    waiting = node.watches[literal]
    index = 0
    while index < len(waiting):
        if _rewatch(graph, waiting[index], node, literal):
            waiting[index] = waiting[-1]
            waiting.pop()
        else:
            index += 1


def _rewatch(graph: Graph, lemma: Lemma, node: Node, literal: Lit) -> bool:
    """Whether the lemma stops watching this literal. One with a lost node is forgotten."""
    entries = lemma.entries
    if entries[0][0] is node and entries[0][1] == literal:
        entries[0], entries[1] = entries[1], entries[0]
    other_node, other = entries[0]
    if not other_node.active or entries[1][0] is not node or entries[1][1] != literal:
        return True
    if other ^ 1 in other_node.label:
        return False
    for index in range(2, len(entries)):
        next_node, next_literal = entries[index]
        if next_literal not in next_node.label:
            entries[1], entries[index] = entries[index], entries[1]
            next_node.watches.setdefault(next_literal, []).append(lemma)
            return True
    premises = tuple([at.label[held] for at, held in entries[1:]])
    graph.add(other_node, other ^ 1, premises, lemma.why)
    return False
