"""The order of the rules, and the loop that runs them until the graph is finished."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.normal.concepts import Lit
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.options import Options
from owltally_reasoner.tableau.algebra.planning import Planner
from owltally_reasoner.tableau.algebra.probing import Prober
from owltally_reasoner.tableau.algebra.solver import Solver
from owltally_reasoner.tableau.graph.facts import Clash, Node, NoGood, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.monitor import Monitor
from owltally_reasoner.tableau.rules.blocking import Blocking
from owltally_reasoner.tableau.rules.data import DataChecker
from owltally_reasoner.tableau.rules.introduction import Introducer
from owltally_reasoner.tableau.rules.keys import Keys
from owltally_reasoner.tableau.rules.propagation import propagate
from owltally_reasoner.tableau.rules.successors import Successors
from owltally_reasoner.tableau.search.allocation_schedule import AllocationSchedule
from owltally_reasoner.tableau.search.census_schedule import CensusSchedule
from owltally_reasoner.tableau.search.choices import Chooser
from owltally_reasoner.tableau.search.learning import Learner, Refuted


class Search:
    """Each goal is a new tree beside the finished graph of the individuals and of earlier goals,
    whose nodes can block its own."""

    def __init__(
        self,
        theory: Theory,
        budget: Budget,
        options: Options,
        monitor: Monitor | None = None,
        no_goods: dict[Lit, list[NoGood]] | None = None,
    ) -> None:
        self.options = options
        self._monitor = monitor = monitor or Monitor()
        self.graph = graph = Graph(theory, budget)
        self.goal: Node | None = None
        self._seeds: tuple[Lit, ...] | None = None
        self._no_goods = {} if no_goods is None else no_goods
        self._may_share_goal = False
        self._is_probe = no_goods is not None
        self._probe_search: Search | None = None
        self.blocking = Blocking(graph)
        solver = Solver(graph, options, monitor)
        self.data = DataChecker(theory, solver.solve)
        self._keys = Keys(graph, self.data)
        self._swrl_rule: Callable[[], bool] = lambda: False
        if theory.swrl_rules and not self._is_probe:
            from owltally_reasoner.tableau.rules.swrl.firing import RuleEngine

            self._swrl_rule = RuleEngine(graph).swrl_rule
        prober = Prober(self._probe, eager=options.eager_probing) if options.probing else None
        planner = Planner(graph, self._no_goods, solver, prober, not options.plain_witnesses)
        self._history = planner.history
        self._learner = Learner(graph, self._no_goods, planner.history, monitor)
        self._chooser = Chooser(graph, self._learner)
        self._successors = Successors(graph, planner, options.plain_merges)
        self._census = CensusSchedule(self._learner, self._chooser, solver, prober, options)
        self._allocation = AllocationSchedule(graph, options)
        self._introducer = Introducer(graph, self._before_naming)

    def refute(self, seeds: Iterable[Lit] | None, steps: int = -1) -> Refuted | None:
        """Finish the graph, with an element that has the seeds, or prove that it cannot be done.

        After a number of `steps` it gives up, also with None.
        """
        self._seeds = None if seeds is None else tuple(seeds)
        self.goal = None
        self._may_share_goal = True
        self._census.start_question()
        self._allocation.start_question()
        self._history.retired = 0
        clashes, restart = 0, tuning.CLASHES_BETWEEN_RESTARTS
        self._learner.wrong_places = 0
        try:
            while steps:
                steps -= 1
                self.graph.budget.check()
                try:
                    if not self._step():
                        break
                except Clash as clash:
                    self._learner.resolve(clash)
                    self._allocation.note_clash()
                    clashes += 1
                    if clashes == tuning.CLASHES_BEFORE_A_CLEAN_START:
                        self.graph.drop_goals()
                    elif clashes == tuning.CLASHES_BEFORE_SHARING_THE_GOAL:
                        self._share_goal()
                    elif self._learner.wrong_places >= restart:
                        restart += tuning.CLASHES_BETWEEN_RESTARTS + restart // 4
                        self.graph.drop_placements()
        except Refuted as refuted:
            return refuted
        except Undecided:
            self.graph.drop_goals()
            raise
        return None

    def _step(self) -> bool:
        graph = self.graph
        self._start()
        if self._allocation.follow():
            return True
        if self._allocation.is_due(self._census.is_due()):
            if not self._census.before_placing():
                graph.backtrack(0)
                self._start()
                if self._allocation.allocation_rule(self.goal):
                    self._learner.misplaced = 0  # or a census would drop the solution unseen
            return True
        if self._census.after_struggle():
            return True
        # Depth first suits backjumping, until whole subtrees keep being grown only to be retired.
        graph.breadth_first = self._history.retired > tuning.RETIRED_BEFORE_BREADTH_FIRST
        while graph.revisit is not None:
            node = graph.revisit[0]
            if node.dirty and node.active:
                self._visit(node)
                return True
            graph.revisit = graph.revisit[1]
        while graph.fresh is not None:
            node = graph.fresh[0]
            if node.dirty and node.active:
                self._visit(node)
                return True
            graph.fresh = graph.fresh[1]
        if graph.later is not None:
            graph.fresh, graph.later = graph.later, None
            return True
        while graph.placements is not None:
            fact = graph.placements[0]
            operands = graph.theory.table[fact.literal].operand_set
            if fact.node.active and fact.node.label.keys().isdisjoint(operands):
                if not self._census.before_placing():
                    self._chooser.place(self._chooser.most_contested(fact))
                return True
            graph.placements = graph.placements[1]
        return (
            self._introducer.finish()
            or self._swrl_rule()
            or (bool(graph.theory.keys) and self._keys.key_rule())
        )

    def _start(self) -> None:
        """Propagate, with the goal's node in the graph."""
        graph = self.graph
        propagate(graph)
        if self._seeds is not None and (self.goal is None or not self.goal.label):
            self.goal = graph.new_node(None)
            for literal in self._seeds:
                graph.seed(self.goal, literal)
            propagate(graph)

    def _visit(self, node: Node) -> None:
        """Take the node one step further. It stays on the agenda until it needs nothing more."""
        graph = self.graph
        is_new = not node.rank
        if is_new:
            if not node.names and self.blocking.blocking_rule(node):
                graph.change(node, "dirty", False)
                return
            graph.clock += 1
            graph.change(node, "rank", graph.clock)
            graph.revisit = (node, graph.revisit)
        if node.data_checked != len(node.data):
            self.data.data_rule(node)
            graph.change(node, "data_checked", len(node.data))
        if self._chooser.or_rule(node):
            return
        if not node.names and not is_new and self.blocking.blocking_rule(node):
            graph.change(node, "dirty", False)
            return
        if self._no_goods:
            self._learner.no_good_rule(node)
        if node.names and node.at_mosts and self._introducer.watch(node):
            return
        if self._is_beyond_a_probe(node) or self._successors.expand(node):
            graph.change(node, "dirty", False)
            if node.dependents:
                graph.release(node)

    def _before_naming(self, count: int) -> bool:
        """Many new nominals are costly to place, so first see whether we can do without."""
        return count >= tuning.FEW_NOMINALS and (self._share_goal() or self._census.once())

    def _share_goal(self) -> bool:
        goal = self.goal
        if not self._may_share_goal or goal is None or not goal.active or goal.names:
            return False
        self._may_share_goal = False
        return self._chooser.take_for_an_individual(goal)

    def _is_beyond_a_probe(self, node: Node) -> bool:
        table = self.graph.theory.table
        return (
            self._is_probe
            and bool(node.names)
            and any(table[fact.literal].count > 1 for fact in (*node.at_leasts, *node.at_mosts))
        )

    def _probe(self, literals: frozenset[Lit]) -> bool:
        """Whether a short search, with only what is certain about the individuals, refutes them."""
        if self._probe_search is None:
            options = replace(
                self.options, probing=False, census=False, allocation=False, plain_merges=True
            )
            self._probe_search = Search(
                self.graph.theory, self.graph.budget, options, self._monitor, self._no_goods
            )
        self.graph.budget.stats.probes += 1
        search = self._probe_search
        search.graph.budget = self.graph.budget
        search.graph.backtrack(0)
        try:
            propagate(search.graph)
        except Clash as clash:
            raise Refuted(Support(clash.facts, clash.why), goal=False) from None
        search.graph.forget_agendas()
        refuted = search.refute(sorted(literals), tuning.STEPS_FOR_A_PROBE)
        if refuted is not None and not refuted.goal:
            raise refuted
        return refuted is not None
