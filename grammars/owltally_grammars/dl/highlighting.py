"""What each stretch of DL notation is, for colouring. Names are the document's mentions."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_grammars.dl.kinds import predicate
from owltally_grammars.dl.scanning import LINE, NAME, scan
from owltally_grammars.document import Document, Span
from owltally_grammars.text.assistance import COLOURS, Highlight, item_start

_OPERATORS = frozenset("⊑⊒≡⊓⊔¬∃∀≥≤=≠∘⁻:")


def highlights(document: Document, span: Span) -> Iterator[Highlight]:
    for line in LINE.finditer(document.text, item_start(document, span.start)):
        if line.start() >= span.end:
            return
        tokens = scan(line[0])
        for index, token in enumerate(tokens):
            is_call = index + 1 < len(tokens) and tokens[index + 1].kind == "("
            colour = COLOURS.get(token.kind)
            if token.kind in _OPERATORS:
                colour = "operator"
            elif token.kind in ("⊤", "⊥", "self", "inv") or (
                token.kind == NAME and is_call and predicate(tokens[index])
            ):
                colour = "keyword"
            if colour:
                yield Highlight(Span(line.start() + token.start, line.start() + token.end), colour)
