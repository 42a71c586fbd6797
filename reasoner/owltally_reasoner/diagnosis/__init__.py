"""From a verdict to its causes: minimal conflicts, their roots and the parts that matter."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from owltally_reasoner.diagnosis.results import (
    Collapse,
    Conflict,
    Derived,
    Diagnosis,
    ForcedMerge,
    Stage,
    Subject,
)

if TYPE_CHECKING:
    from owltally_reasoner.diagnosis.session import Session, diagnose
    from owltally_reasoner.proving.prover import refutes

__all__ = [
    "Collapse",
    "Conflict",
    "Derived",
    "Diagnosis",
    "ForcedMerge",
    "Session",
    "Stage",
    "Subject",
    "diagnose",
    "refutes",
]

# A process that only shows results should not pay for loading the reasoner.
_HOMES = {
    "Session": "diagnosis.session",
    "diagnose": "diagnosis.session",
    "refutes": "proving.prover",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"owltally_reasoner.{_HOMES[name]}"), name)
