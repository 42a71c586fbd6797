"""Completion, rename, outline and colours in Turtle."""

import pytest
from owltally.language.completion import completions
from owltally_grammars.document import Span, Syntax
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_reasoner import owl

from tests.grammars.formats.reading import marked, parse
from tests.grammars.formats.test_rdf import HEADER, turtle

TURTLE = notation_of(Syntax.TURTLE)
NAMES = (
    ":Boat a owl:Class . :bob a owl:NamedIndividual .\n:C_0017 a owl:Class ; rdfs:label 'barge' .\n"
)


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        (":Boat ", "rdfs:subClassOf", "rdfs:range"),
        (":Boat a owl:Class ;\n  sub", "rdfs:subClassOf", "a"),
        (":r rdfs:", "rdfs:range", "rdfs:subClassOf"),
        (":Boat rdfs:subClassOf :B", ":Boat", ":bob"),
        (":Boat rdfs:subClassOf barg", ":C_0017", ":Boat"),
        (":x a owl:Ob", "owl:ObjectProperty", "owl:Class"),
        (":x a :Boat , ", ":Boat", ":r"),
        (":x a [ a owl:Restriction ; ", "owl:onProperty", "owl:unionOf"),
        (":x a [ owl:onProperty ", ":d", ":note"),
        (":x a [ owl:onProperty :d ; owl:someValuesFrom ", "xsd:integer", ":Boat"),
        (":x a [ owl:oneOf ( :bob ", ":bob", ":Boat"),
        (":x a [ owl:oneOf () ] ; :r ", ":bob", ":Boat"),
        (":bob :d '1'^^xsd:in", "xsd:int", "xsd:string"),
        (":bob :d '1'^^", "xsd:int", ":Boat"),
        (":Bo", ":Boat", "a"),
        ("@prefix sk", "skos: <http://www.w3.org/2004/02/skos/core#> .", ":Boat"),
        (":bob :d 'Bo", None, None),
        ("# Bo", None, None),
        (":bob a :Boat ", None, None),
    ],
)
def test_completion_offers_what_fits(typed, offered, not_offered):
    document = turtle(f"{NAMES}{typed}\n\n:z a :Boat .")
    offset = len(HEADER + NAMES + typed)
    texts = [each.text for each in completions(document, offset, Names(document))[1]]
    assert offered in texts and not_offered not in texts if offered else not texts


def test_each_mention_is_renamed_in_its_own_spelling():
    document = parse(
        "BASE <http://e.org/t>\nPREFIX : <#>\nPREFIX t: <http://e.org/t#>\n"
        "<#A> a <http://www.w3.org/2002/07/owl#Class> ; :see t:A .\n:a a :A, <http://e.org/t#A> ."
    )
    entity = owl.Class("http://e.org/t#A")
    places = [each.span for each in document.mentions if each.entity == entity]
    edits = TURTLE.renaming(document, entity, "http://e.org/t#B", places)
    assert [each.text for each in edits] == ["<#B>", "t:B", ":B", "<http://e.org/t#B>"]


def test_the_outline_has_a_statement_for_each_declaration():
    document = turtle(NAMES + ":bob a :Boat .")
    symbols = list(TURTLE.symbols(document))[-2:]
    assert [marked(document, each.name) for each in symbols] == [":bob", ":C_0017"]
    assert marked(document, symbols[1].span) == ":C_0017 a owl:Class ; rdfs:label 'barge'"


def test_colours():
    document = turtle(":a a :A ; :d 1.5, 'x'@en, '#'^^xsd:string . # why")
    found = TURTLE.highlights(document, Span(len(HEADER), len(document.text)))
    assert [(marked(document, span), colour) for span, colour in found] == [
        ("a", "keyword"),
        ("1.5", "number"),
        ("'x'@en", "string"),
        ("'#'", "string"),
        ("# why", "comment"),
    ]
