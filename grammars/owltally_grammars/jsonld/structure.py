"""The places in JSON text that JSON-LD needs and that no JSON parser gives."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Span
from owltally_grammars.text import limits
from owltally_grammars.text.pieces import Misread

# An expression takes up to five levels of objects and arrays for each of its own.
MAX_DEPTH = 5 * limits.MAX_NESTING + 20
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*+:)?|[\[\]{}]|[-\w.+]++')


class Value(NamedTuple):
    """An object, or a string, number or truth value; an array's members count one by one."""

    span: Span
    key: Span | None  # None at the top, and for a member of a list
    holder: int  # where the object starts that it is in; -1 at the top


@dataclass(slots=True)
class Structure:
    nodes: list[Span] = field(
        default_factory=list
    )  # the innermost members of `@graph` and the like
    contexts: list[Span] = field(default_factory=list)  # the value of each `@context`
    remote: list[Span] = field(default_factory=list)  # strings that name a context
    labels: set[str] = field(default_factory=set)  # of blank nodes


def structure_of(text: str, budget: Budget) -> Structure:
    """Raises `Misread` if the text is no JSON."""
    found = Structure()
    opened: list[tuple[int, str]] = []  # each with its key, which members inherit from an array
    key = '"@graph"'
    for count, token in enumerate(_TOKEN.finditer(text)):
        if not count & 4095:
            budget.check(0)
        written = token[0]
        if token[2]:
            key = token[1]
        elif written in "[{":
            opened.append((token.start(), key))
            if len(opened) > MAX_DEPTH:
                message = f"Objects and arrays are nested more than {MAX_DEPTH} levels deep."
                raise Misread(message, *token.span(), code=limits.CODE)
        elif written in "]}" and opened:
            start, key = opened.pop()
            is_member = bool(opened) and text[opened[-1][0]] == "["
            is_innermost = not found.nodes or found.nodes[-1].start < start
            if key == '"@graph"' and written == "}" and is_member and is_innermost:
                found.nodes.append(Span(start, token.end()))
            elif key == '"@context"' and written == "}":
                found.contexts.append(Span(start, token.end()))
        elif token[1] and key in ('"@context"', '"@import"'):
            found.remote.append(Span(*token.span()))
        elif written.startswith('"_:'):
            found.labels.add(written[1:-1])
    try:
        json.loads(text, object_pairs_hook=len, parse_int=len, parse_float=len)
    except json.JSONDecodeError as error:
        start = min(error.pos, len(text) - 1)
        message = f"This is not JSON: {_reason(text, error)}."
        raise Misread(message, start, start + 1) from None
    return found


def _reason(text: str, error: json.JSONDecodeError) -> str:
    here = text[error.pos : error.pos + 1]
    if not here:
        return "it ends too early, and may be cut off"
    if here in "“”„'":
        return 'strings stand in straight double quotation marks (")'
    if here in "]}" and text[: error.pos].rstrip().endswith(","):
        return "a comma cannot follow the last member"
    if here.isspace() and not here.isascii():
        return "only a plain space may stand between its parts"
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")


def values_in(text: str) -> Iterator[Value]:
    """Those of sound JSON, each as it ends. A context has none."""
    opened: list[tuple[int, Span | None]] = []
    objects = [-1]
    key: Span | None = None
    in_context = 0  # the depth at which one began
    for token in _TOKEN.finditer(text):
        written = token[0]
        if token[2]:
            key = Span(*token.span(1))
        elif written in "[{":
            opened.append((token.start(), key))
            objects += [token.start()] * (written == "{")
            if key and not in_context and text[slice(*key)] == '"@context"':
                in_context = len(opened)
        elif written in "]}":
            start, key = opened.pop()
            if written == "}":
                objects.pop()
                if not in_context:
                    yield Value(Span(start, token.end()), key, objects[-1])
            in_context = 0 if in_context > len(opened) else in_context
        elif not in_context:
            yield Value(Span(*token.span()), key, objects[-1])
