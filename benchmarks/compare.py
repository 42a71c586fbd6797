"""Compares verdicts and empty classes with a rival's on seeded random ontologies.

    python -m benchmarks.compare shoiq 5000
    python -m benchmarks.compare sroiq 10000
    python -m benchmarks.compare rules 2000
    python -m benchmarks.compare built-ins 2000

Our reasoner runs with its self-checks on. The rival's answers are kept under build/compare.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from owltally_grammars.document import Syntax
from owltally_grammars.notation import notation_of
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner

from benchmarks.generator import random_ontology
from benchmarks.peers import ask
from benchmarks.random_rules import random_ontology_with_rules

FOLDER = Path("build/compare")
SECONDS = 10
# The rival gets less at first, and the full time only where we have no answer.
FIRST_SECONDS = 2
BATCH = 250
DECIDED = ("consistent", "inconsistent")
# Each with its generator and its rival. HermiT refuses built-ins.
LOGICS: dict[str, tuple[Callable[[int], list[owl.Axiom]], str]] = {
    "shoiq": (partial(random_ontology, full=False), "hermit"),
    "sroiq": (partial(random_ontology, full=True), "hermit"),
    "rules": (partial(random_ontology_with_rules, built_ins=False), "hermit"),
    "built-ins": (partial(random_ontology_with_rules, built_ins=True), "openllet"),
}

Answer = tuple[str, list[str]]


def decide(axioms: list[owl.Axiom], options: Options, seconds: float = SECONDS) -> Answer:
    reasoner = Reasoner(axioms, Budget(seconds), options)
    classes = [name for name in owl.signature(axioms) if isinstance(name, owl.Class)]
    try:
        if reasoner.inconsistency() is not None:
            return "inconsistent", []
        empty = [name.iri for name, _ in reasoner.empty_classes(classes) if name != owl.NOTHING]
    except Undecided:
        return "timeout", []
    return "consistent", sorted(empty)


def saved(axioms: list[owl.Axiom]) -> Path:
    text = notation_of(Syntax.FUNCTIONAL).write(axioms)
    path = FOLDER / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.ofn"
    path.write_text(text, encoding="utf-8")
    return path


def peer_reports(
    reasoner: str, files: list[Path], seconds: int, task: str = "check"
) -> list[dict[str, Any]]:
    def kept(file: Path) -> Path:
        return file.with_suffix(f".{reasoner}-{task}-{seconds}.json")

    if missing := [file for file in files if not kept(file).exists()]:
        for report in ask(reasoner, missing, seconds, task):
            kept(FOLDER / Path(report["file"]).name).write_text(json.dumps(report))
    return [json.loads(kept(file).read_text()) for file in files]


def peer_answers(reasoner: str, files: list[Path], seconds: int) -> list[Answer]:
    reports = peer_reports(reasoner, files, seconds)
    return [(report["verdict"], report["unsatisfiable"]) for report in reports]


def judge(seed: int, file: Path, ours: Answer, rival: str, theirs: Answer) -> str:
    if ours[0] not in DECIDED:
        theirs = theirs if theirs[0] in DECIDED else peer_answers(rival, [file], SECONDS)[0]
        outcome = "decided by the rival alone" if theirs[0] in DECIDED else "decided by neither"
    elif theirs[0] not in DECIDED:
        return "decided by owltally alone"
    elif ours == theirs:
        return "same"
    else:
        outcome = "different"
    print(f"seed {seed} ({file}): {outcome}; owltally {ours}, {rival} {theirs}", flush=True)
    return outcome


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logic", choices=LOGICS)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    arguments = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    outcomes: Counter[str] = Counter()
    seeds = range(arguments.first, arguments.first + arguments.count)
    generate, rival = LOGICS[arguments.logic]
    for start in range(0, len(seeds), BATCH):
        batch = {s: generate(s) for s in seeds[start:][:BATCH]}
        files = [saved(axioms) for axioms in batch.values()]
        answers = peer_answers(rival, files, FIRST_SECONDS)
        for (seed, axioms), file, theirs in zip(batch.items(), files, answers, strict=True):
            outcomes[
                judge(seed, file, decide(axioms, Options(self_check=True)), rival, theirs)
            ] += 1
    print(dict(outcomes))
    return int(bool(outcomes["different"] or outcomes["decided by the rival alone"]))


if __name__ == "__main__":
    sys.exit(main())
