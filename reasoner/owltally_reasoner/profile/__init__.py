"""What lies outside OWL 2 DL, and which axioms to set aside so that the rest can be checked."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from owltally_reasoner.collector import collector_paused
from owltally_reasoner.owl import Axiom
from owltally_reasoner.profile.names import misplaced_parts, name_warnings
from owltally_reasoner.profile.roles import irregular_chains, non_simple_uses
from owltally_reasoner.profile.survey import Survey
from owltally_reasoner.profile.violations import Place, Violation

__all__ = ["Place", "Screening", "Violation", "screen"]


class Screening(NamedTuple):
    axioms: tuple[Axiom, ...]  # those that the reasoner can take, in their order
    violations: tuple[Violation, ...]


@collector_paused()
def screen(axioms: Iterable[Axiom]) -> Screening:
    given = tuple(axioms)
    survey = Survey(given)
    found = list(misplaced_parts(survey))
    found += irregular_chains(_kept(survey.property_axioms, found))
    found += non_simple_uses(survey, _kept(survey.property_axioms, found))
    if survey.data:
        from owltally_reasoner.profile.data import data_violations

        found += data_violations(survey, found)
    if survey.rules:
        from owltally_reasoner.profile.swrl import unevaluable_rules

        found += unevaluable_rules(survey, given)
    found += name_warnings(survey)
    return Screening(_kept(given, found), tuple(dict.fromkeys(found)))


def _kept(axioms: Iterable[Axiom], violations: Iterable[Violation]) -> tuple[Axiom, ...]:
    aside = {each.places[0].axiom for each in violations if each.effect != "none"}
    return tuple(axiom for axiom in axioms if axiom not in aside) if aside else tuple(axioms)
