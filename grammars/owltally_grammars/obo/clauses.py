"""One line of OBO to its tag, values and qualifiers. Offsets count from the start of the line."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from owltally_grammars.document import Span
from owltally_grammars.obo import tags
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Grammar, Mismatch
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
    value: Node  # without its quotes
    span: Span


class Clause(NamedTuple):
    tag: str
    values: Sequence[Node]
    qualifiers: Mapping[str, Qualifier]  # those with a meaning in logic
    end: int  # before the comment
    block: Node | None  # all the qualifiers


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda it: ESCAPED.get(it[1], it[1]), text) if "\\" in text else text


class _Clauses:
    """Lark calls these with the children of each rule."""

    def start(self, parts: list[Any]) -> Clause:
        (tag, *values), block = parts[0], parts[1] if len(parts) > 1 else None
        if block is None:
            return Clause(tag.text, values, _NONE, values[-1].end, None)
        return Clause(tag.text, values, _qualifiers(block), block.end, block)

    header_clause = id_clause = term_clause = typedef_clause = instance_clause = list

    def qualifier_block(self, parts: list[Node]) -> Node:
        qualifiers = [each for each in parts if each.children]
        return Node("qualifier_block", parts[0].start, parts[-1].end, "", qualifiers)

    def qualifier(self, parts: list[Node]) -> Node:
        return Node("qualifier", parts[0].start, parts[-1].end, "", parts)


@cache
def _grammar() -> Grammar:
    path = os.path.join(os.path.dirname(__file__), "obo.lark")
    return Grammar(path, transformer=_Clauses(), soft=_BOOLEANS, fallback="ID")


def parse(stanza: str, tag: re.Match[str]) -> Clause:
    """`tag` is the start of a line, and one of `tags.PARSED[stanza]`. Raises `Misread`."""
    line, position, name = tag.string, tag.end(), tag[1]
    tokens = [Node(stanza.lower(), -1, 0), Node(name + ":", 0, position, name)]
    pattern = _VALUE
    while match := pattern.match(line, position):
        group, position = match.lastindex or 0, match.end()
        written = match[group]
        if written == "!":
            break
        if written == "{":
            pattern = _QUALIFIER
        kind = written if group == 3 or written in _BOOLEANS else "ID" if group == 1 else "STRING"
        tokens.append(Node(kind, position - len(written), position, written))
    try:
        clause: Clause = _grammar().parse(tokens)
    except Mismatch as mismatch:
        raise _explain(stanza, tokens, mismatch.index) from None
    return clause


def _qualifiers(block: Node) -> dict[str, Qualifier]:
    found = {}
    for qualifier in block.children:
        name, value = qualifier.children
        quote = int(value.kind == "STRING")
        text = value.text[1:-1] if quote else value.text
        if name.text in tags.LOGICAL_QUALIFIERS:
            inside = Node("ID", value.start + quote, value.end - quote, text)
            found[name.text] = Qualifier(inside, Span(qualifier.start, qualifier.end))
        elif meant := nearest(name.text, tags.LOGICAL_QUALIFIERS):
            raise misspelt("qualifier", name.text, meant, name.start, name.end)
    return found


def misspelt(what: str, written: str, meant: str, start: int, end: int) -> Misread:
    message = f"{quoted(written)} is not a {what} of OBO. Did you mean '{meant}'?"
    return Misread(message, start, end, replacement(f"Change to '{meant}'", start, end, meant))


def _explain(stanza: str, tokens: list[Node], index: int) -> Misread:
    tag = tokens[1].text
    if any(each.kind == "{" for each in tokens[:index]):
        token = tokens[min(index, len(tokens) - 1)]
        message = 'Qualifiers are written as {name="value", name="value"}, at the end of the line.'
        return Misread(message, token.start, token.end)
    message = f"'{tag}:' takes {tags.PARSED[stanza][tag]}."
    if index == len(tokens):
        return Misread(message, 0, tokens[-1].end)
    start, end, written = tokens[index].start, tokens[index].end, tokens[index].text
    if index == 2 and (meant := nearest(written, _BOOLEANS)):
        return Misread(message, start, end, replacement(f"Change to '{meant}'", start, end, meant))
    if index > 2 and tag != "id":
        message += " Each goes on a line of its own, and a comment starts with '!'."
    if written.startswith(("#", "//")):
        mark = start + (1 if written[0] == "#" else 2)
        return Misread(message, start, end, replacement("Change to '!'", start, mark, "!"))
    return Misread(message, start, tokens[-1].end)
