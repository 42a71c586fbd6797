"""When a worker is given up on, with a stand-in for it and a clock that the test moves."""

import asyncio
from unittest.mock import Mock

import pytest
from owltally.worker.messages import Check, Loaded, Started
from owltally.worker.supervisor import Supervisor
from owltally.workspace.settings import Settings


@pytest.mark.parametrize("typed", ["while it is read", "after it is read"])
@pytest.mark.parametrize("reading, spared", [(0, False), (40, True)])
async def test_typing_does_not_cost_the_worker_that_has_read_a_huge_file(
    monkeypatch, typed, reading, spared
):
    now = [1e9]
    monkeypatch.setattr(asyncio.get_running_loop(), "time", lambda: now[0])

    async def wait(seconds):
        for step in (0, seconds):
            now[0] += step
            for _ in range(3):
                await asyncio.sleep(0)

    worker, client = Mock(), Mock()
    client.request.return_value = Check("huge.omn", {}, Settings(timeout=600))
    supervisor = Supervisor(worker)
    supervisor.submit(client)
    [reply] = worker.listen.call_args.args
    reply(Started())
    if typed == "while it is read":
        supervisor.withdraw(client)
    await wait(reading)
    reply(Loaded(frozenset()))
    await wait(0)
    supervisor.withdraw(client)
    await wait(30)
    assert worker.kill.called != spared
    await wait(60)
    assert worker.kill.called
