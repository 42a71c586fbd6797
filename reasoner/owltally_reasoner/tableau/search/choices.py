"""Which operand of a disjunction to try."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner import tuning
from owltally_reasoner.normal.concepts import NOMINAL, TOP, Lit
from owltally_reasoner.tableau.graph.facts import Fact, Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.rules.labels import last_disjunct_rule
from owltally_reasoner.tableau.search.learning import Learner


class Chooser:
    def __init__(self, graph: Graph, learner: Learner) -> None:
        self.graph = graph
        self.table = graph.theory.table
        self.hints: dict[Lit, set[Lit]] = {}
        self._failures = learner.failures
        self._activity = learner.activity
        self._turns: dict[Lit, Lit] = {}

    def or_rule(self, node: Node) -> bool:
        """The ⊔-rule. x : C₁ ⊔ … ⊔ Cₙ with no x : Cᵢ gets one, as a decision. It takes the node's
        first such disjunction, and is false if there is none."""
        label, disjunctions, table = node.label, node.disjunctions, self.table
        index = node.settled
        while index < len(disjunctions) and not label.keys().isdisjoint(
            table[disjunctions[index].literal].operand_set
        ):
            index += 1
        if index != node.settled:
            self.graph.change(node, "settled", index)
        if index == len(disjunctions):
            return False
        if disjunctions[index].literal in self.graph.theory.placements:
            self.place(disjunctions[index])
        elif operands := self._open_operands(disjunctions[index]):
            hinted = self._hinted(node)
            operand = min(operands, key=lambda literal: self._reluctance(node, literal, hinted))
            self.graph.decide(node, operand, places=bool(self._places(operand)))
        return True

    def _places(self, literal: Lit) -> tuple[Lit, ...]:
        is_nominal = self.table[literal].kind == NOMINAL
        return (literal,) if is_nominal else self.graph.confinement.sought(literal)

    def _reluctance(self, node: Node, literal: Lit, hinted: set[Lit]) -> tuple[int, int]:
        """Follow the census. Else an operand that needs no place competes with nobody."""
        places = self._places(literal)
        if node.names and literal in hinted:
            return -1, 0
        rank = 0 if not places else 2 - (not hinted.isdisjoint(places))
        return rank, self._failures.get(literal, 0)

    def _hinted(self, node: Node) -> set[Lit]:
        if not self.hints:
            return set()
        names = node.names or (node.parent.names if node.parent is not None else [])
        return set().union(*[self.hints.get(name.literal, ()) for name in names])

    def most_contested(self, first: Fact) -> Fact:
        """Of the next open placements, the one whose node was most in recent clashes."""
        best, agenda = first, self.graph.placements
        highest = self._activity.get(first.node, 0)
        for _ in range(tuning.PLACEMENTS_IN_VIEW if self._failures else 0):
            if agenda is None:
                break
            fact, agenda = agenda
            node = fact.node
            activity = self._activity.get(node, 0)
            is_better = activity > highest and node.active
            if is_better and node.label.keys().isdisjoint(self.table[fact.literal].operand_set):
                best, highest = fact, activity
        return best

    def place(self, disjunction: Fact) -> None:
        """Give each of a row of nodes the next nominal, so that as few as possible collide."""
        node = disjunction.node
        operands = self._open_operands(disjunction)
        if not operands:
            return
        if disjunction.literal in self.graph.theory.slot_choices:
            # Roots are never blocked, so a cycle must close on itself or it would fill every slot.
            for slot in _names_above(node):
                if slot in operands:
                    self.graph.decide(node, slot, places=True)
                    return
        hinted = self._hinted(node)
        operand = next((literal for literal in operands if literal in hinted), None)
        if operand is None:
            last = self._turns.get(disjunction.literal, TOP)
            later = (o for o in operands if o > last and self.table[o].kind == NOMINAL)
            operand = min(later, default=None)
            if operand is None:
                operand = next(
                    (o for o in operands if self.table[o].kind != NOMINAL), min(operands)
                )
            self._turns[disjunction.literal] = operand
        self.graph.decide(node, operand, places=True)

    def take_for_an_individual(self, goal: Node) -> bool:
        """Guess that the goal is the individual that has most of its at-leasts. Then the two do not
        compete."""
        at_leasts = {at_least.literal for at_least in goal.at_leasts}
        roots = [root for root in self.graph.origins.values() if root.active]
        root = max(roots, key=lambda root: len(root.label.keys() & at_leasts), default=None)
        if root is None or root.label.keys().isdisjoint(at_leasts):
            return False
        self.graph.backtrack(goal.level)
        name = root.names[0].literal
        if name not in goal.label and name ^ 1 not in goal.label and goal.active:
            self.graph.decide(goal, name)
        return True

    def _open_operands(self, disjunction: Fact) -> list[Lit]:
        """None if there turns out to be no choice."""
        node = disjunction.node
        operands = self.table[disjunction.literal].operands
        if node.anonymous:
            for operand in operands:
                if self.graph.theory.is_place(operand):
                    self.graph.seed(node, operand ^ 1)
        if last_disjunct_rule(self.graph, disjunction):
            return []
        return [operand for operand in operands if operand ^ 1 not in node.label]


def _names_above(node: Node) -> Iterator[Lit]:
    ancestor = node.parent
    while ancestor is not None:
        yield from (name.literal for name in ancestor.names)
        ancestor = ancestor.parent
