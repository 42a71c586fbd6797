"""Every fix that is offered is applied, and must do what its title says."""

import random

import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.notation import Inexpressible, notation_of, to_functional
from owltally_grammars.obo.identifiers import Identifiers
from owltally_grammars.obo.printing import Printer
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


COMMENTS = {
    Syntax.MANCHESTER: "# {}",
    Syntax.FUNCTIONAL: "# {}",
    Syntax.DL: "# {}",
    Syntax.TURTLE: "# {}",
    Syntax.RDF_XML: "<!-- # {} -->",
    Syntax.OWL_XML: "<!-- # {} -->",
    Syntax.OBO: "! # {}",
}


def obo(axioms):
    """In stanzas where it can be, and otherwise in the header."""
    printer, stanzas, others = Printer(Identifiers(idspaces={"t": BASE})), {}, []
    for axiom in axioms:
        try:
            subject, lines = printer.lines(axiom)
            stanzas.setdefault(subject, printer.head(subject)).extend(map(printer.text, lines))
        except Inexpressible:
            others.append(to_functional(axiom))
    lines = [line for stanza in stanzas.values() for line in ("", *stanza)]
    return "\n".join([f"idspace: t {BASE}", f"owl-axioms: Ontology({' '.join(others)})", *lines])


@pytest.mark.parametrize("seed", range(9))
@pytest.mark.parametrize("syntax", COMMENTS)
def test_every_fix_does_what_its_title_says(syntax, seed):
    rng = random.Random(f"{syntax.value} {seed}")
    lines = (obo if syntax is Syntax.OBO else notation_of(syntax).write)(faulty(rng)).splitlines()
    if syntax is Syntax.DL:
        lines = [line.replace(f"<{BASE}", "").replace(">", "") for line in lines]
    for n, line in enumerate(lines):
        has_room = line.endswith(">") if "XML" in syntax.name else not line.startswith("owl-ax")
        if has_room and rng.random() < 0.4:
            lines[n] += " " + COMMENTS[syntax].format(f"note {n} 😀")
    checked = Checked(
        rng.choice(["\n", "\r\n"]).join(lines), "t.dl" if syntax is Syntax.DL else "t"
    )
    assert checked.document.syntax is syntax
    assert checked.conflicts
    for index in range(len(checked.conflicts)):
        assert check_fixes(checked, index)
