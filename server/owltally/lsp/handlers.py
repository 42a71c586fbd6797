"""The handlers for the session, the documents, quick fixes and commands. They only forward."""

from __future__ import annotations

import asyncio
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInternalError, JsonRpcInvalidParams
from pygls.uris import to_fs_path

from owltally.lsp.abilities import Abilities
from owltally.lsp.explaining import explanation_page, why_page
from owltally.lsp.fetching import FETCH, fetch
from owltally.lsp.lifetime import end_with, is_alive
from owltally.lsp.projects import WRITE_PROJECT
from owltally.lsp.quick_fixes import APPLY_FIX, apply_fix, quick_fixes
from owltally.lsp.server import Server
from owltally.lsp.watch import Watch
from owltally.workspace import catalog, project
from owltally.workspace.folders import EXTENSIONS


def register(server: Server) -> None:
    _register_session(server)
    _register_documents(server)
    _register_commands(server)


def _register_session(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        encoding = server.workspace.position_encoding or types.PositionEncodingKind.Utf16
        server.files.encoding = types.PositionEncodingKind(encoding).value
        server.files.folders = _folders(server)
        server.abilities = Abilities.of(params.capabilities)
        if not server.abilities.action_literals:  # kinds of action come with the literals
            server.protocol.fm.feature_options.pop(types.TEXT_DOCUMENT_CODE_ACTION, None)
        given = params.initialization_options
        # Not among the settings, which a workspace can give itself.
        server.is_trusted = not isinstance(given, dict) or given.get("trusted", True) is True
        _configure(server, given)
        asyncio.get_running_loop().set_exception_handler(
            lambda _, context: server.report_server_error(
                context.get("exception") or RuntimeError(context["message"]), JsonRpcInternalError
            )
        )
        if params.process_id and is_alive(params.process_id):
            server.spawn(end_with(params.process_id, server.leave))

    @server.feature(types.INITIALIZED)
    def initialized(_: types.InitializedParams) -> None:
        workspace = server.client_capabilities.workspace
        watching = workspace.did_change_watched_files if workspace else None
        if watching and watching.dynamic_registration:
            patterns = (
                f"**/*{{{','.join(EXTENSIONS)}}}",
                f"**/{catalog.NAME}",
                f"**/{project.NAME}",
            )
            folders = {
                "globPattern": "**/*",
                "kind": types.WatchKind.Create | types.WatchKind.Delete,
            }
            options = {"watchers": [*({"globPattern": pattern} for pattern in patterns), folders]}
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            registration = types.Registration("owltally-files", method, options)
            server.client_register_capability(types.RegistrationParams([registration]))

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def configure(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict):
            _configure(server, params.settings.get("owltally"))

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def change_folders(_: types.DidChangeWorkspaceFoldersParams) -> None:
        server.files.folders = _folders(server)
        server.checks.folders_changed()

    @server.feature(types.SHUTDOWN)
    def shut_down(_: None) -> None:
        for uri in list(server.checks.watches):
            server.checks.close(uri)
        server.checks.supervisor.close()

    @server.feature(types.EXIT)
    def leave(_: None) -> None:
        server.leave()


def _register_documents(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        document = params.text_document
        server.checks.open(document.uri, document.text, document.version)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        document = params.text_document
        server.checks.change(document.uri, params.content_changes, document.version)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def did_save(params: types.DidSaveTextDocumentParams) -> None:
        server.checks.save(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        server.checks.close(params.text_document.uri)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_files(params: types.DidChangeWatchedFilesParams) -> None:
        paths = filter(None, (to_fs_path(change.uri) for change in params.changes))
        server.checks.changed_on_disk(list(paths))

    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix])
    )
    async def code_action(params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
        return await quick_fixes(server, params)


def _register_commands(server: Server) -> None:
    def watch_of(arguments: tuple[Any, ...]) -> Watch:
        uri = arguments[0] if arguments else None
        if not isinstance(uri, str) or uri not in server.checks.watches:
            raise JsonRpcInvalidParams("The first argument must be the URI of an open file.")
        return server.checks.watches[uri]

    @server.command("owltally.check")
    def check(*arguments: Any) -> None:
        if arguments and isinstance(arguments[0], str):
            server.checks.take_up(arguments[0])
        watch_of(arguments).check()

    @server.command("owltally.cancel")
    def cancel(*arguments: Any) -> None:
        for watch in [watch_of(arguments)] if arguments else list(server.checks.watches.values()):
            watch.cancel()

    @server.command(APPLY_FIX)
    async def apply(*arguments: Any) -> None:
        await apply_fix(server, *arguments[:3])

    @server.command(FETCH)
    async def fetch_imports(*arguments: Any) -> None:
        await fetch(server, watch_of(arguments))

    @server.command(WRITE_PROJECT)
    async def write_project(*arguments: Any) -> None:
        await server.offers.write(watch_of(arguments).buffer)

    @server.command("owltally.explain")
    async def explain(*arguments: Any) -> str:
        html, may_check = "html" in arguments[1:2], {"check": False} not in arguments[2:3]
        return await explanation_page(server, watch_of(arguments), html, may_check)

    @server.command("owltally.why")
    async def why(*arguments: Any) -> str:
        question = arguments[1] if arguments[1:] else None
        return await why_page(server, watch_of(arguments), question, "html" in arguments[2:3])


def _configure(server: Server, given: object) -> None:
    limit = server.preferences.timeout
    server.preferences, complaints = server.preferences.updated(given)
    if server.preferences.timeout > limit:
        server.checks.limit_raised()
    for complaint in complaints:
        server.warn(f"owltally: {complaint}")


def _folders(server: Server) -> tuple[str, ...]:
    workspace = server.workspace
    paths = [to_fs_path(each.uri) for each in workspace.folders.values()] or [workspace.root_path]
    return tuple(filter(None, paths))
