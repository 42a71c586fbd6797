"""Edits of Turtle: the exact text for the common ones, and the meaning for random ones."""

import re
from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark
from owltally_grammars.document import Annotation, Syntax
from owltally_grammars.editing import Removal, Replacement, Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible, notation_of
from owltally_reasoner import owl
from owltally_reasoner.owl import RDFS

from tests.grammars.formats import samples
from tests.grammars.formats.reading import parse
from tests.grammars.formats.test_properties import SEEDS
from tests.grammars.formats.test_rdf import HEADER, turtle

TURTLE = notation_of(Syntax.TURTLE)


def applied(document, revision):
    text, editor = document.text, notation_of(document).editor(document, Names(document))
    for (start, end), new in reversed(editor.edits(revision)):
        text = text[:start] + new + text[end:]
    return text


def meant(body):
    return turtle(body).statements[0].axiom


@pytest.mark.parametrize(
    ("before", "gone", "after"),
    [
        (":a a :A .\n:b a :B .\n", [0], ":b a :B .\n"),
        (":z a :Z .\n\n:a a :A .\n\n:b a :B .\n", [1], ":z a :Z .\n\n:b a :B .\n"),
        (":a a :A . # why\n", [0], "# why\n"),
        (":a a :A, :B, :C .", [1], ":a a :A, :C ."),
        (":a a :A, :B, :C .", [1, 2], ":a a :A ."),
        (":a a :A ,\n     :B .", [0], ":a a :B ."),
        (":a a :A ;\n  :r :b ;\n  :r :c .\n", [1], ":a a :A ;\n  :r :c .\n"),
        (":a a :A ; # first\n  :r :b .\n", [1], ":a a :A . # first\n"),
        (":a a :A ,\n  :B ;\n  :r :b .\n", [1, 2], ":a a :A .\n"),
        (":a a :A ;\n  :r :b ;\n  .\n", [1], ":a a :A .\n"),
        (":a :r [ a :A ; a :B ] .", [2], ":a :r [ a :A ] ."),
        (":a a _:x .\n_:x owl:complementOf :A .\n:b a :B .", [0], ":b a :B ."),
        ("[] a owl:AllDifferent ;\n  owl:members (:a :b) ; :note 1 .\n", [0], ""),
        (
            ":a a :A ; :note 1 .\n[ a owl:Axiom ; owl:annotatedSource :a ;\n"
            "  owl:annotatedProperty rdf:type ; owl:annotatedTarget :A ; :note 2 ] .\n",
            [0],
            ":a :note 1 .\n",
        ),
    ],
)
def test_removal_mends_the_punctuation(before, gone, after):
    document = turtle(before)
    removed = [Removal(document.statements[n], False) for n in gone]
    assert applied(document, Revision(removed=removed)) == HEADER + after


def test_a_removed_triple_can_stay_as_a_comment():
    document = turtle(":a a :A ;\n  :r :b .\n")
    text = applied(document, Revision(removed=[Removal(document.statements[1])]))
    assert text == HEADER + ":a a :A .\n  # :r :b .\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (":a a [ owl:onProperty :r ; owl:maxCardinality {2|3} ] .", None),
        (':a a [ owl:onProperty :r ; owl:cardinality "{2|3}"^^xsd:nonNegativeInteger ] .', None),
        (":a a [ owl:onProperty :r ; # why\n owl:{all|some}ValuesFrom :B ] .", None),
        (":A owl:{intersection|union}Of ( :B :C ) .", None),
        (":A owl:oneOf ( :a :b{| :c} ) .", None),
        (":A owl:oneOf (\n  :a\n{  :b\n|}  :c\n) .", None),
        (":r rdfs:range {|[ a owl:Class ; owl:unionOf ( }:A{| :B ) ]} .", None),
        (":a a {[ owl:unionOf ( :A |}[owl:complementOf :B]{ ) ]|} .", None),
        (":{a|b} :r :{b|a} .", None),
        (":a a :A ; :r :b .\n:c a :C .", ":a a :A .\n:b :r :a .\n:c a :C ."),
        (
            ":a a :{A|B} .\n[] a owl:Axiom ; owl:annotatedSource :a ;"
            " owl:annotatedProperty rdf:type ; owl:annotatedTarget :{A|B} ; :note 1 .",
            None,
        ),
        (
            ":a a _:x . _:x owl:complementOf :{A|B} . [] a owl:Axiom ; owl:annotatedSource :a ;"
            " owl:annotatedProperty rdf:type ; owl:annotatedTarget _:x ; :note 1 .",
            None,
        ),
    ],
)
def test_a_change_touches_the_least_text(before, after):
    choice = re.compile(r"\{([^|{}]*)\|([^|{}]*)\}")
    before, after = choice.sub(r"\1", before), after or choice.sub(r"\2", before)
    document = turtle(before)
    old, new = document.statements, [each.axiom for each in turtle(after).statements]
    [statement] = [each for each in old if each.axiom not in new]
    [axiom] = set(new) - {each.axiom for each in old}
    assert applied(document, Revision([Replacement(statement, axiom)])) == HEADER + after


def test_a_blank_node_that_two_axioms_share_is_not_changed_for_both():
    document = turtle(":a a _:x . :b a _:x . _:x owl:complementOf :A .")
    new = meant(":a a [ owl:complementOf :B ] .")
    edited = parse(applied(document, Revision([Replacement(document.statements[0], new)])))
    assert [each.axiom for each in edited.statements] == [new, document.statements[1].axiom]


def test_additions_use_only_the_prefixes_that_the_file_declares():
    document = parse("@prefix : <urn:t#> .\n:a a :A .\n:b a :B .")
    revision = Revision(added=[meant(":a a :B ."), meant(":A rdfs:subClassOf :B .")])
    assert applied(document, revision).splitlines()[1:] == [
        ":a a :A .",
        ":a a :B .",
        ":b a :B .",
        "",
        f":A <{RDFS}subClassOf> :B .",
    ]


def test_new_text_follows_the_files_habits():
    body = "@prefix t: <urn:t#> .\n" + "t:a rdf:type t:A .\n" * 5
    text = applied(turtle(body), Revision(added=[meant(":b a :B .")]))
    assert text.endswith("\nt:b rdf:type t:B .\n")


def with_remarks(axioms, random):
    note = Remark(RDFS + "comment", owl.Literal("why"))
    deep = Remark(RDFS + "seeAlso", "urn:elsewhere", (note,))
    entities = (*samples.ROLES, *samples.DATA, samples.DEFINED)
    distinct = {owl.structural_key(each): each for each in axioms}.values()
    items = [Item(Declaration(each)) for each in entities]
    items += [Item(each, random.choice([(), (), (note,), (note, deep)])) for each in distinct]
    return Contents(items, "urn:o", "urn:o1", ["urn:i"], (deep,), {"": samples.NS})


def keys(items):
    return {
        (owl.structural_key(said) if isinstance(said, owl.Axiom) else said, remarks)
        for said, remarks in items
    }


@pytest.mark.parametrize("notation", [TURTLE, notation_of(Syntax.RDF_XML)], ids=["ttl", "rdf"])
def test_all_that_is_written_is_read_back(notation):
    for seed in SEEDS:
        random = Random(seed)
        contents = with_remarks(samples.Sampler(random).axioms(), random)
        label = Annotation(
            "urn:o#x", RDFS + "label", owl.Literal('"a"\n\\', owl.RDF + "PlainLiteral", "en")
        )
        extra = [
            Item(label, contents.remarks),
            Item(AnnotationAxiom(RDFS + "label", RDFS + "range", "urn:t")),
        ]
        contents = replace(contents, items=[*contents.items, *extra])
        read = notation.contents(parse(notation.write_contents(contents)))
        implied = {key for key in keys(read.items) if isinstance(key[0], Declaration)}
        assert keys(read.items) == keys(contents.items) | implied
        assert replace(read, items=(), prefixes={}) == replace(contents, items=(), prefixes={})


def test_what_owl_cannot_say_is_not_converted_in_silence():
    with pytest.raises(Inexpressible, match="line 5"):
        TURTLE.contents(turtle(":a a rdf:Bag ."))


def test_rules_are_written():
    x, d = owl.Variable("urn:t#x"), owl.Variable("urn:t#v")
    body = (
        owl.PropertyAtom(owl.DataProperty("urn:t#d"), x, d),
        owl.DataRangeAtom(owl.ANY_LITERAL, d),
        owl.BuiltInAtom("urn:t#less", (d, owl.Literal("z"))),
        owl.DifferentAtom(x, owl.Individual("urn:t#a")),
    )
    rule = owl.Rule(body, (owl.ClassAtom(owl.Not(owl.Class("urn:t#A")), x), owl.SameAtom(x, x)))
    assert [each.axiom for each in parse(TURTLE.write([rule])).statements] == [rule]


def with_comment(line, comment, notation):
    if notation is TURTLE:
        return f"{line} {comment}"
    return f"{line} <!-- {comment} -->" if line.endswith(">") else line


def on_one_line(string):
    """A comment cannot be put on a line that ends inside a literal."""
    return '"' + string[1].replace("\n", r"\n") + '"'


def changed(axiom, sampler, random):
    """With one class expression replaced, or one list made longer or shorter."""
    places = [(path, part) for path, part in owl.walk(axiom) if path and part in samples.CLASSES]
    lists = [(path, part) for path, part in owl.walk(axiom) if isinstance(part, owl.And | owl.Or)]
    if lists and random.random() < 0.6:
        path, part = random.choice(lists)
        shorter = part.operands[1:] if len(part.operands) > 2 else None
        new = type(part)(shorter or (*part.operands, part.operands[0]))
        return owl.replace_at(axiom, path, random.choice((new, part.operands[-1])))
    if not places or isinstance(axiom, owl.DisjointUnion):
        return None
    path, part = random.choice(places)
    other = sampler.concept()
    return owl.replace_at(axiom, path, random.choice((other, owl.Or((part, other)))))


@pytest.mark.parametrize("notation", [TURTLE, notation_of(Syntax.RDF_XML)], ids=["ttl", "rdf"])
def test_random_revisions_mean_what_they_should_and_keep_the_rest(notation):
    made = 0
    for seed in SEEDS:
        random = Random(seed)
        sampler = samples.Sampler(random)
        written = notation.write_contents(with_remarks(sampler.axioms(), random))
        lines = re.sub(r'"""((?:\\.|[^"])*)"""', on_one_line, written).splitlines()
        noted = [
            with_comment(line, f"# note {n}", notation) if random.random() < 0.3 else line
            for n, line in enumerate(lines)
        ]
        document = parse(random.choice(("\n", "\r\n")).join(noted))
        stated = Counter(owl.structural_key(each.axiom) for each in document.statements)
        lone = [each for each in document.statements if stated[owl.structural_key(each.axiom)] == 1]
        chosen = random.sample(lone, 7)
        news = [(each, changed(each.axiom, sampler, random)) for each in chosen[:3]]
        replaced = [Replacement(*pair) for pair in news if pair[1]]
        removed = [Removal(each, random.random() < 0.5) for each in chosen[3:]]
        try:
            text = applied(document, Revision(replaced, removed))
        except Uneditable:
            continue
        made += 1
        edited = parse(text)
        assert not edited.problems, text
        assert re.findall(r"# note \d+", text) == re.findall(r"# note \d+", document.text), text
        outcome = {each.statement.axiom: each.axiom for each in replaced}
        outcome |= {each.statement.axiom: None for each in removed}
        items = [
            Item(outcome.get(said, said), notes)
            for said, notes in notation.contents(document).items
        ]
        expected, found = (
            {key for key in keys(each) if key[0] and not isinstance(key[0], Declaration)}
            for each in (items, notation.contents(edited).items)
        )
        assert found == expected, text
    assert made > len(SEEDS) // 2
