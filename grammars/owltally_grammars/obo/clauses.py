"""One line of OBO to its tag, values and qualifiers. Offsets count from the start of the line."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from owltally_grammars.document import Span
from owltally_grammars.lalr import Grammar, Mismatch, Node
from owltally_grammars.obo import tags
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.text.spelling import nearest

TAG = re.compile(r"([\w.-]++)\s*+:")
_VALUE = re.compile(r'\s*+(?:((?:[^\s{!"\\]++|\\.)++)|("(?:[^"\\]++|\\.)*+")|(\S))')
_QUALIFIER = re.compile(
    r'\s*+(?:((?:[^\s{}=,!"“”\\]++|\\.)++)|("(?:[^"\\]++|\\.)*+"|“[^“”]*+”)|(\S))'
)
_BOOLEANS = ("true", "false")
_ESCAPE = re.compile(r"\\(.)")
ESCAPED = {"n": "\n", "t": "\t", "W": " "}
_NONE: Mapping[str, Qualifier] = {}


class Qualifier(NamedTuple):
    value: str
    value_span: Span  # inside the quotes
    span: Span


class Clause(NamedTuple):
    tag: str
    values: Sequence[Node]
    qualifiers: Mapping[str, Qualifier]  # those with a meaning in logic
    end: int  # before the comment
    block: Node | None  # all the qualifiers


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda it: ESCAPED.get(it[1], it[1]), text) if "\\" in text else text


@cache
def _grammar() -> Grammar:
    return Grammar(os.path.join(os.path.dirname(__file__), "obo.lark"), _BOOLEANS, "ID")


def parse(stanza: str, tag: re.Match[str]) -> Clause:
    """`tag` is the start of a line, and one of `tags.PARSED[stanza]`. Raises `Misread`."""
    line, position, name = tag.string, tag.end(), tag[1]
    tokens: list[Node] = [(stanza.lower(), 0, 0, stanza), (name + ":", 0, position, name)]
    pattern = _VALUE
    while match := pattern.match(line, position):
        group, position = match.lastindex or 0, match.end()
        written = match[group]
        if written == "!":
            break
        if written == "{":
            pattern = _QUALIFIER
        kind = written if group == 3 or written in _BOOLEANS else "ID" if group == 1 else "STRING"
        tokens.append((kind, position - len(written), position, written))
    try:
        _, _, end, (clause, *rest) = _grammar().parse(tokens)
    except Mismatch as mismatch:
        raise _explain(stanza, tokens, mismatch.index) from None
    block = rest[0] if rest else None
    return Clause(name, clause[3][1:], _qualifiers(block) if block else _NONE, end, block)


def _qualifiers(block: Node) -> dict[str, Qualifier]:
    found = {}
    for _, start, end, ((_, _, name_end, name), (kind, first, last, value)) in block[3]:
        if kind == "STRING":
            first, last, value = first + 1, last - 1, value[1:-1]
        if name in tags.LOGICAL_QUALIFIERS:
            found[name] = Qualifier(value, Span(first, last), Span(start, end))
        elif meant := nearest(name, tags.LOGICAL_QUALIFIERS):
            raise misspelt("qualifier", name, meant, start, name_end)
    return found


def misspelt(what: str, written: str, meant: str, start: int, end: int) -> Misread:
    message = f"{quoted(written)} is not a {what} of OBO. Did you mean '{meant}'?"
    return Misread(message, start, end, replacement(f"Change to '{meant}'", start, end, meant))


def _explain(stanza: str, tokens: list[Node], index: int) -> Misread:
    tag = tokens[1][3]
    if any(kind == "{" for kind, *_ in tokens[:index]):
        _, start, end, _ = tokens[min(index, len(tokens) - 1)]
        message = 'Qualifiers are written as {name="value", name="value"}, at the end of the line.'
        return Misread(message, start, end)
    message = f"'{tag}:' takes {tags.PARSED[stanza][tag]}."
    if index == len(tokens):
        return Misread(message, 0, tokens[-1][2])
    _, start, end, written = tokens[index]
    if index == 2 and (meant := nearest(written, _BOOLEANS)):
        return Misread(message, start, end, replacement(f"Change to '{meant}'", start, end, meant))
    if index > 2 and tag != "id":
        message += " Each goes on a line of its own, and a comment starts with '!'."
    if written.startswith(("#", "//")):
        mark = start + (1 if written[0] == "#" else 2)
        return Misread(message, start, end, replacement("Change to '!'", start, mark, "!"))
    return Misread(message, start, tokens[-1][2])
