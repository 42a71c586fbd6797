"""Passes over plain annotations, which are most of a large ontology and which few ask for.

Only text that is certainly sound is passed over, so a mistake is never missed.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from os.path import commonprefix

from owltally_reasoner.owl import OWL

from owltally_grammars.rdf.vocabulary import REIFIED, TYPE
from owltally_grammars.text.prefixes import spellings
from owltally_grammars.turtle.scope import Scope, is_name
from owltally_grammars.turtle.tokens import GAP, TOKEN

_SPACE = r"[ \n]*+[ \t\r\n]*+"
_APART = r"[ \t\r\n]++"
_ESCAPE = r"""\\[tbnrf"'\\]"""
_STRING = rf'"(?!"")(?:[^"\\\r\n]++|{_ESCAPE})*+"|"{{3}}(?:[^"\\]++|{_ESCAPE}|"(?!""))*+"{{3}}'


class Skimmer:
    def __init__(self, properties: Iterable[str], scope: Scope) -> None:
        def spelt(*iris: str) -> str:
            return spellings_of(iris, scope)

        prefixes = _either(sorted(each for each in scope.prefixes if each != "_"))
        name = rf'<[^\x00-\x20<>"{{}}|^`\\]*+>|{prefixes}:[A-Za-z0-9_][-A-Za-z0-9_]*+'
        tag = r"@[A-Za-z]++(?:-[A-Za-z0-9]++)*+"
        value = rf"(?:(?:{_STRING})(?:{tag}|\^\^(?:{name}))?+|{name}|true|false|[0-9]++)"
        property = spelt(*properties)
        clause = rf"{property}{_APART}{value}{_SPACE}(?:,{_SPACE}{value}{_SPACE})*+"
        source, predicate, target = map(spelt, REIFIED)
        inside = rf";{_SPACE}".join(
            (
                rf"(?:a|{spelt(TYPE)}){_APART}{spelt(OWL + 'Axiom')}{_SPACE}",
                rf"{source}{_APART}(?:{name}){_SPACE}",
                rf"{predicate}{_APART}{property}{_SPACE}",
                rf"{target}{_APART}{value}{_SPACE}(?:;{_SPACE}{clause})*+",
            )
        )
        # A whole block that is an owl:Axiom node for an annotation.
        self.reification = re.compile(
            rf"\[{_SPACE}(?P<anon>\]{_SPACE})?{inside}(?(anon)|\]{_SPACE})\.{GAP}"
        )
        # As `TOKENS`, but for the clauses that follow a semicolon.
        self.tokens = re.compile(
            rf"(?:(?<=[^\\];)(?:{_SPACE}{clause}(?:;|(?=\]|\.(?:\s|\Z))))*+)?+{GAP}({TOKEN}|\Z)"
        )


def spellings_of(iris: Collection[str], scope: Scope) -> str:
    """A pattern for the plain ways to write one of them. No other way is skimmed."""
    names = (name for iri in iris for name in spellings(iri, scope.prefixes))
    sound = [each for each in names if each[0] == "<" or is_name(each)]
    return _either(sorted(each for each in sound if scope[each][1] in iris))


def _either(words: list[str]) -> str:
    """A pattern for one of the sorted words, which reads what they have in common only once."""
    if len(words) < 2:
        return re.escape(words[0]) if words else "(?!)"
    shared = commonprefix(words)  # noqa: RUF071 (letters are meant)
    rests: dict[str, list[str]] = {}
    for word in reversed(words):  # the empty rest comes last
        rests.setdefault(word[len(shared) : len(shared) + 1], []).insert(0, word[len(shared) :])
    return f"{re.escape(shared)}(?:{'|'.join(map(_either, rests.values()))})"
