"""Writes triples as Turtle."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from owltally_reasoner.owl import XSD, Literal

from owltally_grammars.rdf.describing import Blank, Description, Listed, Node, Pair
from owltally_grammars.rdf.vocabulary import TYPE
from owltally_grammars.text.prefixes import spellings
from owltally_grammars.turtle.scope import is_name

_WIDTH = 72  # of a node that stays on one line
_BARE = {
    XSD + "integer": re.compile(r"[-+]?[0-9]+"),
    XSD + "decimal": re.compile(r"[-+]?[0-9]*\.[0-9]+"),
    XSD + "boolean": re.compile("true|false"),
}
_ESCAPES = str.maketrans({'"': r"\"", "\\": r"\\", "\n": r"\n", "\r": r"\r"})
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_NOT_IN_LABEL = re.compile(r"[^A-Za-z0-9]")


def name_of(iri: str, prefixes: Mapping[str, str]) -> str:
    """The shortest that Turtle allows."""
    if iri.startswith("_:"):
        return iri if is_name(iri) else "_:" + _NOT_IN_LABEL.sub(_coded, iri[2:])
    names = [each for each in spellings(iri, prefixes) if each[0] != "<" and is_name(each)]
    if names := [each for each in names if not each.startswith("_:")]:
        return min(names, key=len)
    return "<" + _NOT_IN_IRI.sub(lambda match: f"\\u{ord(match[0]):04X}", iri) + ">"


def _coded(match: re.Match[str]) -> str:
    return f"_{ord(match[0]):x}_"


class Printer:
    """Lines end in LF. `indent` is that of the line on which a node begins."""

    keeps_line_ends = False  # of literals; not in an edit, whose lines are indented and commented

    def __init__(self, prefixes: Mapping[str, str], step: str = "    ", typing: str = "a") -> None:
        self._prefixes = prefixes
        self._step = step
        self._typing = typing
        self._names: dict[str, str] = {}
        self.used: set[str] = set()  # prefixes

    def name(self, iri: str) -> str:
        if iri not in self._names:
            name = self._names[iri] = name_of(iri, self._prefixes)
            self.used.add(name.partition(":")[0])
        return self._names[iri]

    def verb(self, predicate: str) -> str:
        return self._typing if predicate == TYPE else self.name(predicate)

    def node(self, node: Node, indent: str = "") -> str:
        if isinstance(node, str):
            return self.name(node)
        if isinstance(node, Literal):
            return self._literal(node)
        inner = indent + self._step
        if isinstance(node, Listed):
            marks, parts, gap = "()", [self.node(each, inner) for each in node.members], ""
        else:
            marks, parts, gap = "[]", self._clauses(node.pairs, inner), " ;"
        line = f"{gap} ".join(parts)
        if len(line) <= _WIDTH and "\n" not in line:
            return f"{marks[0]} {line} {marks[1]}" if parts else marks
        body = f"{gap}\n{inner}".join(parts)
        return f"{marks[0]}\n{inner}{body}\n{indent}{marks[1]}"

    def statement(self, description: Description) -> str:
        subject, pairs = description
        if isinstance(subject, Blank) and not pairs:
            subject, pairs = Blank(()), subject.pairs
        clauses = f" ;\n{self._step}".join(self._clauses(pairs, self._step))
        return f"{self.node(subject)} {clauses} ."

    def _clauses(self, pairs: Sequence[Pair], indent: str) -> list[str]:
        inner = indent + self._step
        clauses = []
        for predicate, group in groupby(pairs, key=lambda pair: pair[0]):
            first, *others = (value for _, value in group)
            objects = [self.node(first, indent), *(self.node(each, inner) for each in others)]
            is_short = sum(map(len, objects)) <= _WIDTH and not any("\n" in o for o in objects)
            clauses.append(
                f"{self.verb(predicate)} " + (", " if is_short else f" ,\n{inner}").join(objects)
            )
        return clauses

    def _literal(self, literal: Literal) -> str:
        lexical, datatype = literal.lexical, literal.datatype
        if datatype in _BARE and _BARE[datatype].fullmatch(lexical):
            return lexical
        string = f'"{lexical.translate(_ESCAPES)}"'
        if self.keeps_line_ends and "\n" in lexical:  # OWL API reads the escape as a plain "n"
            string = '"""' + "\n".join(it.translate(_ESCAPES) for it in lexical.split("\n")) + '"""'
        if literal.language:
            return f"{string}@{literal.language}"
        return string if datatype == XSD + "string" else f"{string}^^{self.name(datatype)}"


def write(descriptions: Iterable[Description], prefixes: Mapping[str, str]) -> str:
    """A whole file. It declares the prefixes that it uses."""
    sound = {
        name: iri for name, iri in prefixes.items() if not _NOT_IN_IRI.search(iri) and ":" in iri
    }
    printer = Printer(sound)
    printer.keeps_line_ends = True
    statements = [printer.statement(each) + "\n" for each in descriptions]
    header = [
        f"@prefix {name}: <{sound[name]}> .\n" for name in sorted(printer.used & sound.keys())
    ]
    return "\n".join(filter(None, ["".join(header), *statements]))
