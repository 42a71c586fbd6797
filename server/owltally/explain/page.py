"""All the explanations of a file as one document, and that document in Markdown."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from owltally.explain import markdown
from owltally.explain.differences import Hunk
from owltally.explain.model import Code, Explanation, Link, Text
from owltally.explain.text import plural

MOST_QUOTES = 40
LONGEST_QUOTE = 300
_MOST_OF_A_KIND = 12  # in the overview


class Quote(NamedTuple):
    file: str
    line: int
    text: str

    @property
    def code(self) -> Code:
        text = self.text
        return Code(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + " …")


class Remedy(NamedTuple):
    title: str
    file: str
    hunks: tuple[Hunk, ...] = ()
    address: str | None = None  # of a link that applies it


class Entry(NamedTuple):
    heading: str
    file: str
    line: int
    explanation: Explanation
    axioms: tuple[Quote, ...] = ()
    fixes: tuple[Remedy, ...] = ()  # best first
    kind: str = ""
    blame: str = ""  # why this line is the likeliest mistake
    others: tuple[Text, ...] = ()  # the sentences of further conflicts that are blamed on it

    @property
    def place(self) -> Link:
        return Link(f"{PurePath(self.file).name}, line {self.line}", self.file, self.line)

    @property
    def subtitle(self) -> Text:
        return (self.place, ". ", *parsed(self.blame)) if self.blame else (self.place,)

    @property
    def others_title(self) -> str:
        return f"{len(self.others):,} more {plural(len(self.others), 'conflict')} on this line"

    def link(self, file: str, line: int) -> Link:
        """It names the file only if that is another."""
        name = "" if file == self.file else f"{PurePath(file).name}, "
        return Link(f"{name}line {line}", file, line)


def overview(entries: Sequence[Entry]) -> list[tuple[int, str, str]]:
    """Rows of an entry's number, its heading and its place. A long run of one kind is cut short."""
    totals, seen, rows = Counter(entry.kind for entry in entries), Counter[str](), []
    for index, entry in enumerate(entries, 1):
        seen[entry.kind] += 1
        rest = totals[entry.kind] - _MOST_OF_A_KIND
        if seen[entry.kind] <= _MOST_OF_A_KIND or rest == 1:
            rows.append((index, entry.heading, f"line {entry.line}"))
        elif seen[entry.kind] == _MOST_OF_A_KIND + 1:
            rows.append((index, f"{entry.kind}: {rest:,} more", f"from line {entry.line}"))
    return rows if len(rows) > 1 else []


def markdown_page(title: str, summary: str, entries: Sequence[Entry]) -> str:
    blocks = [f"# {markdown.escaped(title)}", markdown.inline(parsed(summary))]
    if rows := overview(entries):
        items = (f"- {markdown.inline(parsed(heading))} ({where})" for _, heading, where in rows)
        blocks.append("\n".join(items))
    for entry in entries:
        blocks += [
            f"## {markdown.inline(parsed(entry.heading))}",
            markdown.inline(entry.subtitle, _address),
            markdown.markdown(entry.explanation, _address),
        ]
        if entry.fixes:
            fixes = [markdown.inline(parsed(fix.title)) for fix in entry.fixes]
            blocks += [
                "Fixes, best first:",
                "\n".join(f"{n}. {fix}" for n, fix in enumerate(fixes, 1)),
            ]
        if entry.axioms:
            quotes = [
                markdown.inline((entry.link(quote.file, quote.line), ": ", quote.code))
                for quote in entry.axioms[:MOST_QUOTES]
            ]
            if rest := len(entry.axioms[MOST_QUOTES:]):
                quotes.append(f"and {rest} more")
            blocks += ["Axioms:", "\n".join(f"- {quote}" for quote in quotes)]
        if entry.others:
            sentences = (f"- {markdown.inline(each, _address)}" for each in entry.others)
            blocks += [f"{entry.others_title}:", "\n".join(sentences)]
    return "\n\n".join(blocks) + "\n"


def parsed(message: str) -> Text:
    """Plain text whose names stand in backticks."""
    pieces = message.split("`")
    if len(pieces) % 2 == 0:
        return (message,)
    return tuple(Code(piece) if index % 2 else piece for index, piece in enumerate(pieces))


def _address(file: str, line: int) -> str:
    return f"{file}#L{line}"
