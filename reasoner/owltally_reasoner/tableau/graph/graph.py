"""The completion graph, its agendas, and the trail that undoes both.

A level starts with a decision or with a new node. Going back restores the labels, the agendas,
`root_of`, and all that was done through `append` and `change`, as they were just before. So a level
may start while earlier facts still wait to be propagated. `clock` only goes forward.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Protocol, TypeAlias, TypeVar

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.normal.concepts import TOP, Lit, RoleId, Why
from owltally_reasoner.normal.confinement import Confinement
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.tableau.graph.facts import Clash, Fact, Node, Trailed

T = TypeVar("T")
# A stack as nested pairs of top and rest, so that a level can keep it as it was at no cost.
Agenda: TypeAlias = "tuple[T, Agenda[T]] | None"


class _Stack(Protocol):
    def pop(self) -> object: ...


class Level:
    __slots__ = ("__weakref__", "agendas", "created", "decision", "marks", "places")

    def __init__(self, graph: Graph, places: bool) -> None:
        self.marks = (
            len(graph.trail),
            graph.head,
            len(graph.appended),
            len(graph.changed),
            len(graph.rerooted),
        )
        self.agendas = (graph.revisit, graph.fresh, graph.later, graph.placements)
        self.created: Node | None = None
        self.decision: Fact | None = None
        self.places = places  # it guesses who takes which nominal


class Graph:
    def __init__(self, theory: Theory, budget: Budget) -> None:
        self.theory = theory
        self.budget = budget
        self.confinement = Confinement(theory)
        self.trail: list[Fact] = []
        self.head = 0  # the facts before it are propagated
        self.levels: list[Level] = []
        self.appended: list[_Stack] = []
        self.changed: list[tuple[Node, Trailed, object]] = []
        self.rerooted: list[tuple[Lit, Node | None]] = []
        self._lasting: list[tuple[int, Fact]] = []  # with their positions on the trail
        self.clock = 0
        self.revisit: Agenda[Node] = None  # expanded nodes that have changed
        self.fresh: Agenda[Node] = None  # nodes that are not expanded
        self.later: Agenda[Node] = None  # the same, but to wait for all of those
        self.breadth_first = False  # whether new nodes go to `later`
        self.placements: Agenda[Fact] = None  # facts that choose among nominals
        self.root_of: dict[Lit, Node | None] = {}
        self.origins: dict[Lit, Node] = {}  # an individual's own root, merged or not
        budget.stats.nodes += len(theory.vocabulary.individuals)
        for nominal in theory.vocabulary.individuals.values():
            root = self.origins[nominal] = self.root_of[nominal] = Node(None, 0, 1, False)
            root.active = True
            self.seed(root, TOP)
            root.names.append(self.seed(root, nominal))

    def add(self, node: Node, literal: Lit, premises: tuple[Fact, ...], why: Why) -> None:
        label = node.label
        if literal in label:
            return
        if literal ^ 1 in label:
            raise Clash((*premises, label[literal ^ 1]), why)
        level = node.level
        for premise in premises:
            if premise.level > level:
                level = premise.level
        self.clock += 1
        fact = label[literal] = Fact(node, literal, level, self.clock, premises, why)
        self.trail.append(fact)

    def add_lasting(self, node: Node, literal: Lit, premises: tuple[Fact, ...], why: Why) -> None:
        """For a fact that was costly to find: it stays for as long as its own level does."""
        position = len(self.trail)
        self.add(node, literal, premises, why)
        if len(self.trail) > position:
            self._lasting.append((position, self.trail[position]))

    def seed(self, node: Node, literal: Lit) -> Fact:
        """Assume a literal as one that the node was made with, at any time."""
        fact = node.label.get(literal)
        if fact is None:
            self.clock += 1
            fact = Fact(node, literal, node.level, self.clock, (), ())
            if literal ^ 1 in node.label:
                raise Clash((fact, node.label[literal ^ 1]), ())
            node.label[literal] = fact
            self.trail.append(fact)
        return fact

    def decide(self, node: Node, literal: Lit, places: bool = False) -> None:
        """The label must have neither the literal nor its negation."""
        level = Level(self, places)
        self.levels.append(level)
        self.budget.stats.decisions += 1
        self.clock += 1
        level.decision = Fact(node, literal, len(self.levels), self.clock, (), ())
        node.label[literal] = level.decision
        self.trail.append(level.decision)

    def new_node(
        self, parent: Node | None, count: int = 1, anonymous: bool = False, places: bool = False
    ) -> Node:
        level = Level(self, places)
        self.levels.append(level)
        self.budget.stats.nodes += 1
        node = level.created = Node(parent, len(self.levels), count, anonymous)
        self.change(node, "active", True)
        if parent is not None:
            self.append(parent.children, node)
        self.seed(node, TOP)
        return node

    def append(self, items: list[T], item: T) -> None:
        items.append(item)
        self.appended.append(items)

    def change(self, node: Node, field: Trailed, value: object) -> None:
        self.changed.append((node, field, getattr(node, field)))
        setattr(node, field, value)

    def set_root(self, nominal: Lit, root: Node) -> None:
        self.rerooted.append((nominal, self.root_of.get(nominal)))
        self.root_of[nominal] = root

    def touch(self, node: Node) -> None:
        if not node.dirty:
            node.dirty = True
            self.changed.append((node, "dirty", False))
            # A visit takes time for each edge, so a root with many waits for its changes to add up.
            is_hub = len(node.edges) > tuning.EDGES_OF_A_HUB and node.names
            if node.rank and not is_hub:
                self.revisit = (node, self.revisit)
            elif self.breadth_first or node.rank:
                self.later = (node, self.later)
            else:
                self.fresh = (node, self.fresh)

    def recount(self, node: Node) -> None:
        """The node has lost a neighbour."""
        if node.met:
            self.change(node, "met", 0)
        self.touch(node)

    def retire(self, nodes: Iterable[Node]) -> int:
        """Take nodes out of the graph with their trees. What they have implied stays.

        Returns how many of them all were parents.
        """
        parents = 0
        stack = list(nodes)
        while stack:
            node = stack.pop()
            self.change(node, "active", False)
            parents += bool(node.rank and node.children)
            self.release(node)
            stack.extend(own_children(node))
        return parents

    def release(self, blocker: Node) -> None:
        """Have the nodes that it blocks looked at again."""
        for dependent in blocker.dependents:
            if dependent.blocker is blocker:
                self.touch(dependent)

    def backtrack(self, depth: int) -> None:
        """Keep the first `depth` levels."""
        if depth >= len(self.levels):
            return
        level = self.levels[depth]
        del self.levels[depth:]
        facts, self.head, appended, changed, rerooted = level.marks
        self.revisit, self.fresh, self.later, self.placements = level.agendas
        for fact in self.trail[facts:]:
            del fact.node.label[fact.literal]
        del self.trail[facts:]
        for items in self.appended[appended:]:
            items.pop()
        del self.appended[appended:]
        for node, field, value in reversed(self.changed[changed:]):
            setattr(node, field, value)
        del self.changed[changed:]
        for nominal, root in reversed(self.rerooted[rerooted:]):
            self.root_of[nominal] = root
        del self.rerooted[rerooted:]
        undone = []
        while self._lasting and self._lasting[-1][0] >= facts:
            undone.append(self._lasting.pop()[1])
        for fact in reversed(undone):
            label = fact.node.label
            is_open = fact.literal not in label and fact.literal ^ 1 not in label
            if fact.level <= depth and fact.node.active and is_open:
                self._lasting.append((len(self.trail), fact))
                label[fact.literal] = fact
                self.trail.append(fact)

    def drop_goals(self) -> None:
        """Earlier goals may hold nominals that a later one needs."""
        self._backtrack_before(
            lambda level: level.created is not None and level.created.parent is None
        )

    def drop_placements(self) -> None:
        self._backtrack_before(lambda level: level.places)

    def _backtrack_before(self, is_unwanted: Callable[[Level], bool]) -> None:
        depths = (depth for depth, level in enumerate(self.levels) if is_unwanted(level))
        self.backtrack(next(depths, len(self.levels)))

    def forget_agendas(self) -> None:
        """Leave undone all that is waiting. For a search that only tries to refute."""
        for agenda in (self.revisit, self.fresh, self.later):
            while agenda is not None:
                node, agenda = agenda
                node.dirty = False
        self.revisit = self.fresh = self.later = self.placements = None

    def roots(self) -> list[Node]:
        return list(dict.fromkeys(root for root in self.root_of.values() if root is not None))

    def data_at_leasts(self, node: Node, role: RoleId) -> list[Fact]:
        """Those that give the node a value of the role, or of one below it."""
        table, supers = self.theory.table, self.theory.roles.supers
        return [f for f in node.data if not f.literal & 1 and role in supers(table[f.literal].role)]

    def edge_fact(self, source: Node, role: RoleId, target: Node) -> tuple[Node, Lit]:
        """The node and literal that say that two adjacent nodes have this edge."""
        concepts = self.theory.concepts
        if source is target:
            return source, concepts.self_loop(role)
        if target.names:
            return source, concepts.at_least(1, role, target.names[0].literal)
        if target.parent is source:
            return target, concepts.up(role ^ 1)
        if source.names:
            return target, concepts.at_least(1, role ^ 1, source.names[0].literal)
        assert source.parent is target
        return source, concepts.up(role)

    def link(
        self, source: Node, role: RoleId, target: Node, premises: tuple[Fact, ...], why: Why
    ) -> None:
        node, literal = self.edge_fact(source, role, target)
        other = target if node is source else source
        self.add(node, literal, (*premises, *other.names[:1]), why)


def own_children(node: Node) -> list[Node]:
    return [child for child in node.children if child.active and not child.names]
