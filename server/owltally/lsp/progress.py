"""The editor's progress bar, for work that lasts."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from itertools import count
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_reasoner.diagnosis import Stage

from owltally.pipeline.stages import DOING

if TYPE_CHECKING:
    from owltally.lsp.server import Server

QUIET_SECONDS = 1.0
_numbers = count()


class Progress:
    def __init__(self, server: Server, title: str, cancel: Callable[[], None]) -> None:
        self._server = server
        self._title = title
        self._cancel = cancel
        self._token = f"owltally-{next(_numbers)}"
        self._message, self._percentage = DOING[None], 0
        self._begun = self._ended = False
        self._timer = server.later(QUIET_SECONDS, self._create)

    def reach(self, stage: Stage) -> None:
        self.say(DOING[stage], 100 * stage // (Stage.DONE + 1))

    def say(self, message: str, percentage: int) -> None:
        is_new = (message, percentage) != (self._message, self._percentage)
        self._message, self._percentage = message, percentage
        if self._begun and not self._ended and is_new:
            report = types.WorkDoneProgressReport(
                cancellable=True, message=message, percentage=percentage
            )
            self._server.work_done_progress.report(self._token, report)

    def end(self) -> None:
        self._timer.cancel()
        if self._begun and not self._ended:
            self._server.work_done_progress.end(self._token, types.WorkDoneProgressEnd())
        self._ended = True

    def _create(self) -> None:
        window = self._server.client_capabilities.window
        if window and window.work_done_progress:
            params = types.WorkDoneProgressCreateParams(self._token)
            self._server.window_work_done_progress_create(params).add_done_callback(self._begin)

    def _begin(self, created: Future[None]) -> None:
        if created.cancelled() or created.exception():
            return
        progress = self._server.work_done_progress
        begin = types.WorkDoneProgressBegin(
            self._title, cancellable=True, message=self._message, percentage=self._percentage
        )
        progress.begin(self._token, begin)
        self._begun = True
        if self._ended:  # editors keep waiting on a token that was created and never ended
            progress.end(self._token, types.WorkDoneProgressEnd())
        else:
            progress.tokens[self._token].add_done_callback(lambda _: self._cancel())
