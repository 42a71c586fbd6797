import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.text.decoding import decode
from owltally_grammars.text.sniffing import EXTENSIONS, detect


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("# ⊑\nPrefix: : <http://e/>", Syntax.MANCHESTER),
        ("My notes\n\nClass: A\n  SubClassOf: B", Syntax.MANCHESTER),
        ("Prefix(:=<http://e/>)", Syntax.FUNCTIONAL),
        ("Ontology(\n)", Syntax.FUNCTIONAL),
        ("SubClassOf(:A :B)", Syntax.FUNCTIONAL),
        ('@prefix : <http://e/> .\n:a :b """\nClass: A\nClass: B""" .', Syntax.TURTLE),
        ("PREFIX : <http://e/>", Syntax.TURTLE),
        ("<http://e/a> <http://e/b> <http://e/c> .", Syntax.TURTLE),
        ("<a> <b> <c> .", Syntax.TURTLE),
        ("% notes\rA ⊑ B", Syntax.DL),
        ("A sub exists r.B", Syntax.DL),
        ("\\begin{gather*}\nA\\sqsubseteq B", Syntax.DL),
        ("Ontology(pizza)\nknows(a, b)", Syntax.DL),
        ('<?xml version="1.0"?>\n<!-- <Ontology> -->\n<rdf:RDF>', Syntax.RDF_XML),
        ('<owl:Ontology rdf:about="http://e/"/>', Syntax.RDF_XML),
        ('<!DOCTYPE Ontology [<!ENTITY a "b>">]>\n<Ontology xmlns="x">', Syntax.OWL_XML),
    ],
)
@pytest.mark.parametrize("name", ["a.owl", "a.omn", "a.dl", "a.ttl"])
def test_content_decides(text, syntax, name):
    assert detect(text, name) is syntax


def test_the_name_settles_what_the_content_cannot():
    assert detect("", "a.DL") is Syntax.DL
    assert detect("# nothing yet", "a.ofn") is Syntax.FUNCTIONAL
    assert detect("Class: Course\nA ⊑ B", "a.dl") is Syntax.DL
    assert detect("") is Syntax.MANCHESTER


def test_the_corpus_is_told_without_its_names(shared):
    paths = [path for path in shared.rglob("*") if path.suffix in EXTENSIONS]
    told = {path: detect(decode(path.read_bytes()).text) for path in paths}
    assert told
    assert [path for path in paths if told[path] is not EXTENSIONS[path.suffix]] == []
