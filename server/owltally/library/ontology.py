"""An ontology that is read once and then checked or asked questions."""

from __future__ import annotations

import math
import os
from functools import cached_property
from typing import TYPE_CHECKING

from owltally_grammars.document import Effect
from owltally_grammars.text.decoding import Decoded, Unreadable
from owltally_reasoner.budget import Budget, Undecided

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import CitedAxiom, Report
from owltally.pipeline.checker import Checker
from owltally.workspace.folders import workspace
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity, read_file

if TYPE_CHECKING:
    from owltally_reasoner.inference.queries import Queries

    from owltally.library.phrases import Phrases


def check(
    path: str | os.PathLike[str],
    *,
    timeout: float | None = None,
    ignore_imports: bool = False,
    fixes: bool = False,
) -> Report:
    """Checks a file with its imports. Raises `Unreadable` if it is missing or holds no text."""
    return Ontology(path, timeout=timeout, ignore_imports=ignore_imports).check(fixes=fixes)


def check_text(
    text: str,
    *,
    name: str = "<text>",
    timeout: float | None = None,
    ignore_imports: bool = False,
    fixes: bool = False,
) -> Report:
    """Checks a text in any syntax, as if it were the file `name`."""
    ontology = Ontology(name, text=text, timeout=timeout, ignore_imports=ignore_imports)
    return ontology.check(fixes=fixes)


class Ontology:
    """The file at `path`, or `text` as if it were that file, with its imports.

    Questions are written in Manchester syntax, or in DL notation if the ontology is. One that
    cannot be read raises `ValueError`. One that has no sure answer raises `Undecided`: when it
    takes over `timeout` seconds, or when the answer could hinge on something that was not read.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        text: str | None = None,
        timeout: float | None = None,
        ignore_imports: bool = False,
    ) -> None:
        if timeout is not None and not timeout > 0:
            raise ValueError(f"timeout must be a number of seconds above 0, or None, not {timeout}")
        if not isinstance(text, str | None):
            raise TypeError(f"text must be a str, not {type(text).__name__}")
        if path is None and text is None:
            raise TypeError("an Ontology needs a path or a text")
        file = "<text>" if path is None else os.fsdecode(path)
        decoded = _read(file) if text is None else Decoded(text.removeprefix("\ufeff"), "utf-8")
        self._settings = Settings(timeout or math.inf, ignore_imports, workspace([file]))
        self._checker = Checker(file)
        self._checker.loader.store.pinned[identity(file)] = decoded

    def check(self, *, fixes: bool = False) -> Report:
        """With `fixes`, findings come with their repairs, which takes longer."""
        return self._checker.check(self._settings._replace(fixes=None if fixes else 0))

    def is_consistent(self) -> bool:
        return not self._proved(not self._queries().is_consistent())

    def is_satisfiable(self, expression: str) -> bool:
        """Whether a class, or an expression such as "Cat and not Pet", can have a member."""
        asked = self._phrases.expression(expression)
        return not self._proved(not self._queries().is_satisfiable(asked))

    def entails(self, axiom: str) -> bool:
        """Whether an axiom such as "Cat SubClassOf Pet" or "tom Type Cat" follows."""
        asked = self._phrases.axiom(axiom)
        return self._proved(self._queries().entails(asked))

    def why(self, axiom: str) -> tuple[CitedAxiom, ...] | None:
        """A minimal set of axioms from which this one follows; None if it does not."""
        asked = self._phrases.axiom(axiom)
        reasons = self._queries().justification(asked)
        self._proved(reasons is not None)
        return None if reasons is None else tuple(map(self._knowledge.cite, reasons))

    def _proved(self, proved: bool) -> bool:
        """A proof stands whatever was left out. The lack of one does not."""
        if proved or self._knowledge.gap is Effect.NONE:
            return proved
        raise Undecided(
            "the answer may depend on a part of the ontology that could not be read or used; "
            "check() says which"
        )

    def _queries(self) -> Queries:
        self._reasoner.budget = Budget(self._settings.timeout)
        return self._reasoner

    @cached_property
    def _knowledge(self) -> Knowledge:
        return self._checker.read(self._settings, Budget(self._settings.timeout))

    @cached_property
    def _reasoner(self) -> Queries:
        from owltally_reasoner.inference.queries import Queries

        return Queries(self._knowledge.axioms)

    @cached_property
    def _phrases(self) -> Phrases:
        from owltally.library.phrases import Phrases

        return Phrases([unit.document for unit in self._knowledge.closure.units])


def _read(file: str) -> Decoded:
    try:
        return read_file(file)
    except Unreadable as error:
        raise Unreadable(f"{file[:200]}: {error}") from None
