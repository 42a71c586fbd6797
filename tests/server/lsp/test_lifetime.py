import os
import subprocess
import sys

from tests.server.lsp.editing import editing, eventually, is_running
from tests.server.lsp.samples import CANOE


async def test_the_server_ends_with_the_editor_even_if_its_input_stays_open(tmp_path):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as owner:
        async with editing(tmp_path, process_id=owner.pid) as editor:
            assert await editor.open("canoe.omn", CANOE).checked() == "conflicts"
            workers = [await editor.worker()] if os.name == "posix" else []
            editor.client.capabilities = None  # or the session would be shut down in good order
            owner.kill()
            owner.wait()
            await eventually(lambda: editor.client._server.returncode is not None)
            await eventually(lambda: not any(map(is_running, workers)))
