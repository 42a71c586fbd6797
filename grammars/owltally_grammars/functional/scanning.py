"""Cuts functional syntax into pieces, each from an axiom's keyword to the next, and into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from owltally_grammars.constructors import AXIOMS, KEYWORDS
from owltally_grammars.document import Document, Span
from owltally_grammars.text.assistance import item_start
from owltally_grammars.text.hints import unix_line_ends
from owltally_grammars.text.nodes import Node

COMMENT = "COMMENT"

_SPACE = r"\s\ufeff\u200b"
# As in OWL API, a local name may hold any character that has no other use.
_LETTER = rf"""[^{_SPACE}()"“”„<>=^@\#\\\x00-\x1f]"""
_WORD = rf"(?:{_LETTER}++|\\\S|(?<=\w)\#(?=\w))++"
FULL_IRI = r'<[^<>"\r\n]*+>'
# A string that spans lines has to end where a literal can end. Otherwise a quotation mark that was
# just typed would pair up with the next one and turn the rest of the file inside out.
_STRING = (
    r'"(?:[^"\\\r\n]++|\\.)*+"'
    rf'|"(?:[^"\\]++|\\[\s\S])*+"(?=[{_SPACE})@^])'
    r"|[“”„](?:[^“”„\\]++|\\[\s\S]|“[^“”„\\\r\n]*+”(?![)@^]))*+[”“]"
    rf"(?=[{_SPACE})@^])"
)
_LANGUAGE = r"@[A-Za-z][-A-Za-z0-9_]*+"
_OPEN_STRING = r'["“”„][^\r\n]*+'
# The comments of C are mistakes, but what they hold must not be read.
_COMMENT = (
    r"(?:\#|//)[^\r\n]*+"
    r"|/\*(?:[^*/]++|\*(?!/)|/(?!\*))*+\*/|/\*(?:[^/\r\n]++|/(?!\*))*+"
)

_TOKEN = re.compile(
    rf"""[{_SPACE}]*+(?:
      (?P<MARK>[()=]|\^\^)
    | (?P<COMMENT>{_COMMENT})
    | (?P<WORD>{_WORD})
    | (?P<FULL_IRI>{FULL_IRI})
    | (?P<STRING>{_STRING})
    | (?P<OPEN_STRING>{_OPEN_STRING})
    | (?P<LANGUAGE>{_LANGUAGE})
    | (?P<STRAY>[\s\S])
    | \Z)""",
    re.VERBOSE,
)
ITEM = rf"(?=[A-Z])(?:{'|'.join((*AXIOMS, 'Prefix', 'Import', 'Ontology'))})[{_SPACE}]*+\("
_NOT_WORD = rf"[{_SPACE}()]++|{FULL_IRI}|{_STRING}|{_OPEN_STRING}|{_COMMENT}"
PIECE = rf"(?:{_NOT_WORD}|{_WORD}|[\s\S])(?:{_NOT_WORD}|(?!{ITEM})(?:{_WORD}|[\s\S]))*+"
_KINDS = {keyword: keyword.lower() for keyword in KEYWORDS}
_is_plain_name = re.compile(r"(?:[A-Za-z]\w*+)?:[\w.-]*+").fullmatch
_ESCAPE = re.compile(r'\\(["\\])')

# The text of each token, as `scan` has it. Of an odd string, the first is its quotation mark.
plain_words = re.compile(
    rf'[()]|{FULL_IRI}|{_COMMENT}|{_WORD}|"(?:[^"\\\r\n]++|\\.)*+"|\^\^|{_LANGUAGE}|[^{_SPACE}]'
).findall


def pieces_in(text: str, start: int, end: int) -> Iterator[tuple[int, str]]:
    """With their offsets. Axioms never nest, so a missing bracket costs only one."""
    return ((match.start(), match[0]) for match in re.compile(PIECE).finditer(text, start, end))


def string_value(written: str) -> str:
    lexical = unix_line_ends(written[1:-1])
    return _ESCAPE.sub(r"\1", lexical) if "\\" in lexical else lexical


def scan(text: str, start: int = 0) -> Iterator[Node]:
    """The tokens, comments included. A `WORD` is neither a keyword nor a name with its colon."""
    for match in _TOKEN.finditer(text, start):
        kind = match.lastgroup
        if kind is None:
            return
        written = match[kind]
        if kind == "MARK":
            kind = written
        elif kind == "WORD":
            if ":" in written:
                kind = "NODE_ID" if written.startswith("_:") else "NAME"
            elif written.isascii() and written.isdigit():
                kind = "COUNT"
            else:
                kind = _KINDS.get(written, kind)
        end = match.end()
        yield Node(kind, end - len(written), end, written)


def kind_of(word: str) -> str:
    """That of one of the `plain_words`."""
    return "NAME" if _is_plain_name(word) else next(scan(word)).kind


def tokens_around(document: Document, span: Span) -> Iterator[Node]:
    """From the start of the axiom that holds `span`, up to the span's end."""
    tokens = scan(document.text, item_start(document, span.start))
    return takewhile(lambda token: token.start < span.end, tokens)
