"""The `Prefix:` and `Ontology:` lines, wherever in the file they stand."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.manchester.prefixes import in_force
from owltally_grammars.manchester.scanner import COMMENTS, FULL_IRI, NAME
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.prefixes import expand


class HeaderLine(NamedTuple):
    prefix: str | None  # None for `Ontology:`
    names: tuple[str, ...]  # as written: the prefix's IRI, or the ontology's and its version's
    length: int


def header_line(tokens: list[Node]) -> HeaderLine | None:
    keyword = tokens[0].kind if tokens else ""
    if keyword not in ("prefix:", "ontology:"):
        return None
    tokens = [token for token in tokens if token.kind not in COMMENTS]
    if keyword == "prefix:" and [token.kind for token in tokens[1:3]] == [NAME, FULL_IRI]:
        return HeaderLine(tokens[1].text.partition(":")[0], (tokens[2].text,), tokens[2].end)
    if keyword != "ontology:":
        return None
    count = 1
    while count < min(3, len(tokens)) and tokens[count].kind in (NAME, FULL_IRI):
        count += 1
    return HeaderLine(None, tuple(token.text for token in tokens[1:count]), tokens[count - 1].end)


class Header:
    def __init__(self, lines: list[tuple[int, HeaderLine]], before: Header | None = None) -> None:
        """`lines` come with their offsets. Prefixes equal to those `before` keep their identity."""
        declared = [
            (line.prefix, line.names[0][1:-1]) for _, line in lines if line.prefix is not None
        ]
        names = next((line.names for _, line in lines if line.prefix is None), ())
        prefixes = in_force(declared, names[0] if names else None)
        self.prefixes: Mapping[str, str] = (
            before.prefixes if before and before.prefixes == prefixes else prefixes
        )
        iris = [expand(name, prefixes) or name for name in names]
        self.ontology_iri, self.version_iri, *_ = [*iris, None, None]
        self.problems: list[Problem] = []
        # A new `Prefix:` line goes before the first of these lines.
        self.start = lines[0][0] if lines else 0
        self._changes: list[tuple[int, Mapping[str, str]]] = [(0, self.prefixes)]
        self._find_repeats(lines)
        self.redefines = len(self._changes) > 1
        # Those that an edit can use wherever it writes.
        self.steady = {
            prefix: iri
            for prefix, iri in prefixes.items()
            if not self.redefines or all(each[prefix] == iri for _, each in self._changes)
        }

    def _find_repeats(self, lines: list[tuple[int, HeaderLine]]) -> None:
        ontologies = 0
        for start, (prefix, names, length) in lines:
            span = Span(start, start + length)
            current = self._changes[-1][1]
            if prefix is None:
                ontologies += 1
                if ontologies > 1:
                    message = (
                        "A file holds one ontology. What follows is read as part of the first."
                    )
                    self.problems.append(Problem("nonstandard", message, span, Effect.NONE))
            elif current[prefix] != names[0][1:-1]:
                message = (
                    f"'{prefix}:' stands for <{current[prefix]}> above and for {names[0]} below."
                )
                self.problems.append(Problem("nonstandard", message, span, Effect.NONE))
                self._changes.append((start, {**current, prefix: names[0][1:-1]}))

    def stretches(self, starts: list[int]) -> Iterator[tuple[int, int, Mapping[str, str]]]:
        """Ranges of frame numbers, with the prefixes that hold there."""
        firsts = [bisect_left(starts, offset) for offset, _ in self._changes]
        lasts = [*firsts[1:], len(starts)]
        return zip(firsts, lasts, (prefixes for _, prefixes in self._changes), strict=True)
