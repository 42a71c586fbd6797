"""The stretches of a file that fold."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owltally_grammars.document import Document, Span
from owltally_grammars.notation import notation_of
from owltally_grammars.text.assistance import all_frames

_COMMENT_LINES = re.compile(r"(?<![^\r\n])[ \t]*[#%][^\r\n]*(?:(?:\r\n?|\n)[ \t]*[#%][^\r\n]*)+")


class Fold(NamedTuple):
    span: Span
    is_comment: bool = False


def folds(document: Document) -> Iterator[Fold]:
    """Frames, sections, axioms and runs of comments. Those on one line are not left out."""
    for frame in all_frames(document):
        yield Fold(notation_of(document).fold(document, frame.span))
        yield from (Fold(section.span) for section in frame.sections)
    for match in _COMMENT_LINES.finditer(document.text):
        yield Fold(Span(*match.span()), is_comment=True)
