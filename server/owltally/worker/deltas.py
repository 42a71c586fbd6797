"""A check sends the text of every open file. Only what has changed since the last one is piped."""

from __future__ import annotations

from typing import NamedTuple

from owltally_grammars.text.splicing import difference

from owltally.worker.messages import Check, Forget, Request


class _Delta(NamedTuple):
    start: int
    end: int  # in the old text
    text: str


class Shortened(NamedTuple):
    check: Check  # without its buffers
    deltas: dict[str, _Delta]


class Deltas:
    """Each end of the pipe has one, and shows it every request."""

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}

    def shortened(self, request: Request) -> Request | Shortened:
        if not isinstance(request, Check):
            return self._noted(request)
        deltas = {}
        for key, text in request.buffers.items():
            start, end, growth = difference(self._texts.get(key, ""), text)
            deltas[key] = _Delta(start, end - growth, text[start:end])
        self._texts = dict(request.buffers)
        return Shortened(request._replace(buffers={}), deltas)

    def restored(self, message: Request | Shortened) -> Request:
        if not isinstance(message, Shortened):
            return self._noted(message)
        texts = {}
        for key, (start, end, text) in message.deltas.items():
            old = self._texts.get(key, "")
            texts[key] = "".join((old[:start], text, old[end:])) if text or start < end else old
        self._texts = texts
        return message.check._replace(buffers=texts)

    def _noted(self, request: Request) -> Request:
        if isinstance(request, Forget):
            self._texts = {}  # or a closed file's text would stay until the next check
        return request
