"""What is wrong with an IRI on the face of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from owltally_grammars.document import Effect, Problem, Span, Suggestion
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import replacement
from owltally_grammars.vocabulary import STANDARD_PREFIXES

PREFIXED = "prefixed-name-as-iri"
_SCHEMES = frozenset(("urn", "mailto", "tag", "doi", "tel", "geo", "info", "data", "file", "isbn"))
_PREFIXED_NAME = re.compile(r"([\w.-]*+):(?!//)([^\s:]*+)")
_SPACE = re.compile(r"\s")


def meant_by_prefix(written: str, prefixes: Mapping[str, str]) -> str | None:
    """The IRI that `ex:Name` would stand for, where it is written in the place of a full one."""
    name = _PREFIXED_NAME.fullmatch(written)
    if name is None or name[1].lower() in _SCHEMES:
        return None
    namespace = prefixes.get(name[1]) or STANDARD_PREFIXES.get(name[1])
    return None if namespace is None else namespace + name[2]


def not_expanded(written: str, start: str) -> str:
    """`start` begins the sentence, as in "An XML attribute takes"."""
    return (
        f"{start} an IRI, not a prefixed name: {quoted(written)} is not expanded, and so names "
        "something else."
    )


def prefixed_name(written: str, span: Span, place: str, fix: Suggestion) -> Problem:
    """`place` is what takes the IRI, as in "An XML attribute"."""
    return Problem(PREFIXED, not_expanded(written, f"{place} takes"), span, Effect.NONE, (fix,))


def without_spaces(iri: str) -> str:
    """Those at an end are dropped, and the others escaped."""
    return _SPACE.sub("%20", iri.strip())


def spaced(iri: str, span: Span, text: str) -> Problem | None:
    """`span` is where the IRI is written in `text`, without brackets or quotation marks."""
    if not _SPACE.search(iri):
        return None
    message = f"An IRI has no spaces, so other tools may refuse {quoted(iri)}."
    written = text[span.start : span.end]
    mended = without_spaces(written)
    fixes = (replacement(f"Change to {quoted(mended)}", *span, mended),)
    return Problem("nonstandard", message, span, Effect.NONE, fixes if mended != written else ())


def grouped(problems: Iterable[Problem], text: str) -> list[Problem]:
    """One habit is one warning: the names with one prefix are reported and mended together."""
    found: list[Problem] = []
    groups: dict[str, list[Problem]] = {}
    for problem in problems:
        if problem.code == PREFIXED:
            prefix = text[problem.span.start : problem.span.end].partition(":")[0]
            groups.setdefault(prefix, []).append(problem)
        else:
            found.append(problem)
    for prefix, (first, *others) in groups.items():
        if others:
            edits = tuple(edit for each in (first, *others) for edit in each.suggestions[0].edits)
            fix = Suggestion(f"Mend all {len(others) + 1:,} names with '{prefix}:'", edits)
            message = f"{first.message} So it is with {len(others):,} more."
            first = replace(first, message=message, suggestions=(fix,))
        found.append(first)
    return sorted(found, key=lambda problem: problem.span)
