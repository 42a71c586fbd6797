"""What the server and its worker say to each other, as pickles over the worker's own pipes."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from owltally_grammars.clues import Clue
    from owltally_reasoner.diagnosis import Stage

    from owltally.findings.model import Report
    from owltally.workspace.settings import Settings


class Check(NamedTuple):
    """The next one is sent only after `Finished`."""

    file: str
    buffers: dict[str, str]  # the text of each open file, by its identity
    settings: Settings


class Cancel(NamedTuple):
    pass


class Ask(NamedTuple):
    number: int
    file: str
    question: Callable[..., object]
    arguments: tuple[Hashable, ...]


class Forget(NamedTuple):
    file: str


class Started(NamedTuple):
    pass


class Part(NamedTuple):
    """What the server needs, to read a module as its root does."""

    root: str
    clues: frozenset[Clue]


class Loaded(NamedTuple):
    depends_on: frozenset[str]  # identities of files
    part: Part | None = None  # for a module


class Decided(NamedTuple):
    """The verdict, ahead of the findings."""

    report: Report


class Found(NamedTuple):
    """Each replaces the one before. Syntax is left to the server, which has the newer text."""

    report: Report
    stage: Stage
    complete: bool  # only fixes can follow


class Finished(NamedTuple):
    pass


class Answer(NamedTuple):
    number: int
    value: object


Request: TypeAlias = Check | Cancel | Ask | Forget
Reply: TypeAlias = Started | Loaded | Decided | Found | Finished | Answer
