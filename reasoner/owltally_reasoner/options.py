"""Switches of the reasoner. Each does one thing, and none changes an answer."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace


def _self_check_by_default() -> bool:
    return os.environ.get("OWLTALLY_SELF_CHECK", "") not in ("", "0")


@dataclass(frozen=True, slots=True)
class Options:
    # Verify each finished graph and each proof with code that shares nothing with the search.
    self_check: bool = field(default_factory=_self_check_by_default)
    tallies: bool = False  # report the counting proofs of a refutation
    short_proofs: bool = False  # drop the rows that a counting proof can do without
    eager_probing: bool = False  # probe before a node's first plan, and not only after it fails
    eager_census: bool = False  # finish a census before the first guess at a nominal
    eager_allocation: bool = False  # allocate before any search, and not only when it struggles
    # Optimisations.
    saturation: bool = True  # settle what needs no choice before any search
    one_element_model: bool = True  # try it before any search
    summary: bool = True  # reason about one of each group of individuals that look alike
    lazy_unfolding: bool = True  # of defined classes that no rule waits for
    complementary_bounds: bool = True  # ≤n is the negation of ≥n+1, so they clash uncounted
    plain_witnesses: bool = True  # no counting for an at-least where no at-most can bind
    plain_merges: bool = True  # no counting for an at-most-one
    greedy: bool = True  # greedy plans and columns come before the solvers
    probing: bool = True  # look for hidden disjointness when a plan fails
    census: bool = True  # count across the whole graph when the search struggles
    allocation: bool = True  # let CP-SAT place the individuals when the search struggles
    keep_trees: bool = True  # of earlier classes, so that their nodes block later ones
    label_reuse: bool = True  # a class in the label of a finished graph is satisfiable

    def for_tallies(self) -> Options:
        """Prefer a counting proof to a search, and report it. For small sets of axioms."""
        return replace(
            self,
            tallies=True,
            short_proofs=True,
            eager_probing=True,
            eager_census=True,
            complementary_bounds=False,
            plain_merges=False,
        )
