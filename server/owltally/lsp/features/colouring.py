"""Semantic tokens."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.document import Span

from owltally.language.colouring import MODIFIERS, TYPES, colours
from owltally.lsp.features.common import Plain, in_turns

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

_LEGEND = types.SemanticTokensLegend(list(TYPES), list(MODIFIERS))
_TYPE_NUMBERS = {name: number for number, name in enumerate(TYPES)}
_MODIFIER_BITS = {None: 0} | {name: 1 << number for number, name in enumerate(MODIFIERS)}


def register(server: Server) -> None:
    async def tokens(uri: str, wanted: types.Range | None) -> Plain | None:
        file = server.files.get(uri)
        if file is None:
            return None
        span = file.span(wanted) if wanted else Span(0, len(file.text))
        data: list[int] = []
        async for numbers in in_turns(_encoded(server, file, span), server, file):
            data += numbers
        return Plain(data=data)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
    async def all_tokens(params: types.SemanticTokensParams) -> Plain | None:
        return await tokens(params.text_document.uri, None)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
    async def some_tokens(params: types.SemanticTokensRangeParams) -> Plain | None:
        return await tokens(params.text_document.uri, params.range)


def _encoded(server: Server, file: File, span: Span) -> Iterator[tuple[int, int, int, int, int]]:
    """LSP gives each token's line and column as steps from the token before."""
    text, lines, width = file.text, file.lines, server.files.width
    last_line = last_start = 0
    for (start, end), kind, modifier in colours(file.document, span):
        line = lines.line_at(start)
        step = width(text[last_start if line == last_line else lines.starts[line] : start])
        length = width(text[start:end])
        yield line - last_line, step, length, _TYPE_NUMBERS[kind], _MODIFIER_BITS[modifier]
        last_line, last_start = line, start
