"""Renaming, in the notations whose names are full or prefixed IRIs."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from owltally_grammars.text.prefixes import abbreviate, expand
from owltally_grammars.vocabulary import is_built_in, local_name

_NOT_IN_NAME = re.compile(r"""[\s\x00-\x1f\x7f<>"{}|^`\\]""")
_NOT_IN_LOCAL_NAME = re.compile(r"[/#(),\[\]?]")


class Refusal(Exception):
    """The message tells the user why the name cannot be changed."""


def typed_iri(typed: str, old: str, prefixes: Mapping[str, str]) -> str:
    """A simple name stays in the old one's namespace; `ex:Name` and `<IRI>` move it."""
    is_full = typed[0] == "<" and typed[-1] == ">"
    if odd := _NOT_IN_NAME.search(typed[1:-1] if is_full else typed):
        raise Refusal(f"A name cannot contain {odd[0]!r}.")
    if ":" in typed:
        iri = typed if "://" in typed and not is_full else expand(typed, prefixes)
        if iri is None:
            raise Refusal(f"The prefix {typed.partition(':')[0]}: is not declared.")
    elif is_full:
        raise Refusal(f"{typed} is not a full IRI.")
    elif odd := _NOT_IN_LOCAL_NAME.search(typed):
        raise Refusal(f"A name cannot contain {odd[0]!r}.")
    else:
        iri = old.removesuffix(local_name(old)) + typed
    if is_built_in(iri):
        raise Refusal(f"{typed} is in a namespace that OWL reserves.")
    if iri.startswith("_:") != old.startswith("_:"):
        raise Refusal("Renaming cannot turn an anonymous individual into a named one, or back.")
    if iri.startswith("_:") and not re.fullmatch(r"_:\w[\w-]*", iri):
        raise Refusal("An anonymous individual's name is made of letters and digits.")
    return iri


def respelt(
    written: str,
    iri: str,
    prefixes: Mapping[str, str],
    shortest: Callable[[str, Mapping[str, str]], str] = abbreviate,
) -> str:
    """A full name stays full, and a prefixed one keeps its prefix if it can."""
    if written[0] == "<":
        return f"<{iri}>"
    prefix, colon, _ = written.partition(":")
    if colon and prefix in prefixes:
        alike = abbreviate(iri, {prefix: prefixes[prefix]})
        if alike[0] != "<":
            return alike
    return shortest(iri, prefixes)
