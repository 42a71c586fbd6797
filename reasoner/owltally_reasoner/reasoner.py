"""Decides an OWL 2 DL ontology, and says which axioms a refusal rests on."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice

from owltally_reasoner import owl, tuning
from owltally_reasoner.abox.schema import is_fact
from owltally_reasoner.abox.shortcut import SummaryModel, Unsettled, by_summary
from owltally_reasoner.budget import Budget
from owltally_reasoner.collector import collector_paused
from owltally_reasoner.normal.concepts import ATOM, BOTTOM, TOP, AxiomNumber, Lit, Reason
from owltally_reasoner.normal.one_element import has_one_element_model, has_the_element
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.options import Options
from owltally_reasoner.refutation import Refutation, Tally
from owltally_reasoner.tableau.algebra.shortfalls import CountingProof, TallyWriter
from owltally_reasoner.tableau.graph.facts import Node, Support, reasons_behind
from owltally_reasoner.tableau.monitor import Monitor
from owltally_reasoner.tableau.search.search import Search

_BUILT_IN_PROPERTIES = (
    owl.TOP_OBJECT_PROPERTY,
    owl.TOP_DATA_PROPERTY,
    owl.BOTTOM_OBJECT_PROPERTY,
    owl.BOTTOM_DATA_PROPERTY,
)


class Reasoner:
    """Any question may raise `Undecided`; a later one, under a new `budget`, goes on from there."""

    def __init__(
        self,
        axioms: Iterable[owl.Axiom],
        budget: Budget | None = None,
        options: Options | None = None,
        monitor: Monitor | None = None,
    ) -> None:
        self.axioms = list(axioms)
        self.budget = budget or Budget()
        self.options = options or Options()
        self._monitor = monitor
        self._search: Search | None = None
        self._has_one_element_model = self.options.one_element_model and has_one_element_model(
            self.axioms
        )
        if self._has_one_element_model:
            self._check_one_element(self.axioms)
        self._is_decided = False
        self._inconsistency: Refutation | None = None
        self._summary: SummaryModel | None = None
        self._may_summarise = self.options.summary and monitor is None
        self._merged: list[list[owl.Individual]] | None = None
        self._inhabited: set[Lit] = {TOP}
        self._most_facts = tuning.FACTS_KEPT_FOR_REUSE
        self._harvested = 0  # the stamp of the last fact whose literal is in `_inhabited`

    def inconsistency(self) -> Refutation | None:
        if self._may_summarise and not self._has_one_element_model:
            self._try_summary()
        if not self._is_decided and not self._has_one_element_model:
            with self._working() as search:
                vocabulary = search.graph.theory.vocabulary
                if contradiction := vocabulary.contradictory_definitions():
                    self._inconsistency = self._refutation(Support((), contradiction))
                else:  # a model has at least one element
                    self._inconsistency = self._refute(None if search.graph.origins else [TOP])
                self._merged = _sharing_a_root(search)
            self._is_decided = True
        return self._inconsistency

    def merged_individuals(self) -> list[list[owl.Individual]] | None:
        """The groups of individuals that are one element in some model, if one is at hand."""
        return self._merged if self.inconsistency() is None else None

    def _try_summary(self) -> None:
        least = tuning.FACTS_WORTH_A_SUMMARY
        if len(self.axioms) >= least and sum(map(is_fact, self.axioms)) >= least:
            plain = replace(self.options, summary=False, one_element_model=False)
            with collector_paused():
                found = by_summary(
                    self.axioms, self.budget, lambda part: Reasoner(part, self.budget, plain)
                )
            if isinstance(found, SummaryModel):
                if self.options.self_check:
                    from owltally_reasoner.selfcheck import SelfCheckFailed

                    if Reasoner(self.axioms, self.budget.with_new_stats(), plain).inconsistency():
                        raise SelfCheckFailed("a summary has a model, and its data has none")
                self._summary, self._merged = found, found.decider.merged_individuals()
            else:
                self._inconsistency = found
            self._is_decided = found is not None
        self._may_summarise = False

    def emptiness(self, expression: owl.Expression) -> Refutation | None:
        """Why the class expression can have no member, if so."""
        if self.inconsistency() is not None:
            return self._inconsistency
        if self._has_one_element_model and has_the_element(expression):
            self._check_one_element([owl.SubClassOf(owl.THING, expression)])
            return None
        if self._summary is not None:
            with suppress(Unsettled):
                return self._summary.emptiness(expression, self.budget)
        with self._working() as search:
            if not isinstance(expression, owl.Class) and self._changes_theory(expression):
                return self._emptiness_afresh(expression)
            literal = search.graph.theory.vocabulary.literal(expression)
            return None if literal in self._inhabited else self._refute([literal])

    def empty_classes(self, classes: Iterable[owl.Class]) -> Iterator[tuple[owl.Class, Refutation]]:
        """The most specific classes go first, since a member of one is a member of many."""
        if self._has_one_element_model:
            classes = [name for name in classes if name == owl.NOTHING]
            if not classes:
                return
        waiting = iter(self._most_specific_first(classes))
        while True:
            with collector_paused():
                found = next(((n, why) for n in waiting if (why := self.emptiness(n))), None)
            if found is None:
                return
            yield found

    def _most_specific_first(self, classes: Iterable[owl.Class]) -> list[owl.Class]:
        if self.inconsistency() is not None:
            return list(classes)
        if self._summary is not None and isinstance(small := self._summary.decider, Reasoner):
            return small._most_specific_first(classes)
        with self._working() as search:
            theory = search.graph.theory
            literals = {name: theory.vocabulary.literal(name) for name in classes}
            implied = {c for literal in literals.values() for c, _ in theory.table[literal].implies}
        return sorted(literals, key=lambda name: literals[name] in implied)

    def possible_types(self, subject: owl.Expression | owl.Individual) -> set[owl.Class]:
        """Named classes that include all those that the subject is entailed to be in."""
        is_inconsistent = self.inconsistency() is not None
        with self._working() as search:
            theory = search.graph.theory
            names = theory.vocabulary.class_names
            everything = {owl.THING, owl.NOTHING, *names.values()}
            if isinstance(subject, owl.Individual):
                known = subject.iri in theory.vocabulary.individuals
                subject = owl.OneOf((subject,)) if known else owl.THING
            if is_inconsistent or self._changes_theory(subject):
                return everything
            literal = theory.vocabulary.literal(subject)
            if literal == BOTTOM or self._refute([literal]) is not None:
                return everything | ({subject} if isinstance(subject, owl.Class) else set())
            assert search.goal is not None
            label = self._stand_in(search.goal).label
            possible = label.keys() & names.keys()
            for name, (definition, _) in theory.lazy.items():
                parts = theory.concepts.conjuncts(definition)
                if name ^ 1 not in label and not any(
                    part ^ 1 in label
                    or (
                        theory.table[part].kind == ATOM
                        and part not in theory.lazy
                        and part not in label
                    )
                    for part in parts
                ):
                    possible.add(name)
            return {owl.THING, *[names[literal] for literal in possible if literal in names]}

    def _check_one_element(self, axioms: list[owl.Axiom]) -> None:
        if self.options.self_check:
            from owltally_reasoner.selfcheck.models import check_one_element

            check_one_element(axioms)

    @contextmanager
    def _working(self) -> Iterator[Search]:
        # The graph is one large cycle of small objects, which the collector would walk in vain.
        with collector_paused():
            if self._search is None:
                theory = Theory(self.axioms, self.budget, self.options)
                if self._monitor is None and self.options.self_check:
                    from owltally_reasoner.selfcheck.audit import Audit

                    self._monitor = Audit()
                self._search = Search(theory, self.budget, self.options, self._monitor)
            self._search.graph.budget = self._search.graph.theory.vocabulary.budget = self.budget
            yield self._search

    def _refute(self, seeds: list[Lit] | None) -> Refutation | None:
        search = self._search
        assert search is not None
        if not self.options.keep_trees or len(search.graph.trail) > self._most_facts:
            is_large = len(search.graph.trail) > self._most_facts
            search.graph.drop_goals()
            if is_large:
                gc.collect(0)  # the trees are cycles, and young, since the collector is off
            self._most_facts = len(search.graph.trail) + tuning.FACTS_KEPT_FOR_REUSE
        since = search.graph.clock if self._is_decided else 0
        refuted = search.refute(seeds)
        if refuted is not None:
            return self._refutation(refuted.proof)
        if self.options.self_check:
            from owltally_reasoner.selfcheck.graphs import check_graph

            budget = search.graph.budget
            search.graph.budget = search.graph.theory.vocabulary.budget = budget.with_new_stats()
            try:
                check_graph(search, since)
            finally:
                search.graph.budget = search.graph.theory.vocabulary.budget = budget
        if self.options.label_reuse:
            for fact in reversed(search.graph.trail):
                if fact.stamp <= self._harvested:
                    break
                if fact.node.active:
                    self._inhabited.add(fact.literal)
            self._harvested = search.graph.clock
        return None

    def _refutation(self, proof: Support) -> Refutation:
        assert self._search is not None
        theory = self._search.graph.theory
        reasons = reasons_behind([proof, *theory.vocabulary.assumed])
        numbers = sorted([reason for reason in reasons if isinstance(reason, int)])
        if theory.swrl_rules:
            numbers = self._with_a_name(numbers)
        tallies = self._tallies(reasons) if self.options.tallies else ()
        return Refutation(tuple([self.axioms[number] for number in numbers]), tallies)

    def _tallies(self, reasons: list[Reason]) -> tuple[Tally, ...]:
        from owltally_reasoner.tableau.allocation.room import AllocationProof

        assert self._search is not None
        for proof in reasons:
            if isinstance(proof, AllocationProof):  # the counts that it cites are of single cases
                tally = proof.tally(self.budget)
                return () if tally is None else (tally,)
        counts = [reason for reason in reasons if isinstance(reason, CountingProof)]
        return tuple([TallyWriter(self._search.graph.theory, count).tally() for count in counts])

    def _with_a_name(self, numbers: list[AxiomNumber]) -> list[AxiomNumber]:
        """A rule fires only where an individual is named. If the proof needs nothing else of it,
        any will do."""

        def names_one(number: int) -> bool:
            names = owl.signature([self.axioms[number]])
            return any(isinstance(each, owl.Individual) and not each.is_anonymous for each in names)

        if any(map(names_one, numbers)) or owl.Rule not in {type(self.axioms[n]) for n in numbers}:
            return numbers
        naming = islice(filter(names_one, range(len(self.axioms))), 1)
        return sorted([*numbers, *map(AxiomNumber, naming)])

    def _changes_theory(self, expression: owl.Expression) -> bool:
        assert self._search is not None
        individuals = self._search.graph.theory.vocabulary.individuals
        return any(
            entity in _BUILT_IN_PROPERTIES
            or entity in self._search.graph.theory.flags
            or (isinstance(entity, owl.Individual) and entity.iri not in individuals)
            for entity in owl.signature([expression])
        )

    def _emptiness_afresh(self, expression: owl.Expression) -> Refutation | None:
        member = owl.ClassAssertion(owl.Individual(f"_:member {len(self.axioms)}"), expression)
        found = Reasoner([*self.axioms, member], self.budget, self.options).inconsistency()
        if found is None:
            return None
        return Refutation(tuple([a for a in found.axioms if a is not member]), found.tallies)

    def _stand_in(self, goal: Node) -> Node:
        """The node whose label the goal's element has in the model."""
        assert self._search is not None
        if goal.active:
            return goal.blocker or goal
        roots = (self._search.graph.root_of.get(literal) for literal in goal.label)
        return next(root for root in roots if root is not None)


def _sharing_a_root(search: Search) -> list[list[owl.Individual]]:
    known = search.graph.theory.vocabulary.individual_names
    roots = (root for root in search.graph.roots() if len(root.names) > 1)
    groups = ([known[n.literal] for n in root.names if n.literal in known] for root in roots)
    return [group for group in groups if len(group) > 1]
