"""Recognises what people bring into DL notation from lecture notes and from other notations."""

from __future__ import annotations

import re

from owltally_grammars.dl.scanning import COUNT, NAME, RELATIONS, Style, style_of
from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import replacement

_ARROWS = {"->": "⊑", "=>": "⊑", "<=": "⊑", ":=": "≡", "<=>": "≡", "<->": "≡"}
_SPELT: dict[Style, dict[str, str]] = {
    "ascii": {"⊑": "sub", "≡": "=="},
    "latex": {"⊑": r"\sqsubseteq", "≡": r"\equiv"},
}
_ITEM_MARK = re.compile(r"(?:[-*•]|\d+[.)]|\(\d+\)) ")
_MANCHESTER = {"some": "∃r.C", "only": "∀r.C", "min": "≥2 r.C", "max": "≤2 r.C"}
_MANCHESTER |= {"exactly": "=2 r.C", "value": "∃r.{a}"}
_REACH = 4  # tokens


def other_notation(tokens: list[Node], index: int) -> Problem | None:
    """`tokens[index]` is the first that does not fit, or more should have followed."""
    if index == len(tokens):
        return None
    if mark := _ITEM_MARK.match(_written(tokens[:_REACH])):
        start, end = (
            tokens[0].start,
            next(t.start for t in tokens if t.start >= tokens[0].start + mark.end()),
        )
        fix = replacement("Remove it", start, end, "")
        return _error("An axiom has no number or bullet in front of it.", start, end, fix)
    kind, start, end, written = (
        tokens[index].kind,
        tokens[index].start,
        tokens[index].end,
        tokens[index].text,
    )
    rest = _written(tokens[index : index + _REACH])
    if rest.startswith(("//", "/*", "--")):
        fixes = [] if rest[1] == "*" else [replacement("Change to '#'", start, start + 2, "#")]
        return _error("A comment starts with '#' or '%'.", start, start + 2, *fixes)
    if written in ("∉", r"\notin") or rest.replace(" ", "").startswith(r"\not\in"):
        return _error("To say that a is not a C, write ¬C(a) or a : ¬C.", start, end)
    if written in ("⋢", "≢", r"\not"):
        return _error("An axiom cannot be negated. Name a counterexample: a : C ⊓ ¬D.", start, end)
    if kind == NAME and written in _MANCHESTER:
        message = f"'{written}' is Manchester syntax. Here it is written {_MANCHESTER[written]}."
        return _error(message, start, end)
    return _named_box(tokens) or _arrow(tokens, index)


def _named_box(tokens: list[Node]) -> Problem | None:
    kinds = [token.kind for token in tokens]
    if kinds[:3] != [NAME, "=", "{"] or RELATIONS.isdisjoint(kinds):
        return None
    message = "Write the axioms one to a line, without a name or braces around them."
    return _error(message, tokens[0].start, tokens[2].end)


def _arrow(tokens: list[Node], index: int) -> Problem | None:
    if not RELATIONS.isdisjoint(token.kind for token in tokens):
        return None
    for first in range(max(index - 2, 1), index + 1):
        arrow, space, _ = _written(tokens[first : first + _REACH]).partition(" ")
        if space and arrow in _ARROWS and COUNT not in (t.kind for t in tokens[first : first + 2]):
            meant = _SPELT.get(style_of(tokens[:first] + tokens[index + 1 :]), {})
            symbol, start = meant.get(_ARROWS[arrow], _ARROWS[arrow]), tokens[first].start
            fix = replacement(f"Change to '{symbol}'", start, start + len(arrow), symbol)
            message = f"'{arrow}' does not relate classes here. Did you mean '{symbol}'?"
            return _error(message, start, start + len(arrow), fix)
    return None


def _written(tokens: list[Node]) -> str:
    """With one space for each gap."""
    ends = [tokens[0].start, *(token.end for token in tokens)]
    return "".join(" " * (t.start > end) + t.text for t, end in zip(tokens, ends, strict=False))


def _error(message: str, start: int, end: int, *fixes: Suggestion) -> Problem:
    return Problem("syntax", message, Span(start, end), Effect.INVALID, fixes)
