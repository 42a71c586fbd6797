"""The reasoner, asked about premises and answering with premises."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided, until_undecided
from owltally_reasoner.modules.premises import Named, Premise, Premises, Subject, axioms_of
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom, Class, Expression
from owltally_reasoner.proving.undefined import left_undefined, weakened
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.refutation import Refutation

# A turn that is cut short is lost, so classes take turns only when most of the time is gone.
SHARE_BEFORE_TURNS = 0.75
FIRST_TURNS = 16


class Probe(NamedTuple):
    """Something to refute: that, with these assumptions, `member` has a member or (if it is None)
    there is a model."""

    member: Expression | None = None
    assumptions: tuple[Axiom, ...] = ()

    @staticmethod
    def of(subject: Subject) -> Probe:
        if subject is None or isinstance(subject, Class):
            return Probe(subject)
        anything = owl.ANY_LITERAL if isinstance(subject, owl.DataProperty) else owl.THING
        return Probe(owl.Some(subject, anything))

    def as_axioms(self) -> tuple[Axiom, ...]:
        """Axioms with all the terms of the probe in them."""
        member = () if self.member is None else (owl.SubClassOf(self.member, owl.THING),)
        return (*member, *self.assumptions)


class Doubt(Undecided):
    """`premises` are refuted under one meaning of an undefined datatype, but not under all."""

    def __init__(self, datatype: str, premises: Premises) -> None:
        super().__init__(f"the answer depends on what {datatype} means")
        self.premises = premises


@dataclass
class _Loaded:
    reasoner: Reasoner
    axioms: Sequence[Axiom | None]  # what it was given for each premise and assumption

    @cached_property
    def index_by_id(self) -> dict[int, int]:
        return {id(axiom): index for index, axiom in enumerate(self.axioms)}


class Prover:
    """Its refutations hold whatever undefined datatypes mean, so more premises never refute less.

    Where a refutation holds for one meaning only, the answer is None and `doubts` says why.
    """

    def __init__(
        self,
        premises: Premises,
        budget: Budget,
        options: Options | None,
        assumptions: Sequence[Axiom] = (),
    ) -> None:
        self.budget = budget
        self.doubts: dict[Expression | None, tuple[str, Premises]] = {}
        self._options = options
        self._premises = premises
        self._assumed = tuple(map(Premise, assumptions))
        self._plain = self._load(axioms_of((*premises, *self._assumed)))
        self._cautious: _Loaded | None = None

    def refute(self, member: Expression | None = None) -> Premises | None:
        """Premises that suffice to leave `member` empty, or for an inconsistency."""
        core = self._ask(self._plain, member)
        return None if core is None else self._confirmed(core, member)

    def empty(self, names: Iterable[Named]) -> Iterator[tuple[Named, Premises]]:
        """The empty ones among classes and properties of consistent premises.

        A name that cannot be decided does not hide the others: `Undecided` is raised last.
        """
        whole = self.budget
        waiting = dict.fromkeys(names)
        classes = [name for name in waiting if isinstance(name, Class)]
        try:
            if len(classes) > 1:
                self.budget = whole.slice(whole.remaining() * SHARE_BEFORE_TURNS)
            with until_undecided():
                refuted = self._ready(self._plain).empty_classes(classes) if classes else ()
                for found, refutation in refuted:
                    core = self._confirmed(self._core(self._plain, refutation), found)
                    del waiting[found]
                    if core is not None:
                        yield found, core
                waiting = {name: None for name in waiting if not isinstance(name, Class)}
            yield from self._empty_in_turns(list(waiting), whole)
        finally:
            self.budget = whole

    def _empty_in_turns(
        self, names: list[Named], whole: Budget
    ) -> Iterator[tuple[Named, Premises]]:
        """Each name gets a short turn, and those that need more get ever longer ones."""
        turn = whole.remaining() / FIRST_TURNS
        obstacle = None
        while names:
            hard = []
            for name in names:
                whole.check()
                self.budget = whole.slice(turn) if len(names) > 1 else whole
                try:
                    core = self.refute(Probe.of(name).member)
                except OutOfTime:
                    hard.append(name)
                except Cancelled:
                    raise
                except Undecided as reason:
                    obstacle = reason
                else:
                    if core is not None:
                        yield name, core
            names, turn = hard, 4 * turn
        if obstacle is not None:
            raise obstacle

    def classes_of_a_member(self, expression: Expression) -> set[str] | None:
        """The IRIs of the classes that a member has in one model, or of more; None if there can be
        no member. The expression is made of named classes and of individuals that are mentioned."""
        possible = self._ready(self._plain).possible_types(expression)
        if owl.NOTHING not in possible:
            return {each.iri for each in possible} - {owl.THING.iri}
        if self._has_unknowns and self.refute(expression) is None:
            raise Doubt(*self.doubts[expression])
        return None

    def mentions(self, individual: owl.Individual) -> bool:
        return individual in self._signature

    @cached_property
    def _signature(self) -> set[owl.Entity]:
        return set(owl.signature(axioms_of(self._premises)))

    @cached_property
    def _has_unknowns(self) -> bool:
        return any(premise.unknowns for premise in self._premises)

    def merged_individuals(self) -> list[list[owl.Individual]] | None:
        return self._ready(self._plain).merged_individuals()

    def raise_doubts(self) -> None:
        for doubt in self.doubts.values():
            raise Doubt(*doubt)

    def _load(self, axioms: Sequence[Axiom | None]) -> _Loaded:
        reasoner = Reasoner([a for a in axioms if a is not None], self.budget, self._options)
        return _Loaded(reasoner, axioms)

    def _ready(self, loaded: _Loaded) -> Reasoner:
        loaded.reasoner.budget = self.budget
        return loaded.reasoner

    def _ask(self, loaded: _Loaded, member: Expression | None) -> Premises | None:
        reasoner = self._ready(loaded)
        found = reasoner.inconsistency() if member is None else reasoner.emptiness(member)
        return None if found is None else self._core(loaded, found)

    def _core(self, loaded: _Loaded, refutation: Refutation) -> Premises:
        known = loaded.index_by_id
        indexes = {
            known[id(axiom)] if id(axiom) in known else loaded.axioms.index(axiom)
            for axiom in refutation.axioms
        }
        return tuple(self._premises[i] for i in sorted(indexes) if i < len(self._premises))

    def _confirmed(self, core: Premises, member: Expression | None) -> Premises | None:
        asked = Premise(owl.SubClassOf(member or owl.THING, owl.THING))
        doubtful = left_undefined([*core, *self._assumed, asked])
        if not doubtful:
            return core
        everything = (*self._premises, *self._assumed)
        undefined = left_undefined([*everything, asked])
        if self._cautious is None:
            self._cautious = self._load([weakened(each, undefined) for each in everything])
        question = weakened(asked, undefined)
        assert isinstance(question, owl.SubClassOf)
        confirmed = self._ask(self._cautious, member and question.sub)
        if confirmed is None:
            self.doubts[member] = min(doubtful), core
        return confirmed


def refute_all(
    premises: Premises,
    probes: Iterable[Probe],
    budget: Budget,
    options: Options | None,
    *,
    raise_doubts: bool = False,
) -> Premises | None:
    """Premises that suffice to refute every probe, or None if one of them stands."""
    used: set[Premise] = set()
    prover, assumed = None, None
    for member, assumptions in probes:
        budget.check()
        if prover is None or assumptions != assumed:
            prover, assumed = Prover(premises, budget, options, assumptions), assumptions
        core = prover.refute(member)
        if core is None:
            if raise_doubts:
                prover.raise_doubts()
            return None
        used.update(core)
    return tuple(premise for premise in premises if premise in used)


def refutes(axioms: Iterable[Axiom], subject: Subject, budget: Budget | None = None) -> bool:
    """Whether the axioms leave the subject empty. Raises `Undecided`."""
    premises = tuple(map(Premise, axioms))
    return refute_all(premises, [Probe.of(subject)], budget or Budget(), None) is not None
