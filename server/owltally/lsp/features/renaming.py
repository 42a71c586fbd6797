"""Rename, in every file of the workspace."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.notation import notation_of
from owltally_grammars.text.renaming import Refusal
from owltally_reasoner.owl import Entity

from owltally.language.navigation import first_use
from owltally.language.renaming import current_name, is_taken, new_iri, renaming
from owltally.lsp.features.common import (
    failure,
    files_sharing,
    name_at,
    name_with_imports,
    require_unchanged,
    text_edits,
)
from owltally.workspace.ownership import is_vendored
from owltally.workspace.units import identity

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def prepare(params: types.PrepareRenameParams) -> types.PrepareRenamePlaceholder | None:
        found = name_at(server, params)
        if found is None:
            return None
        file, (entity, span, _) = found
        try:
            name = current_name(file.document, entity)
        except Refusal as refusal:
            raise failure(str(refusal)) from None
        return types.PrepareRenamePlaceholder(file.range(span), name)

    @server.feature(types.TEXT_DOCUMENT_RENAME)
    async def rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
        found = await name_with_imports(server, params)
        if found is None:
            return None
        try:
            return await _rename(server, found[0], found[1].entity, params.new_name)
        except Refusal as refusal:
            raise failure(str(refusal)) from None


async def _rename(server: Server, file: File, entity: Entity, typed: str) -> types.WorkspaceEdit:
    iri = new_iri(file.document, entity, typed)
    sharing = await files_sharing(server, file, entity)
    require_unchanged(server, file)
    obstacles = {each.path: _obstacle(server, each, file) for each in sharing}
    changes = []
    for each in sharing if iri != entity.iri else ():
        edits = [] if obstacles[each.path] else renaming(each.document, entity, iri)
        if edits:
            changes.append((each, text_edits(each, edits)))
    linked = {identity(other.path): other for each, _ in changes for other in (each, *each.imports)}
    for each in linked.values():
        if is_taken(each.document, iri, entity):
            raise Refusal(f"{_name(each)} already uses the name {typed.strip()}.")
    if changes:
        left = [it for it in sharing if obstacles[it.path] and first_use(it.document, entity)]
        for each in left:
            # An import that kept the old name would no longer speak of the same entity.
            if identity(each.path) in linked:
                cause = obstacles[each.path]
                raise Refusal(f"The name is also used in the import {_name(each)}, which {cause}.")
        if left:
            names = ", ".join(map(_name, left))
            server.warn(f"Files that are not edited keep the old name: {names}.")
    return _workspace_edit(server, changes)


def _obstacle(server: Server, file: File, start: File) -> str | None:
    """Why a rename that began in `start` does not edit this file."""
    notation = notation_of(file.document)
    if not notation.can_rename:
        return f"is {notation.title}, which is not edited"
    roots = tuple(os.path.join(identity(folder), "") for folder in server.files.folders)
    if file.version is None and not identity(file.path).startswith(roots):
        return "is outside the workspace"
    buffer = server.files.buffers.get(start.uri)
    project = buffer.project if buffer else None
    if file is not start and is_vendored(file.path, os.path.dirname(start.path), project):
        return "is vendored"
    return None


def _name(file: File) -> str:
    return os.path.basename(file.path)


def _workspace_edit(
    server: Server, changes: list[tuple[File, list[types.TextEdit]]]
) -> types.WorkspaceEdit:
    workspace = server.client_capabilities.workspace
    if not (workspace and workspace.workspace_edit and workspace.workspace_edit.document_changes):
        return types.WorkspaceEdit(changes={file.uri: edits for file, edits in changes})
    return types.WorkspaceEdit(
        document_changes=[
            types.TextDocumentEdit(
                types.OptionalVersionedTextDocumentIdentifier(file.uri, file.version), edits
            )
            for file, edits in changes
        ]
    )
