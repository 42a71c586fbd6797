"""What one file of an import closure tells the others about the kinds of its names.

A triple does not say whether it is a fact or an annotation: the kind of its property does, and any
file of the closure may be the one that shows it.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple, Protocol, runtime_checkable

from owltally_reasoner.owl import Entity


class Basis(IntEnum):
    DECLARATION = 0
    AXIOM = 1
    RANGE = 2
    LINK = 3  # it is a sub-property of the `other`, or the like
    VALUE = 4


class Clue(NamedTuple):
    iri: str
    basis: Basis
    kind: type[Entity] | None = None
    other: str = ""


@runtime_checkable
class TakesClues(Protocol):
    """A reader whose documents may have clues."""

    def take_clues(self, clues: frozenset[Clue]) -> None:
        """Those of the whole closure, for the next text that is read."""
