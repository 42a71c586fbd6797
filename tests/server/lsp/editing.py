"""An editor for tests: a pytest-lsp client that keeps its own text, as a real one does."""

import asyncio
import re
import subprocess
import sys
from contextlib import asynccontextmanager

import pytest_lsp
from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

PATIENCE = 60  # seconds before a test gives up; it measures nothing
SERVE = (sys.executable, "-m", "owltally", "serve")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def children_of(process):
    listing = subprocess.run(["ps", "-Ao", "pid=,ppid=,stat="], capture_output=True, text=True)
    rows = [row.split() for row in listing.stdout.splitlines()]
    return [int(pid) for pid, parent, state in rows if int(parent) == process and state[0] != "Z"]


def is_running(process):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process)], capture_output=True).stdout
    return state.strip()[:1] not in (b"", b"Z")


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not (result := condition()):
            await asyncio.sleep(0.005)
    return result


class Editor:
    def __init__(self, folder, encoding):
        self.folder = folder
        self.encoding = encoding
        self.published = {}  # by URI, all that came
        self.statuses = {}
        self.registrations = []
        self.questions = []
        self.tabs = []
        self.client = pytest_lsp.LanguageClient(converter_factory=default_converter)
        features = {
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: lambda it: self._note(self.published, it),
            "owltally/status": lambda it: self._note(self.statuses, it),
            types.WINDOW_SHOW_MESSAGE_REQUEST: lambda it: self.questions.append(it),
            types.CLIENT_REGISTER_CAPABILITY: lambda it: self.registrations.extend(
                it.registrations
            ),
        }
        register_lsp_features(self.client, DEFAULT_CLIENT_FEATURES | features)

    def _note(self, log, params):
        log.setdefault(params.uri, []).append(params)

    @property
    def server(self):
        return self.client._server.pid

    async def worker(self):
        return (await eventually(lambda: children_of(self.server)))[0]

    def configure(self, **settings):
        params = types.DidChangeConfigurationParams({"owltally": settings})
        self.client.workspace_did_change_configuration(params)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def touch(self, path, change=types.FileChangeType.Changed):
        event = types.FileEvent(path.as_uri(), change)
        self.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))

    def open(self, name, text):
        self.tabs.append(Tab(self, self.write(name, text), text))
        return self.tabs[-1]

    def open_unsaved(self, name, text, uri=None):
        self.tabs.append(Tab(self, self.folder / name, text, uri))
        return self.tabs[-1]

    def diagnostics(self, uri):
        return list(self.published[uri][-1].diagnostics) if uri in self.published else []

    async def command(self, name, *arguments):
        params = types.ExecuteCommandParams(name, list(arguments))
        return await self.client.workspace_execute_command_async(params)

    async def round_trip(self):
        """When this returns, the server has handled all that was sent before."""
        nowhere = types.TextDocumentIdentifier("untitled:nowhere")
        for _ in range(2):
            await self.client.text_document_hover_async(
                types.HoverParams(nowhere, types.Position(0, 0))
            )


class Tab:
    def __init__(self, editor, path, text, uri=None):
        self.editor, self.client = editor, editor.client
        self.path, self.uri, self.text, self.version = path, uri or path.as_uri(), text, 1
        self.id = types.TextDocumentIdentifier(self.uri)
        self.is_open = True
        item = types.TextDocumentItem(self.uri, "owl-manchester", 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def position(self, offset):
        lines = re.split(r"\r\n|\r|\n", self.text[:offset])
        codec, size = _CODECS[self.editor.encoding]
        return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // size)

    def offset(self, position):
        start = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", self.text))][position.line]
        codec, size = _CODECS[self.editor.encoding]
        return start + len(
            self.text[start:].encode(codec)[: position.character * size].decode(codec)
        )

    def at(self, words):
        return self.position(self.text.index(words))

    def under(self, range):
        return self.text[self.offset(range.start) : self.offset(range.end)]

    def edit(self, start, end, new):
        range = types.Range(self.position(start), self.position(end))
        self.text = self.text[:start] + new + self.text[end:]
        self._send(types.TextDocumentContentChangePartial(range, new))

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def rewrite(self, text):
        self.text = text
        self._send(types.TextDocumentContentChangeWholeDocument(text))

    def _send(self, change):
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def save(self):
        self.path.write_bytes(self.text.encode())
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self.id))

    def close(self):
        self.is_open = False
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    @property
    def diagnostics(self):
        return self.editor.diagnostics(self.uri)

    @property
    def codes(self):
        return {each.code for each in self.diagnostics}

    def squiggled(self, code=None):
        return sorted(
            self.under(each.range) for each in self.diagnostics if code in (None, each.code)
        )

    @property
    def status(self):
        statuses = self.editor.statuses.get(self.uri)
        return statuses[-1] if statuses and statuses[-1].version == self.version else None

    async def shown(self):
        """Waits for diagnostics of the current version, whatever has been checked."""
        log = self.editor.published
        await eventually(lambda: self.uri in log and log[self.uri][-1].version == self.version)

    async def checked(self):
        """Waits until the check of the current version is over, fixes and all. Gives its state."""
        await self.editor.round_trip()
        await eventually(lambda: self.status and not self.status.busy)
        await self.shown()
        return self.status.state

    async def hover(self, words):
        found = await self.client.text_document_hover_async(
            types.HoverParams(self.id, self.at(words))
        )
        return found.contents.value if found else ""

    async def fixes(self, words, trigger=types.CodeActionTriggerKind.Automatic):
        context = types.CodeActionContext([], trigger_kind=trigger)
        params = types.CodeActionParams(
            self.id, types.Range(self.at(words), self.at(words)), context
        )
        return list(await self.client.text_document_code_action_async(params))

    def apply(self, action):
        [change] = action.edit.document_changes
        assert (change.text_document.uri, change.text_document.version) == (self.uri, self.version)
        edits = [
            (*map(self.offset, (e.range.start, e.range.end)), e.new_text) for e in change.edits
        ]
        for edit in sorted(edits, key=lambda edit: edit[:2])[::-1]:
            self.edit(*edit)


@asynccontextmanager
async def editing(folder, encoding="utf-16", command=SERVE, process_id=None, **settings):
    editor = Editor(folder, encoding)
    client = editor.client
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    capabilities.general.position_encodings = [encoding]
    await client.start_io(*command, cwd=folder)
    try:
        await client.initialize_session(
            types.InitializeParams(
                capabilities, process_id, root_uri=folder.as_uri(), initialization_options=settings
            )
        )
        yield editor
        await client.shutdown_session()
    finally:
        if client._server.returncode is None:
            client._server.kill()
        await client.stop()
    assert not client.messages
