"""The explanation of the findings under the cursor."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from owltally_grammars.document import Span

from owltally.explain.markdown import Linker, details, markdown
from owltally.explain.model import Explanation, Inline, Link, Text
from owltally.explain.plain import plain, plain_details
from owltally.lsp.files import File
from owltally.lsp.marks import Mark

if TYPE_CHECKING:
    from owltally.lsp.server import Server

MOST_EXPLANATIONS = 3
_LINE_NUMBER = re.compile(r"(?<![\w.])\d+(?![\w.])")


def conflict_hover(server: Server, file: File, offset: int) -> tuple[str, Span] | None:
    def link(path: str, line: int) -> str:
        return f"{file.uri if path == file.path else server.files.uri_of(path)}#L{line}"

    key = server.files.buffers[file.uri].key
    found: dict[Explanation, Span] = {}
    for watch in server.checks.watches.values():
        for mark in watch.marks.shown:
            if mark.finding.explanation and (span := mark.touched(key, Span(offset, offset))):
                found.setdefault(_renumbered(mark.finding.explanation, mark), span)
    if not found:
        return None
    shown = list(found)[:MOST_EXPLANATIONS]
    if server.abilities.markdown_hovers:
        parts = [_rendered(each, link, server.preferences.pictures) for each in shown]
    else:
        parts = ["\n".join([plain(each.sentence), *plain_details(each)]) for each in shown]
    if len(found) > len(shown):
        parts.append(f"This axiom is in {len(found) - len(shown)} more findings.")
    return "\n\n---\n\n".join(parts), found[shown[0]]


def _rendered(explanation: Explanation, link: Linker, pictures: bool) -> str:
    """VS Code shows the diagnostic, which has the sentence, and little more without scrolling."""
    if not pictures or explanation.picture is None:
        return markdown(explanation, link)
    picture = details(Explanation((), picture=explanation.picture), link, True)
    return "\n\n".join([*picture, *details(explanation, link, False)])


def _renumbered(explanation: Explanation, mark: Mark) -> Explanation:
    """With the line numbers that its axioms have after the edits since the check."""
    if mark.is_fresh:
        return explanation

    def inline(part: Inline) -> Inline:
        if not isinstance(part, Link):
            return part
        words = _LINE_NUMBER.sub(lambda old: str(mark.line(part.file, int(old[0]))), part.text)
        return Link(words, part.file, mark.line(part.file, part.line))

    def text(parts: Text) -> Text:
        return tuple(map(inline, parts))

    tables = tuple(
        replace(
            table,
            rows=tuple(replace(row, because=text(row.because)) for row in table.rows),
            caption=text(table.caption),
        )
        for table in explanation.tables
    )
    return replace(
        explanation,
        sentence=text(explanation.sentence),
        tables=tables,
        story=tuple(map(text, explanation.story)),
        notes=tuple(map(text, explanation.notes)),
    )
