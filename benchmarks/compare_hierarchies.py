"""Compares hierarchies and types with HermiT's on seeded random ontologies, half of them in EL.

    python -m benchmarks.compare_hierarchies 5000

Each is classified with saturation and without. HermiT has been seen to give an individual too many
types, so where it differs Openllet and JFact are asked too. Answers are kept under build/compare.
"""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from owltally_reasoner.budget import Budget
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom
from owltally_reasoner.profile import screen

from benchmarks.compare import BATCH, FIRST_SECONDS, FOLDER, SECONDS, peer_reports, saved
from benchmarks.generator import random_taxonomy
from benchmarks.peers import Facts, facts_of


def classified(axioms: list[Axiom], saturation: bool) -> Facts | None:
    taxonomy = Queries(axioms, Budget(SECONDS), Options(saturation=saturation)).taxonomy()
    verdict = "consistent" if taxonomy.consistent else "inconsistent"
    report: dict[str, Any] = {
        "verdict": "unknown" if taxonomy.undecided else verdict,
        "unsatisfiable": taxonomy.empty,
        "parents": taxonomy.parents,
        "equivalents": taxonomy.equivalents,
        "types": taxonomy.types,
    }
    return facts_of(report)


def judge(axioms: list[Axiom], file: Path, hermit: Facts | None) -> str:
    ours, plain = classified(axioms, True), classified(axioms, False)
    if None not in (ours, plain) and ours != plain:
        return "different without saturation"
    if ours is None or plain is None:
        return "not decided both ways"
    if hermit is None:
        return "decided by owltally alone"
    if ours == hermit:
        return "same"
    disputed = ours ^ hermit
    for rival in ("openllet", "jfact"):
        theirs = facts_of(peer_reports(rival, [file], SECONDS, "infer")[0])
        if theirs is not None and not disputed & (ours ^ theirs):
            return "same as another rival, where HermiT differs"
    return "different"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    arguments = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    outcomes: Counter[str] = Counter()
    seeds = range(arguments.first, arguments.first + arguments.count)
    for start in range(0, len(seeds), 4 * BATCH):
        batch = {s: list(screen(random_taxonomy(s)).axioms) for s in seeds[start:][: 4 * BATCH]}
        files = list(map(saved, batch.values()))
        reports = peer_reports("hermit", files, FIRST_SECONDS, "infer")
        for (seed, axioms), file, report in zip(batch.items(), files, reports, strict=True):
            outcome = judge(axioms, file, facts_of(report))
            outcomes[outcome] += 1
            if not outcome.startswith(("same", "decided")):
                print(f"seed {seed} ({file}): {outcome}", flush=True)
    print(dict(outcomes))
    return int(any(outcome.startswith("different") for outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
