from __future__ import annotations

import math
from typing import NamedTuple


class Settings(NamedTuple):
    timeout: float = math.inf  # in seconds, for all of a check
    ignore_imports: bool = False
    folders: tuple[str, ...] = ()  # where to look for an import by its ontology IRI
    fixes: int | None = 0  # how many to find for each conflict; None: all
