"""Every fix that is offered is applied, and must do what its title says."""

import random

import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.notation import notation_of
from owltally_reasoner import owl

from tests.server.explain.support import Checked
from tests.server.repair.claims import check_fixes

BASE = "http://example.org/t#"
A, B, C, D = (owl.Class(BASE + name) for name in "ABCD")
R, S = (owl.ObjectProperty(BASE + name) for name in "rs")
NAMES = tuple(owl.Individual(f"{BASE}o{n}") for n in range(4))


def faulty(rng):
    """One or two of the usual mistakes, with random numbers and among harmless axioms."""
    low, high = rng.randint(1, 3), rng.randint(2, 4)
    most = low + high - rng.randint(1, 2)
    mistakes = [
        [owl.Min(low, R, A), owl.Min(high, R, B), owl.Max(most, R, owl.THING)],
        [owl.Exactly(low, S, A), owl.Min(low + high, S, A)],
        [owl.Min(high + 1, R, owl.THING), owl.Only(R, owl.OneOf(NAMES[:high]))],
        [owl.Some(S, A), owl.Only(S, owl.Or((B, owl.NOTHING)))],
        [owl.Some(R, owl.And((A, B)))],
        [A, B],
    ]
    axioms = [owl.DisjointClasses(rng.choice([(A, B), (A, D, B)])), owl.DifferentIndividuals(NAMES)]
    for parts in rng.sample(mistakes, rng.randint(1, 2)):
        if len(parts) > 1 and rng.random() < 0.5:
            parts = [owl.And(tuple(parts))]
        axioms += [owl.SubClassOf(C, part) for part in parts]
    extras = [
        owl.ClassAssertion(owl.Individual(BASE + "c"), C),
        owl.Characteristic(S, owl.Trait.FUNCTIONAL),
        owl.Range(R, owl.Or((A, B))),
    ]
    axioms += [axiom for axiom in extras if rng.random() < 0.3]
    return rng.sample(axioms, len(axioms))


@pytest.mark.parametrize("seed", range(45))
def test_every_fix_does_what_its_title_says(seed):
    rng = random.Random(seed)
    syntax = [Syntax.MANCHESTER, Syntax.FUNCTIONAL, Syntax.DL][seed % 3]
    lines = notation_of(syntax).write(faulty(rng)).splitlines()
    if syntax is Syntax.DL:
        lines = [line.replace(f"<{BASE}", "").replace(">", "") for line in lines]
    noted = [
        f"{line} # note {n} 😀" if rng.random() < 0.4 else line for n, line in enumerate(lines)
    ]
    checked = Checked(rng.choice(["\n", "\r\n"]).join(noted), f"t.{('omn', 'ofn', 'dl')[seed % 3]}")
    assert checked.conflicts
    for index in range(len(checked.conflicts)):
        assert check_fixes(checked, index)
