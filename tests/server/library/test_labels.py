import owltally

TEXT = """
@prefix : <http://e.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
:C_0001 a owl:Class ; skos:prefLabel "war canoe"@en ; rdfs:subClassOf :C_0002 .
:C_0002 a owl:Class ; skos:prefLabel "rower's boat" ; rdfs:subClassOf :C_0003 .
:C_0003 a owl:Class ; rdfs:label "craft" .
"""


def test_a_question_may_use_each_label_that_an_answer_prints():
    ontology = owltally.Ontology(text=TEXT)
    reasons = ontology.why("'war canoe' SubClassOf 'craft'")
    assert [ontology.entails(each.quotation) for each in reasons] == [True, True]
    assert ontology.entails("'war canoe' SubClassOf 'rower's boat'")
