"""Hover: the conflict at this place, then what is known of the name."""

from __future__ import annotations

import asyncio
from functools import partial
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.vocabulary import is_built_in
from owltally_reasoner.owl import Class, Entity, Individual

from owltally.explain.markdown import unmarked
from owltally.language import card, inference
from owltally.language.navigation import mention_at
from owltally.lsp.explaining import why_link
from owltally.lsp.features.common import is_unchecked

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

# Seconds to wait for the reasoner. A later answer is kept for the next hover.
_WAIT_WHILE_CHECKING = 0.01
_WAIT_WHEN_IDLE = 0.5


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        file = server.files.get(params.text_document.uri)
        if file is None:
            return None
        offset = file.offset(params.position)
        parts, about, is_marked = [], None, server.abilities.markdown_hovers
        if conflict := server.conflict_hover(file, offset):
            parts, about = [conflict[0]], file.range(conflict[1])
        if mention := mention_at(file.document, offset, file.known):
            about = file.range(mention.span)
            paragraphs = card.description(mention.entity, file.names)
            paragraphs += await _inferences(server, file, mention.entity)
            parts.append("\n\n".join(paragraphs if is_marked else map(unmarked, paragraphs)))
        if not parts:
            return None
        kind = types.MarkupKind.Markdown if is_marked else types.MarkupKind.PlainText
        return types.Hover(types.MarkupContent(kind, "\n\n---\n\n".join(parts)), about)


async def _inferences(server: Server, file: File, entity: Entity) -> list[str]:
    if not isinstance(entity, Class | Individual) or is_built_in(entity.iri):
        return []
    wait = _WAIT_WHILE_CHECKING if server.is_busy(file) else _WAIT_WHEN_IDLE
    standing, capacity = await asyncio.gather(
        server.ask(file, inference.standing, entity, wait=wait),
        server.ask(file, inference.capacity, entity, wait=wait),
    )
    has_links = server.preferences.command_links and server.abilities.markdown_hovers
    why = partial(why_link, file.uri, entity) if has_links else None
    return card.inferences(entity, file.names, standing, capacity, is_unchecked(server, file), why)
