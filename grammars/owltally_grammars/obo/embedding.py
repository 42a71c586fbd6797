"""The value of `owl-axioms:`: a document in functional syntax, escaped to fit on one line."""

from __future__ import annotations

import re
from bisect import bisect_left

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Document, Span, Spans, SpanTree, Statement, Syntax, TextEdit
from owltally_grammars.notation import notation_of
from owltally_grammars.obo.clauses import unescaped

_ESCAPE = re.compile(r"\\.")
_ESCAPES = str.maketrans({"\n": r"\n"} | {each: "\\" + each for each in '\\"{}!'})


class Embedded:
    """Carries places from the inner document to the outer, in which the value is at `offset`."""

    def __init__(self, escaped: str, offset: int) -> None:
        self._escaped = escaped
        self._offset = offset
        self._shortened = [each.start() - i for i, each in enumerate(_ESCAPE.finditer(escaped))]

    def read(self, budget: Budget | None) -> Document:
        reader = notation_of(Syntax.FUNCTIONAL).reader()
        return reader.read(unescaped(self._escaped), name="", known=(), budget=budget)

    def span(self, inner: Span) -> Span:
        return Span(self._place(inner.start), self._place(inner.end))

    def statement(self, inner: Statement) -> Statement:
        start = self._place(inner.span.start)
        return Statement(inner.axiom, start, self._tree(inner.tree, inner.offset, start))

    def edit(self, inner: TextEdit) -> TextEdit:
        return TextEdit(self.span(inner.span), inner.text.translate(_ESCAPES))

    def _place(self, position: int) -> int:
        return self._offset + position + bisect_left(self._shortened, position)

    def _tree(self, tree: Spans, inner: int, outer: int) -> SpanTree:
        children = tuple(each and self._tree(each, inner, outer) for each in tree.children)
        start, end = self.span(Span(inner + tree.start, inner + tree.end))
        return SpanTree(start - outer, end - outer, children)
