import pytest
from owltally.language.colouring import colours
from owltally_grammars.document import Span
from owltally_grammars.parser import Parser
from owltally_grammars.text.assistance import windows


@pytest.mark.parametrize(
    ("text", "item"),
    [
        ("DifferentIndividuals: {}last\nClass: A", "i{},\n"),
        ("DifferentIndividuals({}:last)\nDeclaration(Class(:A))", ":i{}\n"),
        ("Different({}last)\nA ⊑ B", "i{},\n"),
        ("Class: B\n{}Class: A", "# i{}\n"),
    ],
)
def test_a_long_frame_is_gone_through_once(text, item):
    document = Parser().parse(text.format("".join(map(item.format, range(1000)))))
    whole = Span(0, len(document.text))
    assert len(list(windows(document, whole))) == 2
    coloured = [document.text[start:end] for (start, end), _, _ in colours(document, whole)]
    assert sum(each[-1].isdigit() for each in coloured) == 1000
