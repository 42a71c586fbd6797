"""Converting between the notations that people write loses nothing."""

from random import Random

import pytest
from owltally_grammars.contents import Declaration, Remark
from owltally_grammars.document import Syntax
from owltally_grammars.notation import Inexpressible, notation_of
from owltally_grammars.parser import Parser
from owltally_grammars.writing import declaring, with_full_iris
from owltally_reasoner import owl

from tests.grammars.formats.samples import Sampler

FUNCTIONAL = """Prefix(:=<urn:t#>)
Ontology(<urn:t> <urn:t/1> Import(<urn:other>)
Annotation(Annotation(:by "me") rdfs:comment "all of it"@en)
Declaration(Annotation(:by _:x) Class(:A))
Declaration(Class(:B)) Declaration(Class(:some)) Declaration(AnnotationProperty(:by))
Declaration(AnnotationProperty(:who)) Declaration(ObjectProperty(:r))
AnnotationAssertion(Annotation(:by :B) Annotation(Annotation(:who "1"^^xsd:int) :by <urn:far>)
    rdfs:label :A "an \\"A\\"")
AnnotationAssertion(:by _:x "true"^^xsd:boolean)
SubAnnotationPropertyOf(Annotation(:by "2"^^xsd:integer) :who :by)
AnnotationPropertyRange(:by xsd:string)
SubClassOf(Annotation(:by "you") :A :some) SubClassOf(:A :B)
SubClassOf(Annotation(:by "gci") ObjectSomeValuesFrom(:r :A) :B)
DisjointClasses(Annotation(:by "list") :A :B :some)
HasKey(Annotation(:by "key") :A (:r) ())
DLSafeRule(Annotation(:by "rule") Body(ClassAtom(:A Variable(:v))) Head())
)"""
WRITTEN = (Syntax.MANCHESTER, Syntax.FUNCTIONAL)


def contents(text):
    document = Parser().parse(text)
    return notation_of(document).contents(document)


def said(contents):
    header = contents.ontology_iri, contents.version_iri, [*contents.imports], [*contents.remarks]
    return header, set(contents.items)


def test_annotations_at_every_level_are_read():
    found = contents(FUNCTIONAL)
    me = Remark("urn:t#by", owl.Literal("me"))
    assert [each.remarks for each in found.remarks] == [(me,)]
    assert found.items[0] == (Declaration(owl.Class("urn:t#A")), (Remark("urn:t#by", "_:x"),))
    assert [len(each.remarks) for each in found.items[6:]] == [2, 0, 1, 0, 1, 0, 1, 1, 1, 1]


@pytest.mark.parametrize("syntax", WRITTEN)
def test_nothing_is_lost(syntax):
    samples = [declaring(Sampler(Random(seed)).axioms(), syntax) for seed in range(5)]
    for original in (contents(FUNCTIONAL), *samples):
        assert said(contents(notation_of(syntax).write_contents(original))) == said(original)


def test_each_item_of_a_section_has_its_own_annotations():
    found = contents("Class: A SubClassOf: B, Annotations: p 1, p 2 C, D")
    assert [len(each.remarks) for each in found.items] == [0, 0, 2, 0]


def test_what_would_be_lost_is_refused():
    with pytest.raises(Inexpressible, match="not read"):
        contents("Class: A SubClassOf: (B")
    with pytest.raises(Inexpressible, match="urn:nothing"):
        loose = contents('AnnotationAssertion(rdfs:label <urn:nothing> "x")')
        notation_of(Syntax.MANCHESTER).write_contents(loose)


def test_the_names_of_dl_notation_become_iris():
    text = notation_of(Syntax.FUNCTIONAL).write_contents(with_full_iris(contents("'a b' ⊑ ∃r.⊤")))
    assert "SubClassOf(<urn:unnamed:ontology#a%20b> ObjectSomeValuesFrom(:r owl:Thing))" in text
