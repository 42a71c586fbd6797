"""Recognises frame and section keywords that went wrong.

These slips matter most: the sections after `Clas: Dog` must not be taken as the previous frame's.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from owltally_grammars.manchester import keywords
from owltally_grammars.manchester.keywords import FRAME_KINDS, SPELLING, WORD_KINDS
from owltally_grammars.manchester.scanner import NAME
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.text.spelling import nearest

_KEYWORDS = {
    keyword[:-1].lower(): keyword
    for keyword in (*keywords.FRAMES, *keywords.SECTIONS)
    if keyword not in keywords.NONSTANDARD
}
# What people write who know another syntax, or guess.
_GUESSES = {
    "subclass": "SubClassOf:",
    "subproperty": "SubPropertyOf:",
    "equivalent": "EquivalentTo:",
    "equivalentclass": "EquivalentTo:",
    "disjoint": "DisjointWith:",
    "disjointunion": "DisjointUnionOf:",
    "inverse": "InverseOf:",
    "inverses": "InverseOf:",
    "propertychain": "SubPropertyChain:",
    "datatypeproperty": "DataProperty:",
    "namedindividual": "Individual:",
    "alldifferent": "DifferentIndividuals:",
    "namespace": "Prefix:",
}
_CAMEL_CASE = [name[:-1] for name in _KEYWORDS.values() if not name[1:].islower()]
_LONGEST_KEYWORD = 3  # in tokens, not counting the colon: `Sub Class Of :`
_BARE_IRI = re.compile(r"""(?:https?|file|ftp)://[^\s<>",()\[\]{}]*""")


class BrokenKeyword(Misread):
    """The rest of the section may belong to another, so it is not read."""


class LostFrame(BrokenKeyword):
    """The rest of the frame may be about something else, so it is not read."""


def starts_line(token: Node, text: str) -> bool:
    return _indentation(token, text) is not None


def _indentation(token: Node, text: str) -> int | None:
    position = token.start
    while position and text[position - 1] not in "\r\n":
        position -= 1
        if not text[position].isspace():
            return None
    return token.start - position


def outdented(token: Node, keyword: Node, text: str) -> bool:
    """Whether a word stands where, by the layout, a new frame would begin."""
    return token.kind == NAME and _indentation(token, text) == 0 != _indentation(keyword, text)


def is_half_typed(token: Node, keyword: Node, text: str) -> bool:
    """Whether a word begins like a keyword, and stands where the one after `keyword` would."""
    indentation = _indentation(token, text)
    return (
        indentation is not None
        and indentation <= (_indentation(keyword, text) or 0)
        and any(name.startswith(token.text) for name in _KEYWORDS.values())
    )


@lru_cache(maxsize=1024)
def _keyword_like(word: str) -> str | None:
    word = word.lower().replace("_", "").replace("-", "")
    return _GUESSES.get(word) or _KEYWORDS.get(nearest(word, _KEYWORDS) or "")


def broken_keyword(
    tokens: list[Node], index: int, text: str, prefixes: Mapping[str, str]
) -> Misread | None:
    """`Object Property :`, `Subclass:`, `SubClassOf:Animal`, or `SubClassOf` without its colon."""
    first = tokens[index]
    start = first.start
    word = ""
    for token in tokens[index : index + _LONGEST_KEYWORD + 1]:
        if token.kind != NAME and token.kind not in WORD_KINDS:
            break
        name, colon, rest = token.text.partition(":")
        word += name
        if not colon:
            continue
        if (name and name in prefixes) or not word:
            break
        if token.end == first.end:
            if mistake := not_a_name(first, text):
                return mistake
        elif not rest or starts_line(first, text):
            # `Prefix ex:` is close to a keyword too, so words are joined only to an exact one.
            keyword = _KEYWORDS.get(word.lower()) if name else _keyword_like(word)
            if keyword is None:
                break
            cause = "A keyword has no spaces in it."
            if word.lower() not in _KEYWORDS:
                cause = f"'{word}:' is not a keyword."
            return _meant(keyword, cause, start, token.end - len(rest), keyword + " " * bool(rest))
        break
    keyword = _KEYWORDS.get(first.text.lower()) if first.kind == NAME else None
    if keyword and (starts_line(first, text) or first.text in _CAMEL_CASE):
        return _meant(keyword, f"'{first.text}' needs a colon after it.", start, first.end, keyword)
    return None


def not_a_name(token: Node, text: str) -> Misread | None:
    """What a word with an unknown prefix is, if it is not meant as a name."""
    start, end, written = token.start, token.end, token.text
    if mistake := bare_iri(start, text):
        return mistake
    word, _, rest = written.partition(":")
    keyword = _keyword_like(word)
    if rest and keyword and (word[0].isupper() or starts_line(token, text)):
        exact = word.lower() in _KEYWORDS
        cause = f"'{word}:' needs a space after it." if exact else f"'{word}:' is not a keyword."
        return _meant(keyword, cause, start, start + len(word) + 1, keyword + " ")
    if rest:
        return None
    if keyword:
        return _meant(keyword, f"'{written}' is not a keyword.", start, end, keyword)
    return LostFrame(f"'{written}' is neither a keyword nor a declared prefix.", start, end)


def bare_iri(start: int, text: str) -> Misread | None:
    address = _BARE_IRI.match(text, start)
    if address is None:
        return None
    fix = replacement("Add angle brackets", start, address.end(), f"<{address[0]}>")
    return Misread("A full IRI needs angle brackets around it.", start, address.end(), fix)


def _meant(keyword: str, cause: str, start: int, end: int, text: str) -> Misread:
    kind = LostFrame if keyword.lower() in FRAME_KINDS else BrokenKeyword
    if "keyword" in cause:
        cause += f" Did you mean '{keyword}'?"
    return kind(cause, start, end, replacement(f"Change to '{text}'", start, end, text))


def broken_keywords(tokens: list[Node], text: str, prefixes: Mapping[str, str]) -> list[Misread]:
    """Those that begin a line, in text that is not read, so that one run shows them all."""
    found = (
        broken_keyword(tokens, index, text, prefixes)
        for index, token in enumerate(tokens)
        if token.kind == NAME and starts_line(token, text)
    )
    return [mistake for mistake in found if mistake is not None]


def spaced_keyword(token: Node) -> Misread:
    kind, start, end = token.kind, token.start, token.end
    keyword = SPELLING[kind]
    fix = replacement(f"Change to '{keyword}'", start, end, keyword)
    return Misread(f"A keyword has no spaces in it. Did you mean '{keyword}'?", start, end, fix)
