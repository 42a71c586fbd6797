"""Counting is found by meaning. At this size, a search that tried merges would never finish."""

import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner.budget import Budget
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner

from benchmarks.phrasings import PHRASINGS, written

PLACES = 16


def refutation(name, members, options=None):
    document = Parser().parse(written(name, members, PLACES))
    axioms = [statement.axiom for statement in document.statements]
    return Reasoner(axioms, Budget(120), options).inconsistency()


@pytest.mark.parametrize("name", PHRASINGS)
def test_one_too_many_is_a_conflict_and_just_enough_is_none(name):
    assert refutation(name, PLACES + 1) is not None
    assert refutation(name, PLACES) is None


@pytest.mark.parametrize("name", PHRASINGS)
def test_the_tally_is_short_by_one(name):
    tally = refutation(name, PLACES + 1, Options().for_tallies()).tallies[0]
    assert (tally.total_needed, tally.total_available) == (PLACES + 1, PLACES)
