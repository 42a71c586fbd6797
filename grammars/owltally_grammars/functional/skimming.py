"""Finds runs of plain declarations and annotation assertions, which are most of a real file.

A pattern passes over them, and they are read only when asked for. It takes only what is sure to
draw no message; a test holds what it finds equal to what Lark reads there.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.constructors import ENTITIES
from owltally_grammars.document import Annotation
from owltally_grammars.functional.scanning import FULL_IRI, ITEM, PIECE, string_value
from owltally_grammars.vocabulary import STANDARD_PREFIXES

# An edit re-reads its run, and a look at one name has Lark read all of that name's run.
_LONGEST_RUN = 16
_S = r"[ \t\r\n]"
_GAP = rf"{_S}*+(?:\#[^\r\n]*+{_S}*+)*+"
_STRING = r'"[^"\\]*+(?:\\[\s\S][^"\\]*+)*+"'
_LANGUAGE = r"[A-Za-z][-A-Za-z0-9_]*+"
_PREFIX = re.compile(
    rf"{_GAP}Prefix{_S}*+\({_S}*+((?:[^\W_][\w.-]*+)?):{_S}*+={_S}*+{FULL_IRI}{_S}*+\)"
)
_NAME = r'<[^>]*+>|[^ \t\r\n()"]++'
# Of text that is known to be a run: its items and comments, with the parts that say something.
_VALUE = rf"(?:{_STRING}(?:@{_LANGUAGE}|\^\^(?:{_NAME}))?|{_NAME})"
_SKIMMED = re.compile(
    rf"""(?:\s*+(?:
      AnnotationAssertion\(\s*+(?P<notes>(?:Annotation\(\s*+(?:{_NAME})\s++{_VALUE}\s*+\)\s*+)*+)
        (?P<property>{_NAME})\s++(?P<subject>{_NAME})\s++
        (?:(?P<string>{_STRING})(?:@(?P<language>{_LANGUAGE})|\^\^(?P<datatype>{_NAME}))?
          |(?P<iri>{_NAME}))\s*+\)
    | Declaration\(\s*+(?P<kind>\w++)\(\s*+(?P<declared>{_NAME})\s*+\)\s*+\)
    | \#[^\r\n]*+))""",
    re.VERBOSE,
)
_NOTE = re.compile(
    rf"Annotation\(\s*+({_NAME})\s++(?:{_STRING}(?:@{_LANGUAGE}|\^\^({_NAME}))?|{_NAME})\s*+\)"
)


class Digest(str):
    """Stands for the text of a run, of which no copy is kept."""

    __slots__ = ()


def leading_prefixes(text: str) -> frozenset[str]:
    """Those that are known before the text is cut."""
    prefixes, position = set(STANDARD_PREFIXES), 0
    while match := _PREFIX.match(text, position):
        prefixes.add(match[1])
        position = match.end()
    return frozenset(prefixes)


class Cutter:
    def __init__(self, prefixes: frozenset[str]) -> None:
        self.prefixes = prefixes
        name = rf"(?:{FULL_IRI}|(?:{'|'.join(map(re.escape, sorted(prefixes)))}):[\w.-]*+)"
        value = rf"(?:{_STRING}(?:@{_LANGUAGE}|\^\^{name})?+|{name})"
        note = rf"Annotation\({_S}*+{name}{_S}++{value}{_S}*+\){_S}*+"
        assertion = rf"AnnotationAssertion\({_S}*+(?:{note})*+{name}{_S}++{name}{_S}++{value}"
        declaration = rf"Declaration\({_S}*+(?:{'|'.join(ENTITIES)})\({_S}*+{name}{_S}*+\)"
        item = rf"(?:{assertion}|{declaration}){_S}*+\){_GAP}(?=AnnotationAssertion\(|{ITEM})"
        self._part = re.compile(rf"(?P<run>(?>{item}){{1,{_LONGEST_RUN}}}+)|{PIECE}")

    def cut(self, text: str, start: int, budget: Budget) -> Iterator[tuple[int, str]]:
        """Each run or other piece, with its offset."""
        for count, match in enumerate(self._part.finditer(text, start)):
            if not count & 63:
                budget.check()
            yield match.start(), Digest(hash(match[0])) if match.lastgroup else match[0]


def declarations(text: str, start: int, end: int) -> list[tuple[str, str]]:
    """The keyword and the name of each in a run."""
    if text.find("Declaration(", start, end) < 0:
        return []
    items = _SKIMMED.finditer(text, start, end)
    return [(item["kind"], item["declared"]) for item in items if item["kind"]]


def annotating_names(text: str, start: int, end: int) -> set[tuple[str, str]]:
    """The annotation properties and datatypes in a run, as `declarations` gives names."""
    pairs = set()
    for item in _SKIMMED.finditer(text, start, end):
        pairs.add(item.group("property", "datatype"))
        if item["notes"]:
            pairs.update(_NOTE.findall(item["notes"]))
    names = (zip(("AnnotationProperty", "Datatype"), pair, strict=True) for pair in pairs)
    return {(kind, name) for pair in names for kind, name in pair if name}


def assertions(
    text: str, start: int, end: int, prefixes: Mapping[str, str], wanted: Collection[str] | None
) -> Iterator[Annotation]:
    """Those of a run that have one of the `wanted` properties, or all."""

    def iri(name: str) -> str:
        if name[0] == "<":
            return name[1:-1]
        prefix, _, local = name.partition(":")
        return prefixes[prefix] + local

    for item in _SKIMMED.finditer(text, start, end):
        if not (name := item["property"]) or (wanted is not None and iri(name) not in wanted):
            continue
        value: owl.Literal | str
        if item["iri"]:
            value = iri(item["iri"])
        elif item["language"]:
            lexical = string_value(item["string"])
            value = owl.Literal(lexical, owl.RDF + "PlainLiteral", item["language"])
        elif item["datatype"]:
            value = owl.Literal(string_value(item["string"]), iri(item["datatype"]))
        else:
            value = owl.Literal(string_value(item["string"]))
        yield Annotation(iri(item["subject"]), iri(name), value)
