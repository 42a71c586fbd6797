"""The editor's progress bar, for a check that lasts."""

from __future__ import annotations

import os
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
    def __init__(self, server: Server, path: str, cancel: Callable[[], None]) -> None:
        self._server = server
        self._title = f"Checking {os.path.basename(path)}"
        self._cancel = cancel
        self._token = f"owltally-{next(_numbers)}"
        self._stage: Stage | None = None
        self._begun = self._ended = False
        self._timer = server.later(QUIET_SECONDS, self._create)

    def reach(self, stage: Stage) -> None:
        if self._begun and not self._ended and stage is not self._stage:
            report = types.WorkDoneProgressReport(
                cancellable=True, message=DOING[stage], percentage=_percentage(stage)
            )
            self._server.work_done_progress.report(self._token, report)
        self._stage = stage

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
            self._title,
            cancellable=True,
            message=DOING[self._stage],
            percentage=_percentage(self._stage),
        )
        progress.begin(self._token, begin)
        self._begun = True
        if self._ended:  # editors keep waiting on a token that was created and never ended
            progress.end(self._token, types.WorkDoneProgressEnd())
        else:
            progress.tokens[self._token].add_done_callback(lambda _: self._cancel())


def _percentage(stage: Stage | None) -> int:
    return 100 * (stage or 0) // (Stage.DONE + 1)
