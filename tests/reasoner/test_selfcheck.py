"""Each self-check, given something forged."""

import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.parser import Parser
from owltally_reasoner.budget import Budget
from owltally_reasoner.counting.problem import Problem, Row, Rule, Shortfall
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.selfcheck import SelfCheckFailed
from owltally_reasoner.selfcheck.arithmetic import check_answer
from owltally_reasoner.selfcheck.graphs import check_graph
from owltally_reasoner.selfcheck.lemmas import check_lemma
from owltally_reasoner.selfcheck.models import check_one_element
from owltally_reasoner.tableau.graph.facts import Support
from owltally_reasoner.tableau.monitor import Monitor


def axioms(*lines):
    return [each.axiom for each in Parser().parse("\n".join(lines), syntax=Syntax.DL).statements]


def test_an_unfinished_graph():
    reasoner = Reasoner(axioms("a : ∃r.B", "B ⊓ C ⊑ ⊥"))
    assert reasoner.inconsistency() is None
    reasoner._search.graph.levels[0].created.active = False
    with pytest.raises(SelfCheckFailed):
        check_graph(reasoner._search, since=0)


def test_a_shortfall_with_a_rule_too_many_or_too_few():
    three, two, inside = Row((0,), 3, None, "told"), Row((1,), 0, 2, "told"), Rule((0,), (1,))
    weights = {three: 1, two: -1}
    check_answer(Problem([inside], [], [three, two]), Shortfall(weights, [inside]), Budget())
    with pytest.raises(SelfCheckFailed, match="not there"):
        check_answer(Problem([], [], [three, two]), Shortfall(weights, [inside]), Budget())
    with pytest.raises(SelfCheckFailed, match="escapes"):
        check_answer(Problem([inside], [], [three, two]), Shortfall(weights, []), Budget())


def test_a_lemma_that_leaves_out_a_fact_or_a_reason():
    learned = []

    class Recorder(Monitor):
        def learned(self, clash, lemma, proof):
            learned.append((clash, lemma, proof))

    lines = ("a : A ⊔ B", "a : C ⊔ D", "A ⊓ C ⊑ E", "C ⊑ F", "E ⊓ F ⊑ ⊥")
    assert Reasoner(axioms(*lines), monitor=Recorder()).inconsistency() is None
    [(clash, lemma, proof)] = learned
    check_lemma(clash, lemma, proof)
    for index in range(2):
        with pytest.raises(SelfCheckFailed, match="assumption"):
            check_lemma(clash, lemma[index : index + 1], proof)
    with pytest.raises(SelfCheckFailed, match="reason"):
        check_lemma(clash, lemma, Support(proof.facts, proof.why[1:]))
    with pytest.raises(SelfCheckFailed, match="guess"):
        check_lemma(clash, lemma[:1], Support(lemma[1:], proof.why))


@pytest.mark.parametrize("denial", ["A ⊓ B ⊑ ⊥", "a ≠ b", "A ⊑ ≥2 r", "a : ¬A"])
def test_one_element_that_is_no_model(denial):
    check_one_element(axioms("A ⊑ ∃r.B", "r(a, b)"))
    with pytest.raises(SelfCheckFailed):
        check_one_element(axioms("A ⊑ ∃r.B", "r(a, b)", denial))
