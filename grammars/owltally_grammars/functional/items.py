"""Reads the items of one piece in full: with the place of each part, and with every mistake."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cache

from owltally_reasoner.budget import Budget

from owltally_grammars.constructors import RULES
from owltally_grammars.document import Span
from owltally_grammars.functional.building import Builder, FunctionalPiece
from owltally_grammars.functional.scanning import scan
from owltally_grammars.text import limits
from owltally_grammars.text.hints import c_comment, rule_set_aside
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Grammar, Mismatch


@cache
def _grammar() -> Grammar:
    return Grammar(os.path.join(os.path.dirname(__file__), "functional.lark"))


def code_tokens(text: str) -> list[Node]:
    return [token for token in scan(text) if token.kind != "COMMENT"]


def read_piece(
    text: str, prefixes: Mapping[str, str], default_namespace: str, budget: Budget
) -> FunctionalPiece:
    piece = FunctionalPiece()
    builder = Builder(piece, prefixes, default_namespace)
    scanned = list(scan(text))
    tokens = [token for token in scanned if token.kind != "COMMENT"]
    piece.is_unsettled = any(token.kind == "OPEN_STRING" for token in tokens)
    for token in scanned if len(tokens) < len(scanned) else ():
        if token.kind == "COMMENT" and token.text[0] == "/":
            piece.problems.append(c_comment(text, Span(token.start, token.end)))
            piece.is_unsettled |= token.text[1] == "*"
    position = 0
    while position < len(tokens):
        budget.check()
        kind, start, end = tokens[position].kind, tokens[position].start, tokens[position].end
        if kind == ")":
            piece.brackets.append((kind, Span(start, end)))
            position += 1
        elif kind == "ontology" and _kind_at(tokens, position + 1) == "(":
            piece.brackets.append(("(", Span(start, end)))
            position += 2
            while len(piece.ontology_iris) < 2 and _kind_at(tokens, position) in (
                "FULL_IRI",
                "NAME",
            ):
                piece.ontology_iris.append(builder.iri(tokens[position]))
                position += 1
        else:
            after, depth, is_closed = _measure(tokens, position)
            item = tokens[position:after]
            span = Span(start, item[-1].end)
            if depth > limits.MAX_NESTING + 1:
                piece.problems.append(limits.too_deep(Span(start, end)))
            elif item[0].text in RULES and is_closed:
                piece.problems.append(rule_set_aside(span))
            else:
                _read_item(item, builder, piece, budget)
            position = after
    return piece


def _read_item(item: list[Node], builder: Builder, piece: FunctionalPiece, budget: Budget) -> None:
    try:
        builder.add(_grammar().parse(item, budget))
    except Mismatch as mismatch:
        from owltally_grammars.functional.mistakes import explain

        expected = _grammar().expected(item[: mismatch.index])
        piece.problems.append(explain(item, mismatch.index, expected))


def _kind_at(tokens: list[Node], position: int) -> str:
    return tokens[position].kind if position < len(tokens) else ""


def _measure(tokens: list[Node], start: int) -> tuple[int, int, bool]:
    """Where the item at `start` ends, how deep its brackets go, and whether they are closed."""
    depth = deepest = 0
    for position in range(start, len(tokens)):
        kind = tokens[position].kind
        if kind == "(":
            depth += 1
            deepest = max(deepest, depth)
        elif kind == ")":
            depth -= 1
            if depth <= 0:
                return position + 1 + depth, deepest, depth == 0
    return len(tokens), deepest, False
