"""The triples of Turtle. pyoxigraph parses it; the tokens here only find places and prefixes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owltally_reasoner.budget import Budget
from pyoxigraph import RdfFormat

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.rdf.feeding import Chunk, Rejected, parse
from owltally_grammars.rdf.graph import Triple
from owltally_grammars.rdf.turtle_tokens import Token, scan
from owltally_grammars.text.hints import line_end, quoted, undeclared_prefix, unix_line_ends
from owltally_grammars.text.iris import resolve
from owltally_grammars.text.pieces import replacement
from owltally_grammars.vocabulary import STANDARD_PREFIXES

_DIRECTIVE_SIZES = {"prefix": 3, "base": 2, "version": 2}
_DEPTH = {"[": 1, "(": 1, "]": -1, ")": -1}
_STRAYS = {
    "<": "This IRI has no closing '>'.",
    "<<": "Triple terms of RDF 1.2 have no meaning in OWL 2.",
    "{": "Braces belong to TriG, N3 or RDF 1.2, which are not read. Convert the file to Turtle.",
}
_PLACE = re.compile(r"^Parser error [^:]*: ")


class _Statement(NamedTuple):
    tokens: list[Token]
    is_directive: bool


class Turtle:
    def __init__(self, text: str, base: str, budget: Budget) -> None:
        self._text = text
        self._template = "@prefix {}: <{}> ." + line_end(text)
        self._budget = budget
        self._base = base
        self._assumed: set[str] = set()
        self._names: list[tuple[str, Span, bool]] = []
        self._current: _Statement | None = None
        self._complete = 0  # how many of the triples are from statements read to their end
        self.prefixes: dict[str, str] = {}
        self.problems: list[Problem] = []
        self.triples: list[Triple] = []
        self._read()

    def names(self) -> Iterator[tuple[str, Span, bool]]:
        """Each IRI that is written, with its place and whether a description begins there."""
        return iter(self._names)

    def _read(self) -> None:
        """An error costs the statement that it is in; the parser then starts again on the next."""
        statements = self._statements()
        while True:
            try:
                chunks = self._chunks(statements)
                for triple in parse(chunks, RdfFormat.TURTLE, "file:///", self._budget):
                    self.triples.append(triple)
                return
            except Rejected as rejected:
                del self.triples[self._complete :]
                self.problems.append(self._explain(rejected))
                if self._current is None:
                    return

    def _statements(self) -> Iterator[_Statement]:
        tokens: list[Token] = []
        size = 0  # of a directive, without its dot
        for count, token in enumerate(scan(self._text)):
            if count & 1023 == 0:
                self._budget.check()
            kind, _, _, written = token
            if kind == "COMMENT":
                continue
            if size and len(tokens) == size:
                yield self._directive(tokens, kind == ".")
                tokens = []
                if kind == ".":
                    continue
            if not tokens:
                size = _DIRECTIVE_SIZES.get(written.lower().removeprefix("@"), 0)
            tokens.append(token)
            # A string that is not closed has swallowed the dot at the end of its line.
            if kind == "." or (kind == "OPEN_STRING" and written.rstrip().endswith(".")):
                yield _Statement(tokens, bool(size))
                tokens = []
        if tokens:
            yield (
                self._directive(tokens, False) if len(tokens) == size else _Statement(tokens, False)
            )

    def _directive(self, tokens: list[Token], has_dot: bool) -> _Statement:
        """In the form without `@`, which takes no dot."""
        _, start, end, word = tokens[0]
        if word.startswith("@") and not has_dot:
            last = tokens[-1][2]
            fix = replacement("Add the dot", last, last, " .")
            message = f"{word} should end with a dot."
            self.problems.append(
                Problem("nonstandard", message, Span(start, end), Effect.NONE, (fix,))
            )
        return _Statement([("WORD", start, end, word.removeprefix("@")), *tokens[1:]], True)

    def _chunks(self, statements: Iterator[_Statement]) -> Iterator[Chunk]:
        self._current = None
        header = self._header()
        yield Chunk(header, Span(0, 1))
        for statement in statements:
            if stray := _stray(statement.tokens):
                self.problems.append(stray)
                continue
            if not self._note_names(statement):
                continue
            self._current = statement
            yield from _cut(statement.tokens)
            self._complete = len(self.triples)
            if statement.is_directive:
                self._note_directive(statement.tokens)

    def _header(self) -> str:
        """One line that restores the base and the prefixes that hold by now."""
        prefixes = (STANDARD_PREFIXES | self.prefixes).items()
        return f"BASE <{self._base}> " + "".join(
            f"PREFIX {name}: <{iri}> " for name, iri in prefixes
        )

    def _note_directive(self, tokens: list[Token]) -> None:
        word = tokens[0][3].lower()
        if word == "prefix":
            self.prefixes[tokens[1][3][:-1]] = resolve(self._base, tokens[2][3][1:-1])
        elif word == "base":
            self._base = resolve(self._base, tokens[1][3][1:-1])

    def _note_names(self, statement: _Statement) -> bool:
        """False if the statement cannot be read for want of a prefix."""
        if statement.is_directive:
            return True
        is_readable = True
        for index, (kind, start, end, written) in enumerate(statement.tokens):
            if kind == "IRI":
                self._names.append(
                    (resolve(self._base, written[1:-1]), Span(start, end), not index)
                )
            elif kind == "NAME" and not written.startswith("_:"):
                prefix, _, local = written.partition(":")
                namespace = self.prefixes.get(prefix)
                if namespace is None:
                    namespace = self._assume(prefix, Span(start, end))
                if namespace is None:
                    is_readable = False
                else:
                    self._names.append(
                        (namespace + local.replace("\\", ""), Span(start, end), not index)
                    )
        return is_readable

    def _assume(self, prefix: str, span: Span) -> str | None:
        namespace = STANDARD_PREFIXES.get(prefix)
        if prefix not in self._assumed:
            self.problems.append(
                undeclared_prefix(prefix, span, self.prefixes, self._template, namespace)
            )
        if namespace is not None:
            self._assumed.add(prefix)
        return namespace

    def _explain(self, rejected: Rejected) -> Problem:
        """Parses the statement again with a token on each line, to learn which is at fault."""
        tokens = self._current.tokens if self._current else []
        span = rejected.span
        chunks = [Chunk(f"{_spelling(token)}\n", Span(token[1], token[2])) for token in tokens]
        try:
            for _ in parse(
                [Chunk(self._header(), span), *chunks], RdfFormat.TURTLE, "file:///", self._budget
            ):
                pass
        except Rejected as again:
            span = again.span
        reason = _PLACE.sub("", str(rejected.error.msg)).rstrip(".")
        if reason.startswith("Unexpected end"):
            reason = "The last statement is not finished. The file may be cut off"
        elif reason.startswith("A dot is expected"):
            reason = "A '.', ';' or ',' is missing before this"
        return Problem("syntax", f"This is not Turtle. {reason[:200]}.", span, Effect.INVALID)


def _stray(tokens: list[Token]) -> Problem | None:
    """The parser would read on into later statements in search of the end of such a token."""
    for kind, start, end, written in tokens:
        if kind == "OPEN_STRING":
            message = "This string has no closing quotation mark."
        elif kind == "STRAY":
            message = _STRAYS.get(written, f"{quoted(written)} has no place here in Turtle.")
        else:
            continue
        return Problem("syntax", message, Span(start, end), Effect.INVALID)
    return None


def _cut(tokens: list[Token]) -> Iterator[Chunk]:
    """A chunk for each object of the statement's subject, with its predicate if that is new."""
    first = depth = 0
    for index, token in enumerate(tokens):
        kind = token[0]
        depth += _DEPTH.get(kind, 0)
        is_separator = depth <= 0 and kind in (",", ";", ".")
        if is_separator or index == len(tokens) - 1:
            text = " ".join([_spelling(each) for each in tokens[first : index + 1]])
            last = tokens[max(first, index - is_separator)]
            yield Chunk(f"{text}\n", Span(tokens[first][1], last[2]))
            first = index + 1


def _spelling(token: Token) -> str:
    """A token as the standard writes it, however the file was saved."""
    kind, _, _, written = token
    if kind == "STRING":
        return unix_line_ends(str(written))
    if kind == "CURLY_STRING":
        marks = 3 if len(written) >= 6 and len(set(written[:3]) - set("“”„‘’")) == 0 else 1
        inner = re.sub(r'\\.|"', lambda match: match[0].rjust(2, "\\"), written[marks:-marks])
        return f'"""{unix_line_ends(inner)}"""'
    return str(written)
