"""Named classes that come out equivalent, or equal to owl:Thing, although no axiom says so."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.results import Capped, Collapse
from owltally_reasoner.diagnosis.workbench import Workbench
from owltally_reasoner.inference.hierarchy import THING, Hierarchy
from owltally_reasoner.modules.premises import Premise, Premises, axioms_of
from owltally_reasoner.owl import Axiom, Class
from owltally_reasoner.proving.counterexamples import counterexamples
from owltally_reasoner.proving.minimising import minimise
from owltally_reasoner.proving.prover import refute_all

MOST_COLLAPSES = 50
MOST_EXPLAINED = 6  # of the classes of one collapse


def collapses(
    bench: Workbench, hierarchy: Hierarchy, classes: Collection[str], alone: set[str]
) -> Iterator[Collapse]:
    """`classes` are not empty. `alone` has open ones that are known to have no equivalent, and
    gains those that are found so."""
    groups = _groups(bench, hierarchy, classes, alone)
    stated = _stated(axioms_of(bench.modules.premises)) if groups else {}
    found = 0
    for group in groups:
        # One class stands for all that are said to be the same.
        cells = list({id(stated.get(iri, iri)): iri for iri in reversed(group)}.values())
        if len(cells) < 2:
            continue
        if (found := found + 1) > MOST_COLLAPSES:
            raise Capped(f"there are more than the {MOST_COLLAPSES} that are shown")
        cells.sort(key=lambda iri: (iri != THING, iri))
        explained = tuple(map(Class, cells[:MOST_EXPLAINED]))
        module = bench.modules.module(explained, assertions=not bench.modules.separable)
        work = partial(_reasons, bench, explained, module)
        reasons = bench.memory.recall(("collapse", explained, module), work)
        yield Collapse(tuple(map(Class, group)), explained, axioms_of(reasons))


def _groups(
    bench: Workbench, hierarchy: Hierarchy, classes: Collection[str], alone: set[str]
) -> list[list[str]]:
    """Of equivalent classes. Each is sorted, with owl:Thing first."""
    saturated = hierarchy.saturated
    groups, unsettled = [], []
    for iri in classes:
        if placement := saturated.placement(iri):
            groups += [[iri, *placement.equivalents]] * bool(placement.equivalents)
        elif saturated.is_settled(iri):
            groups.append([each for each in saturated.above(iri) if iri in saturated.above(each)])
        elif iri not in alone:
            unsettled.append(iri)
    mentioning = bench.modules.mentioning
    candidates = [iri for iri in sorted(unsettled) if _can_be_inferred(iri, mentioning(iri))]
    hierarchy.prepare([THING, *candidates])
    possible = {iri: hierarchy.may_be_above(iri) for iri in candidates}
    for iri, upper in possible.items():
        others = (each for each in upper if each != iri)
        if any(iri in possible.get(each, ()) or iri in saturated.above(each) for each in others):
            groups.append([iri, *hierarchy.equivalents(iri)])
        else:
            alone.add(iri)
    universal = hierarchy.above(THING)
    groups = [group for group in groups if group[1:] and universal.isdisjoint(group)]
    # The same group may be known in part from one member, and whole from another.
    by_member = {iri: group for group in sorted(groups, key=len) for iri in group}
    distinct = sorted({tuple(sorted(group)) for group in by_member.values()})
    return [[THING, *sorted(universal)]] * bool(universal) + list(map(list, distinct))


def _can_be_inferred(iri: str, mentions: Iterable[Premise]) -> bool:
    """A class that is only ever narrowed could be empty, and so is above no other class."""
    name = Class(iri)
    for premise in mentions:
        match premise.axiom:
            case owl.SubClassOf(sub, _) if sub == name and premise.names.count(name) == 1:
                pass
            case owl.DisjointClasses(operands) if all(isinstance(it, Class) for it in operands):
                pass
            case _:
                return True
    return False


def _stated(axioms: Iterable[Axiom]) -> dict[str, set[str]]:
    """Each class that is said to be the same as others, to the one set of them all."""
    cells: dict[str, set[str]] = {}
    for axiom in axioms:
        if len(names := said_to_be_equivalent(axiom)) > 1:
            cell = set(names).union(*[cells.get(iri, ()) for iri in names])
            cells.update(dict.fromkeys(cell, cell))
    return cells


def said_to_be_equivalent(axiom: Axiom) -> Sequence[str]:
    match axiom:
        case owl.EquivalentClasses(operands):
            return [each.iri for each in operands if isinstance(each, Class)]
        case owl.SubClassOf(owl.THING, Class(iri)):
            return THING, iri
    return ()


def _reasons(bench: Workbench, classes: tuple[Class, ...], module: Premises) -> Premises:
    probes = list(counterexamples(owl.EquivalentClasses(classes), (), bench.budget))
    core = refute_all(module, probes, bench.budget, bench.options)
    assert core is not None, f"{classes} are equivalent, but not in their module"
    shrunk = minimise(core, probes, bench.budget, bench.options)
    if not shrunk.minimal:
        bench.budget.check()
    return shrunk.premises
