"""What is known to be satisfiable or empty, and how much of it outlives an edit.

Saturation settles what it can, and follows edits by itself. Of what the tableau has found: taking
axioms away keeps everything satisfiable, an added axiom can only empty the names whose module it
is in, and a refutation stands as long as its axioms do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner.budget import Budget
from owltally_reasoner.inference.hierarchy import Hierarchy, Prepared, Proved
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Named, Premise, Premises, axioms_of
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Class, DatatypeDefinition, Individual, ObjectProperty
from owltally_reasoner.proving.prover import Doubt, Probe, Prover
from owltally_reasoner.saturation import Saturated, Saturation

# With more axioms than this beside the assertions, finding a module costs less than compiling all.
WORTH_A_MODULE = 2000
MUCH_DATA = 5000  # assertions


class Verdicts:
    def __init__(self, options: Options) -> None:
        self._options = options
        self.modules = Modules()
        self._saturation = Saturation(options.saturation)
        self._saturated: Saturated | None = None
        self._is_consistent = False  # as far as is known
        # Who shares an element in a model of the consistent ontology, if one was built.
        self.merged: list[list[Individual]] | None = None
        self._inconsistency: Premises | None = None
        self._satisfiable: set[Named] = set()
        self._empty: dict[Named, Premises] = {}
        # Empty under one meaning of a datatype. That lasts while both kinds of answer would.
        self._doubts: dict[Named, tuple[str, Premises]] = {}
        self._proved: Proved = {}
        self.alone: set[str] = set()  # classes that the tableau has shown to have no equivalent
        self._definitions: set[Premise] = set()
        self._whole: Prover | None = None

    def copy(self) -> Verdicts:
        other = Verdicts(self._options)
        other.modules = self.modules.copy()
        other._saturation = self._saturation  # it goes back and forth at the cost of the difference
        other._is_consistent, other._inconsistency = self._is_consistent, self._inconsistency
        other._satisfiable, other._empty = set(self._satisfiable), dict(self._empty)
        other._doubts = dict(self._doubts)
        other._definitions, other.merged = self._definitions, self.merged
        return other

    def update(self, premises: Premises) -> None:
        modules = self.modules
        added = [premise for premise in premises if premise not in modules.position]
        was_separable = modules.separable
        proved = dict(self._proved)  # a copy: the last version may still be asked about
        if proved:
            proved = _unreached(proved, self._reach(list(modules.position.keys() - premises)))
        modules.update(premises)
        definitions = {p for p in premises if type(p.axiom) is DatatypeDefinition}
        if definitions != self._definitions:
            # Even the loss of a definition changes what the reasoner takes a datatype to be.
            self._definitions, self._is_consistent, self._satisfiable = definitions, False, set()
            self.alone, self._doubts = set(), {}
        self._whole = self._saturated = None
        if self._inconsistency is not None and not self._remains(self._inconsistency):
            self._inconsistency = None
        self._empty = {name: core for name, core in self._empty.items() if self._remains(core)}
        self._doubts = {name: it for name, it in self._doubts.items() if self._remains(it[1])}
        if added and self._is_consistent:
            self._is_consistent = set(added).isdisjoint(modules.module())
        if added and (self._satisfiable or proved or self.alone or self._doubts):
            if was_separable and not modules.separable:
                # From now on the assertions bear on classes too.
                added += [premise for premise in premises if premise.is_assertion]
            reached = self._reach(added)
            proved = _unreached(proved, reached)
            self.alone = set() if reached is None else self.alone - reached
            self._satisfiable = {
                name for name in self._satisfiable if not (reached is None or name.iri in reached)
            }
            self._doubts = {
                name: doubt
                for name, doubt in self._doubts.items()
                if not (reached is None or name.iri in reached)
            }
        self._proved = proved

    def _remains(self, core: Premises) -> bool:
        return all(premise in self.modules.position for premise in core)

    def _reach(self, premises: list[Premise]) -> set[str] | None:
        return self.modules.reach(premises, assertions=not self.modules.separable)

    def saturated(self, budget: Budget) -> Saturated:
        if self._saturated is None:
            axioms = axioms_of(self.modules.premises)
            self._saturated = self._saturation.of(axioms, budget, self._has_much_data())
        return self._saturated

    def _has_much_data(self) -> bool:
        """Then a summary decides it far sooner than saturation would."""
        premises = self.modules.premises
        return self._options.summary and sum([p.is_assertion for p in premises]) > MUCH_DATA

    def prepared(self) -> Prepared | None:
        """For questions about this version, which may be put in another thread."""
        if self._saturated is None or self._has_much_data():
            return None
        is_consistent = False if self._inconsistency else self._is_consistent or None
        return Prepared(self.modules.premises, self._saturated, is_consistent, self._proved)

    def hierarchy(self, budget: Budget) -> Hierarchy:
        modules = self.modules
        return Hierarchy(
            self.saturated(budget), lambda: modules, budget, self._options, self._proved
        )

    def for_consistency(self, budget: Budget) -> Prover:
        """The same for any history of edits. Unless a module is much smaller it has all premises,
        and serves for the other questions about this version too."""
        premises = self.modules.premises
        if sum(not premise.is_assertion for premise in premises) > WORTH_A_MODULE:
            module = self.modules.module()
            if 2 * len(module) < len(premises):
                return Prover(module, budget, self._options)
        if self._whole is None:
            self._whole = Prover(premises, budget, self._options)
        self._whole.budget = budget
        return self._whole

    def release(self) -> None:
        self._whole = None

    def inconsistency(self, budget: Budget) -> Premises | None:
        if not self._is_consistent:
            self.merged = None
        if self.saturated(budget).is_consistent:
            return None
        if not self._is_consistent and self._inconsistency is None:
            if self._satisfiable:
                prover = Prover(self.modules.module(), budget, self._options)
            else:
                prover = self.for_consistency(budget)
            self._inconsistency = prover.refute()
            prover.raise_doubts()
            self._is_consistent = self._inconsistency is None
            self.merged = prover.merged_individuals()
        return self._inconsistency and self.modules.in_order(self._inconsistency)

    def empty(self, names: Sequence[Named], budget: Budget) -> Iterator[tuple[Named, Premises]]:
        """The empty ones among names of a consistent ontology, each with a rough core. Saturation
        keeps no reasons, and gives an empty one."""
        saturated = self.saturated(budget)
        related = saturated.related() if any(type(n) is ObjectProperty for n in names) else set()
        unknown = []
        for name in names:
            if type(name) is Class:
                if saturated.is_settled(name.iri):
                    continue
                if saturated.is_empty(name.iri):
                    yield name, ()
                    continue
            elif type(name) is ObjectProperty and name.iri in related:
                continue
            if name in self._empty:
                yield name, self.modules.in_order(self._empty[name])
            elif name not in self._satisfiable and name not in self._doubts:
                unknown.append(name)
        if unknown:
            yield from self._newly_empty(unknown, budget)
        for name in names if self._doubts else ():
            if name in self._doubts:
                raise Doubt(*self._doubts[name])

    def _newly_empty(
        self, unknown: list[Named], budget: Budget
    ) -> Iterator[tuple[Named, Premises]]:
        if self._whole is not None:
            prover = self._whole
            prover.budget = budget
        else:
            module = self.modules.module(unknown, assertions=not self.modules.separable)
            prover = Prover(module, budget, self._options)
        for name, core in prover.empty(unknown):
            self._empty[name] = core
            yield name, core
        for name in unknown:
            if doubt := prover.doubts and prover.doubts.get(Probe.of(name).member):
                self._doubts[name] = doubt
            elif name not in self._empty:
                self._satisfiable.add(name)


def _unreached(proved: Proved, reached: set[str] | None) -> Proved:
    return {} if reached is None else {i: above for i, above in proved.items() if i not in reached}
