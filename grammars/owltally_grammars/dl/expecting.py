"""What can be written at a place in DL notation."""

from __future__ import annotations

import re

from owltally_reasoner.owl import Class, Individual, ObjectProperty

from owltally_grammars.dl.kinds import PREDICATES, predicate
from owltally_grammars.dl.scanning import (
    BREAK,
    COMMENT,
    COUNT,
    MACROS,
    NAME,
    RELATIONS,
    identity,
    style,
    tokens_around,
)
from owltally_grammars.document import Document, Span
from owltally_grammars.text.assistance import Expectation, Kinds, Offer
from owltally_grammars.text.nodes import Node

_MACRO = re.compile(r"(?<!\\)\\[A-Za-z]*\Z")
# Where the notation's own symbol is not the one that the macro prints.
_PRINTED = {r"\approx": "≈", r"\napprox": "≉", r"\inverse": "⁻"}
_SYMBOLS = {macro: symbol for macro, symbol in MACROS.items() if not symbol.isascii()} | _PRINTED
_OPERATORS = {
    "unicode": (("⊑", "≡", "⊓", "⊔"), ("∃", "∀", "¬", "≥", "≤", "⊤", "⊥")),
    "ascii": (("sub", "==", "and", "or"), ("exists", "forall", "not", "Top", "Bottom")),
    "latex": ((), ()),
}
_SAMPLE = 500  # characters that tell a file's style
_ANY: Kinds = (Class, ObjectProperty, Individual)


def symbols_for(document: Document, macro: Span) -> list[Offer]:
    typed = document.text[macro.start : macro.end]
    fitting = sorted((name for name in _SYMBOLS if name.startswith(typed)), key=typed.__ne__)
    return [Offer(name, _SYMBOLS[name], name, detail=_SYMBOLS[name]) for name in fitting]


def _sample(text: str, word: Span) -> str:
    before, after = max(word.start - _SAMPLE, 0), word.end + _SAMPLE
    return text[before : word.start] + " " + text[word.end : after]


def _in_comment(tokens: list[Node], offset: int) -> bool:
    return bool(tokens) and tokens[-1].kind == COMMENT and tokens[-1].end >= offset


def expected_at(document: Document, offset: int) -> Expectation:
    word = Span(offset, offset)
    tokens = list(tokens_around(document, word))
    if _in_comment(tokens, offset):
        return Expectation(word)
    if macro := _MACRO.search(document.text, max(offset - 20, 0), offset):
        return Expectation(Span(*macro.span()))
    if document.text.endswith("\\", 0, offset):
        return Expectation(word)
    if tokens and tokens[-1].end >= offset and tokens[-1].text[0].isalpha():
        begun = tokens.pop()
        word = Span(begun.start, begun.end)
    tokens = _current_axiom(document.text, tokens, word.start)
    infix, prefix = _OPERATORS[style(_sample(document.text, word))]
    if not tokens:
        return Expectation(word, (*prefix, *PREDICATES), _ANY)
    last = tokens[-1].kind
    if _ends_operand(last):
        return Expectation(word, infix)
    kinds = _kinds(document, tokens)
    words = (*prefix, "Self") if last == "." else prefix
    return Expectation(word, words if Class in kinds else (), kinds)


def _ends_operand(kind: str) -> bool:
    return kind in (NAME, ")", "}", "⊤", "⊥", "⁻", "self")


def _current_axiom(text: str, tokens: list[Node], offset: int) -> list[Node]:
    breaks = [index for index, token in enumerate(tokens) if token.kind == BREAK]
    tokens = [token for token in tokens[breaks[-1] + 1 if breaks else 0 :] if token.kind != COMMENT]
    if tokens and (_ends_operand(tokens[-1].kind) or tokens[-1].kind == "."):
        gap = text[tokens[-1].end : offset]
        if _open_bracket(tokens) is None and ("\n" in gap or "\r" in gap):
            return []
    return tokens


def _open_bracket(tokens: list[Node]) -> int | None:
    unclosed = []
    for index, token in enumerate(tokens):
        if token.kind in ("(", "{"):
            unclosed.append(index)
        elif token.kind in (")", "}") and unclosed:
            unclosed.pop()
    return unclosed[-1] if unclosed else None


def _kinds(document: Document, tokens: list[Node]) -> Kinds:
    last = tokens[-1].kind
    if last in ("∃", "∀", "∘", COUNT):
        return (ObjectProperty,)
    if last in ("≥", "≤"):
        return ()
    if last in ("=", "≠"):
        return (Individual,) if len(tokens) > 1 and tokens[-2].kind == NAME else ()
    if last == ":":
        return (ObjectProperty,) if tokens[0].kind == "(" else (Class,)
    if last in ("(", "{", ",") and (bracket := _open_bracket(tokens)) is not None:
        return _operand_kinds(tokens, bracket)
    if last in RELATIONS and _is_role(document, tokens[:-1]):
        return (ObjectProperty,)
    return _ANY if last == "," or (last == "¬" and len(tokens) == 1) else (Class,)


def _operand_kinds(tokens: list[Node], bracket: int) -> Kinds:
    if tokens[bracket].kind == "{":
        return (Individual,)
    if bracket == 0:
        return (Individual,) if tokens[-1].kind == "," else (Class, Individual)
    head = tokens[bracket - 1]
    word = predicate(head)
    if word == "Disjoint":
        return (Class,)
    if head.kind in ("inv", "∃", "∀", COUNT) or word not in (None, "Same", "Different"):
        return (ObjectProperty,)
    return (Individual,) if _ends_operand(head.kind) else (Class,)


def _is_role(document: Document, side: list[Node]) -> bool:
    if not side or any(token.kind not in (NAME, "⁻", "∘", "inv", "(", ")") for token in side):
        return False
    if any(token.kind in ("⁻", "∘", "inv") for token in side):
        return True
    name = identity(side[0].text)
    return any(
        isinstance(each, ObjectProperty) and identity(each.iri) == name
        for each in document.declared
    )
