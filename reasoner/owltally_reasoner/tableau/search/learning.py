"""What a clash teaches, and where the search goes on.

At a level that a decision began, the lesson is a lemma, as in a SAT solver. At one that a new
node began, it is a no-good: those seeds of the node that cannot go together.
"""

from __future__ import annotations

from heapq import heappop, heappush
from weakref import WeakKeyDictionary

from owltally_reasoner import tuning
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import BOTTOM, TOP, Lit, Why
from owltally_reasoner.tableau.algebra.history import PlanHistory
from owltally_reasoner.tableau.graph.facts import Clash, Fact, Lemma, Node, NoGood, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.monitor import Monitor

_ABOUT_THE_PARENT = (kinds.UP, kinds.NOT_UP, kinds.PARENT, kinds.NOT_PARENT)


class Refuted(Exception):
    """The ontology has no model; or, with `goal`, the goal's seeds have no element."""

    def __init__(self, proof: Support, goal: bool) -> None:
        self.proof = proof
        self.goal = goal


class Learner:
    def __init__(
        self,
        graph: Graph,
        no_goods: dict[Lit, list[NoGood]],
        history: PlanHistory,
        monitor: Monitor,
    ) -> None:
        self.graph = graph
        self.table = graph.theory.table
        self.no_goods = no_goods  # those that hold anywhere and are too long for a rule
        self.failures: dict[Lit, int] = {}  # how often each literal was a wrong decision
        # The weight of the clashes that came of guessing who takes which nominal.
        self.misplaced = 0
        self.wrong_places = 0  # how many such clashes the current goal has had
        # Grows with each lemma about a node, more for later ones.
        self.activity: WeakKeyDictionary[Node, float] = WeakKeyDictionary()
        self._lemmas = 0
        self._general: set[frozenset[Lit]] = set()  # lemmas that were kept for all nodes
        self._history = history
        self._monitor = monitor

    def resolve(self, clash: Clash) -> None:
        """Go back, and add something that keeps the clash from coming again."""
        graph = self.graph
        graph.budget.stats.clashes += 1
        facts, why = clash.facts, clash.why
        while True:
            depth = max([fact.level for fact in facts], default=0)
            if not depth:
                raise Refuted(Support(facts, why), goal=False)
            level = graph.levels[depth - 1]
            self.misplaced += level.places * (1 + len(facts) // 8)
            self.wrong_places += level.places
            causes, context, proof = _trace(facts, why, depth, level.created is None)
            self._monitor.learned(Clash(facts, why), (*causes, *context), proof)
            # To find that a new node must be a nominal is no fault in who shares an element.
            if level.decision or all(
                self.table[f.literal].kind != kinds.NOT_NOMINAL for f in causes
            ):
                self._history.failures[self._history.questions.get(level)] += 1
            if level.decision is not None:
                literal = level.decision.literal
                self.failures[literal] = self.failures.get(literal, 0) + 1
                self._flip(causes[0], context, proof, depth)
                return
            assert level.created is not None
            if not causes:
                facts, why = context, (proof,)
                continue
            upward = self._fail_new_node(level.created, causes, context, proof)
            if upward is None:
                return
            facts, why = upward

    def _flip(self, culprit: Fact, context: tuple[Fact, ...], proof: Support, depth: int) -> None:
        node = culprit.node
        is_in_a_tree = not node.names
        is_far = len(self.graph.levels) - depth > tuning.LONG_BACKJUMP
        self.graph.backtrack(depth - 1)
        self._lemmas += 1
        for involved in {fact.node for fact in (culprit, *context)}:
            self.activity[involved] = (3 * self.activity.get(involved, 0) + self._lemmas) / 4
        if context:
            latest_first = sorted(context, key=lambda fact: -fact.level)
            entries = dict.fromkeys((fact.node, fact.literal) for fact in (culprit, *latest_first))
            lemma = Lemma(list(entries), (proof,))
            for watched, literal in lemma.entries[:2] if len(entries) > 1 else ():
                watched.watches.setdefault(literal, []).append(lemma)
        self.graph.add_lasting(node, culprit.literal ^ 1, context, (proof,))
        if is_in_a_tree and all(fact.node is node for fact in context):
            self._generalise((culprit, *context), proof, is_far)

    def _generalise(self, lemma: tuple[Fact, ...], proof: Support, is_far: bool) -> None:
        """A short lemma about one tree node holds of every element, and so outlives that node.

        If it took a long backjump, so would each other node that breaks it. One does for them all.
        """
        literals = frozenset([fact.literal for fact in lemma]) - {TOP}
        if len(literals) > 2 or not literals.isdisjoint(self.graph.theory.concepts.positional):
            return
        if literals not in self._general:
            self._general.add(literals)
            self._remember(NoGood(literals, Support((), (proof,))))
        levels = [
            max([fact.node.label[literal].level for literal in literals])
            for fact in (self.graph.trail if is_far else ())
            if fact.literal in literals and fact.node.label.keys() >= literals
        ]
        if earliest := min(levels, default=0):
            self.graph.backtrack(earliest - 1)

    def _fail_new_node(
        self, node: Node, seeds: list[Fact], context: tuple[Fact, ...], proof: Support
    ) -> tuple[tuple[Fact, ...], Why] | None:
        """Returns the parent's clash, if every witness of its at-least would fail like this."""
        literals = frozenset([seed.literal for seed in seeds]) - {TOP}
        no_good = NoGood(literals, Support(context, (proof,)))
        anywhere = not context and all(
            self.table[literal].kind not in _ABOUT_THE_PARENT for literal in literals
        )
        if anywhere:
            self._remember(no_good)
        parent = node.parent
        if parent is None:
            # A goal that fails only in this context is made again before that context.
            self.graph.backtrack(max([fact.level for fact in context], default=node.level) - 1)
            if anywhere:
                raise Refuted(proof, goal=True)
            return None
        if node.forced is not None and (clash := self._blame_at_least(node.forced, no_good)):
            return clash
        self.graph.backtrack(node.level - 1)
        self._history.count_plan(parent)
        if not anywhere:
            self.graph.append(parent.no_goods, no_good)
        elif node.forced is not None:
            self._plan_instead(node.forced[0].literal)
        return None

    def _plan_instead(self, at_least: Lit) -> None:
        """Other witnesses of this at-least are likely to fail too, so take them all back now."""
        graph = self.graph
        if at_least not in self._history.to_plan:
            self._history.to_plan.add(at_least)
            for depth, level in enumerate(graph.levels):
                if (
                    level.created
                    and level.created.forced
                    and level.created.forced[0].literal == at_least
                ):
                    graph.backtrack(depth)
                    break

    def _blame_at_least(
        self, forced: tuple[Fact, dict[Lit, Fact]], no_good: NoGood
    ) -> tuple[tuple[Fact, ...], Why] | None:
        at_least, universals = forced
        theory = self.graph.theory
        concept = self.table[at_least.literal]
        marks = dict(theory.edge_marks(concept.role ^ 1))
        given = (concept.filler, theory.concepts.up(concept.role ^ 1))
        facts, why = (at_least, *no_good.support.facts), no_good.support.why
        for literal in no_good.literals:
            if literal in given:
                continue
            if literal in marks:
                why += marks[literal]
            elif literal in universals:
                facts += (universals[literal],)
                why += theory.roles.supers(concept.role)[self.table[facts[-1].literal].role]
            else:
                return None
        return facts, why

    def _remember(self, no_good: NoGood) -> None:
        concepts = self.graph.theory.concepts
        held = sorted(no_good.literals - concepts.positional) or [TOP]
        if len(held) < len(no_good.literals) or no_good.literals & concepts.positional or held[2:]:
            self.no_goods.setdefault(held[-1], []).append(no_good)
        else:
            concepts.add_pair_rule(held[0], held[-1], BOTTOM, no_good.support.why)

    def no_good_rule(self, node: Node) -> None:
        """A label that has all of a known no-good clashes."""
        label = node.label
        for key in label.keys() & self.no_goods.keys():
            for literals, support in self.no_goods[key]:
                if label.keys() >= literals:
                    raise Clash(tuple([label[literal] for literal in literals]), support.why)


def _trace(
    facts: tuple[Fact, ...], why: Why, depth: int, to_one_cause: bool
) -> tuple[list[Fact], tuple[Fact, ...], Support]:
    """Follow the facts of one level back: to the first that implies the clash alone, or else to
    the seeds. Returns those, the earlier facts that it also takes, and the proof."""
    seen: set[Fact] = set()
    heap: list[tuple[int, Fact]] = []
    causes: list[Fact] = []
    context: list[Fact] = []
    given: list[Fact] = []
    reasons = list(why)
    while True:
        for fact in facts:
            if fact not in seen:
                seen.add(fact)
                if fact.level == depth:
                    heappush(heap, (-fact.stamp, fact))
                else:
                    (context if fact.level else given).append(fact)
        if not heap:
            return causes, tuple(context), Support(tuple(given), tuple(dict.fromkeys(reasons)))
        latest = heappop(heap)[1]
        if not heap if to_one_cause else not (latest.premises or latest.why):
            causes.append(latest)
            facts = ()
        else:
            facts = latest.premises
            reasons += latest.why
