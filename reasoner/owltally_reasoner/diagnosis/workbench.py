"""The steps of pinpointing, each a function of its arguments alone and remembered by them.

No step depends on what was reasoned before. That is why an edited ontology gets the findings of a
fresh check, and why what an edit did not touch costs nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from owltally_reasoner.abox.patterns import Pattern
from owltally_reasoner.budget import Budget, OutOfTime, until_undecided
from owltally_reasoner.collector import collector_paused
from owltally_reasoner.diagnosis.narrowing import Narrower
from owltally_reasoner.diagnosis.results import Conflict, Subject
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Named, Premise, Premises, axioms_of
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom, Class, walk
from owltally_reasoner.proving.minimising import Shrunk, minimise
from owltally_reasoner.proving.prover import Probe, Prover
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.refutation import Tally
from owltally_reasoner.saturation import Saturation

T = TypeVar("T")

# A counting proof can be far harder to find than the refutation was, and a conflict can be told
# without one.
TALLY_STEPS = 150_000
TALLY_STEPS_A_TERM = 250
WORTH_SATURATING = 300  # premises
NEAR = 40  # premises


class Memory:
    """Results of earlier steps. Those that no recent run has asked for are forgotten."""

    RUNS_KEPT = 4

    def __init__(self) -> None:
        self._results: dict[Hashable, tuple[Any, int]] = {}
        self._run = 0

    def copy(self) -> Memory:
        other = Memory()
        other._results, other._run = dict(self._results), self._run
        return other

    def age(self) -> None:
        self._run += 1
        oldest = self._run - self.RUNS_KEPT
        self._results = {key: entry for key, entry in self._results.items() if entry[1] >= oldest}

    def recall(
        self, key: Hashable, work: Callable[[], T], is_final: Callable[[T], bool] = lambda _: True
    ) -> T:
        entry = self._results.get(key)
        result: T = work() if entry is None else entry[0]
        if is_final(result):
            self._results[key] = result, self._run
        return result


class Workbench:
    def __init__(self, modules: Modules, memory: Memory, budget: Budget, options: Options) -> None:
        self.modules = modules
        self.memory = memory
        self.budget = budget
        self.options = options

    def core(self, subject: Subject, premises: Premises) -> Premises | None:
        def work() -> Premises | None:
            self.budget.check()
            with collector_paused():  # until the graph is garbage, so that it is searched once
                return Prover(premises, self.budget, self.options).refute(Probe.of(subject).member)

        return self.memory.recall(("core", subject, premises), work)

    def core_in_module(self, subject: Named, aside: frozenset[Premise]) -> Premises:
        """Premises that leave an empty name empty; near it, or else without assertions, if that is
        possible."""
        if (core := self.core(subject, self.modules.near(subject, NEAR, aside))) is not None:
            return core
        for assertions in (False, True):
            module = self.modules.module([subject], assertions=assertions, aside=aside)
            core = self.core(subject, module)
            if core is not None:
                return core
        raise AssertionError(f"{subject} is empty, but not in its module")

    def empty(self, names: Sequence[Named], premises: Premises) -> dict[Named, Premises]:
        """Each with a rough core, or with none where saturation has found it."""

        def work() -> dict[Named, Premises]:
            self.budget.check()
            saturation = Saturation(self.options.saturation and len(premises) > WORTH_SATURATING)
            saturated = saturation.of(axioms_of(premises), self.budget)
            classes = {name.iri for name in names if isinstance(name, Class)}
            empty = set(filter(saturated.is_empty, classes))
            known = empty.union(filter(saturated.is_settled, classes))
            found: dict[Named, Premises] = {Class(iri): () for iri in sorted(empty)}
            if rest := [n for n in names if not (isinstance(n, Class) and n.iri in known)]:
                found.update(Prover(premises, self.budget, self.options).empty(rest))
            return found

        return self.memory.recall(("empty", tuple(names), premises), work) if names else {}

    def look_alikes(self, conflict: Sequence[Axiom], among: Premises) -> Iterator[Premises]:
        """Premises that are likely to be the same conflict about other individuals."""
        by_id: dict[int, Premise] = {}
        for match in Pattern(conflict, self.budget).matches(axioms_of(among)):
            by_id = by_id or {id(premise.axiom): premise for premise in among}
            if all(id(axiom) in by_id for axiom in match):
                yield self.modules.in_order(by_id[id(axiom)] for axiom in match)

    def minimal(self, subject: Subject, core: Premises) -> Shrunk:
        return self.memory.recall(
            ("minimal", subject, core),
            lambda: minimise(core, [Probe.of(subject)], self.budget, self.options),
            lambda shrunk: shrunk.minimal,
        )

    def detailed(self, conflict: Conflict) -> Conflict:
        """The conflict with its tallies and the parts that matter, as far as time allows."""
        key = ("detailed", conflict)
        return self.memory.recall(key, lambda: self._detail(conflict), lambda done: done[1])[0]

    def _detail(self, conflict: Conflict) -> tuple[Conflict, bool]:
        probe = Probe.of(conflict.subject)
        half = self.budget.slice(self.budget.remaining() / 2)
        narrower = Narrower(conflict.axioms, probe, half, self.options)
        is_narrowed = False
        with until_undecided():
            for index in range(len(conflict.axioms)):
                narrower.narrow(index)
            is_narrowed = True
        conflict = replace(conflict, narrowed=narrower.narrowed, focus=narrower.focus)
        with until_undecided():
            conflict = replace(conflict, tallies=self.tallies(conflict))
            return conflict, is_narrowed
        return conflict, False

    def tallies(self, conflict: Conflict) -> tuple[Tally, ...]:
        """Counting over the narrowed axioms keeps idle bounds out."""
        size = sum(1 for axiom in conflict.narrowed for _ in walk(axiom))
        budget = self.budget.slice(steps=TALLY_STEPS + TALLY_STEPS_A_TERM * size)
        reasoner = Reasoner(conflict.narrowed, budget, self.options.for_tallies())
        member = Probe.of(conflict.subject).member
        try:
            proof = reasoner.inconsistency() if member is None else reasoner.emptiness(member)
        except OutOfTime:
            self.budget.check()
            return ()
        written = dict(zip(conflict.narrowed, conflict.axioms, strict=True))
        return tuple(_citing(tally, written) for tally in (proof.tallies if proof else ()))


def _citing(tally: Tally, written: Mapping[Axiom, Axiom]) -> Tally:
    def cited(axioms: tuple[Axiom, ...]) -> tuple[Axiom, ...]:
        return tuple(written[axiom] for axiom in axioms)

    return replace(
        tally,
        needed=tuple(replace(line, axioms=cited(line.axioms)) for line in tally.needed),
        available=tuple(replace(line, axioms=cited(line.axioms)) for line in tally.available),
        apart=cited(tally.apart),
        confined=cited(tally.confined),
        cases=tuple(_citing(case, written) for case in tally.cases),
    )
