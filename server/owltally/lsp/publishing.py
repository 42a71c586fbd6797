"""Sends each file its diagnostics: its own syntax, and its share of any open file's findings."""

from __future__ import annotations

import asyncio
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.document import Problem

from owltally.findings.problems import is_excused, severity_of
from owltally.lsp.diagnostics import Json, diagnostic, diagnostics_of
from owltally.lsp.files import Buffer, Files
from owltally.lsp.texts import Text

if TYPE_CHECKING:
    from owltally.lsp.server import Server

MOST_PROBLEMS = 500
# A file that takes longer than this to parse waits for a pause in the typing.
_QUICK_PARSE = 0.1
_LONGEST_PAUSE = 0.5


def problems_of(files: Files, buffer: Buffer) -> Iterator[Problem]:
    document = files.parsed(buffer).document
    lacking = buffer.imports_found != [each.iri for each in document.imports]
    ignored = buffer.project.ignore if buffer.project else ()
    return (
        it for it in document.problems if it.code not in ignored and not is_excused(it, lacking)
    )


class Publisher:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._sent: dict[str, tuple[int | None, list[Json]]] = {}  # by URI
        self._timer: asyncio.TimerHandle | None = None

    def soon(self, typed_in: Buffer | None = None) -> None:
        """Changes that come in a burst are published once."""
        delay = 0.0
        if typed_in is not None and typed_in.seconds_to_parse > _QUICK_PARSE:
            delay = min(typed_in.seconds_to_parse, _LONGEST_PAUSE)
            self._stop_timer()
        if self._timer is None:
            self._timer = self._server.later(delay, self.now)

    def now(self) -> None:
        self._stop_timer()
        files = self._server.files
        texts: dict[str, Text] = {}
        shares: dict[str, list[Json]] = defaultdict(list)

        @cache
        def text_of(key: str, file: str) -> Text | None:
            text = files.text_of(key, file)
            if text is not None:
                texts[key] = text
            return text

        for watch in self._server.checks.watches.values():
            for mark in watch.marks.shown:
                for key, each in diagnostics_of(mark, text_of):
                    shares[key].append(each)
        wanted = {texts[key].uri: (None, _distinct(share)) for key, share in shares.items()}
        news: dict[str, tuple[int | None, list[Json]]] = dict.fromkeys(self._sent, (None, []))
        news |= wanted
        for uri, buffer in files.buffers.items():
            found = [*self._syntax(buffer), *_distinct(shares.get(buffer.key, ()))]
            news[uri] = buffer.text.version, found
        for uri, (version, found) in news.items():
            if self._sent.get(uri) != (version, found):
                params = {"uri": uri, "diagnostics": found}
                self._server.protocol.notify_plainly(
                    types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS,
                    params if version is None else {**params, "version": version},
                )
        self._sent = {uri: sent for uri, sent in news.items() if sent != (None, [])}
        for watch in self._server.checks.watches.values():
            watch.restate()

    def underlined_at(self, text: Text, offset: int) -> set[str]:
        """The messages of the diagnostics at this place that are more than hints."""
        place = text.coordinates(offset)
        return {
            each["message"]
            for each in self._sent.get(text.uri, (None, []))[1]
            for start, end in [[tuple(side.values()) for side in each["range"].values()]]
            if start <= place <= end and each["severity"] != types.DiagnosticSeverity.Hint
        }

    def _syntax(self, buffer: Buffer) -> Iterator[Json]:
        problems = list(problems_of(self._server.files, buffer))
        if len(problems) > MOST_PROBLEMS:
            problems.sort(key=lambda each: severity_of(each.effect))
        for number, each in enumerate(problems[:MOST_PROBLEMS], 1):
            message = each.message
            if number == MOST_PROBLEMS < len(problems):
                message += f" ({len(problems) - number:,} more problems are not shown.)"
            yield diagnostic(buffer.text, each.span, each.code, severity_of(each.effect), message)

    def _stop_timer(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None


def _distinct(diagnostics: Iterable[Json]) -> list[Json]:
    """A file and one that imports it can find the same conflict."""
    distinct: dict[object, Json] = {}
    for each in diagnostics:
        start, end = each["range"].values()
        links = each.get("relatedInformation", ())
        substance = each["code"], each["message"], *(link["message"] for link in links)
        distinct.setdefault((*start.values(), *end.values(), *substance), each)
    return list(distinct.values())
