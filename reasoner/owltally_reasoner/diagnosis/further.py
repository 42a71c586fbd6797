"""Conflicts that would remain after a repair of the known ones.

Only the axioms that are particular to a known conflict are set aside, so a disjointness or a range
that several mistakes run into takes part in each of their conflicts.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count

from owltally_reasoner import owl
from owltally_reasoner.budget import OutOfTime
from owltally_reasoner.diagnosis.results import Capped
from owltally_reasoner.diagnosis.roots import Roots, by_iri, told_bounds
from owltally_reasoner.diagnosis.workbench import Workbench
from owltally_reasoner.modules.premises import Named, Premise, Premises, axioms_of
from owltally_reasoner.proving.minimising import Shrunk

MOST_PATTERNS = 25  # of inconsistencies
MOST_RECORDS = 10_000  # that follow them
STEPS_FOR_A_PATTERN, STEPS_FOR_A_PREMISE = 200_000, 100
MOST_CONFLICTS_OF_A_CLASS = 8
ENOUGH_CONFLICTS = 50  # to mend first: looking behind so many is slow, and adds only noise


def further_inconsistencies(bench: Workbench, first: Premises) -> Iterator[Shrunk]:
    """Reasoning over all the data finds one conflict of each pattern, and a query the others."""
    aside: set[Premise] = set()
    latest, found = first, 1
    for patterns in count(1):
        aside.update(_facts_behind(latest))
        rest = bench.modules.module(aside=frozenset(aside))
        for suspects in bench.look_alikes(axioms_of(latest), rest):
            if (core := bench.core(None, suspects)) is not None:
                if (found := found + 1) > MOST_RECORDS:
                    raise Capped(f"there are more than the {MOST_RECORDS:,} that are shown")
                conflict = _if_minimal(bench.minimal(None, core))
                yield conflict
                aside.update(_facts_behind(conflict.premises))
        rest = tuple(premise for premise in rest if premise not in aside)
        with _unless_hard(bench, len(rest)):
            core = bench.core(None, rest)
            if core is None:
                return
            if patterns >= MOST_PATTERNS:
                raise Capped(f"there are more than the {found:,} that are shown")
            conflict = _if_minimal(bench.minimal(None, core))
        yield conflict
        latest, found = conflict.premises, found + 1


@contextmanager
def _unless_hard(bench: Workbench, premises: int) -> Iterator[None]:
    """What is left of a broken ontology can be a hard puzzle that nobody means to pose."""
    whole = bench.budget
    bench.budget = whole.slice(steps=STEPS_FOR_A_PATTERN + STEPS_FOR_A_PREMISE * premises)
    try:
        yield
    except OutOfTime:
        whole.check()
        if bench.budget.remaining_steps():
            raise
        raise Capped("others would take long to find, so mend these first") from None
    finally:
        bench.budget = whole


def _facts_behind(conflict: Premises) -> Premises:
    kinds = (owl.ClassAssertion, owl.PropertyAssertion)
    facts = tuple(premise for premise in conflict if isinstance(premise.axiom, kinds))
    match [fact.axiom for fact in facts]:
        # A member of an empty class is not the mistake, and each other member would repeat it.
        case [] | [owl.ClassAssertion(_, owl.Class())]:
            return conflict
    return facts


def further_class_conflicts(
    bench: Workbench, known: Mapping[Named, Shrunk], empty: Sequence[Named]
) -> Iterator[tuple[Named, Shrunk]]:
    modules = bench.modules
    aside: frozenset[Premise] = frozenset()
    found = 0
    for rounds in count(1) if empty else ():
        found += len(known)
        if found >= ENOUGH_CONFLICTS:
            raise Capped(f"none are sought once {ENOUGH_CONFLICTS} are known")
        for name, (conflict, _minimal) in known.items():
            own = [premise for premise in conflict if told_bounds(premise.axiom, name)]
            aside |= frozenset(own or conflict)
        module = modules.module(empty, assertions=not modules.separable, aside=aside)
        cores = bench.empty(empty, module)
        if not cores:
            return
        if rounds >= MOST_CONFLICTS_OF_A_CLASS:
            raise Capped(f"a class has more than the {rounds} that are shown")
        roots = Roots(bench, aside)
        roots.explain(cores)
        known, empty = roots.conflicts, sorted(cores, key=by_iri)
        yield from ((name, _if_minimal(conflict)) for name, conflict in known.items())


def _if_minimal(conflict: Shrunk) -> Shrunk:
    """The verdict has its reasons already, so a rough conflict would only be noise."""
    if not conflict.minimal:
        raise OutOfTime("a further conflict could not be shrunk in time")
    return conflict
