"""Names in DL notation, which are no IRIs and can be spelt in several ways."""

from __future__ import annotations

import re
from collections.abc import Iterator

from owltally_grammars.dl.kinds import PREDICATES, predicate
from owltally_grammars.dl.scanning import (
    NAME,
    identity,
    is_plain_name,
    scan,
    spelling,
    tokens_around,
)
from owltally_grammars.document import Document, Span
from owltally_grammars.text.quoting import single_quoted
from owltally_grammars.text.renaming import Refusal

_CALL = re.compile(r"\s*\(")
_STYLED = re.compile(r"(\\[a-z]+\s*\{|\{\\\w\w\s+)[^{}]*\}")


def name(iri: str) -> str:
    if is_plain_name(iri):
        return iri
    return f"<{iri}>" if ":" in iri and not re.search(r"\s", iri) else single_quoted(iri)


def spelt_names(document: Document, span: Span) -> Iterator[tuple[str, Span]]:
    for token in tokens_around(document, span):
        kind, start, end, written = token.kind, token.start, token.end, token.text
        is_name = kind == NAME and not (predicate(token) and _CALL.match(document.text, end))
        if is_name and end >= span.start:
            yield identity(written), Span(start, end)


def is_subject(document: Document, name: Span) -> bool:
    tokens = tokens_around(document, Span(name.end, name.end + 20))
    first, second = next(tokens, None), next(tokens, None)
    return bool(first and second and first.start == name.start and second.kind in ("⊑", "≡", ":"))


def typed_name(typed: str) -> str:
    if not typed.isprintable():
        raise Refusal("A name cannot contain line breaks or control characters.")
    kinds = [token.kind for token in scan(typed)]
    new = spelling(typed) if kinds == [NAME] else typed
    if new in PREDICATES:
        raise Refusal(f"{new} is a keyword of DL notation.")
    return new


def respelt(written: str, iri: str) -> str:
    """In the old name's LaTeX font."""
    new, styled = name(iri), _STYLED.fullmatch(written)
    return styled[1] + new + "}" if styled and new.isalnum() else new
