"""The whole inferred hierarchy of an ontology, with the types of its individuals."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from owltally_reasoner.budget import Cancelled, Undecided
from owltally_reasoner.collector import collector_paused
from owltally_reasoner.inference.hierarchy import THING, Hierarchy

# Told how many of the names that need the tableau are done, and how many there are.
Progress: TypeAlias = Callable[[int, int], None]


@dataclass(frozen=True, slots=True)
class Taxonomy:
    """All names are IRIs, and all lists are sorted. owl:Thing is only among the equivalents."""

    consistent: bool | None  # None: undecided
    empty: tuple[str, ...] = ()
    parents: Mapping[str, list[str]] = field(default_factory=dict)
    equivalents: tuple[tuple[str, ...], ...] = ()
    types: Mapping[str, list[str]] = field(default_factory=dict)
    undecided: Undecided | None = None  # if so, there are only the empty classes found by then


def classify(
    hierarchy: Hierarchy,
    classes: Collection[str],
    individuals: Collection[str],
    progress: Progress | None = None,
) -> Taxonomy:
    """Of a consistent ontology. Raises only `Cancelled`."""
    ordered, named = sorted(classes), sorted(individuals)
    try:
        _close_gaps(hierarchy, ordered, named, progress)
        with collector_paused():
            inhabited = [iri for iri in ordered if not hierarchy.is_known_empty(iri)]
            parents = {iri: sorted(hierarchy.parents(iri)) for iri in inhabited}
            types = {iri: sorted(hierarchy.direct_types(iri)) for iri in named}
            groups = equivalence_groups(hierarchy, inhabited)
    except Cancelled:
        raise
    except Undecided as reason:
        empty = tuple(filter(hierarchy.is_known_empty, ordered))
        return Taxonomy(True, empty, undecided=reason.with_traceback(None))
    empty = tuple([iri for iri in ordered if iri not in parents])
    return Taxonomy(True, empty, parents, groups, types)


def equivalence_groups(
    hierarchy: Hierarchy, inhabited: Collection[str]
) -> tuple[tuple[str, ...], ...]:
    groups, grouped = [], set()
    for iri in (THING, *inhabited):
        if iri not in grouped and (others := hierarchy.equivalents(iri)):
            grouped.update(others)
            groups.append(tuple(sorted([iri, *others])))
    return tuple(sorted(groups))


def _close_gaps(
    hierarchy: Hierarchy, classes: list[str], individuals: list[str], progress: Progress | None
) -> None:
    is_settled = hierarchy.saturated.is_individual_settled
    open_individuals = [iri for iri in individuals if not is_settled(iri)]
    open_classes = hierarchy.prepare([THING, *classes])
    total = len(open_classes) + len(open_individuals)
    for done, iri in enumerate(open_classes):
        if progress:
            progress(done, total)
        hierarchy.is_empty(iri)
    for done, iri in enumerate(open_individuals, len(open_classes)):
        if progress:
            progress(done, total)
        hierarchy.types(iri)
