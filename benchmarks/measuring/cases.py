"""Ontologies with known answers, and the judging of a reasoner's answer."""

from __future__ import annotations

import csv
import subprocess
import sys
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.peers import SHARED

FAMILIES = SHARED / "tools" / "families"
REAL = SHARED / "corpus" / "real"
ALLOCATIONS = SHARED / "more-cases" / "allocation"
DECIDED = ("consistent", "inconsistent")


class Outcome(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    TIMEOUT = "timeout"
    UNDECIDED = "undecided"
    FAILED = "failed"
    NOT_TRIED = "not tried"
    UNCONFIRMED = "unconfirmed"  # an answer, with nothing to compare it to


class Case(NamedTuple):
    path: Path
    verdict: str
    unsatisfiable: frozenset[str] = frozenset()
    axioms: int | None = None

    @property
    def name(self) -> str:
        return self.path.stem

    def judge(self, report: dict[str, Any]) -> Outcome:
        """`report` is a line of `owltally check --format json` or of `peers check`."""
        verdict, empty = report["verdict"], set(report["unsatisfiable"])
        if verdict in DECIDED:
            is_right = (verdict, empty) == (self.verdict, self.unsatisfiable)
            return Outcome.RIGHT if is_right else Outcome.WRONG
        if self.verdict == "consistent" and empty - self.unsatisfiable:
            return Outcome.WRONG
        codes = {finding["code"] for finding in report.get("findings", ())}
        if verdict == "timeout" or "timeout" in codes:
            return Outcome.TIMEOUT
        return Outcome.UNDECIDED if verdict == "unknown" else Outcome.FAILED


def real_ontologies() -> list[Case]:
    return sorted(listed(REAL / "manifest.tsv"), key=lambda case: case.axioms or 0)


def suite(folder: Path) -> list[Case]:
    subprocess.run([sys.executable, FAMILIES, "suite", folder], check=True)
    return listed(folder / "expected.tsv")


def family_member(name: str, folder: Path) -> Case:
    """A `sat` or `unsat` file of any size, such as `testont-100-unsat`."""
    member = Member.named(name)
    size = [] if member.size is None else [str(member.size)]
    command = [sys.executable, str(FAMILIES), member.family, *size, member.variant]
    path = folder / f"{name}.omn"
    path.write_bytes(subprocess.check_output(command))
    return Case(path, {"sat": "consistent", "unsat": "inconsistent"}[member.variant])


class Member(NamedTuple):
    family: str
    size: int | None
    variant: str

    @classmethod
    def named(cls, name: str) -> Member:
        stem, _, variant = name.rpartition("-")
        family, _, size = stem.rpartition("-")
        return cls(family, int(size), variant) if size.isdecimal() else cls(stem, None, variant)


def listed(table: Path) -> list[Case]:
    with table.open(encoding="utf-8", newline="") as lines:
        return [
            Case(
                table.with_name(row["file"]),
                row["verdict"],
                frozenset((row["unsatisfiable"] or "").split()),
                int(row["logical_axioms"]) if "logical_axioms" in row else None,
            )
            for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
        ]
