"""Completion."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.text.assistance import Offer
from owltally_reasoner import owl

from owltally.language.completion import completions
from owltally.lsp.features.common import Plain, plain_range

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

_KINDS: dict[type, types.CompletionItemKind] = {
    owl.Class: types.CompletionItemKind.Class,
    owl.ObjectProperty: types.CompletionItemKind.Method,
    owl.DataProperty: types.CompletionItemKind.Property,
    owl.AnnotationProperty: types.CompletionItemKind.Reference,
    owl.Datatype: types.CompletionItemKind.TypeParameter,
    owl.Individual: types.CompletionItemKind.EnumMember,
}
_TRIGGERS = ["\\", "'", ":"]


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(_TRIGGERS))
    def complete(params: types.CompletionParams) -> Plain | None:
        file = server.files.get(params.text_document.uri)
        if file is None:
            return None
        offset = file.offset(params.position)
        word, offers = completions(file.document, offset, file.names, file.known)
        # After `SubClassOf:` or a closing quote, a list would take the Enter that comes next.
        if params.context and params.context.trigger_character and word.start == word.end:
            return None
        replaced = plain_range(file, word)
        items = [_item(file, offer, replaced, rank) for rank, offer in enumerate(offers)]
        # Never complete: another letter may match a label, or a name that was left off.
        return Plain(isIncomplete=True, items=items)


def _item(file: File, offer: Offer, replaced: object, rank: int) -> dict[str, object]:
    item = {
        "label": offer.title,
        "kind": _KINDS.get(type(offer.entity), types.CompletionItemKind.Keyword),
        "detail": offer.detail,
        "documentation": offer.entity and file.names.comment(offer.entity),
        "sortText": f"{rank:03}",
        "filterText": offer.matched,
        "textEdit": {"range": replaced, "newText": offer.text},
    }
    return {field: value for field, value in item.items() if value}
