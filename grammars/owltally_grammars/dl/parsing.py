"""Parses the axioms of one passage, and says what is wrong with those that do not fit."""

from __future__ import annotations

import os
import re
from functools import cache

from owltally_reasoner.budget import Budget

from owltally_grammars.dl.habits import other_notation
from owltally_grammars.dl.lines import axioms_of
from owltally_grammars.dl.scanning import COUNT, MACROS, NAME, STRAY, identity, style_of
from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.text import limits
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import END, Grammar, Mismatch
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.spelling import nearest

# A sentence such as `N_R = {R, S}` or `{A, B} ⊆ N_C` lists the names of one kind.
SIGNATURES = {"N_C": "class_names", "N_R": "role_names"} | dict.fromkeys(
    ("N_I", "N_o", "N_O"), "individual_names"
)
_SPELT = {
    "unicode": {"≥": "≥", "≤": "≤", "≡": "≡"},
    "ascii": {"≥": ">=", "≤": "<=", "≡": "=="},
    "latex": {"≥": r"\geq ", "≤": r"\leq ", "≡": r"\equiv "},
}
_LOOKALIKES = {
    **dict.fromkeys(("∩", "∧", r"\cap", r"\wedge", r"\land", "AND"), "⊓"),
    **dict.fromkeys(("∪", "∨", r"\cup", r"\vee", r"\lor", "OR"), "⊔"),
    **dict.fromkeys(("⊂", "⊏", "→", r"\subset", r"\sqsubset", r"\to", "SubClassOf"), "⊑"),
    **dict.fromkeys(("↔", "EquivalentTo"), "≡"),
    **dict.fromkeys(("-", "^"), "⁻"),
    "!": "¬",
}
_INFIX_WORDS = ("sub", "and", "or")
_PREFIX_WORDS = ("exists", "forall", "not")


@cache
def _grammar() -> Grammar:
    return Grammar(os.path.join(os.path.dirname(__file__), "dl.lark"))


def parse_passage(passage: str, budget: Budget) -> tuple[list[Node], list[Problem]]:
    trees: list[Node] = []
    problems: list[Problem] = []
    for tokens in axioms_of(passage):
        budget.check()
        try:
            tree = _signature(tokens) or _grammar().parse(tokens, budget)
        except Mismatch as mismatch:
            problems.append(_explain(tokens, mismatch.index))
            continue
        if len(tokens) > limits.MAX_NESTING and _depth(tree) > limits.MAX_NESTING + 1:
            problems.append(limits.too_deep(Span(tree.start, tree.end)))
            continue
        trees.append(tree)
        if "\\" in passage and style_of(tokens) == "latex":
            message = "'~' is read as negation here. If it is a LaTeX space, write '\\,'."
            problems += [
                Problem("nonstandard", message, Span(token.start, token.end), Effect.NONE)
                for token in tokens
                if token.text == "~"
            ]
    return trees, problems


def _signature(tokens: list[Node]) -> Node | None:
    if len(tokens) < 5:
        return None
    for name, relation, listed in (
        (tokens[0], tokens[1], tokens[2:]),
        (tokens[-1], tokens[-2], tokens[:-2]),
    ):
        label = SIGNATURES.get(identity(name.text)) if name.kind == NAME else None
        if label and relation.text in ("=", "⊆", r"\subseteq"):
            shape = "".join(token.kind for token in listed)
            if re.fullmatch(r"\{NAME(?:,NAME)*\}", shape):
                return Node(label, tokens[0].start, tokens[-1].end, "", listed[1::2])
    return None


def _depth(tree: Node) -> int:
    """Brackets add a level only around other brackets, as in the printed form of an axiom."""
    deepest, stack = 0, [(tree, 1)]
    while stack:
        node, depth = stack.pop()
        if not node.text:
            deepest = max(deepest, depth)
            stack += [
                (c, depth + (c.kind != "group" or node.kind == "group")) for c in node.children
            ]
    return deepest


def _explain(tokens: list[Node], index: int) -> Problem:
    if problem := other_notation(tokens, index):
        return problem
    expected = _grammar().expected(tokens[:index])
    if index == len(tokens):
        return _cut_short(tokens, expected)
    token = tokens[index]
    kind, written = token.kind, token.text
    before = tokens[index - 1] if index else Node(END, 0, 0)
    spelt = _SPELT[style_of(tokens)]
    if kind in ("<", ">") and index + 1 < len(tokens) and tokens[index + 1].kind == COUNT:
        message = f"A bare '{written}' is not part of DL notation. Did you mean '≥' or '≤'?"
        symbols = "≥≤" if kind == ">" else "≤≥"
        return _error(message, token, *(_change(token, spelt[symbol]) for symbol in symbols))
    if symbol := _LOOKALIKES.get(written):
        if written.startswith("\\"):
            symbol = next(macro for macro, meaning in MACROS.items() if meaning == symbol)
        return _respell(token, symbol)
    if kind == STRAY:
        return _respell(token, nearest(written, MACROS) if written.startswith("\\") else None)
    if kind == COUNT and NAME in expected:
        return _error("A number can only follow ≥, ≤ or =. DL notation has no data values.", token)
    if tokens[0].kind == NAME and index > 1 and tokens[1].text == "=":
        message = "'=' says that two individuals are the same. For classes, write '≡'."
        return _error(message, tokens[1], _change(tokens[1], spelt["≡"]))
    if kind == NAME == before.kind and "." not in expected:
        if meant := nearest(written, _INFIX_WORDS):
            return _respell(token, meant)
        if meant := nearest(before.text, _PREFIX_WORDS):
            return _respell(before, meant)
        message = (
            f"An operator is missing before {quoted(written)}. A name with spaces goes in "
            "single quotes."
        )
        return _error(message, token)
    if "." in expected and kind in (NAME, "(", "{", "¬", "⊤", "⊥", "∃", "∀"):
        fix = replacement("Add the dot", before.end, before.end, ".")
        return _error("A dot goes between a role and its filler, as in ∃r.C.", token, fix)
    return _error(f"Expected {_describe(expected)}, but found {quoted(written)}.", token)


def _cut_short(tokens: list[Node], expected: set[str]) -> Problem:
    unclosed: list[Node] = []
    for token in tokens:
        if token.kind in ("(", "{"):
            unclosed.append(token)
        elif token.kind in (")", "}"):
            unclosed.pop()
    if unclosed and not expected.isdisjoint(")}"):
        return _error(f"{quoted(unclosed[-1].text)} has no closing bracket.", unclosed[-1])
    if "⊑" in expected:
        message = "This is not an axiom yet. Write C ⊑ D, C ≡ D, C(a) or r(a, b)."
        return _error(message, Node("", tokens[0].start, tokens[-1].end))
    return _error(f"Expected {_describe(expected)} after {quoted(tokens[-1].text)}.", tokens[-1])


def _describe(expected: set[str]) -> str:
    if COUNT in expected:
        return "a number"
    if NAME in expected:
        return "a class" if "¬" in expected else "a role" if "inv" in expected else "an individual"
    options = [f"'{kind}'" for kind in "⊑≡⊓⊔.:,)}" if kind in expected]
    options += ["the end of the axiom"] * (END in expected)
    return " or ".join(filter(None, (", ".join(options[:-1]), options[-1]))) if options else "'('"


def _respell(token: Node, meant: str | None) -> Problem:
    message = f"{quoted(token.text)} is not part of DL notation."
    if meant is None:
        return _error(message, token)
    return _error(f"{message} Did you mean '{meant}'?", token, _change(token, meant))


def _change(token: Node, text: str) -> Suggestion:
    return replacement(f"Change to '{text.strip()}'", token.start, token.end, text)


def _error(message: str, token: Node, *suggestions: Suggestion) -> Problem:
    return Problem("syntax", message, Span(token.start, token.end), Effect.INVALID, suggestions)
