"""The premises that a module needs only because they name an individual.

SWRL rules and keys apply to each individual that some axiom names, though that axiom be local.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from owltally_reasoner import owl
from owltally_reasoner.modules.premises import Premise


class Naming:
    def __init__(self) -> None:
        self._rules_and_keys: set[Premise] = set()
        self._individuals: dict[Premise, set[str]] = {}  # of the premises that may be local

    def copy(self) -> Naming:
        other = Naming()
        other._rules_and_keys = set(self._rules_and_keys)
        other._individuals = dict(self._individuals)
        return other

    def add(self, premise: Premise, may_be_local: bool) -> None:
        if type(premise.axiom) in (owl.Rule, owl.HasKey):
            self._rules_and_keys.add(premise)
        if may_be_local and (premise.is_assertion or premise.is_far_reaching):
            self._individuals[premise] = {
                each.iri
                for each in owl.signature([premise.axiom])
                if isinstance(each, owl.Individual) and not each.is_anonymous
            }

    def remove(self, premise: Premise) -> None:
        self._rules_and_keys.discard(premise)
        self._individuals.pop(premise, None)

    def needed(self, always: Iterable[Premise], position: Mapping[Premise, int]) -> set[Premise]:
        """The first to name each individual that no fact of every module is about."""
        if not self._rules_and_keys:
            return set()
        first: dict[str, Premise] = {}
        for premise in sorted(self._individuals, key=position.__getitem__, reverse=True):
            first.update(dict.fromkeys(self._individuals[premise], premise))
        for premise in always if first else ():
            if isinstance(axiom := premise.axiom, owl.ClassAssertion):
                first.pop(axiom.individual.iri, None)
            elif isinstance(axiom, owl.PropertyAssertion):
                first.pop(axiom.subject.iri, None)
                if isinstance(axiom.value, owl.Individual):
                    first.pop(axiom.value.iri, None)
        return set(first.values())
