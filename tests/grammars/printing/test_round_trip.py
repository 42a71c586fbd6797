"""What is printed reads back as the same axioms."""

import pytest
from owltally_grammars.dl.printing import DLPrinter
from owltally_grammars.document import Syntax
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of, to_functional
from owltally_grammars.parser import Parser
from owltally_reasoner import owl

from tests.grammars.manchester.support import PLAIN, Generator, edited, parse


def read(text, syntax):
    document = Parser().parse(text, syntax=syntax)
    assert not document.problems, text
    return [statement.axiom for statement in document.statements]


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("syntax", [Syntax.MANCHESTER, Syntax.FUNCTIONAL])
def test_whole_ontologies(syntax, seed):
    axioms = Generator(seed).ontology()
    assert sorted(read(notation_of(syntax).write(axioms), syntax), key=repr) == sorted(
        axioms, key=repr
    )


@pytest.mark.parametrize("seed", range(10))
def test_functional_syntax_with_full_iris(seed):
    axioms = Generator(seed).ontology(30)
    text = "Ontology(" + "\n".join(map(to_functional, axioms)) + ")"
    assert [statement.axiom for statement in Parser().parse(text).statements] == axioms


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("style", ["unicode", "ascii", "latex"])
def test_dl_notation(style, seed):
    axioms = Generator(seed, PLAIN, data=False).ontology()
    roles = [each for each in owl.signature(axioms) if isinstance(each, owl.ObjectProperty)]
    axioms += [owl.Characteristic(role, owl.Trait.TRANSITIVE) for role in roles]
    text = "\n".join(DLPrinter(Names(), style, strict=True).term(axiom) for axiom in axioms)
    assert read(text, Syntax.DL) == axioms


def test_a_dl_file_shows_that_a_lone_inclusion_is_about_roles():
    axiom = owl.SubPropertyOf(owl.ObjectProperty("r"), owl.ObjectProperty("s"))
    assert read(notation_of(Syntax.DL).write([axiom]), Syntax.DL)[0] == axiom


@pytest.mark.parametrize("seed", range(10))
def test_the_span_of_each_part_can_be_replaced_by_its_rendering(seed):
    document = parse(Generator(seed).text(5))
    names = Names(document)
    for number, statement in enumerate(document.statements):
        for path, part in list(owl.walk(statement.axiom))[1:8]:
            if (span := statement.span_at(path)) and not isinstance(part, owl.Literal | owl.Facet):
                text = notation_of(Syntax.MANCHESTER).render(
                    part, names, inside=owl.part_at(statement.axiom, path[:-1])
                )
                after = parse(edited(document.text, [(span, text)]))
                assert after.statements[number].axiom == statement.axiom
