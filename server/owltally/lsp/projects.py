"""For a module that no project file speaks of: finds its roots, and offers to write one."""

from __future__ import annotations

import asyncio
import os
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from lsprotocol import types
from owltally_reasoner.budget import Budget, Undecided
from pygls.exceptions import JsonRpcException

from owltally.lsp.files import Buffer
from owltally.workspace import project
from owltally.workspace.headers import Headers
from owltally.workspace.importers import roots_above
from owltally.workspace.units import Store, identity

if TYPE_CHECKING:
    from owltally.lsp.server import Server

WRITE_PROJECT = "owltally.writeProject"
WRITE_TITLE = f"Write {project.NAME}"
_SECONDS_TO_SEARCH = 30.0
_MOST_ROOTS = 3  # each is one more check after every edit


class Offer(NamedTuple):
    folder: str
    roots: list[str]

    @property
    def names(self) -> str:
        return " and ".join(map(os.path.basename, self.roots))


class Offers:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._by_file: dict[str, Offer | None] = {}
        self._asked: set[str] = set()  # the folders; a user who has declined is left in peace
        self._headers = Headers()
        self._one_at_a_time = asyncio.Lock()

    def for_buffer(self, buffer: Buffer) -> Offer | None:
        return None if buffer.project else self._by_file.get(buffer.identity)

    async def consider(self, buffer: Buffer) -> None:
        """Once the file's first check is over, which is not to wait for the search."""
        async with self._one_at_a_time:
            offer = self._by_file[buffer.identity] = await self._search(buffer)
        window = self._server.client_capabilities.window
        if offer is None or offer.folder in self._asked or not (window and window.show_message):
            return
        self._asked.add(offer.folder)
        message = (
            f"{os.path.basename(buffer.text.path)} is imported by {offer.names}, but is checked "
            f"alone. With {project.NAME}, a clash with the other modules would show too."
        )
        actions = [types.MessageActionItem(title) for title in (WRITE_TITLE, "Not now")]
        params = types.ShowMessageRequestParams(types.MessageType.Info, message, actions)
        with suppress(JsonRpcException):
            answer = await self._server.window_show_message_request_async(params)
            if answer is not None and answer.title == WRITE_TITLE:
                await self.write(buffer)

    async def write(self, buffer: Buffer) -> None:
        offer = self.for_buffer(buffer) or await self._search(buffer)
        if offer is None:
            why = "it has one already" if buffer.project else "nothing in the workspace imports it"
            return self._server.warn(
                f"owltally: No {project.NAME} was written for this file: {why}."
            )
        file = os.path.join(offer.folder, project.NAME)
        try:
            with open(file, "x", encoding="utf-8") as stream:
                stream.write(project.project_text(offer.roots, offer.folder))
        except OSError as error:
            return self._server.warn(f"owltally: {file} could not be written: {error.strerror}.")
        self._server.checks.changed_on_disk([file])

    async def _search(self, buffer: Buffer) -> Offer | None:
        files, path = self._server.files, buffer.text.path
        around = [it for it in files.folders if buffer.identity.startswith(_as_prefix(it))]
        if buffer.project or not around or not os.path.isfile(path):
            return None
        folder, store = max(around, key=len), Store()
        store.buffers = files.texts()
        try:
            budget = Budget(_SECONDS_TO_SEARCH)
            roots = await asyncio.to_thread(roots_above, path, folder, store, self._headers, budget)
        except Undecided:
            return None
        return Offer(folder, roots[:_MOST_ROOTS]) if roots else None


def _as_prefix(folder: str) -> str:
    return os.path.join(identity(folder), "")
