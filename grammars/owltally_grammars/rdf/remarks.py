"""From the faults of the clusters to the problems of the document."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from owltally_grammars.document import Effect, Problem, Span, Suggestion, TextEdit
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf.graph import CODE, Fault
from owltally_grammars.rdf.mapping import UNDECLARED
from owltally_grammars.rdf.vocabulary import short
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import local_name

# From the text and the spans of some values to the fix that makes a list of them.
Lister: TypeAlias = Callable[[str, Sequence[Span]], Suggestion | None]
_MOST_NAMED = 3


class Placed(NamedTuple):
    fault: Fault
    term: str  # what stands at its site, if that is an IRI
    span: Span
    whole: Span  # of its triple
    listed: Sequence[Span]


def problem_of(placed: Placed, text: str, lister: Lister) -> Problem:
    fault = placed.fault
    fix = _respelling(placed, fault.meant, text) if fault.meant else None
    message = fault.message
    if placed.listed and (fix := lister(text, placed.listed)):
        message += f" {fix.title}."
    fixes = (fix,) if fix else ()
    return Problem(
        fault.code,
        message,
        placed.span,
        fault.effect,
        fixes,
        leaves_out=fault.code == CODE and not fault.is_idle,
    )


def summed_up(placed: Sequence[Placed]) -> list[Placed]:
    """Protégé saves idle expressions by the dozen, and the first can speak for them all."""
    idle = [each for each in placed if each.fault.is_idle]
    if len(idle) <= _MOST_NAMED:
        return list(placed)
    first = min(idle, key=lambda each: each.span)
    message = f"{first.fault.message} So it is with {len(idle) - 1:,} more in this file."
    summary = first._replace(fault=replace(first.fault, message=message))
    return [summary, *(each for each in placed if not each.fault.is_idle)]


def _respelling(placed: Placed, meant: str, text: str) -> Suggestion | None:
    """In the way that the wrong IRI is written: in full, with a prefix, or as an XML element."""
    wrong, span = placed.term, placed.span
    written, old, new = text[span.start : span.end], local_name(wrong), local_name(meant)
    if wrong in written:
        spelt = written.replace(wrong, meant)
    elif wrong.removesuffix(old) == meant.removesuffix(new) and written.rstrip(">").endswith(old):
        spelt = new.join(written.rsplit(old, 1))
    elif written == short(wrong) and short(meant)[0] != "'":
        spelt = short(meant)
    else:
        return None
    edits = [TextEdit(span, spelt)]
    if text[span.start - 1 : span.start] == "<" and text.endswith(f"</{written}>", *placed.whole):
        end = placed.whole.end - 1
        edits.append(TextEdit(Span(end - len(written), end), spelt))
    return Suggestion(f"Change to '{spelt}'", tuple(edits))


def undeclared_properties(
    iris: Sequence[str],
    place: Callable[[str], Placed],
    text: str,
    kinds: k.Kinds,
    prefixes: Mapping[str, str],
    first_use: Callable[[str], Span | None],
) -> Iterator[Problem]:
    """One for each, but only one for a vocabulary of which no property is declared."""
    declared: dict[str, dict[str, str]] = defaultdict(dict)
    by_name: dict[str, str] = {}
    for iri in sorted(iri for iri, bits in kinds.items() if bits & k.PROPERTY):
        declared[_namespace(iri)][local_name(iri)] = by_name[local_name(iri)] = iri
    foreign: dict[str, list[str]] = defaultdict(list)
    for iri in iris:
        namespace, name = _namespace(iri), local_name(iri)
        alike = declared.get(namespace, {})
        meant = None if name[-1].isdigit() else alike.get(nearest(name, alike) or "")
        if name in by_name and _is_near(_namespace(by_name[name]), namespace):
            meant = by_name[name]
        if not (alike or meant):
            foreign[namespace].append(iri)
            continue
        placed, message = place(iri), _alone(iri)
        fix = _respelling(placed, meant, text) if meant else None
        if meant:
            message += f" Did you mean {short(meant) if alike else f'<{meant}>'}?"
        yield Problem(
            UNDECLARED, message, placed.span, Effect.NONE, (fix,) if fix else (), leaves_out=True
        )
    for namespace, used in foreign.items():
        prefix = next((f"{name}:" for name in prefixes if prefixes[name] == namespace), "")
        named = ", ".join(map(short, used[:_MOST_NAMED]))
        if len(used) > _MOST_NAMED:
            named += f" and {len(used) - _MOST_NAMED} more"
        message = (
            f"The vocabulary {prefix if len(prefix) > 1 else f'<{namespace}>'} is used, but is "
            f"neither imported nor declared, so its axioms are not checked and the triples with "
            f"{named} are read as annotations."
        )
        span = (prefix != ":" and first_use(namespace)) or place(used[0]).span
        if prefix == ":":
            message = (
                _alone(used[0])
                if len(used) == 1
                else (
                    f"{named} are not declared as object or data properties and no axiom describes "
                    "them, so their triples are read as annotations."
                )
            )
        yield Problem(UNDECLARED, message, span, Effect.NONE, leaves_out=True)


def _alone(iri: str) -> str:
    return (
        f"{short(iri)} is not declared as an object or a data property and no axiom describes it, "
        "so its triples are read as annotations."
    )


def _namespace(iri: str) -> str:
    return iri.removesuffix(local_name(iri))


def _is_near(one: str, other: str) -> bool:
    first, second = (each.replace("https:", "http:").rstrip("#/") for each in (one, other))
    return first == second
