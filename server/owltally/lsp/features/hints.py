"""Inlay hints: the labels of numeric ids, and what the last edit did to the inferences."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lsprotocol import types

from owltally.language.colouring import label_hints
from owltally.language.effects import Effect, effects
from owltally.lsp.features.common import in_turns

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

# Seconds. The labels do not wait long if the editor can be told to ask again.
_SHORT_WAIT, _WAIT, _LONG_WAIT = 0.1, 2, 20


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        file = server.files.get(params.text_document.uri)
        if file is None:
            return None
        span = file.span(params.range)
        labels = in_turns(label_hints(file.document, span, file.names), server, file)
        hints = [
            types.InlayHint(file.position(offset), label, padding_left=True)
            async for offset, label in labels
        ]
        return hints + [
            types.InlayHint(file.position(offset), label, tooltip=details, padding_left=True)
            for offset, label, details in await _effects(server, file)
            if span.start <= offset <= span.end
        ]


async def _effects(server: Server, file: File) -> list[Effect]:
    watch = server.checks.watches.get(file.uri)
    if watch is None or not watch.is_complete or not watch.was_edited:
        return []
    text, refreshes = watch.buffer.text, server.abilities.refreshes_hints
    found = await server.ask(file, effects, wait=_SHORT_WAIT if refreshes else _WAIT)
    if found is None and refreshes:
        server.spawn(_refresh_when_found(server, file))
    return found if found and watch.buffer.text is text else []


async def _refresh_when_found(server: Server, file: File) -> None:
    watch = server.checks.watches.get(file.uri)
    if watch is None or not watch.is_complete:
        return
    if await server.ask(file, effects, wait=_LONG_WAIT):
        server.workspace_inlay_hint_refresh(None)
