"""What a token stands for, under the base and the prefixes that hold where it is written."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from owltally_reasoner.owl import RDF, XSD, Literal

from owltally_grammars.document import Effect
from owltally_grammars.rdf.triples import Term
from owltally_grammars.rdf.vocabulary import TYPE
from owltally_grammars.text.hints import quoted, unix_line_ends
from owltally_grammars.text.iris import resolve
from owltally_grammars.turtle.tokens import GAP, NUMBER, STRING
from owltally_grammars.vocabulary import STANDARD_PREFIXES

FLAWED = "FLAWED"  # the kind of a token that has a `Flaw`
STRAY = "STRAY"
RDF_12 = "This is RDF 1.2, whose statements about triples have no meaning in OWL 2. It is left out."

_MOST_REMEMBERED = 500_000
_KEYWORDS = {"prefix": "PREFIX", "base": "BASE", "version": "VERSION"}
_FIXED: dict[str, tuple[str, Term]] = {
    **{mark: (mark, "") for mark in ("", *".;,[]()")},
    **{word: ("LITERAL", Literal(word, XSD + "boolean")) for word in ("true", "false")},
    "a": ("A", TYPE),
}
_STRAYS = {
    "{": "Braces belong to TriG or N3, not to Turtle.",
    "^^": "'^^' stands between a string and its datatype.",
    **dict.fromkeys(("<<", ">>", "{|", "|}", "~"), RDF_12),
}
_STRING = re.compile(rf"({STRING}){GAP}(?:@(.*)|\^\^{GAP}(.*))?", re.DOTALL)
_LONG = re.compile(r"\"{3}|'{3}|[“”„]{3}")
_NUMBER = re.compile(NUMBER)
_LANGUAGE = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_PLAIN_NAME = re.compile(r"(?:[A-Za-z][\w-]*)?:(?:\w[\w-]*)?", re.ASCII)


class Flaw(NamedTuple):
    message: str
    effect: Effect = Effect.INVALID
    mended: str = ""  # how the token should be written
    prefix: str | None = None  # that is not declared


class Meaning(NamedTuple):
    kind: str
    term: Term | None  # None if it cannot be told
    flaw: Flaw | None = None


class Scope(dict[str, tuple[str, Term]]):
    """Gives the kind and the term of each token that is looked up, and remembers them."""

    def __init__(self, base: str, prefixes: Mapping[str, str], cr_ends_lines: bool) -> None:
        self.base = base
        self.prefixes = prefixes
        self.cr_ends_lines = cr_ends_lines
        self._next: Scope | None = None

    def changed(self, base: str, prefixes: Mapping[str, str]) -> Scope:
        """A directive that is read again gives the same scope, so what follows it stays read."""
        for scope in (self, self._next):
            if scope is not None and (scope.base, scope.prefixes) == (base, prefixes):
                return scope
        self._next = Scope(base, prefixes, self.cr_ends_lines)
        return self._next

    def __missing__(self, token: str) -> tuple[str, Term]:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        kind, term, flaw = self.meaning(token)
        found = self[token] = (FLAWED, "") if flaw or term is None else (kind, term)
        return found

    def meaning(self, token: str) -> Meaning:
        if token in _FIXED:
            return Meaning(*_FIXED[token])
        if token in _STRAYS:
            return Meaning(STRAY, None, Flaw(_STRAYS[token]))
        if token[0] == "<":
            return self._iri(token)
        if token[0] in "\"'“”„‘":
            return self._literal(token)
        if ":" in token:
            return self._name(token)
        if _NUMBER.fullmatch(token):
            kind = "double" if "e" in token.lower() else "decimal" if "." in token else "integer"
            return Meaning("LITERAL", Literal(token, XSD + kind))
        if keyword := _KEYWORDS.get(token.lower().removeprefix("@")):
            return Meaning(keyword, token)
        return self._stray(token)

    def _stray(self, token: str) -> Meaning:
        if token.lower() in _FIXED:
            flaw = Flaw(f"'{token.lower()}' is written in small letters.", mended=token.lower())
            return Meaning(*_FIXED[token.lower()], flaw)
        if token.startswith(("//", "/*")):
            message = "A comment starts with '#' and runs to the end of its line."
            return Meaning(STRAY, None, Flaw(message, mended=re.sub(r"^//|^/\*.*", "#", token)))
        if not token[0].isalpha():
            return Meaning(STRAY, None, Flaw(f"{quoted(token)} has no place here in Turtle."))
        mended = f":{token}" if "" in self.prefixes and is_name(f":{token}") else ""
        message = f"{quoted(token)} needs a prefix to be a name, or quotation marks to be a string."
        return Meaning("NAME", None, Flaw(message, mended=mended))

    def _iri(self, token: str) -> Meaning:
        if token[-1] != ">":
            return Meaning("IRI", None, Flaw("This IRI has no closing '>'.", mended=token + ">"))
        written, flaw = token[1:-1], None
        if _NOT_IN_IRI.search(written):
            try:
                written = _unescaped(written, {})
            except ValueError as error:
                return Meaning("IRI", None, Flaw(f"{error} An IRI has only \\u and \\U."))
            if odd := _NOT_IN_IRI.search(written):
                mended = _NOT_IN_IRI.sub(lambda match: f"%{ord(match[0]):02X}", written)
                what = "a space" if odd[0] == " " else quoted(odd[0])
                message = f"An IRI cannot hold {what}, and other tools will refuse this one."
                flaw = Flaw(message, Effect.NONE, f"<{mended}>")
        return Meaning("IRI", sys.intern(resolve(self.base, written)), flaw)

    def _name(self, token: str) -> Meaning:
        prefix, _, local = token.partition(":")
        is_sound = is_name(token)
        if prefix == "_":
            if is_sound:
                return Meaning("LABEL", token)
            return Meaning("LABEL", None, Flaw(f"{quoted(token)} is no label of a blank node."))
        namespace, flaw = self.prefixes.get(prefix), None
        if namespace is None and local.startswith("//"):
            message = "A full IRI stands between '<' and '>'."
            return Meaning("NAME", None, Flaw(message))
        if namespace is None:
            namespace, flaw = STANDARD_PREFIXES.get(prefix), Flaw("", prefix=prefix)
        if "\\" in local:
            local = re.sub(r"\\(.)", r"\1", local)
        iri = None if namespace is None else sys.intern(namespace + local)
        if not is_sound:
            message = f"Turtle does not allow {quoted(token)} as a prefixed name."
            flaw = Flaw(message, mended=f"<{iri}>" if iri and not _NOT_IN_IRI.search(iri) else "")
        return Meaning("NAME", iri, flaw)

    def _literal(self, token: str) -> Meaning:
        match = _STRING.fullmatch(token)
        if match is None:
            return Meaning("LITERAL", None, Flaw("This string has no closing quotation mark."))
        string, language, datatype = match.groups()
        is_long = len(string) >= 6 and _LONG.match(string)
        lexical = string[3:-3] if is_long else string[1:-1]
        if "\r" in lexical:
            lexical = (
                unix_line_ends(lexical) if self.cr_ends_lines else lexical.replace("\r\n", "\n")
            )
        if "\\" in lexical:
            try:
                lexical = _unescaped(lexical, _ESCAPED)
            except ValueError as error:
                return Meaning("LITERAL", None, Flaw(f"{error} A backslash is written \\\\."))
        if language is not None:
            if _LANGUAGE.fullmatch(language):
                return Meaning("LITERAL", Literal(lexical, RDF + "PlainLiteral", language))
            message = f"{quoted(language)} is no language tag. These look like 'en' or 'en-GB'."
            return Meaning("LITERAL", None, Flaw(message))
        if datatype is None:
            return Meaning("LITERAL", Literal(lexical))
        kind, iri = self[datatype]
        if kind in ("IRI", "NAME"):
            return Meaning("LITERAL", Literal(lexical, str(iri)))
        _, meant, flaw = self.meaning(datatype)
        if flaw is None:
            return Meaning("LITERAL", None, Flaw("A datatype's name must follow '^^'."))
        flaw = flaw._replace(mended=flaw.mended and token[: match.start(3)] + flaw.mended)
        return Meaning("LITERAL", Literal(lexical, meant) if type(meant) is str else None, flaw)


def datatype_start(token: str) -> int | None:
    """Where the datatype of a literal is written, if it is."""
    match = _STRING.fullmatch(token) if "^^" in token else None
    return match.start(3) if match and match[3] else None


def is_name(token: str) -> bool:
    """Whether the standard allows it as a prefixed name or as the label of a blank node."""
    return bool(_PLAIN_NAME.fullmatch(token) or _names().fullmatch(token))


@cache
def _names() -> re.Pattern[str]:
    base = (
        r"A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
        r"\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
    )
    first = rf"[{base}]"
    inner = rf"(?:{first}|[-_0-9\xb7\u0300-\u036f\u203f\u2040])"
    special = r"(?::|%[0-9A-Fa-f]{2}|\\[-_~.!$&'()*+,;=/?\#@%])"
    rest, local_rest = rf"(?:\.*+{inner})*+", rf"(?:\.*+(?:{inner}|{special}))*+"
    return re.compile(
        rf"_:(?:{first}|[_0-9]){rest}|(?:{first}{rest})?:(?:(?:{first}|[_0-9]|{special}){local_rest})?"
    )


def _unescaped(text: str, escaped: Mapping[str, str]) -> str:
    def character(match: re.Match[str]) -> str:
        if match[3] is None:
            code = int(match[1] or match[2], 16)
            if code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF:
                return chr(code)
        elif match[3] in escaped:
            return escaped[match[3]]
        raise ValueError(f"{quoted(match[0])} is no escape of Turtle.")

    return _ESCAPE.sub(character, _SURROGATES.sub(_joined, text))


# Java's tools write a character beyond U+FFFF as two escapes.
_SURROGATES = re.compile(r"(?i)\\\\|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})")


def _joined(match: re.Match[str]) -> str:
    return bytes.fromhex(match[1] + match[2]).decode("utf-16-be") if match[1] else match[0]
