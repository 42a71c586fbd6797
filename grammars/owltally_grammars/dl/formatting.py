"""Lays DL notation out. Only the white space between tokens changes, and broken axioms are left."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_grammars.dl import scanning as dl
from owltally_grammars.document import Document, Span, TextEdit
from owltally_grammars.text.layout import effective, sound_frames
from owltally_grammars.text.nodes import Node

_INFIX = frozenset("⊑⊒≡⊓⊔∘≠:")
_PREFIX = frozenset("¬∃∀≥≤")


def formatting(document: Document, span: Span | None) -> list[TextEdit]:
    frames = sound_frames(document, span)
    return effective(
        document.text, (e for each, _ in frames for e in _passage(document.text, each.span))
    )


def _passage(text: str, span: Span) -> Iterator[TextEdit]:
    """Spaces the operators as papers do. Lines of LaTeX keep their author's layout."""
    for line in dl.LINE.finditer(text, *span):
        tokens = list(dl.scan(line[0]))
        code = line[0][: tokens[-1].start] if tokens and tokens[-1].kind == dl.COMMENT else line[0]
        if "\\" in code or "$" in code:
            continue
        gaps = {}
        for index in range(1, len(tokens)):
            gap = Span(tokens[index - 1].end, tokens[index].start)
            if tokens[index].kind != dl.COMMENT and not line[0][gap.start : gap.end].strip():
                gaps[gap] = _space(tokens, index)
        laid_out = line[0]
        for (start, end), space in reversed(gaps.items()):
            laid_out = laid_out[:start] + space + laid_out[end:]
        # The notation is loose enough for a space to matter, as in `~ A` or `r ^- 1`.
        if [(each.kind, each.text) for each in dl.scan(laid_out)] == [
            (t.kind, t.text) for t in tokens
        ]:
            for (start, end), space in gaps.items():
                yield TextEdit(Span(line.start() + start, line.start() + end), space)


def _space(tokens: list[Node], index: int) -> str:
    previous, token = tokens[index - 1], tokens[index]
    if token.kind in (")", "}", ",", ".", "⁻", dl.BREAK) or previous.kind in ("(", "{", "."):
        return ""
    if previous.kind in _INFIX or token.kind in _INFIX:
        return " "
    if previous.kind in _PREFIX or (previous.kind == "=" and token.kind == dl.COUNT):
        return " " if previous.text.isascii() and previous.text != "~" else ""
    return "" if token.kind == "(" and previous.kind in (*dl.OPERAND_ENDS, "inv") else " "
