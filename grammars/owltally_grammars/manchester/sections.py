"""Cuts a frame into its head and sections and parses each, so that a mistake costs one item."""

from __future__ import annotations

import os
from functools import cache

from owltally_grammars.lalr import Grammar, Mismatch, Node
from owltally_grammars.manchester import mistakes, near_keywords
from owltally_grammars.manchester.keywords import (
    ENTITY_FRAMES,
    FRAME_KINDS,
    ITEM_SECTIONS,
    MISC_FRAMES,
    SECTION_KINDS,
    WORD_KINDS,
)
from owltally_grammars.manchester.scanner import INTEGER, NAME, NAMES, NUMBER
from owltally_grammars.manchester.scope import Scope
from owltally_grammars.text.pieces import Misread

_ENTITY_KINDS = frozenset(map(str.lower, ENTITY_FRAMES))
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
    return Grammar(os.path.join(os.path.dirname(__file__), "manchester.lark"), WORD_KINDS, NAME)


def cut(tokens: list[Node]) -> list[list[Node]]:
    """The head of a frame and its sections, each beginning with its keyword."""
    starts = [
        index
        for index, token in enumerate(tokens)
        if token[0] in SECTION_KINDS
        and index
        and (token[0] != "annotations:" or tokens[index - 1][0] not in _BEFORE_ITEM)
    ]
    return [tokens[start:end] for start, end in zip([0, *starts], [*starts, None], strict=True)]


def parse_head(tokens: list[Node], scope: Scope) -> tuple[Node | None, Misread | None]:
    """What can be trusted of a head, and its mistake."""
    keyword = tokens[0]
    if keyword[0] in _ENTITY_KINDS and len(tokens) == 2:
        name = tokens[1] if tokens[1][0] not in _MAY_BE_NAME else (NAME, *tokens[1][1:])
        if name[0] in NAMES:
            return ("entity", keyword[1], name[2], [name]), None
    if names := _name_list(tokens, scope):
        return ("misc", keyword[1], names[-1][2], names), None
    try:
        return _parse(tokens, scope), None
    except Mismatch as mismatch:
        index = mismatch.index
    mistake = mistakes.explain(grammar(), tokens, index, scope.text, scope.prefixes)
    # What stands below a whole name is taken as a section that went wrong.
    below = 1 < index < len(tokens) and near_keywords.starts_line(tokens[index], scope.text)
    if below and index == 2 and (keyword[0] in _ENTITY_KINDS or keyword[0] == "import:"):
        return parse_head(tokens[:2], scope)[0], mistake
    return _above_new_keyword(tokens, scope), mistake


def parse_section(tokens: list[Node], scope: Scope) -> tuple[list[Node], list[Misread]]:
    """The items that can be trusted, with their annotations, and the mistakes."""
    if names := _name_list(tokens, scope):
        return names, []
    try:
        return grammar().parse(tokens, scope.budget)[3], []
    except Mismatch:
        return _parse_by_item(tokens, scope)


def _name_list(tokens: list[Node], scope: Scope) -> list[Node] | None:
    """The items, if they are bare names: the bulk of most files, with nothing to parse."""
    if tokens[0][0] not in _NAME_LISTS or len(tokens) % 2:
        return None
    if not {mark[0] for mark in tokens[2::2]} <= {","}:
        return None
    names = tokens[1::2]
    if {name[0] for name in names} <= NAMES:
        return names
    if all(name[0] in NAMES or _is_declared_word(name, scope) for name in names):
        return [name if name[0] in NAMES else (NAME, *name[1:]) for name in names]
    return None


def _is_declared_word(token: Node, scope: Scope) -> bool:
    return token[0] in _MAY_BE_NAME and scope.names_something(token[3])


def _parse(tokens: list[Node], scope: Scope) -> Node:
    """Where a declared name such as `Not` or `1` does not fit, changes its token to a name."""
    while True:
        try:
            return grammar().parse(tokens, scope.budget)
        except Mismatch as mismatch:
            scope.budget.check()
            for index in range(min(mismatch.index, len(tokens) - 1), mismatch.index - 2, -1):
                if _is_declared_word(tokens[index], scope):
                    tokens[index] = (NAME, *tokens[index][1:])
                    break
            else:
                raise


def _parse_by_item(tokens: list[Node], scope: Scope) -> tuple[list[Node], list[Misread]]:
    keyword = tokens[0]
    ends, balanced = _item_ends(tokens) if keyword[0] in ITEM_SECTIONS else ([len(tokens)], True)
    parts: list[Node] = []
    found: list[Misread] = []
    start = 1
    for end in ends:
        scope.budget.check()
        item = [keyword, *tokens[start:end]]
        try:
            parts += _parse(item, scope)[3]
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
                return [*parts, *whole[3]] if balanced else [], [*found, mistake]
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
        return None if scope.names_something(last[3]) else _parse(rest, scope)
    except Mismatch:
        return None


def _before(item: list[Node], offset: int, scope: Scope) -> list[Node]:
    """The item that ends where a broken keyword begins, if it is whole and states an axiom."""
    rest = [token for token in item if token[1] < offset]
    if item[0][0] not in ITEM_SECTIONS or len(rest) < 2:
        return []
    try:
        parts: list[Node] = _parse(rest, scope)[3]
    except Mismatch:
        return []
    return parts


def _is_section(tokens: list[Node], scope: Scope) -> bool:
    if not tokens or tokens[0][0] != "annotations:":
        return False
    try:
        _parse(tokens, scope)
    except Mismatch:
        return False
    return True


def _in_annotations(item: list[Node]) -> bool:
    return any(token[0] == "annotations:" for token in item[1:])


def _item_ends(tokens: list[Node]) -> tuple[list[int], bool]:
    """Where the items end, and whether that is sure: in `r only A, B}` the comma ends no item."""
    ends, depth, balanced = [], 0, True
    for index, token in enumerate(tokens):
        depth += _DEPTH.get(token[0], 0)
        if depth < 0:
            depth, balanced = 0, False
        elif depth == 0 and token[0] == ",":
            ends.append(index)
    return [*ends, len(tokens)], balanced
