import pytest
from owltally_grammars.document import Annotation, Effect, Syntax
from owltally_grammars.functional import bulk
from owltally_grammars.parser import Parser
from owltally_grammars.text import limits
from owltally_reasoner import owl

from tests.grammars.formats.reading import axioms, errors, fixed, marked, parse


def wrap(body):
    return f"Prefix(:=<urn:t#>)\nPrefix(ex:=<urn:x#>)\nOntology(<urn:t>\n{body}\n)\n"


def read(body):
    return parse(wrap(body), Syntax.FUNCTIONAL)


def test_header_declarations_and_annotations():
    document = parse(
        """Prefix( : = <urn:t#> ) # SubClassOf(:No :Axiom)
        Ontology(<urn:t> <urn:t/1> Import(<urn:other>) Annotation(rdfs:comment "SubClassOf(")
        Declaration(Annotation(:by :me) Class(:A))
        AnnotationAssertion(rdfs:label :A "an \\"A\\""@en)
        SubClassOf(Annotation(Annotation(:by _:x) :why "so") :A owl:Thing))"""
    )
    assert not document.problems
    assert (document.ontology_iri, document.version_iri) == ("urn:t", "urn:t/1")
    assert [each.iri for each in document.imports] == ["urn:other"]
    assert document.declared == [owl.Class("urn:t#A")]
    label = owl.Literal('an "A"', owl.RDF + "PlainLiteral", "en")
    assert document.annotations == [Annotation("urn:t#A", owl.RDFS + "label", label)]
    assert axioms(document) == ["SubClassOf(A Thing)"]


@pytest.mark.parametrize(
    ("body", "place", "words", "repaired"),
    [
        ("SubclassOf(:A :B)", "SubclassOf", "'SubClassOf'", "SubClassOf(:A :B)"),
        ("SubClassOf(:A ObjectUnonOf(:B :C))", "ObjectUnonOf", "'ObjectUnionOf'", None),
        ("SubClassOf(:A B)", "B", "needs a prefix", "SubClassOf(:A :B)"),
        ("SubClassOf(:A exx:B)", "exx:B", "not declared", "SubClassOf(:A ex:B)"),
        ("SubClassOf(:A :B", "SubClassOf", "no closing bracket", "SubClassOf(:A :B)"),
        ("SubClassOf(:A, :B)", ",", "not commas", "SubClassOf(:A :B)"),
        ("DisjointClasses(:A,ex:B :C)", ",", "not commas", "DisjointClasses(:A ex:B :C)"),
        ("SubClassOf(<urn:a>, :B)", ",", "not commas", None),
        ("// Import(<urn:a>)", "// Import(<urn:a>)", "starts with '#'", "# Import(<urn:a>)"),
        ("SubClassOf(:A)", ")", "operand is missing", None),
        ("SubClassOf(:A :B :C)", ":C", "SubClassOf takes", None),
        ("HasKey(:A :r)", ":r", "Expected '('", None),
        ("SubClassOf(:A :B))", ")", "closes nothing", "SubClassOf(:A :B)"),
        ('DataPropertyAssertion(:d :a "x)', '"x)', "quotation mark", None),
        (
            "DataPropertyAssertion(:d :a 5)",
            "5",
            "literal",
            'DataPropertyAssertion(:d :a "5"^^xsd:integer)',
        ),
        ("Prefix(ex:=<urn:y#>)", "ex:", "already stands for", None),
        (f"SubClassOf(:A ObjectMinCardinality({10**13} :r))", str(10**13), "at most", None),
    ],
)
def test_mistakes(body, place, words, repaired):
    after = '\nDataPropertyAssertion(:d :b "y")'
    document = read(body + after)
    [problem] = errors(document)
    assert marked(document, problem.span) == place
    assert words in problem.message
    assert axioms(document)[-1] == 'DataPropertyAssertion(d b "y")'
    if repaired:
        assert fixed(document, problem) == wrap(repaired + after)


def test_a_well_known_prefix_can_be_added():
    document = read("SubClassOf(:A foaf:Agent)")
    assert not document.statements
    repaired = parse(fixed(document, document.problems[0]))
    assert not repaired.problems
    assert repaired.statements[0].axiom.sup.iri == "http://xmlns.com/foaf/0.1/Agent"


def test_an_undeclared_default_prefix_is_the_ontology_iri():
    document = parse("Ontology(<urn:t> SubClassOf(:A :B))")
    assert [problem.effect for problem in document.problems] == [Effect.NONE]
    assert document.statements[0].axiom.sub.iri == "urn:t#A"


def test_a_file_that_is_cut_off_is_an_error():
    [problem] = errors(parse(wrap("SubClassOf(:A :B)")[:-3]))
    assert "cut off" in problem.message


def test_a_rule_that_is_not_swrl_is_set_aside():
    document = read("DescriptionGraphRule(Body(ClassAtom(:A Variable(:x))) Head())")
    assert [problem.effect for problem in document.problems] == [Effect.UNKNOWN]


def test_one_operand_is_a_warning():
    document = read("SubClassOf(:A ObjectUnionOf(:B))")
    assert axioms(document) == ["SubClassOf(A B)"]
    assert [problem.effect for problem in document.problems] == [Effect.NONE]


def test_nesting():
    def nested(depth):
        return read("SubClassOf(:A " + "ObjectComplementOf(" * depth + ":B" + ")" * (depth + 1))

    assert len(nested(limits.MAX_NESTING).statements) == 1
    assert [problem.code for problem in nested(9999).problems] == [limits.CODE]


def test_a_string_can_be_closed_far_from_where_it_opens():
    parser = Parser()
    opened = 'DataPropertyAssertion(:d :a "x\n' + "SubClassOf(:A :B)\n" * 5
    assert len(parser.parse(wrap(opened)).statements) == 5
    assert len(parser.parse(wrap(opened + '")')).statements) == 1


def test_what_a_c_comment_holds_is_not_read():
    parser = Parser()
    opened = "/* old\n" + "SubClassOf(:A :B)\n" * 5
    assert len(parser.parse(wrap(opened)).statements) == 5
    assert not parser.parse(wrap(opened + "*/")).statements
    assert axioms(parse("// SubClassOf(:A :B)\nSubClassOf(:B :C)", Syntax.FUNCTIONAL)) == [
        "SubClassOf(B C)"
    ]


def test_an_edit_parses_one_axiom(monkeypatch):
    parser, parsed, read_all = Parser(), [], bulk.Words.axioms
    text = wrap("SubClassOf(:A :B)\nSubClassOf(:B :C)")
    parser.parse(text)
    monkeypatch.setattr(
        bulk.Words, "axioms", lambda *given: parsed.extend(given[1]) or read_all(*given)
    )
    document = parser.parse(text.replace(":A", ":Longer"))
    assert parsed == ["SubClassOf(:Longer :B)\n"]
    assert marked(document, document.statements[1].span) == "SubClassOf(:B :C)"


@pytest.mark.parametrize(
    ("odd", "count"),
    [
        ("SubClassOf(:X :Y) SubClassOf # a remark\n(:Y :Z)", 2),
        ("SubClassOf(:X ObjectComplementOf(:Y)", 0),
        ("SubClassOf(:X ObjectUnionOf(:Y))", 1),
    ],
)
def test_an_odd_item_leaves_its_neighbours_their_own_places(odd, count):
    first, last = "SubClassOf(:A :B)", "ClassAssertion(:C :c)"
    document = parse(wrap(f"{first}\n{odd}\n{last}\nSubClassOf(:D :E)"))
    texts = [marked(document, each.span) for each in document.statements]
    assert (texts[0], texts[-2]) == (first, last)
    assert document.statements[-2].axiom.individual.iri == "urn:t#c"
    assert len(texts) == 3 + count


def test_a_hash_inside_a_name_starts_no_comment():
    document = parse(wrap("SubClassOf(ex:go#part :B)# SubClassOf(:No :Axiom)"))
    assert not document.problems
    assert [each.axiom.sub.iri for each in document.statements] == ["urn:x#go#part"]
