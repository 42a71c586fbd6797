"""Seeded properties that hold in every syntax."""

import os
import re
from random import Random

import pytest
from owltally_grammars.dl.printing import DLPrinter
from owltally_grammars.document import Span, Syntax
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_grammars.text.decoding import decode
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled

from tests.grammars.formats.reading import brief, errors, marked, parse
from tests.grammars.formats.samples import Sampler, write

# Manchester syntax and OBO cannot state every axiom, and have tests of their own.
SYNTAXES = [Syntax.DL, Syntax.FUNCTIONAL, Syntax.RDF_XML, Syntax.TURTLE, Syntax.OWL_XML]
SEEDS = range(int(os.environ.get("OWLTALLY_SEEDS", "30")))
NOISE = [
    *"()[]{}<>\"'“”.,;:=#%&~\\^@_-\n\r\t\0\u00a0\ud800⊑⊓∃≥⁻$o9",
    *("/*", "*/", " // ", "\n1. ", " -> "),
    *(
        '"""',
        "\\\\",
        "Ontology(",
        "Prefix(",
        "Annotation(",
        "@prefix ",
        "owl:",
        "&a;",
        "<!--",
        "</",
    ),
    *("_:b", "rdf:nil", "\\mathit{", "Trans(", "<<", ' xml:base="//[" ', "9" * 5000),
]
each_syntax = pytest.mark.parametrize("syntax", SYNTAXES, ids=lambda syntax: syntax.value)


def sample(seed, syntax):
    random = Random(seed)
    axioms = Sampler(random, dl=syntax is Syntax.DL).axioms()
    return random, axioms, write(axioms, syntax)


def mutate(text, random):
    start = random.randrange(len(text) + 1)
    end = start + random.choice((0, 0, 1, 1, 3, 40))
    words = list(re.finditer(r"[\w:]+", text))
    lines = text.splitlines(keepends=True) or [""]
    match random.randrange(5):
        case 2:
            lines.insert(random.randrange(len(lines)), random.choice((*lines, "\n", "# c\n")))
            del lines[random.randrange(len(lines))]
            return "".join(lines)
        case 0:
            return text[:start] + text[end:]
        case 1 if words:
            old, new = random.choice(words), random.choice(words)
            return text[: old.start()] + new[0] + text[old.end() :]
    return text[:start] + random.choice(NOISE) + text[end:]


def read_axioms(document):
    return [brief(statement.axiom) for statement in document.statements]


@each_syntax
def test_what_is_written_is_read_back(syntax):
    for seed in SEEDS:
        _, axioms, text = sample(seed, syntax)
        document = parse(text)
        assert document.syntax is syntax
        assert not document.problems
        assert read_axioms(document) == list(map(brief, axioms))


@pytest.mark.parametrize("style", ["ascii", "latex"])
def test_dl_is_read_back_in_every_spelling(style):
    for seed in SEEDS:
        _, axioms, _ = sample(seed, Syntax.DL)
        document = parse(
            "\n".join(DLPrinter(Names(), style).term(axiom) for axiom in axioms), Syntax.DL
        )
        assert not document.problems
        assert read_axioms(document) == list(map(brief, axioms))


@pytest.mark.parametrize("syntax", [Syntax.DL, Syntax.FUNCTIONAL, Syntax.OWL_XML])
def test_each_name_is_where_its_span_says(syntax):
    for seed in SEEDS:
        document = parse(sample(seed, syntax)[2], syntax)
        for statement in document.statements:
            for path, part in owl.walk(statement.axiom):
                span = statement.span_at(path)
                if span is None:
                    assert part in (owl.THING, owl.ANY_LITERAL)
                elif isinstance(part, owl.Entity) and part not in (owl.THING, owl.NOTHING):
                    assert len(marked(document, span)) < 80
                    assert brief(part) in marked(document, span)


@each_syntax
def test_damaged_text_reads_alike_fresh_and_incrementally(syntax):
    for seed in SEEDS:
        random, _, original = sample(seed, syntax)
        parser, text = Parser(), original
        for _ in range(8):
            text = mutate(random.choice((text, text, original)), random)
            document = parser.parse(text, syntax=syntax)
            assert document == parse(text, syntax)
            window = Span(*sorted(random.choices(range(len(text) + 1), k=2)))
            assert list(document.mentions_in(window)) == [
                each
                for each in document.mentions
                if each.span.end >= window.start and each.span.start <= window.end
            ]
            spans = [
                each.span for each in (*document.problems, *document.statements, *document.mentions)
            ]
            spans += [
                each.span for each in notation_of(syntax).highlights(document, Span(0, len(text)))
            ]
            spans += [
                edit.span
                for problem in document.problems
                for suggestion in problem.suggestions
                for edit in suggestion.edits
            ]
            assert all(0 <= start <= end <= len(text) for start, end in spans)


@each_syntax
def test_no_axiom_is_lost_in_silence(syntax):
    for seed in SEEDS:
        random, axioms, original = sample(seed, syntax)
        for _ in range(8):
            at = random.randrange(len(original))
            text = original[:at] + random.choice(("", *"()[]{}<>\"'.,:=&x\n")) + original[at:]
            text = random.choice((text, original[:at] + original[at + 1 :]))
            document = parse(text, syntax)
            assert len(document.statements) >= len(axioms) or document.problems, text


@pytest.mark.parametrize("syntax", [Syntax.DL, Syntax.FUNCTIONAL])
def test_a_half_typed_axiom_costs_only_itself(syntax):
    for seed in SEEDS:
        random, axioms, _ = sample(seed, syntax)
        kept = [axiom for axiom in axioms if isinstance(axiom, owl.SubClassOf)]
        lines = [notation_of(syntax).render(axiom) for axiom in kept]
        # A left side that ends in an operator rightly goes on in the next line.
        half = lines[0][: random.randrange(lines[0].find("⊑") + 1, len(lines[0]))]
        document = parse("\n".join([half, *lines[1:]]), syntax)
        assert set(map(brief, kept[1:])) <= set(read_axioms(document)), half


WAYS_TO_SAVE = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: f"\n\n{text}\n \n".encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "curly quotes": lambda text: re.sub(r'"([^"]*)"', r"“\1”", text).encode(),
}


@each_syntax
@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_the_way_a_file_is_saved_does_not_matter(syntax, way):
    for seed in SEEDS[:8]:
        axioms = [axiom for axiom in sample(seed, syntax)[1] if "say" not in brief(axiom)]
        document = parse(decode(WAYS_TO_SAVE[way](write(axioms, syntax))).text)
        assert not errors(document)
        assert read_axioms(document) == list(map(brief, axioms))


@each_syntax
def test_an_empty_file_is_fine(syntax):
    for text in ("", " \n"):
        document = parse(text, syntax)
        assert (list(document.statements), list(document.problems)) == ([], [])


@each_syntax
def test_reading_stops_when_the_budget_ends(syntax):
    text = sample(1, syntax)[2]
    polls = []
    parse(text, syntax, budget=Budget(cancelled=lambda: polls.append(0)))
    assert len(polls) > 10
    for allowed in range(0, len(polls), len(polls) // 10):
        answers = iter([False] * allowed)
        with pytest.raises(Cancelled):
            parse(text, syntax, budget=Budget(cancelled=lambda left=answers: next(left, True)))
