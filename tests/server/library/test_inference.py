import owltally
import pytest

from tests.server.cli.test_inference import DIET, E


def short(iris):
    return [iri.removeprefix(E) for iri in iris]


def test_neighbours_in_the_hierarchy():
    diet = owltally.Ontology(text=DIET)
    assert short(diet.superclasses("Cow")) == ["Animal", "Grazer"]
    assert short(diet.subclasses("Animal", direct=True)) == ["Fox", "Grazer", "Hunter", "Vegan"]
    assert short(diet.subclasses("eats some Meat")) == ["Fox", "Hunter"]
    assert short(diet.equivalents("Animal and eats some Plant")) == ["Grazer"]
    assert short(diet.types("daisy", direct=True)) == ["Cow"]
    assert short(diet.instances("Grazer")) == ["daisy"]
    assert diet.instances("Grazer", direct=True) == ()
    assert short(diet.infer().parents[E + "Cow"]) == ["Grazer"]


def test_no_list_is_given_that_may_be_short():
    with pytest.raises(owltally.Undecided):
        owltally.Ontology(text=DIET + "Class: Cow SubClassOf: and").subclasses("Animal")
    with pytest.raises(ValueError, match="unsatisfiable"):
        owltally.Ontology(text=DIET).superclasses("Meat and Plant")
    with pytest.raises(ValueError, match="inconsistent"):
        owltally.Ontology(text=DIET + "Individual: x Types: Meat, Plant").instances("Cow")


def test_explain_and_diff():
    old = owltally.Ontology(text=DIET)
    new = owltally.Ontology(text=DIET + "Class: Cow SubClassOf: eats only Grass")
    assert old.explain("Cow SubClassOf Vegan").suggestions[0].place.line == 9
    assert new.explain("Cow SubClassOf Vegan").entailed
    (gain,) = owltally.diff(old, new).gained
    assert (gain.text, gain.causes[0].text) == ("Cow SubClassOf Vegan", "eats only Grass")
