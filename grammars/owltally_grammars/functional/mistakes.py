"""Says why an item does not fit the grammar, and what was probably meant."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_grammars.constructors import (
    ANNOTATION_AXIOMS,
    CONSTRUCTORS,
    ENTITIES,
    KEYWORDS,
    RULES,
)
from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.spelling import nearest

_OPERANDS = {
    **ANNOTATION_AXIOMS,
    **dict.fromkeys(ENTITIES, "one name"),
    "Annotation": "an annotation property, then a value",
    "Declaration": "one entity, as in Declaration(Class(:A))",
    "HasKey": "a class expression, then its object properties in brackets, then its data "
    "properties in brackets",
    "Import": "one IRI",
    "Prefix": "a prefix and its IRI, as in Prefix(ex:=<http://example.org/>)",
}


def explain(tokens: Sequence[Node], index: int, expected: set[str]) -> Problem:
    """`tokens[index]` is not among the `expected` kinds, or the tokens end too early."""
    unclosed = _unclosed(tokens[:index])
    if index == len(tokens):
        return _cut_short(tokens, unclosed, ")" in expected)
    token = tokens[index]
    kind, start, end, written = token.kind, token.start, token.end, token.text
    if kind == "OPEN_STRING":
        return _error("This string has no closing quotation mark.", token)
    if written in RULES and index == 0:
        return _error(f"'{written}(' has no closing bracket.", token)
    if written == "<":
        return _error("This IRI has no closing '>'.", token)
    if written == ",":
        return _error("Operands are separated by spaces, not commas.", token)
    if expected == {"("}:
        return _error(f"Expected '(' here, but found {quoted(written)}.", token)
    is_call = index + 1 < len(tokens) and tokens[index + 1].kind == "("
    if kind == "WORD" and is_call:
        fitting = [keyword for keyword in KEYWORDS if keyword.lower() in expected]
        return _respell(token, nearest(written, fitting) or nearest(written, KEYWORDS))
    if kind == "WORD" and "NAME" in expected and written.isidentifier():
        fix = replacement(f"Change to ':{written}'", start, end, f":{written}")
        return _error(f"A name needs a prefix or a colon, as in ':{written}'.", token, fix)
    if kind == "COUNT" and "STRING" in expected:
        fix = replacement("Write it as an integer literal", start, end, f'"{written}"^^xsd:integer')
        return _error('A number is written as a literal here, as in "5"^^xsd:integer.', token, fix)
    if not unclosed:
        return _error(
            f"Expected an axiom, such as SubClassOf(…), but found {quoted(written)}.", token
        )
    fault = "An operand is missing" if kind == ")" else f"{quoted(written)} does not fit here"
    return _error(f"{fault}. {_usage(unclosed[-1].text)}", token)


def _cut_short(tokens: Sequence[Node], unclosed: list[Node], can_close: bool) -> Problem:
    if not unclosed:
        return _error(f"Expected '(' after {quoted(tokens[-1].text)}.", tokens[-1])
    keyword = unclosed[-1]
    if not can_close:
        return _error(f"This is not finished. {_usage(keyword.text)}", keyword)
    end = tokens[-1].end
    fix = replacement("Close it", end, end, ")" * len(unclosed))
    return _error(f"'{keyword.text}(' has no closing bracket.", keyword, fix)


def _respell(token: Node, meant: str | None) -> Problem:
    message = f"{quoted(token.text)} is not a keyword of functional syntax."
    if meant is None:
        return _error(message, token)
    fix = replacement(f"Change to '{meant}'", token.start, token.end, meant)
    return _error(f"{message} Did you mean '{meant}'?", token, fix)


def _unclosed(tokens: Sequence[Node]) -> list[Node]:
    """The keyword of each open bracket. A key's lists count as brackets of HasKey."""
    stack: list[Node] = []
    for index, token in enumerate(tokens):
        if token.kind == "(":
            before = tokens[index - 1]
            stack.append(before if before.text in KEYWORDS else stack[-1])
        elif token.kind == ")":
            stack.pop()
    return stack


def _usage(keyword: str) -> str:
    return f"{keyword} takes {_OPERANDS.get(keyword) or CONSTRUCTORS[keyword].describe()}."


def _error(message: str, token: Node, *suggestions: Suggestion) -> Problem:
    return Problem("syntax", message, Span(token.start, token.end), Effect.INVALID, suggestions)
