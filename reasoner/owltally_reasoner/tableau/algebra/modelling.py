"""States a part of the graph as a counting problem.

A feature is a literal, or being a neighbour of some node by some role. The rules are whatever is
known about one element by itself. They may say too little, never too much.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from owltally_reasoner.counting.problem import Exclusion, Problem, Row, Rule
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import BOTTOM, TOP, Group, Lit, RoleId
from owltally_reasoner.normal.separation import families
from owltally_reasoner.refutation import Counted
from owltally_reasoner.tableau.algebra.shortfalls import Bound
from owltally_reasoner.tableau.graph.facts import Fact, Node, NoGood, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.seeds import witness_seeds


class Beside(NamedTuple):
    """The feature of being a `role` value of `centre`."""

    centre: Node
    role: RoleId


# What a feature stands for: a literal, a role, being one node, or something that only counts.
Meaning: TypeAlias = Lit | Beside | Node | None


class _Rule(NamedTuple):
    body: tuple[int, ...]
    heads: tuple[int, ...]
    support: Support | None
    least: int


class Modeller:
    def __init__(
        self,
        graph: Graph,
        no_goods: dict[Lit, list[NoGood]],
        trusted: Callable[[Fact], bool] = lambda fact: True,
    ) -> None:
        self.graph = graph
        self.theory = graph.theory
        self.table = graph.theory.table
        self.trusted = trusted
        self.meanings: list[Meaning] = []
        self.literals: dict[Lit, int] = {}
        self.edges: dict[Beside, int] = {}
        self.nominals: list[Lit] = []
        self.rows: list[Row] = []
        self._no_goods = no_goods
        self._rules: list[_Rule] = []
        self._exclusions: list[Exclusion] = []
        self._groups: dict[Group, list[int]] = {}
        self._unexpanded: list[Lit] = []
        self._expanded: set[Lit] = set()
        self._applied: set[NoGood] = set()
        self._universals: dict[Node, dict[RoleId, list[Fact]]] = {}
        self._separable: dict[Node, list[RoleId]] = {}

    def feature(self, meaning: Meaning) -> int:
        self.meanings.append(meaning)
        return len(self.meanings) - 1

    def rule(
        self, body: Iterable[int], heads: Iterable[int], support: Support | None, least: int = 1
    ) -> None:
        self._rules.append(_Rule(tuple(dict.fromkeys(body)), tuple(heads), support, least))

    def exclude(self, features: Iterable[int], support: Support) -> None:
        self._exclusions.append(Exclusion(tuple(features), support))

    def literal(self, literal: Lit, expand: bool = True) -> int:
        if expand and literal not in self._expanded:
            self._expanded.add(literal)
            self._unexpanded.append(literal)
        if literal in self.literals:
            return self.literals[literal]
        feature = self.literals[literal] = self.feature(literal)
        concept = self.table[literal]
        if literal == BOTTOM:
            self.rule((feature,), (), None)
        if literal ^ 1 in self.literals:
            self.rule((feature, self.literals[literal ^ 1]), (), None)
        if concept.kind == kinds.NOMINAL:
            self.nominals.append(literal)
        for group in concept.groups:
            self._groups.setdefault(group, []).append(feature)
        if concept.partners is not None:
            for partner in sorted(self.literals.keys() & concept.partners.keys()):
                for conclusion, why in concept.partners[partner]:
                    if conclusion == BOTTOM:
                        self.rule((feature, self.literals[partner]), (), Support((), why))
                    elif expand:
                        heads = (self.literal(conclusion, expand=False),)
                        self.rule((feature, self.literals[partner]), heads, Support((), why))
                        self._expand_later(conclusion)
        return feature

    def _expand_later(self, literal: Lit) -> None:
        if literal not in self._expanded:
            self._expanded.add(literal)
            self._unexpanded.append(literal)

    def beside(self, centre: Node, role: RoleId) -> int:
        key = Beside(centre, role)
        if key in self.edges:
            return self.edges[key]
        feature = self.edges[key] = self.feature(key)
        roles = self.theory.roles
        self.rule((feature,), (self.literal(TOP),), None)
        if role ^ 1 in self.theory.has_edge:
            self.rule((feature,), (self.literal(self.theory.has_edge[role ^ 1]),), None)
        for universal in self._universals_of(centre).get(role, ()):
            pushed = self.literal(self.table[universal.literal].pushed)
            self.rule((feature,), (pushed,), Support((universal,)))
        for upper, why in roles.supers(role).items():
            if upper != role:
                self.rule((feature,), (self.beside(centre, upper),), Support((), why))
        if roles.disjoint(role):
            self._separable.setdefault(centre, []).append(role)
            for other in self._separable[centre]:
                if (apart := roles.clash(role, other)) is not None:
                    self.rule((feature, self.edges[Beside(centre, other)]), (), Support((), apart))
        return feature

    def _universals_of(self, centre: Node) -> dict[RoleId, list[Fact]]:
        if centre not in self._universals:
            by_role = self._universals[centre] = {}
            for fact in centre.label.values():
                concept = self.table[fact.literal]
                if concept.kind == kinds.ALL and concept.ready and self.trusted(fact):
                    by_role.setdefault(concept.role, []).append(fact)
        return self._universals[centre]

    def restriction(self, fact: Fact) -> Row:
        """The row of an at-least or an at-most."""
        concept = self.table[fact.literal]
        features: tuple[int, ...] = (self.beside(fact.node, concept.role),)
        if concept.filler != TOP:
            features += (self.literal(concept.filler),)
        lower, upper = (0, concept.count) if fact.literal & 1 else (concept.count, None)
        bound = Bound(Counted.RESTRICTION, Support((fact,)), fact.node, fact.literal)
        self.rows.append(Row(features, lower, upper, bound))
        return self.rows[-1]

    def one_element(self, feature: int, exists: bool, bound: Bound) -> None:
        self.rows.append(Row((feature,), int(exists), 1, bound))

    def forbid(self, no_good: NoGood, centre: Node | None) -> None:
        body: list[int] = []
        heads: list[int] = []
        for literal in sorted(no_good.literals):
            concept = self.table[literal]
            is_negation = bool(literal & 1) and literal in self.theory.concepts.positional
            if centre is not None and concept.kind in (kinds.UP, kinds.NOT_UP):
                feature = self.beside(centre, concept.role ^ 1)
            else:
                feature = self.literal(literal ^ is_negation)
            (heads if is_negation else body).append(feature)
        self.rule(body or [self.literal(TOP)], heads, no_good.support)

    def close(self) -> None:
        """Add the rules that start from the features so far."""
        while self._unexpanded:
            while self._unexpanded:
                self._expand(self._unexpanded.pop())
            for key in sorted(self.literals.keys() & self._no_goods.keys()):
                for no_good in self._no_goods[key]:
                    held = no_good.literals - self.theory.concepts.positional
                    if no_good not in self._applied and self.literals.keys() >= held:
                        self._applied.add(no_good)
                        self.forbid(no_good, None)

    def _expand(self, literal: Lit) -> None:
        if literal in self.theory.further_slots and not self.table[literal].ready:
            return
        concept = self.theory.concept(literal)
        feature = self.literals[literal]
        if concept.kind == kinds.OR:
            self.rule((feature,), [self.literal(operand) for operand in concept.operands], None)
        for conclusion, why in concept.implies:
            if conclusion == BOTTOM:
                self.rule((feature,), (), Support((), why))
            elif concept.kind != kinds.NOMINAL:  # a root's label says more, in fewer steps
                self.rule((feature,), (self.literal(conclusion),), Support((), why))

    def notice(self, node: Node) -> None:
        """Make features of what may keep the node apart from others, or force a place on it."""
        for literal, fact in node.label.items():
            concept = self.table[literal]
            is_value = concept.kind in (kinds.LINK, kinds.DATA_AT_LEAST)
            if ((concept.groups or concept.partners) and concept.kind != kinds.NOMINAL) or (
                is_value and self.graph.confinement.functional(concept.role)
            ):
                if self.trusted(fact):
                    self.literal(literal, expand=False)
            elif self.trusted(fact) and self.graph.confinement.offers_places(literal):
                self.literal(literal)

    def describe(self, identity: int, node: Node, name: tuple[Fact, ...]) -> None:
        """The element with this feature has the node's label. Call it when all features exist."""
        literals = self.literals
        for literal, fact in node.label.items():
            is_known = literal in literals or literal ^ 1 in literals
            if not is_known or self.table[literal].kind >= kinds.PARENT or not self.trusted(fact):
                continue
            support = Support((fact, *name))
            if literal not in literals:
                self.rule((identity, literals[literal ^ 1]), (), support)
            elif literals[literal] != identity:
                self.rule((identity,), (literals[literal],), support)

    def further_slots(self) -> list[int]:
        return [self.literals[atom] for atom in self.theory.further_slots if atom in self.literals]

    def demands(self) -> dict[Row, frozenset[Lit]]:
        """The literals that each at-least and each individual brings to an element."""
        demands = {}
        for row in self.rows:
            bound = row.reason
            assert isinstance(bound, Bound)
            if bound.counted is Counted.INDIVIDUAL and bound.node is not None:
                demands[row] = frozenset([bound.literal])
            elif bound.counted is Counted.RESTRICTION and row.lower:
                demands[row] = witness_seeds(self.graph, bound.support.facts[0])
        return demands

    def _separate_by_restrictions(self) -> None:
        for family in families(self.theory, self.graph.confinement, self.literals):
            members = []
            for signs in family.values():
                members.append(self.feature(None))
                for literals, why in signs:
                    body = [self.literals[literal] for literal in literals]
                    self.rule(body, members[-1:], Support((), why))
            self._exclusions.append(Exclusion(tuple(members)))

    def problem(self) -> Problem:
        """Without the rules that an element can always obey at no cost."""
        self._separate_by_restrictions()
        exclusions = self._exclusions + [
            Exclusion(tuple(members), Support((), group.why))
            for group, members in self._groups.items()
            if len(members) > 1
        ]
        todo = [feature for row in self.rows for feature in row.features]
        todo += [member for exclusion in exclusions for member in exclusion.members]
        todo += self.further_slots()
        by_head: dict[int, list[int]] = {}
        slack_of = []  # for each rule: how many more heads must matter before it does
        for number, rule in enumerate(self._rules):
            slack_of.append(len(rule.heads) - rule.least + 1)
            if slack_of[-1] <= 0:
                todo.extend(rule.body)
            for head in rule.heads:
                by_head.setdefault(head, []).append(number)
        while todo:
            for number in by_head.pop(todo.pop(), ()):
                slack_of[number] -= 1
                if not slack_of[number]:
                    todo.extend(self._rules[number].body)
        kept = [rule for rule, slack in zip(self._rules, slack_of, strict=True) if slack <= 0]
        return Problem([Rule(*rule) for rule in kept], exclusions, self.rows)
