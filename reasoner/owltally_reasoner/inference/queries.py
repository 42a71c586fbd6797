"""Questions about an ontology: what can exist, what follows and why, and where a name belongs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, OutOfTime, Undecided
from owltally_reasoner.diagnosis.counterexamples import LINK, counterexamples, members
from owltally_reasoner.diagnosis.minimising import minimise
from owltally_reasoner.diagnosis.prover import Probe, Prover, refute_all
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import (
    BUILT_IN,
    Premise,
    Premises,
    Register,
    axioms_of,
    names_in,
)
from owltally_reasoner.options import Options
from owltally_reasoner.owl import And, Axiom, Class, Expression, Individual, Not, SubClassOf
from owltally_reasoner.profile import screen

# A class that can have more members than this counts as unbounded.
LARGEST_CAPACITY = 1_000_000
MOST_WITNESSES = 2000
FIRST_TURN = 0.3  # seconds


class Queries:
    """Takes axioms that passed `restrictions.screen`. A question that cannot be answered raises
    `Undecided`; `budget` can then be replaced and the question asked again."""

    def __init__(
        self, axioms: Iterable[Axiom], budget: Budget | None = None, options: Options | None = None
    ) -> None:
        self.budget = budget or Budget()
        self._options = options
        self._modules = Modules()
        self._modules.update(Register().enter(axioms))
        self._consistent: bool | None = None

    def is_consistent(self) -> bool:
        if self._consistent is None:
            self._consistent = self._refutation(self._modules.module(), [Probe()]) is None
        return self._consistent

    def is_satisfiable(self, expression: Expression) -> bool:
        return not self.entails(SubClassOf(expression, owl.NOTHING))

    def entails(self, axiom: Axiom) -> bool:
        return self._refutation(*self._question(axiom)) is not None

    def justification(self, axiom: Axiom) -> tuple[Axiom, ...] | None:
        """A minimal set of axioms that entails this one; None if it does not follow."""
        module, probes = self._question(axiom)
        core = self._refutation(module, probes)
        if core is None:
            return None
        shrunk = minimise(core, probes, self.budget, self._options)
        if not shrunk.minimal:
            raise Undecided("it follows, but no minimal reason was found in time")
        return axioms_of(shrunk.premises)

    def equivalents(self, named: Class) -> tuple[Class, ...]:
        return _sorted(self._place(named)[0])

    def superclasses(self, named: Class, direct: bool = False) -> tuple[Class, ...]:
        _, above, hierarchy = self._place(named)
        return _sorted(hierarchy.lowest(above) if direct else above)

    def subclasses(self, named: Class, direct: bool = False) -> tuple[Class, ...]:
        same, _, hierarchy = self._place(named)
        if not hierarchy.is_inhabited(named):
            return ()
        candidates = self._classes_that_reach(named)
        hierarchy = self._hierarchy([named, *candidates])
        below = {
            each
            for each in candidates
            if each not in same and hierarchy.is_inhabited(each) and hierarchy.is_in(each, named)
        }
        if direct:
            below = {each for each in below if not hierarchy.has_above(each, below)}
        return _sorted(below)

    def types(self, individual: Individual, direct: bool = False) -> tuple[Class, ...]:
        if not self.is_consistent():
            return ()
        hierarchy = self._hierarchy([])
        found = hierarchy.above(individual)
        return _sorted(hierarchy.lowest(found) if direct else found)

    def capacity(self, expression: Expression) -> int | None:
        """The most members that a class can have; None if that is over `LARGEST_CAPACITY`."""
        if not self.is_satisfiable(expression):
            return 0
        asked = Premise(SubClassOf(expression, owl.NOTHING))
        module = self._modules.module(asked.names)
        if not any(premise.is_far_reaching for premise in (asked, *module)):
            return None  # any number of models can be laid side by side

        terminology = self._modules.module(asked.names, assertions=False)

        def fits(count: int) -> bool:
            crowd = Probe(owl.Min(count, LINK, expression))
            ways = [(module, crowd)]
            if count <= MOST_WITNESSES:
                ways.insert(0, (module, members(count, expression)))
            if terminology != module:
                ways.insert(0, (terminology, crowd))
            return self._stands(ways, module)

        if fits(LARGEST_CAPACITY + 1):
            return None
        possible, too_many = 1, 2
        while fits(too_many):
            possible, too_many = too_many, 2 * too_many
        while too_many - possible > 1:
            middle = (possible + too_many) // 2
            possible, too_many = (middle, too_many) if fits(middle) else (possible, middle)
        return possible

    def _stands(self, ways: list[tuple[Premises, Probe]], module: Premises) -> bool:
        """Tries ways to put one question in ever longer turns, as any of them may be the hard one.
        A part of the module can refute a probe, but cannot show that it stands."""
        turn = FIRST_TURN
        while True:
            for way in list(ways):
                budget = self.budget.slice(turn) if len(ways) > 1 else self.budget
                try:
                    core = refute_all(way[0], way[1:], budget, self._options, raise_doubts=True)
                except OutOfTime:
                    self.budget.check()
                    continue
                if core is not None or way[0] is module:
                    return core is None
                ways.remove(way)
            turn *= 3

    def _question(self, axiom: Axiom) -> tuple[Premises, list[Probe]]:
        module = self._modules.module(Premise(axiom).names)
        ontology = axioms_of(module)
        # What is asked need not be allowed beside the ontology, as long as its probes are.
        if not isinstance(axiom, owl.DatatypeDefinition | owl.SubPropertyChain):
            _require_meaning([axiom])
        probes = list(counterexamples(axiom, ontology, self.budget))
        _require_meaning([*ontology, *(each for probe in probes for each in probe.as_axioms())])
        return module, probes

    def _refutation(self, module: Premises, probes: Sequence[Probe]) -> Premises | None:
        return refute_all(module, probes, self.budget, self._options, raise_doubts=True)

    def _hierarchy(self, classes: Sequence[Class]) -> _Hierarchy:
        return _Hierarchy(Prover(self._modules.module(classes), self.budget, self._options))

    def _place(self, named: Class) -> tuple[set[Class], set[Class], _Hierarchy]:
        """The other classes that are equivalent to this one, and those strictly above it."""
        hierarchy = self._hierarchy([named])
        above = hierarchy.above(named) if hierarchy.is_inhabited(named) else set()
        same = {each for each in above if hierarchy.is_in(each, named)}
        return same, above - same, hierarchy

    def _classes_that_reach(self, named: Class) -> list[Class]:
        """A subclass has the class in its module, and so some axiom that mentions it."""
        premises = self._modules.premises
        mentions = [premise for premise in premises if named in premise.names]
        reached = None
        if named != owl.THING and self._modules.separable:
            reached = self._modules.reach(mentions, assertions=False)
        return [
            name
            for name in names_in(premises)
            if isinstance(name, Class)
            and name != named
            and (reached is None or name.iri in reached)
        ]


class _Hierarchy:
    """Subsumption among the classes of one module. A model rules out most pairs without a test."""

    def __init__(self, prover: Prover) -> None:
        self._prover = prover
        self._possible: dict[Class | Individual, set[Class]] = {}
        self._known: dict[tuple[Class | Individual, Class], bool] = {}

    def is_inhabited(self, named: Class) -> bool:
        return not self._is_empty(named)

    def _is_empty(self, expression: Expression) -> bool:
        core = self._prover.refute(expression)
        self._prover.raise_doubts()
        return core is not None

    def _possible_types(self, subject: Class | Individual) -> set[Class]:
        if subject not in self._possible:
            self._possible[subject] = self._prover.possible_types(subject)
        return self._possible[subject]

    def is_in(self, subject: Class | Individual, named: Class) -> bool:
        if named == owl.THING:
            return True
        if named not in self._possible_types(subject):
            return False
        if (subject, named) not in self._known:
            member = subject if isinstance(subject, Class) else owl.OneOf((subject,))
            self._known[subject, named] = self._is_empty(And((member, Not(named))))
        return self._known[subject, named]

    def above(self, subject: Class | Individual) -> set[Class]:
        candidates = (each for each in self._possible_types(subject) if each.iri not in BUILT_IN)
        return {each for each in candidates if each != subject and self.is_in(subject, each)}

    def has_above(self, named: Class, among: set[Class]) -> bool:
        candidates = self._possible_types(named) & among - {named}
        return any(self.is_in(named, each) and not self.is_in(each, named) for each in candidates)

    def lowest(self, classes: set[Class]) -> set[Class]:
        return {
            each
            for each in classes
            if not any(
                other != each and self.is_in(other, each) and not self.is_in(each, other)
                for other in classes
            )
        }


def _require_meaning(axioms: Sequence[Axiom]) -> None:
    for violation in screen(axioms).violations:
        if violation.effect != "none":
            raise Undecided(f"the question is outside OWL 2 DL: {violation.cause()}")


def _sorted(classes: Iterable[Class]) -> tuple[Class, ...]:
    return tuple(sorted(classes, key=lambda each: each.iri))
