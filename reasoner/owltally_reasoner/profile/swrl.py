"""SWRL rules that cannot be evaluated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Premise, axioms_of
from owltally_reasoner.owl import Axiom
from owltally_reasoner.profile.survey import Survey
from owltally_reasoner.profile.violations import Violation, place_of
from owltally_reasoner.swrl import safety


def unevaluable_rules(survey: Survey, axioms: Sequence[Axiom]) -> Iterator[Violation]:
    """One that cannot fire stays, with a warning. Should a question make it fire after all, the
    tableau leaves that question undecided."""
    found = {rule: each for rule in survey.rules if (each := next(safety.obstacles(rule), None))}
    if not found:
        return
    modules = Modules()
    modules.update(tuple(map(Premise, axioms)))
    in_reach = set(axioms_of(modules.module()))
    has_names = any(not iri.startswith("_:") for iri in survey.names[owl.Individual])
    for rule, (atom, cause) in found.items():
        terms = (term for each in rule.body for term in safety.individual_arguments(each))
        needs_names = any(isinstance(term, owl.Variable) for term in terms)
        places = (place_of(rule, atom),)
        if rule in in_reach and (has_names or not needs_names):
            wording = f"this rule cannot be evaluated: {cause}"
            yield Violation("unsupported-rule", "unknown", places, (wording,))
        else:
            wording = f"this rule applies to no individual, and could not be evaluated: {cause}"
            yield Violation("unsupported-rule", "none", places, (wording,))
