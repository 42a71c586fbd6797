import pytest
from owltally_grammars.document import Span, Syntax
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser


@pytest.mark.parametrize(
    ("syntax", "text", "expected"),
    [
        (
            Syntax.DL,
            "Trans(r) # c\no sub \\geq 2 r.Top",
            "keyword Trans|comment # c|operator sub|operator \\geq|number 2|keyword Top",
        ),
        (
            Syntax.FUNCTIONAL,
            'DataHasValue(<a#b> "#"@en) # c',
            'keyword DataHasValue|string "#"|string @en|comment # c',
        ),
        (
            Syntax.TURTLE,
            "@base <a#> . :a a :A ; :d 1.5, 'x' .",
            "keyword @base|keyword a|number 1.5|string 'x'",
        ),
        (Syntax.RDF_XML, "<a/>", ""),
    ],
)
def test_highlights(syntax, text, expected):
    highlights = notation_of(syntax).highlights(
        Parser().parse(text, syntax=syntax), Span(0, len(text))
    )
    found = [f"{kind} {text[start:end]}" for (start, end), kind in highlights]
    assert "|".join(found) == expected
