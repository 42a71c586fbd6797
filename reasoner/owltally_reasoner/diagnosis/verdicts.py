"""What is known to be satisfiable or empty, and how much of it outlives an edit.

Taking axioms away keeps everything satisfiable. An added axiom can only empty the names whose
module it is in. A refutation stands as long as its axioms do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.prover import Prover
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Named, Premise, Premises
from owltally_reasoner.options import Options
from owltally_reasoner.owl import DatatypeDefinition


class Verdicts:
    def __init__(self, options: Options) -> None:
        self._options = options
        self.modules = Modules()
        self._is_consistent = False  # as far as is known
        self._inconsistency: Premises | None = None
        self._satisfiable: set[Named] = set()
        self._empty: dict[Named, Premises] = {}
        self._definitions: set[Premise] = set()
        self._whole: Prover | None = None

    def copy(self) -> Verdicts:
        other = Verdicts(self._options)
        other.modules = self.modules.copy()
        other._is_consistent, other._inconsistency = self._is_consistent, self._inconsistency
        other._satisfiable, other._empty = set(self._satisfiable), dict(self._empty)
        other._definitions = self._definitions
        return other

    def update(self, premises: Premises) -> None:
        modules = self.modules
        added = [premise for premise in premises if premise not in modules.position]
        was_separable = modules.separable
        modules.update(premises)
        definitions = {p for p in premises if isinstance(p.axiom, DatatypeDefinition)}
        if definitions != self._definitions:
            # Even the loss of a definition changes what the reasoner takes a datatype to be.
            self._definitions, self._is_consistent, self._satisfiable = definitions, False, set()
        self._whole = None
        if self._inconsistency is not None and not self._remains(self._inconsistency):
            self._inconsistency = None
        self._empty = {name: core for name, core in self._empty.items() if self._remains(core)}
        if added and self._is_consistent:
            self._is_consistent = set(added).isdisjoint(modules.module())
        if added and self._satisfiable:
            self._forget_reach(added, was_separable)

    def _remains(self, core: Premises) -> bool:
        return all(premise in self.modules.position for premise in core)

    def _forget_reach(self, added: list[Premise], was_separable: bool) -> None:
        modules = self.modules
        if was_separable and not modules.separable:
            # From now on the assertions bear on classes too.
            added = [*added, *(premise for premise in modules.premises if premise.is_assertion)]
        reached = modules.reach(added, assertions=not modules.separable)
        if reached is None:
            self._satisfiable = set()
        else:
            self._satisfiable = {name for name in self._satisfiable if name.iri not in reached}

    def whole(self, budget: Budget) -> Prover:
        """A prover over all premises, shared by the questions about this version."""
        if self._whole is None:
            self._whole = Prover(self.modules.premises, budget, self._options)
        self._whole.budget = budget
        return self._whole

    def release(self) -> None:
        self._whole = None

    def inconsistency(self, budget: Budget) -> Premises | None:
        if not self._is_consistent and self._inconsistency is None:
            if self._satisfiable:
                prover = Prover(self.modules.module(), budget, self._options)
            else:
                prover = self.whole(budget)
            self._inconsistency = prover.refute()
            prover.raise_doubts()
            self._is_consistent = self._inconsistency is None
        return self._inconsistency and self.modules.in_order(self._inconsistency)

    def empty(self, names: Sequence[Named], budget: Budget) -> Iterator[tuple[Named, Premises]]:
        """The empty ones among names of a consistent ontology, each with a rough core."""
        unknown = []
        for name in names:
            if name not in self._satisfiable:
                if name in self._empty:
                    yield name, self.modules.in_order(self._empty[name])
                else:
                    unknown.append(name)
        if not unknown:
            return
        if self._whole is not None:
            prover = self.whole(budget)
        else:
            module = self.modules.module(unknown, assertions=not self.modules.separable)
            prover = Prover(module, budget, self._options)
        for name, core in prover.empty(unknown):
            self._empty[name] = core
            yield name, core
        if any(name in prover.doubts for name in unknown):
            prover.raise_doubts()
        self._satisfiable.update(name for name in unknown if name not in self._empty)
