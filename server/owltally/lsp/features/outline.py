"""Document symbols, workspace symbols and folding."""

from __future__ import annotations

from heapq import nsmallest
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.notation import notation_of
from owltally_grammars.text.assistance import Symbol
from owltally_grammars.vocabulary import local_name

from owltally.language.folding import folds
from owltally.language.matching import Matcher
from owltally.lsp.features.common import SYMBOL_KINDS, Plain, in_turns, plain_range

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

_MOST_FOUND = 500


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def document_symbols(params: types.DocumentSymbolParams) -> list[Plain] | None:
        file = server.files.get(params.text_document.uri)
        if file is None:
            return None
        found = in_turns(notation_of(file.document).symbols(file.document), server, file)
        features = server.client_capabilities.text_document
        support = features and features.document_symbol
        if support and support.hierarchical_document_symbol_support:
            return [_nested(file, symbol) async for symbol in found]
        return [_flat(file, symbol) async for symbol in found]

    @server.feature(types.WORKSPACE_SYMBOL)
    async def workspace_symbols(params: types.WorkspaceSymbolParams) -> list[Plain]:
        matcher = Matcher(params.query.strip())
        files = await server.files.in_workspace()
        candidates = (
            (file, symbol)
            for file in files
            for symbol in notation_of(file.document).symbols(file.document)
        )
        matches = [
            (best, file, symbol)
            async for file, symbol in in_turns(candidates, server)
            for iri in [symbol.entity.iri]
            if (best := matcher.best(local_name(iri), file.names.labels.get(iri, "")))
        ]
        best_first = nsmallest(_MOST_FOUND, matches, key=lambda match: match[0])
        return [_flat(file, symbol) for _, file, symbol in best_first]

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folding(params: types.FoldingRangeParams) -> list[Plain] | None:
        file = server.files.get(params.text_document.uri)
        if file is None:
            return None
        line_at = file.lines.line_at
        by_first_line: dict[int, Plain] = {}
        async for (start, end), is_comment in in_turns(folds(file.document), server, file):
            first, last = line_at(start), line_at(end - 1)
            if first < last and first not in by_first_line:
                kind = {"kind": types.FoldingRangeKind.Comment} if is_comment else {}
                by_first_line[first] = Plain(startLine=first, endLine=last, **kind)
        return [by_first_line[line] for line in sorted(by_first_line)]


def _nested(file: File, symbol: Symbol) -> Plain:
    return Plain(
        name=file.names.short(symbol.entity),
        detail=file.names.label(symbol.entity) or "",
        kind=SYMBOL_KINDS[type(symbol.entity)],
        range=plain_range(file, symbol.span),
        selectionRange=plain_range(file, symbol.name),
    )


def _flat(file: File, symbol: Symbol) -> Plain:
    """Editors filter these by name once more, so the label has to be in it."""
    name, label = file.names.short(symbol.entity), file.names.label(symbol.entity)
    return Plain(
        name=f"{name} ({label})" if label and label.lower() != name.lower() else name,
        kind=SYMBOL_KINDS[type(symbol.entity)],
        location={"uri": file.uri, "range": plain_range(file, symbol.name)},
    )
