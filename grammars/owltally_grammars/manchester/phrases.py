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
    for kind, start, end, word in reversed(list(scan(text))):
        owners = iris.get(word, ()) if kind == NAME else ()
        if default + word in owners or len(owners) == 1:
            iri = default + word if default + word in owners else min(owners)
            text = f"{text[:start]}<{iri}>{text[end:]}"
        elif owners:
            choices = " or ".join(f"<{iri}>" for iri in sorted(owners))
            raise ValueError(f"{word!r} is ambiguous: write {choices}")
    return text


def _frames(text: str) -> Iterator[str]:
    tokens = list(scan(text))
    if tokens and tokens[0][0] in FRAME_KINDS:
        yield text
        return
    for _, start, end, word in tokens[1:]:
        section = "Types" if word.lower() == "type" else word.removesuffix(":")
        if f"{section.lower()}:" in SECTION_KINDS:
            yield from (f"{frame} {text[:start]} {section}: {text[end:]}" for frame in _FRAMES)
            return
    if len(tokens) > 2 and tokens[0][0] in NAMES:
        yield f"Individual: {text[: tokens[0][2]]} Facts: {text[tokens[0][2] :]}"
