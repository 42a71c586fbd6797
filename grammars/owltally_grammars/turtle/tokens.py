"""Cuts Turtle into statements, and these into tokens. `Scope` says what a token stands for."""

from __future__ import annotations

import re
from collections.abc import Iterator

# Word processors and web pages leave other spaces and other quotation marks than the standard's.
_SPACE = r"\s\ufeff\u200b"
_QUOTES = "\"'“”„‘"
_COMMENT = r"\#[^\r\n]*+"
GAP = rf"[ \n]*+(?:[{_SPACE}]++|{_COMMENT})*+"
LETTER = rf"(?:[^{_SPACE}{_QUOTES}’<>()\[\]{{}}|,;.@^\#\\]++|\\\S)"
_WORD = rf"{LETTER}++(?:(?<!:)\.++{LETTER}++)*+"
_IRI = r'<[^<>"\r\n]*+>'
_OPEN_IRI = r'<[^<>"\s]*+'
NUMBER = r"[-+]?(?:[0-9]*+\.[0-9]++|[0-9]++(?:\.(?=[eE][-+]?[0-9]))?)(?:[eE][-+]?[0-9]++)?"
STRING = (
    r'"(?!"")(?:[^"\\\r\n]++|\\.)*+"'
    r'|"{3}(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{3}'
    r"|'(?!'')(?:[^'\\\r\n]++|\\.)*+'"
    r"|'{3}(?:[^'\\]++|\\[\s\S]|'(?!''))*+'{3}"
    r"|[“”„]{3}(?:[^“”\\\r\n]++|\\.|[“”](?![“”]{2}))*+[“”]{3}"
    r"|[“”„](?:[^“”\\\r\n]++|\\.)*+[“”]|‘(?:[^‘’\\\r\n]++|\\.|’(?=\w))*+’"
)
_OPEN_STRING = rf"(?:\"{{3}}|'{{3}})[\s\S]*+|[{_QUOTES}][^\r\n]*+"
_SUFFIX = rf"(?:@|[{_SPACE}]++@(?!prefix\b|base\b))[-\w]++|{GAP}\^\^{GAP}(?:{_IRI}|{_WORD})"
TOKEN = (
    rf"<<|{_IRI}|[;,()\[\]]|{NUMBER}(?!{LETTER})|_:[-\w.]*\w(?=:)|{_WORD}|(?:{STRING})(?:{_SUFFIX})?+"
    rf"|{_OPEN_STRING}|{_OPEN_IRI}|@[-\w]++|>>|\^\^|\{{\||\|\}}|[\s\S]"
)
# The last match, or the last two, are empty.
TOKENS = re.compile(rf"{GAP}({TOKEN}|\Z)")
_WITH_COMMENTS = re.compile(rf"[{_SPACE}]*+({_COMMENT}|{TOKEN}|\Z)")

_DIRECTIVE = (
    rf"(?i:(?:@prefix|prefix(?=[{_SPACE}\#])){GAP}[^{_SPACE}:<>{_QUOTES}\#]*+:{GAP}{_IRI}"
    rf"|@?base{GAP}{_IRI}|@?version{GAP}(?:\"[^\"\r\n]++\"|'[^'\r\n]++'))(?:{GAP}\.)?"
)
# A dot that may be a part of a name or a number. If it is not, two statements share a block.
_INNER_DOT = rf"\.(?=[0-9])|(?<![{_SPACE}{_QUOTES}>)\]])\.(?![{_SPACE}<\[(\#@]|\Z)"
_STATEMENT = re.compile(
    rf"(?:(?P<directive>{_DIRECTIVE})|@?+(?:[^{_QUOTES}<\#.@\\]++|{_IRI}|{STRING}|{_COMMENT}"
    rf"|{_INNER_DOT}|\\\S?|<<|{_OPEN_IRI}|(?<=[{_QUOTES}])@|@(?!prefix\b|base\b)"
    rf"|(?![^\r\n]*\.[ \t]*+(?:[\r\n]|\Z))(?:{_OPEN_STRING}))*+(?:\.|{_OPEN_STRING})?){GAP}"
)
_GAP = re.compile(GAP)


def cut(text: str, start: int) -> Iterator[tuple[int, bool]]:
    """Where each statement starts, and whether it is a directive."""
    gap = _GAP.match(text, start)
    for match in _STATEMENT.finditer(text, gap.end() if gap else start):
        if match.start() < len(text):
            yield match.start(), match.lastindex is not None


def scan(text: str, start: int, end: int) -> Iterator[tuple[int, str]]:
    """The tokens and the comments, each with its offset."""
    for match in _WITH_COMMENTS.finditer(text, start, end):
        if match[1]:
            yield match.start(1), match[1]
