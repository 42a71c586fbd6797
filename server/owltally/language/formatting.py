"""Lays a text out. Only the white space between tokens changes, and broken axioms are left."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from owltally_grammars.dl import scanning as dl
from owltally_grammars.dl.lines import LINE
from owltally_grammars.document import Document, Effect, Span, Syntax, TextEdit
from owltally_grammars.manchester import formatting as manchester
from owltally_grammars.text.hints import line_end

from owltally.language.tokens import COMMENT, Token, tokens_around

_LINE_END = re.compile(r"\r\n?|\n")
_DL_INFIX = frozenset("⊑⊒≡⊓⊔∘≠:")
_DL_PREFIX = frozenset("¬∃∀≥≤")


def formatting(document: Document, indent: str, span: Span | None = None) -> list[TextEdit]:
    """Edits for the frames or axioms that touch `span`, or for all."""
    if document.syntax is Syntax.MANCHESTER:
        return manchester.formatting(document, indent, span)
    if document.syntax not in (Syntax.FUNCTIONAL, Syntax.DL):
        return []
    text, frames = document.text, document.frames
    starts = [frame.span.start for frame in frames]
    broken = {
        bisect_right(starts, problem.span.start) - 1
        for problem in document.problems
        if problem.effect is Effect.INVALID
    }
    edits: list[TextEdit] = []
    for index, frame in enumerate(frames):
        in_range = span is None or (frame.span.start <= span.end and span.start <= frame.span.end)
        if index in broken or not in_range:
            continue
        if document.syntax is Syntax.DL:
            edits += _dl_passage(text, frame.span)
        else:
            limit = starts[index + 1] if index + 1 < len(starts) else len(text)
            edits += _functional_item(document, Span(frame.span.start, limit), indent)
    return [edit for edit in edits if text[edit.span.start : edit.span.end] != edit.text]


def _functional_item(document: Document, span: Span, indent: str) -> Iterator[TextEdit]:
    """An axiom starts at the margin. Its line breaks are kept, and indented by their depth."""
    text = document.text
    newline = line_end(text)
    tokens = list(tokens_around(document, Span(span.start + 1, span.end)))
    depth = -1 if tokens and tokens[0].kind == "ontology" else 0
    for previous, token in pairwise((*tokens, Token("", span.end, span.end, ""))):
        depth += (previous.kind == "(") - (previous.kind == ")")
        old = text[previous.end : token.start]
        breaks = min(len(_LINE_END.findall(old)), 2)
        if not token.kind:
            new = newline * (1 if span.end == len(text) else max(breaks, 1))
        elif breaks:
            new = newline * breaks + indent * (depth - (token.kind == ")"))
        elif token.kind == COMMENT:
            new = old or " "
        elif token.kind in (")", "=", "^^", "LANGUAGE") or previous.kind in ("(", "=", "^^"):
            new = ""
        else:
            new = "" if token.kind == "(" and previous.kind.islower() else " "
        yield TextEdit(Span(previous.end, token.start), new)


def _dl_passage(text: str, span: Span) -> Iterator[TextEdit]:
    """Spaces the operators as papers do. Lines of LaTeX keep their author's layout."""
    for line in LINE.finditer(text, *span):
        tokens = [Token(*token) for token in dl.scan(line[0])]
        code = line[0][: tokens[-1].start] if tokens and tokens[-1].kind == COMMENT else line[0]
        if "\\" in code or "$" in code:
            continue
        gaps = {}
        for index in range(1, len(tokens)):
            gap = Span(tokens[index - 1].end, tokens[index].start)
            if tokens[index].kind != COMMENT and not line[0][gap.start : gap.end].strip():
                gaps[gap] = _dl_space(tokens, index)
        laid_out = line[0]
        for (start, end), space in reversed(gaps.items()):
            laid_out = laid_out[:start] + space + laid_out[end:]
        # The notation is loose enough for a space to matter, as in `~ A` or `r ^- 1`.
        if [(each[0], each[3]) for each in dl.scan(laid_out)] == [(t.kind, t.text) for t in tokens]:
            for (start, end), space in gaps.items():
                yield TextEdit(Span(line.start() + start, line.start() + end), space)


def _dl_space(tokens: list[Token], index: int) -> str:
    previous, token = tokens[index - 1], tokens[index]
    if token.kind in (")", "}", ",", ".", "⁻", dl.BREAK) or previous.kind in ("(", "{", "."):
        return ""
    if previous.kind in _DL_INFIX or token.kind in _DL_INFIX:
        return " "
    if previous.kind in _DL_PREFIX or (previous.kind == "=" and token.kind == dl.COUNT):
        return " " if previous.text.isascii() and previous.text != "~" else ""
    return "" if token.kind == "(" and previous.kind in (*dl.OPERAND_ENDS, "inv") else " "
