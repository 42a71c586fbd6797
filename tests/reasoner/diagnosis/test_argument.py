from dataclasses import replace

import pytest
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.diagnosis import refutes
from owltally_reasoner.diagnosis.argument.arguing import argue
from owltally_reasoner.diagnosis.argument.confirming import confirm
from owltally_reasoner.diagnosis.argument.steps import Claim, leading_to
from owltally_reasoner.options import Options
from owltally_reasoner.selfcheck import SelfCheckFailed

from benchmarks.generator import random_ontology
from tests.reasoner.diagnosis.support import BASE, read

A = owl.Class(BASE + "A")


def argued(axioms, member):
    claims = [Claim(axiom, axiom) for axiom in axioms]
    return argue(claims, member, Budget(), Options(self_check=True))


def without(step, lost):
    """The argument, with one step robbed of its axiom."""
    premises = tuple(without(each, lost) for each in step.premises)
    return replace(step, premises=premises, claim=None if step is lost else step.claim)


def test_each_step_follows_and_nothing_with_a_model_is_refuted():
    found = 0
    for seed in range(150):
        axioms = random_ontology(seed, full=bool(seed % 2))[:7]
        for subject in [each for each in owl.signature(axioms) if isinstance(each, owl.Class)][:1]:
            if argued(axioms, subject) is not None:
                try:
                    assert refutes(axioms, subject, Budget(2)), seed
                except Undecided:
                    continue
                found += 1
    assert found > 15


@pytest.mark.parametrize(
    "text",
    [
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) ObjectPropertyRange(:r :C)"
        "DisjointClasses(:B :C)",
        "SubClassOf(:A ObjectMinCardinality(3 :r :B)) SubClassOf(:B :C)"
        "SubClassOf(:A ObjectMaxCardinality(2 :r :C))",
        "SubClassOf(:A DataSomeValuesFrom(:p xsd:string)) DataPropertyRange(:p xsd:integer)",
    ],
)
def test_a_step_without_its_axiom_is_caught(text):
    end = argued(read(text), A)
    citing = [step for step in leading_to(end) if step.claim]
    assert len(citing) == len(read(text))
    for step in citing:
        with pytest.raises(SelfCheckFailed):
            confirm(without(end, step), A)


def test_a_case_that_is_left_out_or_never_assumed_is_caught():
    text = """SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)
        SubClassOf(:D owl:Nothing)"""
    end = argued(read(text), A)
    for forged in (replace(end, cases=end.cases[:1]), end.cases[0][1]):
        with pytest.raises(SelfCheckFailed):
            confirm(forged, A)
