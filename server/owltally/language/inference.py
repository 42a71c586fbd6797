"""The questions that editor features put to the reasoner. These functions run in the worker."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from owltally_reasoner.owl import Class, Individual

if TYPE_CHECKING:
    from owltally_reasoner.inference.queries import Queries


class Standing(NamedTuple):
    """Where a class or an individual stands in the inferred hierarchy."""

    is_consistent: bool = True
    is_empty: bool = False
    equivalents: tuple[Class, ...] = ()
    direct: tuple[Class, ...] = ()  # its nearest superclasses, or most specific types
    further: tuple[Class, ...] = ()


class Capacity(NamedTuple):
    most: int | None  # None: no bound


def standing(queries: Queries, subject: Class | Individual) -> Standing:
    if not queries.is_consistent():
        return Standing(is_consistent=False)
    equivalents: tuple[Class, ...] = ()
    if isinstance(subject, Individual):
        direct, above = queries.types(subject, direct=True), queries.types(subject)
    elif queries.is_satisfiable(subject):
        direct, above = queries.superclasses(subject, direct=True), queries.superclasses(subject)
        equivalents = queries.equivalents(subject)
    else:
        return Standing(is_empty=True)
    further = tuple(each for each in above if each not in direct)
    return Standing(equivalents=equivalents, direct=direct, further=further)


def capacity(queries: Queries, subject: Class | Individual) -> Capacity:
    return Capacity(queries.capacity(subject) if isinstance(subject, Class) else None)


def direct_subclasses(queries: Queries, named: Class) -> tuple[Class, ...]:
    return queries.subclasses(named, direct=True)
