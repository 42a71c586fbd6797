"""Skims a stanza for the annotations that the product shows: no mistake in them changes logic."""

from __future__ import annotations

import re
from collections.abc import Iterator

from owltally_reasoner.owl import RDFS, Literal

from owltally_grammars.document import Annotation
from owltally_grammars.obo.clauses import unescaped
from owltally_grammars.vocabulary import DEFINITION, LABEL

TAGS = {LABEL: "name", DEFINITION: "def", RDFS + "comment": "comment"}
_LINES = {
    property: re.compile(rf"[\r\n][^\S\r\n]*+{tag}[^\S\r\n]*+:([^\r\n]*+)")
    for property, tag in TAGS.items()
}
_QUOTED = re.compile(r'\s*+["“]((?:[^"\\]|\\.)*)["”]')
# Names of chemicals have braces, so only those that hold `name=` begin qualifiers.
_UNQUOTED = re.compile(r"(?:[^!{\\]++|\\.|\{(?!\s*+[^\s=}]++\s*+=))*+")


def free_text(value: str) -> str:
    """Without the qualifiers and the comment that may follow it."""
    text = _UNQUOTED.match(value)
    return unescaped((text[0] if text else value).strip())


def annotations_in(written: str, subject: str, property: str) -> Iterator[Annotation]:
    for value in _LINES[property].findall(written):
        quoted = _QUOTED.match(value) if property == DEFINITION else None
        text = unescaped(quoted[1]) if quoted else free_text(value)
        yield Annotation(subject, property, Literal(text))
