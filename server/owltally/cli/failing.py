"""What a command says, and its exit status, when an exception ends it."""

from __future__ import annotations

from owltally_grammars.text.decoding import Unreadable

from owltally.cli.guard import Lost
from owltally.cli.output import complain
from owltally.findings import failures
from owltally.workspace.project import BadProject


def status_after(error: Exception) -> int:
    if isinstance(error, BadProject | Unreadable):
        complain(str(error))
        return 2
    if isinstance(error, Lost):
        complain(f"unknown: the process {error.loss.value}")
    else:
        finding = failures.internal_error(failures.start_of(""), error, "working")
        complain(f"unknown: {finding.message}")
    return 3
