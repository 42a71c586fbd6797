"""Questions about an ontology: what can exist, what follows and why, and where a name belongs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, cached_property

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided
from owltally_reasoner.collector import collector_paused
from owltally_reasoner.inference.hierarchy import THING, Hierarchy, Prepared
from owltally_reasoner.inference.taxonomy import Progress, Taxonomy, classify
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import BUILT_IN, Premise, Premises, Register, axioms_of
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom, Class, Expression, Individual, SubClassOf
from owltally_reasoner.profile import screen
from owltally_reasoner.proving.counterexamples import LINK, counterexamples, members
from owltally_reasoner.proving.minimising import minimise
from owltally_reasoner.proving.prover import Probe, refute_all
from owltally_reasoner.saturation import Saturation

# A class that can have more members than this counts as unbounded.
LARGEST_CAPACITY = 1_000_000
MOST_WITNESSES = 2000
FIRST_TURN = 0.3  # seconds

_ASKED = Class("urn:owltally:asked")


class Queries:
    """Takes axioms that passed `profile.screen`. A question that cannot be answered raises
    `Undecided`; `budget` can then be replaced and the question asked again."""

    def __init__(
        self,
        axioms: Iterable[Axiom],
        budget: Budget | None = None,
        options: Options | None = None,
        *,
        declared: Collection[owl.Entity] = (),
        prepared: Prepared | None = None,
    ) -> None:
        self.budget = budget or Budget()
        self.axioms = tuple(axioms)
        self._options = options or Options()
        self._declared = declared
        self._prepared = prepared
        self._consistent = prepared.is_consistent if prepared else None
        self._children: tuple[dict[str, list[str]], list[str]] | None = None

    def is_consistent(self) -> bool:
        if self._consistent is None:
            self._consistent = self._hierarchy.saturated.is_consistent
        if self._consistent is None:
            self._consistent = self._refutation(self._modules.module(), [Probe()]) is None
        return self._consistent

    def is_satisfiable(self, expression: Expression) -> bool:
        if isinstance(expression, Class):
            saturated = self._hierarchy.saturated
            if saturated.is_settled(expression.iri) or saturated.is_empty(expression.iri):
                return self.is_inhabited(expression)
        return not self.entails(SubClassOf(expression, owl.NOTHING))

    def entails(self, axiom: Axiom) -> bool:
        return self._refutation(*self._question(axiom)) is not None

    def includes(self, subject: Class | Individual, named: Class) -> bool:
        """As `entails`, for many questions about names."""
        if isinstance(subject, Individual):
            return not self.is_consistent() or named.iri in (
                THING,
                *self._ready().types(subject.iri),
            )
        if not self.is_inhabited(subject):
            return True
        return named.iri == THING or named.iri in self._ready().above(subject.iri)

    def is_inhabited(self, named: Class) -> bool:
        return self.is_consistent() and not self._ready().is_empty(named.iri)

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

    def naming(self, expression: Expression) -> tuple[Queries, Class]:
        """The same ontology with a new name for the expression, and that name."""
        axioms = (*self.axioms, owl.EquivalentClasses((_ASKED, expression)))
        _require_meaning(axioms)
        return Queries(axioms, self.budget, self._options, declared=self._declared), _ASKED

    def prepare(self, classes: Iterable[str]) -> None:
        """Makes many questions about these classes cheaper than they are one by one."""
        hierarchy = self._ready()
        for iri in hierarchy.prepare(classes):
            hierarchy.is_empty(iri)

    def names_apart_from(
        self, other: Queries, edits: Collection[Axiom]
    ) -> tuple[list[str], list[str]]:
        """The IRIs of the classes, owl:Thing too, and of the individuals that may be in a class
        that they are not in in the other version, which lacks only the `edits`."""
        saturated, former = self._ready().saturated, other._ready().saturated
        classes, individuals = self._names
        moved = [iri for iri in (THING, *classes) if not saturated.is_as_in(former, iri)]
        is_cheap = all(saturated.is_settled(iri) and former.is_settled(iri) for iri in moved)
        if not (is_cheap and all(map(saturated.is_individual_settled, individuals))):
            modules, edited = self._modules, set(edits)
            premises = [each for each in modules.premises if each.axiom in edited]
            reached = modules.reach(premises, assertions=not modules.separable)
            moved = [iri for iri in moved if reached is None or iri in reached]
            individuals = set() if set(premises).isdisjoint(modules.module()) else individuals
        return sorted(moved), sorted(individuals)

    def stated_types(self, subject: Class | Individual) -> set[Expression]:
        """The superclasses or types that an axiom gives outright."""
        if isinstance(subject, Individual):
            facts = (each for each in self.axioms if type(each) is owl.ClassAssertion)
            return {each.type for each in facts if each.individual == subject}
        iri = subject.iri
        inclusions = (each for each in self.axioms if type(each) is SubClassOf)
        return {each.sup for each in inclusions if type(each.sub) is Class and each.sub.iri == iri}

    def mentioning(self, named: Class) -> tuple[Axiom, ...]:
        return axioms_of(self._modules.in_order(self._modules.mentioning(named.iri)))

    def bearing_on(self, axiom: Axiom) -> tuple[Axiom, ...]:
        """Its module: these axioms include all its justifications."""
        return axioms_of(self._modules.module(Premise(axiom).names))

    def taxonomy(self, progress: Progress | None = None) -> Taxonomy:
        """Raises only `Cancelled`."""
        try:
            if not self.is_consistent():
                return Taxonomy(False)
            hierarchy = self._ready()
        except Cancelled:
            raise
        except Undecided as reason:
            return Taxonomy(None, undecided=reason.with_traceback(None))
        return classify(hierarchy, *self._names, progress)

    def equivalents(self, named: Class) -> tuple[Class, ...]:
        return _sorted(self._ready().equivalents(named.iri)) if self.is_inhabited(named) else ()

    def superclasses(self, named: Class, direct: bool = False) -> tuple[Class, ...]:
        """The strict ones, without owl:Thing. An empty class has none here."""
        if not self.is_inhabited(named):
            return ()
        hierarchy = self._ready()
        if direct:
            return _sorted(hierarchy.parents(named.iri))
        return _sorted(hierarchy.above(named.iri) - {named.iri, *hierarchy.equivalents(named.iri)})

    def subclasses(self, named: Class, direct: bool = False) -> tuple[Class, ...]:
        """The strict ones that are not empty."""
        if not self.is_inhabited(named):
            return ()
        hierarchy = self._ready()
        children, unplaced = self._placed_children()
        candidates = hierarchy.may_be_below(named.iri, unplaced)
        self.prepare(candidates)
        further: dict[str, list[str]] = {}
        for iri in candidates:
            for parent in () if hierarchy.is_empty(iri) else hierarchy.parents(iri) or [THING]:
                further.setdefault(parent, []).append(iri)
        same = {named.iri, *hierarchy.equivalents(named.iri)}
        found, pending = set(same), list(same)
        for iri in pending:
            fresh = {*children.get(iri, ()), *further.get(iri, ())} - found
            found |= fresh
            pending += () if direct else fresh
        return _sorted(found - same)

    def types(self, individual: Individual, direct: bool = False) -> tuple[Class, ...]:
        if not self.is_consistent():
            return ()
        hierarchy = self._ready()
        return _sorted((hierarchy.direct_types if direct else hierarchy.types)(individual.iri))

    def instances(self, named: Class, direct: bool = False) -> tuple[Individual, ...]:
        if not self.is_consistent():
            return ()
        hierarchy = self._ready()
        types = hierarchy.direct_types if direct else hierarchy.types
        if named != owl.THING:
            found = [iri for iri in self._names[1] if named.iri in types(iri)]
        else:
            universal = hierarchy.above(THING)
            found = [iri for iri in self._names[1] if not direct or universal >= set(types(iri))]
        return tuple(map(Individual, sorted(found)))

    def capacity(self, expression: Expression) -> int | None:
        """The most members that a class can have; None if that is over `LARGEST_CAPACITY`."""
        if not self.is_satisfiable(expression):
            return 0
        asked = Premise(SubClassOf(expression, owl.NOTHING))
        if self._modules.separable and not asked.is_far_reaching:
            return None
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

    def _ready(self) -> Hierarchy:
        self._hierarchy.budget = self.budget
        return self._hierarchy

    def _placed_children(self) -> tuple[dict[str, list[str]], list[str]]:
        """The direct subclasses that saturation alone has placed, and the other classes."""
        if self._children is None:
            hierarchy = self._ready()
            saturated = hierarchy.saturated
            children: dict[str, list[str]] = {}
            unplaced = []
            for iri in self._names[0]:
                if placement := saturated.placement(iri):
                    for parent in placement.parents or (THING,):
                        children.setdefault(parent, []).append(iri)
                elif not saturated.is_empty(iri):
                    unplaced.append(iri)
            self._children = children, unplaced
        return self._children

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        if self._prepared:
            saturated, proved = self._prepared.saturated, self._prepared.proved
        else:
            saturation = Saturation(self._options.saturation)
            saturated, proved = saturation.of(self.axioms, self.budget), {}
        return Hierarchy(saturated, self._load_modules, self.budget, self._options, proved)

    @cached_property
    def _load_modules(self) -> Callable[[], Modules]:
        """Holds no reference to `self`, so that a version that is dropped is freed at once."""
        axioms, premises = self.axioms, self._prepared and self._prepared.premises

        @cache
        def load() -> Modules:
            modules = Modules()
            with collector_paused():
                modules.update(premises or Register().enter(axioms))
            return modules

        return load

    @property
    def _modules(self) -> Modules:
        return self._load_modules()

    @cached_property
    def _names(self) -> tuple[set[str], set[str]]:
        """The classes and the named individuals."""
        iris = owl.iris_by_kind(self.axioms)
        for entity in self._declared:
            iris[type(entity)].add(entity.iri)
        return iris[Class] - BUILT_IN, {iri for iri in iris[Individual] if not iri.startswith("_:")}


def _require_meaning(axioms: Sequence[Axiom]) -> None:
    for violation in screen(axioms).violations:
        if violation.effect != "none":
            raise Undecided(f"the question is outside OWL 2 DL: {violation.cause()}")


def _sorted(iris: Iterable[str]) -> tuple[Class, ...]:
    return tuple(map(Class, sorted(iris)))
