"""Reads a document in functional syntax, parsing only the pieces that changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.document import Document, Effect, Problem, Span, Syntax
from owltally_grammars.functional.building import FunctionalPiece
from owltally_grammars.functional.bulk import Words
from owltally_grammars.functional.items import code_tokens
from owltally_grammars.functional.parts import Context, Part, fill
from owltally_grammars.functional.skimming import Cutter, Digest, leading_prefixes
from owltally_grammars.text.hints import line_end, quoted, undeclared_prefix
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import assemble, replacement
from owltally_grammars.text.splicing import Parts
from owltally_grammars.vocabulary import STANDARD_PREFIXES, UNNAMED

_AT_ONCE = 64  # parts
_Placed = Sequence[tuple[int, FunctionalPiece]]


class FunctionalReader:
    """If `read` raises, the reader is left half-way and must not be used again."""

    def __init__(self) -> None:
        self._parts = Parts[Part]()
        self._cutter: Cutter | None = None
        self._context = Context({}, "")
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
        self._cut(text, budget)
        starts, parts = self._parts.starts, self._parts.parts
        header = [
            (starts[index], part.written)
            for index, part in enumerate(parts)
            if part.written[0] in "PO" and part.written.startswith(("Prefix", "Ontology"))
        ]
        declared, problems = _declared_prefixes(header, budget)
        prefixes = STANDARD_PREFIXES | declared
        default_namespace = prefixes.get("") or _namespace_of_ontology(header)
        parts = self._read_parts(text, Context(prefixes, default_namespace), budget)
        notable = [
            (index, piece)
            for index, part in enumerate(parts)
            if (piece := part.piece) is not None and piece.is_notable
        ]
        self._first_unsettled = next((index for index, each in notable if each.is_unsettled), None)
        pieces = [(starts[index], piece) for index, piece in notable]
        if parts and (not notable or notable[-1][0] < len(parts) - 1):
            pieces.append((starts[-1], FunctionalPiece()))  # where the ontology has to end

        document = assemble(text, Syntax.FUNCTIONAL, pieces)
        fill(document, starts, parts, self._context)
        problems += document.problems
        problems += _prefix_problems(text, pieces, prefixes, default_namespace)
        problems += _bracket_problems(text, pieces)
        document.problems = sorted(problems, key=lambda problem: problem.span)
        document.prefixes = prefixes | {"": default_namespace}
        iris = next((piece.ontology_iris for _, piece in pieces if piece.ontology_iris), [])
        document.ontology_iri, document.version_iri = (*iris, None, None)[:2]
        return document

    def _cut(self, text: str, budget: Budget) -> None:
        prefixes = leading_prefixes(text)
        if self._cutter is None or self._cutter.prefixes != prefixes:
            self._cutter, self._parts, self._first_unsettled = Cutter(prefixes), Parts(), None
        cut = self._cutter.cut
        self._parts.update(text, lambda at: cut(text, at, budget), Part, self._first_unsettled)

    def _read_parts(self, text: str, context: Context, budget: Budget) -> list[Part]:
        """Those that are new. Earlier documents keep the parts that they were given."""
        starts, parts = self._parts.starts, self._parts.parts
        if context != self._context:
            self._context = context
            parts = [part if part.context is None else Part(part.written) for part in parts]
            self._parts.parts = parts
        words = Words(context.prefixes)
        unread = [index for index, part in enumerate(parts) if part.context is None]
        for first in range(0, len(unread), _AT_ONCE):
            budget.check()
            items = []
            for index in unread[first : first + _AT_ONCE]:
                if type(parts[index].written) is Digest:
                    end = starts[index + 1] if index + 1 < len(starts) else len(text)
                    parts[index].read_run(text, Span(starts[index], end), self._context, words)
                else:
                    items.append(parts[index])
            sound = words.axioms([part.written for part in items], budget)
            for part, found in zip(items, sound, strict=True):
                part.read_item(found, self._context, budget)
        return parts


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
