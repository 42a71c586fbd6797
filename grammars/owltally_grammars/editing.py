"""From a change of axioms to edits of their text. Each notation that is edited has an `Editor`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Path, Term

from owltally_grammars.document import Document, Statement, TextEdit
from owltally_grammars.names import Names
from owltally_grammars.text.layout import merged

# The terms that end in a list of any length.
_LISTS = (
    owl.And,
    owl.Or,
    owl.OneOf,
    owl.Restricted,
    owl.EquivalentClasses,
    owl.DisjointClasses,
    owl.DisjointUnion,
    owl.EquivalentProperties,
    owl.DisjointProperties,
    owl.SameIndividual,
    owl.DifferentIndividuals,
)
# The terms that differ by one word.
_SIBLINGS = ((owl.And, owl.Or), (owl.Some, owl.Only), (owl.Min, owl.Max, owl.Exactly))


class Uneditable(Exception):
    """The text has no place where this change could safely be made."""


class Replacement(NamedTuple):
    statement: Statement
    axiom: Axiom  # what it is to say


class Removal(NamedTuple):
    statement: Statement
    leaves_comment: bool = True


@dataclass(frozen=True, slots=True)
class Revision:
    """Changes to one document, each of another statement."""

    replaced: Sequence[Replacement] = ()
    removed: Sequence[Removal] = ()
    added: Sequence[Axiom] = ()
    declared: Sequence[Entity] = ()


class Editor:
    """Changes the least text, and keeps comments, layout and an axiom's annotations.

    A notation gives `remove`, `add` and `replace`; the other steps only make smaller edits. Where a
    step raises `Uneditable`, the part is replaced, or else the part around it, up to the axiom.
    A `path` leads to a part of the statement's axiom. All offsets are those of the unedited text.
    """

    def __init__(self, document: Document, names: Names) -> None:
        self.document = document
        self.names = names

    def edits(self, revision: Revision) -> tuple[TextEdit, ...]:
        """In order, and apart from each other. Raises `Uneditable`."""
        edits: list[TextEdit] = []
        for statement, axiom in revision.replaced:
            edits += self._changed(statement, (), axiom)
        if revision.removed:
            edits += self.remove(revision.removed)
        if revision.added or revision.declared:
            edits += self.add(revision.added, revision.declared)
        return merged(edits)

    def remove(self, removals: Sequence[Removal]) -> Iterable[TextEdit]:
        """All at once, since neighbours share their punctuation."""
        raise Uneditable

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterable[TextEdit]:
        raise Uneditable

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterable[TextEdit]:
        """Puts any term at `path`; at the empty path, another axiom."""
        raise Uneditable

    def recount(self, statement: Statement, path: Path, count: int) -> Iterable[TextEdit]:
        """Gives the cardinality at `path` another number."""
        raise Uneditable

    def reword(self, statement: Statement, path: Path, term: Term) -> Iterable[TextEdit]:
        """Puts a term with the same parts: `or` for `and`, `only` for `some`, `max` for `min`."""
        raise Uneditable

    def extend(self, statement: Statement, path: Path, more: Sequence[Term]) -> Iterable[TextEdit]:
        """Adds members at the end of the list at `path`."""
        raise Uneditable

    def drop(self, statement: Statement, path: Path) -> Iterable[TextEdit]:
        """Takes the part at `path` out of its list. Of `A and B`, the other is left alone."""
        raise Uneditable

    def widen(self, statement: Statement, path: Path, union: owl.Or) -> Iterable[TextEdit]:
        """Puts a union whose first operand is the part that stands at `path`."""
        raise Uneditable

    def _changed(self, statement: Statement, path: Path, new: Term) -> list[TextEdit]:
        old = owl.part_at(statement.axiom, path)
        if old == new:
            return []
        try:
            return list(self._smallest_step(statement, path, old, new))
        except Uneditable:
            return list(self.replace(statement, path, new))

    def _smallest_step(
        self, statement: Statement, path: Path, old: Term, new: Term
    ) -> Iterable[TextEdit]:
        before, after = owl.parts(old), owl.parts(new)
        if isinstance(new, owl.Or) and after[:1] == [old]:
            return self.widen(statement, path, new)
        if isinstance(old, owl.And | owl.Or) and len(before) == 2 and new in before:
            return self.drop(statement, (*path, 1 - before.index(new)))
        if type(old) is not type(new):
            are_siblings = any(type(old) in each and type(new) in each for each in _SIBLINGS)
            if are_siblings and before == after and _own_fields(old) == _own_fields(new):
                return self.reword(statement, path, new)
            raise Uneditable
        if (
            isinstance(old, owl.Rule)
            and isinstance(new, owl.Rule)
            and len(old.body) != len(new.body)
        ):
            raise Uneditable
        pairs = zip(before, after, strict=False)
        differing = [index for index, (one, other) in enumerate(pairs) if one != other]
        first = min([*differing, len(before), len(after)])
        if isinstance(old, _LISTS) and first == len(before):
            return self.extend(statement, path, after[first:])
        if isinstance(old, _LISTS) and before[first + 1 :] == after[first:]:
            return self.drop(statement, (*path, first))
        if not before or len(before) != len(after) or old in after:
            raise Uneditable
        edits: list[TextEdit] = []
        if _own_fields(old) != _own_fields(new):
            if not isinstance(new, owl.Cardinality):
                raise Uneditable
            edits += self.recount(statement, path, new.count)
        for index in differing:
            edits += self._changed(statement, (*path, index), after[index])
        return edits


def _own_fields(term: Term) -> list[object]:
    """What a term says beside its parts: a number, a trait, a negation."""
    values = (getattr(term, each.name) for each in fields(term) if each.compare)
    return [value for value in values if not isinstance(value, Term | tuple)]
