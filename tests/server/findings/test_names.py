"""Slips in names, in every syntax."""

import owltally
import pytest
from owltally.findings.names.undeclared import MAX_REPORTED
from owltally_grammars.document import Syntax
from owltally_grammars.notation import notation_of
from owltally_reasoner import owl

T = "http://e.org/t#"
TURTLE = f"""@prefix : <{T}> . @prefix owl: <{owl.OWL}> . @prefix rdfs: <{owl.RDFS}> .
@prefix xsd: <{owl.XSD}> . <http://e.org/t> a owl:Ontology .
"""
FUNCTIONAL = f"Prefix(:=<{T}>) Ontology(<http://e.org/t>\n{{}}\n)"


def findings(text, name="t.owl"):
    return owltally.check_text(text, name=name, fixes=True).findings


def fixes(text, name="t.owl"):
    (finding,) = findings(text, name)
    assert finding.severity == "warning"
    return {fix.title: fix.applied_to(text) for fix in finding.fixes}


def test_a_misspelt_name_is_reported_once_and_mended_everywhere():
    text = "Class: Animal\r\nClass: Cat SubClassOf: Aniaml\r\nClass: Dog SubClassOf: Aniaml\r\n"
    assert fixes(text) == {
        "Change to 'Animal'": text.replace("Aniaml", "Animal"),
        "Declare 'Aniaml' as a class": text + "\r\nClass: Aniaml\r\n",
    }


@pytest.mark.parametrize(
    ("text", "first_fix"),
    [
        ("Class: Cat SubClassOf: owl:thing", "Change to 'owl:Thing'"),
        ("DataProperty: d Range: xsd:interger", "Change to 'xsd:integer'"),
        ("Prefix: e: <urn:e:> Class: e:Pet Class: Cat SubClassOf: Pet", "Change to 'e:Pet'"),
        (
            "Class: E1 Annotations: rdfs:label \"sea kayak\" SubClassOf: 'see kayak'",
            "Change to 'sea kayak'",
        ),
        (
            'Class: E1 Annotations: rdfs:label "kayak" SubClassOf: kayak',
            "Change to the label 'kayak', in quotes",
        ),
        ("Class: Part101 SubClassOf: Part102", "Declare 'Part102' as a class"),
        ("Class: Cat SubClassOf: Car", "Declare 'Car' as a class"),
        ("Class: Eats SubClassOf: eats min 1 # no end", "Declare 'eats' as an object property"),
        ("Individual: a Facts: age 3", "Declare 'age' as a data property"),
        (
            "# Top\nOntology: <o> AnnotationProperty: skos:note",
            "Add 'Prefix: skos: <http://www.w3.org/2004/02/skos/core#>'",
        ),
    ],
)
def test_the_first_fix_is_the_likely_one_and_every_fix_works(text, first_fix):
    mended = fixes(text)
    assert next(iter(mended)) == first_fix
    assert not any(map(findings, mended.values()))


def test_a_name_of_another_kind_is_named_as_that():
    (finding,) = findings("ObjectProperty: eats Class: Cat SubClassOf: eats")
    assert finding.message == "'eats' is declared as an object property, but used here as a class."


def test_a_file_without_declarations_is_not_buried_in_warnings():
    names = [f"C{n}" for n in range(MAX_REPORTED + 20)]
    *named, rest = findings("DisjointClasses: " + ", ".join(names))
    assert len(named) == MAX_REPORTED
    assert "20 in all" in rest.message
    assert not findings(FUNCTIONAL.format(f"DisjointClasses(:{' :'.join(names)})"))


WRITTEN = [syntax for syntax in Syntax if notation_of(syntax).can_write and syntax is not Syntax.DL]


@pytest.mark.parametrize("syntax", WRITTEN)
def test_every_syntax_gets_the_same_suggestion_and_fix(syntax):
    trader, parent = owl.Class(T + "Trader"), owl.Class(T + "Organization")
    right = notation_of(syntax).write([owl.SubClassOf(trader, parent)])
    after = right.index("Organization", right.lower().index("subclassof"))
    wrong = right[:after] + right[after:].replace("Organization", "Organisation", 1)
    (finding,) = findings(wrong)
    assert finding.message.endswith("Organization'?")
    assert finding.fixes[0].applied_to(wrong) == right
    assert not findings(finding.fixes[1].applied_to(wrong))


@pytest.mark.parametrize(
    ("axioms", "words", "wrong", "right"),
    [
        ("DataPropertyRange(:d xsd:Boolean)", "mean `xsd:boolean`?", "Boolean", "boolean"),
        ("DataPropertyRange(:d xsd:bool)", "mean `xsd:boolean`?", "bool", "boolean"),
        ('DataPropertyAssertion(:d :i "1"^^xsd:integr)', "`xsd:integer`?", "integr", "integer"),
        ("SubClassOf(:A <owl:Thing>)", "not a prefixed name", "<owl:Thing>", "owl:Thing"),
        (f"SubClassOf(:A <{T}B >)", "no spaces", "B >", "B>"),
        (
            f"SubClassOf(:A <{owl.OWL.replace('p:', 'ps:')}Thing>)",
            "is not the 'Thing' of",
            "ps:",
            "p:",
        ),
        (
            "SubClassOf(:A :Vehicle) SubClassOf(:B :Vehicle) SubClassOf(:C :Vehcle)",
            "Did you mean 'Vehicle'?",
            "Vehcle",
            "Vehicle",
        ),
        (
            "Declaration(Class(:A)) SubClassOf(:A ObjectHasValue(:r :A))",
            "declared as a class, but used here as an individual",
            "HasValue",
            "SomeValuesFrom",
        ),
    ],
)
def test_slips_in_a_file_that_need_not_declare(axioms, words, wrong, right):
    text = FUNCTIONAL.format(axioms)
    (finding,) = [each for each in findings(text) if each.code != "undecided"]
    assert words in finding.message
    assert finding.fixes[0].applied_to(text) == text.replace(wrong, right)


@pytest.mark.parametrize(
    "text",
    [
        'Individual: a Facts: owl:topObjectProperty _:b Annotations: rdfs:label "1"^^xsd:date',
        TURTLE
        + ":Dog a owl:Class, :Species . :Species a owl:Class . :anna a :Dog . :anne a :Dog .",
        TURTLE + ":knows a owl:ObjectProperty . :a :knows <http://elsewhere.org/b>, :c .",
        TURTLE + ":TeamA rdfs:subClassOf :TeamB . :TeamB rdfs:subClassOf :Group .",
    ],
)
def test_what_is_no_slip_gets_no_word(text):
    assert not findings(text)


def test_a_vocabulary_that_is_not_imported_gets_one_note():
    foaf = "@prefix foaf: <http://xmlns.com/foaf/0.1/> . :Person a owl:Class .\n"
    (note,) = findings(TURTLE + foaf + ":a a foaf:Person, foaf:Agent .")
    assert "foaf: is used, but is neither imported" in note.message


def test_an_obo_id_without_a_stanza():
    text = "[Term]\nid: X:1\nis_a: X:3\nis_a: Y:1\nis_a: Y:2\n"
    dangling, foreign = findings(text)
    assert "'X:3' is not declared" in dangling.message
    assert dangling.fixes[0].applied_to(text) == text + "\n[Term]\nid: X:3\n"
    assert "Y_1" in foreign.message and "Y_2" in foreign.message


@pytest.mark.parametrize(
    ("text", "wrong", "right"),
    [
        (
            "[Term]\nid: X:1\nis_a: X:2\n[Term]\nid: X:3\n[Term]\nid: X:2\nis_obsolete: true\n"
            "replaced_by: X:3\nrelationship: r X:2\n[Typedef]\nid: r",
            "is_a: X:2",
            "is_a: X:3",
        ),
        ("[Term]\nid: X:1\nis_a: X:2\n[Term]\nid: X:3\nalt_id: X:2", "is_a: X:2", "is_a: X:3"),
        (
            FUNCTIONAL.format(
                'AnnotationAssertion(owl:deprecated :Old "true"^^xsd:boolean)'
                "EquivalentClasses(:New :Old) SubClassOf(:A ObjectSomeValuesFrom(:r :Old))"
            ),
            ":r :Old",
            ":r :New",
        ),
    ],
)
def test_a_deprecated_term_is_replaced_where_a_live_axiom_uses_it(text, wrong, right):
    (finding,) = findings(text)
    assert finding.code == "deprecated-name"
    assert finding.fixes[0].applied_to(text) == text.replace(wrong, right)


@pytest.fixture
def importing(tmp_path):
    (tmp_path / "g.ofn").write_text(
        "Prefix(:=<http://e.org/gauges#>)"
        "Ontology(<http://e.org/gauges> <http://e.org/gauges/2>\n"
        "Declaration(Class(:Gauge)) Declaration(ObjectProperty(:reads)))"
    )

    def check(namespace, axioms):
        text = f"Prefix(g:=<{namespace}>)" + FUNCTIONAL.format("Import(<g.ofn>)" + axioms)
        return text, findings(text, str(tmp_path / "t.ofn"))

    return check


@pytest.mark.parametrize("declared", ["", "Declaration(Class(g:Gauge))"])
@pytest.mark.parametrize(
    "namespace", ["http://e.org/gauges/", "https://e.org/gauges#", "http://e.org/gauge#"]
)
def test_a_namespace_that_is_off_is_one_warning_and_one_edit(importing, namespace, declared):
    text, (finding,) = importing(
        namespace, declared + "SubClassOf(:A g:Gauge) SubClassOf(:B g:Gauge)"
    )
    assert finding.code == "misspelt-namespace"
    assert finding.fixes[0].applied_to(text) == text.replace(namespace, "http://e.org/gauges#")


def test_a_namespace_without_its_last_mark(importing):
    text, (finding,) = importing("http://e.org/gauges", "SubClassOf(:A g:Gauge)")
    assert finding.fixes[0].applied_to(text) == text.replace("gauges>", "gauges#>", 1)


def test_a_pun_across_an_import_is_linked_to_it(importing):
    _, (finding,) = importing("http://e.org/gauges#", "Declaration(AnnotationProperty(g:reads))")
    assert finding.code == "illegal-punning"
    assert finding.related[0].place.file.endswith("g.ofn")


def test_two_versions_of_one_ontology(importing, tmp_path):
    (tmp_path / "old.ofn").write_text("Ontology(<http://e.org/gauges> <http://e.org/gauges/1>)")
    _, (finding,) = importing("http://e.org/gauges#", "Import(<old.ofn>)")
    assert finding.code == "two-versions"
    assert (
        "<http://e.org/gauges/1>" in finding.message
        and "<http://e.org/gauges/2>" in finding.message
    )


def test_a_missing_import_excuses_all_but_a_near_miss():
    axioms = "Import(<urn:gone>) Declaration(Class(:Animal)) SubClassOf(:Cat :Aniaml)"
    _, slip = findings(FUNCTIONAL.format(axioms))
    assert "Did you mean 'Animal'?" in slip.message


def test_the_cap_on_comparisons_is_reported():
    head = "@prefix : <http://e/#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
    head += "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :Top a owl:Class .\n"
    for count, codes in ((300, []), (301, ["incomplete"])):
        text = head + "".join(f":Kind{n} rdfs:subClassOf :Top .\n" for n in range(count))
        assert [each.code for each in owltally.check_text(text, name="a.ttl").findings] == codes
