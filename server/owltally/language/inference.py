"""The questions that editor features put to the reasoner. These functions run in the worker."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from owltally_reasoner.owl import Class, Individual

if TYPE_CHECKING:
    from owltally_reasoner.inference.queries import Queries

    from owltally.findings.knowledge import Knowledge


class Version(NamedTuple):
    """The text that was last checked."""

    queries: Queries
    knowledge: Knowledge
    baseline: Queries | None  # of the sound version before the last edit, if this one is sound


class Standing(NamedTuple):
    """Where a class or an individual stands in the inferred hierarchy."""

    is_consistent: bool = True
    is_empty: bool = False
    equivalents: tuple[Class, ...] = ()
    direct: tuple[Class, ...] = ()  # its nearest superclasses, or most specific types
    further: tuple[Class, ...] = ()
    inferred: tuple[Class, ...] = ()  # those of `direct` that no axiom gives outright


class Capacity(NamedTuple):
    most: int | None  # None: no bound


def standing(version: Version, subject: Class | Individual) -> Standing:
    queries = version.queries
    if not queries.is_consistent():
        return Standing(is_consistent=False)
    equivalents: tuple[Class, ...] = ()
    if isinstance(subject, Individual):
        direct, above = queries.types(subject, direct=True), queries.types(subject)
    elif queries.is_inhabited(subject):
        direct, above = queries.superclasses(subject, direct=True), queries.superclasses(subject)
        equivalents = queries.equivalents(subject)
    else:
        return Standing(is_empty=True)
    further = tuple(each for each in above if each not in direct)
    stated = queries.stated_types(subject)
    inferred = tuple(each for each in direct if each not in stated)
    return Standing(equivalents=equivalents, direct=direct, further=further, inferred=inferred)


def capacity(version: Version, subject: Class | Individual) -> Capacity:
    return Capacity(version.queries.capacity(subject) if isinstance(subject, Class) else None)


def direct_subclasses(version: Version, named: Class) -> tuple[Class, ...]:
    return version.queries.subclasses(named, direct=True)
