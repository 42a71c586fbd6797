"""Edits of DL notation, spelt as the axiom around them is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Path, Term

from owltally_grammars.dl.printing import SYMBOLS, DLPrinter
from owltally_grammars.dl.scanning import COMMENT, style, tokens_from
from owltally_grammars.document import Span, Statement, TextEdit
from owltally_grammars.editing import Uneditable
from owltally_grammars.inline_editing import InfixEditor
from owltally_grammars.notation import Inexpressible

_CONNECTIVES = r"and|or|[⊓⊔&|]|\\sqc[au]p"


class DLEditor(InfixEditor):
    def comments(self, span: Span) -> Iterator[Span]:
        for token in tokens_from(self.layout.text[span.start : span.end], 0):
            if token.kind == COMMENT:
                yield Span(span.start + token.start, span.start + token.end)

    def written(self, term: Term, statement: Statement, inside: Term | None = None) -> str:
        try:
            return self._printer(statement.span).term(term, inside)
        except Inexpressible as error:
            raise Uneditable from error

    def connective(self, term: owl.And | owl.Or, statement: Statement) -> str:
        old = self.layout.code(statement.span)
        if ("&" in old or "|" in old) and "\\" not in old:
            return "&" if isinstance(term, owl.And) else "|"
        return self._printer(statement.span).sign[SYMBOLS[type(term)]]

    def _printer(self, span: Span) -> DLPrinter:
        return DLPrinter(self.names, style(self.layout.text[span.start : span.end]), strict=True)

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterator[TextEdit]:
        """Nothing is declared in this notation."""
        printer = self._printer(Span(0, len(self.layout.text)))
        try:
            lines = [printer.term(axiom) for axiom in axioms]
        except Inexpressible as error:
            raise Uneditable from error
        if lines:
            yield self.layout.appended("\n".join(lines))

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        if self._is_applied(statement, path) and not isinstance(term, owl.Entity):
            raise Uneditable
        return super().replace(statement, path, term)

    def widen(self, statement: Statement, path: Path, union: owl.Or) -> Iterator[TextEdit]:
        if self._is_applied(statement, path):
            raise Uneditable
        return super().widen(statement, path, union)

    def _is_applied(self, statement: Statement, path: Path) -> bool:
        """The `C` of `C(a)`: more than a name reads better there as `a : C ⊔ D`."""
        is_type = isinstance(statement.axiom, owl.ClassAssertion) and path == (1,)
        return is_type and self.span(statement, path).start == statement.span.start

    def recount(self, statement: Statement, path: Path, count: int) -> Iterator[TextEdit]:
        head = Span(self.span(statement, path).start, self.span(statement, (*path, 0)).start)
        yield self.swapped(r"\d+", head, str(count))

    def reword(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        if not isinstance(term, owl.And | owl.Or):
            raise Uneditable
        return self.rejoined(statement, path, term, _CONNECTIVES)
