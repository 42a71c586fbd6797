"""Check OWL ontologies, and say which axioms are to blame.

The names in `__all__` are the public interface. All else may change in any release.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from owltally_grammars.text.decoding import Unreadable
    from owltally_reasoner.budget import Undecided

    from owltally.findings.model import CitedAxiom, Finding, Fix, Report, Severity, Verdict
    from owltally.library.ontology import Ontology, check, check_text, diff
    from owltally.library.results import Answer, Difference, Inferences
    from owltally.workspace.places import Place

__version__ = "0.2.0"
__all__ = [
    "Answer",
    "CitedAxiom",
    "Difference",
    "Finding",
    "Fix",
    "Inferences",
    "Ontology",
    "Place",
    "Report",
    "Severity",
    "Undecided",
    "Unreadable",
    "Verdict",
    "check",
    "check_text",
    "diff",
]

# Loaded on first use: the command line and the server come through this package too.
_HOMES = {
    **dict.fromkeys(__all__, "owltally.findings.model"),
    **dict.fromkeys(("Ontology", "check", "check_text", "diff"), "owltally.library.ontology"),
    **dict.fromkeys(("Answer", "Difference", "Inferences"), "owltally.library.results"),
    "Place": "owltally.workspace.places",
    "Undecided": "owltally_reasoner.budget",
    "Unreadable": "owltally_grammars.text.decoding",
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
