"""Cuts Manchester text into tokens. Every character is in a token or is white space.

The kind of a keyword or of punctuation is its text in lower case; the other kinds are the constants
below.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Span
from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS, SPELLING
from owltally_grammars.text.nodes import Node

NAME = "NAME"
FULL_IRI = "FULL_IRI"
QUOTED = "QUOTED"
VARIABLE = "VARIABLE"
STRING = "STRING"
LANGUAGE = "LANGUAGE"
INTEGER = "INTEGER"
NUMBER = "NUMBER"
COMMENT = "COMMENT"  # from `#`, or as in OWL API from `*`, to the end of the line
OPEN_STRING = "OPEN_STRING"  # a quotation mark that is not closed, with the rest of its line
C_COMMENT = "C_COMMENT"  # a mistake, but plain enough to read past
OPEN_COMMENT = "OPEN_COMMENT"  # a `/*` that is not closed, with the rest of its line
STRAY = "STRAY"  # anything else
NAMES = frozenset((NAME, FULL_IRI, QUOTED))
COMMENTS = frozenset((COMMENT, C_COMMENT, OPEN_COMMENT))
UNCLOSED = (OPEN_STRING, OPEN_COMMENT)  # an edit anywhere after one of these may close it

_SPACE = r"\s\ufeff\u200b"
_DELIMITER = rf"""{_SPACE}()\[\]{{}},<>"“”„\#^@?;=≤≥\\\x00-\x1f"""
_WORD_END = rf"(?![^{_DELIMITER}])"
# A string may span lines. One that does has to end where a literal can end: otherwise a quotation
# mark that was just typed would pair up with the next one and turn the whole file inside out.
_LITERAL_END = rf"(?=[{_SPACE},@^)\]}}\#]|\Z)"
_IRI = r"""<(?!=|[-+]?[\d.]+(?:[eE][-+]?\d+)?[fF]?[,\]])[^<>"\s]*>"""
# `Class :` and `Object Property:` are mistakes too, but taking them as meant saves their frames.
_GAP = r"[^\S\r\n]"
_SPACED = (
    rf"(?=[A-Za-z]++{_GAP}++[:Pp])(?ai:(?:object|data|annotation)(?u:{_GAP}++)property"
    rf"|{'|'.join(sorted(kind[:-1] for kind in FRAME_KINDS | SECTION_KINDS))}){_GAP}*+:(?![^\s<])"
)

_TOKEN = re.compile(
    rf"""[{_SPACE}]*(?:
      (?P<FULL_IRI>{_IRI})
    | (?P<MARK>[(),\[\]{{}}≤≥]|[<>]=?|\^\^?|->)
    | (?P<INTEGER>[0-9]+{_WORD_END})
    | (?P<NUMBER>[-+]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[fF]?
                      |(?:INF|Infinity|NaN)[fF]){_WORD_END})
    | (?P<QUOTED>'[^'\\\r\n]*(?:(?:\\.|'(?=\w))[^'\\\r\n]*)*'|[‘’](?:[^‘’\r\n]|’(?=\w))*’)
    | (?P<COMMENT>[\#*][^\r\n]*)
    | (?P<C_COMMENT>/\*(?:[^*/]++|\*(?!/)|/(?!\*))*+\*/|//[^\r\n]*)
    | (?P<OPEN_COMMENT>/\*(?:[^/\r\n]++|/(?!\*))*+)
    | (?P<SPACED>{_SPACED})
    | (?P<ELLIPSIS>\.\.\.+|…)
    | (?P<NAME>(?:[^{_DELIMITER}'‘’]|\\\S)[^{_DELIMITER}]*(?:\\\S[^{_DELIMITER}]*)*)
    | (?P<STRING>"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"
               | "[^"\\]*(?:\\[\s\S][^"\\]*)*"{_LITERAL_END}
               | [“”„](?:[^“”„\\]|\\[\s\S]|“[^“”„\\\r\n]*”)*[”“]{_LITERAL_END})
    | (?P<OPEN_STRING>["“”„][^\r\n]*)
    | (?P<LANGUAGE>@[A-Za-z][-A-Za-z0-9_]*)
    | (?P<VARIABLE>\?(?:{_IRI}|[^{_DELIMITER}]+))
    | (?P<STRAY>[\s\S])
    | \Z)""",
    re.VERBOSE,
)
_KEYWORDS = {kind: kind for kind in SPELLING} | {"inv": "inverse"}
_CHECK_EVERY = 8192  # characters
_SYNONYMS = {"≤": "<=", "≥": ">="}


def scan(text: str, start: int = 0) -> Iterator[Node]:
    """The tokens from `start` on, comments included. `start` must not be inside a token.

    A word such as `value` gets its keyword's kind, although the parser may take it as a name.
    """
    previous = ""
    for match in _TOKEN.finditer(text, start):
        kind = match.lastgroup
        if kind is None:
            return
        written = match[kind]
        end = match.end()
        if kind == NAME:
            keyword = _KEYWORDS.get(written.lower())
            if keyword is not None and _is_keyword(written, previous, text, end):
                kind = keyword
        elif kind == "MARK":
            kind = _SYNONYMS.get(written, written)
        elif kind == "SPACED":
            kind = _KEYWORDS["".join(written.lower().split())]
        elif kind == "ELLIPSIS":
            kind = STRAY
        previous = kind
        yield Node(kind, end - len(written), end, written)


def _is_keyword(written: str, previous: str, text: str, end: int) -> bool:
    if previous == "prefix:":
        # `Prefix: class: <...>` declares a prefix, but `Prefix: Class: A` is half typed.
        return not _is_at(FULL_IRI, text, end)
    return len(written) != 3 or written.lower() != "inv" or text.startswith(("(", " ("), end)


def _is_at(kind: str, text: str, position: int) -> bool:
    match = _TOKEN.match(text, position)
    return match is not None and match.lastgroup == kind


def scan_frames(text: str, start: int, budget: Budget) -> Iterator[tuple[int, int, list[Node]]]:
    """Each frame's start and end, with its tokens relative to that start, bar plain comments.

    A frame runs up to the next one. The first begins at `start` and need not have a keyword.
    """
    tokens: list[Node] = []
    next_check = start
    for token in scan(text, start):
        if token.end > next_check:
            budget.check()
            next_check = token.end + _CHECK_EVERY
        if token.kind in FRAME_KINDS and token.start > start:
            yield start, token.start, tokens
            start, tokens = token.start, []
        if token.kind != COMMENT or token.text[0] != "#" or _splits_name(text, token, tokens):
            token.start -= start
            token.end -= start
            tokens.append(token)
    yield start, len(text), tokens


def _splits_name(text: str, comment: Node, before: list[Node]) -> bool:
    """As in `obo:go#part_of`, which is one name in functional syntax."""
    if not (comment.text[1:2].isalnum() and before and before[-1].kind == NAME):
        return False
    return text.endswith(before[-1].text, 0, comment.start)


def tokens_in(text: str, span: Span) -> list[Node]:
    """The tokens and comments that begin in `span`, which must not start inside one."""
    return list(takewhile(lambda token: token.start < span.end, scan(text, span.start)))


def is_unclosed(text: str, position: int) -> bool:
    match = _TOKEN.match(text, position)
    return match is not None and match.lastgroup in UNCLOSED


def is_plain_name(text: str) -> bool:
    """Whether `text` is read as one name wherever it stands."""
    match = _TOKEN.match(text)
    return match is not None and match[NAME] == text and text.lower() not in _KEYWORDS
