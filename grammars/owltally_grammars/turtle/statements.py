"""Reads one block with care: with the places of its triples, and with its mistakes."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Literal

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.rdf.triples import Detail, Place, Term
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import replacement
from owltally_grammars.turtle.recovery import Recovery, Token, kinds_of
from owltally_grammars.turtle.scope import FLAWED, Flaw, Scope, datatype_start
from owltally_grammars.turtle.shapes import Row, Shape, shape_of
from owltally_grammars.turtle.tokens import TOKENS

_LINE = re.compile(r"[^\r\n]*")
_CLOSERS = {"<<": ">>", "{|": "|}"}


class Parsed:
    """Offsets count from the start of `text`, which is one block."""

    def __init__(self, text: str, scope: Scope, budget: Budget | None = None) -> None:
        self._text = text
        self.problems: list[Problem] = []
        self.unbound: list[tuple[str, Span]] = []  # the prefixes that are not declared
        self._written: list[Token] = []
        self._scan(scope, self._written)
        recovery = Recovery(text, budget)
        self.tokens = recovery.mended(self._written)
        self.problems += recovery.problems
        shape = shape_of(kinds_of(self.tokens), budget)
        assert isinstance(shape, Shape), "the recovery leaves tokens that parse"
        self.terms: Sequence[Term] = shape.terms(tuple([token.term for token in self.tokens]))
        self.statements, self.rows = shape.statements, shape.rows
        for statement in shape.statements:
            inside = self.tokens[statement.start : statement.end]
            if statement.kind == "directive" and all(each.term is not None for each in inside):
                message = "This directive cannot be read. Its form is: @prefix ex: <IRI> ."
                self.problems.append(
                    Problem("syntax", message, self.span(statement), Effect.INVALID)
                )
        if lost := [index for index, token in enumerate(self.tokens) if token.term is None]:
            self._leave_out(lost, shape)

    def span(self, node: Node) -> Span:
        return Span(self.tokens[node.start].start, self.tokens[node.end - 1].end)

    def detail(self) -> Detail:
        names = []
        for kind, start, end, term in self._written:
            if kind in ("IRI", "NAME") and type(term) is str:
                names.append((term, Span(start, end)))
            elif type(term) is Literal and (at := datatype_start(self._text[start:end])):
                names.append((term.datatype, Span(start + at, end)))
        return Detail(self.terms, list(map(self._place, self.rows)), names)

    def _place(self, row: Row) -> Place:
        subject, value = self.span(row.subject), self.span(row.object)
        start = self.tokens[row.lead.start].start
        is_first = row.lead.start == row.subject.end and not row.subject.children
        if is_first and self._text[subject.end : start].strip(" \t") == "":
            start = subject.start
        end = self.span(row.predicate).end if row.object is row.subject else value.end
        return Place(subject, self.span(row.predicate), value, Span(start, end))

    def _scan(self, scope: Scope, tokens: list[Token]) -> None:
        matches = (match for match in TOKENS.finditer(self._text) if match[1])
        quiet_until = 0  # one mistake a line is enough
        for match in matches:
            written, (start, end) = match[1], match.span(1)
            kind, term = scope[written]
            if kind != FLAWED:
                tokens.append(Token(kind, start, end, term))
                continue
            kind, meant, flaw = scope.meaning(written)
            assert flaw is not None
            if written in _CLOSERS:
                depth = 1
                for inner in matches:
                    depth += (inner[1] == written) - (inner[1] == _CLOSERS[written])
                    end = inner.end()
                    if not depth:
                        break
                kind = "NAME"
            if tokens and tokens[-1].kind == "PREFIX" and ":" not in written and kind == "NAME":
                flaw = Flaw("A prefix ends with a colon.", mended=f"{written}:")
            if flaw.prefix is not None:
                self.unbound.append(
                    (flaw.prefix, Span(start + (datatype_start(written) or 0), end))
                )
            elif start >= quiet_until or flaw.effect is Effect.NONE:
                self._report(flaw, start, end)
                if meant is None:
                    line = _LINE.match(self._text, start)
                    quiet_until = line.end() if line else end
            if written == "{|" and tokens:
                tokens[-1] = tokens[-1]._replace(term=None)
            else:
                tokens.append(Token(kind, start, end, meant))
            # A string that is not closed has swallowed the mark at the end of its line.
            if kind == "LITERAL" and meant is None and written.rstrip()[-1] in ".;,":
                tokens.append(Token(written.rstrip()[-1], end, end))

    def _report(self, flaw: Flaw, start: int, end: int) -> None:
        title = f"Change to {quoted(flaw.mended)}"
        fixes = (replacement(title, start, end, flaw.mended),) if flaw.mended else ()
        code = "nonstandard" if flaw.effect is Effect.NONE else "syntax"
        end = min(end, start + len(self._text[start:end].splitlines()[0] or " "))
        self.problems.append(Problem(code, flaw.message, Span(start, end), flaw.effect, fixes))

    def _leave_out(self, lost: list[int], shape: Shape) -> None:
        """Drops each outermost triple that has a token without a meaning, and all inside it."""
        dropped = bytearray(len(self.tokens))
        for index in lost:
            dropped[index] = True

        def spoil(node: Node) -> None:
            dropped[node.start : node.end] = b"\1" * (node.end - node.start)

        for statement in shape.statements:
            subject, *clauses = statement.children
            if statement.kind != "triples" or 1 not in dropped[statement.start : statement.end]:
                continue
            if dropped[subject.start] or subject.kind not in ("IRI", "NAME"):
                spoil(statement)
            for verb, *objects in (clause.children for clause in clauses):
                for each in objects:
                    if dropped[verb.start] or 1 in dropped[each.start : each.end]:
                        spoil(each)
        kept = [n for n, row in enumerate(self.rows) if not dropped[row.object.start]]
        self.rows = [self.rows[n] for n in kept]
        self.terms = [term for n in kept for term in self.terms[3 * n : 3 * n + 3]]
