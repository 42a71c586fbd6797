"""Writes a new IRI the way that the old one is written."""

from __future__ import annotations

from owltally_grammars.document import Document, Span
from owltally_grammars.turtle.printing import name_of
from owltally_grammars.turtle.reader import source_of
from owltally_grammars.vocabulary import local_name


def respelt(document: Document, span: Span, old: str, new: str) -> str:
    """Under the base and the prefixes that hold at `span`."""
    written, scope = document.text[span.start : span.end], source_of(document).scope_at(span.start)
    if written[0] == "<":
        relative = written.removesuffix(f"{local_name(old)}>") + f"{local_name(new)}>"
        return relative if scope[relative] == ("IRI", new) else name_of(new, {})
    prefix = written.partition(":")[0]
    alike = name_of(new, {prefix: scope.prefixes[prefix]} if prefix in scope.prefixes else {})
    return alike if alike[0] != "<" else name_of(new, scope.prefixes)
