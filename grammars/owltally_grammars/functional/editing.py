"""Edits of functional syntax."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Path, Term

from owltally_grammars.document import Span, Statement, TextEdit
from owltally_grammars.editing import Uneditable
from owltally_grammars.functional.printing import FunctionalPrinter
from owltally_grammars.functional.scanning import COMMENT, scan
from owltally_grammars.inline_editing import InlineEditor
from owltally_grammars.text.layout import insertion


class FunctionalEditor(InlineEditor):
    def comments(self, span: Span) -> Iterator[Span]:
        for token in scan(self.layout.text[span.start : span.end]):
            if token.kind == COMMENT:
                yield Span(span.start + token.start, span.start + token.end)

    def written(self, term: Term, statement: Statement, inside: Term | None = None) -> str:
        return FunctionalPrinter(self.names).term(term)

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterator[TextEdit]:
        """Above the last axiom, which is sure to be inside the ontology."""
        layout, printer = self.layout, FunctionalPrinter(self.names)
        lines = [*map(printer.declaration, declared), *map(printer.term, axioms)]
        frames, statements = self.document.frames, self.document.statements
        if statements:
            start = statements[-1].span.start
            line_break = layout.newline + layout.indent(start)
            yield insertion(start, "".join(line + line_break for line in lines))
        elif frames and (closing := self.find(r"\)\s*\Z", frames[-1].span)):
            yield insertion(closing[0].start, layout.newline.join(["", *lines, ""]))
        else:
            raise Uneditable

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        span, written = self.span(statement, path), self.written(term, statement)
        if not path:
            yield from self._restated(statement, written)
            return
        if isinstance(term, owl.And) and type(owl.part_at(statement.axiom, path[:-1])) is owl.And:
            written = " ".join(self.written(part, statement) for part in term.operands)
        yield self.overwritten(span, written)

    def _restated(self, statement: Statement, written: str) -> Iterator[TextEdit]:
        """The axiom's annotations stay, between its keyword and its operands."""
        start, end = statement.span
        keyword, _, operands = written.partition("(")
        tokens = [token for token in scan(self.layout.text[start:end]) if token.kind != COMMENT]
        depth = 0
        for before, token in pairwise(tokens[1:]):
            if depth == 0 and "annotation" not in (before.kind, token.kind):
                yield TextEdit(Span(start, start + tokens[0].end), keyword)
                yield self.overwritten(Span(start + token.start, end), operands)
                return
            depth += (token.kind == "(") - (token.kind == ")")

    def recount(self, statement: Statement, path: Path, count: int) -> Iterator[TextEdit]:
        yield self.swapped(r"\d+", self._head(statement, path), str(count))

    def reword(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        keyword = self.written(term, statement).partition("(")[0]
        yield self.swapped(r"\w+", self._head(statement, path), keyword)

    def extend(self, statement: Statement, path: Path, more: Sequence[Term]) -> Iterator[TextEdit]:
        members = [self.written(each, statement) for each in more]
        yield self.listed(self.members(statement, path), "", members)

    def widen(self, statement: Statement, path: Path, union: owl.Or) -> Iterator[TextEdit]:
        span = self.span(statement, path)
        others = [self.written(other, statement) for other in union.operands[1:]]
        yield insertion(span.start, self.written(union, statement).partition("(")[0] + "(")
        yield insertion(span.end, f" {' '.join(others)})")

    def drop(self, statement: Statement, path: Path) -> Iterator[TextEdit]:
        parent, index = path[:-1], path[-1]
        whole, spans = self.span(statement, parent), self.members(statement, parent)
        if isinstance(owl.part_at(statement.axiom, parent), owl.And | owl.Or) and len(spans) == 2:
            kept = spans[1 - index]
            yield self.layout.erased(Span(whole.start, kept.start))
            yield self.layout.erased(Span(kept.end, whole.end))
        else:
            yield self.without(spans, index)

    def _head(self, statement: Statement, path: Path) -> Span:
        return Span(self.span(statement, path).start, self.span(statement, (*path, 0)).start)
