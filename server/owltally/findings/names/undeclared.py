"""Names that are used as something that no file of the closure declares them to be.

Most syntaxes let a file leave declarations out, and many do. So a name is reported where there is
a reason to think it a slip: it has a look-alike or another kind, or its neighbours are declared.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from owltally_grammars.document import Span, TextEdit
from owltally_grammars.editing import Replacement, Revision
from owltally_grammars.text import iri_slips
from owltally_grammars.text.spelling import distance
from owltally_grammars.vocabulary import NOUNS, is_built_in, local_name
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import XSD, Entity

from owltally.findings import failures
from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding, Fix
from owltally.findings.names import namespaces
from owltally.findings.names.lookalikes import Lookalikes, Spellings
from owltally.findings.names.page import Page
from owltally.findings.names.vocabulary import KINDS, Kind, Vocabulary, namespace_of

CODE = "undeclared-name"
# A file that declares little would otherwise bury its real findings.
MAX_REPORTED = 50
# Each search for a look-alike goes through many names.
_MOST_SEARCHES = 300
_FEW = 3
_SHORTEST_RARE_NAME = 6
# These are outside OWL 2, which is reported elsewhere; a declaration would not help.
_OTHER_XSD_TYPES = frozenset(
    XSD + name
    for names in (
        "date time duration dayTimeDuration yearMonthDuration gYear gYearMonth gMonth gMonthDay",
        "gDay anyType anySimpleType QName NOTATION ID IDREF IDREFS ENTITY ENTITIES NMTOKENS",
    )
    for name in names.split()
)
_PREFIX_CODES = ("undeclared-prefix", iri_slips.PREFIXED)


class Undeclared:
    def __init__(
        self, page: Page, vocabulary: Vocabulary, knowledge: Knowledge, budget: Budget
    ) -> None:
        self._page = page
        self._vocabulary = vocabulary
        self._knowledge = knowledge
        self._budget = budget
        self._used = page.used
        self._is_strict = page.notation.needs_declarations
        self._searches = 0
        self._is_capped = False
        self._meant: dict[Entity, list[str]] = {}

    def findings(self) -> Iterator[Finding]:
        yield from self._spaced()
        yield from namespaces.declared_twins(self._page, self._vocabulary)
        groups: dict[str, list[Entity]] = {}
        for entity in self._missing():
            namespace = namespaces.without_last_mark(entity, self._page.document.prefixes)
            groups.setdefault(namespace, []).append(entity)
        singles: list[Entity] = []
        for namespace, entities in groups.items():
            self._budget.check()
            yield from self._in_namespace(namespace, entities, singles)
        yield from self._each(singles)
        # Where names need no declaration, a look-alike is what makes one suspect.
        if self._is_capped and not self._is_strict and self._vocabulary.declared[owl.Class]:
            reason = f"only the first {_MOST_SEARCHES} undeclared names were compared"
            yield failures.incomplete(failures.header_of(self._page.unit), "slips in names", reason)

    def _missing(self) -> Iterator[Entity]:
        page, declared = self._page, self._vocabulary.declared
        problems = (each for each in page.unit.problems if each.code in _PREFIX_CODES)
        excused = ("_:", *(page.written(each.span).partition(":")[0] + ":" for each in problems))
        # The screening reports these, and `reserved.py` adds what was meant.
        screened = {
            part.iri
            for violation in self._knowledge.violations
            if violation.code in ("undefined-datatype", "reserved-name", "illegal-punning")
            for part in violation.wording
            if isinstance(part, Entity)
        }
        for kind in KINDS:
            for iri in sorted(self._used[kind] - declared[kind] - _OTHER_XSD_TYPES - screened):
                if not iri.startswith(excused):
                    yield kind(iri)

    def _spaced(self) -> Iterator[Finding]:
        page = self._page
        spaced = [kind(iri) for kind, iris in self._used.items() for iri in iris if " " in iri]
        reported = {each.span for each in page.unit.problems}
        for entity, spans in list(page.places(spaced).items())[:MAX_REPORTED]:
            problem = iri_slips.spaced(entity.iri, spans[0], page.document.text)
            if problem and spans[0] not in reported and not page.is_label(spans[0]):
                fix = page.change(entity, iri_slips.without_spaces(entity.iri), spans)
                yield page.warning(problem.code, problem.message, spans[0], [fix])

    def _in_namespace(
        self, namespace: str, entities: list[Entity], singles: list[Entity]
    ) -> Iterator[Finding]:
        """Reports what is wrong with all of them, and adds the other suspects to `singles`."""
        page, vocabulary = self._page, self._vocabulary
        is_foreign = namespace not in vocabulary.namespaces
        if meant := namespaces.meant_namespace(namespace, entities, vocabulary):
            right, twins = meant
            twins = entities if is_foreign and 2 * len(twins) >= len(entities) else twins
            if places := page.places(twins):
                is_whole = is_foreign and len(twins) == len(entities)
                yield namespaces.misspelt(page, namespace, right, places, is_whole)
            entities = [each for each in entities if each not in places]
        if self._knowledge.lacks_imports:
            # The import that was not read probably declares the rest.
            singles += [each for each in entities if self._has_neighbour_alike(each)]
            return
        counts = Counter(type(each) for each in entities)
        suspects = [each for each in entities if self._is_suspect(each, counts)]
        singles += suspects
        if is_foreign and not self._is_strict and not self._is_own(namespace):
            yield from self._foreign(namespace, set(entities).difference(suspects))

    def _is_suspect(self, entity: Entity, undeclared: Counter[Kind]) -> bool:
        """`undeclared` counts the names of its namespace that are."""
        kind, vocabulary = type(entity), self._vocabulary
        if self._is_strict or iri_slips.meant_by_prefix(entity.iri, self._page.document.prefixes):
            return True
        if kind is owl.Individual and entity.iri in self._typed:
            return False  # giving it a type is how RDF introduces an individual, or a pun
        if vocabulary.kinds_of(entity.iri) or self._lookalikes(entity):
            return True
        if kind in (owl.Individual, owl.AnnotationProperty, owl.Datatype):
            return False
        return vocabulary.sizes[kind][namespace_of(entity.iri)] >= undeclared[kind]

    def _has_neighbour_alike(self, entity: Entity) -> bool:
        namespace = namespace_of(entity.iri)
        if namespace not in self._vocabulary.namespaces or type(entity) is owl.Individual:
            return False
        return any(namespace_of(iri) == namespace for iri in self._lookalikes(entity))

    def _is_own(self, namespace: str) -> bool:
        document = self._page.document
        iris = [unit.document.ontology_iri for unit in self._vocabulary.units]
        is_default = namespace == document.prefixes.get("")
        return is_default or any(iri and namespace.startswith(iri.rstrip("#/")) for iri in iris)

    @cached_property
    def _typed(self) -> set[str]:
        axioms = self._knowledge.axioms
        return {each.individual.iri for each in axioms if type(each) is owl.ClassAssertion}

    def _lookalikes(self, entity: Entity) -> list[str]:
        if entity not in self._meant and self._searches < _MOST_SEARCHES:
            self._budget.check()
            self._searches += 1
            found = self._vocabulary.lookalikes.of(entity)
            if not self._is_strict:
                found = [iri for iri in found if self._is_plausible(entity, iri)]
                found = found or self._commoner_twins(entity)
            self._meant[entity] = found
        self._is_capped |= entity not in self._meant and type(entity) is not owl.Individual
        return self._meant.get(entity, [])

    def _is_plausible(self, entity: Entity, iri: str) -> bool:
        """`foaf:Person` is no slip for `:Person`, but `:Person` may be one for `foaf:Person`."""
        namespace = namespace_of(entity.iri)
        if namespace == namespace_of(iri) or (is_built_in(entity.iri) and is_built_in(iri)):
            return True
        is_same = local_name(iri) == local_name(entity.iri)
        return is_same and namespace in self._vocabulary.namespaces and not is_built_in(iri)

    def _commoner_twins(self, entity: Entity) -> list[str]:
        """Where nothing is declared, a long name that occurs once beside a frequent one."""
        uses, namespace = self._uses, namespace_of(entity.iri)
        if len(local_name(entity.iri)) < _SHORTEST_RARE_NAME or uses[entity.iri] != 1:
            return []
        alike = (iri for iri in self._used_lookalikes.of(entity) if uses[iri] > 1)
        return [
            iri for iri in alike if namespace_of(iri) == namespace and _is_typo(entity.iri, iri)
        ]

    @cached_property
    def _used_lookalikes(self) -> Lookalikes:
        return Lookalikes(self._used)

    @cached_property
    def _uses(self) -> Counter[str]:
        axioms = self._knowledge.axioms
        return Counter(entity.iri for axiom in axioms for entity in owl.signature([axiom]))

    def _foreign(self, namespace: str, entities: set[Entity]) -> Iterator[Finding]:
        """One note for a vocabulary that is used, but not imported."""
        page = self._page
        terms = [each for each in entities if type(each) in _TERMS]
        prefix = next((f"{k}:" for k, iri in page.names.prefixes.items() if iri == namespace), "")
        title = f"The vocabulary {prefix if len(prefix) > 1 else f'<{namespace}>'} is used"
        if not terms or any(each.message.startswith(title) for each in page.unit.problems):
            return
        if not (page.document.declared or page.document.ontology_iri):
            return  # loose axioms or triples, whose author expects no more
        if places := page.places(terms):
            named = ", ".join(f"'{local_name(each.iri)}'" for each in list(places)[:_FEW])
            more = f" and {len(places) - _FEW:,} more" * (len(places) > _FEW)
            message = (
                f"{title}, but is neither imported nor declared, so what it says of {named}{more} "
                "is not checked."
            )
            yield page.warning(CODE, message, next(iter(places.values()))[0])

    def _each(self, entities: list[Entity]) -> Iterator[Finding]:
        page = self._page
        reported = {each.span for each in page.unit.problems}
        places = [each for each in page.places(entities).items() if each[1][0] not in reported]
        if len(places) > MAX_REPORTED and not self._is_strict:
            places.sort(key=lambda each: not self._meant.get(each[0]))
        for entity, spans in places[:MAX_REPORTED]:
            self._budget.check()
            yield self._name(entity, spans)
        if rest := places[MAX_REPORTED:]:
            message = f"The undeclared names from here on, {len(rest):,} in all, are not reported."
            yield page.warning(CODE, message, min(spans[0] for _, spans in rest))

    def _name(self, entity: Entity, spans: Sequence[Span]) -> Finding:
        page, span, kind = self._page, spans[0], type(entity)
        if iri := iri_slips.meant_by_prefix(entity.iri, page.document.prefixes):
            message = iri_slips.not_expanded(entity.iri, "What stands in angle brackets is")
            fix = page.fix("Remove the brackets", _unbracketed(page, spans))
            return page.warning(
                iri_slips.PREFIXED, message, span, [fix or page.change(entity, iri, spans)]
            )
        shown = page.shown(entity, span)
        message = f"{shown} is not declared; it is read as {NOUNS[kind]}."
        for other in self._vocabulary.kinds_of(entity.iri):
            message = f"{shown} is declared as {NOUNS[other]}, but used here as {NOUNS[kind]}."
        meant = [] if page.is_label(span) else self._lookalikes(entity)
        offers = [page.shown(iri) for iri in meant]
        if label := self._label(entity, span):
            # A message puts quotes round a bare name, and then it looks like the label.
            offers.append(f"the label {label}, in quotes" if label == shown else label)
        if offers:
            message += f" Did you mean {offers[0]}?"
        members = self._members_meant(entity) if kind is owl.Individual else []
        if members and not offers:
            message += " For any member of the class, the restriction is 'some', not 'value'."

        def fixes() -> Iterator[Fix | None]:
            yield from (page.change(entity, iri, spans) for iri in meant)
            if label:
                yield page.fix(f"Change to {offers[-1]}", (TextEdit(each, label) for each in spans))
            if members:
                yield page.revision(f"Change to some {shown}", Revision(members))
            yield page.declaration(entity, span)

        return page.warning(CODE, message, span, fixes())

    def _members_meant(self, individual: Entity) -> list[Replacement]:
        """The axioms with `value` before a class, each with `some` in its place."""
        if individual.iri not in self._vocabulary.declared[owl.Class]:
            return []
        found = []
        for statement in self._page.document.statements:
            axiom = statement.axiom
            for path, part in owl.walk(statement.axiom):
                if isinstance(part, owl.Value) and part.value == individual:
                    some = owl.Some(part.property, owl.Class(individual.iri))
                    axiom = owl.replace_at(axiom, path, some)
            if axiom is not statement.axiom:
                found.append(Replacement(statement, axiom))
        return found

    def _label(self, entity: Entity, span: Span) -> str | None:
        """A label of an entity of this kind. Without quotes, only the very same one counts."""
        page = self._page
        if page.notation.label_name("") is None:
            return None
        written, labels = page.written(span), page.names.labels
        if page.is_label(span):
            owners = [iri for _, iri in sorted(self._labels.close_to(written[1:-1]))]
        else:
            owners = [iri for iri, label in labels.items() if label == written]
        for iri in owners:
            is_unique = list(labels.values()).count(labels[iri]) == 1
            if is_unique and iri in self._vocabulary.declared[type(entity)]:
                return page.notation.label_name(page.names.label(iri) or "")
        return None

    @cached_property
    def _labels(self) -> Spellings:
        return Spellings((label, iri) for iri, label in self._page.names.labels.items())


_TERMS = (owl.Class, owl.ObjectProperty, owl.DataProperty)


def _is_typo(rare: str, common: str) -> bool:
    """Names that differ at an end, as `TeamA` and `TeamB` do, are more often a series."""
    one, other = local_name(rare), local_name(common)
    if one.lower() == other.lower():
        return True
    return one[:2] == other[:2] and one[-1] == other[-1] and distance(one, other, 1) == 1


def _unbracketed(page: Page, spans: Sequence[Span]) -> Iterator[TextEdit]:
    for span in spans:
        if (written := page.written(span)).startswith("<"):
            yield TextEdit(span, written[1:-1])
