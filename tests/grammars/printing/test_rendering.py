import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.manchester.printing import ManchesterPrinter
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible, notation_of

from tests.grammars.manchester.support import parse


def read(text):
    document = parse(text)
    return document.statements[0].axiom, Names(document)


@pytest.mark.parametrize(
    ("text", "manchester", "dl"),
    [
        (
            "Class: A SubClassOf: r min 2 (B or not C) and inverse r max 1",
            "A SubClassOf (r min 2 (B or not C)) and (inverse r max 1)",
            "A ⊑ ≥2 r.(B ⊔ ¬C) ⊓ ≤1 r⁻.⊤",
        ),
        ("Class: A DisjointWith: r value b", "A DisjointWith r value b", "Disjoint(A, ∃r.{b})"),
        ("ObjectProperty: r Range: A", "r Range A", "⊤ ⊑ ∀r.A"),
        ("ObjectProperty: r Characteristics: Functional", "Functional: r", "Func(r)"),
        ("ObjectProperty: r SubPropertyChain: s o t", "s o t SubPropertyOf r", "s ∘ t ⊑ r"),
        ("Individual: a Types: A", "a Type A", "a : A"),
        ("Individual: a Facts: not r b", "not (a r b)", "¬r(a, b)"),
        ("DifferentIndividuals: a, b, c", "DifferentIndividuals: a, b, c", "Different(a, b, c)"),
        ("Individual: a Facts: d 1.5f", "a d 1.5f", "a d 1.5f"),
    ],
)
def test_axioms_on_one_line(text, manchester, dl):
    axiom, names = read(text)
    assert notation_of(Syntax.MANCHESTER).render(axiom, names) == manchester
    assert notation_of(Syntax.RDF_XML).render(axiom, names) == manchester
    assert notation_of(Syntax.DL).render(axiom, names.for_reading()) == dl


def test_an_axiom_to_add_to_a_file():
    axiom, names = read("DataProperty: d Range: xsd:int[> 0]")
    assert ManchesterPrinter(names).frame(axiom) == "DataProperty: d\n    Range: xsd:int[> 0]"
    with pytest.raises(Inexpressible):
        notation_of(Syntax.DL).write([axiom], names)
