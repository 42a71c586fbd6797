"""Whatever is done to a valid text, reading it is safe and loses nothing in silence."""

import random

import pytest
from owltally_grammars.document import Effect, Span
from owltally_grammars.manchester.editing import removal
from owltally_grammars.manchester.expecting import expected_at
from owltally_grammars.manchester.formatting import formatting
from owltally_grammars.manchester.highlighting import highlights
from owltally_grammars.manchester.scanner import COMMENT, NAMES, scan
from owltally_reasoner import owl

from tests.grammars.manchester.support import (
    PLAIN,
    TANGLED,
    Generator,
    edited,
    errors,
    mutated,
    parse,
)


def mutants(seed):
    chance = random.Random(seed)
    original = TANGLED if seed % 2 else Generator(seed).text(6)
    for _ in range(25):
        text = original
        for _ in range(chance.choice([1, 1, 2, 6])):
            text = mutated(text, chance)
        yield parse(text), chance


def meaning(document):
    return [statement.axiom for statement in document.statements]


@pytest.mark.parametrize("seed", range(16))
def test_spans_and_fixes_lie_in_the_text(seed):
    for document, chance in mutants(seed):
        size = len(document.text)
        for problem in document.problems:
            assert 0 <= problem.span.start < problem.span.end <= size
            for suggestion in problem.suggestions:
                assert edited(document.text, suggestion.edits) != document.text
        mentions = {(mention.entity, mention.span) for mention in document.mentions}
        for statement in document.statements:
            for path, part in owl.walk(statement.axiom):
                span = statement.span_at(path)
                if isinstance(part, owl.Entity) and span is not None:
                    assert (part, span) in mentions
        offset = chance.randint(0, size)
        assert expected_at(document, offset).span.start <= offset
        window = Span(offset, offset + 40)
        assert list(highlights(document, window)) == [
            (span, kind)
            for span, kind in highlights(document)
            if span.end > window.start and span.start < window.end
        ]


@pytest.mark.parametrize("seed", range(16))
def test_no_name_is_passed_over_in_silence(seed):
    for document, _ in mutants(seed):
        if errors(document):
            continue
        covered = [statement.span for statement in document.statements]
        covered += [mention.span for mention in document.mentions if mention.declares]
        covered += [each.span for each in document.problems if each.code != "undeclared-name"]
        for frame in document.frames:
            covered += [span for keyword, span in frame.sections if keyword == "Annotations:"]
            if frame.subject is None:
                head_end = frame.sections[0].span.start if frame.sections else frame.span.end
                covered.append(Span(frame.span.start, head_end))
        in_annotation = False
        for kind, start in [(token.kind, token.start) for token in scan(document.text)]:
            inside = any(span.start <= start < span.end for span in covered)
            in_annotation = not inside and (in_annotation or kind == "annotations:")
            assert kind not in NAMES or inside or in_annotation, document.text[start : start + 40]


@pytest.mark.parametrize("seed", range(40))
def test_a_slip_costs_at_most_its_own_frame(seed):
    generator = Generator(seed, PLAIN)
    text = generator.text()
    before = parse(text)
    frame = generator.random.choice([frame for frame in before.frames if frame.sections])
    place = generator.random.choice(
        [
            start
            for start in [token.start for token in scan(text)]
            if frame.sections[0].span.start < start < frame.span.end
        ]
    )
    after = parse(
        text[:place] + generator.random.choice([") ", "( ", "; ", "@ ", "] "]) + text[place:]
    )
    assert errors(after)
    elsewhere = {
        s.axiom for s in before.statements if not frame.span.start <= s.span.start < frame.span.end
    }
    assert elsewhere <= set(meaning(after)) <= set(meaning(before))


@pytest.mark.parametrize("seed", range(16))
def test_formatting_keeps_every_token_and_is_done_at_once(seed):
    for document, _ in mutants(seed):
        after = parse(edited(document.text, formatting(document)))
        assert [token.text for token in scan(after.text)] == [
            token.text for token in scan(document.text)
        ]
        assert meaning(after) == meaning(document)
        assert formatting(after) == []


@pytest.mark.parametrize("seed", range(16))
def test_a_removal_takes_one_statement_and_no_comment(seed):
    for document, chance in mutants(seed):
        if not document.statements:
            continue
        statement = chance.choice(document.statements)
        edits = removal(document, statement)
        if edits is None:
            assert any(problem.effect is not Effect.NONE for problem in document.problems)
            continue
        after = parse(edited(document.text, edits))
        assert [document.text[slice(*s.span)] for s in document.statements if s != statement] == [
            after.text[slice(*s.span)] for s in after.statements
        ]
        assert len(errors(after)) <= len(errors(document))
        assert [token.text for token in scan(after.text) if token.kind == COMMENT] == [
            token.text for token in scan(document.text) if token.kind == COMMENT
        ]
