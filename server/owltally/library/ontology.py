"""An ontology that is read once and then checked or asked questions."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from owltally_grammars.document import Effect
from owltally_grammars.text.decoding import Decoded, Unreadable
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.owl import THING, Class, Individual

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import CitedAxiom, Report, Verdict
from owltally.library.inquiry import Inquiry
from owltally.pipeline.checker import Checker
from owltally.workspace.folders import workspace
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity, read_file

if TYPE_CHECKING:
    from owltally_reasoner.inference.queries import Queries

    from owltally.library.phrases import Phrases
    from owltally.library.results import Answer, Difference, Inferences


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


def diff(
    old: str | os.PathLike[str] | Ontology,
    new: str | os.PathLike[str] | Ontology,
    *,
    timeout: float | None = None,
    ignore_imports: bool = False,
) -> Difference:
    """What an edit did to the inferences. An `Ontology` keeps its own settings."""
    from owltally.library.comparing import compare

    before, after = (
        each
        if isinstance(each, Ontology)
        else Ontology(each, timeout=timeout, ignore_imports=ignore_imports)
        for each in (old, new)
    )
    return compare(before._ready(), after._ready())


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
        self._inquiry = Inquiry(self._checker, self._settings)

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

    def explain(self, axiom: str) -> Answer:
        """As `why`, with the story, or with the near misses if the axiom does not follow."""
        from owltally.library.answering import answer

        asked = self._phrases.axiom(axiom)
        return answer(asked, self._queries(), self._knowledge, self._inquiry.omission())

    def infer(self) -> Inferences:
        """The whole hierarchy and all types. Its verdict says whether they are complete."""
        from owltally.library.inferring import infer

        return infer(self._ready())

    def with_inferences(self, format: str | None = None) -> str:
        """The ontology with the inferred axioms added, as "ofn", "omn", "ttl" or "rdf", or in its
        own syntax. Raises `ValueError` if it has a conflict, or if anything would be lost."""
        from owltally.library.inferring import SYNTAXES, with_inferences

        if format is not None and format not in SYNTAXES:
            raise ValueError(f"format must be one of {', '.join(SYNTAXES)} or None, not {format!r}")
        inferences = self.infer()
        _require_sense(inferences.verdict is not Verdict.INCONSISTENT)
        if inferences.unsatisfiable:
            raise ValueError("some classes are unsatisfiable; check() says why")
        if inferences.obstacle:
            raise Undecided(inferences.obstacle)
        return with_inferences(self._inquiry, inferences, SYNTAXES[format] if format else None)

    def superclasses(self, expression: str, *, direct: bool = False) -> tuple[str, ...]:
        """The IRIs of the named classes strictly above a class or an expression, sorted."""
        queries, named = self._as_class(expression, inhabited=True)
        return _iris(queries.superclasses(named, direct))

    def subclasses(self, expression: str, *, direct: bool = False) -> tuple[str, ...]:
        """Those strictly below it that can have members."""
        queries, named = self._as_class(expression)
        return _iris(queries.subclasses(named, direct))

    def equivalents(self, expression: str) -> tuple[str, ...]:
        """The other named classes with the same members, owl:Thing included."""
        queries, named = self._as_class(expression, inhabited=True)
        is_everything = named != THING and queries.includes(THING, named)
        return _iris([*queries.equivalents(named), *[THING] * is_everything])

    def instances(self, expression: str, *, direct: bool = False) -> tuple[str, ...]:
        """With `direct`, without the individuals that are in a named class below it."""
        queries, named = self._as_class(expression)
        return _iris(queries.instances(named, direct))

    def types(self, individual: str, *, direct: bool = False) -> tuple[str, ...]:
        """The named classes that an individual is in, without owl:Thing."""
        asked = self._phrases.individual(individual)
        return _iris(self._whole_queries().types(asked, direct))

    def _as_class(self, expression: str, inhabited: bool = False) -> tuple[Queries, Class]:
        asked, queries = self._phrases.expression(expression), self._whole_queries()
        queries, named = (queries, asked) if isinstance(asked, Class) else queries.naming(asked)
        if inhabited and not queries.is_inhabited(named):
            raise ValueError(f"{expression!r} is unsatisfiable, and so below every class")
        return queries, named

    def _whole_queries(self) -> Queries:
        """A list of names says of all the others that they do not belong."""
        queries = self._queries()
        _require_sense(queries.is_consistent())
        self._proved(False)
        return queries

    def _proved(self, proved: bool) -> bool:
        """A proof stands whatever was left out. The lack of one does not."""
        if proved or self._knowledge.gap is Effect.NONE:
            return proved
        raise Undecided(
            "the answer may depend on a part of the ontology that could not be read or used; "
            "check() says which"
        )

    def _ready(self) -> Inquiry:
        """Each question has the whole time limit."""
        self._inquiry.budget = Budget(self._settings.timeout)
        return self._inquiry

    def _queries(self) -> Queries:
        return self._ready().queries

    @property
    def _knowledge(self) -> Knowledge:
        return self._inquiry.knowledge

    @property
    def _phrases(self) -> Phrases:
        return self._ready().phrases


def _iris(names: Iterable[Class | Individual]) -> tuple[str, ...]:
    return tuple(sorted(each.iri for each in names))


def _require_sense(is_consistent: bool) -> None:
    if not is_consistent:
        raise ValueError("the ontology is inconsistent, so all follows from it; check() says why")


def _read(file: str) -> Decoded:
    try:
        return read_file(file)
    except Unreadable as error:
        raise Unreadable(f"{file[:200]}: {error}") from None
