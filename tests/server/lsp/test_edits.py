import random

import pytest
from lsprotocol import types
from owltally.lsp.edits import Edit, narrowed
from owltally.lsp.texts import Text
from owltally.workspace.places import Lines
from owltally_grammars.document import Span


def random_text(rng, longest):
    return "".join(rng.choices("ab \r\n\n\u2028🛶", k=rng.randint(0, longest)))


def test_edited_lines_are_those_of_the_new_text():
    rng = random.Random(1)
    for _ in range(5000):
        text, new = random_text(rng, 12), random_text(rng, 4)
        start, end = sorted(rng.randint(0, len(text)) for _ in range(2))
        wanted = text[:start] + new + text[end:]
        edited = Lines(text).edited(*narrowed(text, start, end, new))
        assert (edited.text, edited.starts) == (wanted, Lines(wanted).starts)


@pytest.mark.parametrize(
    "before, after, marked",
    [
        ("a [r max 2] b", "aaa r max 2 b", "r max 2"),
        ("a [r max 2] b", "a r max 2, c b", "r max 2"),
        ("a [r max 2] b", "a r\n  max 2 b", "r\n  max 2"),
        ("a [r max 2] b", "a r max 20 b", None),
        ("a [r max 2] b", "a xr max 2 b", None),
        ("a [r max 2] b", "a r ma x 2 b", None),
        ("a [r max 2] b", "a r max 2b", None),
        ("a [r max 2] b", "a b", None),
    ],
)
def test_a_span_moves_with_its_words_or_is_altered(before, after, marked):
    span = Span(before.index("["), before.index("]") - 1)
    text = before.replace("[", "").replace("]", "")
    edit = Edit(Lines(text), Lines(after), *narrowed(text, 0, len(text), after))
    assert (None if edit.alters(span) else after[slice(*edit.moved(span))]) == marked


@pytest.mark.parametrize("encoding, after_boat", [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_positions_out_of_range_or_inside_a_character_are_clamped(encoding, after_boat):
    text = Text("uri", "path", 1, Lines("é🛶x\r\ny"), encoding)
    assert text.position(2) == types.Position(0, after_boat)
    offsets = [(0, after_boat), (0, after_boat - 1), (0, 99), (9, 0)]
    assert [text.offset(types.Position(*each)) for each in offsets] == [2, 1, 3, 6]
