"""Closes the gap between what is known of a class or an individual and what one model allows."""

from __future__ import annotations

from collections.abc import Callable, Set

from owltally_reasoner.owl import And, Class, Expression, Not
from owltally_reasoner.proving.prover import Prover


def entailed_classes(
    prover: Prover, subject: Expression, known: Set[str], above: Callable[[str], Set[str]]
) -> frozenset[str] | None:
    """The IRIs of all the classes that include the subject; None if it is empty.

    `known` are some of them, and `above` gives some of those of a class. Candidates are tried
    from the top down and many at a time: a model that avoids them all rules them all out, with
    all that is below them and all else that it lacks.
    """
    possible = prover.classes_of_a_member(subject)
    if possible is None:
        return None
    found = set(known)
    uppers = {name: above(name) for name in possible - found}
    groups: list[list[str]] = []
    while True:
        uppers = {
            name: higher
            for name, higher in uppers.items()
            if name not in found and higher <= possible
        }
        if not uppers:
            return frozenset(found)
        if not groups:
            unknown = {name: len(higher - found) for name, higher in uppers.items()}
            fewest = min(unknown.values())
            groups.append(sorted(name for name in uppers if unknown[name] == fewest))
        group = [name for name in groups.pop() if name in uppers]
        if not group:
            continue
        outsider = And((subject, *[Not(Class(name)) for name in group]))
        allowed = prover.classes_of_a_member(outsider)
        if allowed is not None:
            possible = (possible & allowed).difference(group)
        elif len(group) == 1:
            found |= uppers[group[0]]
        else:
            groups += [group[len(group) // 2 :], group[: len(group) // 2]]
