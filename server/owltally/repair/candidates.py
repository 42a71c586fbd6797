"""The changes to try for a conflict: axiom by axiom, the likeliest mistake first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from owltally_reasoner.diagnosis.blame.evidence import part_played
from owltally_reasoner.owl import Axiom

from owltally.explain.sources import Sources
from owltally.repair import meanings, numbers, undoing, weakening
from owltally.repair.suspects import Search, Suspects, given

MOST_ALIKE = 2


def worth_trying(ranked: Sequence[Axiom], sources: Sources) -> Iterator[Axiom]:
    """Those that can be edited. A long run of like axioms need not be tried to its end."""
    seen: Counter[object] = Counter()
    for axiom in ranked:
        places = sources.places(axiom)
        if places and all(place.source is sources.main for place in places):
            seen[part_played(axiom)] += 1
            if seen[part_played(axiom)] <= MOST_ALIKE:
                yield axiom


def searches(suspects: Suspects) -> Iterator[Search]:
    """For one axiom: what its author will have meant, and then what keeps most of its meaning."""
    yield from map(given, undoing.changed_back(suspects))
    yield from map(given, weakening.joined_domains(suspects))
    yield from map(given, meanings.joined_onlys(suspects))
    yield from map(given, meanings.joined_definitions(suspects))
    yield from map(given, meanings.split_values(suspects))
    yield from map(given, meanings.only_with_some(suspects))
    yield from map(given, meanings.respelt_values(suspects))
    yield from map(given, undoing.slips_undone(suspects, are_likely=True))
    yield from numbers.raised(suspects)
    yield from numbers.enumerations(suspects)
    yield from numbers.lowered(suspects)
    yield from numbers.facets(suspects)
    yield from map(given, meanings.retyped_ranges(suspects))
    yield from map(given, weakening.widened(suspects))
    yield from map(given, undoing.near_names(suspects))
    yield from map(given, weakening.names_taken_out(suspects))
    yield from map(given, weakening.conjuncts_dropped(suspects))


def removal(suspects: Suspects) -> Search:
    return given(weakening.removed(suspects))


def guesses(suspects: Suspects) -> Iterator[Search]:
    """Slips that nothing speaks for, but that undoing them would end the conflict."""
    return map(given, undoing.slips_undone(suspects, are_likely=False))
