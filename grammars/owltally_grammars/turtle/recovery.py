"""Says what is wrong with a statement's punctuation, and mends its tokens until they parse.

What is kept is never a guess: the clauses that were complete before the mistake, and all of them
where only a mark at the end of a line is missing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.rdf.triples import Term
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.parsing import END
from owltally_grammars.text.pieces import replacement
from owltally_grammars.turtle.shapes import grammar, nodes, shape_of
from owltally_grammars.vocabulary import local_name

_MOST_MISTAKES = 20  # in one block; the rest of it is then not read
_FARTHEST_BACK = 50  # tokens between the start of a statement and where it shows to be one
_OPENERS = ("IRI", "NAME", "LABEL", "[", "PREFIX", "BASE")
DEPTH = {"[": 1, "(": 1, "]": -1, ")": -1}
_MISTAKEN = {",": ";", ";": ",", "]": ")", ")": "]"}


class Token(NamedTuple):
    kind: str
    start: int
    end: int
    term: Term | None = ""  # None if the token has an error of its own


def kinds_of(tokens: Sequence[Token]) -> tuple[str, ...]:
    return tuple([token.kind for token in tokens])


class Recovery:
    """All offsets count from the start of `text`, which is one block."""

    def __init__(self, text: str, budget: Budget | None) -> None:
        self._text = text
        self._budget = budget
        self.problems: list[Problem] = []

    def mended(self, tokens: list[Token]) -> list[Token]:
        sound: list[Token] = []
        for _ in range(_MOST_MISTAKES):
            at = self._misfit(tokens)
            if at is None:
                return sound + tokens
            first = next((n + 1 for n in reversed(range(at)) if tokens[n].kind == "."), 0)
            if self._misfit(tokens[:first]) is not None:  # the dot was a stray one
                first = 0
            sound += tokens[:first]
            kept, tokens = self._step(tokens[first:], at - first)
            sound += kept
        if tokens:
            self._report("There are too many mistakes here to read on.", tokens[0])
        return sound

    def _misfit(self, tokens: Sequence[Token]) -> int | None:
        shape = shape_of(kinds_of(tokens), self._budget)
        return shape if isinstance(shape, int) else None

    def _step(self, tokens: list[Token], at: int) -> tuple[list[Token], list[Token]]:
        """For a statement whose token `at` does not fit: what is sound, and what is left."""
        is_known = any(token.term is None for token in tokens[max(at - 1, 0) : at + 1])
        behind = range(min(at, len(tokens) - 1), max(at - _FARTHEST_BACK, 0), -1)
        following = next((n for n in behind if self._may_begin(tokens, n, at)), None)
        if following is None and at == len(tokens):
            following = at
        if following is not None:
            return self._unfinished(tokens[:following], is_known), tokens[following:]
        end = next((n + 1 for n in range(at, len(tokens)) if tokens[n].kind == "."), len(tokens))
        end = next((n for n in range(at + 1, end) if self._may_begin(tokens, n, at)), end)
        if not is_known:
            before = tokens[at - 1]
            is_break = at and self._line_start(tokens[at]) > before.start
            with_mark = [*tokens[:at], Token(";", before.end, before.end), *tokens[at:]]
            if is_break and self._gets_past(with_mark, at + 3):
                self._missing(";", before)
                return [], with_mark
            self._explain(tokens[:end], at)
        return _complete_clauses(tokens[:at]), tokens[end:]

    def _line_start(self, token: Token) -> int:
        return (
            max(self._text.rfind("\n", 0, token.start), self._text.rfind("\r", 0, token.start)) + 1
        )

    def _may_begin(self, tokens: list[Token], index: int, at: int) -> bool:
        """Whether a new statement plainly starts here, though the last has no dot."""
        token = tokens[index]
        if token.kind not in _OPENERS or self._text[token.start - 1] not in "\r\n":
            return False
        return self._gets_past(tokens[index : max(index, at) + 8], max(at - index, 2))

    def _gets_past(self, tokens: list[Token], index: int) -> bool:
        misfit = self._misfit(tokens)
        return misfit is None or misfit > index

    def _unfinished(self, tokens: list[Token], is_known: bool) -> list[Token]:
        last = tokens[-1]
        ended = [*tokens, Token(".", last.end, last.end)]
        is_whole = self._misfit(ended) is None
        if is_known or last.term is None:
            return _complete_clauses(tokens)
        if is_whole and last.kind == ";":
            fix = replacement("Change to '.'", last.start, last.end, ".")
            self._report("A statement ends with '.', not with ';'.", last, fix)
        elif is_whole:
            self._missing(".", last)
        else:
            self._report(f"The statement is not finished: {_wanted(tokens)} must follow.", last)
        return ended if is_whole else _complete_clauses(tokens)

    def _explain(self, tokens: list[Token], at: int) -> None:
        token = tokens[at]
        written = quoted(self._text[token.start : token.end])
        if token.kind == "." and at == 2 and tokens[0].kind in ("IRI", "NAME", "A"):
            message = (
                "A statement has a subject, a predicate and an object. If this goes on from the "
                "statement above, end that with ';' in place of '.'."
            )
            self._report(message, tokens[0]._replace(end=token.start))
            return
        for mended, place, mark in _candidates(tokens, at):
            if self._misfit(mended) is None:
                old = self._text[place.start : place.end]
                if len(mended) > len(tokens):
                    self._missing(mark, place)
                elif mark:
                    fix = replacement(f"Change to '{mark}'", place.start, place.end, mark)
                    self._report(f"This '{old}' should be '{mark}'.", place, fix)
                else:
                    fix = replacement(f"Remove '{old}'", place.start, place.end, "")
                    self._report(f"This '{old}' is one too many.", place, fix)
                return
        self._report(f"Expected {_wanted(tokens[:at])} here, not {written}.", token)

    def _missing(self, mark: str, after: Token) -> None:
        fix = replacement(
            f"Add '{mark}'", after.end, after.end, mark if mark == "," else f" {mark}"
        )
        self._report(f"A '{mark}' is missing after this.", after, fix)

    def _report(self, message: str, token: Token, *fixes: Suggestion) -> None:
        span = Span(token.start, token.end)
        self.problems.append(Problem("syntax", message, span, Effect.INVALID, fixes))


def _candidates(tokens: list[Token], at: int) -> Iterator[tuple[list[Token], Token, str]]:
    """The statement with one mark added, changed or removed; where; and the new mark."""
    before = tokens[at - 1].term if at > 1 and tokens[at - 2].kind == "," else None
    # By custom, a name in small letters is a property's, and then the comma is what is wrong.
    if at and not (isinstance(before, str) and local_name(before)[:1].islower()):
        for mark in ";,.])":
            yield [*tokens[:at], Token(mark, 0, 0), *tokens[at:]], tokens[at - 1], mark
    for index in range(at, max(at - 3, -1), -1):
        if mark := _MISTAKEN.get(tokens[index].kind, ""):
            yield [*tokens[:index], Token(mark, 0, 0), *tokens[index + 1 :]], tokens[index], mark
    for index in range(at, max(at - 2, -1), -1):
        if tokens[index].kind in ".,;])":
            yield [*tokens[:index], *tokens[index + 1 :]], tokens[index], ""


def _complete_clauses(tokens: list[Token]) -> list[Token]:
    """Those of a named subject. A part of a blank node's description would only be misread."""
    depth = last = 0
    for index, token in enumerate(tokens):
        depth += DEPTH.get(token.kind, 0)
        if depth == 0 and token.kind in (";", ","):
            last = index
    if not last or tokens[0].kind not in ("IRI", "NAME"):
        return []
    return [*tokens[:last], Token(".", tokens[last].start, tokens[last].start)]


def _wanted(tokens: Sequence[Token]) -> str:
    kinds = grammar().expected(nodes(kinds_of(tokens)))
    words = []
    if "NAME" in kinds:
        word = "a predicate" if "A" in kinds else "an object" if "LITERAL" in kinds else "a subject"
        words.append(word if "IRI" in kinds else "a prefix such as 'ex:'")
    elif "IRI" in kinds:
        words.append("an IRI in '<' and '>'")
    words += [f"'{mark}'" for mark in ",;])." if mark in kinds]
    if not words:
        return "the end" if END in kinds else "a string"
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))
