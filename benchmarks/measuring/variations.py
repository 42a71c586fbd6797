"""New ontologies from old ones: one-axiom edits, and renamed copies."""

from __future__ import annotations

import random
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from owltally_grammars.document import Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Removal, Revision
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_reasoner import owl

from benchmarks.measuring.cases import Case
from benchmarks.measuring.session import edited

EDITS = ("add", "remove", "break")
# A full IRI outside the vocabularies of OWL, RDF and XML Schema.
OWN_IRI = re.compile(r"<(?!http://www\.w3\.org/)([^<>\s]+)>")


class Step(NamedTuple):
    kind: str
    edits: list[TextEdit]
    text: str  # after the edits


def one_axiom_edits(case: Case) -> Iterator[Step]:
    """Each builds on the one before. The places are drawn at random, seeded by the file's name."""
    chance, parser = random.Random(case.name), Parser()
    text = case.path.read_text(encoding="utf-8")
    for kind in EDITS:
        document = parser.parse(text, syntax=Syntax.MANCHESTER)
        told = [each for each in document.statements if _is_about_live_class(each, case)]
        chosen = chance.choice(told)
        if kind == "remove":
            editor = notation_of(document).editor(document, Names(document))
            edits = list(editor.edits(Revision(removed=[Removal(chosen, leaves_comment=False)])))
        else:
            # Copied as written: OWL API knows a name only by the spelling of its declaration.
            if kind == "add":
                superclass = _written(chance.choice(told), 1, text)
            else:
                superclass = f"not ({_written(chosen, 1, text)})"
            frame = f"Class: {_written(chosen, 0, text)}\n    SubClassOf: {superclass}"
            edits = [TextEdit(Span(len(text), len(text)), f"\n{frame}\n")]
        text = edited(text, edits)
        yield Step(kind, edits, text)


def renamed_copies(case: Case, count: int, path: Path) -> Case:
    """For a Manchester file that spells its own names as full IRIs."""
    text = case.path.read_text(encoding="utf-8")
    header = re.search(r"^Ontology:.*$", text, re.MULTILINE)
    assert header is not None
    copies = [OWN_IRI.sub(rf"<\1_{copy}>", text[header.end() :]) for copy in range(count)]
    path.write_text(text[: header.end()] + "".join(copies), encoding="utf-8")
    empty = frozenset(f"{iri}_{copy}" for iri in case.unsatisfiable for copy in range(count))
    return Case(path, case.verdict, empty)


def with_a_disjointness(case: Case, path: Path) -> Case:
    """Between two new classes. It changes no answer, but leaves no model of one element."""
    first, second = "<urn:benchmark:first>", "<urn:benchmark:second>"
    frames = f"\nClass: {first}\nClass: {second}\n    DisjointWith: {first}\n"
    path.write_text(case.path.read_text(encoding="utf-8") + frames, encoding="utf-8")
    return Case(path, case.verdict, case.unsatisfiable)


def _is_about_live_class(statement: Statement, case: Case) -> bool:
    axiom = statement.axiom
    return (
        isinstance(axiom, owl.SubClassOf)
        and isinstance(axiom.sub, owl.Class)
        and axiom.sub.iri not in case.unsatisfiable
        and owl.THING not in (axiom.sub, axiom.sup)
    )


def _written(statement: Statement, part: int, text: str) -> str:
    span = statement.span_at((part,))
    assert span is not None
    return text[span.start : span.end]
