"""The explanation page of an open file, and the links with which VS Code acts on it."""

from __future__ import annotations

import json
import os
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING
from urllib.parse import quote

from lsprotocol import types
from owltally_reasoner.owl import Axiom, Class, ClassAssertion, Individual, SubClassOf
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from owltally.findings.model import Fix
from owltally.findings.problems import syntax_findings
from owltally.lsp.quick_fixes import APPLY_FIX, fix_arguments
from owltally.lsp.texts import Text
from owltally.lsp.watch import Watch
from owltally.workspace.places import Lines
from owltally.workspace.units import identity

if TYPE_CHECKING:
    from owltally.lsp.server import Server

# A client that sets `commandLinks` has these two commands.
SHOW_EXPLANATION = "owltally.showExplanation"
SHOW_LINE = "owltally.showLine"
_WAIT_FOR_A_REASON = 20  # seconds


def command_link(command: str, *arguments: object) -> str:
    """VS Code decodes the query twice, so a percent sign has to travel as a JSON escape."""
    query = json.dumps(arguments, separators=(",", ":")).replace("%", "\\u0025")
    return f"command:{command}?{quote(query, safe='')}"


def why_link(uri: str, subject: Class | Individual, kind: Class) -> str:
    key = "class" if isinstance(subject, Class) else "individual"
    return command_link(SHOW_EXPLANATION, uri, {key: subject.iri, "in": kind.iri})


async def why_page(server: Server, watch: Watch, question: object, html: bool) -> str:
    """`question` is an axiom as `owltally why` takes it, or the object of a `why_link`."""
    from owltally.explain.html import html_page
    from owltally.explain.page import Entry, markdown_page
    from owltally.language.reasons import why

    asked: Axiom | str
    match question:
        case str():
            asked = question
        case {"class": str(sub), "in": str(sup)}:
            asked = SubClassOf(Class(sub), Class(sup))
        case {"individual": str(individual), "in": str(kind)}:
            asked = ClassAssertion(Individual(individual), Class(kind))
        case _:
            raise JsonRpcInvalidParams("The second argument must be an axiom.")
    if watch.report is None and not watch.is_running:
        watch.check()
    entry = await watch.ask(why, (asked,), _WAIT_FOR_A_REASON)
    if not isinstance(entry, Entry):
        message = str(entry or "The reasoner found no answer in time.")
        raise JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed)
    title = os.path.basename(watch.buffer.text.path)
    if html:
        link = partial(_line_link, server, watch) if server.preferences.command_links else None
        return html_page(title, "As of the last check.", [entry], link)
    return markdown_page(title, "As of the last check.", [entry])


def _line_link(server: Server, watch: Watch, file: str, line: int) -> str:
    own = watch.buffer.text
    return command_link(SHOW_LINE, own.uri if file == own.path else server.files.uri_of(file), line)


async def explanation_page(server: Server, watch: Watch, html: bool, may_check: bool) -> str:
    from owltally.findings.page import Setting, page

    if may_check and watch.report is None and not watch.is_running:
        watch.check()
    await watch.until(lambda: False)
    if watch.report is None:
        message = "The check did not finish, so there is nothing to explain."
        raise JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed)
    files, own = server.files, watch.buffer.text

    def text_of(file: str) -> Text | None:
        return own if file == own.path else files.text_of(identity(file), file)

    def lines_of(file: str) -> Lines | None:
        return text.lines if (text := text_of(file)) else None

    def fix_link(fix: Fix) -> str | None:
        text = text_of(fix.file)
        return command_link(APPLY_FIX, *fix_arguments(text, fix)) if text else None

    unit, lacking = files.parsed(watch.buffer).unit, watch.buffer.imports_found is None
    findings = (*syntax_findings(unit, lacking, with_fixes=True), *watch.report.findings)
    links = (
        (partial(_line_link, server, watch), fix_link) if server.preferences.command_links else ()
    )
    return page(replace(watch.report, findings=findings), html, Setting(lines_of, *links))
