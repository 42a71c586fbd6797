"""Runs of `owltally infer` and of its rivals, and edits whose inferences are asked for."""

from __future__ import annotations

import json
import os
import random
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from owltally_grammars.document import Span, TextEdit

from benchmarks.measuring.cases import Case, Outcome
from benchmarks.measuring.runs import OURS, Run, report_of
from benchmarks.measuring.session import Session
from benchmarks.peers import SHARED, facts_of

SHAPES = SHARED / "tools" / "shapes"
# `../shared/tools/large` fills it, once: the files take 630 MB.
LARGE = Path(os.environ.get("OWLTALLY_LARGE", "build/large"))
TIMED_EDITS = 5
SECONDS_BETWEEN_EDITS = 0.3  # at most: time for the conflicts, though not for all their fixes
_INCLUSION = re.compile(r"^SubClassOf\((\S+) (\S+)\)$", re.MULTILINE)


def large_file(name: str) -> Path | None:
    if not (LARGE / name).exists():
        print(f"{name} is left out: it needs `../shared/tools/large {LARGE}`")
        return None
    return LARGE / name


def shaped(shape: str, size: int, folder: Path) -> Case:
    command, path = [sys.executable, str(SHAPES), shape, str(size)], folder / f"{shape}-{size}.ofn"
    path.write_bytes(subprocess.check_output([*command, "ofn"]))
    answer = json.loads(subprocess.check_output([*command, "answer"]))
    return Case(path, answer["verdict"], frozenset(answer["unsatisfiable"]))


def race(name: str, path: Path, rivals: Sequence[str], limit: float) -> Iterator[Run]:
    """Against the first rival. The others judge where it has no answer, and Openllet where it has
    another than ours: HermiT has been seen to list a type that is not direct."""
    report, ours = _infer(OURS, name, path, limit)
    outcome = Outcome.UNCONFIRMED
    for rival in [*rivals, *["openllet"] * ("hermit" in rivals)]:
        theirs, run = _infer(rival, name, path, limit)
        if rival == rivals[0]:
            yield run
        if run.is_right and ours.is_right:
            with_types = "types" in theirs
            if facts_of(report, with_types) != facts_of(theirs, with_types):
                outcome = Outcome.WRONG
            elif with_types or outcome is not Outcome.WRONG:
                outcome = Outcome.RIGHT
        if outcome is Outcome.RIGHT or not ours.is_right:
            break
    yield replace(ours, outcome=outcome) if ours.is_right else ours


def _infer(reasoner: str, name: str, path: Path, limit: float) -> tuple[dict[str, Any], Run]:
    report, finished = report_of(reasoner, path, limit, task="infer")
    outcome = Outcome.TIMEOUT if finished.seconds > limit else Outcome.FAILED
    if report and facts_of(report) is not None:
        outcome = Outcome.RIGHT
    run = Run(reasoner, name, outcome, limit, whole=finished.seconds, megabytes=finished.megabytes)
    return report or {}, run


def edit_to_hierarchy(name: str, original: Path, folder: Path, limit: float) -> Run:
    """Gives a class its sibling as a further parent, until the server lists that as a supertype.
    The median of a few such edits."""
    path = Path(shutil.copyfile(original, folder / original.name))
    text = path.read_text(encoding="utf-8")
    children: dict[str, list[str]] = {}
    for sub, sup in _INCLUSION.findall(text):
        children.setdefault(sup, []).append(sub)
    prefixes = dict(re.findall(r"^Prefix\((\w*):=<([^>]*)>\)", text, re.MULTILINE))

    def iri(written: str) -> str:
        prefix, _, rest = written.partition(":")
        return written[1:-1] if written[0] == "<" else prefixes[prefix] + rest

    leaves = ([it for it in each if it not in children] for each in children.values())
    families = random.Random(0).sample([each for each in leaves if each[1:]], TIMED_EDITS)
    session, times, outcome = Session(path, limit), [], Outcome.RIGHT
    try:
        session.open()
        end = text.rindex(")")
        for sub, sup, *_ in families:
            session.rest(limit)
            session.supertypes(iri(sub))
            verdict = session.save([TextEdit(Span(end, end), f"SubClassOf({sub} {sup})\n")])
            asked = time.perf_counter()
            if iri(sup) not in session.supertypes(iri(sub)):
                outcome = Outcome.WRONG
            times.append(verdict.seconds + time.perf_counter() - asked)
    except (ConnectionError, TimeoutError):
        outcome = Outcome.FAILED
    finally:
        megabytes = session.close()
    return Run(OURS, name, outcome, limit, whole=median(times or [0]), megabytes=megabytes)


def worker_memory(path: Path, edits: int, limit: float) -> tuple[float | None, float | None]:
    """In megabytes: after the first check, and the most after any edit. Each edit gives a class
    another parent at random, or takes the last one back; many make a conflict."""
    rng, session = random.Random(0), Session(path, limit)
    text = path.read_text(encoding="utf-8")
    names, end = [sub for sub, _ in _INCLUSION.findall(text)], text.rindex(")")
    try:
        session.open()
        session.rest(limit)
        sizes, line = [session.worker_megabytes()], ""
        for _ in range(edits):
            old, line = line, "" if line else "SubClassOf({} {})\n".format(*rng.sample(names, 2))
            session.save([TextEdit(Span(end, end + len(old)), line)])
            session.rest(SECONDS_BETWEEN_EDITS)
            sizes.append(session.worker_megabytes())
    finally:
        session.close()
    return sizes[0] or None, max(sizes) or None
