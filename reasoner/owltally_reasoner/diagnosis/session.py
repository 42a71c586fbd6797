"""The stages of a diagnosis, in order: the verdict first, and then ever more about its causes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided, until_undecided
from owltally_reasoner.collector import making_lasting_objects
from owltally_reasoner.diagnosis.collapses import collapses
from owltally_reasoner.diagnosis.further import further_class_conflicts, further_inconsistencies
from owltally_reasoner.diagnosis.merges import forced_merges
from owltally_reasoner.diagnosis.obstacles import obstacle
from owltally_reasoner.diagnosis.properties import empty_properties
from owltally_reasoner.diagnosis.results import (
    Capped,
    Conflict,
    Derived,
    Diagnosis,
    Stage,
    Subject,
    Unfinished,
)
from owltally_reasoner.diagnosis.roots import Roots, by_iri
from owltally_reasoner.diagnosis.verdicts import Verdicts
from owltally_reasoner.diagnosis.workbench import Memory, Workbench
from owltally_reasoner.inference.hierarchy import Prepared
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import (
    BUILT_IN,
    Named,
    Premises,
    Register,
    axioms_of,
    names_in,
)
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom, Class
from owltally_reasoner.proving.minimising import Shrunk

# Once a class is known to be empty, the others may not take the time that it needs to say why.
SHARE_KEPT_FOR_CAUSES = 0.2
# Nor may one of the last stages take all that the others and the repairs need.
SHARE_KEPT_FOR_REPAIRS = 0.25
SLOW_TO_SHRINK = 64  # axioms


def diagnose(
    axioms: Iterable[Axiom],
    budget: Budget | None = None,
    options: Options | None = None,
    *,
    classes: Iterable[Class] = (),
    until: Stage = Stage.DONE,
) -> Iterator[Diagnosis]:
    """`Session.diagnose`, for an ontology that will not be edited."""
    return Session(options)._stream(axioms, budget, classes, until)


class Session:
    """Diagnoses one version of an ontology after another, and reasons only about what changed."""

    def __init__(self, options: Options | None = None) -> None:
        self._options = options or Options()
        self._register = Register()
        self._verdicts = Verdicts(self._options)
        self._memory = Memory()
        self._latest: _Run | None = None

    @property
    def modules(self) -> Modules:
        """Those of the version that was diagnosed last."""
        return self._verdicts.modules

    def fork(self) -> Session:
        other = Session(self._options)
        other._register = self._register.copy()
        other._verdicts = self._verdicts.copy()
        other._memory = self._memory.copy()
        return other

    def diagnose(
        self,
        axioms: Iterable[Axiom],
        budget: Budget | None = None,
        *,
        classes: Iterable[Class] = (),
        until: Stage = Stage.DONE,
    ) -> Iterator[Diagnosis]:
        """Ever fuller diagnoses of axioms that passed `profile.screen`; at least one.

        The stream ends early when time runs out. It raises `Cancelled` if the budget is cancelled,
        or if it is resumed after a newer stream has started.
        """
        yield from self._stream(axioms, budget, classes, until)
        if until > Stage.CLASSES and self._verdicts.modules.is_in_use:
            self._verdicts.modules.index()  # now, rather than while the next edit waits

    def prepared(self) -> Prepared | None:
        """What `Queries` can take over about the latest version, once that has a verdict."""
        return self._verdicts.prepared()

    def _stream(
        self, axioms: Iterable[Axiom], budget: Budget | None, classes: Iterable[Class], until: Stage
    ) -> Iterator[Diagnosis]:
        with making_lasting_objects():
            self._verdicts.update(self._register.enter(axioms))
        if until > Stage.CLASSES:
            self._memory.age()
        bench = Workbench(self._verdicts.modules, self._memory, budget or Budget(), self._options)
        run = self._latest = _Run(self._verdicts, bench)
        try:
            with until_undecided():
                for diagnosis in run.stages(classes):
                    yield diagnosis
                    if self._latest is not run:
                        raise Cancelled("a newer version is being checked")
                    if diagnosis.stage >= until:
                        break
        finally:
            if self._latest is run:
                self._latest = None
                self._verdicts.release()


def _conflict(subject: Subject, shrunk: Shrunk) -> Conflict:
    return Conflict(axioms_of(shrunk.premises), subject, shrunk.minimal)


def _left_open(reason: Undecided | None) -> dict[str, Any]:
    return {"undecided": reason and str(reason), "timed_out": isinstance(reason, OutOfTime)}


def _in_order(derived: Mapping[Named, Derived]) -> tuple[Derived, ...]:
    return tuple(derived[name] for name in sorted(derived, key=by_iri))


class _Run:
    """One version's diagnosis. After the verdict, `Undecided` ends it with what has been said."""

    def __init__(self, verdicts: Verdicts, bench: Workbench) -> None:
        self._verdicts = verdicts
        self._bench = bench
        self._premises = verdicts.modules.premises
        self._now = Diagnosis(Stage.CONSISTENCY, None)

    def _say(self, stage: Stage | None = None, **news: Any) -> Diagnosis:
        self._now = replace(self._now, stage=stage or self._now.stage, **news)
        return self._now

    def stages(self, declared: Iterable[Class]) -> Iterator[Diagnosis]:
        try:
            core = self._verdicts.inconsistency(self._bench.budget)
        except Cancelled:
            raise
        except Undecided as reason:
            yield self._say(Stage.CLASSES, **_left_open(reason))
            yield from self._obstacle(reason)
            return
        if core is None:
            yield self._say(consistent=True)
            yield from self._when_consistent(declared)
        else:
            yield self._say(Stage.CLASSES, consistent=False, conflicts=(Conflict(axioms_of(core)),))
            yield from self._when_inconsistent(core)

    def _when_inconsistent(self, core: Premises) -> Iterator[Diagnosis]:
        bench = self._bench
        with until_undecided():
            # The core that a fresh check starts from, which one kept through an edit need not be.
            core = self._verdicts.for_consistency(bench.budget).refute() or core
        self._verdicts.release()
        rough = self._rough_tally(core)
        if rough is not None:
            yield self._say(conflicts=(rough,))
        first = bench.minimal(None, core)
        shrunk = self._say(Stage.ROOTS, conflicts=(_conflict(None, first),))
        if rough is None:  # or the tally would go, only to come back
            yield shrunk
        yield from self._details()
        yield from self._extras({Stage.DONE: self._further_inconsistencies(first.premises)})

    def _rough_tally(self, core: Premises) -> Conflict | None:
        """Shrinking may take a hard search for each axiom, and a tally need not wait for that."""
        stats = self._bench.budget.stats
        if stats.censuses or (stats.lp_solves and len(core) >= SLOW_TO_SHRINK):
            rough = Conflict(axioms_of(core), narrowed=axioms_of(core))
            with until_undecided():
                if tallies := self._bench.tallies(rough):
                    return replace(rough, tallies=tallies)
        return None

    def _when_consistent(self, declared: Iterable[Class]) -> Iterator[Diagnosis]:
        names = names_in(self._premises)
        classes = [name for name in names if isinstance(name, Class)]
        mentioned = {each.iri for each in classes} | BUILT_IN
        classes += dict.fromkeys(each for each in declared if each.iri not in mentioned)
        empty, undecided = self._empty_classes(classes)
        in_order = sorted(empty, key=by_iri)
        yield self._say(Stage.CLASSES, empty_classes=tuple(in_order), **_left_open(undecided))
        yield from self._obstacle(undecided)

        roots = Roots(self._bench)
        if empty:
            roots.explain(empty)
            conflicts = tuple(_conflict(*each) for each in roots.conflicts.items())
            yield self._say(Stage.ROOTS, conflicts=conflicts, derived=_in_order(roots.derived))
            yield from self._details()
        properties: list[Named] = [name for name in names if not isinstance(name, Class)]
        yield from self._extras(
            {
                Stage.FURTHER: self._further_conflicts(roots, in_order),
                Stage.PROPERTIES: self._properties(properties, roots),
                Stage.COLLAPSES: self._collapses(classes, in_order),
                Stage.DONE: self._merges(),
            }
        )

    def _empty_classes(
        self, classes: list[Class]
    ) -> tuple[dict[Named, Premises], Undecided | None]:
        whole = self._bench.budget
        budget = whole.slice(whole.remaining())
        empty: dict[Named, Premises] = {}
        try:
            for name, core in self._verdicts.empty(classes, budget):
                if not empty:
                    budget.deadline = whole.slice(
                        whole.remaining() * (1 - SHARE_KEPT_FOR_CAUSES)
                    ).deadline
                empty[name] = core
        except Cancelled:
            raise
        except Undecided as reason:
            return empty, reason.with_traceback(None)
        return empty, None

    def _detailed(self, subject: Subject, shrunk: Shrunk) -> Conflict:
        return self._bench.detailed(_conflict(subject, shrunk))

    def _details(self) -> Iterator[Diagnosis]:
        self._bench.budget.check()
        conflicts = tuple(map(self._bench.detailed, self._now.conflicts))
        yield self._say(Stage.DETAILS, conflicts=conflicts)

    def _extras(self, stages: Mapping[Stage, Iterator[Diagnosis]]) -> Iterator[Diagnosis]:
        """Runs the stages in turn. After one that is cut short, `stage` moves on no more."""
        whole = self._bench.budget
        for stage, steps in stages.items():
            share = 1 - SHARE_KEPT_FOR_REPAIRS if self._now.conflicts else 1
            self._bench.budget = whole.slice(whole.remaining() * share)
            unfinished = self._now.unfinished
            try:
                yield from steps
            except Cancelled:
                raise
            except Undecided as reason:
                why = None if isinstance(reason, OutOfTime) else str(reason)
                unfinished += (Unfinished(stage, why, isinstance(reason, Capped)),)
            is_complete = all(each.is_capped for each in unfinished)
            yield self._say(stage if is_complete else None, unfinished=unfinished)

    def _obstacle(self, reason: Undecided | None) -> Iterator[Diagnosis]:
        if reason is not None and not isinstance(reason, OutOfTime):
            whole, options = self._bench.budget, self._bench.options
            budget = whole.slice(whole.remaining() / 2)
            yield self._say(obstacle=axioms_of(obstacle(self._premises, reason, budget, options)))

    def _further_inconsistencies(self, first: Premises) -> Iterator[Diagnosis]:
        """Each report costs its reader time for all its conflicts, so long lists grow in leaps."""
        conflicts = list(self._now.conflicts)
        try:
            for found in further_inconsistencies(self._bench, first):
                conflicts.append(self._detailed(None, found))
                if len(conflicts) >= len(self._now.conflicts) * 5 // 4:
                    yield self._say(conflicts=tuple(conflicts))
        finally:
            self._say(conflicts=tuple(conflicts))

    def _further_conflicts(self, roots: Roots, empty: list[Named]) -> Iterator[Diagnosis]:
        for name, found in further_class_conflicts(self._bench, roots.conflicts, empty):
            yield self._say(
                conflicts=(*self._now.conflicts, self._detailed(name, found)),
                derived=tuple(each for each in self._now.derived if each.subject != name),
            )

    def _properties(self, properties: list[Named], roots: Roots) -> Iterator[Diagnosis]:
        empty = empty_properties(properties, self._verdicts, self._bench.budget)
        self._verdicts.release()
        if empty:
            roots.explain(empty)
            found = [self._detailed(*each) for each in roots.conflicts.items() if each[0] in empty]
            derived = {name: each for name, each in roots.derived.items() if name in empty}
            yield self._say(
                empty_properties=tuple(sorted(empty, key=by_iri)),
                conflicts=(*self._now.conflicts, *found),
                derived=(*self._now.derived, *_in_order(derived)),
            )

    def _collapses(self, classes: list[Class], empty: list[Named]) -> Iterator[Diagnosis]:
        inhabited = {each.iri for each in classes} - {each.iri for each in empty}
        hierarchy = self._verdicts.hierarchy(self._bench.budget)
        for found in collapses(self._bench, hierarchy, inhabited, self._verdicts.alone):
            # One that rests on all of a conflict is a symptom, and goes when that is mended.
            if not any(set(each.axioms) <= set(found.axioms) for each in self._now.conflicts):
                yield self._say(collapses=(*self._now.collapses, found))

    def _merges(self) -> Iterator[Diagnosis]:
        for merge in forced_merges(self._bench, self._verdicts.merged):
            yield self._say(merges=(*self._now.merges, merge))
