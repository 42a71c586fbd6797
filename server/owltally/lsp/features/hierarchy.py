"""The type hierarchy, which is the inferred one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.document import Span
from owltally_reasoner.owl import Class, Individual

from owltally.language import inference
from owltally.language.navigation import homes
from owltally.lsp.features.common import SYMBOL_KINDS, failure, is_unchecked, name_at

if TYPE_CHECKING:
    from owltally.lsp.files import File
    from owltally.lsp.server import Server

_WAIT = 10  # seconds
_NO_ANSWER = "The reasoner found no answer in time."

Items = list[types.TypeHierarchyItem]


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY)
    def prepare(params: types.TypeHierarchyPrepareParams) -> Items | None:
        found = name_at(server, params)
        if found is None or not isinstance(subject := found[1].entity, Class | Individual):
            return None
        return _items(found[0], [subject])

    @server.feature(types.TYPE_HIERARCHY_SUPERTYPES)
    async def supertypes(params: types.TypeHierarchySupertypesParams) -> Items:
        file, subject = _subject(server, params.item)
        return _items(file, (await _standing(server, file, subject)).direct)

    @server.feature(types.TYPE_HIERARCHY_SUBTYPES)
    async def subtypes(params: types.TypeHierarchySubtypesParams) -> Items:
        file, subject = _subject(server, params.item)
        if isinstance(subject, Individual):
            return []
        await _standing(server, file, subject)
        below = await server.ask(file, inference.direct_subclasses, subject, wait=_WAIT)
        if below is None:
            raise failure(_NO_ANSWER)
        return _items(file, below)


async def _standing(server: Server, file: File, subject: Class | Individual) -> inference.Standing:
    """Fails where an empty list would be taken for an answer."""
    if is_unchecked(server, file):
        server.checks.watches[file.uri].check()
    standing = await server.ask(file, inference.standing, subject, wait=_WAIT)
    if standing is None:
        raise failure(_NO_ANSWER)
    if not standing.is_consistent:
        raise failure("There is no hierarchy while the ontology is inconsistent.")
    if standing.is_empty:
        name = file.names.display(subject)
        raise failure(f"{name} cannot have any members, so it is below every class.")
    return standing


def _subject(server: Server, item: types.TypeHierarchyItem) -> tuple[File, Class | Individual]:
    uri, iri = item.data or (item.uri, item.name)
    file = server.files.get(uri)
    if file is None:
        raise failure("The file that this hierarchy is of has been closed.")
    return file, Class(iri) if item.kind == SYMBOL_KINDS[Class] else Individual(iri)


def _items(file: File, subjects: Sequence[Class | Individual]) -> Items:
    files = (file, *file.imports)
    places = homes([each.document for each in files], subjects)
    items = []
    for subject in subjects:
        index, span = places.get(subject, (0, Span(0, 0)))
        where = files[index].range(span)
        item = types.TypeHierarchyItem(
            name=file.names.short(subject),
            kind=SYMBOL_KINDS[type(subject)],
            uri=files[index].uri,
            range=where,
            selection_range=where,
            detail=file.names.label(subject),
            data=[file.uri, subject.iri],  # the hierarchy stays that of the file it began in
        )
        items.append(item)
    return items
