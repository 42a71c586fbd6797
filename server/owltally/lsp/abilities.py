"""What the editor has said that it can do."""

from __future__ import annotations

from typing import NamedTuple

from lsprotocol import types


class Abilities(NamedTuple):
    markdown_hovers: bool = False
    action_literals: bool = False
    applies_edits: bool = False
    versioned_edits: bool = False
    refreshes_hints: bool = False

    @classmethod
    def of(cls, client: types.ClientCapabilities) -> Abilities:
        text = client.text_document or types.TextDocumentClientCapabilities()
        workspace = client.workspace or types.WorkspaceClientCapabilities()
        edits = workspace.workspace_edit or types.WorkspaceEditClientCapabilities()
        formats = (text.hover.content_format if text.hover else None) or ()
        return cls(
            types.MarkupKind.Markdown in formats,
            bool(text.code_action and text.code_action.code_action_literal_support),
            bool(workspace.apply_edit),
            bool(edits.document_changes or edits.resource_operations),
            bool(workspace.inlay_hint and workspace.inlay_hint.refresh_support),
        )
