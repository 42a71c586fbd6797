"""Findings as diagnostics. They are plain JSON, since all of a file's are sent on each key."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from owltally_grammars.document import Span

from owltally.findings.model import CitedAxiom, Severity
from owltally.lsp.marks import Mark, Spot
from owltally.lsp.texts import Text

Json: TypeAlias = dict[str, Any]
TextOf: TypeAlias = Callable[[str, str], Text | None]

_SEVERITIES = {Severity.ERROR: 1, Severity.WARNING: 2, Severity.INFORMATION: 3, Severity.HINT: 4}
_DEPRECATED = 2  # the tag that editors strike through
# Editors list the links above the explanation, so in a larger conflict neighbours share one.
_MOST_LINKED_SINGLY = 10
_MOST_LINKS = 30
_MOST_LINKS_IN_ALL = 3_000
_LONGEST_QUOTE = 70


def diagnostic(text: Text, span: Span, code: str, severity: Severity, message: str) -> Json:
    return {
        "range": _range(text, span),
        "severity": _SEVERITIES[severity],
        "code": code,
        "source": "owltally",
        "message": message,
        **({"tags": [_DEPRECATED]} if code == "deprecated-name" else {}),
    }


def diagnostics_of(mark: Mark, text_of: TextOf) -> Iterator[tuple[str, Json]]:
    """With the identity of the file that each belongs to."""
    finding = mark.finding
    if not mark.underlines:
        return
    most = max(2, min(_MOST_LINKS, _MOST_LINKS_IN_ALL // max(len(finding.axioms), 1)))
    links = [
        ({each.place for each in group}, _link(_spanning(mark, group), _quote(group), text_of))
        for group in _groups(finding.axioms)[:most]
    ]
    for place, message in finding.related[:most]:
        links.append(({place}, _link(mark.spot(place), message, text_of)))
    for part, whole, is_hint in mark.underlines:
        key, file, span = mark.spot(part)
        if text := text_of(key, file):
            severity = Severity.HINT if is_hint else finding.severity
            message = finding.message if is_hint else finding.headline
            found = diagnostic(text, span, finding.code, severity, message)
            own = () if is_hint and len(finding.axioms) > _MOST_LINKS_IN_ALL else links
            others = [link for places, link in own if link and places != {whole}]
            yield key, (found | {"relatedInformation": others} if others else found)


def _groups(axioms: tuple[CitedAxiom, ...]) -> list[list[CitedAxiom]]:
    groups: list[list[CitedAxiom]] = []
    for each in sorted(axioms, key=lambda each: (each.place.file, each.place.span)):
        last = groups[-1][-1].place if groups and len(axioms) > _MOST_LINKED_SINGLY else None
        if last and last.file == each.place.file and each.place.line <= last.end_line + 1:
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups


def _spanning(mark: Mark, group: list[CitedAxiom]) -> Spot:
    first, last = mark.spot(group[0].place), mark.spot(group[-1].place)
    return first._replace(span=Span(first.span.start, last.span.end))


def _quote(group: list[CitedAxiom]) -> str:
    text = group[0].quotation
    text = text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"
    return text if len(group) == 1 else f"{text}, and the {len(group) - 1} after it"


def _link(spot: Spot, message: str, text_of: TextOf) -> Json | None:
    text = text_of(spot.key, spot.file)
    if text is None:
        return None
    return {"location": {"uri": text.uri, "range": _range(text, spot.span)}, "message": message}


def _range(text: Text, span: Span) -> Json:
    (line, character), (end_line, end_character) = map(text.coordinates, span)
    return {
        "start": {"line": line, "character": character},
        "end": {"line": end_line, "character": end_character},
    }
