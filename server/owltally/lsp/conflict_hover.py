"""The explanation of the findings under the cursor."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from owltally_grammars.document import Span

from owltally.explain.markdown import Linker, details, inline, markdown
from owltally.explain.model import Explanation, Inline, Link, Text
from owltally.explain.plain import plain, plain_details
from owltally.lsp.explaining import SHOW_EXPLANATION, command_link
from owltally.lsp.files import File
from owltally.lsp.marks import Mark

if TYPE_CHECKING:
    from owltally.lsp.server import Server

MOST_EXPLANATIONS = 3
_LINE_NUMBER = re.compile(r"(?<![\w.])\d+(?![\w.])")


class _Found(NamedTuple):
    span: Span
    message: str
    uri: str  # of the file whose check found it


def conflict_hover(server: Server, file: File, offset: int) -> tuple[str, Span] | None:
    def link(path: str, line: int) -> str:
        return f"{file.uri if path == file.path else server.files.uri_of(path)}#L{line}"

    key, here = server.files.buffers[file.uri].key, Span(offset, offset)
    found: dict[Explanation, _Found] = {}
    for watch in server.checks.watches.values():
        for mark in watch.marks.at(key, here):
            if mark.finding.explanation and (span := mark.touched(key, here)):
                it = _Found(span, mark.finding.headline, watch.buffer.text.uri)
                found.setdefault(_renumbered(mark.finding.explanation, mark), it)
    if not found:
        return None
    preferences, said = server.preferences, server.publisher.underlined_at(file, offset)
    shown = sorted(found, key=lambda each: found[each].message not in said)[:MOST_EXPLANATIONS]
    if not server.abilities.markdown_hovers:
        parts = ["\n".join([plain(each.sentence), *plain_details(each)]) for each in shown]
    elif preferences.command_links:
        parts = [_compact(each, found[each], said, link, preferences.pictures) for each in shown]
    else:
        parts = [markdown(each, link, preferences.pictures) for each in shown]
    if len(found) > len(shown):
        parts.append(f"This axiom is in {len(found) - len(shown)} more findings.")
    return "\n\n---\n\n".join(parts), found[shown[0]].span


def _compact(
    explanation: Explanation, found: _Found, said: set[str], link: Linker, pictures: bool
) -> str:
    """VS Code shows some ten lines without scrolling, the diagnostic's own message among them."""
    blocks = [] if found.message in said else [inline(explanation.sentence, link)]
    blocks += [
        f"[Explanation and fixes]({command_link(SHOW_EXPLANATION, found.uri)})",
        *details(Explanation((), explanation.tables), link, False),
        *details(replace(explanation, tables=()), link, pictures),
    ]
    return "\n\n".join(blocks)


def _renumbered(explanation: Explanation, mark: Mark) -> Explanation:
    """With the line numbers that its axioms have after the edits since the check."""
    if mark.is_fresh:
        return explanation

    def moved(part: Inline) -> Inline:
        if not isinstance(part, Link):
            return part
        words = _LINE_NUMBER.sub(lambda old: str(mark.line(part.file, int(old[0]))), part.text)
        return Link(words, part.file, mark.line(part.file, part.line))

    def text(parts: Text) -> Text:
        return tuple(map(moved, parts))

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
