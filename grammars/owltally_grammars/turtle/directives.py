"""Reads `@prefix` and `@base`, in both their forms."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import replacement
from owltally_grammars.turtle.scope import Scope, is_name
from owltally_grammars.turtle.tokens import TOKENS


def apply(text: str, scope: Scope) -> tuple[Scope, Sequence[Problem]]:
    """The scope after a block that `cut` has found to be a directive, and what is wrong with it."""
    tokens = [match for match in TOKENS.finditer(text) if match[1]]
    words, spans = [each[1] for each in tokens], [Span(*each.span(1)) for each in tokens]
    problems = []

    def warn(message: str, span: Span, title: str, start: int, end: int, new: str) -> None:
        fix = replacement(title, start, end, new)
        problems.append(Problem("nonstandard", message, span, Effect.NONE, (fix,)))

    keyword, has_dot = words[0], words[-1] == "."
    if keyword[0] == "@" and not keyword.islower():
        lower = keyword.lower()
        warn(
            f"{lower} is written in small letters.",
            spans[0],
            f"Change to {lower}",
            *spans[0],
            lower,
        )
    if keyword[0] == "@" and not has_dot:
        end = spans[-1].end
        warn(f"{keyword} should end with a dot.", spans[0], "Add the dot", end, end, " .")
    elif keyword[0] != "@" and has_dot:
        message = f"{keyword} without '@' takes no dot."
        warn(message, spans[-1], "Remove the dot", spans[-2].end, spans[-1].end, "")
    last = len(words) - 1 - has_dot
    kind, iri, flaw = scope.meaning(words[last])
    if flaw:
        code = "nonstandard" if flaw.effect is Effect.NONE else "syntax"
        problems.append(Problem(code, flaw.message, spans[last], flaw.effect))
    if kind != "IRI" or not isinstance(iri, str):
        return scope, problems
    base, prefixes = scope.base, scope.prefixes
    if keyword.lower().endswith("base"):
        base = iri
    elif last == 2 and words[1] != "_:" and is_name(words[1]):
        prefixes = {**prefixes, words[1][:-1]: iri}
    else:
        message = f"{quoted(text[spans[0].end : spans[last].start].strip())} cannot be a prefix."
        problems.append(Problem("syntax", message, spans[min(1, last)], Effect.INVALID))
    return scope.changed(base, prefixes), problems
