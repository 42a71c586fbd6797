"""A departure from OWL 2 DL: where it is, what causes it, and what it does to the verdict."""

from __future__ import annotations

import typing
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from owltally_reasoner.owl import Axiom, Entity, Inverse, Literal, Path, Term, walk

Named: TypeAlias = Entity | Inverse | Literal
# "invalid": forbidden, and set aside. "unknown": allowed but unsupported, and set aside.
# "none": the meaning is plain, and the axiom is used.
Effect: TypeAlias = typing.Literal["invalid", "unknown", "none"]


class Place(NamedTuple):
    axiom: Axiom
    path: Path = ()


def place_of(axiom: Axiom, part: Term) -> Place:
    return Place(axiom, next((path for path, each in walk(axiom) if each == part), ()))


def plain_name(term: Named) -> str:
    from owltally_reasoner.datatypes.catalogue import short_name

    if isinstance(term, Inverse):
        return f"`inverse {short_name(term.property.iri)}`"
    return f'`"{term.lexical}"`' if isinstance(term, Literal) else f"`{short_name(term.iri)}`"


@dataclass(frozen=True, slots=True)
class Violation:
    """`places[0]` is at fault, and its axiom is set aside unless the effect is "none". The other
    places cause the violation together with it."""

    code: str
    effect: Effect
    places: tuple[Place, ...]
    wording: tuple[str | Named, ...]

    def cause(self, name: Callable[[Named], str] = plain_name) -> str:
        return "".join(part if isinstance(part, str) else name(part) for part in self.wording)

    def describe(self, name: Callable[[Named], str] = plain_name) -> str:
        return self.cause(name) + ("" if self.effect == "none" else "; this axiom is set aside")
