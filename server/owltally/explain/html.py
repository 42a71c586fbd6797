"""The page of explanations as self-contained HTML. Whatever comes from the user stays text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import TypeAlias

from owltally.explain.differences import Hunk
from owltally.explain.markdown import Linker
from owltally.explain.model import Code, Link, Table, Text
from owltally.explain.page import MOST_QUOTES, Entry, Remedy, overview, parsed
from owltally.explain.picture import svg
from owltally.explain.text import plural

_MOST_HUNKS = 6
_LONGEST_CHANGE = 600
_LONGEST_CONTEXT = 100
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")

_Address: TypeAlias = Callable[[str, int], str | None]


def html_page(
    title: str, summary: str, entries: Sequence[Entry], link: Linker | None = None
) -> str:
    """Without `link`, a line's link leads to its quotation, so the page can be sent on alone."""
    style = files(__package__).joinpath("page.css").read_text("utf-8")
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_escaped(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<h1>{_escaped(title)}</h1>\n<p>{_html(parsed(summary))}</p>",
    ]
    if rows := overview(entries):
        items = [
            f'<li><a href="#finding-{index}">{_html(parsed(heading))}</a> '
            f'<span class="where">{_escaped(where)}</span></li>'
            for index, heading, where in rows
        ]
        lines += ["<nav><ul>", *items, "</ul></nav>"]
    for index, entry in enumerate(entries, 1):
        lines += [f'<section id="finding-{index}">', *_section(entry, index, link), "</section>"]
    return "\n".join([*lines, "</body>\n</html>\n"])


def _section(entry: Entry, index: int, link: Linker | None) -> Iterator[str]:
    anchors = {(each.file, each.line): f"#axiom-{index}-{n}" for n, each in enumerate(entry.axioms)}
    address: _Address = link or (lambda file, line: anchors.get((file, line)))
    explanation = entry.explanation
    yield f"<h2>{_html(parsed(entry.heading))}</h2>"
    yield f'<p class="where">{_html(entry.subtitle, link)}</p>'
    yield f"<p><strong>{_html(explanation.sentence, address)}</strong></p>"
    if explanation.story:
        steps = (f"<li>{_html(step, address)}</li>" for step in explanation.story)
        yield f"<ol>{''.join(steps)}</ol>"
    yield from (_table(table, address) for table in explanation.tables)
    if explanation.picture is not None:
        yield svg(explanation.picture)
    yield from (f"<p>{_html(note, address)}</p>" for note in explanation.notes)
    if entry.fixes:
        yield '<h3>Fixes, best first</h3>\n<ol class="fixes">'
        yield from (f"<li>{''.join(_fix(fix, entry, link))}</li>" for fix in entry.fixes)
        yield "</ol>"
    if count := len(entry.axioms):
        yield f"<details{' open' * (count <= MOST_QUOTES // 2)}>"
        yield f"<summary>{count} {plural(count, 'axiom')}</summary><table>"
        for position, quote in enumerate(entry.axioms):
            where = _html((entry.link(quote.file, quote.line),), link)
            yield (
                f'<tr id="axiom-{index}-{position}"><td class="where">{where}</td>'
                f"<td>{_html((quote.code,))}</td></tr>"
            )
        yield "</table></details>"
    if entry.others:
        yield f"<details><summary>{entry.others_title}</summary><ul>"
        yield from (f"<li>{_html(sentence, link)}</li>" for sentence in entry.others)
        yield "</ul></details>"


def _fix(fix: Remedy, entry: Entry, link: Linker | None) -> Iterator[str]:
    yield _html(parsed(fix.title))
    if fix.address:
        yield f' <a class="apply" href="{escape(fix.address)}">Apply</a>'
    for hunk in fix.hunks[:_MOST_HUNKS]:
        where = _html((entry.link(fix.file, hunk.line),), link)
        yield f'<div class="hunk"><p class="where">{where}</p>'
        yield _side(hunk, hunk.old, "old", "del") + _side(hunk, hunk.new, "new", "ins") + "</div>"
    if rest := len(fix.hunks[_MOST_HUNKS:]):
        yield f'<p class="where">and {rest} more {plural(rest, "change")}</p>'


def _side(hunk: Hunk, changed: str, kind: str, tag: str) -> str:
    before, after = hunk.before, hunk.after
    if not (before + changed + after).strip():
        return ""
    if len(before) > _LONGEST_CONTEXT:
        before = "… " + before[-_LONGEST_CONTEXT:]
    if len(after) > _LONGEST_CONTEXT:
        after = after[:_LONGEST_CONTEXT] + " …"
    if len(changed) > _LONGEST_CHANGE:
        changed = f"{changed[: _LONGEST_CHANGE // 2]} … {changed[-_LONGEST_CHANGE // 2 :]}"
    marked = f"<{tag}>{_escaped(changed)}</{tag}>" if changed else ""
    return f'<pre class="{kind}">{_escaped(before)}{marked}{_escaped(after)}</pre>'


def _table(table: Table, address: _Address) -> str:
    caption = f"<caption>{_html(table.caption, address)}</caption>" if table.caption else ""
    rows = [
        ('<tr class="side">' if row.side else "<tr>")
        + f'<th>{row.side}</th><td class="number">{row.number}</td>'
        + f"<td>{_html(row.because, address)}</td></tr>"
        for row in table.rows
    ]
    return f"<table>{caption}{''.join(rows)}</table>"


def _html(text: Text, address: _Address | None = None) -> str:
    pieces = []
    for piece in text:
        if isinstance(piece, Code):
            pieces.append(f"<code>{_escaped(piece.text)}</code>")
        elif isinstance(piece, Link) and address and (target := address(piece.file, piece.line)):
            pieces.append(f'<a href="{escape(target)}">{_escaped(piece.text)}</a>')
        else:
            pieces.append(_escaped(piece if isinstance(piece, str) else piece.text))
    return "".join(pieces)


def _escaped(text: str) -> str:
    return escape(_CONTROL.sub("\ufffd", text))
