"""Messages and small helpers that the readers of several syntaxes share."""

from __future__ import annotations

import re
from collections.abc import Collection

from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.spelling import distance
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES

_LINE_END = re.compile(r"\r\n?|\n")
_LONGEST_QUOTE = 40
_REST_OF_LINE = re.compile(r"[ \t]*(?:[\r\n#]|\Z)")
_NEXT_COMMENT_LINE = re.compile(r"((?:\r\n?|\n)[ \t]*)(?:\* ?)?")


def quoted(text: str) -> str:
    """A user's text, short and on one line, for a message."""
    shown = "".join(
        character
        if character.isprintable()
        else " "
        if character.isspace()
        else ascii(character)[1:-1]
        for character in text[:_LONGEST_QUOTE]
    )
    return f"'{shown}{'…' if len(text) > _LONGEST_QUOTE else ''}'"


def line_end(text: str) -> str:
    first = _LINE_END.search(text)
    return first[0] if first else "\n"


def unix_line_ends(text: str) -> str:
    """For literals, whose values must not depend on how the file was saved."""
    return _LINE_END.sub("\n", text) if "\r" in text else text


def undeclared_prefix(
    prefix: str,
    span: Span,
    declared: Collection[str],
    template: str | None,
    assumed: str | None = None,
) -> Problem:
    """`span` begins with the prefix. `template` formats a declaration for the top of the file."""
    suggestions: list[Suggestion] = []
    if template and (iri := assumed or (STANDARD_PREFIXES | WELL_KNOWN_PREFIXES).get(prefix)):
        declaration = template.format(prefix, iri)
        suggestions.append(replacement(f"Add {declaration.strip()}", 0, 0, declaration))
    message = f"The prefix {quoted(prefix + ':')} is not declared."
    if assumed is not None:
        message += f" It is read as <{assumed}>."
        return Problem("undeclared-prefix", message, span, Effect.NONE, tuple(suggestions))
    if meant := next((each for each in declared if each and distance(prefix, each, 1) <= 1), None):
        message += f" Did you mean '{meant}:'?"
        end = span.start + len(prefix)
        suggestions.append(replacement(f"Change to '{meant}:'", span.start, end, meant))
    return Problem("undeclared-prefix", message, span, Effect.INVALID, tuple(suggestions))


def rule_set_aside(span: Span) -> Problem:
    message = "Rules are outside OWL 2 DL, so this one is not checked."
    return Problem("unsupported-rule", message, span, Effect.UNKNOWN)


def c_comment(text: str, span: Span) -> Problem:
    """For `//` or `/* */`. What they hold is not read, since it is often an axiom taken out."""
    written = text[span.start : span.end]
    fixes = []
    is_closed = written.startswith("//") or written.endswith("*/", 2)
    if is_closed and _REST_OF_LINE.match(text, span.end):
        words = written[2:] if written.startswith("//") else written[2:-2].lstrip("*")
        comment = _NEXT_COMMENT_LINE.sub(r"\1# ", "#" + words.rstrip())
        fixes.append(replacement("Change to a '#' comment", span.start, span.end, comment))
    message = "A comment starts with '#' and runs to the end of its line."
    return Problem("syntax", message, span, Effect.INVALID, tuple(fixes))
