"""OWL/XML, and the entities that both XML syntaxes allow."""

import pytest
from owltally.language.completion import completions
from owltally.language.renaming import renaming
from owltally_grammars.contents import AnnotationAxiom, Declaration, Item, Remark
from owltally_grammars.editing import Removal, Replacement, Revision
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.text import limits
from owltally_reasoner import owl

from tests.grammars.formats.reading import applied, axioms, errors, fixed, marked, parse

A, B = '<Class IRI="#A"/>', '<Class abbreviatedIRI="ex:B"/>'
DEEP = "<ObjectComplementOf>" * 3000 + A + "</ObjectComplementOf>" * 3000
AXIOM = f"<SubClassOf>{A}{B}</SubClassOf>"


def owl_xml(body):
    return parse(
        f'<?xml version="1.0" encoding="UTF-16"?>\n<Ontology xmlns="{owl.OWL}" xml:base="http://e.org/t"'
        f' ontologyIRI="http://e.org/t">\n<Prefix name="ex" IRI="http://e.org/x#"/>\n{body}\n</Ontology>'
    )


def with_entities(doctype, attribute="urn:t#A", content=""):
    return parse(
        f'<!DOCTYPE rdf:RDF {doctype}>\n<rdf:RDF xmlns:rdf="{owl.RDF}" xmlns:rdfs="{owl.RDFS}">'
        f'<rdf:Description rdf:about="{attribute}"><rdfs:label>{content}</rdfs:label>'
        "</rdf:Description></rdf:RDF>"
    )


def test_header_declarations_and_annotations():
    document = owl_xml(
        f"<Import>urn:other</Import><Declaration>{A}</Declaration>{AXIOM}<AnnotationAssertion>"
        '<AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>#A</IRI>'
        f'<Literal datatypeIRI="{owl.RDF}PlainLiteral">é</Literal></AnnotationAssertion>'
    )
    assert not document.problems
    assert document.ontology_iri == "http://e.org/t"
    assert [each.iri for each in document.imports] == ["urn:other"]
    assert document.declared == [owl.Class("http://e.org/t#A")]
    assert document.annotations == [("http://e.org/t#A", owl.RDFS + "label", owl.Literal("é"))]
    [statement] = document.statements
    assert statement.axiom.sup.iri == "http://e.org/x#B"
    assert marked(document, statement.span) == AXIOM


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f"<SubClassOf>{A}</SubClassOf>", "SubClassOf takes"),
        (f"<SubClassOf>{A}{A}{A}</SubClassOf>", "SubClassOf takes"),
        (f'<SubClassOf>{A}<Datatype IRI="#T"/></SubClassOf>', "Expected a class expression"),
        (f"<SubClassOf>{A}<Class/></SubClassOf>", "needs the attribute 'IRI'"),
        (AXIOM.replace("ex:", "no:"), "'no:' is not declared"),
        (
            f"<SubClassOf>{A}{DEEP}</SubClassOf>",
            "nested",
        ),
    ],
    ids=range(6),
)
def test_a_mistake_costs_one_axiom(body, words):
    document = owl_xml(body + AXIOM)
    [problem] = errors(document)
    assert words in problem.message
    assert axioms(document) == ["SubClassOf(A B)"]


@pytest.mark.parametrize(
    ("base", "written", "iri"),
    [
        ("http://e.org/farm", "/Hen", "http://e.org/farm/Hen"),
        ("http://e.org/farm", "s#Hen", "http://e.org/farms#Hen"),
        ("http://e.org/farm#", "Hen", "http://e.org/farm#Hen"),
        ("http://e.org/farm#", "#Hen", "http://e.org/farm#Hen"),
        ("http://e.org/a/farm", "../Hen", "http://e.org/Hen"),
        ("urn:farm", "#Hen", "urn:farm#Hen"),
    ],
)
def test_a_relative_iri_is_joined_to_the_base_as_in_owl_api(base, written, iri):
    document = parse(
        f'<Ontology xmlns="{owl.OWL}" xml:base="{base}">'
        f'<Declaration><Class IRI="{written}"/></Declaration></Ontology>'
    )
    assert document.declared == [owl.Class(iri)]


def test_a_misspelt_element_is_respelt_in_both_tags():
    document = owl_xml(AXIOM.replace("SubClassOf", "SubclassOf"))
    assert fixed(document, errors(document)[0]) == owl_xml(AXIOM).text


def test_what_comes_before_broken_xml_is_kept():
    document = owl_xml(f"{AXIOM}<DisjointClasses>{A}{B}")
    assert "<DisjointClasses> is never closed" in errors(document)[0].message
    assert axioms(document) == ["SubClassOf(A B)"]


def test_elements_cannot_nest_without_end():
    assert [each.code for each in errors(owl_xml("<Annotation>" * 30_000))] == [limits.CODE]


def test_a_rule_is_read():
    x = '<Variable IRI="#x"/>'
    call = f'<BuiltInAtom IRI="#less">{x}<Literal>a</Literal></BuiltInAtom>'
    rule = f"<DLSafeRule><Body><ClassAtom>{A}{x}</ClassAtom>{call}</Body><Head/></DLSafeRule>"
    assert axioms(owl_xml(rule)) == [
        'DLSafeRule(Body(ClassAtom(A Variable(x)) BuiltInAtom(less Variable(x) "a")) Head())'
    ]


def test_a_prefixed_name_belongs_in_the_other_attribute():
    document = owl_xml(AXIOM.replace("abbreviatedIRI", "IRI"))
    assert fixed(document, document.problems[0]) == owl_xml(AXIOM).text


NOTE = '<Annotation><AnnotationProperty IRI="#see"/><IRI>#A</IRI></Annotation>'
CLASS_A, CLASS_B = owl.Class("http://e.org/t#A"), owl.Class("http://e.org/x#B")


def test_a_rename_reaches_the_annotations_of_axioms_and_may_change_the_attribute():
    document = owl_xml(f"<SubClassOf>{NOTE}{A}{B}</SubClassOf>")
    edits = renaming(document, CLASS_A, "http://e.org/t#C") + renaming(document, CLASS_B, "urn:d")
    expected = document.text.replace("#A", "#C").replace(B, '<Class IRI="urn:d"/>')
    assert applied(document.text, edits) == expected


def test_edits_keep_annotations_comments_and_indentation():
    before = f"  <SubClassOf>\n    {NOTE}\n    {A}\n    {B} <!-- why -->\n  </SubClassOf>"
    document = owl_xml(before)
    [statement], editor = document.statements, notation_of(document).editor(document, Names())

    def revised(**changes):
        return applied(document.text, editor.edits(Revision(**changes)))

    union = owl.SubClassOf(CLASS_A, owl.Or((CLASS_B, CLASS_A)))
    wider = f"<ObjectUnionOf>\n      {B}\n      {A}\n    </ObjectUnionOf>"
    assert revised(replaced=[Replacement(statement, union)]) == document.text.replace(B, wider)
    other = revised(replaced=[Replacement(statement, owl.DisjointClasses((CLASS_A, CLASS_B)))])
    assert axioms(parse(other)) == ["DisjointClasses(A B)"]
    assert NOTE in other and "<!-- why -->" in other
    assert revised(removed=[Removal(statement)]) == owl_xml("  <!-- why -->").text


@pytest.mark.parametrize(("attribute", "offer"), [("IRI", CLASS_B.iri), ("abbreviatedIRI", "ex:B")])
def test_completion_inside_an_attribute(attribute, offer):
    document = owl_xml(f'<Declaration>{B}</Declaration><SubClassOf><Class {attribute}="B')
    offset = document.text.rindex('"B') + 2
    assert completions(document, offset, Names(document))[1][0].text == offer


def test_a_rule_is_written():
    x = owl.Variable("urn:t#x")
    body = owl.PropertyAtom(owl.DataProperty("urn:t#d"), x, x), owl.BuiltInAtom("urn:t#b", (x,))
    rule = owl.Rule(body, (owl.SameAtom(x, x), owl.ClassAtom(CLASS_A, x)))
    assert [each.axiom for each in parse(notation_of(owl_xml("")).write([rule])).statements] == [
        rule
    ]


def test_contents_have_every_annotation():
    nested = NOTE.replace("<Annotation>", f"<Annotation>{NOTE}", 1)
    domain = '<AnnotationProperty IRI="#see"/><IRI>#A</IRI>'
    document = owl_xml(
        f"{NOTE}<Declaration>{nested}{B}</Declaration>"
        f"<AnnotationPropertyDomain>{domain}</AnnotationPropertyDomain>"
    )
    contents, note = (
        notation_of(document).contents(document),
        Remark("http://e.org/t#see", CLASS_A.iri),
    )
    assert contents.remarks == [note]
    assert contents.items == [
        Item(Declaration(CLASS_B), (note._replace(remarks=(note,)),)),
        Item(AnnotationAxiom(note.property, owl.RDFS + "domain", CLASS_A.iri)),
    ]


def test_entities_as_protege_writes_them():
    document = with_entities('[<!ENTITY t "&base;#"> <!ENTITY base "urn:t">]', "&t;A", "&t;&amp;")
    assert not document.problems
    assert document.annotations == [("urn:t#A", owl.RDFS + "label", owl.Literal("urn:t#&"))]


TENFOLD = [f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9)]
CHAIN = [f'<!ENTITY e{n + 1} "&e{n};">' for n in range(50)]


@pytest.mark.parametrize(
    ("declarations", "content"),
    [
        (['<!ENTITY e0 "ha">', *TENFOLD], "&e9;"),
        ([*reversed(TENFOLD), '<!ENTITY e0 "ha">'], "&e9;"),
        (['<!ENTITY e0 "">', *TENFOLD], "&e9;"),
        (['<!ENTITY e0 "ha">', *CHAIN], "&e50;"),
        ([f'<!ENTITY e "{"a" * 5000}">'], "&e;" * 1000),
        ([f'<!ATTLIST b a CDATA "{"a" * 5000}">'], "<b/>" * 1000),
    ],
    ids=range(6),
)
def test_entities_cannot_blow_up(declarations, content):
    document = with_entities(f"[{''.join(declarations)}]", content=content)
    assert [problem.code for problem in errors(document)] == [limits.CODE]


@pytest.mark.parametrize(
    ("doctype", "held"),
    [
        ('[<!ENTITY e SYSTEM "{}">]', "private"),
        ('SYSTEM "{}"', '<!ENTITY e "private">'),
        ('[<!ENTITY % more SYSTEM "{}"> %more;]', '<!ENTITY e "private">'),
    ],
)
@pytest.mark.parametrize("place", ["attribute", "content"])
def test_entities_cannot_read_another_file(tmp_path, doctype, held, place):
    other = tmp_path / "other.txt"
    other.write_text(held)
    document = with_entities(doctype.format(other.as_uri()), **{place: "&e;"})
    [problem] = errors(document)
    assert "entity" in problem.message
    assert not document.annotations
