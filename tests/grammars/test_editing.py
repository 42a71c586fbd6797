"""Any change to an axiom becomes edits after which the text says just that."""

from dataclasses import replace
from random import Random

import pytest
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.editing import Replacement, Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_reasoner import owl

from tests.grammars.formats.samples import Sampler
from tests.grammars.manchester.support import edited

SIBLING = {
    owl.And: owl.Or,
    owl.Or: owl.And,
    owl.Some: owl.Only,
    owl.Only: owl.Some,
    owl.Min: owl.Max,
    owl.Max: owl.Exactly,
    owl.Exactly: owl.Min,
}


def variants(part, other):
    """`other` is a class expression of the same text."""
    if type(part) in SIBLING:
        yield SIBLING[type(part)](*[getattr(part, name) for name in part.__match_args__])
    if isinstance(part, owl.Cardinality):
        yield replace(part, count=part.count + 10)
    if isinstance(part, owl.And | owl.Or):
        yield replace(part, operands=(*part.operands, other))
        yield part.operands[1] if len(part.operands) == 2 else type(part)(part.operands[1:])
    if isinstance(part, owl.Class | owl.And | owl.Or | owl.Not | owl.Some | owl.Min):
        yield from (other, owl.Not(part), owl.Or((part, other)), owl.And((part, other)))
    if isinstance(part, owl.SubClassOf):
        yield from (owl.SubClassOf(part.sup, part.sub), owl.EquivalentClasses((part.sub, other)))


def meaning(term):
    """Brackets around operands of the same connective may come and go."""
    parts = list(map(meaning, owl.parts(term)))
    if isinstance(term, owl.And | owl.Or):
        name = type(term).__name__
        return name, 0, [x for part in parts for x in (part[2] if part[0] == name else [part])]
    return type(term).__name__, getattr(term, "count", None) if parts else repr(term), parts


def revised(text, syntax, new, index=0):
    document = Parser().parse(text, syntax=syntax)
    editor = notation_of(syntax).editor(document, Names(document))
    return edited(text, editor.edits(Revision([Replacement(document.statements[index], new)])))


def read(text, syntax):
    document = Parser().parse(text, syntax=syntax)
    assert all(each.effect is Effect.NONE for each in document.problems), text
    return [statement.axiom for statement in document.statements]


@pytest.mark.parametrize("syntax", [Syntax.MANCHESTER, Syntax.DL, Syntax.FUNCTIONAL])
def test_the_edited_text_says_the_new_axiom(syntax):
    kinds = owl.SubClassOf | owl.ClassAssertion | owl.DisjointClasses
    for seed in range(25):
        random = Random(seed)
        axioms = [each for each in Sampler(random, dl=True).axioms() if isinstance(each, kinds)][:3]
        text = notation_of(syntax).write(axioms)
        axioms = read(text, syntax)
        places = [(n, *each) for n, axiom in enumerate(axioms) for each in owl.walk(axiom)]
        others = [part for *_, part in places if isinstance(part, owl.Expression)]
        for index, path, part in random.sample(places, min(len(places), 4)):
            for variant in variants(part, random.choice(others)):
                new = owl.replace_at(axioms[index], path, variant) if path else variant
                after = revised(text, syntax, new, index)
                expected = [*axioms[:index], new, *axioms[index + 1 :]]
                found = read(after, syntax)
                assert sorted(map(repr, map(meaning, found))) == sorted(
                    map(repr, map(meaning, expected))
                ), f"{text}\n{after}"


OMN, OFN = "Prefix: : <urn:t#>\n", "Prefix(:=<urn:t#>)\n"
FACTS = "Individual: tom\n  Facts: hasSon eve  # sure?\nIndividual: eve\n  Types: Woman\n"


@pytest.mark.parametrize(
    ("before", "meant", "after"),
    [
        (
            OMN + "Class: A SubClassOf: r  some  (B)",
            OMN + "Class: A SubClassOf: r  only  (B)",
            None,
        ),
        (
            OMN + "Class: A SubClassOf: B and # b\n C",
            OMN + "Class: A SubClassOf: B or # b\n C",
            None,
        ),
        ("A(a)", "a : A ⊔ B", None),
        ("A sub B & ~C", "A sub B | ~C", None),
        (
            OFN + 'SubClassOf(Annotation(:by "me") :A :B)',
            OFN + 'EquivalentClasses(Annotation(:by "me") :A :B)',
            None,
        ),
        (
            OMN + FACTS,
            OMN + "Individual: eve Facts: hasSon tom",
            OMN
            + "Individual: tom\n  # sure?\nIndividual: eve\n  Types: Woman\n  Facts: hasSon tom\n",
        ),
    ],
)
def test_the_least_text_changes(before, meant, after):
    document = Parser().parse(meant)
    assert revised(before, document.syntax, document.statements[0].axiom) == (after or meant)


def test_an_annotated_item_does_not_move_to_another_frame():
    text = OMN + 'Class: A SubClassOf: Annotations: by "me" B'
    (axiom,) = read(text, Syntax.MANCHESTER)
    with pytest.raises(Uneditable):
        revised(text, Syntax.MANCHESTER, owl.SubClassOf(axiom.sup, axiom.sub))
