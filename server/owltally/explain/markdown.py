"""Explanations as Markdown. Whatever comes from the user's file stays text."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Callable
from typing import TypeAlias
from urllib.parse import quote

from owltally.explain.model import Code, Explanation, Link, Table, Text
from owltally.explain.picture import describe, svg

Linker: TypeAlias = Callable[[str, int], str]

_MARKUP = re.compile(r"[\\`*_\[\]<>|~&#$]")
_MARKED = re.compile(r"\\(?P<escaped>.)|(?P<code>(?P<fence>`++).*?(?<!`)(?P=fence)(?!`))|\*")
_LINE_BREAK = re.compile(r"\s*[\r\n]\s*")


def markdown(explanation: Explanation, link: Linker | None = None, picture: bool = False) -> str:
    """`link` gives the address of a line of a file. The picture is a `data:` image."""
    blocks = [f"**{inline(explanation.sentence, link)}**", *details(explanation, link, picture)]
    return "\n\n".join(blocks)


def details(explanation: Explanation, link: Linker | None, picture: bool) -> list[str]:
    """The blocks that follow the sentence."""
    steps = [f"{index}. {inline(step, link)}" for index, step in enumerate(explanation.story, 1)]
    blocks = ["\n".join(steps)] if steps else []
    for table in explanation.tables:
        blocks += _table(table, link)
    if picture and explanation.picture is not None:
        image = b64encode(svg(explanation.picture).encode(errors="replace")).decode()
        blocks.append(f"![{describe(explanation.picture)}](data:image/svg+xml;base64,{image})")
    return blocks + [inline(note, link) for note in explanation.notes]


def inline(text: Text, link: Linker | None = None, in_table: bool = False) -> str:
    pieces = []
    for piece in text:
        if isinstance(piece, Code):
            pieces.append(_code(piece.text, in_table))
        elif isinstance(piece, Link) and link is not None:
            address = quote(link(piece.file, piece.line), safe="/:#%?=&,@+", errors="replace")
            pieces.append(f"[{escaped(piece.text)}]({address})")
        else:
            pieces.append(escaped(piece if isinstance(piece, str) else piece.text))
    return "".join(pieces)


def escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", _LINE_BREAK.sub(" ", text))


def unmarked(paragraph: str) -> str:
    """A paragraph of ours as plain text: without emphasis and escapes, but with its backticks."""
    return _MARKED.sub(lambda found: found["code"] or found["escaped"] or "", paragraph)


def _code(text: str, in_table: bool) -> str:
    text = _LINE_BREAK.sub(" ", text)
    if in_table and "\\|" in text:
        # Renderers disagree on whether that bar ends the cell, even inside a code span.
        return escaped(text)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if len(fence) > 1 or not text else ""
    return fence + padding + (text.replace("|", "\\|") if in_table else text) + padding + fence


def _padded(number: str) -> str:
    """With spaces that do not break, since tables in a hover have no padding of their own."""
    return f"&nbsp;{number.replace(' ', '&nbsp;')}&nbsp;&nbsp;"


def _table(table: Table, link: Linker | None) -> list[str]:
    rows = [
        f"| {row.side} | {_padded(row.number)} | {inline(row.because, link, True)} |"
        for row in table.rows
    ]
    grid = "\n".join(["| | | because |", "|:--|--:|:--|", *rows])
    return [inline(table.caption, link), grid] if table.caption else [grid]
