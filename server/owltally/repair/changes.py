"""A repair as a change to axioms, before it is a change to text."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Expression, Individual, Path, Term

from owltally.explain.model import Text


@dataclass(frozen=True, slots=True)
class Replace:
    """Puts another term at `path`; at the empty path, another axiom."""

    axiom: Axiom
    path: Path
    term: Term


@dataclass(frozen=True, slots=True)
class Extend:
    """Adds names at the end of the list at `path`."""

    axiom: Axiom
    path: Path
    members: tuple[Individual | owl.Literal, ...]


@dataclass(frozen=True, slots=True)
class Widen:
    """Makes the expression at `path` a union with `others`."""

    axiom: Axiom
    path: Path
    others: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Drop:
    """Takes the part at `path` out of its list."""

    axiom: Axiom
    path: Path


@dataclass(frozen=True, slots=True)
class Remove:
    axiom: Axiom
    leaves_comment: bool = True


Rewrite: TypeAlias = Replace | Extend | Widen | Drop | Remove


@dataclass(frozen=True, slots=True)
class Change:
    title: Text
    rewrites: tuple[Rewrite, ...] = ()  # each of another axiom
    declared: tuple[Individual | owl.ObjectProperty, ...] = ()
    added: tuple[Axiom, ...] = ()
    is_meant: bool = False  # it says what the author had in mind, so what it adds is no surprise

    def applied_to(self, axioms: Iterable[Axiom]) -> list[Axiom]:
        results = {rewrite.axiom: rewritten(rewrite) for rewrite in self.rewrites}
        return [new for axiom in axioms if (new := results.get(axiom, axiom))] + list(self.added)


def rewritten(rewrite: Rewrite) -> Axiom | None:
    if isinstance(rewrite, Remove):
        return None
    path = rewrite.path[:-1] if isinstance(rewrite, Drop) else rewrite.path
    new = _new_part(rewrite, owl.part_at(rewrite.axiom, path))
    if path:
        return owl.replace_at(rewrite.axiom, path, new)
    assert isinstance(new, Axiom)
    return new


def _new_part(rewrite: Rewrite, part: Term) -> Term:
    match rewrite, part:
        case Replace(term=term), _:
            return term
        case Extend(members=members), owl.OneOf(present):
            return owl.OneOf((*present, *members))
        case Extend(members=members), owl.DifferentIndividuals(names):
            individuals = [each for each in members if isinstance(each, Individual)]
            return owl.DifferentIndividuals((*names, *individuals))
        case Widen(others=others), owl.Or(operands):
            return owl.Or((*operands, *others))
        case Widen(others=others), _ if isinstance(part, Expression):
            return owl.Or((part, *others))
        case Drop(path=path), _:
            rest = owl.replace_at(part, path[-1:], None)
            is_single = isinstance(rest, owl.And | owl.Or) and len(rest.operands) == 1
            return owl.parts(rest)[0] if is_single else rest
    raise ValueError(f"{type(rewrite).__name__} does not apply to {type(part).__name__}")


def meaning(term: Term) -> Hashable:
    """Equal for terms that differ only in the order and the grouping of operands."""
    if isinstance(term, owl.Or):
        return owl.Or, frozenset(map(meaning, _flattened(term)))
    if isinstance(term, owl.And):
        return owl.And, frozenset(map(meaning, _flattened(term)))
    if not any(isinstance(part, owl.And | owl.Or) for _, part in owl.walk(term)):
        return owl.structural_key(term)
    return type(term).__name__, getattr(term, "count", None), tuple(map(meaning, owl.parts(term)))


def _flattened(term: owl.And | owl.Or) -> list[Term]:
    found: list[Term] = []
    for operand in term.operands:
        if isinstance(operand, owl.And | owl.Or) and type(operand) is type(term):
            found += _flattened(operand)
        else:
            found.append(operand)
    return found
