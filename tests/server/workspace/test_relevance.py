import pytest
from owltally.workspace.relevance import is_meant_as_ontology

OWL = "http://www.w3.org/2002/07/owl#"


@pytest.mark.parametrize(
    "name, text, expected",
    [
        ("a.ttl", f"@prefix owl: <{OWL}> . :a owl:sameAs :b ; rdfs:label 'a' .", False),
        ("a.ttl", f"<urn:a> <{OWL}sameAs> <urn:b> .", False),
        ("a.ttl", ":Shape a sh:NodeShape ; sh:targetClass :Owl .", False),
        ("a.ttl", "connect 'host:22 /ssh'", False),
        ("a.rdf", f'<rdf:RDF xmlns:owl="{OWL}"><item/></rdf:RDF>', False),
        ("a.jsonld", f'{{"@context": ["https://schema.org", {{"owl": "{OWL}"}}]}}', False),
        ("a.dl", ".decl edge(x: number, y: number)\n", False),
        ("a.ttl", ":A a owl:Cla", True),
        ("a.ttl", ":A rdfs:subClassOf :B .", True),
        ("a.ttl", f"@prefix o: <{OWL}> . :A a o:Class .", True),
        ("a.nt", f"<urn:a> <{OWL}disjointWith> <urn:b> .", True),
        ("a.rdf", f'<rdf:RDF xmlns="{OWL}"><Class/></rdf:RDF>', True),
        ("a.rdf", '<rdf:type rdf:resource="&owl;Class"/>', True),
        ("a.jsonld", f'{{"@context": {{"@vocab": "{OWL}"}}}}', True),
        ("a.ttl", "Class: Canoe", True),
        ("a.owl", "<html>", True),
        ("a.omn", "", True),
        ("a.dl", "A ⊑ B", True),
    ],
)
def test_data_is_told_from_ontologies(name, text, expected):
    assert is_meant_as_ontology(name, text) == expected
