"""Reads a document in functional syntax, parsing only the pieces that changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.document import Document, Effect, Problem, Span, Syntax
from owltally_grammars.functional.building import FunctionalPiece
from owltally_grammars.functional.items import code_tokens, read_piece
from owltally_grammars.functional.scanning import cut
from owltally_grammars.text.hints import line_end, quoted, undeclared_prefix
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.splicing import Parts, windowed_document
from owltally_grammars.vocabulary import STANDARD_PREFIXES, UNNAMED

_Placed = Sequence[tuple[int, FunctionalPiece]]


class _Source:
    __slots__ = ("is_header", "piece", "written")

    def __init__(self, written: str) -> None:
        self.written = written
        self.is_header = written.startswith(("Prefix", "Ontology"))
        self.piece: FunctionalPiece | None = None

    def build(self, context: tuple[dict[str, str], str], budget: Budget) -> FunctionalPiece:
        self.piece = read_piece(self.written, *context, budget)
        return self.piece


class FunctionalReader:
    """If `read` raises, the reader is left half-way and must not be used again."""

    def __init__(self) -> None:
        self._sources = Parts[_Source]()
        self._context: tuple[dict[str, str], str] = ({}, "")
        self._first_unsettled: int | None = None

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """`name` and `known` are not needed here: a name's place tells its kind."""
        budget = budget or Budget()
        self._sources.update(
            text, lambda start: cut(text, start, budget), _Source, self._first_unsettled
        )
        starts, sources = self._sources.starts, self._sources.parts
        header = [(starts[i], each.written) for i, each in enumerate(sources) if each.is_header]
        declared, problems = _declared_prefixes(header, budget)
        prefixes = STANDARD_PREFIXES | declared
        default_namespace = prefixes.get("") or _namespace_of_ontology(header)
        if self._context != (prefixes, default_namespace):
            self._context = prefixes, default_namespace
            for source in sources:
                source.piece = None
        built = [source.piece or source.build(self._context, budget) for source in sources]
        notable = [
            index
            for index, piece in enumerate(built)
            if piece.brackets or piece.undeclared or piece.is_unsettled
        ]
        self._first_unsettled = next((i for i in notable if built[i].is_unsettled), None)
        # The last piece is where the ontology has to end.
        pieces = [(starts[i], built[i]) for i in sorted({*notable, len(built) - 1} - {-1})]

        document = windowed_document(text, Syntax.FUNCTIONAL, starts, built)
        problems += document.problems
        problems += _prefix_problems(text, pieces, prefixes, default_namespace)
        problems += _bracket_problems(text, pieces)
        document.problems = sorted(problems, key=lambda problem: problem.span)
        document.prefixes = prefixes | {"": default_namespace}
        iris = next((piece.ontology_iris for _, piece in pieces if piece.ontology_iris), [])
        document.ontology_iri, document.version_iri = (*iris, None, None)[:2]
        return document


def _declared_prefixes(
    sources: list[tuple[int, str]], budget: Budget
) -> tuple[dict[str, str], list[Problem]]:
    prefixes: dict[str, str] = {}
    problems: list[Problem] = []
    for offset, written in sources:
        budget.check()
        if not written.startswith("Prefix"):
            continue
        match code_tokens(written):
            case [
                _,
                Node("("),
                Node("NAME", start, end, name),
                Node("="),
                Node("FULL_IRI", text=iri),
                *_,
            ]:
                prefix, _, local = name.partition(":")
                if local:
                    message = f"A prefix ends with its colon, as in {quoted(prefix + ':')}."
                elif prefixes.setdefault(prefix, iri[1:-1]) != iri[1:-1]:
                    message = f"The prefix {quoted(name)} already stands for <{prefixes[prefix]}>."
                else:
                    continue
                span = Span(offset + start, offset + end)
                problems.append(Problem("syntax", message, span, Effect.INVALID))
    return prefixes, problems


def _namespace_of_ontology(sources: list[tuple[int, str]]) -> str:
    """What `:` stands for where it is not declared."""
    header = next((written for _, written in sources if written.startswith("Ontology")), "")
    match code_tokens(header):
        case [_, _, Node("FULL_IRI", text=iri), *_]:
            return iri[1:-1] if iri.endswith(("#>", "/>")) else f"{iri[1:-1]}#"
    return UNNAMED


def _prefix_problems(
    text: str, pieces: _Placed, prefixes: dict[str, str], default_namespace: str
) -> Iterator[Problem]:
    template = "Prefix({}:=<{}>)" + line_end(text)
    has_warned = False
    for offset, piece in pieces:
        for prefix, (start, end) in piece.undeclared:
            span = Span(offset + start, offset + end)
            if prefix:
                yield undeclared_prefix(prefix, span, prefixes, template)
            elif not has_warned:
                has_warned = True
                yield undeclared_prefix(prefix, span, prefixes, template, default_namespace)


def _bracket_problems(text: str, pieces: _Placed) -> Iterator[Problem]:
    brackets = [
        (kind, Span(offset + start, offset + end))
        for offset, piece in pieces
        for kind, (start, end) in piece.brackets
    ]
    opening = next((span for kind, span in brackets if kind == "("), None)
    # Only a bracket in the last piece ends the ontology; any other is one too many.
    closing = None
    if opening and brackets[-1][0] == ")" and brackets[-1][1].start >= pieces[-1][0]:
        closing = brackets[-1][1]
    for kind, span in brackets:
        if kind == "(" and span != opening:
            yield Problem("syntax", "A file can hold only one ontology.", span, Effect.INVALID)
        elif kind == ")" and span != closing:
            fix = replacement("Remove it", span.start, span.end, "")
            message = "This bracket closes nothing, or closes the ontology too early."
            yield Problem("syntax", message, span, Effect.INVALID, (fix,))
    if opening is None or closing is not None:
        return
    if all(problem.effect is not Effect.INVALID for problem in pieces[-1][1].problems):
        end = len(text.rstrip())
        fix = replacement("Close the ontology", end, end, f"{line_end(text)})")
        message = "'Ontology(' has no closing bracket. The file may be cut off."
        yield Problem("syntax", message, Span(end - 1, end), Effect.INVALID, (fix,))
