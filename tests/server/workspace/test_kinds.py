"""A property has one kind in the whole import closure, and an import drops nothing in silence."""

import owltally
import pytest
from owltally.workspace.folders import ontologies_in
from owltally_reasoner import owl

PREFIXES = f"@prefix : <urn:t#> . @prefix owl: <{owl.OWL}> . @prefix rdfs: <{owl.RDFS}> .\n"
FACT, SCHEMA = ":ann :p :ann .", ":p a owl:IrreflexiveProperty ."


def check(folder, main, **imports):
    listed = "".join(f" ; owl:imports <urn:{name}>" for name in imports)
    (folder / "main.ttl").write_text(f"{PREFIXES}<urn:main> a owl:Ontology{listed} .\n{main}")
    for name, body in imports.items():
        if body.endswith(")"):
            (folder / f"{name}.ofn").write_text(f"Prefix(:=<urn:t#>) Ontology(<urn:{name}> {body})")
        else:
            (folder / f"{name}.ttl").write_text(f"{PREFIXES}<urn:{name}> a owl:Ontology .\n{body}")
    return owltally.check(folder / "main.ttl", fixes=True)


@pytest.mark.parametrize(
    ("main", "imports"),
    [
        (FACT, {"schema": SCHEMA}),
        (SCHEMA, {"data": FACT}),
        ("", {"schema": SCHEMA, "data": FACT}),
        ("", {"schema": "IrreflexiveObjectProperty(:p)", "data": FACT}),
        (FACT, {"schema": ":p rdfs:range owl:Nothing ."}),
        (":ann :p 1 .", {"schema": ":p rdfs:domain owl:Nothing ."}),
        (
            ":q a owl:DatatypeProperty ; rdfs:domain owl:Nothing .",
            {"a": ":p rdfs:subPropertyOf :q .", "b": ":ann :p 1 ."},
        ),
    ],
)
def test_facts_are_facts_whichever_file_shows_the_kind(tmp_path, main, imports):
    assert check(tmp_path, main, **imports).verdict == "inconsistent"


def test_a_fix_is_tried_with_the_kinds_of_the_closure(tmp_path):
    [finding] = check(tmp_path, FACT, schema=":p rdfs:domain owl:Nothing .").findings
    assert any("`:ann :p :ann`" in fix.title and fix.edits for fix in finding.fixes)


def test_triples_that_an_import_leaves_out_are_reported(tmp_path):
    report = check(tmp_path, "", data=FACT)
    assert report.verdict == "consistent"
    assert ["read as annotations" in each.message for each in report.findings] == [True]


def test_a_folder_has_only_the_json_ld_and_trig_that_are_ontologies(tmp_path):
    (tmp_path / "page.jsonld").write_text('{"@context": "https://schema.org", "@type": "Thing"}')
    (tmp_path / "data.trig").write_text(PREFIXES + ":g { :a :p :b }")
    (tmp_path / "terms.trig").write_text(PREFIXES + ":g { :A a owl:Class }")
    assert list(ontologies_in(str(tmp_path))) == [str(tmp_path / "terms.trig")]
