"""TriG is Turtle once the names and braces of its graphs are blanked. The graphs count as one."""

from __future__ import annotations

import re

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Effect, Problem, Span, Syntax
from owltally_grammars.rdf.triples import Source
from owltally_grammars.turtle.reader import TurtleReader, TurtleSource
from owltally_grammars.turtle.tokens import TOKENS

_DIRECTIVE_SIZES = {"prefix": 3, "base": 2, "version": 2}
_HEAD = re.compile(r"(?i:graph )?(?:<[^ ]*>|[^ \"']*:[^ ]*|\[ \])|")


class TrigReader(TurtleReader):
    syntax = Syntax.TRIG

    def source(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> Source:
        turtle, problems = _without_graphs(text, budget)
        source = super().source(turtle, base, kept, budget)
        assert isinstance(source, TurtleSource)
        source.problems.extend(problems)
        return source


def _without_graphs(text: str, budget: Budget) -> tuple[str, list[Problem]]:
    """A text of the same length."""
    parts: list[str] = []
    problems: list[Problem] = []
    statement: list[re.Match[str]] = []  # so far
    opening: Span | None = None
    position = 0

    def put(start: int, end: int, mark: str = " ") -> None:
        nonlocal position
        parts.extend((text[position:start], mark * (end - start)))
        position = end

    def report(message: str, span: Span) -> None:
        problems.append(Problem("syntax", message, span, Effect.INVALID))

    for token in TOKENS.finditer(text):
        written, span = token[1], Span(*token.span(1))
        if written == "{":
            if opening:
                report("This graph is not closed before the next begins.", opening)
            if len(statement) > 3 or not _HEAD.fullmatch(" ".join(each[1] for each in statement)):
                report("Only the name of a graph can stand before '{'.", span)
            for each in (*statement, token):
                put(*each.span(1))
            opening = span
        elif written == "}" and opening:
            put(*span, "." if statement else " ")
            opening = None
        elif written and written != ".":
            statement.append(token)
            if len(statement) != _DIRECTIVE_SIZES.get(statement[0][1].lower()):
                continue
        statement = []
        budget.check(0)
    if opening:
        report("This graph is never closed. The file may be cut off.", opening)
    return "".join(parts) + text[position:], problems
