"""RDF/XML's own text: its grammar, its mistakes, and what is skimmed."""

import re

import pytest
from owltally.language.completion import completions
from owltally.language.renaming import renaming
from owltally_grammars.document import Effect
from owltally_grammars.editing import Removal, Replacement, Revision
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_reasoner import owl

from tests.grammars.formats.reading import applied, axioms, errors, fixed, marked, parse

T = "http://e.org/t#"


def rdf_xml(body):
    return parse(
        f'<rdf:RDF xmlns:rdf="{owl.RDF}" xmlns:owl="{owl.OWL}" xmlns:rdfs="{owl.RDFS}"\n'
        f'  xmlns="http://e.org/t#" xml:base="http://e.org/t">\n{body}\n</rdf:RDF>'
    )


def test_rdf_xml_places():
    item = '<rdfs:subClassOf rdf:resource="#B"/>'
    document = rdf_xml(f'<owl:Class rdf:ID="犬">\n{item}\n</owl:Class>\n<B about="#b"> </B>')
    assert not document.problems
    assert axioms(document) == ["SubClassOf(犬 B)", "ClassAssertion(B b)"]
    assert [marked(document, each.span) for each in document.statements] == [
        item,
        '<B about="#b">',
    ]
    assert [marked(document, each.span) for each in document.mentions] == ["犬", "#B", "B", "#b"]


def test_a_long_list_written_with_rest_is_no_deep_nesting():
    cell = '<rdf:Description><rdf:first rdf:resource="#i"/><rdf:rest>'
    end = f'<rdf:Description rdf:about="{owl.RDF}nil"/>' + "</rdf:rest></rdf:Description>" * 2000
    document = rdf_xml(
        f'<owl:Class rdf:ID="A"><owl:oneOf>{cell * 2000}{end}</owl:oneOf></owl:Class>'
    )
    assert len(document.statements[0].axiom.operands[1].members) == 2000


def test_an_xml_literal_keeps_only_the_namespaces_that_it_uses():
    document = rdf_xml(
        '<A rdf:ID="a"><rdfs:label rdf:parseType="Literal">x <b z="1" a="2"/></rdfs:label></A>'
    )
    assert document.annotations[0].value.lexical == 'x <b xmlns="http://e.org/t#" a="2" z="1"></b>'


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('<A rdf:ID="a"><ex:p rdf:resource="#b"/></A>', "'ex:' is not declared"),
        ('<A rdf:ID="a">text</A>', "holds the text"),
        ('<A rdf:ID="a"><owl:unionOf><B/><C/></owl:unionOf></A>', "Collection"),
        ('<A rdf:ID="a" rdf:nodeID="n"/>', "not RDF/XML"),
    ],
)
def test_an_rdf_xml_error_costs_one_property_or_node(body, words):
    document = rdf_xml(f'<Y rdf:ID="y"/>{body}<Z rdf:ID="z"/>')
    [problem] = errors(document)
    assert words in problem.message
    assert marked(document, problem.span) in body
    kept = ["ClassAssertion(A a)"] * ("</A>" in body and "text" not in body)
    assert axioms(document) == ["ClassAssertion(Y y)", *kept, "ClassAssertion(Z z)"]


def test_a_misspelt_element_is_respelt_in_both_tags():
    document = rdf_xml(
        '<owl:Class rdf:ID="A"><rdfs:subclassOf><owl:Class rdf:ID="B"/></rdfs:subclassOf>'
        "</owl:Class>"
    )
    assert axioms(parse(fixed(document, errors(document)[0]))) == ["SubClassOf(A B)"]


def test_a_node_id_may_be_written_as_in_turtle():
    document = rdf_xml(
        '<owl:Class rdf:about="#A"><rdfs:subClassOf rdf:nodeID="_:n"/></owl:Class>'
        '<owl:Class rdf:nodeID="_:n"><owl:complementOf rdf:resource="#B"/></owl:Class>'
    )
    assert not document.problems
    assert [each.axiom.sup for each in document.statements] == [
        owl.Not(owl.Class("http://e.org/t#B"))
    ]


def test_base_and_language_hold_until_an_inner_element_says_otherwise():
    document = rdf_xml(
        '<owl:DatatypeProperty rdf:ID="p"/><owl:Thing xml:base="sub/u" rdf:about="#x" '
        'xml:lang="en" xmlns:t="http://e.org/t#" t:p="a"><p>b</p><p xml:lang="">c</p></owl:Thing>'
    )
    facts = [each.axiom for each in document.statements[1:]]
    assert {each.subject.iri for each in facts} == {"http://e.org/sub/u#x"}
    assert [(each.value.lexical, each.value.language) for each in facts] == [
        ("a", "en"),
        ("b", "en"),
        ("c", ""),
    ]
    assert facts[-1].value.datatype == owl.XSD + "string"


MEMBERS = '<owl:Class rdf:ID="A"><owl:unionOf{}><owl:Class {}="#B"/><owl:Class rdf:ID="C"/>'
MEMBERS += "</owl:unionOf></owl:Class>"
LIST = ' rdf:parseType="Collection"'
PARENT = '<owl:Class rdf:ID="A"><rdfs:subClassOf rdf:{}="{}"/></owl:Class>'


@pytest.mark.parametrize(
    ("body", "effect", "mended"),
    [
        (MEMBERS.format(LIST, "rdf:resource"), Effect.INVALID, MEMBERS.format(LIST, "rdf:about")),
        (MEMBERS.format("", "rdf:about"), Effect.INVALID, MEMBERS.format(LIST, "rdf:about")),
        (
            MEMBERS.format(LIST.replace("C", "c"), "about"),
            Effect.INVALID,
            MEMBERS.format(LIST, "about"),
        ),
        (PARENT.format("about", "#B"), Effect.INVALID, PARENT.format("resource", "#B")),
        (PARENT.format("resource", "#R&D"), Effect.INVALID, PARENT.format("resource", "#R&amp;D")),
        (PARENT.format("resource", "#B "), Effect.NONE, PARENT.format("resource", "#B")),
        (
            PARENT.format("resource", "owl:Thing") * 2,
            Effect.NONE,
            PARENT.format("resource", owl.OWL + "Thing") * 2,
        ),
    ],
)
def test_slips_are_named_and_mended(body, effect, mended):
    document = rdf_xml(body)
    [problem] = document.problems
    assert problem.effect is effect
    assert fixed(document, problem) == rdf_xml(mended).text


def test_a_well_known_prefix_can_be_declared():
    document = rdf_xml('<owl:Class rdf:ID="A"><skos:note>a</skos:note></owl:Class>')
    assert not parse(fixed(document, document.problems[0])).problems


def test_an_end_tag_that_is_missing_costs_one_node_where_nodes_are_indented():
    document = rdf_xml(
        '  <A rdf:ID="a">\n    <p>1</p>\n  <A rdf:ID="b">\n  </A>\n  <C rdf:ID="c"/>'
    )
    assert "<A> is never closed" in errors(document)[0].message
    assert axioms(document) == ["ClassAssertion(A b)", "ClassAssertion(C c)"]


def test_a_property_is_not_skimmed_once_it_has_a_meaning():
    declared = '<owl:AnnotationProperty rdf:ID="p"/>'
    body = f'<!-- {declared} --><A rdf:ID="a"><p rdf:resource="#b"/></A>'
    parser = Parser()
    before = parser.parse(rdf_xml(declared + body).text)
    after = parser.parse(rdf_xml(declared.replace("Annotation", "Object") + body).text)
    assert before.annotations == [(T + "a", T + "p", T + "b")]
    assert axioms(before) == ["ClassAssertion(A a)"]
    assert axioms(after) == ["ClassAssertion(A a)", "ObjectPropertyAssertion(p a b)"]


@pytest.mark.parametrize(
    ("iri", "declaration", "element", "reference"),
    [
        (T + "B", 'rdf:ID="B"', ("B", ""), "#B"),
        ("urn:x:B", 'rdf:about="urn:x:B"', ("ns1:B", ' xmlns:ns1="urn:x:"'), "urn:x:B"),
    ],
)
def test_a_rename_writes_each_form_of_a_name(iri, declaration, element, reference):
    body = '<owl:Class {0}/><{1}{2} rdf:ID="a"><rdfs:seeAlso rdf:resource="{3}"/></{1}>'
    document = rdf_xml(body.format('rdf:ID="A"', "A", "", "#A"))
    edits = renaming(document, owl.Class(T + "A"), iri)
    assert (
        applied(document.text, edits) == rdf_xml(body.format(declaration, *element, reference)).text
    )


def revised(document, revision):
    return applied(document.text, notation_of(document).editor(document, Names()).edits(revision))


@pytest.mark.parametrize(
    "change",
    [
        '<owl:Class rdf:ID="A"><rdfs:subClassOf rdf:resource="#{B|C}"/></owl:Class>',
        '<{A|B} rdf:ID="a"> <!-- why --> </{A|B}>',
        '<owl:Class rdf:ID="A">\n  <rdfs:subClassOf><owl:Restriction>\n'
        '    <owl:onProperty rdf:resource="#r"/>\n'
        "    <owl:{min|max}Cardinality>3</owl:{min|max}Cardinality>\n"
        "  </owl:Restriction></rdfs:subClassOf>\n</owl:Class>",
        '<owl:Class rdf:ID="A"><rdfs:subClassOf><owl:Restriction owl:maxCardinality="{3|4}">'
        '<owl:onProperty rdf:resource="#r"/></owl:Restriction></rdfs:subClassOf></owl:Class>',
        '<owl:Class rdf:ID="A">\n  <owl:oneOf rdf:parseType="Collection">\n'
        '    <rdf:Description rdf:about="#a"/> <!-- first -->{|\n'
        '    <rdf:Description rdf:about="#b"/>}\n  </owl:oneOf>\n</owl:Class>',
        '  <owl:ObjectProperty rdf:ID="r">\n    <rdfs:range{ rdf:resource="#A"/|>\n'
        '      <owl:Class>\n        <owl:unionOf rdf:parseType="Collection">\n'
        '          <rdf:Description rdf:about="#A"/>\n          <rdf:Description rdf:about="#B"/>\n'
        "        </owl:unionOf>\n      </owl:Class>\n    </rdfs:range}>\n  </owl:ObjectProperty>",
    ],
    ids=range(6),
)
def test_a_change_touches_the_least_text(change):
    choice = re.compile(r"\{([^|{}]*)\|([^|{}]*)\}")
    before, after = (rdf_xml(choice.sub(side, change)) for side in (r"\1", r"\2"))
    revision = Revision([Replacement(before.statements[0], after.statements[0].axiom)])
    assert revised(before, revision) == after.text


def test_a_node_that_is_described_inside_a_removed_element_moves_out():
    inner = '<owl:Class rdf:ID="B"><rdfs:label>b</rdfs:label></owl:Class>'
    document = rdf_xml(f'<A rdf:ID="a">\n  <rdf:type>{inner}</rdf:type>\n</A>')
    removed = [Removal(each, False) for each in document.statements]
    expected = f'<rdf:Description rdf:ID="a">\n</rdf:Description>\n{inner}'
    assert revised(document, Revision(removed=removed)) == rdf_xml(expected).text


def test_a_long_list_of_values_is_written_and_read_back():
    values = owl.OneOf(tuple(owl.Literal(str(n)) for n in range(500)))
    axiom = owl.Range(owl.DataProperty(T + "d"), values)
    text = notation_of(rdf_xml("")).write([axiom])
    assert [each.axiom for each in parse(text).statements] == [axiom]


@pytest.mark.parametrize("typed", ["", "#", "#Bo", "kay", "http://e.org/t#Bo"])
def test_completion_inside_an_attribute(typed):
    document = rdf_xml(
        '<owl:Class rdf:about="#Boat"><rdfs:label>kayak</rdfs:label></owl:Class>'
        f'<owl:ObjectProperty rdf:about="#Board"><rdfs:domain rdf:resource="{typed}"/>'
        "</owl:ObjectProperty>"
    )
    word, offers = completions(document, document.text.rindex('"/>'), Names(document))
    assert (marked(document, word), offers[0].text) == (typed, "#Boat")
