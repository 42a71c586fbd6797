"""Turtle's text: places, mistakes, the standard's tests, and reading less than all of it."""

import re
import tarfile
from random import Random

import pyoxigraph
import pytest
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.parser import Parser
from owltally_grammars.rdf.triples import UNLABELLED
from owltally_grammars.turtle import reader, shapes
from owltally_reasoner import owl

from tests.grammars.formats.reading import axioms, fixed, marked, parse
from tests.grammars.formats.test_properties import SEEDS, mutate
from tests.grammars.formats.test_rdf import HEADER, SOME, turtle


def test_lark_parses_each_shape_of_statement_once(monkeypatch):
    grammar, parses = shapes.grammar(), []
    monkeypatch.setattr(shapes, "_shapes", {})
    monkeypatch.setattr(shapes, "grammar", lambda: parses.append(0) or grammar)
    document = parse("<urn:a> a <urn:A> . <urn:b> a <urn:B> . <urn:c> a <urn:B>, <urn:C> . ")
    assert len(document.statements) == 4
    assert len(parses) <= 3


def test_places():
    document = turtle(f":犬 a owl:Class ;\n rdfs:subClassOf :B ,\n {SOME} .")
    assert [marked(document, each.span) for each in document.statements] == [
        "rdfs:subClassOf :B",
        SOME,
    ]
    paths = (0,), (1,), (1, 0), (1, 1)
    spans = map(document.statements[1].span_at, paths)
    assert [marked(document, span) for span in spans] == [":犬", SOME, ":r", ":B"]
    assert [marked(document, each.span) for each in document.mentions if each.declares][-1] == ":犬"


def test_an_axiom_on_a_blank_node_covers_its_description():
    written = "[] a owl:AllDisjointClasses ;\n owl:members ( :A :B :C )"
    document = turtle(f"{written} ; rdfs:comment 'why' .")
    assert marked(document, document.statements[0].span) == written


@pytest.mark.parametrize(
    ("body", "place", "words", "kept", "mended"),
    [
        (":a a :A\n:b a :B .", ":A", "'.' is missing", 2, 2),
        (":a a :A ;\n:b a :B .", ";", "ends with '.'", 2, 2),
        (":a a :A\n  :r :b .", ":A", "';' is missing", 2, 2),
        (":a a :A :B .", ":A", "',' is missing", 0, 2),
        (":a a :A , :r :b .", ",", "should be ';'", 1, 2),
        (":a a :A ; :B .", ";", "should be ','", 1, 2),
        (":a a [ owl:complementOf :A .", ":A", "']' is missing", 0, 1),
        (":A owl:unionOf ( :B, :C ) .", ",", "one too many", 0, 1),
        (":a a :A ; :r\n:b a :B .", ":r", "an object must follow", 2, None),
        (":a a :A .\n  :r :b .", ":r :b ", "end that with ';'", 1, None),
        (":a a <urn:A .", "<urn:A", "no closing '>'", 0, 1),
        (":a a :A, ex:B, :C .", "ex:B", "not declared", 2, None),
        (":a a :A ; :d 'x .", "'x .", "quotation mark", 1, None),
        (":a a Person .", "Person", "needs a prefix", 0, 1),
        (":a a :A/B .", ":A/B", "does not allow", 1, 1),
        (":a :d 'a\\qb' .", "'a\\qb'", "no escape", 0, None),
        ("// :a a :A\n:b a :B .", "//", "starts with '#'", 1, 1),
        (":a a :A {| :d 1 |} .", "{| :d 1 |}", "RDF 1.2", 0, None),
        ("<< :a a :A >> :d 1 .", "<< :a a :A >>", "RDF 1.2", 0, None),
        ("@prefix ex <urn:x> .", "ex", "ends with a colon", 0, 0),
    ],
)
def test_a_mistake_is_named_once_and_costs_little(body, place, words, kept, mended):
    document = turtle(f":y a :Y .\n{body}\n:z a :Z .")
    [problem] = document.problems
    assert (marked(document, problem.span), problem.effect) == (place, Effect.INVALID)
    assert words in problem.message
    assert len(document.statements) == kept + 2
    if mended is not None:
        after = parse(fixed(document, problem))
        assert (after.problems, len(after.statements)) == ([], mended + 2)


def test_a_missing_standard_prefix_is_assumed_and_can_be_added():
    document = parse("PREFIX : <urn:t#>\n:A rdfs:subClassOf :B . :B rdfs:subClassOf :C .")
    [problem] = document.problems
    assert (problem.effect, len(document.statements)) == (Effect.NONE, 2)
    assert not parse(fixed(document, problem)).problems


@pytest.mark.parametrize("directive", ["@prefix : <urn:t#>", "PREFIX : <urn:t#> ."])
def test_a_directive_with_the_wrong_end_is_a_warning(directive):
    document = parse(f"{directive}\n@prefix x: <urn:x#> .\n:a a x:A .")
    [problem] = document.problems
    assert (problem.effect, axioms(document)) == (Effect.NONE, ["ClassAssertion(A a)"])
    assert not parse(fixed(document, problem)).problems


def test_a_long_list_written_with_rest_is_no_deep_nesting():
    cells = "[ rdf:first :i ; rdf:rest " * 2000 + "rdf:nil" + " ]" * 2000
    assert len(turtle(f":A owl:oneOf {cells} .").statements[0].axiom.operands[1].members) == 2000


def canonical(quads):
    dataset = pyoxigraph.Dataset(quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def quads_of(source):
    labels = {}

    def node(term, index):
        if isinstance(term, owl.Literal):
            if term.language:
                return pyoxigraph.Literal(term.lexical, language=term.language)
            return pyoxigraph.Literal(term.lexical, datatype=pyoxigraph.NamedNode(term.datatype))
        if not term.startswith("_:"):
            return pyoxigraph.NamedNode(term)
        key = (index, term) if term.startswith(UNLABELLED) else term
        return labels.setdefault(key, pyoxigraph.BlankNode())

    for index, block in enumerate(source.blocks):
        assert tuple(source.detail(index).terms) == block.terms
        terms = [node(term, index) for term in block.terms]
        yield from map(pyoxigraph.Quad, terms[::3], terms[1::3], terms[2::3])


def test_the_w3c_suite(shared):
    with tarfile.open(shared / "corpus" / "turtle-tests.tar.gz") as archive:
        files = {
            each.name.rpartition("/")[2]: archive.extractfile(each).read().decode()
            for each in archive
            if each.isfile()
        }
    base = re.search(r"assumedTestBase\s+<(.*?)>", files["manifest.ttl"])[1]
    entry = (
        r"(?s)rdf:type\s+rdft:TestTurtle(\w+).*?mf:action\s+<(.*?)>\s*;\s*(?:mf:result\s+<(.*?)>)?"
    )
    tests = re.findall(entry, re.sub(r"(?m)^#.*", "", files["manifest.ttl"]))
    assert len(tests) > 300
    failed = []
    for kind, action, result in tests:
        source = parse(files[action], Syntax.TURTLE, name=base + action).context.source
        if bool(source.problems) != kind.startswith("Negative"):
            failed.append(action)
        elif not source.problems:
            text = files[result or action]
            expected = pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE, base_iri=base + action)
            if canonical(quads_of(source)) != canonical(expected):
                failed.append(action)
    assert not failed


STATEMENTS = [
    ":A a owl:Class ; rdfs:label 'a', \"b\"@en ; :note <urn:n>, 5 ;\n  rdfs:subClassOf :B .",
    ':B a owl:Class ; rdfs:comment """x ; rdfs:label "y" .\n""" ; :note "1"^^xsd:int .',
    f':C rdfs:subClassOf {SOME[:-1]} ; rdfs:label "in" ] ; :note [ :note "deep" ] .',
    "[ a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:label ;\n"
    '  owl:annotatedTarget "a" ; :note "why", :B ] .',
    "[] a owl:Axiom ; owl:annotatedSource :D ; owl:annotatedProperty rdfs:subClassOf ;\n"
    '  owl:annotatedTarget _:x ; :note "why" .',
    ":D rdfs:subClassOf _:x .",
    "_:x owl:onProperty :p .",
    "_:x owl:hasValue 1.5 .",
    ":p rdfs:subPropertyOf :q .",
    ":q rdfs:range :T .",
    ":T a rdfs:Datatype .",
    ":q a owl:TransitiveProperty .",
    ":note a owl:DatatypeProperty .",
    ':a a :A ; :p :b, [ a :B ] ; :note "n" .',
    ":b :q [] ; :r ( :a ) .",
    ":E owl:onProperty :r .",
    ":E owl:someValuesFrom :A .",
    ":a a owl:Ontology ; owl:imports <other> .",
    "@prefix : <urn:u#> .",
    "BASE <http://e.org/>",
]


def shuffled(random):
    return HEADER + "\n".join(random.choices(STATEMENTS, k=14)) + "\n"


def test_damaged_text_is_judged_as_pyoxigraph_does():
    for seed in SEEDS:
        random = Random(seed)
        original = shuffled(random)
        for _ in range(10):
            at = random.randrange(len(HEADER), len(original))
            typed = random.choice(("", "", *"()[]<>\"'.,;:#^@\\ _1e\n"))
            text = original[:at] + typed + original[at + random.randrange(3) :]
            source = parse(text, Syntax.TURTLE, name="http://e.org/").context.source
            try:
                form = pyoxigraph.RdfFormat.TURTLE
                expected = list(pyoxigraph.parse(text, form, base_iri="http://e.org/"))
            except SyntaxError as error:
                assert source.problems or re.search("IRI|language|subtag", str(error)), text
            else:
                assert not source.problems, text
                assert canonical(quads_of(source)) == canonical(expected), text


def test_an_edit_reads_as_the_whole_text_does_and_skimming_changes_nothing(monkeypatch):
    skimmed = 0
    for seed in SEEDS:
        random = Random(seed)
        parser, text = Parser(), shuffled(random)
        for step in range(10):
            monkeypatch.setattr(reader, "SKIM_FROM", 0 if seed % 5 == 0 else 10**9)
            document = parser.parse(text, syntax=Syntax.TURTLE)
            skimmed += sum(block.is_skimmed for block in document.context.source.blocks)
            monkeypatch.setattr(reader, "SKIM_FROM", 10**9)
            assert document == parse(text, Syntax.TURTLE), (seed, step)
            lines = text.splitlines(keepends=True)
            at = random.randrange(3, max(len(lines), 4))
            lines[at : at + random.randrange(2)] = random.choice(
                ("", random.choice(STATEMENTS) + "\n")
            )
            text = mutate(text, random) if step % 3 == 2 else "".join(lines)
    assert skimmed


def test_annotations_are_skimmed_and_can_still_be_had(monkeypatch):
    monkeypatch.setattr(reader, "SKIM_FROM", 0)
    document = turtle(f"{STATEMENTS[1]}\n{STATEMENTS[3]}")
    assert [len(block.terms) for block in document.context.source.blocks[-2:]] == [3, 0]
    assert [each.value.lexical for each in document.annotations_with(["urn:t#note"])] == ["1"]


def test_an_edit_maps_only_the_statements_around_it():
    text = HEADER + "".join(f":C{n} a owl:Class ; rdfs:subClassOf {SOME} .\n" for n in range(50))
    parser = Parser()
    before = parser.parse(text).context.clusters
    after = parser.parse(text.replace(":C20 a", ":C20 rdfs:label 'x' ; a")).context.clusters
    assert 1 <= len(set(after) - set(before)) <= 3
