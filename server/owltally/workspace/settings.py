from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from owltally.workspace.project import Project


class Settings(NamedTuple):
    timeout: float = math.inf  # in seconds, for all of a check
    ignore_imports: bool = False
    folders: tuple[str, ...] = ()  # where to look for an import by its ontology IRI
    fixes: int | None = 0  # how many to find for each conflict; None: all
    ignore: frozenset[str] = frozenset()  # codes
    fail_on: frozenset[str] = frozenset()  # codes; only the exit status depends on them
    project: Project | None = None
    mends_modules: bool = False  # whether a fix may change another file than the checked one
    since: str | None = None  # a Git revision: what has changed since then is blamed first
