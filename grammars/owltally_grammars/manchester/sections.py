"""Cuts a frame into its head and sections and parses each, so that a mistake costs one item."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache

from owltally_grammars.manchester import mistakes, near_keywords, skimming
from owltally_grammars.manchester.keywords import (
    FRAME_KINDS,
    ITEM_SECTIONS,
    MISC_FRAMES,
    SECTION_KINDS,
    WORD_KINDS,
)
from owltally_grammars.manchester.scanner import INTEGER, NAME, NAMES, NUMBER
from owltally_grammars.manchester.scope import Scope
from owltally_grammars.manchester.skimming import ENTITY_KINDS
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Grammar, Mismatch
from owltally_grammars.text.pieces import Misread

# After these, `Annotations:` is about the next item. Elsewhere it begins a section.
_BEFORE_ITEM = SECTION_KINDS | FRAME_KINDS - {"ontology:", "prefix:", "import:"} | {","}
_NAME_LISTS = frozenset(map(str.lower, MISC_FRAMES)) | (
    ITEM_SECTIONS - {"annotations:", "characteristics:", "subpropertychain:", "facts:"}
)
_MAY_BE_NAME = WORD_KINDS | {INTEGER, NUMBER}
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_MAX_MISTAKES = 10  # then the rest of the section is not read


@cache
def grammar() -> Grammar:
    return Grammar(
        os.path.join(os.path.dirname(__file__), "manchester.lark"),
        soft=WORD_KINDS,
    )


def cut(tokens: list[Node]) -> list[list[Node]]:
    """The head of a frame and its sections, each beginning with its keyword."""
    starts = [
        index
        for index, token in enumerate(tokens)
        if token.kind in SECTION_KINDS
        and index
        and (token.kind != "annotations:" or tokens[index - 1].kind not in _BEFORE_ITEM)
    ]
    return [tokens[start:end] for start, end in zip([0, *starts], [*starts, None], strict=True)]


def parse_head(tokens: list[Node], scope: Scope) -> tuple[Node | None, Misread | None]:
    """What can be trusted of a head, and its mistake."""
    keyword = tokens[0]
    if keyword.kind in ENTITY_KINDS and len(tokens) == 2 and tokens[1].kind in _MAY_BE_NAME:
        tokens = [keyword, _as_name(tokens[1])]
    if plain := skimming.declaration(tokens):
        return plain, None
    tokens = _with_declared_words(tokens, scope)
    try:
        return _parse(tokens, scope), None
    except Mismatch as mismatch:
        index = mismatch.index
    mistake = mistakes.explain(grammar(), tokens, index, scope.text, scope.prefixes)
    # What stands below a whole name is taken as a section that went wrong.
    below = 1 < index < len(tokens) and near_keywords.starts_line(tokens[index], scope.text)
    if below and index == 2 and (keyword.kind in ENTITY_KINDS or keyword.kind == "import:"):
        return parse_head(tokens[:2], scope)[0], mistake
    return _above_new_keyword(tokens, scope), mistake


def parse_section(tokens: list[Node], scope: Scope) -> tuple[Sequence[Node], list[Misread]]:
    """The items that can be trusted, with their annotations, and the mistakes."""
    if plain := skimming.annotation_list(tokens):
        return plain, []
    tokens = _with_declared_words(tokens, scope)
    try:
        return grammar().parse(tokens, scope.budget).children, []
    except Mismatch:
        return _parse_by_item(tokens, scope)


def _with_declared_words(tokens: list[Node], scope: Scope) -> list[Node]:
    """In a list of bare names such as `1, 2, 3`, makes them names all at once."""
    if len(tokens) % 2 or tokens[0].kind not in _NAME_LISTS:
        return tokens
    names = tokens[1::2]
    if all(name.kind in NAMES for name in names) or any(mark.kind != "," for mark in tokens[2::2]):
        return tokens
    if not all(name.kind in NAMES or _is_declared_word(name, scope) for name in names):
        return tokens
    return [_as_name(each) if each.kind in _MAY_BE_NAME else each for each in tokens]


def _as_name(token: Node) -> Node:
    return Node(NAME, token.start, token.end, token.text)


def _is_declared_word(token: Node, scope: Scope) -> bool:
    return token.kind in _MAY_BE_NAME and scope.names_something(token.text)


def _parse(tokens: list[Node], scope: Scope) -> Node:
    """Where a declared name such as `Not` or `1` does not fit, changes its token to a name."""
    while True:
        try:
            tree: Node = grammar().parse(tokens, scope.budget)
            return tree
        except Mismatch as mismatch:
            scope.budget.check()
            for index in range(min(mismatch.index, len(tokens) - 1), mismatch.index - 2, -1):
                if _is_declared_word(tokens[index], scope):
                    tokens[index] = _as_name(tokens[index])
                    break
            else:
                raise


def _parse_by_item(tokens: list[Node], scope: Scope) -> tuple[list[Node], list[Misread]]:
    keyword = tokens[0]
    ends, balanced = _item_ends(tokens) if keyword.kind in ITEM_SECTIONS else ([len(tokens)], True)
    parts: list[Node] = []
    found: list[Misread] = []
    start = 1
    for end in ends:
        scope.budget.check()
        item = [keyword, *tokens[start:end]]
        try:
            parts += _parse(item, scope).children
        except Mismatch as mismatch:
            index = mismatch.index
            if index == len(item) and end < len(tokens) and _in_annotations(item):
                continue  # this comma is one between the item's annotations
            if start == len(tokens):
                mistake = mistakes.trailing_comma(tokens[-1])
            elif start > 1 and index == len(item) and _is_section(item[1:], scope):
                mistake = mistakes.trailing_comma(tokens[start - 1])
            else:
                seen = item + tokens[end : end + 1]
                mistake = mistakes.explain(grammar(), seen, index, scope.text, scope.prefixes)
            if end == len(tokens) and (whole := _above_new_keyword(item, scope)):
                return [*parts, *whole.children] if balanced else [], [*found, mistake]
            if isinstance(mistake, near_keywords.BrokenKeyword):
                parts += _before(item, mistake.problem.span.start, scope)
                return parts if balanced else [], [*found, mistake]
            found.append(mistake)
            if len(found) == _MAX_MISTAKES:
                break
        start = end + 1
    return parts if balanced else [], found


def _above_new_keyword(tokens: list[Node], scope: Scope) -> Node | None:
    """What is whole without its last word, if that is the next keyword as it is being typed."""
    *rest, last = tokens
    if len(rest) < 2 or not near_keywords.is_half_typed(last, rest[0], scope.text):
        return None
    try:
        return None if scope.names_something(last.text) else _parse(rest, scope)
    except Mismatch:
        return None


def _before(item: list[Node], offset: int, scope: Scope) -> Sequence[Node]:
    """The item that ends where a broken keyword begins, if it is whole and states an axiom."""
    rest = [token for token in item if token.start < offset]
    if item[0].kind not in ITEM_SECTIONS or len(rest) < 2:
        return []
    try:
        return _parse(rest, scope).children
    except Mismatch:
        return []


def _is_section(tokens: list[Node], scope: Scope) -> bool:
    if not tokens or tokens[0].kind != "annotations:":
        return False
    try:
        _parse(tokens, scope)
    except Mismatch:
        return False
    return True


def _in_annotations(item: list[Node]) -> bool:
    return any(token.kind == "annotations:" for token in item[1:])


def _item_ends(tokens: list[Node]) -> tuple[list[int], bool]:
    """Where the items end, and whether that is sure: in `r only A, B}` the comma ends no item."""
    ends, depth, balanced = [], 0, True
    for index, token in enumerate(tokens):
        depth += _DEPTH.get(token.kind, 0)
        if depth < 0:
            depth, balanced = 0, False
        elif depth == 0 and token.kind == ",":
            ends.append(index)
    return [*ends, len(tokens)], balanced
