"""What can be written at a place in functional syntax."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from owltally_reasoner import owl

from owltally_grammars.constructors import (
    ANNOTATION_AXIOMS,
    AXIOMS,
    CONSTRUCTORS,
    ENTITIES,
    KEYWORDS,
    NAMED,
    RULES,
    Sort,
)
from owltally_grammars.document import Document, Span
from owltally_grammars.functional.scanning import COMMENT, tokens_around
from owltally_grammars.text.assistance import Expectation, Kinds, Offer
from owltally_grammars.text.nodes import Node

_KINDS: dict[str, type[owl.Entity]] = {
    keyword: type(make("")) for keyword, make in ENTITIES.items()
}
_TOP_LEVEL = (*(name for name in AXIOMS if name not in RULES), "Annotation", "Import")
_NOT_WORDS = ("(", ")", "=", "^^", "STRING", "LANGUAGE")
_PLAIN = ("^^", "LANGUAGE", COMMENT)


@dataclass
class _Call:
    name: str  # empty for a list in HasKey
    operands: int = 0  # so far, annotations aside


def offers(typed: str, keywords: Iterable[str]) -> list[Offer]:
    """`Some` is meant to find ObjectSomeValuesFrom."""
    inner, lowered = typed[:1].upper() + typed[1:], typed.lower()
    fitting = [each for each in keywords if inner in each or each.lower().startswith(lowered)]
    return [Offer(each, each, each, detail=_operands_of(each)) for each in fitting]


def _operands_of(keyword: str) -> str:
    constructor = CONSTRUCTORS.get(keyword)
    return constructor.describe() if constructor else ANNOTATION_AXIOMS.get(keyword, "")


def expected_at(document: Document, offset: int) -> Expectation:
    word = Span(offset, offset)
    tokens = list(tokens_around(document, word))
    if tokens and tokens[-1].end >= offset:
        kind, start, end = tokens[-1].kind, tokens[-1].start, tokens[-1].end
        if kind in (COMMENT, "OPEN_STRING") or (kind == "STRING" and offset < end):
            return Expectation(word)
        if kind not in _NOT_WORDS:
            word = Span(start, end)
            tokens.pop()
    if tokens and tokens[-1].kind == "^^":
        return Expectation(word, kinds=(owl.Datatype,))
    calls = _open_calls(tokens)
    if not calls:
        in_header = document.text.find("Ontology", 0, word.start) < 0
        return Expectation(word, ("Prefix", "Ontology", *_TOP_LEVEL) if in_header else _TOP_LEVEL)
    keywords, kinds = _operand(calls)
    if calls[-1].operands == 0 and calls[-1].name in (*AXIOMS, "Annotation"):
        keywords = (*keywords, "Annotation")
    return Expectation(word, keywords, kinds)


def _open_calls(tokens: list[Node]) -> list[_Call]:
    calls: list[_Call] = []
    previous = Node("", 0, 0, "")
    for token in tokens:
        if token.kind == "(":
            calls.append(_Call(previous.text if previous.text in KEYWORDS else ""))
        elif token.kind == ")":
            if calls and calls.pop().name != "Annotation" and calls:
                calls[-1].operands += 1
        elif calls and not (token.kind in _PLAIN or token.kind.islower() or previous.kind == "^^"):
            calls[-1].operands += 1
        previous = token
    return [call for call in calls if call.name != "Ontology"]


def _operand(calls: list[_Call]) -> tuple[tuple[str, ...], Kinds]:
    name, index = calls[-1].name, calls[-1].operands
    if name == "Declaration":
        return () if index else tuple(ENTITIES), ()
    if name in ENTITIES:
        return (), ()  # a new name is declared here, and nothing should replace it
    if name == "Annotation" or name in ANNOTATION_AXIOMS:
        is_property = index == 0 or name == "SubAnnotationPropertyOf"
        return (), (owl.AnnotationProperty,) if is_property else tuple(_KINDS.values())
    sort = CONSTRUCTORS[name].sort_at(index) if name in CONSTRUCTORS else None
    if not name and len(calls) > 1 and calls[-2].name == "HasKey":
        sort = Sort.ROLE if calls[-2].operands == 1 else Sort.DATA_PROPERTY
    keywords = tuple(keyword for keyword, each in CONSTRUCTORS.items() if each.result is sort)
    if sort in (Sort.INDIVIDUAL_ARGUMENT, Sort.DATA_ARGUMENT):
        keywords += ("Variable",)
    if (name, index) == ("SubObjectPropertyOf", 0):
        keywords += ("ObjectPropertyChain",)
    return keywords, (_KINDS[NAMED[sort]],) if sort in NAMED else ()
