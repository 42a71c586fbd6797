"""What several handlers share."""

from __future__ import annotations

import asyncio
import time
from collections.abc import AsyncIterator, Iterable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Protocol, TypeVar

from lsprotocol import types
from owltally_grammars.document import Mention, Span, TextEdit
from owltally_reasoner import owl
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from owltally.language.navigation import is_global, is_private, mention_at
from owltally.workspace.units import identity

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

T = TypeVar("T")

SYMBOL_KINDS: dict[type[owl.Entity], types.SymbolKind] = {
    owl.Class: types.SymbolKind.Class,
    owl.ObjectProperty: types.SymbolKind.Method,
    owl.DataProperty: types.SymbolKind.Property,
    owl.AnnotationProperty: types.SymbolKind.Key,
    owl.Datatype: types.SymbolKind.TypeParameter,
    owl.Individual: types.SymbolKind.EnumMember,
}
_TURN = 0.002  # seconds of work before other messages are let in
_BETWEEN_TURNS = asyncio.Lock()  # so that the turns of several requests do not run back to back


class AtPosition(Protocol):
    @property
    def text_document(self) -> types.TextDocumentIdentifier: ...

    @property
    def position(self) -> types.Position: ...


class Plain(SimpleNamespace):
    """An object of a long answer, with LSP's own field names. It is written as JSON just as it is,
    where converting lsprotocol's types would hold up the next keystroke."""


def plain_range(file: File, span: Span) -> dict[str, dict[str, int]]:
    (line, column), (end_line, end_column) = map(file.coordinates, span)
    return {
        "start": {"line": line, "character": column},
        "end": {"line": end_line, "character": end_column},
    }


def failure(message: str) -> JsonRpcException:
    """An error whose message the editor shows."""
    return JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed)


def name_at(server: Server, params: AtPosition) -> tuple[File, Mention] | None:
    file = server.files.get(params.text_document.uri)
    mention = file and mention_at(file.document, file.offset(params.position), file.known)
    return (file, mention) if file and mention else None


async def name_with_imports(server: Server, params: AtPosition) -> tuple[File, Mention] | None:
    """Waits for the imports, which load in the background."""
    file = server.files.get(params.text_document.uri)
    if file is not None:
        await server.with_imports(file.uri)
        require_unchanged(server, file)
    return name_at(server, params)


def is_unchecked(server: Server, file: File) -> bool:
    """Whether the reasoner's answers are about an earlier text."""
    watch = server.checks.watches.get(file.uri)
    return watch is not None and watch.report is None and not watch.is_running


def location(file: File, span: Span) -> types.Location:
    return types.Location(file.uri, file.range(span))


def text_edits(file: File, edits: Iterable[TextEdit]) -> list[types.TextEdit]:
    return [types.TextEdit(file.range(span), text) for span, text in edits]


async def files_sharing(server: Server, file: File, entity: owl.Entity) -> list[File]:
    """The files in which the entity's name means the same: this one, its imports, then the rest."""
    if is_private(file.document, entity):
        return [file]
    others = [
        other
        for other in await server.files.in_workspace()
        if not is_private(other.document, entity)
        and not _is_view(other, file)
        and (is_global(file.document, entity) or any(f.path == file.path for f in other.imports))
    ]
    distinct: dict[str, File] = {}
    for each in (file, *file.imports, *others):
        distinct.setdefault(identity(each.path), each)
    return list(distinct.values())


def _is_view(other: File, file: File) -> bool:
    """Editors open old revisions under schemes of their own, such as `git:`, and only to read."""
    return other.uri.partition(":")[0] not in ("file", "untitled", file.uri.partition(":")[0])


async def in_turns(
    items: Iterable[T], server: Server, file: File | None = None
) -> AsyncIterator[T]:
    """For work on whole files: keystrokes are served in between, and an edit to `file` ends it."""
    until = time.monotonic() + _TURN
    for item in items:
        yield item
        if time.monotonic() > until:
            async with _BETWEEN_TURNS:
                await asyncio.sleep(_TURN / 2)
            if file is not None:
                require_unchanged(server, file)
            until = time.monotonic() + _TURN


def require_unchanged(server: Server, file: File) -> None:
    current = server.files.get(file.uri)
    if current is None or current.version != file.version:
        raise JsonRpcContentModified("The file was edited meanwhile.")
