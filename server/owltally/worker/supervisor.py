"""Keeps a worker at work: one check at a time, the newest first, and a new worker when it fails."""

from __future__ import annotations

import asyncio
import math
from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import count
from typing import Protocol

from owltally.worker.handle import Worker
from owltally.worker.messages import (
    Answer,
    Ask,
    Cancel,
    Check,
    Decided,
    Finished,
    Forget,
    Found,
    Loaded,
    Reply,
    Started,
)

SECONDS_TO_YIELD = 3.0  # at least, for a cancelled check, before its worker is killed
SECONDS_PAST_LIMIT = 5.0


class Client(Protocol):
    """Whoever wants a file checked. It hears nothing of a check that was withdrawn."""

    def request(self) -> Check: ...

    def hear(self, reply: Loaded | Decided | Found | Finished) -> None: ...

    def lose(self, out_of_time: bool) -> None:
        """The worker died, or was killed, in the middle of the check."""


class _Job:
    def __init__(self, client: Client, is_retry: bool) -> None:
        self.client = client
        self.is_retry = is_retry
        self.started: float | None = None  # when
        self.loaded = False
        self.withdrawn = False
        self.timers: list[asyncio.TimerHandle] = []


class Supervisor:
    def __init__(self, worker: Worker | None = None) -> None:
        self._spare = worker  # started before there was an event loop to listen on
        self._worker: Worker | None = None
        self._job: _Job | None = None
        self._waiting: list[Client] = []
        self._answers: dict[int, asyncio.Future[object]] = {}
        self._numbers = count()
        self._closed = False
        self._longest_reading = 0.0  # seconds, in this worker
        self.generation = 0  # changes when the worker is replaced, and with it all that it knew

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def submit(self, client: Client, urgent: bool = True) -> None:
        """An urgent check interrupts another file's, which later resumes with what it proved."""
        self.withdraw(client)
        if urgent and self._job is not None and not self._job.withdrawn:
            self._waiting.insert(0, self._job.client)
            self._interrupt(self._job)
        self._waiting.insert(0 if urgent else len(self._waiting), client)
        self._dispatch()

    def withdraw(self, client: Client, at_once: bool = False) -> None:
        """A file that is being read is read to its end, for the next check, unless `at_once`."""
        if client in self._waiting:
            self._waiting.remove(client)
        if (job := self._job) is not None and job.client is client:
            if not job.withdrawn:
                self._interrupt(job)
            if at_once and not job.loaded:
                self._kill_after(SECONDS_TO_YIELD, job)

    def forget(self, file: str) -> None:
        if self._worker is not None:
            self._worker.send(Forget(file))

    async def ask(
        self, file: str, question: Callable[..., object], arguments: tuple[Hashable, ...]
    ) -> object:
        if self._worker is None:
            return None
        number = next(self._numbers)
        self._answers[number] = asyncio.get_running_loop().create_future()
        self._worker.send(Ask(number, file, question, arguments))
        return await self._answers[number]

    def close(self) -> None:
        self._closed = True
        for worker in filter(None, (self._spare, self._worker)):
            worker.kill()

    def _dispatch(self, is_retry: bool = False) -> None:
        if self._job is not None or not self._waiting or self._closed:
            return
        client = self._waiting.pop(0)
        try:
            worker = self._worker or self._start()
        except OSError:
            client.lose(out_of_time=False)
            return self._dispatch()
        self._job = job = _Job(client, is_retry)
        request = client.request()
        worker.send(request)
        if math.isfinite(request.settings.timeout):
            self._kill_after(request.settings.timeout + SECONDS_PAST_LIMIT, job)

    def _start(self) -> Worker:
        worker, self._spare = self._spare or Worker(), None
        loop = asyncio.get_running_loop()

        def pass_on(reply: Reply | None) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self._receive, worker, reply)

        worker.listen(pass_on)
        self._worker = worker
        return worker

    def _interrupt(self, job: _Job) -> None:
        job.withdrawn = True
        if self._worker is not None:
            self._worker.send(Cancel())
        if job.loaded:
            self._kill_unless_it_yields(job)

    def _kill_unless_it_yields(self, job: _Job) -> None:
        """A huge file has long steps that do not poll, and a new worker must read it all again."""
        self._kill_after(SECONDS_TO_YIELD + 2 * self._longest_reading, job)

    def _kill_after(self, seconds: float, job: _Job) -> None:
        job.timers.append(asyncio.get_running_loop().call_later(seconds, self._replace, True))

    def _receive(self, worker: Worker, reply: Reply | None) -> None:
        if worker is not self._worker:
            return
        if reply is None:
            self._replace(out_of_time=False)
        elif isinstance(reply, Answer):
            if not (future := self._answers.pop(reply.number)).done():
                future.set_result(reply.value)
        elif (job := self._job) is not None:
            self._advance(job, reply)

    def _advance(self, job: _Job, reply: Started | Loaded | Decided | Found | Finished) -> None:
        now = asyncio.get_running_loop().time()
        if isinstance(reply, Started):
            job.started = now
            return
        if isinstance(reply, Loaded):
            job.loaded = True
            self._longest_reading = max(self._longest_reading, now - (job.started or now))
            if job.withdrawn:
                self._kill_unless_it_yields(job)
        elif isinstance(reply, Finished):
            self._end_job()
        try:
            if not job.withdrawn:
                job.client.hear(reply)
        finally:
            self._dispatch()

    def _end_job(self) -> _Job | None:
        job, self._job = self._job, None
        for timer in job.timers if job else ():
            timer.cancel()
        return job

    def _replace(self, out_of_time: bool) -> None:
        if self._worker is not None:
            self._worker.kill()
        self._worker, self._longest_reading = None, 0.0
        self.generation += 1
        while self._answers:
            if not (future := self._answers.popitem()[1]).done():
                future.set_result(None)
        job = self._end_job()
        if job is None or job.withdrawn:
            self._dispatch()
        elif job.started is not None or job.is_retry or out_of_time:
            job.client.lose(out_of_time)
            self._dispatch()
        else:
            # The worker was dead before it heard of this check.
            self._waiting.insert(0, job.client)
            self._dispatch(is_retry=True)
