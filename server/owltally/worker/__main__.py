"""The worker's life: it serves requests until its standard input closes."""

from __future__ import annotations

import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress
from importlib import import_module
from typing import BinaryIO

from owltally.pipeline.memory import Sweeper, collect_seldom
from owltally.worker.checks import Checks
from owltally.worker.deltas import Deltas
from owltally.worker.messages import Ask, Cancel, Check, Forget, Reply
from owltally.worker.questions import Questions
from owltally.worker.streams import take_standard_streams

_PR_SET_PDEATHSIG = 1
_WARMED = (
    "owltally_grammars.text.parsing",
    "ortools.linear_solver.pywraplp",
    "owltally.explain.conflicts",
    "owltally.repair.repairer",
)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _die_with_parent()
    requests, replies = take_standard_streams()
    lock = threading.Lock()

    def reply(message: Reply) -> None:
        data = pickle.dumps(message)
        with lock, suppress(BrokenPipeError):
            replies.write(data)
            replies.flush()

    questions = Questions(reply)
    checks = Checks(reply, questions)
    work: queue.SimpleQueue[Check | Forget] = queue.SimpleQueue()
    arguments = (requests, work, checks, questions)
    threading.Thread(target=_listen, args=arguments, daemon=True).start()
    collect_seldom()
    for module in _WARMED:
        if work.empty():
            with suppress(ImportError):  # the check that needs it will say so
                import_module(module)
    sweeper = Sweeper()
    while True:
        request = work.get()
        if isinstance(request, Check):
            checks.run(request)
            sweeper.sweep_if_grown()
        else:
            checks.forget(request.file)
            if work.empty():
                sweeper.sweep()


def _listen(
    stream: BinaryIO, work: queue.SimpleQueue[Check | Forget], checks: Checks, questions: Questions
) -> None:
    deltas = Deltas()
    try:
        while True:
            match request := deltas.restored(pickle.load(stream)):
                case Cancel():
                    checks.cancelled.set()
                case Ask():
                    questions.add(request)
                case Check():
                    checks.cancelled.clear()
                    work.put(request)
                case Forget():
                    work.put(request)
    finally:
        os._exit(0)


def _die_with_parent() -> None:
    """The closed pipe is not noticed while native code holds the interpreter; a signal is."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


if __name__ == "__main__":
    main()
