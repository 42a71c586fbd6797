"""Axioms in Protégé's one-line style, such as `Cat SubClassOf Pet`."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS
from owltally_grammars.manchester.scanner import NAME, NAMES, scan

_FRAMES = ("Class:", "Individual:", "ObjectProperty:", "DataProperty:")


def phrasings(
    text: str, prefixes: Mapping[str, str], iris: Mapping[str, Collection[str]]
) -> Iterator[str]:
    header = "".join(f"Prefix: {name}: <{iri}>\n" for name, iri in prefixes.items())
    return (header + frame for frame in _frames(_in_full(text, prefixes.get("", ""), iris)))


def _in_full(text: str, default: str, iris: Mapping[str, Collection[str]]) -> str:
    """Lets a local name that only one entity has stand for that entity."""
    for token in reversed(list(scan(text))):
        owners = iris.get(token.text, ()) if token.kind == NAME else ()
        if default + token.text in owners or len(owners) == 1:
            iri = default + token.text if default + token.text in owners else min(owners)
            text = f"{text[: token.start]}<{iri}>{text[token.end :]}"
        elif owners:
            choices = " or ".join(f"<{iri}>" for iri in sorted(owners))
            raise ValueError(f"{token.text!r} is ambiguous: write {choices}")
    return text


def _frames(text: str) -> Iterator[str]:
    tokens = list(scan(text))
    if tokens and tokens[0].kind in FRAME_KINDS:
        yield text
        return
    for token in tokens[1:]:
        section = "Types" if token.text.lower() == "type" else token.text.removesuffix(":")
        if f"{section.lower()}:" in SECTION_KINDS:
            yield from (
                f"{frame} {text[: token.start]} {section}: {text[token.end :]}" for frame in _FRAMES
            )
            return
    if len(tokens) > 2 and tokens[0].kind in NAMES:
        yield f"Individual: {text[: tokens[0].end]} Facts: {text[tokens[0].end :]}"
