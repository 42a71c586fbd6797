"""Named individuals that a bound forces together although no axiom says that they are the same."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.narrowing import Narrower
from owltally_reasoner.diagnosis.results import Capped, ForcedMerge
from owltally_reasoner.diagnosis.workbench import Workbench
from owltally_reasoner.modules.premises import Premise, Premises, axioms_of, names_in
from owltally_reasoner.owl import Axiom, Individual, Trait
from owltally_reasoner.proving.minimising import minimise
from owltally_reasoner.proving.prover import Probe, refute_all

MOST_MERGES = 10
WORTH_A_NEIGHBOURHOOD = 1000  # premises
RINGS = 3
HUB = 30  # assertions about one individual: a neighbourhood does not go on through it


def forced_merges(bench: Workbench, merged: list[list[Individual]] | None) -> Iterator[ForcedMerge]:
    """Assumes that all names differ, and reads each conflict that this brings as a merge.

    `merged` has those who share an element in some model. If nobody does, nobody has to.
    """
    premises = bench.modules.premises
    if merged == [] or not any(each.is_assertion or each.is_far_reaching for each in premises):
        return
    module = bench.modules.module()
    axioms = axioms_of(module)
    if not any(_strength(axiom) for axiom in axioms):
        return
    apart = dict.fromkeys(_one_name_each(axioms))
    for found, merge in enumerate(_merges(bench, module, apart, merged)):
        if found >= MOST_MERGES:
            raise Capped(f"there are more than the {found} that are shown")
        yield merge


def _merges(
    bench: Workbench,
    module: Premises,
    apart: dict[Individual, None],
    merged: list[list[Individual]] | None,
) -> Iterator[ForcedMerge]:
    def crowded() -> list[list[Individual]]:
        return [group for group in merged or () if sum(each in apart for each in group) > 1]

    def first(premises: Premises, among: Iterable[object]) -> ForcedMerge | None:
        names = tuple(each for each in among if isinstance(each, Individual) and each in apart)
        work = partial(_first_merge, bench, premises, names)
        merge = bench.memory.recall(("merge", premises, names), work)
        for each in merge.individuals[1:] if merge else ():
            del apart[each]
        return merge

    told: list[ForcedMerge] = []

    def is_news(merge: ForcedMerge) -> bool:
        told.append(merge)
        return not any(_is_the_same_crowd(merge, earlier) for earlier in told[:-1])

    # Each merge takes a search of its own, which is far shorter near those who are likely in it.
    near = _around(bench, module, crowded()) if len(module) > WORTH_A_NEIGHBOURHOOD else ()
    for premises in filter(None, (near, module)):
        among = list(apart) if premises is module else owl.signature(axioms_of(premises))
        while (merged is None or crowded()) and (merge := first(premises, among)):
            if not is_news(merge):
                premises = tuple(each for each in premises if each.axiom != merge.bound)
                continue
            yield merge
            for suspects in bench.look_alikes(merge.axioms, module):
                alike = first(suspects, owl.signature(axioms_of(suspects)))
                if alike and not is_news(alike):
                    break
                if alike:
                    yield alike


def _is_the_same_crowd(merge: ForcedMerge, other: ForcedMerge) -> bool:
    """That some two of a crowd must be one is said once, and not of each part of the crowd."""
    if min(len(merge.individuals), len(other.individuals)) == 2 or merge.bound != other.bound:
        return False
    shared = set(owl.signature(merge.axioms)).intersection(owl.signature(other.axioms))
    return any(isinstance(each, Individual) for each in shared)


def _around(bench: Workbench, module: Premises, groups: list[list[Individual]]) -> Premises:
    """The assertions a few steps from the groups, with their terminology; none if that is most."""
    ring: set[owl.Term] = {each for group in groups for each in group}
    if not ring:
        return ()
    about: dict[owl.Term, list[Premise]] = {}
    for premise in module:
        for part in owl.parts(premise.axiom) if premise.is_assertion else ():
            if type(part) is Individual:
                about.setdefault(part, []).append(premise)
    facts: set[Premise] = set()
    for _ in range(RINGS):
        new = {premise for each in ring for premise in about.pop(each, ())}
        facts |= new
        reached = (part for premise in new for part in owl.parts(premise.axiom))
        ring = {each for each in reached if len(about.get(each, ())) < HUB}
    terminology = bench.modules.module(names_in(facts), assertions=False)
    near = bench.modules.in_order({*facts, *terminology})
    return near if 2 * len(near) < len(module) else ()


def _first_merge(
    bench: Workbench, module: Premises, apart: tuple[Individual, ...]
) -> ForcedMerge | None:
    if len(apart) < 2:
        return None
    budget, options = bench.budget, bench.options
    core = refute_all(module, [Probe(None, (owl.DifferentIndividuals(apart),))], budget, options)
    if core is None:
        return None
    mentioned = set(owl.signature(axioms_of(core)))
    unique = Premise(owl.DifferentIndividuals(tuple(each for each in apart if each in mentioned)))
    trial = (unique, *core)
    if len(owl.parts(unique.axiom)) < 2 or refute_all(trial, [Probe()], budget, options) is None:
        # A bound on the whole domain also squeezes individuals that the core does not mention.
        trial = (Premise(owl.DifferentIndividuals(apart)), *core)
    conflict = axioms_of(minimise(trial, [Probe()], budget, options).premises)
    narrower = Narrower(conflict, Probe(), budget, options)
    for index in range(len(conflict)):
        narrower.narrow(index)
    squeezed = narrower.narrowed[0]
    assert isinstance(squeezed, owl.DifferentIndividuals)
    bound = max(range(1, len(conflict)), key=lambda index: _strength(narrower.narrowed[index]))
    return ForcedMerge(squeezed.operands, conflict[bound], conflict[1:])


def _strength(axiom: Axiom) -> int:
    """How plainly an axiom limits a number of individuals; 0 if it cannot."""
    if isinstance(axiom, owl.HasKey):
        return 3
    if isinstance(axiom, owl.Characteristic):
        return 3 * (axiom.trait in (Trait.FUNCTIONAL, Trait.INVERSE_FUNCTIONAL))
    if isinstance(axiom, owl.PropertyAssertion):
        return 0
    kinds = {type(part) for _, part in owl.walk(axiom)}
    if owl.Max in kinds or owl.Exactly in kinds:
        return 3
    return 2 if owl.OneOf in kinds else int(owl.Min in kinds or owl.Value in kinds)


def _one_name_each(axioms: Sequence[Axiom]) -> tuple[Individual, ...]:
    """The named individuals, but only the first of those that are said to be the same."""
    groups: dict[Individual, set[Individual]] = {}
    for axiom in axioms:
        group = set(_said_to_be_one(axiom))
        group = group.union(*(groups.get(member, ()) for member in group))
        groups.update(dict.fromkeys(group, group))
    chosen, covered = [], set[Individual]()
    for entity in owl.signature(axioms):
        if isinstance(entity, Individual) and not entity.is_anonymous and entity not in covered:
            chosen.append(entity)
            covered |= groups.get(entity, set())
    return tuple(chosen)


def _said_to_be_one(axiom: Axiom) -> Iterable[Individual]:
    match axiom:
        case owl.SameIndividual(operands):
            return operands
        case owl.ClassAssertion(individual, owl.OneOf((Individual() as other,))):
            return individual, other
    return ()
