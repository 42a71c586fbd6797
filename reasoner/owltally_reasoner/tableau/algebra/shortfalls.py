"""A counting proof as a clash, and later as a tally that people can read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.counting.problem import Problem, Row, Rule, Shortfall, features_of, mask_of
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Lit, RoleId
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.refutation import Counted, Pool, Tally, TallyLine
from owltally_reasoner.tableau.graph.facts import Clash, Node, Support, reasons_behind


class Bound(NamedTuple):
    """What a row stands for."""

    counted: Counted
    support: Support
    node: Node | None = None
    literal: Lit = TOP  # the restriction, the nominal, or the class whose members are counted
    values: owl.Expression | None = None
    factors: tuple[tuple[RoleId, int], ...] = ()  # roles, each with its number of values
    pool: Pool | None = None


class CountingProof(Support):
    __slots__ = ("centre", "literals", "shortfall")

    def __init__(
        self, shortfall: Shortfall, meanings: Sequence[object], centre: Node | None
    ) -> None:
        supports = [
            row.reason.support
            for leaf in shortfall.leaves()
            for row in leaf.weights
            if isinstance(row.reason, Bound)
        ]
        for leaf in shortfall.leaves():
            supports += [rule.reason for rule in leaf.used if isinstance(rule.reason, Support)]
        facts = dict.fromkeys(fact for support in supports for fact in support.facts)
        why = dict.fromkeys(reason for support in supports for reason in support.why)
        super().__init__(tuple(facts), tuple(why))
        self.shortfall = shortfall
        self.literals = [Lit(each) if isinstance(each, int) else TOP for each in meanings]
        self.centre = centre

    def clash(self) -> Clash:
        return Clash(self.facts, (self,))


def _leading_to_signs(shortfall: Shortfall) -> set[Rule]:
    """The rules whose only use is to bring an element into an exclusion that no axiom states."""
    limited = mask_of(
        f for row, weight in shortfall.weights.items() if weight < 0 for f in row.features
    )
    signs = 0
    by_head: dict[int, list[Rule]] = {}
    for each in shortfall.used:
        if not isinstance(each, Rule):
            signs |= each.mask if each.reason is None else 0
        elif len(each.heads) == 1:
            by_head.setdefault(each.heads[0], []).append(each)
    found: set[Rule] = set()
    features = features_of(signs)
    for feature in features:  # the list grows
        for rule in () if limited >> feature & 1 else by_head.pop(feature, ()):
            found.add(rule)
            features += rule.body
    return found


class TallyWriter:
    def __init__(self, theory: Theory, proof: CountingProof) -> None:
        self._theory = theory
        self._vocabulary = theory.vocabulary
        self._proof = proof

    def tally(self, shortfall: Shortfall | None = None) -> Tally:
        shortfall = shortfall or self._single(self._proof.shortfall)
        needed: dict[Row, int] = {}
        available: dict[Row, int] = {}
        apart: list[Support] = []
        confined: list[Support] = []
        for leaf in shortfall.leaves():
            for row, weight in leaf.weights.items():
                if row.reason is not None or not shortfall.cases:
                    side = needed if weight > 0 else available
                    side[row] = 1 if shortfall.cases else abs(weight)
            separating = _leading_to_signs(leaf)
            for rule in leaf.used:
                is_confining = isinstance(rule, Rule) and rule.heads and rule not in separating
                if isinstance(rule.reason, Support):
                    (confined if is_confining else apart).append(rule.reason)
        return Tally(
            tuple([self._line(row, row.lower, weight) for row, weight in needed.items()]),
            tuple([self._line(row, row.upper or 0, weight) for row, weight in available.items()]),
            self._subject(),
            self._axioms(apart),
            self._axioms(confined),
            tuple([self.tally(case) for case in shortfall.cases]),
        )

    def _single(self, shortfall: Shortfall) -> Shortfall:
        """Weights may add up two proofs, as of guests against seats and of seats against guests."""
        sides: dict[bool, dict[Counted, dict[Row, int]]] = {True: {}, False: {}}
        for row, weight in shortfall.weights.items():
            if not isinstance(row.reason, Bound):
                return shortfall
            sides[weight > 0].setdefault(row.reason.counted, {})[row] = weight
        if min(map(len, sides.values())) < 2:
            return shortfall
        from owltally_reasoner.counting.certificates import certify, is_short
        from owltally_reasoner.counting.drafts import Drafts

        rules = [rule for rule in shortfall.used if isinstance(rule, Rule)]
        exclusions = [rule for rule in shortfall.used if not isinstance(rule, Rule)]
        # Restrictions first: they say what is demanded, where a bare individual does not.
        demands = sorted(sides[True].items(), key=lambda side: side[0] is not Counted.RESTRICTION)
        for (_, needed), available in product(demands, sides[False].values()):
            if is_short(weights := needed | available):
                problem = Problem(rules, exclusions, list(weights))
                part = certify(Drafts(problem), weights, self._vocabulary.budget)
                if isinstance(part, Shortfall):
                    return part
        return shortfall

    def _line(self, row: Row, count: int, weight: int) -> TallyLine:
        bound, vocabulary = row.reason, self._vocabulary
        if not isinstance(bound, Bound):
            literals = [self._proof.literals[feature] for feature in row.features]
            return TallyLine(Counted.CASE, count, weight, filler=self._conjunction(literals))
        name = filler = owner = individual = None
        if bound.counted is Counted.RESTRICTION:
            concept = self._theory.table[bound.literal]
            name = self._theory.roles.name(concept.role)
            is_data = concept.kind in (kinds.DATA_AT_LEAST, kinds.DATA_AT_MOST)
            show = vocabulary.range_expression if is_data else vocabulary.expression
            filler = show(concept.filler)
            if bound.node is not None and bound.node is not self._proof.centre:
                owner = self._individual(bound.node)
        elif bound.counted is Counted.INDIVIDUAL:
            individual = vocabulary.individual_names.get(bound.literal)
        elif bound.counted in (Counted.MEMBERS, Counted.KEYS):
            filler = vocabulary.expression(bound.literal)
        elif bound.counted is Counted.VALUES:
            filler = bound.values
        elif bound.node is not None:
            filler = self._classes(bound.node)
        counted = bound.counted
        if counted is Counted.INDIVIDUAL and individual is None:
            counted, filler = Counted.NEIGHBOUR, owl.THING
        axioms = self._axioms([bound.support])
        factors = tuple([(self._theory.roles.name(role), size) for role, size in bound.factors])
        return TallyLine(
            counted, count, weight, name, filler, owner, individual, axioms, factors, bound.pool
        )

    def _subject(self) -> owl.Individual | owl.Expression | None:
        centre = self._proof.centre
        return None if centre is None else self._individual(centre) or self._classes(centre)

    def _individual(self, node: Node) -> owl.Individual | None:
        names = self._vocabulary.individual_names
        return names.get(node.names[0].literal) if node.names else None

    def _classes(self, node: Node) -> owl.Expression:
        """The classes that the proof knew the node to be in first. Its label may be undone."""
        found: dict[Lit, None] = {}
        queue = [fact for fact in self._proof.facts if fact.node is node]
        seen = set(queue)
        for fact in queue:
            earlier = [premise for premise in fact.premises if premise.node is node]
            if not earlier and fact.literal not in self._theory.concepts.positional:
                found[fact.literal] = None
            queue.extend(premise for premise in earlier if premise not in seen)
            seen.update(earlier)
        return self._conjunction(found)

    def _conjunction(self, literals: Iterable[Lit]) -> owl.Expression:
        parts = [self._vocabulary.expression(literal) for literal in literals]
        parts = [part for part in parts if part != owl.THING]
        return owl.And(tuple(parts)) if len(parts) > 1 else (parts or [owl.THING])[0]

    def _axioms(self, supports: Iterable[Support]) -> tuple[owl.Axiom, ...]:
        numbers = [reason for reason in reasons_behind(supports) if isinstance(reason, int)]
        return tuple([self._theory.axioms[number] for number in numbers])
