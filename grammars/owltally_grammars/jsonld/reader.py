"""The triples of JSON-LD, a top-level node at a time. A context from elsewhere is never fetched.

pyoxigraph keeps no places, so a marker is put between the nodes, and its triples tell them apart.
"""

from __future__ import annotations

import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

import pyoxigraph
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import RDF, Literal

from owltally_grammars.document import Effect, Problem, Span, Syntax
from owltally_grammars.jsonld.placing import Context, detail_of
from owltally_grammars.jsonld.structure import Structure, structure_of
from owltally_grammars.rdf.graph import CODE
from owltally_grammars.rdf.reader import RdfReader
from owltally_grammars.rdf.triples import UNLABELLED, Block, Detail, Source, Term
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import Misread
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES

_MARKER = "x-owltally://node"
_MOST_MISTAKES = 10  # each costs further parses
_PREFIXES = STANDARD_PREFIXES | WELL_KNOWN_PREFIXES


class JsonLdReader(RdfReader):
    syntax = Syntax.JSON_LD

    def source(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> Source:
        return JsonLdSource(text, base, budget)


class JsonLdSource:
    """The first block is the text around the nodes."""

    skimmed: frozenset[str] = frozenset()

    def __init__(self, text: str, base: str, budget: Budget) -> None:
        self._text = text
        self._spans: list[Span] = []
        self._context = Context((), base)
        self.problems: list[Problem] = []
        self.blocks: list[Block] = []
        try:
            if text.strip():
                self._read(structure_of(text, budget), base, budget)
        except Misread as misread:
            self.problems.append(misread.problem)
        self.starts = [span.start for span in self._spans]
        self.prefixes = self._context.prefixes

    def detail(self, index: int) -> Detail:
        terms, (start, end) = self.blocks[index].terms, self._spans[index]
        return (
            detail_of(self._text[start:end], terms, self._context) if terms else Detail((), (), ())
        )

    def unskimmed(self, index: int, wanted: frozenset[str]) -> Sequence[Term]:
        return self.blocks[index].terms

    def _read(self, structure: Structure, base: str, budget: Budget) -> None:
        text = self._text
        for span in structure.remote:
            message = (
                f"The context {quoted(text[span.start + 1 : span.end - 1])} is not in this file. "
                "Contexts are never fetched, so nothing here is checked: paste its definitions in "
                "place of its address, or expand the file with a JSON-LD processor."
            )
            self.problems.append(Problem("remote-context", message, span, Effect.UNKNOWN))
        if structure.remote:
            return
        self._context = Context(
            (json.loads(text[a:b], parse_int=str) for a, b in structure.contexts), base
        )
        self._spans = [Span(0, len(text)), *structure.nodes]
        triples: list[list[Any]] = [[] for _ in self._spans]
        # An error does not tell its node, so the nodes are halved until one is left.
        waiting = [range(1, len(self._spans))]
        while waiting and len(self.problems) < _MOST_MISTAKES:
            indices = waiting.pop()
            try:
                for index, quads in self._by_node(indices, base, budget).items():
                    triples[index] = quads
            except SyntaxError as error:
                if len(indices) == len(self._spans) - 1 and not self._is_sound(base, budget):
                    indices = range(1)
                if len(indices) > 1:
                    waiting += (indices[len(indices) // 2 :], indices[: len(indices) // 2])
                    continue
                start, end = self._spans[indices[0]]
                span = Span(start, end if indices[0] else start + 1)
                message = f"This is not JSON-LD: {str(error.msg)[:200].rstrip('.')}."
                self.problems.append(Problem("syntax", message, span, Effect.INVALID))
        said: set[str] = set()
        for span, quads in zip(self._spans, triples, strict=True):
            self.blocks.append(Block(tuple(self._terms(quads, span, structure.labels, said))))

    def _is_sound(self, base: str, budget: Budget) -> bool:
        """Whether the text around the nodes is."""
        try:
            self._by_node(range(0), base, budget)
        except SyntaxError:
            return False
        return True

    def _by_node(self, indices: range, base: str, budget: Budget) -> dict[int, list[Any]]:
        """The triples of these nodes, and of the text around them. Raises `SyntaxError`."""
        found: dict[int, list[Any]] = {}
        index = 0
        for quad in _quads(self._marked(indices), base, budget):
            if quad.predicate.value == _MARKER:
                index = int(quad.object.value)
            else:
                found.setdefault(index, []).append(quad)
        return found

    def _marked(self, indices: range) -> str:
        def marker(index: int) -> str:
            return f'{{"@id":"{_MARKER}","{_MARKER}":{index}}}'

        parts: list[str] = []
        position = 0
        for index, (start, end) in enumerate(self._spans[1:], 1):
            node = f"{marker(index)},{self._text[start:end]},{marker(0)}"
            parts += (self._text[position:start], node if index in indices else "{}")
            position = end
        return "".join(parts) + self._text[position:]

    def _terms(
        self, quads: list[Any], span: Span, labels: set[str], said: set[str]
    ) -> Iterator[Term]:
        unlabelled: dict[str, str] = {}

        def term(node: Any) -> Term:
            if isinstance(node, pyoxigraph.Literal):
                if node.language:
                    return Literal(node.value, RDF + "PlainLiteral", node.language)
                return Literal(node.value, node.datatype.value)
            if isinstance(node, pyoxigraph.NamedNode):
                return node.value
            label = f"_:{node.value}"
            return (
                label
                if label in labels
                else unlabelled.setdefault(label, f"{UNLABELLED}{len(unlabelled)}")
            )

        for quad in quads:
            triple = term(quad.subject), quad.predicate.value, term(quad.object)
            if ":" not in triple[1]:
                message = (
                    f"The context does not define {quoted(triple[1])}, so JSON-LD leaves it out."
                )
                self._report(CODE, message, triple[1], span, Effect.NONE, said)
                continue
            prefixes = (each.partition(":")[0] for each in triple if isinstance(each, str))
            if prefix := next(filter(_PREFIXES.__contains__, prefixes), None):
                message = f'The context lacks "{prefix}": "{_PREFIXES[prefix]}".'
                self._report("undeclared-prefix", message, f"{prefix}:", span, Effect.INVALID, said)
                continue
            yield from triple

    def _report(
        self, code: str, message: str, word: str, node: Span, effect: Effect, said: set[str]
    ) -> None:
        if message not in said:
            said.add(message)
            start = self._text.find(f'"{word}', *node) + 1
            span = Span(start, start + len(word)) if start else node
            self.problems.append(Problem(code, message, span, effect, leaves_out=True))


class _Watched(io.BytesIO):
    def __init__(self, text: str, budget: Budget) -> None:
        super().__init__(text.encode("utf-8", "replace"))
        self._budget = budget

    def read(self, size: int | None = -1) -> bytes:
        self._budget.check(0)
        return super().read(size)


def _quads(text: str, base: str, budget: Budget) -> Iterator[Any]:
    """Of all the graphs. Being lenient, pyoxigraph keeps the keys that JSON-LD would drop."""
    form = pyoxigraph.RdfFormat.JSON_LD
    for quad in pyoxigraph.parse(_Watched(text, budget), form, base_iri=base, lenient=True):
        budget.check(0)
        yield quad
