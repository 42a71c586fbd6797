"""Quick fixes: the parser's suggestions, and the repairs that the reasoner has checked."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from lsprotocol import types
from owltally_grammars.document import Span, TextEdit
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from owltally.findings.model import Fix, Severity
from owltally.findings.problems import suggested_fixes
from owltally.lsp.marks import Mark
from owltally.lsp.publishing import problems_of
from owltally.lsp.texts import Text
from owltally.lsp.watch import Watch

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
    if not (server.abilities.action_literals or server.abilities.applies_edits):
        return []
    text = watch.buffer.text
    span = text.span(params.range)
    is_asked_for = params.context.trigger_kind is not types.CodeActionTriggerKind.Automatic
    if is_asked_for and any(_may_have_fixes(mark) for mark in _marks_at(watch, span)):
        if watch.is_due or (not watch.is_running and watch.report is None):
            watch.check()
        await watch.until(lambda: False, SECONDS_TO_WAIT)
        if watch.buffer.text is not text:
            return []
    actions: dict[object, types.CodeAction | types.Command] = {}
    for code, rank, fix in _fixes(server, watch, span):
        if not fix.edits or fix.file != text.path or fix.edits in actions:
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
    return list(actions.values())


def fix_arguments(text: Text, fix: Fix) -> list[Any]:
    """Those of the command `APPLY_FIX`."""
    return [text.uri, text.version, [[*span, new] for span, new in fix.edits]]


async def apply_fix(server: Server, text: Text, version: Any = None, edits: Any = None) -> None:
    try:
        changes = tuple(TextEdit(Span(int(start), int(end)), str(new)) for start, end, new in edits)
    except (TypeError, ValueError):
        raise JsonRpcInvalidParams("The arguments must be those that came with the fix.") from None
    if version != text.version:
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
    for mark in _marks_at(watch, span):
        if mark.is_fresh:
            yield from (
                (mark.finding.code, rank, fix) for rank, fix in enumerate(mark.finding.fixes)
            )


def _workspace_edit(server: Server, text: Text, fix: Fix) -> types.WorkspaceEdit:
    edits = [types.TextEdit(text.range(span), new) for span, new in fix.edits]
    if server.abilities.versioned_edits:
        # With the version, the editor refuses the fix if the text has changed since.
        document = types.OptionalVersionedTextDocumentIdentifier(text.uri, text.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, edits)])
    return types.WorkspaceEdit(changes={text.uri: edits})
