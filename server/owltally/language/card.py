"""What hovering a name shows, as Markdown."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from owltally_grammars.names import Names
from owltally_reasoner.owl import Class, Entity

from owltally.explain.markdown import escaped, inline
from owltally.explain.model import Code
from owltally.language.inference import Capacity, Standing
from owltally.language.kinds import NOUNS

_MOST_LISTED = 12
_LONGEST_COMMENT = 1000


def description(entity: Entity, names: Names) -> list[str]:
    """The paragraphs that need no reasoning."""
    short, label = names.short(entity), names.label(entity)
    heading = f"{NOUNS[type(entity)]} {_code(short)}"
    paragraphs = [f"{heading}: **{escaped(label)}**" if label else heading]
    if comment := " ".join((names.comment(entity) or "").split()):
        fits = len(comment) <= _LONGEST_COMMENT
        paragraphs.append(escaped(comment if fits else comment[:_LONGEST_COMMENT] + "…"))
    return paragraphs


def inferences(
    entity: Entity,
    names: Names,
    standing: Standing | None,
    capacity: Capacity | None,
    is_old: bool,
    why: Callable[[Class], str] | None = None,
) -> list[str]:
    """An answer that is None has not come, or could not be found. `why` gives the address that
    explains an inferred parent."""
    if standing is None:
        return ["*The reasoner has no answer about it yet.*"]
    paragraphs = _inferred(entity, names, standing, capacity, why)
    return [*paragraphs, "*As of the last check.*"] if paragraphs and is_old else paragraphs


def _inferred(
    entity: Entity,
    names: Names,
    standing: Standing,
    capacity: Capacity | None,
    why: Callable[[Class], str] | None,
) -> list[str]:
    if not standing.is_consistent:
        return ["*Nothing is inferred while the ontology is inconsistent.*"]
    if standing.is_empty:
        return ["It cannot have any members."]
    paragraphs = []
    links = {each: why(each) for each in (*standing.equivalents, *standing.inferred)} if why else {}
    if standing.equivalents:
        paragraphs.append(f"Equivalent to: {_listed(standing.equivalents, names, links)}")
    if standing.direct:
        title = "Superclasses" if isinstance(entity, Class) else "Types"
        above = f"; above that {_listed(standing.further, names)}" if standing.further else ""
        paragraphs.append(f"{title}: {_listed(standing.direct, names, links)}{above}")
    if capacity is not None and (most := capacity.most):
        paragraphs.append(f"It can have at most {most:,} member{'s' * (most > 1)}.")
    return paragraphs


def _listed(classes: Sequence[Class], names: Names, links: Mapping[Class, str] = {}) -> str:
    shown = ", ".join(
        _code(names.display(each)) + (f" ([why?]({links[each]}))" if each in links else "")
        for each in classes[:_MOST_LISTED]
    )
    rest = len(classes) - _MOST_LISTED
    return f"{shown} and {rest:,} more" if rest > 0 else shown


def _code(name: str) -> str:
    return inline((Code(name),))
