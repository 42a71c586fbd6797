"""Finds where axioms begin and end. One goes on while a bracket is open or an operator waits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from owltally_reasoner.budget import Budget

from owltally_grammars.dl.scanning import (
    BREAK,
    COMMENT,
    COUNT,
    LINE,
    NAME,
    RELATIONS,
    scan,
    tokens_from,
)
from owltally_grammars.text.nodes import Node

_DEPTH = {"(": 1, "{": 1, ")": -1, "}": -1}
_INFIX = frozenset((*RELATIONS, "⊓", "⊔", "∘"))
_WAITING = frozenset((*_INFIX, *"¬∃∀≥≤=≠:", COUNT))
_ROLE_PARTS = (NAME, "⁻", "inv", "(", ")")
# Neighbours that no class expression has.
_ASSERTING = frozenset(((NAME, "("), (")", "("), (NAME, ":"), (")", ":"), (NAME, "="), (NAME, "≠")))


class Line(NamedTuple):
    """What decides whether a line that has tokens is joined to its neighbours."""

    depth: int  # brackets opened less brackets closed
    has_relation: bool
    begins_with_assertion: bool
    ends_in_assertion: bool  # it has the `:` or `≠` of its last axiom
    begins_with_infix: bool
    ends_in_operator: bool
    ends_in_role_dot: bool  # `≥2 r.` may end a sentence, or wait for its filler


def passages(text: str, start: int, budget: Budget) -> Iterator[tuple[int, str]]:
    """Each run of lines that belong together, with its offset, from the one at `start` on."""
    end = depth = 0
    has_relation = has_assertion = False
    last: Line | None = None
    for match in LINE.finditer(text, start):
        budget.check()
        line = _summarise(match[0])
        if line is None:
            continue
        if last is None or not _goes_on(last, line, depth, has_relation, has_assertion):
            if last is not None:
                yield start, text[start:end]
            start, depth, has_relation, has_assertion = match.start(), 0, False, False
        last, end = line, match.end()
        depth += line.depth
        has_relation |= line.has_relation
        has_assertion |= line.ends_in_assertion
    if last is not None:
        yield start, text[start:end]


def _goes_on(last: Line, line: Line, depth: int, has_relation: bool, has_assertion: bool) -> bool:
    # What cannot be part of this axiom begins another, so that a half-typed line costs only itself.
    if line.has_relation and (has_relation or has_assertion):
        return False
    if line.begins_with_assertion and (has_relation or has_assertion or depth > 0):
        return False
    if depth > 0:
        return not line.has_relation or line.depth < 0
    if last.ends_in_role_dot:
        return not line.begins_with_assertion
    return last.ends_in_operator or line.begins_with_infix


def _summarise(written: str) -> Line | None:
    tokens = scan(written)
    kinds = [token.kind for token in tokens if token.kind not in (COMMENT, BREAK)]
    if not kinds:
        return None
    has_relation = not RELATIONS.isdisjoint(kinds)
    clauses = [[]] if has_relation else _clauses(tokens)
    before_role = next((kind for kind in reversed(kinds[:-1]) if kind not in _ROLE_PARTS), "")
    return Line(
        depth=sum(_DEPTH.get(kind, 0) for kind in kinds),
        has_relation=has_relation,
        begins_with_assertion=not _ASSERTING.isdisjoint(pairwise(clauses[0])),
        ends_in_assertion=":" in clauses[-1] or "≠" in clauses[-1],
        begins_with_infix=kinds[0] in _INFIX,
        ends_in_operator=kinds[-1] in _WAITING,
        ends_in_role_dot=kinds[-1] == "." and before_role in ("∃", "∀", COUNT),
    )


def _clauses(tokens: Sequence[Node]) -> list[list[str]]:
    """The kinds between the line's separators. What closes an earlier line's bracket has none."""
    clauses: list[list[str]] = [[]]
    depth = 0
    for token in tokens:
        depth += _DEPTH.get(token.kind, 0)
        if depth < 0:
            clauses, depth = [[], []], 0
        elif token.kind == BREAK or (token.kind == "," and depth == 0):
            clauses.append([])
        else:
            clauses[-1].append(token.kind)
    return clauses


def axioms_of(passage: str) -> Iterator[list[Node]]:
    """The tokens of each axiom. Outside brackets a comma, a semicolon or `\\\\` ends one."""
    tokens = [token for token in tokens_from(passage, 0) if token.kind != COMMENT]
    current: list[Node] = []
    depth = 0
    for token, following in pairwise((*tokens, Node(BREAK, 0, 0))):
        kind = token.kind
        depth += _DEPTH.get(kind, 0)
        if kind == BREAK and (
            depth > 0 or following.kind in _INFIX or (current and current[-1].kind in _WAITING)
        ):
            continue
        if kind == BREAK or (kind == "," and depth <= 0):
            yield from _finished(current)
            current = []
        elif current or not _is_prose(token, passage):
            current.append(token)
    yield from _finished(current)


def _finished(tokens: list[Node]) -> Iterator[list[Node]]:
    if tokens and tokens[-1].kind == ".":
        tokens.pop()
    if tokens:
        yield tokens


def _is_prose(token: Node, passage: str) -> bool:
    """A word that joins formulas in running text, as in `$A ⊑ B$, and $R ⊑ S$`."""
    after = passage[token.end : token.end + 4]
    return token.text in ("with", "where", "and") and after.lstrip().startswith("$")
