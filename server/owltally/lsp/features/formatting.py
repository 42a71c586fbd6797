"""Formatting of a file or a range."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.notation import notation_of

from owltally.lsp.features.common import text_edits

if TYPE_CHECKING:
    from owltally.lsp.server import Server


def register(server: Server) -> None:
    def edits(
        uri: str, options: types.FormattingOptions, wanted: types.Range | None
    ) -> list[types.TextEdit] | None:
        file = server.files.get(uri)
        if file is None:
            return None
        indent = " " * options.tab_size if options.insert_spaces else "\t"
        span = file.span(wanted) if wanted else None
        return text_edits(file, notation_of(file.document).layout(file.document, indent, span))

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def format_file(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        return edits(params.text_document.uri, params.options, None)

    @server.feature(types.TEXT_DOCUMENT_RANGE_FORMATTING)
    def format_range(params: types.DocumentRangeFormattingParams) -> list[types.TextEdit] | None:
        return edits(params.text_document.uri, params.options, params.range)
