"""The SWRL rule: where a rule's body holds of named individuals, add its head."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner import owl
from owltally_reasoner.budget import Undecided
from owltally_reasoner.datatypes.spaces import DataValue
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import BOTTOM, Lit
from owltally_reasoner.normal.swrl import CompiledRule, Form, Pattern
from owltally_reasoner.swrl import builtins
from owltally_reasoner.tableau.graph.facts import Clash, Node, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.rules.markers import Markers
from owltally_reasoner.tableau.rules.swrl.guessing import Guesser, OpenValue
from owltally_reasoner.tableau.rules.swrl.matching import Match, Matcher, join_order
from owltally_reasoner.tableau.rules.swrl.reading import Reading

MOST_NEW_VALUES = 500  # that one rule computes for one individual
_READ = (kinds.NOMINAL, kinds.LINK, kinds.UP, kinds.SELF, kinds.DATA_AT_LEAST)


class RuleEngine:
    """In a finished graph, an atom is true just if a label or an edge shows it. A pass looks only
    at matches that touch a root which has changed since the last one."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._theory = theory = graph.theory
        self._markers = Markers(graph)
        self._guesser = Guesser(graph)
        self._passes: list[int] = []  # the length of the trail at the start of each; trailed
        self._orders: dict[tuple[CompiledRule, int | None], list[Pattern]] = {}
        self._computed: dict[tuple[CompiledRule, Node], set[DataValue]] = {}
        bodies = [pattern for rule in theory.swrl_rules for pattern in rule.body]
        self._triggers = {pattern.literal for pattern in bodies if pattern.form is Form.CLASS}
        self._first_steps = {
            pattern.role: set(theory.roles.first_steps(pattern.role))
            for pattern in bodies
            if pattern.form is Form.OBJECT_PROPERTY and theory.roles.composed_below(pattern.role)
        }

    def swrl_rule(self) -> bool:
        """B₁ ∧ … ∧ Bₙ → H, with each Bᵢ true of some named individuals and values, gives H of
        them. True if it took a step."""
        graph = self._graph
        start = len(graph.trail)
        changed, linked = self._changed_roots()
        for root in linked:
            for role, first_steps in self._first_steps.items():
                if any(not first_steps.isdisjoint(edge.roles) for edge in root.edges):
                    self._markers.send(root.names[0], role)
        if len(graph.trail) > start:
            return True
        reading = Reading(graph, self._markers)
        rules = self._theory.swrl_rules if changed or not self._passes else ()
        matchers = {rule: Matcher(reading, rule) for rule in rules}
        found = {rule: self._conclusions(rule, matchers[rule], reading, changed) for rule in rules}
        open_values = [
            OpenValue(rule, at_least, role, passing)
            for rule in rules
            for root, role, passing in matchers[rule].asked
            if (at_least := reading.unmet_at_least(root, role))
        ]
        for rule, conclusions in found.items():
            for conclusion, match in conclusions.items():
                self._conclude(rule, *conclusion, match)
        # A rule may yet supply an open value, so guesses wait for a pass that concludes nothing.
        if not open_values or (len(graph.trail) == start and not self._guesser.settle(open_values)):
            graph.append(self._passes, start)
        return len(graph.trail) > start

    def _changed_roots(self) -> tuple[dict[Node, None], dict[Node, None]]:
        """Those with a new fact that a body may read, and those that may have a new edge."""
        graph, table, markers = self._graph, self._theory.table, self._markers.meanings
        changed: dict[Node, None] = {}
        linked: list[Node | None] = []
        for fact in graph.trail[self._passes[-1] if self._passes else 0 :]:
            node, literal = fact.node, fact.literal
            kind = table[literal].kind
            if node.names and (kind in _READ or literal in self._triggers or literal in markers):
                changed[node] = None
            if kind == kinds.LINK:
                linked.append(graph.root_of.get(table[literal].filler))
            elif kind == kinds.UP:
                linked.append(node.parent)
        roots = dict.fromkeys(node for node in (*changed, *linked) if node and node.names)
        active = dict.fromkeys(root for root in roots if root.active)
        return {root: None for root in changed if root.active}, active

    def _conclusions(
        self, rule: CompiledRule, matcher: Matcher, reading: Reading, changed: dict[Node, None]
    ) -> dict[tuple[Node | None, Lit], Match]:
        conclusions: dict[tuple[Node | None, Lit], Match] = {}
        try:
            for match in self._new_matches(rule, matcher, changed):
                for root, literal, support in self._head(rule, matcher, reading, match):
                    if root is None or literal not in root.label:
                        conclusions.setdefault((root, literal), match.given(support))
        except builtins.TooLarge:
            limit = f"of over {builtins.LONGEST_VALUE:,} digits or characters"
            raise Undecided(f"a rule computes a value {limit}") from None
        return conclusions

    def _new_matches(
        self, rule: CompiledRule, matcher: Matcher, changed: dict[Node, None]
    ) -> Iterator[Match]:
        start = matcher.constants()
        variables = rule.individual_variables
        is_cheaper_afresh = len(changed) * len(variables) >= len(self._graph.origins)
        if not self._passes or is_cheaper_afresh or changed.keys() & start.roots.values():
            yield from matcher.matches(self._order(rule, None), start)
            return
        for variable in variables:
            for root in changed:
                yield from matcher.matches(
                    self._order(rule, variable), start.with_root(variable, root)
                )

    def _order(self, rule: CompiledRule, first: int | None) -> list[Pattern]:
        if (rule, first) not in self._orders:
            self._orders[rule, first] = join_order(rule, first)
        return self._orders[rule, first]

    def _head(
        self, rule: CompiledRule, matcher: Matcher, reading: Reading, match: Match
    ) -> Iterator[tuple[Node | None, Lit, Support]]:
        """What the head says, as literals at roots. Where it is false, that is ⊥ at none."""
        concepts, vocabulary = self._theory.concepts, self._theory.vocabulary
        if rule.obstacle is not None:
            raise Undecided(f"a rule cannot be evaluated: {rule.obstacle.cause}")
        if not rule.head:
            yield None, BOTTOM, Support()
        for pattern in rule.head:
            form, terms, _, literal, role, _ = pattern
            if form in (Form.DATA_RANGE, Form.BUILT_IN):
                if not any(matcher.extensions(pattern, match)):
                    why = vocabulary.range_why(literal) if form is Form.DATA_RANGE else ()
                    yield None, BOTTOM, Support((), why)
                continue
            root = match.roots[terms[0]]
            if form is Form.CLASS:
                yield root, literal, Support()
            elif form is Form.DATA_PROPERTY:
                if (value := match.values[terms[1]]) not in reading.values(root, role):
                    only = vocabulary.data_range(owl.OneOf((self._new_value(rule, root, value),)))
                    yield root, concepts.data_at_least(1, role, only), Support()
            else:
                name = match.roots[terms[1]].names[0]
                literal = name.literal ^ (form is Form.DIFFERENT)
                if form is Form.OBJECT_PROPERTY:
                    literal = concepts.at_least(1, role, literal)
                yield root, literal, Support((name,))

    def _new_value(self, rule: CompiledRule, root: Node, value: DataValue) -> owl.Literal:
        if rule.computes:
            computed = self._computed.setdefault((rule, root), set())
            computed.add(value)
            if len(computed) > MOST_NEW_VALUES:
                limit = f"more than {MOST_NEW_VALUES} values for one individual"
                raise Undecided(f"a rule computes {limit}, and may never end")
        return value[0].literal(value[1])

    def _conclude(self, rule: CompiledRule, root: Node | None, literal: Lit, match: Match) -> None:
        premises = [fact for support in match.supports for fact in support.facts]
        for pattern in rule.body:
            if pattern.form is Form.DIFFERENT:
                first, second = (match.roots[term] for term in pattern.arguments)
                name = second.names[0]
                if name.literal in first.label:  # this pass has just made them one
                    return
                if name.literal ^ 1 not in first.label:
                    self._graph.decide(first, name.literal ^ 1)
                premises += (first.label[name.literal ^ 1], name)
        why = rule.why + tuple([reason for support in match.supports for reason in support.why])
        if root is None:
            raise Clash(tuple(premises), why)
        self._graph.add(root, literal, tuple(dict.fromkeys(premises)), why)
