"""Lark parses the kinds of a statement's tokens. Statements of one shape share that parse."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import itemgetter
from typing import Any, NamedTuple

from owltally_reasoner.budget import Budget

from owltally_grammars.rdf.triples import UNLABELLED, Term
from owltally_grammars.rdf.vocabulary import FIRST, NIL, REST
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Grammar, Mismatch

_LONGEST_KEPT = 300  # tokens
_MOST_KEPT = 5_000


class Row(NamedTuple):
    """Where a triple is written: the nodes' `start` and `end` count tokens.

    In a collection, a member is also the predicate of its two triples.
    """

    subject: Node
    predicate: Node
    object: Node
    lead: Node  # the first that belongs to it: its predicate, unless it shares that


class Shape:
    __slots__ = ("_made", "_pick", "has_directive", "rows", "statements")

    def __init__(self, tree: Node, size: int) -> None:
        self.statements = tree.children
        self.has_directive = any(each.kind == "directive" for each in tree.children)
        self.rows: list[Row] = []
        made = [FIRST, REST, NIL]
        places: list[int] = []

        def blank() -> int:
            made.append(f"{UNLABELLED}{len(made) - 3}")
            return size + len(made) - 1

        def term(node: Node) -> int:
            if node.kind == "collection" and not node.children:
                return size + 2
            return blank() if node.kind.islower() else node.start

        def described(node: Node, place: int, clauses: Sequence[Node]) -> Iterator[Any]:
            """Adds the triples of a node, and yields each of their objects that has triples."""
            if node.kind == "collection" and clauses is node.children:
                for member in clauses:
                    value = term(member)
                    rest = size + 2 if member is clauses[-1] else blank()
                    places.extend((place, size, value, place, size + 1, rest))
                    self.rows.extend(
                        (Row(node, member, member, member), Row(node, member, node, member))
                    )
                    if member.children:
                        yield member, value, member.children
                    place = rest
                return
            for verb, *objects in (clause.children for clause in clauses):
                for each in objects:
                    value = term(each)
                    places.extend((place, verb.start, value))
                    self.rows.append(Row(node, verb, each, verb if each is objects[0] else each))
                    if each.children:
                        yield each, value, each.children

        for statement in tree.children:
            if statement.kind == "triples":
                subject, *clauses = statement.children
                place = term(subject)
                # No recursion, since a list written with rdf:rest is as deep as it is long.
                stack = [
                    described(subject, place, clauses),
                    described(subject, place, subject.children),
                ]
                while stack:
                    inner = next(stack[-1], None)
                    if inner is None:
                        stack.pop()
                    else:
                        stack.append(described(*inner))
        self._made = tuple(made)
        self._pick: Callable[[Any], tuple[Term, ...]] = itemgetter(*places) if places else _none

    def terms(self, of_tokens: tuple[Any, ...]) -> tuple[Term, ...]:
        return self._pick(of_tokens + self._made)


def _none(_: object) -> tuple[Term, ...]:
    return ()


@cache
def grammar() -> Grammar:
    return Grammar(os.path.join(os.path.dirname(__file__), "turtle.lark"))


def nodes(kinds: Sequence[str]) -> list[Node]:
    return [Node(kind, index, index + 1) for index, kind in enumerate(kinds) if kind]


_shapes: dict[tuple[str, ...], Shape | int] = {}


def shape_of(kinds: tuple[str, ...], budget: Budget | None = None) -> Shape | int:
    """The index of the token that does not fit, if one does not. Empty kinds may end `kinds`."""
    shape = _shapes.get(kinds)
    if shape is None:
        tokens = nodes(kinds)
        try:
            tree = grammar().parse(tokens, budget) if tokens else Node("start", 0, 0)
            shape = Shape(tree, len(kinds))
        except Mismatch as mismatch:
            shape = mismatch.index
        if len(kinds) <= _LONGEST_KEPT:
            if len(_shapes) >= _MOST_KEPT:
                _shapes.clear()
            _shapes[kinds] = shape
    return shape
