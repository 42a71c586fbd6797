"""What a run has done, in counts that are the same each time it is made."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(slots=True)
class Stats:
    steps: int = 0  # all work, in units of about one rule application
    compiled_axioms: int = 0  # each as often as a search was set up over it
    nodes: int = 0
    decisions: int = 0
    clashes: int = 0
    merges: int = 0
    blocked_nodes: int = 0
    counting_problems: int = 0
    lp_solves: int = 0
    mip_calls: int = 0
    columns: int = 0  # that entered a master
    splits: int = 0  # on whole numbers
    probes: int = 0
    censuses: int = 0
    allocations: int = 0
