"""The deterministic rules. Each fact on the trail is taken once."""

from __future__ import annotations

from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import IS_PARENT, Concept, Why
from owltally_reasoner.tableau.graph.facts import Clash, Edge, Fact, Lemma, Node
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.rules.merging import merge, take_name


class Propagator:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.theory = graph.theory
        self.table = graph.theory.table

    def run(self) -> None:
        graph, table = self.graph, self.table
        trail, add = graph.trail, graph.add
        while graph.head < len(trail):
            if not graph.head & 2047:
                graph.budget.check()
            fact = trail[graph.head]
            graph.head += 1
            node = fact.node
            if not node.active:
                continue
            literal = fact.literal
            concept = table[literal]
            if not concept.ready:
                self.theory.prepare(literal)
            if not node.dirty and not node.names:
                graph.touch(node)
            if node.watches and literal in node.watches:
                self._wake_lemmas(node, literal)
            if concept.kind > kinds.NOT_ATOM:
                self._apply(fact, concept)
                if not node.active:
                    continue
            label = node.label
            for conclusion, why in concept.implies:
                if conclusion not in label:  # `Graph.add`, written out for the commonest case
                    if conclusion ^ 1 in label:
                        raise Clash((fact, label[conclusion ^ 1]), why)
                    stamp = graph.clock = graph.clock + 1
                    new = label[conclusion] = Fact(
                        node, conclusion, fact.level, stamp, (fact,), why
                    )
                    trail.append(new)
            partners = concept.partners
            if partners is not None:
                for partner in label.keys() & partners.keys():
                    for conclusion, why in partners[partner]:
                        add(node, conclusion, (fact, label[partner]), why)
            for group in concept.groups:
                rival = node.taken.get(group)
                if rival is not None and rival is not fact and label.get(rival.literal) is rival:
                    raise Clash((fact, rival), group.why)
                node.taken[group] = fact
            if concept.narrows is not None:
                for disjunction in label.keys() & concept.narrows:
                    self.narrow(label[disjunction])

    def _apply(self, fact: Fact, concept: Concept) -> None:
        graph, node, kind = self.graph, fact.node, concept.kind
        if kind == kinds.AT_LEAST:
            self._file(node.at_leasts, fact)
        elif kind == kinds.ALL:
            graph.append(node.universals, fact)
            for edge in node.edges:
                if concept.role in edge.roles and edge.target.active:
                    why = edge.roles[concept.role]
                    graph.add(edge.target, concept.pushed, (fact, *edge.premises), why)
        elif kind == kinds.UP:
            if node.parent is not None and node.parent.active:
                self.connect(node, concept.role, node.parent, (fact,), upward=True)
        elif kind == kinds.OR:
            if self.narrow(fact):
                return
            self._file_disjunction(fact)
        elif kind == kinds.LINK:
            if not self.follow_link(fact):
                self._file(node.at_leasts, fact)
        elif kind == kinds.AT_MOST:
            self._file(node.at_mosts, fact)
        elif kind == kinds.NOMINAL:
            take_name(graph, fact)
        elif kind in (kinds.DATA_AT_LEAST, kinds.DATA_AT_MOST):
            self._file(node.data, fact)
        elif kind == kinds.SELF:
            if not any(edge.target is node and concept.role in edge.roles for edge in node.edges):
                self.connect(node, concept.role, node, (fact,), upward=False)
        elif kind == kinds.NOT_UP:
            graph.append(node.universals, fact)
            for edge in node.edges:
                if edge.upward and concept.role in edge.roles:
                    raise Clash((fact, *edge.premises), edge.roles[concept.role])
        elif kind == kinds.PARENT and node.parent is not None and not node.names:
            if node.anonymous:
                graph.seed(node, IS_PARENT ^ 1)
            merge(graph, node, node.parent, (fact,), ())

    def _file(self, facts: list[Fact], fact: Fact) -> None:
        self.graph.append(facts, fact)
        if not fact.node.dirty:
            self.graph.touch(fact.node)

    def _file_disjunction(self, fact: Fact) -> None:
        """A place is chosen last, when the plans of the node's neighbours have had their say;
        but at once if there is no choice, or the node would grow a tree only to lose it."""
        node = fact.node
        if fact.literal in self.theory.placements:
            self.graph.placements = (fact, self.graph.placements)
            is_urgent = node.anonymous or (
                fact.literal in self.theory.slot_choices and not node.rank
            )
            if not is_urgent:
                return
        self._file(node.disjunctions, fact)

    def narrow(self, disjunction: Fact) -> bool:
        """Whether it holds now, perhaps because only one operand was left."""
        node = disjunction.node
        label = node.label
        concept = self.table[disjunction.literal]
        if not label.keys().isdisjoint(concept.operand_set):
            return True
        last = -1
        for operand in concept.operands:
            if operand ^ 1 not in label:
                if last >= 0:
                    return False
                last = operand
        if last < 0:
            last = concept.operands[0]
        refuted = [label[operand ^ 1] for operand in concept.operands if operand != last]
        self.graph.add(node, last, (disjunction, *refuted), ())
        return True

    def follow_link(self, fact: Fact) -> bool:
        """Make the edge of ∃r.{o}, unless o has no root yet."""
        node, concept = fact.node, self.table[fact.literal]
        root = self.graph.root_of.get(concept.filler)
        if root is None:
            return False
        premises = (fact, root.label[concept.filler])
        self.connect(node, concept.role, root, premises, upward=False)
        if node.parent is root and not node.names:
            self.graph.add(node, self.theory.concepts.up(concept.role), premises, ())
        return True

    def connect(
        self, source: Node, role: int, target: Node, premises: tuple[Fact, ...], upward: bool
    ) -> None:
        roles = self.theory.roles
        self._attach(source, Edge(role, roles.supers(role), target, premises, upward))
        self._attach(target, Edge(role ^ 1, roles.supers(role ^ 1), source, premises, False))
        if source is target:
            for upper, why in roles.supers(role).items():
                self.graph.add(source, self.theory.concepts.self_loop(upper), premises, why)
        if roles.disjoint(role):
            if len(target.edges) < len(source.edges):
                source, role, target = target, role ^ 1, source
            for edge in source.edges:
                if edge.target is target and (apart := roles.clash(role, edge.role)) is not None:
                    raise Clash(premises + edge.premises, apart)

    def _attach(self, node: Node, edge: Edge) -> None:
        graph, table, roles = self.graph, self.table, edge.roles
        graph.append(node.edges, edge)
        for mark, why in self.theory.edge_marks(edge.role):
            if mark not in node.label:
                graph.add(node, mark, edge.premises, why)
        for universal in node.universals:
            concept = table[universal.literal]
            if concept.role in roles:
                premises = (universal, *edge.premises)
                if concept.kind == kinds.ALL:
                    graph.add(edge.target, concept.pushed, premises, roles[concept.role])
                elif edge.upward:
                    raise Clash(premises, roles[concept.role])
        if not node.dirty and (
            (edge.target.names and not node.names)
            or any(table[at_most.literal].role in roles for at_most in node.at_mosts)
        ):
            graph.touch(node)

    def _wake_lemmas(self, node: Node, literal: int) -> None:
        waiting = node.watches[literal]
        index = 0
        while index < len(waiting):
            if self._rewatch(waiting[index], node, literal):
                waiting[index] = waiting[-1]
                waiting.pop()
            else:
                index += 1

    def _rewatch(self, lemma: Lemma, node: Node, literal: int) -> bool:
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
        why: Why = lemma.why
        self.graph.add(other_node, other ^ 1, premises, why)
        return False
