"""What is skimmed, or read in bulk, is what Lark's full reading makes of the same text."""

import re
from random import Random

import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.functional import bulk, scanning, skimming
from owltally_grammars.manchester import scanner
from owltally_grammars.manchester.keywords import FRAMES
from owltally_grammars.manchester.sections import grammar
from owltally_grammars.manchester.skimming import annotation_list, declaration
from owltally_grammars.parser import Parser
from owltally_grammars.vocabulary import LABEL

from tests.grammars.formats.samples import Sampler, write
from tests.grammars.formats.test_properties import SEEDS, mutate

NAMES = [":A", ":b-1.x", "ex:é", "ex:", "<urn:t#A>", "<a b#(c)>", "rdfs:label", "xsd:int"]
ODD_NAMES = ["_:x", "no:A", ":a\\-b", ":a#b", ":a,:b", "A"]
STRINGS = ['"x"', '""', '"a\\"b\\\\"', '"two\r\nlines"', '"# no"', '") Declaration(Class(:No))"']
GAPS = ["\n", "", " ", "\r\n\t", '\n\n# Class: <urn:t#A> ("Declaration(Class(:No))\n', "\u00a0"]
KINDS = ["Class", "Datatype", "ObjectProperty", "AnnotationProperty", "NamedIndividual"]


def functional_text(random):
    def name():
        return random.choice(ODD_NAMES if random.random() < 0.02 else NAMES)

    def value():
        string = random.choice(STRINGS)
        return random.choice((name(), string, string + "@en-GB", f"{string}^^{name()}"))

    def notes(chance=0.3):
        if random.random() > chance:
            return ""
        return f"Annotation({notes(0.1)}{name()} {value()}){random.choice(('', ' '))}{notes()}"

    def item():
        if random.random() < 0.3:
            return f"Declaration({notes(0.1)}{random.choice(KINDS)}( {name()}))"
        return f"AnnotationAssertion({notes()}{name()} {name()}\n {value()})"

    lines = write(Sampler(random).axioms(), Syntax.FUNCTIONAL).splitlines()
    first = lines.index("Ontology(") + 1
    items = [re.sub(r"\(", lambda _: "(" + notes(0.1), line, count=1) for line in lines[first:-1]]
    items += [item() for _ in range(40)]
    random.shuffle(items)
    header = "\n".join(["Prefix(ex:=<urn:x#>)", "Prefix(:=<urn:t#>)", *lines[:first]])
    return header + "".join(random.choice(GAPS) + each for each in items) + "\n)"


def in_full(text, monkeypatch):
    def cut(self, text, start, budget):
        return scanning.pieces_in(text, start, len(text))

    with monkeypatch.context() as patch:
        patch.setattr(skimming.Cutter, "cut", cut)
        patch.setattr(bulk.Words, "axioms", lambda self, items, budget: [None] * len(items))
        return Parser().parse(text, syntax=Syntax.FUNCTIONAL)


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_functional_syntax(seed, monkeypatch):
    random, parser = Random(seed), Parser()
    text = original = functional_text(random)
    for _ in range(5):
        skimmed, full = parser.parse(text, syntax=Syntax.FUNCTIONAL), in_full(text, monkeypatch)
        assert set(skimmed.entities()) == {each.entity for each in full.mentions}
        assert skimmed.annotations_with([LABEL]) == full.annotations_with([LABEL])
        iris = {each.entity.iri for each in random.sample(full.mentions, 2)}
        assert skimmed.mentions_of(iris) == [m for m in full.mentions if m.entity.iri in iris]
        assert skimmed == full
        text = mutate(random.choice((text, original)), random)


def test_annotations_cost_no_parsing_until_a_place_in_them_is_asked_for(monkeypatch):
    lines = [f'AnnotationAssertion(rdfs:label :C{n} "c")' for n in range(100)]
    text = "\n".join(["Prefix(:=<urn:t#>) Ontology(", *lines, "SubClassOf(:C1 :C2))"])
    scanned, scan = [], scanning.scan
    monkeypatch.setattr(
        "owltally_grammars.functional.items.scan", lambda text: scanned.append(text) or scan(text)
    )
    document = Parser().parse(text)
    assert len(document.annotations) == 100
    assert not any("Annotation" in each for each in scanned)


def test_manchester_syntax():
    words = [*STRINGS, "p", "ex:q", "<urn:p>", "'a b'", "value", "1", "@en", "^^", ",", "("]
    tails = ["", "@en", "^^xsd:int", "^^<urn:d>"]
    random, skimmed = Random(1), 0
    for _ in range(1500):
        items = [
            [random.choice(words[6:11]), random.choice(words[:12]), random.choice(tails)]
            for _ in range(random.randint(1, 3))
        ]
        if random.random() < 0.3:
            random.choice(items)[random.randrange(3)] = random.choice((*words, "Annotations:"))
        section = list(scanner.scan("Annotations: " + ", ".join(map(" ".join, items))))
        head = list(scanner.scan(f"{random.choice(FRAMES)} {random.choice(words)}"))
        if found := annotation_list(section):
            skimmed += 1
            assert found == grammar().parse(section).children
        if found := declaration(head):
            assert found == grammar().parse(head)
    assert skimmed > 200
