"""JSON-LD and TriG."""

import json
from random import Random

import pyoxigraph
import pytest
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.text import limits
from owltally_reasoner import owl
from pyoxigraph import RdfFormat

from tests.grammars.formats.reading import axioms, marked, parse
from tests.grammars.formats.samples import Sampler, write
from tests.grammars.formats.test_properties import SEEDS, mutate

CONTEXT = {
    "owl": owl.OWL,
    "rdfs": owl.RDFS,
    "t": "urn:t#",
    "below": {"@id": "rdfs:subClassOf", "@type": "@id"},
}


def json_ld(*nodes, context=CONTEXT):
    return parse(json.dumps({"@context": context, "@graph": nodes}, indent=1))


@pytest.mark.parametrize(
    ("form", "syntax"), [(RdfFormat.JSON_LD, Syntax.JSON_LD), (RdfFormat.TRIG, Syntax.TRIG)]
)
def test_what_pyoxigraph_writes_is_read_back_and_damage_is_borne(form, syntax):
    graphs = [
        pyoxigraph.NamedNode("urn:g"),
        pyoxigraph.NamedNode("urn:h"),
        pyoxigraph.DefaultGraph(),
    ]
    for seed in SEEDS[:6]:
        random = Random(seed)
        stated = Sampler(random).axioms()
        triples = pyoxigraph.parse(write(stated, Syntax.TURTLE), RdfFormat.TURTLE)
        quads = [
            pyoxigraph.Quad(*each.triple, graphs[n // 7 % 3]) for n, each in enumerate(triples)
        ]
        text = pyoxigraph.serialize(quads, format=form).decode()
        document = parse(text, name="a.owl")
        assert (document.syntax, document.problems) == (syntax, [])
        assert {each.axiom for each in document.statements} == set(stated)
        for _ in range(4):
            damaged = parse(mutate(text, random), syntax)
            spans = [
                each.span for each in (*damaged.problems, *damaged.statements, *damaged.mentions)
            ]
            assert all(0 <= start <= end <= len(damaged.text) for start, end in spans)


def test_places_in_json_ld():
    some = {"@type": "owl:Restriction", "owl:onProperty": {"@id": "t:r"}}
    some["owl:someValuesFrom"] = {"@id": "t:C"}
    document = json_ld({"@id": "t:A", "@type": "owl:Class", "below": ["t:B", some]})
    assert axioms(document) == ["SubClassOf(A B)", "SubClassOf(A ObjectSomeValuesFrom(r C))"]
    assert marked(document, document.statements[0].span).split() == ['"below":', "[", '"t:B"']
    assert marked(document, document.statements[1].span_at((1, 1))) == "t:C"
    assert [marked(document, each.span) for each in document.mentions] == [
        "t:A",
        "t:B",
        "t:r",
        "t:C",
    ]


def test_one_node_needs_no_graph():
    document = parse(json.dumps({"@id": "t:A", "below": "t:B", "@context": CONTEXT}))
    assert (axioms(document), document.problems) == (["SubClassOf(A B)"], [])


@pytest.mark.parametrize("context", ["c.jsonld", [CONTEXT, "c.jsonld"], {"@import": "c.jsonld"}])
def test_a_context_from_elsewhere_is_named_and_not_read(context):
    document = json_ld({"@id": "t:A", "below": "t:B"}, context=context)
    [problem] = document.problems
    assert (problem.code, problem.effect) == ("remote-context", Effect.UNKNOWN)
    assert (marked(document, problem.span), axioms(document)) == ('"c.jsonld"', [])


@pytest.mark.parametrize(
    ("node", "words", "effect"),
    [
        ({"@id": 5}, "must be a string", Effect.INVALID),
        ({"@id": "t:A", "above": "t:B"}, "does not define 'above'", Effect.NONE),
        ({"@id": "t:A", "rdf:type": {"@id": "t:B"}}, 'lacks "rdf"', Effect.INVALID),
    ],
)
def test_a_mistake_in_json_ld_costs_one_node(node, words, effect):
    document = json_ld({"@id": "t:y", "@type": "t:Y"}, node, {"@id": "t:z", "@type": "t:Z"})
    [problem] = document.problems
    assert words in problem.message
    assert problem.effect is effect
    assert axioms(document) == ["ClassAssertion(Y y)", "ClassAssertion(Z z)"]


def test_broken_json_has_a_place():
    document = parse('{"@id": "urn:a",\n}')
    [problem] = document.problems
    assert "comma" in problem.message


def test_nesting_in_json_ld():
    def nested(depth):
        inner = f'{{"{owl.OWL}unionOf": [{{"@list": [{{"@id": "urn:B"}}, ' * depth
        return parse(
            f'{{"@id": "urn:A", "{owl.RDFS}subClassOf": {inner}{{"@id": "urn:C"}}'
            + "]}]}" * depth
            + "}"
        )

    assert len(nested(limits.MAX_NESTING).statements) == 1
    for depth in (limits.MAX_NESTING + 1, 5000):
        assert [problem.code for problem in nested(depth).problems] == [limits.CODE]


def test_every_form_of_graph():
    document = parse(
        "PREFIX : <urn:t#>\n{ :a a :A }\nGRAPH :g { :b a :B . }\n[] {:c a :C} :d a :D .\n<urn:h> {}"
    )
    assert (document.syntax, document.problems, len(document.statements)) == (Syntax.TRIG, [], 4)
    assert marked(document, document.statements[2].span) == ":c a :C"


@pytest.mark.parametrize(
    ("text", "words"),
    [(":g { :a a :A .", "never closed"), (":g :h { :a a :A }", "name of a graph")],
)
def test_a_mistake_in_a_graphs_braces(text, words):
    document = parse(f"PREFIX : <urn:t#>\n{text}", name="a.trig")
    [problem] = document.problems
    assert words in problem.message
    assert len(document.statements) == 1
