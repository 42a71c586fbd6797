"""The whole inferred hierarchy of an ontology, with the types of its individuals."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

from owltally_reasoner.budget import Cancelled, OutOfTime, Undecided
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
    undecided: Undecided | None = None  # if so, all that is here follows, but more may


def classify(
    hierarchy: Hierarchy,
    classes: Collection[str],
    individuals: Collection[str],
    progress: Progress | None = None,
) -> Taxonomy:
    """Of a consistent ontology. Raises only `Cancelled`."""
    ordered, named = sorted(classes), sorted(individuals)
    undecided = _close_gaps(hierarchy, ordered, named, progress)
    if undecided is not None:
        hierarchy = hierarchy.as_far_as_known([THING, *ordered], named)
    with collector_paused():
        inhabited = [iri for iri in ordered if not hierarchy.is_known_empty(iri)]
        parents = {iri: sorted(hierarchy.parents(iri)) for iri in inhabited}
        types = {iri: sorted(hierarchy.direct_types(iri)) for iri in named}
        groups = _equivalence_groups(hierarchy, inhabited)
    empty = tuple([iri for iri in ordered if iri not in parents])
    return Taxonomy(True, empty, parents, groups, types, undecided)


def _equivalence_groups(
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
) -> Undecided | None:
    """A name that cannot be decided does not hold up the others. Gives the reason for one."""
    is_settled = hierarchy.saturated.is_individual_settled
    questions: list[Callable[[], object]] = [
        *(partial(hierarchy.is_empty, iri) for iri in hierarchy.prepare([THING, *classes])),
        *(partial(hierarchy.types, iri) for iri in individuals if not is_settled(iri)),
    ]
    undecided = None
    for done, question in enumerate(questions):
        if progress:
            progress(done, len(questions))
        try:
            question()
        except Cancelled:
            raise
        except OutOfTime as reason:
            return reason.with_traceback(None)
        except Undecided as reason:
            undecided = undecided or reason.with_traceback(None)
    return undecided
