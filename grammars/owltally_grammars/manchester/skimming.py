"""Plain declarations and annotations, which are most of a real file and have nothing to parse.

Each function gives the very nodes that Lark would, or None where it is not sure.
"""

from __future__ import annotations

from collections.abc import Sequence

from owltally_grammars.manchester.keywords import ENTITY_FRAMES
from owltally_grammars.manchester.scanner import LANGUAGE, NAMES, STRING
from owltally_grammars.text.nodes import Node

ENTITY_KINDS = frozenset(map(str.lower, ENTITY_FRAMES))
_VALUES = NAMES | {STRING}


def declaration(tokens: Sequence[Node]) -> Node | None:
    """The head of a frame that is just a name."""
    if len(tokens) == 2 and tokens[0].kind in ENTITY_KINDS and tokens[1].kind in NAMES:
        return Node("entity", tokens[0].start, tokens[1].end, "", [tokens[1]])
    return None


def annotation_list(tokens: Sequence[Node]) -> list[Node] | None:
    """The items of an `Annotations:` section that has no annotations of its own."""
    if tokens[0].kind != "annotations:":
        return None
    found, start = [], 1
    for end in [*(index for index, each in enumerate(tokens) if each.kind == ","), len(tokens)]:
        match tokens[start:end]:
            case [name, value] if value.kind in _VALUES:
                pass
            case [name, string, tag] if string.kind == STRING and tag.kind == LANGUAGE:
                value = Node("tagged", string.start, tag.end, "", [string, tag])
            case [name, string, Node("^^"), kind] if string.kind == STRING and kind.kind in NAMES:
                value = Node("typed", string.start, kind.end, "", [string, kind])
            case _:
                return None
        if name.kind not in NAMES:
            return None
        found.append(Node("annotation", name.start, value.end, "", [name, value]))
        start = end + 1
    return found
