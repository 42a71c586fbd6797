"""A worker that dies, hangs or is left behind. A stopped process stands in for a hard ontology."""

import os
import signal
import sys
from pathlib import Path

import pytest
from lsprotocol import types

from tests.server.lsp.editing import editing, eventually, is_running
from tests.server.lsp.samples import BOUNDS, CANOE

pytestmark = [
    pytest.mark.asyncio(loop_scope="session"),
    pytest.mark.skipif(os.name != "posix", reason="needs signals"),
]


def large_file(classes=6000):
    return CANOE + "".join(
        f"Class: C{n} SubClassOf: hasSeat some C{n // 2}\n" for n in range(classes)
    )


def cpu_time(process):
    """In clock ticks."""
    return int(Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11])


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
async def test_a_worker_that_dies_gives_one_diagnostic_and_the_next_save_works(editor):
    await editor.open("warm.omn", CANOE).checked()
    worker = await editor.worker()
    idle = cpu_time(worker)
    tab = editor.open("large.omn", large_file(20_000))
    await eventually(lambda: cpu_time(worker) > idle + 10)
    os.kill(worker, signal.SIGKILL)
    assert await tab.checked() == "unknown"
    [finding] = tab.diagnostics
    assert (finding.code, tab.under(finding.range)) == ("internal-error", "Ontology")
    assert "Save to check again" in finding.message
    tab.rewrite(CANOE)
    tab.save()
    await tab.checked()
    assert tab.squiggled() == BOUNDS


async def test_a_worker_that_dies_while_idle_is_not_noticed(editor):
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    os.kill(await editor.worker(), signal.SIGKILL)
    tab.replace("max 2", "max 3")
    tab.save()
    assert (await tab.checked(), tab.diagnostics) == ("consistent", [])


async def test_time_running_out_gives_one_diagnostic_and_a_higher_limit_checks_again(editor):
    editor.configure(timeout=1e-9)
    tab = editor.open("canoe.omn", CANOE)
    assert await tab.checked() == "unknown"
    assert [each.code for each in tab.diagnostics] == ["timeout"]
    editor.configure(timeout=60)
    await tab.checked()
    assert tab.squiggled() == BOUNDS


async def test_a_long_check_shows_progress_and_a_deaf_worker_is_replaced_on_cancel(editor):
    tab = editor.open("canoe.omn", CANOE)
    await tab.checked()
    worker = await editor.worker()
    os.kill(worker, signal.SIGSTOP)
    reports = editor.client.progress_reports
    reports.clear()
    await editor.command("owltally.check", tab.uri)
    [token] = await eventually(lambda: [token for token in reports if reports[token]])
    assert reports[token][0].cancellable and "canoe.omn" in reports[token][0].title
    editor.client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    assert await tab.checked() == "stale"
    assert reports[token][-1].kind == "end"
    tab.save()
    assert await tab.checked() == "conflicts"
    assert not is_running(worker)


async def test_a_worker_that_hangs_is_killed_after_the_time_limit(editor):
    tab = editor.open("canoe.omn", CANOE.replace("max 2", "max 3"))
    await tab.checked()
    worker = await editor.worker()
    os.kill(worker, signal.SIGSTOP)
    editor.configure(timeout=0.01)
    await editor.command("owltally.check", tab.uri)
    assert (await tab.checked(), tab.codes) == ("unknown", {"timeout"})
    await eventually(lambda: not is_running(worker))


@pytest.mark.parametrize("ending", ["shutdown", "input closes", "server killed"])
async def test_no_process_is_left_behind(tmp_path, ending):
    async with editing(tmp_path) as editor:
        await editor.open("large.omn", large_file()).shown()
        processes = [editor.server, await editor.worker()]
        if ending != "shutdown":
            editor.client.capabilities = None  # or the session would be shut down in good order
            if ending == "input closes":
                editor.client._server.stdin.close()
            else:
                os.kill(editor.server, signal.SIGKILL)
            await eventually(lambda: not any(map(is_running, processes)))
    assert (editor.client._server.returncode == 0) == (ending == "shutdown")
    await eventually(lambda: not any(map(is_running, processes)))
