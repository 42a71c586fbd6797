"""Shrinking a refutation's core to a minimal conflict."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from owltally_reasoner.budget import Budget, Cancelled, Undecided
from owltally_reasoner.modules.gateways import also_needed
from owltally_reasoner.modules.premises import Premise, Premises, axioms_of
from owltally_reasoner.options import Options
from owltally_reasoner.proving.prover import Probe
from owltally_reasoner.proving.sharing import still_refuted
from owltally_reasoner.proving.symmetry import Shape

# Below this many axioms to try, trying them costs less than looking for symmetries.
WORTH_A_SYMMETRY = 12
WORTH_A_GATEWAY = 24


class Shrunk(NamedTuple):
    premises: Premises
    minimal: bool


def minimise(
    core: Premises, probes: Sequence[Probe], budget: Budget, options: Options | None
) -> Shrunk:
    """`core` refutes the probes, and so does the result. Only `Cancelled` is raised.

    Axioms are left out in batches that double while they can be spared, and each success keeps
    only the new refutation's core. One that is needed settles its gateways and its look-alikes.
    """
    needed: set[Premise] = set()
    undecided: set[Premise] = set()
    batch, tests = 1, 0
    rank: dict[Premise, int] = {}
    orbits: dict[Premise, list[Premise]] | None = None
    while untried := [each for each in core if each not in needed and each not in undecided]:
        untried.sort(key=lambda premise: rank.get(premise, -1))
        left_out = set(untried[-batch:])
        rest = tuple(premise for premise in core if premise not in left_out)
        try:
            # One hard subset must not use up the time of all the others.
            share = budget.slice(budget.remaining() / min(len(untried), 2))
            smaller = still_refuted(rest, probes, share, options)
            if smaller is not None:
                core, batch, orbits = smaller, 2 * batch, None
                continue
            if len(left_out) == 1:
                needed |= left_out
                tests += 1
                if len(untried) > WORTH_A_GATEWAY and tests.bit_count() == 1:
                    asked = [Premise(axiom) for probe in probes for axiom in probe.as_axioms()]
                    gateways, order = also_needed(core, needed, asked, budget)
                    needed.update(gateways)
                    rank = {premise: number for number, premise in enumerate(order)}
                if orbits is None and len(core) - len(needed) >= WORTH_A_SYMMETRY:
                    orbits = _orbits(core, probes, budget)
                needed.update(orbits[untried[-1]] if orbits else ())
        except Cancelled:
            raise
        except Undecided:
            if budget.remaining() < 0.001 or not budget.remaining_steps():
                return Shrunk(core, False)
            if len(left_out) == 1:
                undecided |= left_out
        batch = 1
    return Shrunk(core, not (undecided - needed))


def _orbits(
    core: Premises, probes: Sequence[Probe], budget: Budget
) -> dict[Premise, list[Premise]]:
    fixed = [axiom for probe in probes for axiom in probe.as_axioms()]
    orbits = Shape(axioms_of(core), fixed).orbits(budget)
    distinct = {id(orbit): orbit for orbit in orbits}
    members = {key: [core[index] for index in orbit] for key, orbit in distinct.items()}
    return {premise: members[id(orbit)] for premise, orbit in zip(core, orbits, strict=True)}
