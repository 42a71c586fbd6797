"""The inferred hierarchy as a tree."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from owltally_grammars.names import Names
from owltally_reasoner.owl import NOTHING, THING

from owltally.cli.formats.excerpts import printable
from owltally.library.results import Inferences

# Deeper than this the indentation stops, and a number gives the depth.
DEEPEST = 40


def tree(inferences: Inferences, names: Names) -> Iterator[str]:
    """A class with several parents stands under each, with what is below it only the first time."""
    name = cache(lambda iri: printable(names.display(iri)))
    groups: dict[str, list[str]] = {}
    for group in inferences.equivalents:
        ordered = sorted(group, key=lambda iri: (iri != THING.iri, name(iri)))
        groups.update(dict.fromkeys(group, ordered))

    def head(iri: str) -> str:
        return groups.get(iri, (iri,))[0]

    children: dict[str, set[str]] = {}
    members: dict[str, set[str]] = {}
    for index, links in ((children, inferences.parents), (members, inferences.types)):
        for iri, above in links.items():
            if index is members or head(iri) == iri:
                for parent in above or (THING.iri,):
                    index.setdefault(head(parent), set()).add(iri)
    shown: set[str] = set()
    stack = [(THING.iri, 0)]
    while stack:
        iri, depth = stack.pop()
        indent = "  " * min(depth, DEEPEST) + f"({depth}) " * (depth > DEEPEST)
        title = " = ".join(map(name, groups.get(iri, (iri,))))
        if iri in shown:
            yield indent + title + " ..." * (iri in children or iri in members)
            continue
        shown.add(iri)
        yield indent + title
        yield from (f"{indent}  * {each}" for each in sorted(map(name, members.get(iri, ()))))
        below = sorted(
            children.get(iri, ()), key=lambda it: (name(it).casefold(), it), reverse=True
        )
        stack += [(child, depth + 1) for child in below]
    if inferences.unsatisfiable:
        yield name(NOTHING.iri)
        yield from (f"  = {each}" for each in sorted(map(name, inferences.unsatisfiable)))
