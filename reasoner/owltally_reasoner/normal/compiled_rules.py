"""Tableau rules that look at one concept alone. Each is applied once, when its concept first
enters a label, and leaves implications that `unfold_rule` fires at every node."""

from __future__ import annotations

from owltally_reasoner.normal.concepts import Concepts, Lit, RoleId
from owltally_reasoner.normal.roles import Roles


def and_rule(concepts: Concepts, conjunction: Lit) -> None:
    """The ⊓-rule. x : C₁ ⊓ … ⊓ Cₙ gives each x : Cᵢ. `unfold_rule` applies what this states."""
    for operand in concepts.table[conjunction].operands:
        concepts.add_rule(conjunction, operand, ())


def forall_plus_rule(concepts: Concepts, roles: Roles, universal: Lit) -> None:
    """The ∀₊-rule. x : ∀s.C and r(x, y), for a transitive r ⊑* s, give y : ∀r.C.

    More generally, ∀s.C reaches the end of each path that implies s. A new atom marks the s-values
    of the elements that have the universal. The two are the first and last states of the automaton
    of s; the states between are nested universals.
    """
    concept = concepts.table[universal]
    role = concept.role
    above = roles.supers(role)
    reached = concepts.atom()
    concepts.add_rule(reached, concept.pushed, ())
    concept.pushed = reached
    heads = roles.composed_below(role)
    transitive = any(
        head in above and chain == (head, head) for head in heads for chain, _ in roles.chains[head]
    )
    for head in heads:
        path = roles.supers(head)[role]
        if head not in above:
            chains = roles.chains[head]
            if not (transitive and all(c == (head, head) for c, _ in chains)):
                concepts.add_rule(universal, concepts.only(head, reached), path)
            continue
        for chain, told in roles.chains[head]:
            why, start, end = told + path, universal, reached
            if _is_same(roles, chain[0], role):
                why, start, chain = why + above[chain[0]], reached, chain[1:]
            if _is_same(roles, chain[-1], role) and (start == universal or len(chain) == 1):
                why, end, chain = why + above[chain[-1]], universal, chain[:-1]
            for step in reversed(chain):
                end = concepts.only(step, end)
            concepts.add_rule(start, end, why)


def _is_same(roles: Roles, first: RoleId, second: RoleId) -> bool:
    return first in roles.supers(second) and second in roles.supers(first)
