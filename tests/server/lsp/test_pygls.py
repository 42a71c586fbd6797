"""What the server uses of pygls beyond its public interface. Run these before moving the pin."""

import ast
import asyncio
import io
import json
import tomllib
from importlib.metadata import version
from pathlib import Path

from lsprotocol import types
from owltally import lsp
from owltally.lsp.server import Server
from owltally.lsp.wire import bodies

PRIVATE = {"_request_futures", "_send_data", "_shutdown"}


def test_the_pin_admits_only_the_minor_version_that_is_tested(examples):
    project = tomllib.loads((examples.parent / "pyproject.toml").read_text("utf-8"))["project"]
    major, minor = map(int, version("pygls").split(".")[:2])
    assert f"pygls>={major}.{minor},<{major}.{minor + 1}" in project["dependencies"]


def test_no_other_private_name_is_used():
    server = Server()
    own = {name for each in (server, server.protocol) for name in vars(type(each))}
    inherited = {*dir(server), *dir(server.protocol)} - own - {"_tasks", "_server"}
    used = {
        (path.name, node.attr)
        for path in Path(lsp.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in inherited
        if node.attr.startswith("_") and not node.attr.endswith("__")
    }
    assert used == {("protocol.py", name) for name in PRIVATE}


async def test_each_does_what_we_take_it_to():
    server, output = Server(), io.BytesIO()
    protocol = server.protocol
    protocol.set_writer(output)

    @server.command("slow")
    async def slow():
        return "page"

    async def send(method, params, **extra):
        message = {"jsonrpc": "2.0", "method": method, "params": params, **extra}
        protocol.receive(json.dumps(message).encode())
        await asyncio.sleep(0.01)

    await send("initialize", {"capabilities": {}}, id=1)
    assert types.TEXT_DOCUMENT_DID_CHANGE not in protocol.fm.builtin_features
    await send("workspace/executeCommand", {"command": "slow"}, id=2)
    await send("initialized", {})
    assert not protocol._request_futures
    protocol.notify_plainly("note", {"as": ["it is"]})
    assert not protocol.was_shut_down
    await send("shutdown", None, id=3)
    assert protocol.was_shut_down
    _, page, note, _ = map(json.loads, bodies(io.BytesIO(output.getvalue())))
    assert (page["result"], note["params"]) == ("page", {"as": ["it is"]})
