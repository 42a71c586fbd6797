"""Quick fixes: the parser's suggestions, and the repairs that the reasoner has checked."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from lsprotocol import types
from owltally_grammars.document import Span, TextEdit
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from owltally.findings.failures import header_span
from owltally.findings.model import Fix, Severity
from owltally.findings.problems import suggested_fixes
from owltally.lsp.fetching import FETCH, FETCH_TITLE, is_fetchable, may_fetch
from owltally.lsp.marks import Mark
from owltally.lsp.projects import WRITE_PROJECT, WRITE_TITLE
from owltally.lsp.publishing import problems_of
from owltally.lsp.texts import Text
from owltally.lsp.watch import Watch
from owltally.workspace.units import identity

if TYPE_CHECKING:
    from owltally.lsp.server import Server

APPLY_FIX = "owltally.applyFix"
# The light bulb never waits. A user who asks for fixes may, while they are being checked.
SECONDS_TO_WAIT = 3.0
_MOST_PROBLEMS = 20
_MOST_MARKS = 3


async def quick_fixes(
    server: Server, params: types.CodeActionParams
) -> list[types.CodeAction | types.Command]:
    watch = server.checks.watches.get(params.text_document.uri)
    kinds = params.context.only
    if watch is None or (kinds and not {"", types.CodeActionKind.QuickFix} & set(kinds)):
        return []
    text = watch.buffer.text
    span = text.span(params.range)
    if not (server.abilities.action_literals or server.abilities.applies_edits):
        return list(_commands(server, watch, span))
    if _is_worth_a_wait(server, watch, span, params.context.trigger_kind):
        if watch.is_due or (not watch.is_running and watch.report is None):
            watch.check()
        await watch.until(lambda: False, SECONDS_TO_WAIT)
        if watch.buffer.text is not text:
            return []
    actions: dict[object, types.CodeAction | types.Command] = {}
    for code, rank, fix in _fixes(server, watch, span):
        if not fix.edits or fix.edits in actions:
            continue
        if not server.abilities.action_literals:
            arguments = fix_arguments(text, fix)
            actions[fix.edits] = types.Command(fix.title, APPLY_FIX, arguments=arguments)
        else:
            mended = [each for each in params.context.diagnostics if each.code == code]
            actions[fix.edits] = types.CodeAction(
                fix.title,
                types.CodeActionKind.QuickFix,
                diagnostics=mended or None,
                is_preferred=rank == 0,
                edit=_workspace_edit(server, text, fix),
            )
    return [*actions.values(), *_commands(server, watch, span)]


def _is_worth_a_wait(
    server: Server, watch: Watch, span: Span, trigger: types.CodeActionTriggerKind | None
) -> bool:
    if trigger is types.CodeActionTriggerKind.Automatic:
        return False
    if any(_may_have_fixes(mark) for mark in _marks_at(watch, span)):
        return True
    # A name that was just misspelt has no mark until it is checked.
    is_unchecked = trigger is types.CodeActionTriggerKind.Invoked and watch.report is None
    return is_unchecked and not any(_fixes(server, watch, span))


def _commands(
    server: Server, watch: Watch, span: Span
) -> Iterator[types.CodeAction | types.Command]:
    """The fixes that are no edit to this file."""
    text, offered = watch.buffer.text, {}
    findings = [mark.finding for mark in watch.marks.at(watch.buffer.key, span)]
    if may_fetch(server, watch) and any(map(is_fetchable, findings)):
        offered[FETCH] = FETCH_TITLE
    if offer := server.offers.for_buffer(watch.buffer):
        header = text.lines.line_at(header_span(text.text).start)
        if text.lines.line_at(span.start) <= header <= text.lines.line_at(span.end):
            offered[WRITE_PROJECT] = f"{WRITE_TITLE}, to check this file as part of {offer.names}"
    for name, title in offered.items():
        command = types.Command(title, name, arguments=[text.uri])
        action = types.CodeAction(title, types.CodeActionKind.QuickFix, command=command)
        yield action if server.abilities.action_literals else command


def fix_arguments(text: Text, fix: Fix) -> list[Any]:
    """Those of the command `APPLY_FIX`."""
    return [text.uri, _digest(text), [[*span, new] for span, new in fix.edits]]


def _digest(text: Text) -> int:
    """Not the version: a fix on the explanation page can be for a file that is not open."""
    return zlib.crc32(text.text.encode("utf-8", "surrogatepass"))


async def apply_fix(server: Server, uri: Any = None, digest: Any = None, edits: Any = None) -> None:
    try:
        changes = tuple(TextEdit(Span(int(start), int(end)), str(new)) for start, end, new in edits)
    except (TypeError, ValueError):
        raise JsonRpcInvalidParams("The arguments must be those that came with the fix.") from None
    text = server.files.text_at(str(uri))
    if text is None or digest != _digest(text):
        raise JsonRpcContentModified("The file has been edited since this fix was checked.")
    edit = _workspace_edit(server, text, Fix("", text.path, changes))
    await server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit))


def _marks_at(watch: Watch, span: Span) -> list[Mark]:
    return watch.marks.at(watch.buffer.key, span)[:_MOST_MARKS]


def _may_have_fixes(mark: Mark) -> bool:
    return bool(mark.finding.axioms) or mark.finding.severity is Severity.ERROR


def _fixes(server: Server, watch: Watch, span: Span) -> Iterator[tuple[str, int, Fix]]:
    problems = problems_of(server.files, watch.buffer)
    here = [
        each for each in problems if each.span.start <= span.end and span.start <= each.span.end
    ]
    for problem in here[:_MOST_PROBLEMS]:
        fixes = suggested_fixes(problem, watch.buffer.text.path)
        yield from ((problem.code, rank, fix) for rank, fix in enumerate(fixes))
    # A file that imports this one may have found a conflict that this one does not have alone.
    buffer = watch.buffer
    importers = (each for each in server.checks.watches.values() if each.root is None)
    for each in dict.fromkeys([watch, *importers]) if watch.root is None else [watch]:
        for mark in each.marks.at(buffer.key, span)[:_MOST_MARKS]:
            fixes = tuple(it for it in mark.finding.fixes if identity(it.file) == buffer.identity)
            if mark.is_fresh:
                yield from ((mark.finding.code, rank, fix) for rank, fix in enumerate(fixes))


def _workspace_edit(server: Server, text: Text, fix: Fix) -> types.WorkspaceEdit:
    edits = [types.TextEdit(text.range(span), new) for span, new in fix.edits]
    if server.abilities.versioned_edits:
        # With the version, the editor refuses the fix if the text has changed since.
        document = types.OptionalVersionedTextDocumentIdentifier(text.uri, text.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, edits)])
    return types.WorkspaceEdit(changes={text.uri: edits})
